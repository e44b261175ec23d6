"""From the patterns of one frequency to a result against a mask over the off-axis angle."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign
from ...evidence import Cut, Found, Pattern, Raster
from ...results import CaseResult, Verdict
from ...rf.decibels import finite_gain
from ...rf.pattern.cuts import Polarisation
from ...rf.pattern.rasters import directions, radial_cut, summits
from ...rf.pattern.segments import whole_cuts
from .. import inspections
from ..decision import combined, in_doubt, under_decision_rule, unique, unreadable, with_errors
from ..wording.records import records_of
from . import findings
from .coverage import has_cut_along_orbit, level_doubts, shortfalls
from .rule import GainRule, measure_cut

RASTER_PLANES = (0.0, 45.0, 90.0, 135.0)

Offset = Callable[[Pattern, Cut], float]
"""The decibels to add to a cut's levels before they meet the mask."""


def judge_gain(campaign: Campaign, found: Found[Pattern], rules: Sequence[GainRule]) -> CaseResult:
    """The patterns' gain in dBi against all of `rules`."""
    patterns = found.items
    if not patterns:
        return unreadable(found.errors)

    def assess(sense: float) -> CaseResult:
        def offset(pattern: Pattern, cut: Cut) -> float:
            return sense * (pattern.uncertainty_db or 0)

        parts = [assess_gain(campaign, patterns, rule, offset) for rule in rules]
        views = tuple(view for part in parts for view in part.views)
        figures = tuple(figure for part in parts for figure in part.figures)
        return replace(combined(parts), views=views, figures=figures)

    result = under_decision_rule(campaign.judgement, assess, uncertainties(patterns))
    return with_errors(replace(result, evidence=records_of(patterns)), found.errors)


def uncertainties(patterns: Sequence[Pattern]) -> list[tuple[str, float | None]]:
    return [(each.origin.name, each.uncertainty_db) for each in patterns]


def no_levels(polarisation: Polarisation) -> CaseResult:
    reason = f"the pattern has no {polarisation}-polar levels: measure them and add them to it"
    return CaseResult(Verdict.NOT_TESTED, (reason,))


def assess_gain(
    campaign: Campaign,
    patterns: Sequence[Pattern],
    rule: GainRule,
    offset: Offset,
    unit: str = "dBi",
) -> CaseResult:
    """One rule. What passes only by the orbit-plane relaxation must show its right to it."""
    result, doubts = _assess(campaign, patterns, rule, offset, unit)
    if not doubts or result.verdict is Verdict.FAIL:
        return result
    strict, _ = _assess(campaign, patterns, replace(rule, orbit_plane_only=False), offset, unit)
    return strict if strict.verdict is Verdict.PASS else in_doubt(result, *doubts)


def _assess(
    campaign: Campaign, patterns: Sequence[Pattern], rule: GainRule, offset: Offset, unit: str
) -> tuple[CaseResult, list[str]]:
    """The result, and what stands against the orbit-plane relaxation if the rule has it."""
    equipment, judgement, frequency = (
        campaign.equipment,
        campaign.judgement,
        patterns[0].frequency_hz,
    )
    cuts = [(pattern, cut) for pattern, cut in whole_cuts(patterns) if rule.judges(cut)]
    cuts += [(pattern, cut) for pattern in patterns for cut in _raster_cuts(pattern, rule)]
    measured = (measure_cut(rule, cut, offset(pattern, cut), judgement) for pattern, cut in cuts)
    outcomes = sorted(filter(None, measured), key=lambda outcome: outcome.margin)
    if not outcomes:
        return no_levels(rule.polarisation), []
    judged = [outcome for outcome in outcomes if outcome.deciding is not None]
    missing = shortfalls(rule, outcomes, equipment, frequency)
    if not judged and not missing:
        missing = ("no sample lies in the table's range: measure there",)
    shares = list(findings.row_shares(rule, outcomes))
    fails = bool(judged) and judged[0].margin < 0
    named = [each for each in judged if each.margin < 0][:3] or judged[:1]
    result = CaseResult(
        Verdict.FAIL if fails else Verdict.PASS,
        unique(findings.statement(rule, outcome) for outcome in named),
        worst_points=tuple(findings.worst_point(rule, outcome) for outcome in judged[:5]),
        figures=tuple(figure for figure, _ in shares),
        warnings=(*filter(None, (warning for _, warning in shares)), *(missing if fails else ())),
        assumptions=findings.assumptions(rule, judgement),
        views=(findings.view(rule, outcomes, unit),),
    )
    if judged:
        margin, at = judged[0].margin, result.worst_points[0].at
        result = replace(
            result, margin=margin, best_margin=margin, margin_unit="dB", at=at, at_unit="deg"
        )
    suspect = level_doubts(patterns, [cut for _, cut in cuts], equipment, absolute=unit == "dBi")
    doubts = []
    if rule.orbit_plane_only:
        finding = campaign.inspection.orbit_plane
        shown = (
            inspections.orbit_plane(finding)
            if finding
            else inspections.not_inspected("orbit_plane")
        )
        if shown.verdict is not Verdict.PASS:
            doubts.append(f"this relies on the orbit-plane relaxation, but {shown.reasons[0]}")
        if not has_cut_along_orbit(rule, outcomes, equipment, frequency):
            doubts.append('the orbit-plane relaxation needs a cut in the marked plane, "0 deg"')
        if any(outcome.cut.plane_deg is None for outcome in outcomes):
            doubts.append("the orbit-plane relaxation needs the plane of every cut: give it")
    return in_doubt(result, *missing, *suspect), doubts


def cuts_of(pattern: Pattern, rule: GainRule) -> Iterator[Cut]:
    """The pattern's own cuts, and those taken from its rasters."""
    yield from filter(rule.judges, pattern.cuts)
    yield from _raster_cuts(pattern, rule)


def _raster_cuts(pattern: Pattern, rule: GainRule) -> Iterator[Cut]:
    """From each raster, four planes and the one through its worst lobe."""
    for raster in pattern.rasters:
        if rule.plane_deg is not None:
            yield from filter(None, [radial_cut(raster, rule.plane_deg % 180)])
            continue
        cuts = [radial_cut(raster, plane) for plane in RASTER_PLANES]
        yield from filter(None, [*cuts, _cut_through_worst(raster, rule)])


def _cut_through_worst(raster: Raster, rule: GainRule) -> Cut | None:
    level = raster.co_dbi if rule.polarisation == "co" else raster.cross_dbi
    if level is None:
        return None
    off_axis, plane = directions(raster, *np.meshgrid(raster.x, raster.y))
    level = finite_gain(level)
    excess = level - rule.limit(off_axis, plane)
    counts = np.isfinite(excess) & (summits(level) | (rule.peaks_percent is None))
    if not counts.any():
        return None
    worst = np.unravel_index(np.where(counts, excess, -np.inf).argmax(), excess.shape)
    side = 1 if 0 <= plane[worst] < 180 else -1
    return radial_cut(raster, float(plane[worst]) % 180, side * float(off_axis[worst]))
