"""From samples in any order to cuts and rasters."""

from __future__ import annotations

from typing import Literal

import numpy as np

from ....common.errors import EvidenceError
from ....evidence import Cut, Raster
from ....evidence.base import Floats
from ...axes import NO_LEVEL_DB, ascending, distinct

_DECIMALS = 9


def wrapped(angle: Floats) -> Floats:
    """Within -180° to 180°. Either end stays where it is."""
    angle = np.round(angle, _DECIMALS)
    angle = np.where(np.abs(angle) > 180, (angle + 180) % 360 - 180, angle)
    return np.asarray(np.round(angle, _DECIMALS) + 0.0, dtype=np.float64)


def cut(angle: Floats, co: Floats, cross: Floats | None, plane: float | None) -> Cut:
    (angle,), levels = _placed([angle], co, cross)
    angle, *levels = ascending(wrapped(angle), *levels)
    return Cut(angle, levels[0], levels[1] if levels[1:] else None, plane)


def polar_cuts(theta: Floats, phi: Floats, co: Floats, cross: Floats | None) -> tuple[Cut, ...]:
    """One cut to each plane. The half at φ + 180° is the negative side of the cut at φ."""
    (theta, phi), levels = _placed([theta, phi], co, cross)
    phi = np.round(phi % 360, 6) % 360
    angle = np.where(phi >= 180, -wrapped(theta), theta)
    plane = np.round(phi % 180, 6)
    cuts = []
    for value in distinct(plane, "planes"):
        co, *crossed = (level[plane == value] for level in levels)
        cuts.append(cut(angle[plane == value], co, crossed[0] if crossed else None, value))
    if max(each.angle_deg.size for each in cuts) < 3:
        raise EvidenceError("holds a conical cut, not one through the beam: export θ sweeps")
    return tuple(cuts)


def az_el(
    azimuth: Floats, elevation: Floats, co: Floats, cross: Floats | None
) -> tuple[tuple[Cut, ...], tuple[Raster, ...]]:
    """A raster; or cuts, where the samples lie along one axis or the two."""
    (azimuth, elevation), levels = _placed([azimuth, elevation], co, cross)
    co, cross = levels[0], levels[1] if levels[1:] else None
    peak = int(np.argmax(np.nan_to_num(co, nan=-np.inf)))
    lines = (
        (azimuth, elevation == elevation[peak], 0.0),
        (elevation, azimuth == azimuth[peak], 90.0),
    )
    if not (lines[0][1] | lines[1][1]).all():
        return (), (raster(wrapped(azimuth), wrapped(elevation), co, cross, "az_el"),)
    if lines[0][1].sum() > 1 and abs(elevation[peak]) > 2:
        raise EvidenceError(
            f"sweeps azimuth at an elevation of {elevation[peak]:g}°, where azimuth is not the "
            "angle from the beam: give angles from the beam axis, or the entry's elevation"
        )
    cuts = (
        cut(angle[rows], co[rows], None if cross is None else cross[rows], plane)
        for angle, rows, plane in lines
        if rows.sum() > 1 or azimuth.size == 1
    )
    return tuple(cuts), ()


def raster(
    x: Floats, y: Floats, co: Floats, cross: Floats | None, coordinates: Literal["az_el", "uv"]
) -> Raster:
    """A grid with a gap wherever there is no sample."""
    (x, y), levels = _placed([x, y], co, cross)
    (xs, column), (ys, row) = (
        np.unique(np.round(a, _DECIMALS), return_inverse=True) for a in (x, y)
    )
    if min(xs.size, ys.size) < 2 or xs.size * ys.size > 4 * x.size + 100:
        raise EvidenceError("its two angles do not form a grid: export a regular raster, or cuts")
    if coordinates == "az_el" and np.abs(ys).max() > 180:
        raise EvidenceError("holds elevations beyond 180°: check its columns")
    grids = [np.full((ys.size, xs.size), np.nan) for _ in levels]
    for grid, level in zip(grids, levels, strict=True):
        np.fmax.at(grid, (row, column), level)
    return Raster(xs, ys, grids[0], grids[1] if grids[1:] else None, coordinates)


def _placed(
    axes: list[Floats], co: Floats, cross: Floats | None
) -> tuple[list[Floats], list[Floats]]:
    """The rows that have a direction. A blank cross-polar column is no column."""
    levels = [co] if cross is None or np.isnan(cross).all() else [co, cross]
    levels = [np.where(np.abs(level) > NO_LEVEL_DB, np.nan, level) for level in levels]
    known = np.asarray(np.isfinite(axes).all(axis=0))
    if not all(np.isnan(level[~known]).all() for level in levels):
        raise EvidenceError("a row has a level but no angle: fill it in")
    if not known.any():
        raise EvidenceError("has headings but no data: export it again")
    if max(np.abs(axis[known]).max() for axis in axes) > 720:
        raise EvidenceError("holds angles beyond 720°: check its columns and their unit")
    return [axis[known] for axis in axes], [level[known] for level in levels]
