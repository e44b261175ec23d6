"""Azimuth cuts that were taken above the horizon, as on a satellite."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...common import display
from ...common.errors import EvidenceError
from ...evidence import Cut
from ...evidence.base import Floats
from ..content import PatternSet
from ..formats.antennas import shapes


def off_axis(azimuth: Floats, elevation: float) -> Floats:
    """Φ = 2 asin(sin(azimuth/2) · cos E), in degrees.

    The beam moves on a circle of radius cos E, so the chord is 2 cos E · sin(azimuth/2).
    On the unit sphere that chord is 2 sin(Φ/2).
    """
    half_chord = np.sin(np.radians(azimuth) / 2) * np.cos(np.radians(elevation))
    return np.asarray(2 * np.degrees(np.arcsin(half_chord)))


def at_elevation(found: PatternSet, in_file: PatternSet, elevation: float) -> PatternSet:
    """`found`, whose beam is at zero, with each azimuth turned into the angle from the axis.

    A cut that `in_file` shows to be no azimuth cut is left, since its lobes would move inwards.
    """
    if found.rasters:
        raise EvidenceError("is a raster, and elevation is for an azimuth cut: leave it out")
    is_azimuth = [not in_file.sweeps_elevation and not cut.plane_deg for cut in in_file.cuts]
    cuts = tuple(
        _converted(cut, elevation) if converts else cut
        for cut, converts in zip(found.cuts, is_azimuth, strict=True)
    )
    note = (
        f"azimuth at an elevation of {display.degrees(elevation)} turned into the angle off axis"
        if any(is_azimuth)
        else "the file holds no azimuth cut, so the entry's elevation changes nothing"
    )
    return replace(found, cuts=cuts, notes=(*found.notes, note))


def _converted(cut: Cut, elevation: float) -> Cut:
    angle = off_axis(cut.angle_deg, elevation)
    turned = shapes.cut(angle, cut.co_dbi, cut.cross_dbi, cut.plane_deg)
    return replace(turned, elevation_deg=elevation)
