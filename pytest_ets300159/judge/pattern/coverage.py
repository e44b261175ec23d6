"""Whether patterns are enough to pass a gain mask. With less they can still fail it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...campaign import Equipment
from ...evidence import Cut, Pattern
from ...evidence.base import Floats
from ...rf.decibels import finite_gain
from ...rf.intervals import Interval
from ...rf.pattern.cuts import aperture_gain, finest_needed_step, on_axis_gain, plane_separation
from ..decision import unique
from ..findings import Finding, stated_doubts
from .rule import SAME_PLANE_DEG, CutOutcome, GainRule

_PLANES_APART_DEG = 45.0
_IMPLAUSIBLE_LOSS_DB = 20.0
"""A dish this far below its aperture's gain is far more likely a pattern in relative levels."""
_OFF_PEAK_DB = 1.0


def assumed_enough(rule: GainRule) -> Finding:
    if rule.plane_deg is None:
        return Finding("assumes_two_cuts", apart=_PLANES_APART_DEG)
    return Finding("assumes_one_cut", within=SAME_PLANE_DEG, plane=rule.plane_deg)


def shortfalls(
    rule: GainRule, outcomes: Sequence[CutOutcome], equipment: Equipment, frequency: float
) -> tuple[Finding, ...]:
    """What must still be measured."""
    extent = rule.mask.extent
    step = finest_needed_step(frequency, equipment.antenna_diameter)
    reasons = [
        Finding("cut_blanks", plane=each.cut.plane_deg, at=blanks[:50].tolist())
        for each in outcomes
        if (blanks := _judged_blanks(rule, each)).size
    ]
    fine = [each for each in outcomes if not each.profile.coarse(extent, step)]
    whole = [each for each in fine if not each.profile.uncovered(extent)]
    if not whole:
        widest = widest_cut(outcomes, extent)
        if missing := widest.profile.uncovered(extent):
            reasons.append(Finding("no_cut_data", where=missing))
        if coarse := widest.profile.coarse(extent, step):
            reasons.append(Finding("step_coarse", where=coarse, step=step))
    partners = [each for each in fine if np.abs(each.profile.angle).max() > extent[0]]
    pairs = ((a, b) for a in whole or outcomes for b in (partners if whole else outcomes))
    if rule.plane_deg is None and not any(_are_apart(a.cut, b.cut) for a, b in pairs):
        has_planes = all(each.cut.plane_deg is not None for each in outcomes)
        reasons.append(
            Finding("second_cut", apart=_PLANES_APART_DEG, step=step, has_planes=has_planes)
        )
    return unique(reasons)


def widest_cut(outcomes: Sequence[CutOutcome], extent: Interval) -> CutOutcome:
    def missing(outcome: CutOutcome) -> float:
        return sum(high - low for low, high in outcome.profile.uncovered(extent))

    return min(outcomes, key=missing)


def _judged_blanks(rule: GainRule, outcome: CutOutcome) -> Floats:
    blanks = outcome.profile.blanks
    return blanks[rule.limit(blanks, outcome.cut.plane_deg) < np.inf]


def _are_apart(first: Cut, second: Cut) -> bool:
    if first.plane_deg is None or second.plane_deg is None:
        return False
    return plane_separation(first.plane_deg, second.plane_deg) >= _PLANES_APART_DEG


def has_cut_along_orbit(
    rule: GainRule, outcomes: Sequence[CutOutcome], equipment: Equipment, frequency: float
) -> bool:
    """Whether a fine cut stays by the marked plane over all the angles where the rule is eased."""
    assert rule.orbit_plane is not None
    start, end = rule.mask.extent
    near = start, min(end, rule.orbit_plane.up_to_deg)
    step = finest_needed_step(frequency, equipment.antenna_diameter)
    return any(
        rule.limit(np.array([near[1]]), each.cut.plane_deg)[0] < np.inf
        and not each.profile.uncovered(near)
        and not each.profile.coarse(near, step)
        for each in outcomes
    )


def level_doubts(
    patterns: Sequence[Pattern], cuts: Sequence[Cut], equipment: Equipment, *, absolute: bool
) -> tuple[Finding, ...]:
    """Signs that the levels or the axis are not what they claim; `absolute` if dBi matter."""
    reasons = [doubt for each in patterns for doubt in stated_doubts(each)]
    ideal = aperture_gain(patterns[0].frequency_hz, equipment.antenna_diameter)
    for cut in cuts:
        if (gain := on_axis_gain(cut)) is None:
            continue
        level = finite_gain(cut.co_dbi)
        plane, highest = cut.plane_deg, int(np.nanargmax(level))
        if level[highest] > gain + _OFF_PEAK_DB:
            reasons.append(Finding("beam_off_axis", plane=plane, at=cut.angle_deg[highest]))
        elif absolute and gain < ideal - _IMPLAUSIBLE_LOSS_DB:
            reasons.append(Finding("gain_far_below", plane=plane, gain=gain, ideal=ideal))
    return unique(reasons)


def unsampled_rows(rule: GainRule, cuts: Sequence[Cut]) -> list[Finding]:
    """A row of a table may be narrower than a step that is fine enough for the antenna."""
    return [
        Finding("row_unsampled", row=row)
        for row in rule.mask.rows
        if not any(row.holds(abs(cut.angle_deg)).any() for cut in cuts)
    ]


def unstated_planes(rule: GainRule, patterns: Sequence[Pattern]) -> list[Finding]:
    """A cut that does not state its plane may lie in the one that is limited."""
    return [
        Finding("plane_unstated", name=pattern.origin.name)
        for pattern in patterns
        if rule.plane_deg is not None and any(cut.plane_deg is None for cut in pattern.cuts)
    ]
