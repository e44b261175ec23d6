"""What the step of a cut shows of an antenna's side lobes, which are λ/D wide."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...evidence.base import Floats
from ..intervals import Flags, Indices, Interval, union_where, within
from .cuts import Profile, both_sides

_ROUNDING_DEG = 1e-9


class Grade(IntEnum):
    """How well a stretch of a cut is sampled, the best first."""

    FINE = 0
    """A step of at most λ/(4D)."""
    RESOLVED = 1
    """At most λ/(2D): two samples to a lobe, the fewest that tell lobes apart."""
    COARSE = 2
    UNSEEN = 3


@dataclass(frozen=True)
class Sampling:
    """A step of `fine` degrees is enough everywhere, and twice that beyond `near` degrees."""

    fine: float
    near: float

    def widest_step(self, angle: Floats) -> Floats:
        return np.where(np.abs(angle) > self.near, 2 * self.fine, self.fine)

    def coarse(self, profile: Profile, extent: Interval) -> list[Interval]:
        """Where, within `extent` on either side, the step is not enough."""
        low, high = profile.edges[:-1], profile.edges[1:]
        # The last sample of a fine cut stands for half a step beyond it.
        inner = np.maximum(np.maximum(low, -high), 0) + self.fine / 2
        is_wide = profile.steps > self.widest_step(inner) + _ROUNDING_DEG
        return within(union_where(is_wide, low, high), both_sides(extent))

    def is_enough(self, grade: Indices, angle: Floats) -> Flags:
        return np.asarray(grade <= np.where(np.abs(angle) > self.near, Grade.RESOLVED, Grade.FINE))

    def grades(self, profile: Profile, angle: Floats) -> tuple[Indices, Indices]:
        """The better and the worse grade of `profile`, just before and just after each angle."""
        grade = self._of_steps(profile)
        if grade.size:
            blank = np.searchsorted(profile.edges, profile.blanks) - 1
            grade[blank.clip(0, grade.size - 1)] = Grade.UNSEEN
        grade = np.pad(grade, 1, constant_values=Grade.UNSEEN)
        before = grade[np.searchsorted(profile.edges, angle, "left")]
        after = grade[np.searchsorted(profile.edges, angle, "right")]
        return np.minimum(before, after), np.maximum(before, after)

    def resolves(self, profile: Profile) -> Flags:
        """The samples whose neighbours are near enough to tell one lobe from the next."""
        is_near = profile.beside(profile.steps) <= 2 * self.fine + _ROUNDING_DEG
        return is_near & (profile.angle.size > 1)

    def missed(self, profile: Profile) -> Floats:
        """The decibels by which each sample beyond `near` may lie under the top of its lobe."""
        loss = profile.beside(self.loss(profile.steps))
        return np.where(np.abs(profile.angle) > self.near, loss, 0.0)

    def loss(self, step: Floats | float) -> Floats:
        """−20 log cos(π s D / 2λ), for a step s of more than λ/(4D) and up to λ/(2D); else zero.

        A lobe's field is cos(π x D / λ) at x from its top, and the nearest sample has x ≤ s/2.
        """
        applies = (step > self.fine + _ROUNDING_DEG) & (step <= 2 * self.fine + _ROUNDING_DEG)
        return np.asarray(
            -20 * np.log10(np.cos(np.pi * np.where(applies, step, 0) / (8 * self.fine)))
        )

    def _of_steps(self, profile: Profile) -> Indices:
        return np.searchsorted([self.fine, 2 * self.fine], profile.steps - _ROUNDING_DEG)
