"""From the patterns of one frequency to an outcome against a mask over the off-axis angle."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign
from ...campaign.declaration import Judgement
from ...evidence import Cut, Pattern, Raster
from ...results import Verdict
from ...rf.decibels import finite_gain
from ...rf.intervals import Indices
from ...rf.pattern.rasters import directions, radial_cut, summits
from ...rf.pattern.segments import whole_cuts
from ..decision import combined, in_doubt, uncertainties, under_decision_rule
from ..findings import Finding, Outcome, Place, Remark
from . import coverage
from .rule import CutOutcome, GainRule, measure_cut
from .view import view_of

RASTER_PLANES = (0.0, 45.0, 90.0, 135.0)

Offset = Callable[[Pattern, Cut], float]
"""The decibels to add to a cut's levels before they meet the mask."""


def assess_gain(
    campaign: Campaign, patterns: Sequence[Pattern], rules: Sequence[GainRule]
) -> Outcome:
    """The patterns' gain in dBi against all of `rules`."""

    def moved(sense: float) -> Outcome:
        def offset(pattern: Pattern, cut: Cut) -> float:
            return sense * (pattern.uncertainty_db or 0)

        parts = [against(campaign, patterns, rule, offset) for rule in rules]
        views = tuple(view for part in parts for view in part.views)
        figures = tuple(figure for part in parts for figure in part.figures)
        return replace(combined(parts), views=views, figures=figures)

    outcome = under_decision_rule(campaign.judgement, moved, uncertainties(patterns))
    return replace(outcome, evidence=tuple(patterns))


def against(
    campaign: Campaign,
    patterns: Sequence[Pattern],
    rule: GainRule,
    offset: Offset,
    unit: str = "dBi",
) -> Outcome:
    """One rule. What passes only by the orbit-plane relaxation must show its right to it."""
    equipment, judgement, frequency = (
        campaign.equipment,
        campaign.judgement,
        patterns[0].frequency_hz,
    )
    cuts = [(pattern, cut) for pattern, cut in whole_cuts(patterns) if rule.judges(cut)]
    cuts += [(pattern, cut) for pattern in patterns for cut in _raster_cuts(pattern, rule)]
    measured = (measure_cut(rule, cut, offset(pattern, cut), judgement) for pattern, cut in cuts)
    outcomes = sorted(filter(None, measured), key=lambda each: each.margin)
    if not outcomes:
        return Outcome.of(Verdict.NOT_TESTED, "no_levels", polarisation=rule.polarisation)
    outcome = _decide(
        rule, outcomes, coverage.shortfalls(rule, outcomes, equipment, frequency), unit
    )
    outcome = replace(outcome, assumptions=tuple(_assumed(rule, judgement)))
    suspect = coverage.level_doubts(
        patterns, [cut for _, cut in cuts], equipment, absolute=unit == "dBi"
    )
    outcome = in_doubt(outcome, *suspect)
    doubts = [*_relaxation_doubts(campaign, rule, outcomes, frequency)]
    if not doubts or outcome.verdict is Verdict.FAIL:
        return outcome
    strict = against(campaign, patterns, replace(rule, orbit_plane=None), offset, unit)
    return strict if strict.verdict is Verdict.PASS else in_doubt(outcome, *doubts)


def _decide(
    rule: GainRule, outcomes: Sequence[CutOutcome], missing: tuple[Finding, ...], unit: str
) -> Outcome:
    judged = [each for each in outcomes if each.deciding is not None]
    over = [each for each in judged if each.margin < 0]
    places = tuple(_place(rule, each) for each in judged[:5])
    shares = list(_row_shares(rule, outcomes))
    outcome = Outcome(
        Verdict.FAIL if over else Verdict.PASS,
        tuple(_statement(rule, each) for each in over[:3] or judged[:1]),
        worst_points=places,
        figures=tuple(figure for figure, _ in shares),
        warnings=(*filter(None, (warning for _, warning in shares)), *(missing if over else ())),
        views=(view_of(rule, outcomes, unit, (places[0].at, places[0].level) if places else None),),
    )
    if not places:
        return in_doubt(outcome, *missing or [Finding("no_sample_in_range")])
    margin, at = places[0].margin, places[0].at
    outcome = replace(
        outcome, margin=margin, best_margin=margin, margin_unit="dB", at=at, at_unit="deg"
    )
    return in_doubt(outcome, *missing)


