"""Cross-polar discrimination: the on-axis co-polar gain over the cross-polar gain, in a contour."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Cut, Found, Pattern, Raster
from ...results import CaseResult, Verdict, WorstPoint
from ...results.views import Curve, DiscriminationView, RasterView
from ...rf.decibels import rounded
from ...rf.pattern.contours import Enclosure, enclose_cut, enclose_raster
from ...rf.pattern.cuts import finest_needed_step, plane_separation
from ...rf.pattern.rasters import radial_cut
from ...rf.pattern.segments import whole_cuts
from ..decision import in_doubt, under_decision_rule, unreadable, with_errors
from ..wording.records import plane_name, records_of
from . import gain
from .coverage import level_doubts, step_text

_PLANES_APART_DEG = 20.0
_MOST_CUTS_SHOWN = 6
_ENOUGH = (
    f"To pass, a raster, or three planes at least {_PLANES_APART_DEG:g}° apart, enclose the "
    "contour with a step of at most λ/(4D). Levels are interpolated to the contour's edge."
)


@dataclass(frozen=True)
class _Look:
    """The contour as one cut or raster shows it."""

    pattern: Pattern
    grid: Cut | Raster
    inside: Enclosure


def limit_text(least: float, depth: float) -> str:
    return (
        f"On-axis co-polar gain more than {least:g} dB above the cross-polar gain, in every "
        f"direction inside the −{depth:g} dB contour"
    )


def judge_discrimination(
    campaign: Campaign, found: Found[Pattern], least: float, depth: float
) -> CaseResult:
    """More than `least` dB is needed inside the contour `depth` dB down."""
    patterns = found.items
    if not patterns:
        return unreadable(found.errors)
    grids: list[tuple[Pattern, Cut | Raster]] = [*whole_cuts(patterns)]
    grids += [(pattern, raster) for pattern in patterns for raster in pattern.rasters]
    looks = [
        _Look(pattern, grid, inside) for pattern, grid in grids if (inside := _enclose(grid, depth))
    ]
    looks.sort(key=lambda look: -look.inside.most)
    if looks:
        result = under_decision_rule(
            campaign.judgement,
            lambda sense: _assess(looks, least, depth, sense),
            gain.uncertainties(patterns),
        )
        cuts = [cut for look in looks for cut in _cuts(look.grid)]
        result = in_doubt(result, *_shortfalls(looks, campaign.equipment, depth))
        result = in_doubt(result, *level_doubts(patterns, cuts, campaign.equipment, absolute=False))
        result = replace(result, views=(_view(looks, cuts, least, depth),))
    elif all(grid.cross_dbi is None for each in patterns for grid in each.cuts + each.rasters):
        result = gain.no_levels("cross")
    else:
        reason = "the pattern does not show both polarisations on the axis: measure the main beam"
        result = CaseResult(Verdict.INCONCLUSIVE, (reason,))
    result = replace(result, evidence=records_of(patterns), assumptions=(_ENOUGH,))
    return with_errors(result, found.errors)


def _enclose(grid: Cut | Raster, depth: float) -> Enclosure | None:
    return enclose_cut(grid, depth) if isinstance(grid, Cut) else enclose_raster(grid, depth)


def _assess(looks: Sequence[_Look], least: float, depth: float, sense: float) -> CaseResult:
    def margin_of(look: _Look, cross: float) -> float:
        return rounded(-cross - sense * (look.pattern.uncertainty_db or 0) - least)

    margin = min(margin_of(look, look.inside.most) for look in looks)
    best = min(margin_of(look, look.inside.least) for look in looks)
    worst = looks[0].inside
    side = f"{display.decibels(abs(margin))} dB {'above' if margin > 0 else 'short of'}"
    reason = (
        f"discrimination of {-worst.most:.1f} dB at {display.degrees(worst.off_axis)} in the "
        f"{plane_name(worst.plane)} is {side if margin else 'no more than'} the {least:g} dB to be "
        f"exceeded inside the −{depth:g} dB contour"
    )
    verdict = Verdict.PASS if margin > 0 else Verdict.FAIL if best <= 0 else Verdict.INCONCLUSIVE
    if verdict is Verdict.INCONCLUSIVE:
        reason += ", but that is interpolated to the contour's edge: measure with a finer step"
    points = tuple(
        WorstPoint(
            look.inside.off_axis,
            "deg",
            -look.inside.most,
            least,
            "dB",
            margin_of(look, look.inside.most),
            plane_name(look.inside.plane),
        )
        for look in looks[:5]
    )
    return CaseResult(
        verdict,
        (reason,),
        margin=margin,
        best_margin=best,
        margin_unit="dB",
        at=worst.off_axis,
        at_unit="deg",
        worst_points=points,
    )


def _shortfalls(looks: Sequence[_Look], equipment: Equipment, depth: float) -> list[str]:
    step = finest_needed_step(looks[0].pattern.frequency_hz, equipment.antenna_diameter)
    reasons = [
        f"{look.pattern.origin.name} has a gap inside the −{depth:g} dB contour: measure there"
        for look in looks
        if look.inside.has_gap
    ]
    closed = [look for look in looks if look.inside.is_closed]
    if not _are_enough(closed):
        reasons.append(
            f"the −{depth:g} dB contour is not enclosed: measure both polarisations past it, on a "
            f"raster or on both sides in three stated planes at least {_PLANES_APART_DEG:g}° apart"
        )
    elif not _are_enough([look for look in closed if look.inside.step <= step + 1e-9]):
        reasons.append(f"the step in the main beam is too coarse: use at most {step_text(step)}")
    return reasons


def _are_enough(looks: Sequence[_Look]) -> bool:
    if any(isinstance(look.grid, Raster) for look in looks):
        return True
    planes = {look.inside.plane for look in looks if look.inside.plane is not None}
    return any(
        all(
            plane_separation(*pair) >= _PLANES_APART_DEG
            for pair in itertools.combinations(three, 2)
        )
        for three in itertools.combinations(planes, 3)
    )


def _cuts(grid: Cut | Raster) -> list[Cut]:
    if isinstance(grid, Cut):
        return [grid]
    return [*filter(None, (radial_cut(grid, plane) for plane in gain.RASTER_PLANES))]


def _view(
    looks: Sequence[_Look], cuts: list[Cut], least: float, depth: float
) -> DiscriminationView:
    enclosed = {look.grid: look.inside for look in looks}
    co, cross = [], []
    extents: list[float] = []
    for cut in sorted(cuts[:_MOST_CUTS_SHOWN], key=lambda each: each.plane_deg or 0):
        inside = enclosed.get(cut) or enclose_cut(cut, depth)
        if inside and cut.cross_dbi is not None:
            axial = inside.on_axis_dbi
            co.append(Curve(plane_name(cut.plane_deg), cut.angle_deg, cut.co_dbi - axial))
            cross.append(Curve(plane_name(cut.plane_deg), cut.angle_deg, cut.cross_dbi - axial))
            extents += inside.extent
    rasters = tuple(
        RasterView(
            grid.coordinates,
            grid.x,
            grid.y,
            grid.co_dbi - look.inside.on_axis_dbi,
            grid.cross_dbi - look.inside.on_axis_dbi,
            (look.inside.x, look.inside.y),
        )
        for look in looks
        if isinstance(grid := look.grid, Raster) and grid.cross_dbi is not None
    )
    worst = looks[0].inside
    return DiscriminationView(
        -depth,
        -least,
        tuple(co),
        tuple(cross),
        (min(extents), max(extents)) if extents else None,
        (worst.x, worst.most) if isinstance(looks[0].grid, Cut) else None,
        rasters,
    )
