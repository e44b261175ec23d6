"""Whether patterns are enough to pass a gain mask. With less they can still fail it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...campaign import Equipment
from ...common import display
from ...evidence import Cut, Pattern
from ...evidence.base import Floats
from ...judge import tables
from ...rf.decibels import finite_gain
from ...rf.intervals import Interval
from ...rf.pattern.cuts import aperture_gain, finest_needed_step, on_axis_gain, plane_separation
from ..decision import unique
from ..wording.records import plane_name
from .rule import CutOutcome, GainRule

_PLANES_APART_DEG = 45.0
_IMPLAUSIBLE_LOSS_DB = 20.0
"""A dish this far below its aperture's gain is far more likely a pattern in relative levels."""
_OFF_PEAK_DB = 1.0

ENOUGH = (
    f"A pass needs two cuts {_PLANES_APART_DEG:g}° or more apart, in steps of at most λ/(4D); "
    "one of them must cover all of the table, left and right of the axis."
)


def angles(intervals: Sequence[Interval]) -> str:
    texts = [f"{display.degrees(low)} to {display.degrees(high)}" for low, high in intervals]
    return display.listed(texts)


def step_text(step: float) -> str:
    """Rounded down, so that the step named is fine enough."""
    return f"{display.number(np.floor(step * 1000) / 1000)}°"


def shortfalls(
    rule: GainRule, outcomes: Sequence[CutOutcome], equipment: Equipment, frequency: float
) -> tuple[str, ...]:
    """What must still be measured."""
    extent = rule.mask.extent
    step = finest_needed_step(frequency, equipment.antenna_diameter)
    reasons = [
        f"the cut in the {plane_name(each.cut.plane_deg)} has no level at "
        f"{display.listed([display.degrees(angle) for angle in blanks[:50]])}: measure there"
        for each in outcomes
        if (blanks := _judged_blanks(rule, each)).size
    ]
    fine = [each for each in outcomes if not each.profile.coarse(extent, step)]
    whole = [each for each in fine if not each.profile.uncovered(extent)]
    if not whole:
        widest = widest_cut(outcomes, extent)
        if missing := widest.profile.uncovered(extent):
            reasons.append(f"no cut has data from {angles(missing)}: measure there")
        if coarse := widest.profile.coarse(extent, step):
            reasons.append(
                f"the step from {angles(coarse)} is too coarse for this antenna's side lobes: "
                f"measure with a step of at most {step_text(step)}"
            )
    partners = [each for each in fine if np.abs(each.profile.angle).max() > extent[0]]
    pairs = ((a, b) for a in whole or outcomes for b in (partners if whole else outcomes))
    if rule.plane_deg is None and not any(_are_apart(a.cut, b.cut) for a, b in pairs):
        has_planes = all(each.cut.plane_deg is not None for each in outcomes)
        reasons.append(
            f"a second cut is needed, in a plane at least {_PLANES_APART_DEG:g}° from the first, "
            f"with a step of at most {step_text(step)}"
            + ("" if has_planes else ': give each cut its plane, like plane = "90 deg"')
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
    start, end = rule.mask.extent
    near = start, min(end, tables.ADJACENT_SATELLITES_DEG)
    step = finest_needed_step(frequency, equipment.antenna_diameter)
    return any(
        rule.limit(np.array([near[1]]), each.cut.plane_deg)[0] < np.inf
        and not each.profile.uncovered(near)
        and not each.profile.coarse(near, step)
        for each in outcomes
    )


def level_doubts(
    patterns: Sequence[Pattern], cuts: Sequence[Cut], equipment: Equipment, *, absolute: bool
) -> tuple[str, ...]:
    """Signs that the levels or the axis are not what they claim; `absolute` if dBi matter."""
    reasons = [
        f"in {each.origin.name}, {doubt}" for each in patterns for doubt in each.origin.doubts
    ]
    ideal = aperture_gain(patterns[0].frequency_hz, equipment.antenna_diameter)
    for cut in cuts:
        if (gain := on_axis_gain(cut)) is None:
            continue
        level = finite_gain(cut.co_dbi)
        name, highest = plane_name(cut.plane_deg), int(np.nanargmax(level))
        if level[highest] > gain + _OFF_PEAK_DB:
            at = display.degrees(cut.angle_deg[highest])
            reasons.append(
                f"in the {name} the beam peaks at {at}, not on the axis: align the pattern"
            )
        elif absolute and gain < ideal - _IMPLAUSIBLE_LOSS_DB:
            reasons.append(
                f"the on-axis gain in the {name}, {gain:.1f} dBi, is far below the "
                f"{ideal:.1f} dBi of this aperture: if the levels are relative, "
                "give the entry's gain"
            )
    return unique(reasons)
