"""One polarisation of a cut, and how well it covers a range of angles."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ...evidence import Cut
from ...evidence.base import Floats
from ...evidence.corrections import SPEED_OF_LIGHT
from ..decibels import finite_gain
from ..intervals import Flags, Interval, without

Polarisation = Literal["co", "cross"]
POLARISATIONS: tuple[Polarisation, ...] = ("co", "cross")

BESIDE_AXIS_DEG = 0.25
"""Further out than this, the main beam is too far down to stand for G(0)."""


@dataclass(frozen=True, eq=False)
class Profile:
    """The measured samples of one polarisation. ±180° stands once."""

    angle: Floats
    level: Floats
    is_noise: Flags
    """Readings so near the range's noise floor that they prove nothing against the antenna."""
    blanks: Floats
    """Angles between the ends at which the level is missing."""
    wraps: bool
    grid_step: float | None = None
    """Of the raster that it was interpolated from, in place of its own step."""

    @cached_property
    def edges(self) -> Floats:
        """The ends of its steps: the angles and, in a full circle, the next beyond either end."""
        angle = self.angle
        return np.concatenate([[angle[-1] - 360], angle, [angle[0] + 360]]) if self.wraps else angle

    @cached_property
    def steps(self) -> Floats:
        steps = np.diff(self.edges)
        return np.full(steps.shape, self.grid_step) if self.grid_step else steps

    def beside(self, by_step: Floats) -> Floats:
        """For each sample, the larger value of the steps before and after it."""
        if not by_step.size:
            return np.zeros(1)
        values = by_step if self.wraps else np.concatenate([by_step[:1], by_step, by_step[-1:]])
        return np.asarray(np.maximum(values[:-1], values[1:]))

    def covered(self) -> Interval:
        """The angles spanned, each end sample standing for half a step beyond it."""
        if self.wraps:
            return -180.0, 180.0
        steps = np.diff(self.angle)[[0, -1]] if self.angle.size > 1 else np.zeros(2)
        return float(self.angle[0] - steps[0] / 2), float(self.angle[-1] + steps[1] / 2)

    def uncovered(self, extent: Interval) -> list[Interval]:
        low, high = self.covered()
        return without(both_sides(extent), [(low - 1e-6, high + 1e-6)])


def both_sides(extent: Interval) -> list[Interval]:
    return [(-extent[1], -extent[0]), extent]


def profile_of(cut: Cut, polarisation: Polarisation, noise_dbi: float) -> Profile | None:
    """Levels up to `noise_dbi` are noise. None if the cut has no level in that polarisation."""
    level = cut.co_dbi if polarisation == "co" else cut.cross_dbi
    if level is None or not (is_read := level < np.inf).any():
        return None
    level = finite_gain(level[is_read])
    return sampled(cut.angle_deg[is_read], level, level <= noise_dbi, cut.angle_deg[~is_read])


def sampled(angle: Floats, level: Floats, is_noise: Flags, blanks: Floats) -> Profile:
    """From ascending samples. Of two at ±180°, the higher stands."""
    opening, steps = 360 - (angle[-1] - angle[0]), np.diff(angle)
    # The step may widen away from the beam, so the opening is set against those beside it too.
    wraps = angle.size > 3 and opening <= 1.5 * max(np.median(steps), steps[0], steps[-1])
    if wraps and opening == 0:
        kept = np.append(np.arange(1, angle.size - 1), 0 if level[0] > level[-1] else -1)
        angle, level, is_noise = angle[1:], level[kept], is_noise[kept]
    if not wraps:
        blanks = blanks[(blanks > angle[0]) & (blanks < angle[-1])]
    return Profile(angle, level, is_noise, blanks, bool(wraps))


def in_plane(profile: Profile, turn: float) -> Profile:
    """As seen from a plane `turn` degrees round. Half a turn on, its sides change places."""
    if round(turn / 180) % 2 == 0:
        return profile
    angle, blanks = 0 - profile.angle[::-1], 0 - profile.blanks[::-1]
    level, is_noise = profile.level[::-1], profile.is_noise[::-1]
    return replace(profile, angle=angle, level=level, is_noise=is_noise, blanks=blanks)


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
