"""The summary at the end of pytest's output."""

from __future__ import annotations

import sys
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import pytest

from ..common import display
from ..judge.standard import Standard
from ..results import CampaignResult, CaseResult, RequirementResult, RunResult, Verdict
from . import digest

_MOST_FULL_TABLES = 3
_MOST_PATHS = 6
_COLOURS = {"pass": "green", "fail": "red", "error": "red", "not_applicable": "light"}
_SPELT_OUT = {"°": " deg", "µ": "u", "μ": "u", "−": "-", "–": "-", "×": "x", "±": "+/-"}
_SPELT_OUT |= {"Φ": "phi", "θ": "theta", "λ": "lambda", "≤": "<=", "≥": ">=", "·": "*"}

_Row = tuple[str, RequirementResult | CaseResult]


def write_summary(
    reporter: pytest.TerminalReporter,
    run: RunResult,
    standard: Standard,
    written: Sequence[Path],
    problems: Sequence[str],
) -> None:
    """A table per campaign. In a large lot, only what does not conform, unless verbose."""
    console = _Console(reporter)
    in_full = len(run.campaigns) <= _MOST_FULL_TABLES or reporter.config.get_verbosity() > 0
    reporter.write_sep("=", standard.title)
    for campaign in run.campaigns:
        _write_campaign(console, campaign, in_full)
    for invalid in run.invalid_campaigns:
        lines = invalid.problem.splitlines()
        more = f" (and {len(lines) - 2} more)" if len(lines) > 2 else ""
        console.line(f"INVALID  {' '.join(line.strip() for line in lines[:2])}{more}", "error")
    if len(run.campaigns) > 1:
        verdicts = _tally([campaign.verdict for campaign in run.campaigns])
        console.line(f"{len(run.campaigns)} campaigns: {verdicts}")
    for finding in run.gates:
        where = f"{finding.campaign}: " if len(run.campaigns) > 1 and finding.campaign else ""
        where += f"{finding.requirement}: " if finding.requirement else ""
        option = "--ets-" + finding.gate.replace("_", "-")
        outcome = "fails the run" if finding.fails_run else "notes"
        console.line(
            f"{option} {outcome}: {where}{finding.message}", "fail" if finding.fails_run else None
        )
    for problem in problems:
        console.line(f"ERROR  {problem}", "error")
    for path in written[:_MOST_PATHS]:
        console.line(f"Wrote {path}")
    if len(written) > _MOST_PATHS:
        console.line(f"and {len(written) - _MOST_PATHS} more files")


def _write_campaign(console: _Console, campaign: CampaignResult, in_full: bool) -> None:
    serial = f", serial {campaign.serial}" if campaign.serial else ""
    name = f"{campaign.manufacturer} {campaign.model}{serial} ({campaign.path})"
    verdict = campaign.verdict.upper()
    console.line(
        name if in_full else f"{verdict:<10}  {name}", None if in_full else campaign.verdict
    )
    own: list[_Row] = [(case.requirement, case) for case in campaign.own_results]
    _write_table(console, "Requirement", list(campaign.requirements.items()), in_full)
    _write_table(console, "Other limit", list(campaign.other_limits.items()), in_full)
    _write_table(console, "Own result", own, in_full)
    for reason in campaign.reasons:
        console.line(f"  Cannot pass: {reason}", "error")
    is_doubted = any(each.status in ("broken", "waived") for each in campaign.checks)
    if campaign.checks and (in_full or is_doubted):
        console.line(f"  {digest.checks_line(campaign)}", "inconclusive" if is_doubted else None)
    for warning in _warnings(campaign):
        console.line(f"  Warning: {warning}", "inconclusive")
    if in_full:
        if extent := campaign.extent:
            console.line(f"  Extent of the test: {extent.summary}")
            for warning in extent.warnings:
                console.line(f"      {warning}", "inconclusive")
        counts = _tally([each.verdict for each in campaign.requirements.values()])
        console.line(f"Verdict: {verdict} ({counts})", campaign.verdict)
        console.line("")


def _write_table(console: _Console, heading: str, rows: Sequence[_Row], in_full: bool) -> None:
    if not in_full:
        untested = [name for name, result in rows if result.verdict is Verdict.NOT_TESTED]
        if untested:
            console.line(f"  not tested: {display.listed(untested, 8)}", Verdict.NOT_TESTED)
        rows = [row for row in rows if not row[1].verdict.conforms and row[0] not in untested]
    if not rows:
        return
    width = max(len(heading), *(len(name) for name, _ in rows))
    if in_full:
        console.line(f"  {heading:<{width}}  {'Verdict':<14}  {'Margin':>12}  Where")
    said = ""
    for name, result in rows:
        margin = display.margin(result.margin, result.margin_unit)
        where = display.position(result.at, result.at_unit)
        start = f"  {name:<{width}}  {result.verdict.label:<14}  "
        text = f"{start}{margin:>12}  {where}"
        if result.verdict is Verdict.NOT_TESTED and result.reasons:
            is_repeat = said and result.reasons[0].startswith(said)
            said = said if is_repeat else result.reasons[0]
            text = start + ("likewise" if is_repeat else said)
        elif not result.verdict.conforms:
            said = ""
        console.line(text.rstrip(), result.verdict)
        if not result.verdict.conforms and result.verdict is not Verdict.NOT_TESTED:
            for reason in result.reasons[:3]:
                console.line(f"      {reason}")


def _warnings(campaign: CampaignResult) -> list[str]:
    of_checks = digest.check_warnings(campaign)
    of_cases = (
        f"{name}: {warning}"
        for name, result in (campaign.requirements | campaign.other_limits).items()
        for case in result.cases
        for warning in case.warnings
        if warning not in of_checks
    )
    of_probes = (warning for probe in campaign.probes for warning in probe.warnings)
    return list(dict.fromkeys((*of_checks, *of_cases, *of_probes)))


def _tally(verdicts: Sequence[str]) -> str:
    counts = Counter(verdicts).most_common()
    return ", ".join(f"{count} {verdict.replace('_', ' ')}" for verdict, count in counts)


class _Console:
    def __init__(self, reporter: pytest.TerminalReporter) -> None:
        self._reporter = reporter
        self._encoding = getattr(sys.stdout, "encoding", None) or "utf-8"

    def line(self, text: str, verdict: str | None = None) -> None:
        markup = {} if verdict is None else {_COLOURS.get(verdict, "yellow"): True}
        self._reporter.write_line("".join(map(self._printable, text)), **markup)

    def _printable(self, character: str) -> str:
        """A Windows code page lacks some of our signs, and users' text may hold anything."""
        if unicodedata.category(character) == "Cc":
            return character if character == "\n" else " "
        try:
            character.encode(self._encoding)
        except UnicodeEncodeError:
            return _SPELT_OUT.get(character, ascii(character)[1:-1])
        return character
