"""One campaign's stored result against its files: each case is judged again."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...bench import replay_source
from ...bench.recording.index import INDEX_FILE
from ...campaign import Campaign, load_campaign
from ...campaign.fields import FileRef
from ...campaign.schema import Recording
from ...common import display
from ...common.errors import EtsError
from ...common.files import sha256_of_bytes
from ...evidence import FileDigest, Source
from ...judge import judging
from ...judge.requirement import Requirement
from ...judge.standard import Standard
from ...readers import RecordedSource
from ...results import CampaignResult, CaseResult, RequirementResult, Verdict, probe_faults
from ...results.storage import plain
from ...standards import other_requirements

_FIGURES = ("verdict", "margin", "margin_unit", "best_margin", "at", "at_unit")
_WORDS = (
    *("title", "limit", "reasons", "worst_points", "figures", "tables"),
    *("warnings", "assumptions", "deviations", "evidence"),
)
_ROUNDING = 1e-6
"""Two computers may differ in the last digits of a logarithm."""


@dataclass
class Audit:
    """What was found about one campaign, or about the report's own files."""

    name: str
    agreement: str = "unchanged"
    """What may be said if there is no difference."""
    differences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was not checked, and why."""

    def differs(self, text: str) -> None:
        """Many cases rest on one file, but its change is told once."""
        if text not in self.differences:
            self.differences.append(text)

    def check_file(self, name: str, path: Path, sha256: str) -> None:
        try:
            content = path.read_bytes()
        except OSError as error:
            self.differs(f"{name} cannot be opened ({error.strerror})")
            return
        if sha256_of_bytes(content) != sha256:
            unix = content.replace(b"\r\n", b"\n")
            only_ends = sha256 in map(sha256_of_bytes, (unix, unix.replace(b"\n", b"\r\n")))
            how = ", but only in its line ends, as git can do" if only_ends else ""
            self.differs(f"{name} has changed{how}")


def check_campaign(
    stored: CampaignResult, path: Path, standard: Standard, audit: Audit, *, words: bool
) -> Campaign | None:
    """Returns the campaign, if it can still be read. With `words`, texts are compared too."""
    for file in stored.files:
        audit.check_file(file.name, path.parent / file.name, file.sha256)
    try:
        campaign = load_campaign(path, standard.claims)
        source = _source(stored, path, campaign)
    except EtsError as error:
        audit.differs(f"it cannot be judged again: {error}")
        return None
    _check_heading(stored, campaign, audit)
    again = _Rejudging(campaign, source, audit, words=words, was_live=stored.recording is not None)
    again.check(standard.by_id, stored.requirements)
    again.check(other_requirements(campaign), stored.other_limits)
    source.release()
    audit.agreement = (
        f"{display.counted(len(stored.files) + len(again.files), 'file')} unchanged, and "
        f"{display.counted(again.compared, 'case')} judged alike. The verdict is {stored.verdict}"
    )
    if again.left_out:
        left_out = display.listed([*dict.fromkeys(again.left_out)], len(standard.requirements))
        audit.notes.append(f"not tested in that run, so not compared: {left_out}")
    if stored.probes or stored.own_results:
        audit.notes.append("probes and your own tests' results need pytest, and were not repeated")
    return campaign


def _source(stored: CampaignResult, path: Path, campaign: Campaign) -> Source:
    """A live run's evidence is in the recording that it left."""
    if campaign.bench and stored.recording is not None:
        index = FileRef(INDEX_FILE, path.parent / stored.recording)
        campaign = campaign.model_copy(update={"recording": Recording(index=index)})
    return replay_source(campaign, RecordedSource(campaign))


def _check_heading(stored: CampaignResult, campaign: Campaign, audit: Audit) -> None:
    declared = dict(campaign.equipment) | dict(campaign.judgement)
    for key in ("manufacturer", "model", "serial", "decision_rule"):
        if (reported := getattr(stored, key)) != declared[key]:
            audit.differs(f"{key}: reported {reported!r}, but the campaign says {declared[key]!r}")
    verdict = judging.campaign_verdict(
        (each.verdict for each in stored.requirements.values()),
        is_blocked=bool(stored.reasons or probe_faults(stored.probes)),
    )
    if stored.verdict is not verdict:
        audit.differs(
            f"the verdict is given as {stored.verdict}, but its results make it {verdict}"
        )


