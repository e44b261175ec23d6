"""Directions on a raster, and cuts through it."""

from __future__ import annotations

import numpy as np

from ...evidence import Cut, Raster
from ...evidence.base import Floats
from ..decibels import DECIMALS, finite_gain
from ..intervals import Flags

_RAYS = 720


def directions(raster: Raster, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The off-axis angle and the plane, in degrees, of points in the raster's coordinates."""
    if raster.coordinates == "uv":
        u, v = x, y
        w = np.sqrt(np.maximum(1 - u**2 - v**2, 0))
    else:
        azimuth, elevation = np.radians(x), np.radians(y)
        u, v = np.sin(azimuth) * np.cos(elevation), np.sin(elevation)
        w = np.cos(azimuth) * np.cos(elevation)
    off_axis = np.round(np.degrees(np.arctan2(np.hypot(u, v), w)), 9)
    return np.asarray(off_axis, np.float64), np.degrees(np.arctan2(v, u))


def axes_in_degrees(raster: Raster) -> tuple[Floats, Floats]:
    if raster.coordinates == "az_el":
        return raster.x, raster.y
    x, y = (np.degrees(np.arcsin(np.clip(axis, -1, 1))) for axis in (raster.x, raster.y))
    return x, y


def grid_step(raster: Raster) -> float:
    """The wider of its two usual steps, in degrees."""
    return round(max(float(np.median(np.diff(axis))) for axis in axes_in_degrees(raster)), 9)


def on_axis_level(raster: Raster) -> float | None:
    """The co-polar gain on the axis; None if the raster does not show it."""
    if not (raster.x[0] <= 0 <= raster.x[-1] and raster.y[0] <= 0 <= raster.y[-1]):
        return None
    gain = float(interpolate(raster, raster.co_dbi, np.zeros(1), np.zeros(1))[0])
    return None if np.isnan(gain) else gain


def main_lobe(raster: Raster, prominence: float) -> Flags:
    """The samples from the axis to the dip before the first rise of `prominence`, on each ray."""
    off_axis, plane = directions(raster, *np.meshgrid(raster.x, raster.y))
    if on_axis_level(raster) is None:
        return np.zeros(off_axis.shape, dtype=np.bool_)
    step = min(float(np.median(np.diff(axis))) for axis in axes_in_degrees(raster))
    radius = np.arange(0, off_axis.max() + step, step)
    x, y = _coordinates(raster, radius[None], np.arange(_RAYS)[:, None] * 360 / _RAYS)
    level = np.where(_holds(raster, x, y), interpolate(raster, raster.co_dbi, x, y), np.nan)
    lowest = np.fmin.accumulate(level, axis=1)
    has_risen = (np.round(level - lowest, DECIMALS) >= prominence) & (lowest < level[:, :1])
    dip = lowest[np.arange(_RAYS), has_risen.argmax(axis=1)]
    end = np.where(has_risen.any(axis=1), radius[(lowest <= dip[:, None]).argmax(axis=1)], np.inf)
    return np.asarray(off_axis <= end[np.round(plane * _RAYS / 360).astype(np.intp) % _RAYS] + 1e-9)


def radial_cut(raster: Raster, plane: float, through: float = 0.0) -> Cut | None:
    """The cut in `plane`, with a sample at the angle `through`; None if it misses the raster.

    It has one sample for each grid line that it crosses, so it is no finer than the raster.
    """
    x, y = axes_in_degrees(raster)
    if through == 0 and plane in (0, 90):
        angle = np.unique(np.round(x if plane == 0 else y, 9))
    else:
        along = np.maximum(np.abs([np.cos(np.radians(plane)), np.sin(np.radians(plane))]), 1e-9)
        step = min(np.median(np.diff(x)) / along[0], np.median(np.diff(y)) / along[1])
        reach = min(180.0, float(np.hypot(np.abs(x).max(), np.abs(y).max())) * 1.5)
        count = np.arange(
            np.ceil((-reach - through) / step), np.floor((reach - through) / step) + 1
        )
        angle = np.round(through + count * step, 9)
    angle = angle[np.abs(angle) <= (90 if raster.coordinates == "uv" else 180)]
    at_x, at_y = _coordinates(raster, angle, plane)
    inside = _holds(raster, at_x, at_y)
    if inside.sum() < 2:
        return None
    at_x, at_y = at_x[inside], at_y[inside]
    cross = None if raster.cross_dbi is None else interpolate(raster, raster.cross_dbi, at_x, at_y)
    return Cut(angle[inside], interpolate(raster, raster.co_dbi, at_x, at_y), cross, plane)


def _holds(raster: Raster, x: Floats, y: Floats) -> Flags:
    inside = (x >= raster.x[0] - 1e-9) & (x <= raster.x[-1] + 1e-9)
    return np.asarray(inside & (y >= raster.y[0] - 1e-9) & (y <= raster.y[-1] + 1e-9))


def _coordinates(raster: Raster, angle: Floats, plane: Floats | float) -> tuple[Floats, Floats]:
    sine = np.sin(np.radians(angle))
    u, v = sine * np.cos(np.radians(plane)), sine * np.sin(np.radians(plane))
    if raster.coordinates == "uv":
        return u, v
    azimuth = np.degrees(np.arctan2(u, np.cos(np.radians(angle))))
    return azimuth, np.degrees(np.arcsin(v))


def interpolate(raster: Raster, level: Floats, x: Floats, y: Floats) -> Floats:
    """Bilinear in dB. A gap spreads only to the points that lean on it."""
    corners = []
    for axis, at in ((raster.y, y), (raster.x, x)):
        position = np.round(np.interp(at, axis, np.arange(axis.size)), 6)
        first = np.minimum(position.astype(np.intp), axis.size - 2)
        corners.append(((first, 1 - (position - first)), (first + 1, position - first)))
    total = np.zeros(x.shape)
    for row, row_weight in corners[0]:
        for column, column_weight in corners[1]:
            weight = row_weight * column_weight
            total += weight * np.where(weight > 0, finite_gain(level[row, column]), 0)
    return total


def summits(level: Floats) -> Flags:
    """The samples that none of their eight neighbours exceeds."""
    padded = np.pad(np.where(np.isnan(level), -np.inf, level), 1, constant_values=-np.inf)
    across = np.maximum(np.maximum(padded[:, :-2], padded[:, 1:-1]), padded[:, 2:])
    return np.asarray(level >= np.maximum(np.maximum(across[:-2], across[1:-1]), across[2:]))
