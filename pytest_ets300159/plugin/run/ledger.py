"""Gathering the tests' findings into each campaign's result. What never came in is not tested."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import pytest
from pydantic import TypeAdapter

from ...judge import judging
from ...judge.extent import extent_of
from ...results import (
    CampaignResult,
    CaseResult,
    CheckResult,
    ProbeResult,
    RequirementResult,
    Verdict,
    probe_faults,
    worst_of,
)
from ...results.storage import plain
from ..campaigns import OpenCampaign

_ATTRIBUTE = "ets300159"
_NOT_RUN = "its test was deselected, skipped or never reached: run the whole campaign"


@dataclass
class Findings:
    """What one test found out. It rides on the test's report in built-in types, for xdist."""

    campaign: str
    """The campaign's path, as results.json gives it."""
    cases: list[CaseResult] = field(default_factory=list)
    own: list[CaseResult] = field(default_factory=list)
    probes: list[ProbeResult] = field(default_factory=list)
    checks: tuple[CheckResult, ...] = ()
    unchecked: list[CaseResult] = field(default_factory=list)
    """In a live run, `cases` before the cross-checks, whose last word comes at its end."""


def attach(report: pytest.TestReport, findings: Findings) -> None:
    setattr(report, _ATTRIBUTE, plain(findings, plots=True))


def findings_of(report: pytest.TestReport | pytest.CollectReport) -> Findings | None:
    carried = getattr(report, _ATTRIBUTE, None)
    return None if carried is None else _adapter().validate_python(carried)


@cache
def _adapter() -> TypeAdapter[Findings]:
    return TypeAdapter(Findings)


class Ledger:
    """The findings of one campaign."""

    def __init__(self) -> None:
        self._cases: dict[str, dict[str, CaseResult]] = defaultdict(dict)
        self._own: dict[tuple[str, str], CaseResult] = {}
        self._probes: list[ProbeResult] = []
        self._checks: tuple[CheckResult, ...] = ()

    def add(self, findings: Findings) -> None:
        self._checks = findings.checks or self._checks
        for case in findings.unchecked or findings.cases:
            cases = self._cases[case.requirement]
            cases[case.case] = _worse(cases.get(case.case), case)
        for case in findings.own:
            key = (case.requirement, case.case)
            self._own[key] = _worse(self._own.get(key), case)
        self._probes += findings.probes

    def result(self, opened: OpenCampaign, blockers: Sequence[str]) -> CampaignResult:
        requirements = {name: self._sum_up(opened, name) for name in opened.standard.by_id}
        reasons = (*blockers, *probe_faults(self._probes))
        verdicts = (each.verdict for each in requirements.values())
        cases = [case for each in requirements.values() for case in each.cases]
        equipment = opened.campaign.equipment
        return CampaignResult(
            opened.name,
            judging.campaign_verdict(verdicts, is_blocked=bool(reasons)),
            equipment.manufacturer,
            equipment.model,
            equipment.serial,
            opened.campaign.judgement.decision_rule,
            requirements,
            reasons,
            opened.files,
            {name: self._sum_up(opened, name) for name in opened.other_limits},
            tuple(self._own[key] for key in sorted(self._own)),
            tuple(self._probes),
            opened.recording,
            extent=extent_of(opened.campaign, cases),
            checks=self._final_checks(opened),
        )

    def _final_checks(self, opened: OpenCampaign) -> tuple[CheckResult, ...]:
        """As the tests sent them, so that xdist's controller reads no file."""
        if self._checks and opened.can_measure:
            return opened.checks.results()
        return self._checks or opened.checks.unmade()

    def _sum_up(self, opened: OpenCampaign, name: str) -> RequirementResult:
        """Of the planned cases in their order, then those that a probe added."""
        missing = {
            case.label: CaseResult(Verdict.NOT_TESTED, (_NOT_RUN,), name, case.label)
            for case in opened.cases[name]
        }
        cases = list((missing | self._cases[name]).values())
        if opened.can_measure:
            cases = [*map(opened.checked, cases)]
        return judging.sum_up(opened.requirements[name], opened.campaign, cases)


def _worse(earlier: CaseResult | None, later: CaseResult) -> CaseResult:
    """A test that ran twice keeps its worse result: a retry never erases what was seen."""
    if earlier is None:
        return later
    if earlier.verdict is not later.verdict:
        return earlier if worst_of([earlier.verdict, later.verdict]) is earlier.verdict else later
    if earlier.margin is not None and (later.margin is None or earlier.margin < later.margin):
        return earlier
    return later
