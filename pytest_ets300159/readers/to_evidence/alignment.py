"""Turning a pattern so that its beam lies at zero."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...common import display
from ...common.errors import EvidenceError
from ...evidence import Cut, Raster
from ...evidence.base import Floats
from ..content import PatternSet, highest
from ..formats.antennas import shapes

_HALF_POWER_DB = 3.0
_NEAR_PEAK_DB = 1.0
_LEAST_BEAM_DBI = 20.0
"""A lobe away from zero is taken for the beam only if it is this high: side lobes are not."""
_FLAT_OFFSET_DEG = 3.0
"""Up to this far from the equator of a raster, sliding the grid is as good as turning it."""


def aligned(pattern: PatternSet) -> PatternSet:
    """`pattern`, whose levels are in dBi, with a note of every shift."""
    floor = max(pattern.co_peak - _HALF_POWER_DB, _LEAST_BEAM_DBI)
    shifts = [beam_centre(cut.angle_deg, cut.co_dbi, floor) for cut in pattern.cuts]
    doubts = [*pattern.doubts, *_beside_beam(pattern, shifts)]
    cuts, rasters, places = [], [], []
    for cut, shift in zip(pattern.cuts, shifts, strict=True):
        cuts.append(_turned(cut, shift) if shift else cut)
        if shift:
            plane = "" if cut.plane_deg is None else f" (plane {cut.plane_deg:g}°)"
            places.append(f"{display.number(shift)}°{plane}")
    for raster in pattern.rasters:
        x, y = _raster_centre(raster, floor)
        rasters.append(_slid(raster, x, y) if x or y else raster)
        is_uv = raster.coordinates == "uv"
        if x or y:
            places.append(f"u = {x:.4f}, v = {y:.4f}" if is_uv else f"az {x:.3g}°, el {y:.3g}°")
        if (np.degrees(np.hypot(x, y)) if is_uv else abs(y)) > _FLAT_OFFSET_DEG:
            doubts.append(
                f"the beam lies at {places[-1]}, where the grid distorts angles: export a raster "
                "that is centred on the beam"
            )
    notes = pattern.notes
    if places:
        notes += (f"aligned to the beam peak, which the file has at {display.listed(places)}",)
    return replace(
        pattern, cuts=tuple(cuts), rasters=tuple(rasters), notes=notes, doubts=tuple(doubts)
    )


def _turned(cut: Cut, shift: float) -> Cut:
    return shapes.cut(cut.angle_deg - shift, cut.co_dbi, cut.cross_dbi, cut.plane_deg)


def _beside_beam(pattern: PatternSet, shifts: list[float]) -> list[str]:
    """Sliding a cut along itself cannot bring it onto a beam that lies beside it."""
    drops = [pattern.co_peak - highest(cut.co_dbi) for cut in pattern.cuts if spans_zero(cut)]
    worst = max(filter(np.isfinite, drops), default=0.0)
    if worst <= _NEAR_PEAK_DB:
        return []
    problem = f"one cut passes {worst:.1f} dB below the beam peak: take every cut through the beam"
    if any(shifts) and worst > _HALF_POWER_DB and pattern.co_peak >= _LEAST_BEAM_DBI:
        raise EvidenceError(problem)
    return [problem]


def spans_zero(cut: Cut) -> bool:
    return bool(cut.angle_deg[0] <= 0 <= cut.angle_deg[-1])


def beam_centre(angle: Floats, level: Floats, floor: float) -> float:
    """Midway between the half-power points, which noise moves far less than it moves the top.

    Zero if the beam is there already, or if the samples do not hold a beam.
    """
    known = ~np.isnan(level)
    angle, level = angle[known], level[known]
    if angle.size < 3:
        return 0.0
    if angle[0] <= 0 <= angle[-1] and level[np.argmin(np.abs(angle))] == level.max():
        return 0.0
    top, peak = angle[np.argmax(level)], level.max()
    order = np.argsort(shapes.wrapped(angle - top), kind="stable")  # a beam may straddle ±180°
    offset, level = shapes.wrapped(angle - top)[order], level[order]
    at = int(np.argmax(offset == 0))
    edges = [_edge(offset[at::way], level[at::way], peak - _HALF_POWER_DB) for way in (-1, 1)]
    if edges[0] is None or edges[1] is None:
        is_inside = 0 < at < offset.size - 1 and peak >= floor and abs(top) > np.ptp(offset)
        return float(top) if is_inside else 0.0
    if peak < floor and not edges[0] <= -top <= edges[1]:
        return 0.0
    middle = (edges[0] + edges[1]) / 2
    nearest = offset[np.argmin(np.abs(offset - middle))]
    step = np.median(np.diff(offset))
    # Staying on a sample keeps the others on the round angles where the limits change.
    close = abs(nearest - middle) <= max(step / 4, (edges[1] - edges[0]) / 100)
    if abs(top + middle) <= (edges[1] - edges[0]) / 50:
        return 0.0
    return round(float(top + (nearest if close or offset[at + 1] > edges[1] else middle)), 9)


def _edge(offset: Floats, level: Floats, threshold: float) -> float | None:
    """Where a slope that starts at the top falls through `threshold`."""
    below = int(np.argmax(level < threshold))
    if not below:
        return None
    ends = [below, below - 1]
    return float(np.interp(threshold, level[ends], offset[ends]))


def _raster_centre(raster: Raster, floor: float) -> tuple[float, float]:
    if np.isnan(highest(raster.co_dbi)):
        return 0.0, 0.0
    row, column = np.unravel_index(np.nanargmax(raster.co_dbi), raster.co_dbi.shape)
    return (
        beam_centre(raster.x, raster.co_dbi[row], floor),
        beam_centre(raster.y, raster.co_dbi[:, column], floor),
    )


def _slid(raster: Raster, x: float, y: float) -> Raster:
    across, up = np.meshgrid(shapes.wrapped(raster.x - x), raster.y - y)
    cross = None if raster.cross_dbi is None else raster.cross_dbi.ravel()
    return shapes.raster(
        across.ravel(), up.ravel(), raster.co_dbi.ravel(), cross, raster.coordinates
    )
