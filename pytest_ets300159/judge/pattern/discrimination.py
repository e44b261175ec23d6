"""Cross-polar discrimination: the on-axis co-polar gain over the cross-polar gain, in a contour."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...campaign import Campaign
from ...campaign.declaration import Judgement
from ...common.display import plane_name
from ...evidence import Cut, Pattern, Raster
from ...results import Verdict
from ...results.views import Curve, DiscriminationView, RasterView
from ...rf.decibels import rounded
from ...rf.pattern.contours import Enclosure, enclose_cut, enclose_raster
from ...rf.pattern.cuts import finest_needed_step, plane_separation
from ...rf.pattern.rasters import radial_cut
from ...rf.pattern.segments import whole_cuts
from ..decision import in_doubt, uncertainties, under_decision_rule
from ..findings import Finding, Outcome, Place
from .coverage import level_doubts, named_twice
from .gain import assumed_noise
from .rasters import PLANES
from .rule import noise_ceiling
from .view import MOST_CUTS_SHOWN

_PLANES_APART_DEG = 20.0


@dataclass(frozen=True)
class _Contour:
    """The contour as one cut or raster shows it."""

    pattern: Pattern
    grid: Cut | Raster
    inside: Enclosure


def assess_discrimination(
    campaign: Campaign, patterns: Sequence[Pattern], least: float, depth: float
) -> Outcome:
    """More than `least` dB is needed inside the contour `depth` dB down."""
    grids: list[tuple[Pattern, Cut | Raster]] = [*whole_cuts(patterns)]
    grids += [(pattern, raster) for pattern in patterns for raster in pattern.rasters]
    contours = [
        _Contour(pattern, grid, inside)
        for pattern, grid in grids
        if (inside := _enclose(grid, depth))
    ]
    step = finest_needed_step(patterns[0].frequency_hz, campaign.equipment.antenna_diameter)
    fine = [seen for seen in contours if _settles(seen, step)]
    contours = [_unless_settled(seen, fine, depth) for seen in contours]
    contours.sort(key=lambda seen: (-seen.inside.most, seen.inside.plane or 0, seen.inside.x))
    if contours:
        outcome = under_decision_rule(
            campaign.judgement,
            lambda sense: _assess(contours, least, depth, sense, campaign.judgement),
            uncertainties(patterns),
        )
        cuts = [cut for seen in contours for cut in _cuts(seen.grid)]
        outcome = in_doubt(outcome, *_shortfalls(contours, step, depth))
        outcome = in_doubt(outcome, *level_doubts(patterns, cuts))
        outcome = replace(outcome, views=(_view(contours, cuts, least, depth),))
    elif all(grid.cross_dbi is None for each in patterns for grid in each.cuts + each.rasters):
        outcome = Outcome.of(Verdict.NOT_TESTED, "no_levels", polarisation="cross")
    else:
        outcome = Outcome.of(Verdict.INCONCLUSIVE, "axis_lacks_a_polarisation")
    enough = Finding("assumes_enclosure", apart=_PLANES_APART_DEG)
    assumptions = enough, *assumed_noise(patterns, campaign.judgement)
    return replace(outcome, evidence=tuple(patterns), assumptions=assumptions)


def _enclose(grid: Cut | Raster, depth: float) -> Enclosure | None:
    return enclose_cut(grid, depth) if isinstance(grid, Cut) else enclose_raster(grid, depth)


def _settles(seen: _Contour, step: float) -> bool:
    inside = seen.inside
    return inside.is_closed and inside.step <= step + 1e-9 and not seen.pattern.repeated


def _unless_settled(seen: _Contour, fine: Sequence[_Contour], depth: float) -> _Contour:
    """Where a fine cut shows the contour's edge, a coarse one in its plane adds only samples."""
    cut = seen.grid
    if seen in fine or not isinstance(cut, Cut) or cut.plane_deg is None:
        return seen
    planes = [
        cut.plane_deg if isinstance(each.grid, Raster) else each.grid.plane_deg for each in fine
    ]
    if not any(
        plane is not None and plane_separation(plane, cut.plane_deg) < 0.01 for plane in planes
    ):
        return seen
    return replace(seen, inside=enclose_cut(cut, depth, to_edge=False) or seen.inside)


def _assess(
    contours: Sequence[_Contour], least: float, depth: float, sense: float, judgement: Judgement
) -> Outcome:
    def margin_of(seen: _Contour, cross: float) -> float:
        return rounded(-cross - sense * (seen.pattern.uncertainty_db or 0) - least)

    margin = min(margin_of(seen, seen.inside.most) for seen in contours)
    clear = [
        seen
        for seen in contours
        if seen.inside.least + seen.inside.on_axis_dbi > noise_ceiling(seen.pattern, judgement)
    ]
    best = min((margin_of(seen, seen.inside.least) for seen in clear), default=None)
    worst = contours[0].inside
    reason = Finding(
        "discrimination", found=-worst.most, worst=worst, margin=margin, least=least, depth=depth
    )
    verdict = Verdict.PASS if margin > 0 else Verdict.INCONCLUSIVE
    if best is not None and best <= 0:
        verdict = Verdict.FAIL
    elif margin <= 0:
        reason = Finding(
            "interpolated" if contours[0] in clear else "in_range_noise", finding=reason
        )
    points = tuple(
        Place(
            seen.inside.off_axis,
            "deg",
            -seen.inside.most,
            least,
            "dB",
            margin_of(seen, seen.inside.most),
            plane_name(seen.inside.plane),
        )
        for seen in contours[:5]
    )
    return Outcome(verdict, (reason,), margin, best, "dB", worst.off_axis, "deg", points)


def _shortfalls(contours: Sequence[_Contour], step: float, depth: float) -> list[Finding]:
    reasons = [
        Finding("contour_gap", name=seen.pattern.origin.name, depth=depth)
        for seen in contours
        if seen.inside.has_gap
    ]
    if _are_enough([seen for seen in contours if _settles(seen, step)]):
        return reasons
    reasons += named_twice([seen.pattern for seen in contours])
    if _are_enough([seen for seen in contours if _settles(seen, math.inf)]):
        reasons.append(Finding("beam_step_coarse", step=step))
    else:
        reasons.append(Finding("contour_open", depth=depth, apart=_PLANES_APART_DEG))
    return reasons


def _are_enough(contours: Sequence[_Contour]) -> bool:
    if any(isinstance(seen.grid, Raster) for seen in contours):
        return True
    planes = {seen.inside.plane for seen in contours if seen.inside.plane is not None}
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
    return [*filter(None, (radial_cut(grid, plane) for plane in PLANES))]


def _view(
    contours: Sequence[_Contour], cuts: list[Cut], least: float, depth: float
) -> DiscriminationView:
    enclosed = {seen.grid: seen.inside for seen in contours}
    co, cross = [], []
    extents: list[float] = []
    for cut in sorted(cuts[:MOST_CUTS_SHOWN], key=lambda each: each.plane_deg or 0):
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
            grid.co_dbi - seen.inside.on_axis_dbi,
            grid.cross_dbi - seen.inside.on_axis_dbi,
            (seen.inside.x, seen.inside.y),
        )
        for seen in contours
        if isinstance(grid := seen.grid, Raster) and grid.cross_dbi is not None
    )
    worst = contours[0].inside
    return DiscriminationView(
        -depth,
        -least,
        tuple(co),
        tuple(cross),
        (min(extents), max(extents)) if extents else None,
        (worst.x, worst.most) if isinstance(contours[0].grid, Cut) else None,
        rasters,
    )
