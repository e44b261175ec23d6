"""Judging any mask over the off-axis angle: a gain in dBi, or an EIRP density."""

from __future__ import annotations

from dataclasses import replace

from ...campaign import Campaign
from ...common import display
from ...evidence import Cut, Pattern, Source
from ...results import CaseResult, Verdict
from ..decision import in_doubt, unique, with_errors
from ..requirement import Case
from ..wording import limits
from ..wording.records import plane_name, records_of
from . import coverage, gain
from . import density as clause_6_4
from .rule import SAME_PLANE_DEG, GainRule


def judge_over_angle(
    campaign: Campaign,
    source: Source,
    case: Case,
    rule: GainRule,
    bandwidth: float | None,
    *,
    depends_on_n: bool = False,
) -> CaseResult:
    """The density in `bandwidth` against `rule`; without a bandwidth, the gain."""
    assert case.pattern is not None
    found = source.patterns(case.pattern)
    doubts = _plane_doubts(found.items, rule)
    cuts = [cut for pattern in found.items for cut in gain.cuts_of(pattern, rule)]
    if found.items and not cuts:
        reason = f"there is no cut in the {plane_name(rule.plane_deg)}: measure one"
        lacking = CaseResult(
            Verdict.INCONCLUSIVE, (reason, *doubts), evidence=records_of(found.items)
        )
        return with_errors(replace(lacking, assumptions=rule.assumptions), found.errors)
    if bandwidth is None:
        result = gain.judge_gain(campaign, found, [rule])
    else:
        result = clause_6_4.judge_density(campaign, source, case, rule, bandwidth)
    result = replace(
        result,
        figures=tuple(each for each in result.figures if depends_on_n or each.key != "largest_n"),
        assumptions=_assumptions(result, rule),
    )
    if result.verdict is Verdict.PASS:
        doubts += _unsampled_rows(cuts, rule)
    return result if result.verdict is Verdict.NOT_TESTED else in_doubt(result, *doubts)


def _unsampled_rows(cuts: list[Cut], rule: GainRule) -> tuple[str, ...]:
    """A segment may be narrower than a step that is fine enough for the antenna."""
    return tuple(
        f"no sample lies in {limits.row_range(row)}: measure there with a finer step"
        for row in rule.mask.rows
        if not any(row.holds(abs(cut.angle_deg)).any() for cut in cuts)
    )


def _plane_doubts(patterns: tuple[Pattern, ...], rule: GainRule) -> tuple[str, ...]:
    """A cut that does not state its plane may lie in the one that is limited."""
    return unique(
        f'{pattern.origin.name} does not state its plane: give it, like plane = "0 deg"'
        for pattern in patterns
        if rule.plane_deg is not None and any(cut.plane_deg is None for cut in pattern.cuts)
    )


def _assumptions(result: CaseResult, rule: GainRule) -> tuple[str, ...]:
    texts = unique(rule.assumptions, result.assumptions)
    if rule.plane_deg is None:
        return texts
    enough = (
        f"Only cuts within {display.degrees(SAME_PLANE_DEG)} of the {plane_name(rule.plane_deg)} "
        "are judged. To pass, one spans the mask's range on both sides, with a step of at most "
        "λ/(4D)."
    )
    return tuple(enough if text == coverage.ENOUGH else text for text in texts)
