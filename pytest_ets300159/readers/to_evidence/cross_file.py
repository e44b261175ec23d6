"""Joining a co-polar file and a cross-polar one that was recorded against the same reference."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...common.errors import ReadError
from ...evidence import Cut, Raster
from ...evidence.base import Floats
from ..content import PatternSet, highest

_OWN_PEAK_DB = 1.0


def with_cross(co: PatternSet, crossed: PatternSet, name: str) -> PatternSet:
    if not np.isnan(co.cross_peak):
        raise ReadError(name, "its co-polar file has cross-polar levels too: leave cross_file out")
    scales = {co.scale, crossed.scale} - {"unknown"}
    if len(scales) > 1 or (crossed.scale == "unknown" != co.scale and co.scale != "relative"):
        raise ReadError(
            name, "is not in the unit of its co-polar file: head both with the same one"
        )
    if (len(co.cuts), len(co.rasters)) != (len(crossed.cuts), len(crossed.rasters)):
        raise ReadError(name, "does not hold the cuts of its co-polar file: export the same ones")
    if highest(*map(_levels, crossed.parts)) > co.co_peak - _OWN_PEAK_DB:
        raise ReadError(
            name,
            "peaks as high as its co-polar file, so it seems normalised to its own peak: "
            "export both against the co-polar peak",
        )
    pairs = list(zip(co.cuts, crossed.cuts, strict=True))
    doubts = co.doubts + crossed.doubts
    if any(_step(other) > 1.5 * _step(cut) for cut, other in pairs):
        doubts += (f"{name} is coarser than the co-polar cut: measure both at the same angles",)
    return replace(
        co,
        cuts=tuple(_joined_cut(*pair, name) for pair in pairs),
        rasters=tuple(
            _joined_raster(*pair, name) for pair in zip(co.rasters, crossed.rasters, strict=True)
        ),
        doubts=doubts,
    )


def _levels(part: Cut | Raster) -> Floats:
    return part.co_dbi if part.cross_dbi is None else part.cross_dbi


def _step(cut: Cut) -> float:
    return float(np.diff(cut.angle_deg).max(initial=0))


def _joined_cut(cut: Cut, other: Cut, name: str) -> Cut:
    """On the co-polar angles. Each takes the highest sample near it, so that no peak is lost."""
    if None not in (cut.plane_deg, other.plane_deg) and cut.plane_deg != other.plane_deg:
        raise ReadError(name, "is not in the plane of its co-polar file: export the same cuts")
    angle, level = cut.angle_deg, _levels(other)
    cross = np.interp(angle, other.angle_deg, level, left=np.nan, right=np.nan)
    inside = (other.angle_deg >= angle[0]) & (other.angle_deg <= angle[-1])
    nearest = np.searchsorted((angle[1:] + angle[:-1]) / 2, other.angle_deg[inside])
    np.fmax.at(cross, nearest, level[inside])
    return replace(cut, cross_dbi=cross)


def _joined_raster(raster: Raster, other: Raster, name: str) -> Raster:
    if not (np.array_equal(raster.x, other.x) and np.array_equal(raster.y, other.y)):
        raise ReadError(name, "is not on the grid of its co-polar file: export the same raster")
    return replace(raster, cross_dbi=_levels(other))
