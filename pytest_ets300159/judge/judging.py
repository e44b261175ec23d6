"""Planning a requirement's cases, judging each, and summing them up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..campaign import Campaign
from ..evidence import Inventory, Source
from ..results import CampaignVerdict, CaseResult, RequirementResult, Verdict
from . import wording
from .basis import basis_of
from .checks.cross_checks import CrossChecks
from .decision import combined
from .findings import Outcome
from .requirement import Case, Requirement


def plan(requirement: Requirement, campaign: Campaign, inventory: Inventory) -> list[Case]:
    """At least one case. Nothing is read or measured."""
    if reason := requirement.ruled_out(campaign.equipment):
        return [Case(settled=Outcome(Verdict.NOT_APPLICABLE, (reason,)))]
    return [_unless_unmeasured(case, inventory) for case in requirement.plan(campaign, inventory)]


def _unless_unmeasured(case: Case, inventory: Inventory) -> Case:
    needed = (case.spectrum, case.pattern, case.log_carrier_hz)
    reasons = tuple(reason for key, reason in inventory.unmeasured.items() if key in needed)
    return replace(case, settled=Outcome(Verdict.NOT_TESTED, reasons)) if reasons else case


def judge_case(
    requirement: Requirement, campaign: Campaign, source: Source, case: Case
) -> CaseResult:
    """Decide first, and word afterwards. The cross-checks are still to be applied."""
    outcome = case.settled or requirement.assess(campaign, source, case)
    result = wording.case_result(outcome, requirement.id, case.label)
    return replace(result, basis=basis_of(campaign.equipment, case, outcome))


def sum_up(
    requirement: Requirement, campaign: Campaign, cases: Sequence[CaseResult]
) -> RequirementResult:
    """The worst of `cases`. Where there are several, each reason names its case."""
    named = [
        replace(case, reasons=tuple(f"{reason} [{case.case}]" for reason in case.reasons))
        if len(cases) > 1 and case.case
        else case
        for case in cases
    ]
    worst = combined(named)
    return RequirementResult(
        requirement.id,
        requirement.clause,
        requirement.title,
        requirement.restated
        or "\n".join(map(wording.say, requirement.demands(campaign.equipment))),
        worst.verdict,
        worst.margin,
        worst.best_margin,
        None if worst.margin is None else worst.margin_unit,
        worst.at,
        worst.at_unit,
        worst.reasons,
        tuple(cases),
    )


def judge(requirement: Requirement, campaign: Campaign, source: Source) -> RequirementResult:
    """One requirement with all its cases, cross-checked once all of them have their evidence."""
    cases = plan(requirement, campaign, source.inventory())
    results = [judge_case(requirement, campaign, source, case) for case in cases]
    checks = CrossChecks(campaign, source, [requirement])
    checked = [checks.applied(requirement, *each) for each in zip(cases, results, strict=True)]
    return sum_up(requirement, campaign, checked)


def campaign_verdict(verdicts: Iterable[Verdict], *, is_blocked: bool = False) -> CampaignVerdict:
    """`is_blocked`: something other than its requirements keeps the campaign from passing."""
    seen = set(verdicts)
    if Verdict.FAIL in seen:
        return CampaignVerdict.FAIL
    conforms = seen and all(verdict.conforms for verdict in seen)
    return CampaignVerdict.PASS if conforms and not is_blocked else CampaignVerdict.INCOMPLETE
