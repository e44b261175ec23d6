"""One campaign's stored result against its files: each case is judged again."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...bench import replay_source
from ...bench.recording.index import INDEX_FILE, sha256_of
from ...campaign import Campaign, load_campaign
from ...campaign.fields import FileRef
from ...campaign.schema import Recording
from ...common import display
from ...common.errors import EtsError
from ...evidence import FileDigest, Source
from ...judge import judging
from ...judge.checks.cross_checks import CrossChecks
from ...judge.extent import extent_of
from ...judge.requirement import Case, Requirement
from ...judge.standard import Standard
from ...readers import RecordedSource
from ...results import (
    CampaignResult,
    CampaignVerdict,
    CaseResult,
    CheckResult,
    RequirementResult,
    Verdict,
    probe_faults,
    worst_of,
)
from ...results.extent import Extent
from ...results.storage import plain
from ...standards import other_requirements
from .audit import Audit, Change

_FIGURES = ("verdict", "margin", "margin_unit", "best_margin", "at", "at_unit")
_WORDS = (
    *("title", "limit", "reasons", "worst_points", "figures", "tables"),
    *("warnings", "assumptions", "deviations", "evidence"),
)
_ROUNDING = 1e-6
"""Two computers may differ in the last digits of a logarithm."""


def check_campaign(
    stored: CampaignResult, path: Path, standard: Standard, audit: Audit, *, is_ours: bool
) -> Campaign | None:
    """Returns the campaign, if it can still be read. `is_ours`: this release wrote `stored`."""
    for file in stored.files:
        audit.check_file(file.name, path.parent / file.name, file.sha256)
    try:
        campaign = load_campaign(path, standard.claims)
        source = _source(stored, path, campaign)
    except EtsError as error:
        audit.differs(f"it cannot be judged again: {error}")
        return None
    _check_heading(stored, campaign, audit)
    others = other_requirements(campaign)
    checks = CrossChecks(campaign, source, (standard.by_id | others).values())
    again = _Rejudging(
        campaign, source, checks, audit, words=is_ours, was_live=bool(stored.recording)
    )
    verdicts = again.check(standard.by_id, stored.requirements)
    _check_extent(stored.extent, extent_of(campaign, again.cases), audit, words=is_ours)
    again.check(others, stored.other_limits)
    again.check_checks(stored.checks)
    source.release()
    _check_files(again.files, again.files_now, _folders(stored, path), audit)
    verdict = _verdict(stored, verdicts)
    if verdict is not _verdict(stored, (each.verdict for each in stored.requirements.values())):
        audit.changes.append(
            Change(f"the campaign: reported {stored.verdict}, now {verdict}", True)
        )
    audit.agreement = (
        f"{display.counted(len(stored.files) + len(again.files), 'file')} unchanged, and "
        f"{display.counted(again.alike, 'case')} judged alike. The verdict is {stored.verdict}"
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
    verdict = _verdict(stored, (each.verdict for each in stored.requirements.values()))
    if stored.verdict is not verdict:
        audit.differs(
            f"the verdict is given as {stored.verdict}, but its results make it {verdict}"
        )


def _check_extent(stored: Extent | None, now: Extent, audit: Audit, *, words: bool) -> None:
    if stored is None:
        if words:
            audit.differs("the extent of the test is missing from the results")
        return
    old, new = plain(stored), plain(now)
    keys = (key for key in new if words or key not in ("summary", "rows", "warnings"))
    if fields := [key for key in keys if not _same(old[key], new[key])]:
        text = f"the extent of the test differs in {display.listed(fields)}"
        audit.changes.append(Change(text, False))


def _verdict(stored: CampaignResult, verdicts: Iterable[Verdict]) -> CampaignVerdict:
    is_blocked = bool(stored.reasons or probe_faults(stored.probes))
    return judging.campaign_verdict(verdicts, is_blocked=is_blocked)


def _folders(stored: CampaignResult, path: Path) -> list[Path]:
    """Those that the name of a file of evidence may start from."""
    of_campaigns = [(path.parent / file.name).parent for file in stored.files]
    return of_campaigns + ([path.parent / stored.recording] if stored.recording else [])


def _check_files(
    stored: Collection[FileDigest], now: Collection[FileDigest], folders: list[Path], audit: Audit
) -> None:
    """Over the whole campaign, since other rules may give a file to other cases, or to none."""
    names, names_now = ({file.name for file in files} for files in (stored, now))
    for file in stored:
        if file in now:
            continue
        if file.name in names_now:
            audit.differs(f"{file.name} has changed")
        elif any(sha256_of(folder / file.name) == file.sha256 for folder in folders):
            audit.changes.append(Change(f"{file.name} is unchanged, but no longer used", False))
        else:
            audit.differs(f"{file.name} is gone, or cannot be used")
    for name in sorted(names_now - names):
        audit.differs(f"{name} is evidence now, but is not in the results")


class _Rejudging:
    def __init__(
        self,
        campaign: Campaign,
        source: Source,
        checks: CrossChecks,
        audit: Audit,
        *,
        words: bool,
        was_live: bool,
    ) -> None:
        self._campaign, self._source, self._audit = campaign, source, audit
        self._checks, self._words, self._was_live = checks, words, was_live
        self.alike = 0
        self.cases: list[CaseResult] = []
        """As the same run would give them now."""
        self.files: dict[FileDigest, None] = {}
        self.files_now: dict[FileDigest, None] = {}
        self.left_out: list[str] = []
        """The cases that have evidence, but that the run did not test."""

    def check(
        self, requirements: Mapping[str, Requirement], stored: Mapping[str, RequirementResult]
    ) -> list[Verdict]:
        """Returns the verdicts that the same run would give now."""
        verdicts = []
        for id in dict.fromkeys([*requirements, *stored]):
            if id not in stored:
                self._audit.differs(f"{id} is missing from the results")
            elif id not in requirements:
                self._audit.differs(f"{id} is in the results, but not in the campaign")
            else:
                verdicts.append(self._check_requirement(requirements[id], stored[id]))
        return verdicts

    def check_checks(self, stored: Sequence[CheckResult]) -> None:
        """After the cases. An earlier release made none, and nor does a run without evidence."""
        if not (stored or self._words):
            return
        made = self._checks.results() if self.files else self._checks.unmade()
        reported = {each.name: each for each in stored}
        for now in made:
            before, name = reported.get(now.name), f"the cross-check {now.name}"
            if before is None or before.status is not now.status:
                was = before.status.label if before else "nothing"
                text = f"{name}: reported {was}, now {now.status.label}"
                self._audit.changes.append(Change(text, False))
            elif self._words and before != now:
                self._audit.changes.append(Change(f"{name} differs in its words", False))

    def _judged(self, requirement: Requirement, case: Case) -> CaseResult:
        result = judging.judge_case(requirement, self._campaign, self._source, case)
        return self._checks.applied(requirement, case, result)

    def _check_requirement(self, requirement: Requirement, stored: RequirementResult) -> Verdict:
        campaign, source = self._campaign, self._source
        planned = {c.label: c for c in judging.plan(requirement, campaign, source.inventory())}
        reported = {case.case: case for case in stored.cases}
        was_run = not stored.cases or not all(map(_was_left_out, stored.cases))
        cases, replanned = [], []
        for label in dict.fromkeys([*reported, *planned]):
            name = f"{requirement.id} {label}".rstrip()
            case, before = planned.get(label), reported.get(label)
            self.files |= dict.fromkeys(_files_of(before) if before else ())
            if case is None:
                replanned.append(f"{name} is in the results, but is no longer planned")
            elif not before and self._was_live and case.spectrum and case.spectrum.probe:
                # A hunt measured it after the cases were planned.
                self.left_out.append(f"{requirement.id} on a hunt's spot checks")
            elif before:
                now = self._judged(requirement, case)
                cases.append(self._check_case(name, before, now))
            else:
                now = self._judged(requirement, case)
                replanned.append(
                    f"{name} is missing from the results, but is planned now: {_told(now)}"
                )
                self.files_now |= {file: None for file in _files_of(now) if was_run}
                cases.append(now)
        if stored.cases:
            summed = judging.sum_up(requirement, campaign, stored.cases)
            if difference := self._difference(stored, summed):
                self._audit.differs(
                    f"{requirement.id} does not follow from its cases: {difference}"
                )
        self.cases += cases if was_run else ()
        verdict = worst_of(case.verdict for case in cases) if was_run else stored.verdict
        overturns = verdict is not stored.verdict
        self._audit.changes += (Change(text, overturns) for text in replanned)
        if replanned and overturns:
            text = f"{requirement.id}: reported {stored.verdict.label}, now {verdict.label}"
            self._audit.changes.append(Change(text, True))
        return verdict

    def _check_case(self, name: str, stored: CaseResult, now: CaseResult) -> CaseResult:
        """Returns what the same run would give now."""
        if _was_left_out(stored):
            if now.verdict is not Verdict.NOT_TESTED:
                self.left_out.append(name)
            return stored
        self.files_now |= dict.fromkeys(_files_of(now))
        if difference := self._difference(stored, now):
            overturns = stored.verdict is not now.verdict
            self._audit.changes.append(Change(f"{name}: {difference}", overturns))
        else:
            self.alike += 1
        return now

    def _difference(
        self, stored: CaseResult | RequirementResult, now: CaseResult | RequirementResult
    ) -> str | None:
        """The weightiest difference alone, since one cause changes many fields."""
        if stored.verdict is not now.verdict:
            return f"reported {stored.verdict.label}, now {_told(now)}"
        if not _same(plain(stored.margin), plain(now.margin)):
            before, after = (_margin(each) for each in (stored, now))
            return f"reported a margin of {before}, now {after}"
        # The words of an error come from the operating system, and may hold a path.
        words = _WORDS if self._words and stored.verdict is not Verdict.ERROR else ()
        old, new = _without_digests(plain(stored)), _without_digests(plain(now))
        fields = [key for key in (*_FIGURES, *words) if not _same(old.get(key), new.get(key))]
        return f"differs in {display.listed(fields)}" if fields else None


def _was_left_out(case: CaseResult) -> bool:
    return case.verdict is Verdict.NOT_TESTED and not case.evidence


def _told(result: CaseResult | RequirementResult) -> str:
    """Its verdict and, unless it conforms, why."""
    reasons = () if result.verdict.conforms else result.reasons[:1]
    return result.verdict.label + "".join(f" ({text})" for text in reasons)


def _files_of(case: CaseResult) -> list[FileDigest]:
    return [file for record in case.evidence for file in record.files]


def _without_digests(result: dict[str, Any]) -> dict[str, Any]:
    """A changed file is named by itself, and need not make every case differ."""
    records = result.get("evidence", ())
    named = [each | {"files": [file["name"] for file in each["files"]]} for each in records]
    return result | {"evidence": named}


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
