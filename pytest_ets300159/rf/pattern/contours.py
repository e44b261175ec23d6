"""The highest cross-polar level inside a contour of the main beam."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...evidence import Cut, Raster
from ...evidence.base import Floats
from ..decibels import DECIMALS, finite_gain
from ..intervals import Flags, Interval
from .cuts import on_axis_gain
from .rasters import axes_in_degrees, directions, on_axis_level

_SAME_RISE_DB = 0.02
"""Rises this close differ only by the rounding of levels in a file."""


@dataclass(frozen=True)
class Enclosure:
    """Levels are in dB relative to the on-axis co-polar gain."""

    on_axis_dbi: float
    least: float
    most: float
    """Bounds on the highest cross-polar level; they differ where it lies between samples."""
    x: float
    y: float
    off_axis: float
    plane: float | None
    extent: Interval
    """The contour's reach along x."""
    is_closed: bool
    """Whether the samples reach past the contour all round."""
    has_gap: bool
    step: float
    """The widest step within the contour, in degrees."""


def enclose_cut(cut: Cut, depth: float, *, to_edge: bool = True) -> Enclosure | None:
    """Inside the contour `depth` dB down; None without the axis or cross-polar levels there.

    Without `to_edge`, only the samples count, and nothing is interpolated.
    """
    gain = on_axis_gain(cut)
    if gain is None or cut.cross_dbi is None:
        return None
    co, cross = finite_gain(cut.co_dbi)[None] - gain, finite_gain(cut.cross_dbi)[None] - gain
    found = _search(cut.angle_deg, np.zeros(1), co, cross, depth, to_edge=to_edge)
    if found is None:
        return None
    step = np.diff(cut.angle_deg)[found.columns].max(initial=0)
    return found.enclosure(gain, found.x, cut.plane_deg, float(step))


def enclose_raster(raster: Raster, depth: float) -> Enclosure | None:
    if (gain := on_axis_level(raster)) is None or raster.cross_dbi is None:
        return None
    co, cross = finite_gain(raster.co_dbi) - gain, finite_gain(raster.cross_dbi) - gain
    found = _search(raster.x, raster.y, co, cross, depth)
    if found is None:
        return None
    x, y = axes_in_degrees(raster)
    step = max(np.diff(x)[found.columns].max(initial=0), np.diff(y)[found.rows].max(initial=0))
    off_axis, plane = directions(raster, np.array(found.x), np.array(found.y))
    return found.enclosure(gain, float(off_axis), float(plane), float(step))


@dataclass(frozen=True, eq=False)
class _Found:
    least: float
    most: float
    x: float
    y: float
    extent: Interval
    is_closed: bool
    has_gap: bool
    columns: Flags
    rows: Flags
    """With `columns`: the steps that lie within the contour or cross it."""

    def enclosure(
        self, gain: float, off_axis: float, plane: float | None, step: float
    ) -> Enclosure:
        place = self.x, self.y, off_axis, plane, self.extent
        return Enclosure(gain, self.least, self.most, *place, self.is_closed, self.has_gap, step)


def _search(
    x: Floats, y: Floats, co: Floats, cross: Floats, depth: float, *, to_edge: bool = True
) -> _Found | None:
    seed = int(np.abs(y).argmin()), int(np.abs(x).argmin())
    inside = _connected(np.round(co, DECIMALS) >= -depth, seed)
    grid_x, grid_y = np.meshgrid(x, y)
    candidates = [(cross[inside], cross[inside], grid_x[inside], grid_y[inside])]
    for axis in (0, 1) if y.size > 1 else (1,):
        for way in (1, -1) if to_edge else ():
            candidates.append(_crossings(inside, axis, way, depth, co, cross, grid_x, grid_y))
    least, most, at_x, at_y = map(np.concatenate, zip(*candidates, strict=True))
    is_read = most < np.inf
    if not is_read.any():
        return None
    worst = np.where(is_read, most, -np.inf).argmax()
    columns, rows = (np.asarray(inside.any(axis=axis)) for axis in (0, 1))
    is_open = columns[[0, -1]].any() or (y.size > 1 and rows[[0, -1]].any())
    return _Found(
        float(least[is_read].max()),
        float(most[worst]),
        float(at_x[worst]),
        float(at_y[worst]),
        (float(at_x[is_read].min()), float(at_x[is_read].max())),
        is_closed=not is_open,
        has_gap=not is_read.all(),
        columns=columns[1:] | columns[:-1],
        rows=rows[1:] | rows[:-1],
    )


def _crossings(
    inside: Flags, axis: int, way: int, depth: float, *grids: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """The cross-polar bounds and the place where the contour crosses each grid line.

    A straight line in dB reads low beside a null and puts the edge too near the axis. So the upper
    bound takes the beam as a parabola in dB, and the cross-polar field as linear;
    but a level whose rise is not steepening stays under the line through its last two samples.
    """
    inner, outward = np.argwhere(inside), way * np.eye(2, dtype=np.intp)[axis]
    outer = inner + outward
    exists = (outer[:, axis] >= 0) & (outer[:, axis] < inside.shape[axis])
    inner, outer = inner[exists], outer[exists]
    leaves = ~inside[tuple(outer.T)]
    inner, outer = inner[leaves], outer[leaves]
    earlier = np.clip(inner - outward, 0, np.array(inside.shape) - 1)
    co, cross, x, y = ([g[tuple(at.T)] for at in (inner, outer, earlier)] for g in grids)
    near, far = np.maximum(-co[0], 0), -co[1]
    straight = np.clip((depth - near) / (far - near), 0, 1)
    curved = np.clip((np.sqrt(depth) - np.sqrt(near)) / (np.sqrt(far) - np.sqrt(near)), 0, 1)
    least = cross[0] + straight * (cross[1] - cross[0])
    field = 10 ** (cross[0] / 20) * (1 - curved) + 10 ** (cross[1] / 20) * curved
    rise, last_rise = cross[1] - cross[0], cross[0] - cross[2]
    is_easing = (rise > 0) & (rise <= last_rise + _SAME_RISE_DB)
    tangent = np.where(is_easing, cross[0] + curved * np.maximum(rise, last_rise), np.inf)
    most = np.maximum(least, np.minimum(20 * np.log10(field), tangent))
    return least, most, x[0] + curved * (x[1] - x[0]), y[0] + curved * (y[1] - y[0])


def _connected(allowed: Flags, seed: tuple[int, int]) -> Flags:
    """The part of `allowed` that is joined to `seed`, grown a whole row or column run at a time."""
    region = np.zeros_like(allowed)
    region[seed] = allowed[seed]
    if allowed.shape[0] == 1:
        return _along_rows(allowed, region)
    size = 0
    while size < (size := int(region.sum())):
        region = _along_rows(allowed.T, _along_rows(allowed, region).T).T
    return region


def _along_rows(allowed: Flags, region: Flags) -> Flags:
    starts = allowed.copy()
    starts[:, 1:] &= ~allowed[:, :-1]
    run = np.cumsum(starts).reshape(allowed.shape)
    is_reached = np.zeros(run[-1, -1] + 1, dtype=np.bool_)
    is_reached[run[region]] = True
    return np.asarray(allowed & is_reached[run])
