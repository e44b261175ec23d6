"""A summary for a CI job's page. In a lot, only what does not conform is spelt out."""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Iterator, Sequence

from ..common import display
from ..judge.standard import Standard
from ..results import CampaignResult, CaseResult, RequirementResult, RunResult, Verdict
from . import digest, lot
from .campaigns import is_formal, lot_size

_MOST_IN_FULL = 3
_MOST_LINES = 500
"""Of any one list or table: GitHub shows no summary at all if it is over 1 MiB."""
_MOST_EXPLAINED = 25
_SIGNS = {"pass": "✅", "fail": "❌", "error": "❌", "not_applicable": "➖"}

_Named = tuple[str, RequirementResult | CaseResult]


def summary(run: RunResult, standard: Standard) -> str:
    return "\n\n".join(filter(None, (f"## {_text(standard.title)}", *_blocks(run)))) + "\n"


def _blocks(run: RunResult) -> Iterator[str]:
    size = lot_size(run)
    if not is_formal(run, run.gates):
        yield "Pre-compliance results: not a formal test report."
    if not size:
        yield "**No campaign was judged.**"
    if size > 1:
        counts = ", ".join(f"{n} {name}" for name, n in lot.unit_counts(run).items() if n)
        yield f"**Yield {lot.yield_text(run)}** of {display.counted(size, 'unit')}: {counts}"
        yield _lot_table(run)
    invalid = (
        each.problem if each.path in each.problem else f"{each.path}: {each.problem}"
        for each in run.invalid_campaigns
    )
    yield _list("❌ Invalid campaigns", invalid)
    for fails, heading in ((True, "❌ Gates that fail the run"), (False, "Notes from the gates")):
        yield _list(heading, _findings(run, fails))
    in_full = size <= _MOST_IN_FULL
    shown = [each for each in run.campaigns if in_full or _needs_attention(each)]
    for result in shown[:_MOST_EXPLAINED]:
        yield from _campaign(result, in_full)
    if len(shown) > _MOST_EXPLAINED:
        more = display.counted(len(shown) - _MOST_EXPLAINED, "more unit")
        yield f"{more} not shown: see results.json."


def _needs_attention(result: CampaignResult) -> bool:
    return result.verdict != "pass" or bool(digest.unmet_apart(result))


def _findings(run: RunResult, fails: bool) -> Iterator[str]:
    for each in run.gates:
        if each.fails_run == fails:
            where = (each.campaign if len(run.campaigns) > 1 else "", each.requirement)
            yield ": ".join(filter(None, (each.gate.replace("_", " "), *where, each.message)))


def _lot_table(run: RunResult) -> str:
    rows = []
    for result in sorted(run.campaigns, key=lambda each: each.verdict == "pass"):
        least = digest.tightest(result)
        margin = f"{display.margin(least.margin, 'dB')} ({least.id})" if least else ""
        failed = ", ".join(digest.with_verdict(result, Verdict.FAIL))
        rows.append((result.path, result.serial or "", _verdict(result.verdict), margin, failed))
    return _table(("Campaign", "Serial", "Verdict", "Smallest margin", "Fails"), rows)


def _campaign(result: CampaignResult, in_full: bool) -> Iterator[str]:
    serial = f", serial {result.serial}" if result.serial else ""
    name = _text(f"{result.manufacturer} {result.model}{serial}")
    yield f"### {_verdict(result.verdict).upper()}: {name}"
    yield _text(f"{digest.tally(result)} ({result.path})")
    if in_full and (extent := result.extent):
        yield f"**Extent of the test:** {_text(extent.summary)}."
        yield _list("Where it is narrow", extent.warnings)
    yield _text(digest.checks_line(result))
    yield _list("Cannot pass", result.reasons)
    own: list[_Named] = [(each.requirement, each) for each in result.own_results]
    yield _results("Requirement", result.requirements.items(), in_full)
    yield _results("Other limit (not in the verdict)", result.other_limits.items(), in_full)
    yield _results("Own result (not in the verdict)", own, in_full)
    yield _list("Warnings", digest.warnings(result))


def _results(heading: str, results: Iterable[_Named], in_full: bool) -> str:
    rows = [
        (
            name,
            _verdict(each.verdict),
            display.margin(each.margin, each.margin_unit),
            display.position(each.at, each.at_unit),
            "" if each.verdict.conforms else "".join(each.reasons[:1]),
        )
        for name, each in results
        if in_full or not each.verdict.conforms
    ]
    return _table((heading, "Verdict", "Margin", "Where", "Why"), rows)


def _verdict(verdict: str) -> str:
    return f"{_SIGNS.get(verdict, '⚠️')} {verdict.replace('_', ' ')}"


def _table(columns: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    lines = [columns, ["---"] * len(columns), *([_text(cell) for cell in row] for row in rows)]
    return _capped([f"| {' | '.join(line)} |" for line in lines]) if rows else ""


def _list(heading: str, items: Iterable[str]) -> str:
    lines = [f"- {_text(item)}" for item in items]
    return f"**{heading}**\n\n{_capped(lines)}" if lines else ""


def _capped(lines: Sequence[str]) -> str:
    more = len(lines) - _MOST_LINES
    return "\n".join(lines[:_MOST_LINES]) + (f"\n\nand {more} more" if more > 0 else "")


def _text(text: str) -> str:
    """On one line, with nothing that Markdown would take for markup, a link or mathematics."""
    line = html.escape(" ".join(display.printable(text).split()), quote=False)
    return re.sub(r"[\\`*_\[\]|~$#@]|:(?=\S)", r"\\\g<0>", line)
