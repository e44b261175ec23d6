"""One cut against a rule, from both bounds of its levels."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...campaign.declaration import Judgement
from ...evidence.base import Floats
from ...rf.decibels import DECIMALS
from ...rf.intervals import Flags, Indices
from ...rf.pattern.cuts import Profile
from ...rf.pattern.peaks import at_strictest, find_peaks, split_lobes
from ...rf.pattern.sampling import Sampling
from .rule import Basis, Bounds, Cause, GainRule, Reading
from .tracks import Track


@dataclass(frozen=True, eq=False)
class CutOutcome:
    track: Track
    margins: Floats
    """Of each sample's upper bound."""
    peaks: Indices
    """Those within the mask's range."""
    bounds: Bounds | None
    """None if no sample is in range."""


def measure_cut(
    rule: GainRule, track: Track, sampling: Sampling, judgement: Judgement
) -> CutOutcome:
    profile = track.profile
    upper = _Levels(rule, track, profile.level + track.missed, judgement)
    is_judged = upper.limit < np.inf
    basis: Basis = "sample"
    samples, peaks = is_judged, np.empty(0, dtype=np.intp)
    if rule.peaks_percent is not None:
        is_main, peaks = _lobes(rule, profile, judgement.peak_prominence)
        peaks = at_strictest(profile.level, peaks, upper.limit)
        peaks = peaks[is_judged[peaks]]
        if track.is_superseded and rule.excuses_peaks:
            samples, basis, peaks = is_judged & is_main, "main lobe", peaks[:0]
        elif peaks.size:
            samples, basis = is_judged & is_main, "main lobe"
    possible = [*upper.of_peaks(peaks), *upper.of_samples(samples, basis)]
    if not rule.excuses_peaks:
        # With two samples to a lobe, both may lie half way down it, and show no peak.
        possible += upper.of_samples(is_judged & (track.missed > 0), "sample")
    is_resolved = sampling.resolves(profile) | (not rule.excuses_peaks)
    lower = _Levels(rule, track, np.where(profile.is_noise, -np.inf, profile.level), judgement)
    certain = [
        *lower.of_peaks(peaks[is_resolved[peaks]]),
        *lower.of_samples(samples & is_resolved, basis),
    ]
    certain = [replace(each, missed=0.0) for each in certain if each.margin < np.inf]
    if track.is_superseded and rule.excuses_peaks:
        possible = []
    if not possible and not certain:
        return CutOutcome(track, upper.margins, peaks, None)
    is_over = (upper.margins < 0) & (samples | np.isin(np.arange(samples.size), peaks))
    cause: Cause = "step"
    if (is_over & profile.is_noise).any():
        cause = "noise"
    elif (is_over & ~is_resolved).any():
        cause = "lobes"
    worst = min(possible + certain, key=lambda each: each.margin)
    proven = min(certain, key=lambda each: each.margin, default=None)
    return CutOutcome(track, upper.margins, peaks, Bounds(worst, proven, cause))


class _Levels:
    """One bound of a track's levels, and the readings that would fail it first as they rise."""

    def __init__(self, rule: GainRule, track: Track, level: Floats, judgement: Judgement) -> None:
        self._rule, self._track, self._level = rule, track, level
        self._windows = sorted(judgement.peak_windows)
        self.limit = rule.limit_along(track.profile.angle, level, track.plane)
        self.margins = np.round(self.limit - level, DECIMALS) + 0.0

    def of_samples(self, samples: Flags, basis: Basis) -> Iterator[Reading]:
        if samples.any():
            yield self._reading(int(np.where(samples, self.margins, np.inf).argmin()), basis)

    def of_peaks(self, peaks: Indices) -> Iterator[Reading]:
        """In each window, the worst peak that is not excused."""
        window = np.searchsorted(self._windows, np.abs(self._track.profile.angle[peaks]))
        for group in (peaks[window == each] for each in np.unique(window)):
            excused = group.size * (100 - (self._rule.peaks_percent or 0)) // 100
            reading = self._reading(int(group[np.argsort(self.margins[group])[excused]]), "peak")
            yield replace(reading, meeting=int((self.margins[group] >= 0).sum()), of=group.size)

    def _reading(self, at: int, basis: Basis) -> Reading:
        columns = self._track.profile.angle, self._level, self.limit, self.margins
        angle, level, limit, margin = (float(each[at]) for each in columns)
        missed = float(self._track.missed[at])
        return Reading(angle, level, limit, margin, self._track.plane, basis=basis, missed=missed)


def _lobes(rule: GainRule, profile: Profile, prominence: float) -> tuple[Flags, Indices]:
    """The main lobe's samples and the side-lobe peaks."""
    peaks = find_peaks(profile.level, prominence, wraps=profile.wraps)
    axis = int(np.abs(profile.angle).argmin())
    if not rule.main_lobe or abs(profile.angle[axis]) > rule.mask.extent[0]:
        return np.zeros(profile.level.shape, dtype=np.bool_), peaks
    return split_lobes(profile.level, peaks, axis, prominence)
