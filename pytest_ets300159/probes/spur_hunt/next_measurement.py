"""What to measure next: carriers at which a known spur is expected to come nearest to a limit."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .. import reference_limits
from ..reference_limits import ALLOWANCE_WINDOW_HZ, SPURIOUS_RANGE_HZ, lone_spur
from .tracks import Track

DIAL_HZ = 1e6
STEPS_HZ = reference_limits.TABLE_2_EDGES_HZ[1:-1]
CLEARANCE_HZ = 300e3
"""A spur nearer than this to a step shows on both sides of it, through the analyser's filter."""
_HALF_SPAN_HZ = 2e6
_WORTH_MEASURING_DB = 10.0
"""A spur's level changes with tuning too, so one this far under a limit is still followed."""

Tuning = tuple[float, float]
"""The lowest and highest carrier."""


@dataclass(frozen=True)
class Measurement:
    """One narrow measurement, which holds every one of `tracks`."""

    carrier_hz: float
    tracks: tuple[Track, ...]

    @property
    def span_hz(self) -> tuple[float, float]:
        places = [each.at(self.carrier_hz) for each in self.tracks]
        half = _HALF_SPAN_HZ + max(each.within_hz for each in self.tracks)
        low, high = round(min(places) - half, -5), round(max(places) + half, -5)
        return max(low, SPURIOUS_RANGE_HZ[0]), min(high, SPURIOUS_RANGE_HZ[1])

    @property
    def expected_margin(self) -> float:
        """If each spur keeps the highest level at which it was seen."""
        total = 10 * math.log10(sum(10 ** (each.dbpw / 10) for each in self.tracks))
        return min(lone_spur(each.at(self.carrier_hz)) for each in self.tracks) - total


def next_measurements(tracks: Sequence[Track], tuning: Tuning) -> list[Measurement]:
    """The most threatening first: past a step, beside another spur, or at the end of the band."""
    at_ends = (Measurement(carrier, (track,)) for track in tracks for carrier in tuning)
    candidates = (*_past_steps(tracks), *_meetings(tracks), *at_ends)
    tunable = (each for each in candidates if tuning[0] <= each.carrier_hz <= tuning[1])
    worthwhile = (each for each in tunable if each.expected_margin < _WORTH_MEASURING_DB)
    return sorted(worthwhile, key=lambda each: each.expected_margin)


def least_margin(track: Track, tuning: Tuning) -> float:
    """Anywhere on its way, if it keeps its level."""
    low, high = sorted(map(track.at, tuning))
    places = (low, high, *(hz + way for hz in STEPS_HZ if low < hz < high for way in (-1, 1)))
    return min(map(lone_spur, places)) - track.dbpw


def _past_steps(tracks: Sequence[Track]) -> Iterator[Measurement]:
    """Just on the stricter side, where a filter has had least chance to weaken the spur."""
    for track, step in itertools.product(tracks, STEPS_HZ):
        if track.slope:
            side = 1 if lone_spur(step + 1) < lone_spur(step - 1) else -1
            carrier = track.carrier_for(step + side * (track.within_hz + 2 * CLEARANCE_HZ))
            onwards = math.ceil if side * track.slope > 0 else math.floor
            yield Measurement(onwards(carrier / DIAL_HZ) * DIAL_HZ, (track,))


def _meetings(tracks: Sequence[Track]) -> Iterator[Measurement]:
    """Where two spurs that are each allowed share one 20 MHz window, and so are summed."""
    for first, second in itertools.combinations(tracks, 2):
        if first.slope == second.slope:
            continue
        known = first.anchor.carrier_hz
        for apart in (-ALLOWANCE_WINDOW_HZ / 2, ALLOWANCE_WINDOW_HZ / 2):
            tuned = (apart - first.at(known) + second.at(known)) / (first.slope - second.slope)
            carrier = round((known + tuned) / DIAL_HZ) * DIAL_HZ
            if all(_is_summed(each, carrier) for each in (first, second)):
                yield Measurement(carrier, (first, second))


def _is_summed(track: Track, carrier_hz: float) -> bool:
    hz = track.at(carrier_hz)
    return (
        lone_spur(hz) == reference_limits.ALLOWANCE_DBPW
        and track.dbpw > reference_limits.table_2(hz) - 3
    )
