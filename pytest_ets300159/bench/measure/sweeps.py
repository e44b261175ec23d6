"""The analyser settings of each kind of sweep, chosen so that the judge can bound the truth."""

from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from typing import Literal

from ...rf.intervals import Interval
from ..drivers.protocols import SweepSettings

_FEWEST_STEPS = 100  # an R&S takes no fewer than 101 points
_TUNING_HZ_PER_S = 25e9


@dataclass(frozen=True)
class Scan:
    rbw_hz: float
    step_hz: float
    """At most."""
    detector: Literal["peak", "rms"]
    dwell_s: float = 0.0
    """On each point, at least."""

    def segments(self, span: Interval, most_points: int) -> list[SweepSettings]:
        """Equal sweeps that share their end points and cover `span`."""
        low, high = span
        steps = math.ceil((high - low) / self.step_hz - 1e-9)
        count = math.ceil(steps / (most_points - 1))
        points = max(math.ceil(steps / count), _FEWEST_STEPS) + 1
        edges = [low, *(round(low + (high - low) * n / count) for n in range(1, count)), high]
        return [
            SweepSettings(start, stop, points, self.rbw_hz, self.detector, self.dwell_s * points)
            for start, stop in itertools.pairwise(edges)
        ]

    def seconds(self, span: Interval) -> float:
        """Roughly, for the estimate of the time left."""
        per_hz = max(self.dwell_s / self.step_hz, 2 / self.rbw_hz**2, 1 / _TUNING_HZ_PER_S)
        return (span[1] - span[0]) * per_hz


QUICK = Scan(1e6, 1e6, "peak")
"""Nothing in 100 kHz can exceed its reading."""
FINE = Scan(100e3, 20e3, "rms", 1e-3)
"""The reading is the power in 100 kHz; a line between two points reads under 0.2 dB low."""
NARROW = Scan(10e3, 5e3, "rms", 1e-3)
"""Tells on which side of a boundary a signal lies."""
ON_AXIS = Scan(3e3, 25e3, "rms")
"""The bandwidth that clause 6.2 names, summed into 100 kHz."""
IN_BAND = Scan(3e3, 1e3, "rms", 1e-3)
"""Fine enough to sum into the 4 kHz of clause 6.5."""
DENSITY = Scan(3e3, 2e3, "rms", 60e-3)
"""A modulated carrier is noise: this steadies its power in 40 kHz to about 0.1 dB."""


def rbw_at_most(width_hz: float) -> float:
    """The widest filter of the 1-3 series, which every analyser has, up to 3 MHz."""
    widths = (factor * 10.0**power for power in range(2, 7) for factor in (1, 3))
    return max((each for each in widths if each <= width_hz), default=100.0)
