"""Trials of polarisation discrimination inside the main beam's contours: clauses 6.7 and 6.9."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...campaign.entries import Direction
from ...evidence import Cut, MemorySource, PatternKey
from .. import reference_limits, synthetic
from .declaration import Subject
from .trial import FAILS, JUST_DB, PASSES, Trial

_STEPS_TO_CONTOUR = 12
_QUIET_DB = -90.0


@dataclass(frozen=True)
class ContourLimit:
    """Positions are off-axis angles as a fraction of the contour's."""

    subject: Subject
    requirement: str
    edges: tuple[float, ...] = (0.0, 1.0)

    def corners(self) -> Iterator[Trial]:
        for position in (0.0, 1.0):
            yield from (self.trial(position, excess) for excess in (-JUST_DB, 0.0))
        yield self.trial(1.01, 10.0)

    def trial(self, position: float, excess_db: float) -> Trial:
        """A beam that is a parabola in dB, with one strong cross-polar sample."""
        least, depth = reference_limits.DISCRIMINATION_DB[self.requirement]
        direction: Direction = "receive" if self.requirement == "6.9" else "transmit"
        hz = self.subject.receive_hz if direction == "receive" else self.subject.carrier_hz
        dish = hz, self.subject.equipment.antenna_diameter
        gain, contour_deg = (
            synthetic.dish_gain(*dish),
            synthetic.fine_step(*dish) * math.sqrt(depth),
        )
        grid = np.arange(-2 * _STEPS_TO_CONTOUR, 2 * _STEPS_TO_CONTOUR + 1) / _STEPS_TO_CONTOUR
        # A quiet sample close beside the strong one keeps it from being spread by interpolation.
        place = np.unique(np.round([*grid, position, position - 0.005, position + 0.005], 6))
        co, quiet = gain - depth * place**2, np.full(place.shape, gain + _QUIET_DB)
        strong = np.where(place == np.round(position, 6), gain - least + excess_db, quiet)
        cuts = (
            Cut(place * contour_deg, co, cross, plane)
            for plane, cross in ((0.0, quiet), (45.0, strong), (90.0, quiet))
        )
        source = MemorySource({}, {PatternKey(direction, hz): [synthetic.pattern(hz, *cuts)]})
        is_inside = position <= 1
        return Trial(
            f"{least - excess_db:.4f} dB discrimination at {position:g} × the contour's angle",
            self.requirement,
            self.subject.campaign,
            FAILS if is_inside and excess_db >= 0 else PASSES,  # it must exceed the figure
            source,
            -excess_db if is_inside else None,
        )


def contour_limits(subject: Subject) -> list[ContourLimit]:
    return [
        ContourLimit(subject, requirement) for requirement in reference_limits.DISCRIMINATION_DB
    ]
