"""The analyser settings of each kind of sweep, chosen so that the judge can bound the truth."""

from __future__ import annotations

import itertools
import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from ...judge.spectrum.emissions import FREQUENCY_ERROR
from ...rf.intervals import Interval, merged
from ...standards.ets300159 import clause_6_1
from ..drivers.protocols import SweepSettings, swept_s

OVERLAP_HZ = 2 * clause_6_1.ENABLED.bandwidth
"""So that each window of the reference bandwidth lies whole in some sweep."""
_FEWEST_STEPS = 100  # an R&S takes no fewer than 101 points
_SKIRT_RBWS = 5
_WIDEST_PER_TRUE = 80
"""A sweep so many times as wide as a true one is out by a fifth of that one's span."""


@dataclass(frozen=True)
class Scan:
    rbw_hz: float
    step_hz: float
    """At most."""
    detector: Literal["peak", "rms"]
    dwell_s: float = 0.0
    """On each point, at least."""
    placed_hz: float | None = None
    """How far it may misplace a signal beside an edge. None for a band that is swept as one."""
    count: int = 1
    watch_s: float = 0.0
    """For which the sweeps of one segment last together, at least."""

    def held(self, count: int, watch_s: float) -> Scan:
        return replace(self, count=count, watch_s=watch_s)

    def settings(self, span: Interval, most_points: int) -> SweepSettings:
        steps = min(math.ceil((span[1] - span[0]) / self.step_hz - 1e-9), most_points - 1)
        points = max(steps, _FEWEST_STEPS) + 1
        seconds = max(self.dwell_s * points, self.watch_s / self.count)
        return SweepSettings(*span, points, self.rbw_hz, self.detector, seconds, count=self.count)


class Pass(NamedTuple):
    scan: Scan
    span: Interval
    edges: Collection[float] = ()
    """Where it matters on which side a signal shows: a step in the limit, or a sweep's end."""

    def segments(self, most_points: int) -> list[SweepSettings]:
        """Sweeps that see all of the span, though each may be out by 0.25 % of its own width.

        Wide sweeps overlap each other by that much, and keep that far from an edge. What they
        leave is swept narrowly enough to be true. So nothing is lost off the end of a sweep, and
        nothing shows under another limit than its own.
        """
        scan, widest = self.scan, (most_points - 1) * self.scan.step_hz
        if scan.placed_hz is None:
            spans = _joined(self.span, widest)
        else:
            spans = sorted(self._placed(scan.placed_hz / FREQUENCY_ERROR, widest))
        return [scan.settings(span, most_points) for span in spans]

    def seconds(self, most_points: int) -> float:
        """Roughly, for the estimate of the time left."""
        segments = self.segments(most_points)
        return sum(each.count * max(each.sweep_time_s, swept_s(each)) for each in segments)

    def _placed(self, true_hz: float, widest: float) -> Iterator[Interval]:
        """A sweep of up to `true_hz` places its signals well enough."""
        (low, high), widest = self.span, min(widest, _WIDEST_PER_TRUE * true_hz)
        cuts = sorted({low, high, *(each for each in self.edges if low < each < high)})
        narrow = []
        for start, stop in itertools.pairwise(cuts):
            if high - low <= true_hz or stop - start <= true_hz / 2:
                narrow.append((start, stop))
                continue
            error = error_hz(min(stop - start, widest))
            clear = error + _whole_khz(_SKIRT_RBWS * self.scan.rbw_hz)
            near = clear + error + OVERLAP_HZ
            if start in self.edges:
                narrow.append((start, start + near))
                start += clear
            if stop in self.edges:
                narrow.append((stop - near, stop))
                stop -= clear
            yield from _overlapping((start, stop), widest)
        for span in merged(narrow):
            yield from _overlapping(span, widest)


def error_hz(span_hz: float) -> float:
    """How far a sweep of this width may misplace a signal."""
    return _whole_khz(FREQUENCY_ERROR * span_hz)


def _whole_khz(hertz: float) -> float:
    return 1e3 * math.ceil(hertz / 1e3)


def _overlapping(span: Interval, widest: float) -> list[Interval]:
    (low, high), overlap = span, 2 * error_hz(widest) + OVERLAP_HZ
    count = max(math.ceil((high - low - overlap) / (widest - overlap)), 1)
    starts = [round(low + (high - low - overlap) * n / count) for n in range(1, count)]
    return [*zip([low, *starts], [*(each + overlap for each in starts), high], strict=True)]


def _joined(span: Interval, widest: float) -> list[Interval]:
    """Equal parts that share their ends. Of an odd number, no join falls on the carrier."""
    low, high = span
    count = math.ceil((high - low) / widest - 1e-9) | 1
    joins = (round(low + (high - low) * n / count) for n in range(1, count))
    return [*itertools.pairwise([low, *joins, high])]


QUICK = Scan(1e6, 1e6, "peak", placed_hz=350e3)
"""Nothing in 100 kHz can exceed its reading."""
FINE = Scan(100e3, 20e3, "rms", 1e-3, placed_hz=50e3)
"""The reading is the power in 100 kHz; a line between two points reads under 0.2 dB low."""
PULSED = Scan(100e3, 50e3, "peak", placed_hz=50e3)
"""The power in 100 kHz of what comes and goes."""
NARROW = Scan(10e3, 5e3, "rms", 1e-3, placed_hz=10e3)
"""Tells on which side of a boundary a signal lies."""
ON_AXIS = Scan(3e3, 25e3, "rms", placed_hz=25e3)
"""The bandwidth that clause 6.2 names, summed into 100 kHz."""
IN_BAND = Scan(3e3, 1e3, "rms", 1e-3)
"""Fine enough to sum into the 4 kHz of clause 6.5."""
DENSITY = Scan(3e3, 2e3, "rms", 60e-3)
"""A modulated carrier is noise: this steadies its power in 40 kHz to about 0.1 dB."""


def rbw_at_most(width_hz: float) -> float:
    """The widest filter of the 1-3 series, which every analyser has, up to 3 MHz."""
    widths = (factor * 10.0**power for power in range(2, 7) for factor in (1, 3))
    return max((each for each in widths if each <= width_hz), default=100.0)
