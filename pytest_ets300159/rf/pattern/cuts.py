"""One polarisation of a cut, and how well it covers a range of angles."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...evidence import Cut
from ...evidence.base import Floats
from ...evidence.corrections import SPEED_OF_LIGHT
from ..decibels import finite_gain
from ..intervals import Interval, union_where, within, without

Polarisation = Literal["co", "cross"]
POLARISATIONS: tuple[Polarisation, ...] = ("co", "cross")

BESIDE_AXIS_DEG = 0.25
"""Further out than this, the main beam is too far down to stand for G(0)."""


@dataclass(frozen=True, eq=False)
class Profile:
    """The measured samples of one polarisation. ±180° stands once."""

    angle: Floats
    level: Floats
    blanks: Floats
    """Angles between the ends at which the level is missing."""
    wraps: bool

    def covered(self) -> Interval:
        """The angles spanned, each end sample standing for half a step beyond it."""
        if self.wraps:
            return -180.0, 180.0
        steps = np.diff(self.angle)[[0, -1]] if self.angle.size > 1 else np.zeros(2)
        return float(self.angle[0] - steps[0] / 2), float(self.angle[-1] + steps[1] / 2)

    def uncovered(self, extent: Interval) -> list[Interval]:
        low, high = self.covered()
        return without(both_sides(extent), [(low - 1e-6, high + 1e-6)])

    def coarse(self, extent: Interval, step: float) -> list[Interval]:
        """Where, within `extent` on either side, neighbours are more than `step` apart."""
        angle = self.angle
        if self.wraps:
            angle = np.concatenate([[angle[-1] - 360], angle, [angle[0] + 360]])
        is_wide = np.diff(angle) > step + 1e-9
        return within(union_where(is_wide, angle[:-1], angle[1:]), both_sides(extent))


def both_sides(extent: Interval) -> list[Interval]:
    return [(-extent[1], -extent[0]), extent]


def profile_of(cut: Cut, polarisation: Polarisation) -> Profile | None:
    """None if the cut has no level in that polarisation."""
    level = cut.co_dbi if polarisation == "co" else cut.cross_dbi
    if level is None or not (is_read := level < np.inf).any():
        return None
    angle, level = cut.angle_deg[is_read], finite_gain(level[is_read])
    blanks = cut.angle_deg[~is_read]
    opening = 360 - (angle[-1] - angle[0])
    wraps = angle.size > 3 and (opening == 0 or opening <= 1.5 * np.median(np.diff(angle)))
    if wraps and opening == 0:
        angle, level = angle[1:], np.append(level[1:-1], max(level[0], level[-1]))
    if not wraps:
        blanks = blanks[(blanks > angle[0]) & (blanks < angle[-1])]
    return Profile(angle, level, blanks, bool(wraps))


def on_axis_gain(cut: Cut) -> float | None:
    """The co-polar gain at 0°; None if the cut has no level on the axis or close beside it."""
    after = int(cut.angle_deg.searchsorted(0))
    if after == cut.angle_deg.size:
        return None
    around = slice(after if cut.angle_deg[after] == 0 else max(after - 1, 0), after + 1)
    angle, level = cut.angle_deg[around], finite_gain(cut.co_dbi[around])
    if angle[0] > 0 or np.abs(angle).min() > BESIDE_AXIS_DEG or np.isnan(level).any():
        return None
    return float(np.interp(0, angle, level))


def plane_separation(first: float, second: float) -> float:
    """The angle between two planes through the axis, from 0° to 90°."""
    return round(abs((first - second + 90) % 180 - 90), 6)


def off_plane(angle: Floats, plane: Floats | float) -> Floats:
    """The angle between each direction and plane 0°."""
    sine = np.abs(np.sin(np.radians(angle)) * np.sin(np.radians(plane)))
    return np.asarray(np.round(np.degrees(np.arcsin(sine)), 9))


def finest_needed_step(frequency_hz: float, diameter_m: float) -> float:
    """λ/(4D) in degrees: four samples to a side lobe."""
    return float(np.degrees(SPEED_OF_LIGHT / frequency_hz / (4 * diameter_m)))


def aperture_gain(frequency_hz: float, diameter_m: float) -> float:
    """The gain of a lossless, evenly lit dish, in dBi."""
    return float(20 * np.log10(np.pi * diameter_m * frequency_hz / SPEED_OF_LIGHT))
