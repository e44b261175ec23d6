"""Spurs seen at a few carriers, and the straight lines that they follow as the carrier is tuned."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ...evidence import Spectrum
from ...judge.spectrum.emissions import FREQUENCY_ERROR
from ...rf.pattern.peaks import find_peaks
from .. import reference_limits

STEEPEST = 8
"""A mixer product moves by a small whole multiple of the carrier's change: at most this."""
_PROMINENCE_DB = 5.0
_HARMLESS_DB = 15.0
"""A spur this far under Table 2 is ignored: no step in the table is as high."""
_MOST_PER_CARRIER = 24
_SLACK_HZ = 200e3


@dataclass(frozen=True)
class Sighting:
    carrier_hz: float
    hz: float
    dbpw: float
    within_hz: float
    """How far from `hz` the spur may really be."""

    @property
    def headroom_db(self) -> float:
        return reference_limits.table_2(self.hz) - self.dbpw


@dataclass(frozen=True)
class Track:
    slope: float
    sightings: tuple[Sighting, ...]

    @property
    def anchor(self) -> Sighting:
        return min(self.sightings, key=lambda each: each.within_hz)

    @property
    def dbpw(self) -> float:
        return max(each.dbpw for each in self.sightings)

    @property
    def within_hz(self) -> float:
        """How wrong `at` may be. A whole slope is exact; a fitted one adds its own error."""
        if self.slope == round(self.slope):
            return self.anchor.within_hz
        return 2 * max(each.within_hz for each in self.sightings)

    def at(self, carrier_hz: float) -> float:
        return self.anchor.hz + self.slope * (carrier_hz - self.anchor.carrier_hz)

    def carrier_for(self, hz: float) -> float:
        return self.anchor.carrier_hz + (hz - self.anchor.hz) / self.slope

    def explains(self, sighting: Sighting) -> bool:
        error = abs(self.at(sighting.carrier_hz) - sighting.hz)
        return error <= self.within_hz + sighting.within_hz


def sightings_in(
    spectra: Iterable[Spectrum], carrier_hz: float, own_band: tuple[float, float]
) -> list[Sighting]:
    """The spurs nearest their limit, each from the finest sweep that shows it.

    What lies in `own_band` is the carrier itself. A wide sweep may misplace a spur by a share of
    its span, so within that reach its sighting gives way to those of a much narrower sweep.
    """
    seen = [
        (FREQUENCY_ERROR * float(np.ptp(spectrum.frequency_hz)), each)
        for spectrum in spectra
        for each in _peaks(spectrum, carrier_hz)
    ]
    kept: dict[Sighting, float] = {}
    for error, new in sorted(seen, key=lambda each: (each[0] + each[1].within_hz, -each[1].dbpw)):
        is_own = own_band[0] - new.within_hz <= new.hz <= own_band[1] + new.within_hz
        is_known = any(
            abs(new.hz - old.hz) <= new.within_hz + old.within_hz + error * (error > 2 * theirs)
            for old, theirs in kept.items()
        )
        if not (is_own or is_known):
            kept[new] = error
    return sorted(kept, key=lambda each: each.headroom_db)[:_MOST_PER_CARRIER]


def _peaks(spectrum: Spectrum, carrier_hz: float) -> Iterator[Sighting]:
    is_read = np.isfinite(spectrum.eirp_dbw)
    hz, level = spectrum.frequency_hz[is_read], spectrum.eirp_dbpw[is_read]
    if hz.size < 3:
        return
    within = float(np.median(np.diff(hz)) + (spectrum.rbw_hz or 0)) / 2 + _SLACK_HZ
    peaks = find_peaks(level, _PROMINENCE_DB)
    # Noise has peaks too, but none that stands far above the readings around it.
    around = np.clip(peaks[:, None] + np.arange(-200, 201, 10), 0, hz.size - 1)
    height = level[peaks] - np.median(level[around], axis=1)
    tallest = np.argsort(-height)[:_MOST_PER_CARRIER]
    for index in peaks[tallest[height[tallest] >= _PROMINENCE_DB]]:
        sighting = Sighting(carrier_hz, float(hz[index]), float(level[index]), within)
        if sighting.headroom_db < _HARMLESS_DB:
            yield sighting


def fit_tracks(sightings: Sequence[Sighting]) -> tuple[list[Track], list[Sighting]]:
    """The tracks that explain most, and the sightings that lie on none.

    Two sightings make a track only if its slope is whole; any other slope needs a third.
    """
    candidates = []
    for first, second in itertools.combinations(sightings, 2):
        if first.carrier_hz == second.carrier_hz:
            continue
        slope = (second.hz - first.hz) / (second.carrier_hz - first.carrier_hz)
        if abs(slope) > STEEPEST + 0.5:
            continue
        whole = Track(round(slope), (first, second))
        is_whole = whole.explains(first) and whole.explains(second)
        line = whole if is_whole else Track(slope, (first, second))
        on_it = tuple(filter(line.explains, sightings))
        if is_whole or len({each.carrier_hz for each in on_it}) > 2:
            candidates.append(Track(line.slope, on_it))
    tracks: list[Track] = []
    left = set(sightings)
    for track in sorted(candidates, key=lambda each: (-len(each.sightings), each.within_hz)):
        if left & set(track.sightings):
            tracks.append(track)
            left -= set(track.sightings)
    return tracks, [each for each in sightings if each in left]