def _relaxation_doubts(
    campaign: Campaign, rule: GainRule, outcomes: Sequence[CutOutcome], frequency: float
) -> Iterator[Finding]:
    if rule.orbit_plane is None:
        return
    if (shown := rule.orbit_plane.inspection.outcome(campaign)).verdict is not Verdict.PASS:
        yield Finding("relies_on_relaxation", but=shown.reasons[0])
    if not coverage.has_cut_along_orbit(rule, outcomes, campaign.equipment, frequency):
        yield Finding("no_cut_along_orbit")
    if any(each.cut.plane_deg is None for each in outcomes):
        yield Finding("relaxation_needs_planes")


def _place(rule: GainRule, outcome: CutOutcome) -> Place:
    at, level, limit = (
        float(each[outcome.deciding])
        for each in (outcome.profile.angle, outcome.level, outcome.limit)
    )
    note = Finding("in_cut", name=rule.mask.name, plane=outcome.cut.plane_deg, basis=outcome.basis)
    return Place(at, "deg", level, limit, rule.mask.unit, outcome.margin, note)


def _statement(rule: GainRule, outcome: CutOutcome) -> Finding:
    facts = {"place": _place(rule, outcome), "plane": outcome.cut.plane_deg, "name": rule.mask.name}
    if outcome.basis != "peak" or rule.peaks_percent == 100:
        return Finding("against_mask", basis=outcome.basis, **facts)
    share = _share(outcome, outcome.group)
    return Finding("share_decides", share=share, percent=rule.peaks_percent, **facts)


def _share(outcome: CutOutcome, peaks: Indices) -> Finding:
    return Finding("peaks_meeting", meeting=int((outcome.margins[peaks] >= 0).sum()), of=peaks.size)


def _row_shares(
    rule: GainRule, outcomes: Sequence[CutOutcome]
) -> Iterator[tuple[Finding, Finding | None]]:
    """For each row of the table, the cut with the lowest share of peaks, and a warning if low."""
    if rule.peaks_percent in (None, 100):
        return
    for number, row in enumerate(rule.mask.rows, 1):
        counts = [
            (float((each.margins[peaks] >= 0).mean()), each, peaks)
            for each in outcomes
            if (peaks := each.peaks[row.holds(np.abs(each.profile.angle[each.peaks]))]).size
        ]
        if counts:
            value, worst, peaks = min(counts, key=lambda count: count[0])
            key = f"{rule.polarisation}_peak_share_row_{number}"
            facts = {
                "name": rule.mask.name,
                "row": row,
                "plane": worst.cut.plane_deg,
                "share": _share(worst, peaks),
            }
            is_low = round(100 * value, 9) < (rule.peaks_percent or 0)
            warning = Finding("row_share_low", **facts) if is_low else None
            yield Finding("row_share", key=key, value=value, **facts), warning


def _assumed(rule: GainRule, judgement: Judgement) -> Iterator[Remark]:
    yield from rule.assumptions
    yield coverage.assumed_enough(rule)
    if rule.peaks_percent is not None:
        yield Finding("assumes_peak", prominence=judgement.peak_prominence)
    if rule.peaks_percent not in (None, 100):
        yield Finding("assumes_count", percent=rule.peaks_percent, edges=judgement.peak_windows)
    if rule.orbit_plane:
        yield Finding("assumes_orbit_plane", orbit=rule.orbit_plane)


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