class _Rejudging:
    def __init__(
        self, campaign: Campaign, source: Source, audit: Audit, *, words: bool, was_live: bool
    ) -> None:
        self._campaign, self._source, self._audit = campaign, source, audit
        self._words, self._was_live = words, was_live
        self.compared = 0
        self.files: set[FileDigest] = set()
        self.left_out: list[str] = []
        """The cases that have evidence, but that the run did not test."""

    def check(
        self, requirements: Mapping[str, Requirement], stored: Mapping[str, RequirementResult]
    ) -> None:
        for id in dict.fromkeys([*requirements, *stored]):
            if id not in stored:
                self._audit.differs(f"{id} is missing from the results")
            elif id not in requirements:
                self._audit.differs(f"{id} is in the results, but not in the campaign")
            else:
                self._check_requirement(requirements[id], stored[id])

    def _check_requirement(self, requirement: Requirement, stored: RequirementResult) -> None:
        campaign, source = self._campaign, self._source
        planned = {c.label: c for c in judging.plan(requirement, campaign, source.inventory())}
        reported = {case.case: case for case in stored.cases}
        for label in dict.fromkeys([*reported, *planned]):
            name, case = f"{requirement.id} {label}".rstrip(), planned.get(label)
            if case is None:
                self._audit.differs(f"{name} is in the results, but not in the campaign")
            elif label in reported:
                now = judging.judge_case(requirement, campaign, source, case)
                self._check_case(name, reported[label], now)
            elif self._was_live and case.spectrum and case.spectrum.probe:
                # A hunt measured it after the cases were planned.
                self.left_out.append(f"{requirement.id} on a hunt's spot checks")
            else:
                self._audit.differs(f"{name} is missing from the results")
        if stored.cases:
            summed = judging.sum_up(requirement, campaign, stored.cases)
            if difference := self._difference(stored, summed):
                self._audit.differs(
                    f"{requirement.id} does not follow from its cases: {difference}"
                )

    def _check_case(self, name: str, stored: CaseResult, now: CaseResult) -> None:
        if stored.verdict is Verdict.NOT_TESTED and not stored.evidence:
            if now.verdict is not Verdict.NOT_TESTED:
                self.left_out.append(name)
            return
        self.compared += 1
        self._check_files(_files_of(stored), _files_of(now))
        if difference := self._difference(stored, now):
            self._audit.differs(f"{name}: {difference}")

    def _check_files(self, stored: list[FileDigest], now: list[FileDigest]) -> None:
        self.files.update(stored)
        names, names_now = ({file.name for file in files} for files in (stored, now))
        for file in stored:
            if file not in now:
                fate = "has changed" if file.name in names_now else "is gone, or cannot be used"
                self._audit.differs(f"{file.name} {fate}")
        for name in sorted(names_now - names):
            self._audit.differs(f"{name} is evidence now, but is not in the results")

    def _difference(
        self, stored: CaseResult | RequirementResult, now: CaseResult | RequirementResult
    ) -> str | None:
        """The weightiest difference alone, since one cause changes many fields."""
        if stored.verdict is not now.verdict:
            why = "" if now.verdict.conforms else "".join(f" ({text})" for text in now.reasons[:1])
            return f"reported {stored.verdict.label}, now {now.verdict.label}{why}"
        if not _same(plain(stored.margin), plain(now.margin)):
            before, after = (_margin(each) for each in (stored, now))
            return f"reported a margin of {before}, now {after}"
        # The words of an error come from the operating system, and may hold a path.
        words = _WORDS if self._words and stored.verdict is not Verdict.ERROR else ()
        old, new = _without_digests(plain(stored)), _without_digests(plain(now))
        fields = [key for key in (*_FIGURES, *words) if not _same(old.get(key), new.get(key))]
        return f"differs in {display.listed(fields)}" if fields else None


def _files_of(case: CaseResult) -> list[FileDigest]:
    return [file for record in case.evidence for file in record.files]


def _without_digests(result: dict[str, Any]) -> dict[str, Any]:
    """A changed file is named by itself, and need not make every case differ."""
    return result | {"evidence": [each | {"files": []} for each in result.get("evidence", ())]}


def _margin(result: CaseResult | RequirementResult) -> str:
    if result.margin is None:
        return "none"
    return f"{display.number(result.margin, 6)} {result.margin_unit}"


def _same(first: object, second: object) -> bool:
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_same(first[k], second[k]) for k in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(_same, first, second))
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-12, abs_tol=_ROUNDING)
    return first == second
