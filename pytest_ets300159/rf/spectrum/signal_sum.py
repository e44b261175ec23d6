"""The sum, in watts, of the signals over a threshold in a sliding window."""

from __future__ import annotations

import bisect
import functools
import itertools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...evidence import Detector
from ...evidence.base import Floats
from ...evidence.spectrum import Setup
from ..decibels import db_to_power, power_to_db, rounded
from ..intervals import Flags, Indices, Interval, union
from ..masks import SignalSum
from .band_power import bin_power, ripple
from .bins import Bins, Pool, pool
from .sweep import Mark, Sweep, at_most

_LINE = 1.02
"""A signal whose integral is within this ratio of its peak is a line."""


@dataclass(frozen=True)
class SumOutcome:
    """How far all levels could rise before the sum is broken."""

    margin: float
    at: float
    """The strongest signal in the window that decides."""
    level: float
    """That window's sum in dBW; or, if `by_threshold`, the level of the signals that decide."""
    signals: int
    by_threshold: bool
    """Whether the margin is the distance to the threshold, past which the sum is broken."""
    broken: tuple[Interval, ...]
    """Where the signals lie that break the sum as measured."""
    setup: Setup | None = None
    """The direction and conditions in which they do."""


@dataclass(frozen=True, eq=False)
class _Track:
    """One bound of one account of the spectrum, bin by bin."""

    left: Floats
    right: Floats
    earliest: Floats
    latest: Floats
    """With `earliest`: the window must reach from one to the other for the bin to count."""
    reading: Floats
    level: Floats
    watts: Floats
    """The bin's part in the integral of a broad signal."""
    smear: Floats
    """What detector and step may add to the integral of a line whose top is in this bin."""
    level_of_part: Floats
    """The bound in a part of the bin. A wide bin's signal may lie wholly in the rest of it."""

    def __getitem__(self, index: Indices) -> _Track:
        return _Track(*(column[index] for column in vars(self).values()))


def most_summed(
    bins: Sequence[Sequence[Bins]], rule: SignalSum, bandwidth: float
) -> SumOutcome | None:
    """The upper bound. `bins` has one list for each piece under `rule`, in order."""
    scorings = [_looseness, _upper] if any(len(each) > 1 for each in bins) else [_upper]

    def tightest(setup: Setup) -> SumOutcome | None:
        tracks = (_pooled(bins, score, setup, bandwidth, is_upper=True) for score in scorings)
        outcomes = filter(None, (_outcome(track, rule, setup) for track in tracks))
        return max(outcomes, key=lambda outcome: outcome.margin, default=None)

    # What a sweep showed together may add, in whichever directions its parts were found again.
    together = (
        each.sweep.setup
        for own in bins
        for each in own
        if (each.marked(Mark.FOUND) & (each.upper > rule.threshold)).any()
    )
    return _worst(map(tightest, dict.fromkeys([*_setups(bins), *together])))


def least_summed(
    bins: Sequence[Sequence[Bins]], rule: SignalSum, bandwidth: float
) -> SumOutcome | None:
    """The lower bound: the worst that one sweep shows, or the finest of one direction together.

    Finals are summed apart from sweeps, which may show the same signal a little way off.
    """
    by_sweep: dict[int, list[Bins]] = {}
    for each in (each for piece in bins for each in piece):
        by_sweep.setdefault(id(each.sweep.spectra), []).append(each)
    tracks = [
        (_joined([_lower_track(each, bandwidth) for each in parts]), parts[0].sweep.setup)
        for parts in by_sweep.values()
    ]
    for is_finals in (False, True) if len(tracks) > 1 else ():
        alike = [[each for each in own if each.sweep.is_finals == is_finals] for own in bins]
        for setup in _setups(alike):
            tracks.append((_pooled(alike, _looseness, setup, bandwidth, is_upper=False), setup))
    return _worst(_outcome(track, rule, setup) for track, setup in tracks)


def _setups(bins: Sequence[Sequence[Bins]]) -> list[Setup]:
    """One for each different set of sweeps that can be of one direction and one climate."""
    stated = list(dict.fromkeys(each.sweep.setup for own in bins for each in own))
    values = (
        [*dict.fromkeys(v for v in key if v is not None)] or [None]
        for key in zip(*stated, strict=True)
    )
    every = (Setup(*each) for each in itertools.product(*values)) if stated else ()
    by_members = {tuple(filter(each.matches, stated)): each for each in every}
    return [setup for members, setup in by_members.items() if members]


def _worst(outcomes: Iterable[SumOutcome | None]) -> SumOutcome | None:
    found = sorted(filter(None, outcomes), key=lambda outcome: outcome.margin)
    broken = tuple(interval for each in found for interval in each.broken)
    return replace(found[0], broken=broken) if found else None


def _upper(bins: Bins) -> Floats:
    return bins.upper


def _looseness(bins: Bins) -> Floats:
    """Lowest for the sweep that best tells one signal from the next."""
    resolution = np.maximum(bins.sweep.step, bins.sweep.rbw or np.inf) + bins.sweep.step / 1000
    resolution = resolution + (bins.sweep.detector is Detector.PEAK) / 1000
    return np.where(bins.upper < np.inf, resolution, np.inf)


def _smear(sweep: Sweep, watts: Floats, *, holds_peaks: bool) -> Floats:
    """A peak detector shows a line's top for a bin too long, and a sum only samples its shape."""
    smear = ripple(sweep) * db_to_power(sweep.level) + (watts if holds_peaks else 0)
    return np.where(at_most(sweep.step, sweep.rbw or 0), smear, 0)


def _upper_track(bins: Bins, bandwidth: float) -> _Track:
    sweep = bins.sweep
    is_wide = ~at_most(sweep.step, bandwidth)
    watts = bin_power(sweep, sweep.level)
    return _Track(
        bins.left,
        bins.right,
        earliest=np.where(is_wide, bins.right, sweep.centre),
        latest=np.where(is_wide, bins.left, sweep.centre),
        reading=sweep.level,
        level=bins.upper,
        watts=watts,
        smear=_smear(sweep, watts, holds_peaks=sweep.detector is Detector.PEAK),
        level_of_part=bins.upper,
    )


def _lower_track(bins: Bins, bandwidth: float) -> _Track:
    sweep, lower = bins.sweep, bins.own_lower()
    is_wide = ~at_most(sweep.step, bandwidth)
    is_resolved = at_most(sweep.step, sweep.rbw or 0) | (
        ~is_wide & (sweep.detector is Detector.RMS)
    )
    counts = is_resolved & ~sweep.has(Mark.NOISE | Mark.CREST)
    level = sweep.level
    if sweep.detector is Detector.PEAK:  # what two bins share is free of the detector's smear
        level = np.minimum(level, np.append(level[1:], level[-1]))
    watts = np.where(counts, bin_power(sweep, level), 0)
    return _Track(
        bins.left,
        bins.right,
        earliest=np.where(is_wide, bins.left, sweep.centre),
        latest=np.where(is_wide, bins.right, sweep.centre),
        reading=sweep.level,
        level=lower,
        watts=watts,
        smear=_smear(sweep, watts, holds_peaks=False),
        level_of_part=np.where(is_wide, -np.inf, lower),
    )


def _joined(tracks: Sequence[_Track]) -> _Track:
    if len(tracks) == 1:
        return tracks[0]
    columns = zip(*(vars(track).values() for track in tracks), strict=True)
    return _Track(*map(np.concatenate, columns))


def _pooled(
    bins: Sequence[Sequence[Bins]],
    score: Callable[[Bins], Floats],
    setup: Setup,
    bandwidth: float,
    *,
    is_upper: bool,
) -> _Track:
    parts, track_of = [], _upper_track if is_upper else _lower_track
    for own in filter(None, bins):
        tracks, only = [track_of(each, bandwidth) for each in own], own[0]
        is_alone = len(own) == 1 and only.sweep.marks is None and only.upper.max() < np.inf
        if is_alone and only.sweep.setup.matches(setup):
            parts.append(tracks[0])
        else:
            pooled = pool(only.piece, own, [*map(score, own)], setup, finest=not is_upper)
            parts.append(_select(tracks, pooled))
    return _joined(parts)


def _select(tracks: Sequence[_Track], pooled: Pool) -> _Track:
    """The bins that won their stretch, each once and cut to the part that it won."""
    won = np.flatnonzero(np.isfinite(pooled.upper))
    offsets = np.cumsum([0, *(track.level.size for track in tracks)])
    index = offsets[pooled.owner[won]] + pooled.bin[won]
    is_first = (np.diff(index, prepend=-1) != 0) | (np.diff(won, prepend=-2) != 1)
    is_last = np.roll(is_first, -1)
    bins = _joined(tracks)[index[is_first]]
    left, right = pooled.left[won[is_first]], pooled.right[won[is_last]]
    share = (right - left) / (bins.right - bins.left)
    earliest, latest = np.clip(bins.earliest, left, right), np.clip(bins.latest, left, right)
    watts, smear = bins.watts * share, bins.smear * share
    level = np.where(share < 1, bins.level_of_part, bins.level)
    return _Track(left, right, earliest, latest, bins.reading, level, watts, smear, level)


def _outcome(track: _Track, rule: SignalSum, setup: Setup) -> SumOutcome | None:
    """As levels rise, weaker signals cross the threshold and join the sum.

    Counting every signal from the level t up, the sum is broken by a rise of
    max(threshold − t, total − sum). The first term grows as t falls and the second shrinks, so
    the least such rise lies where they cross.
    """
    levels = np.unique(track.level[np.isfinite(track.level)])[::-1]
    if not levels.size:
        return None

    @functools.cache
    def rises(rank: int) -> tuple[float, float]:
        fullest = _windows(track, track.level >= levels[rank], rule.window_hz).sums.max()
        return rule.threshold - levels[rank], rule.total - float(power_to_db(fullest))

    def has_crossed(rank: int) -> bool:
        return rises(rank)[0] >= rises(rank)[1]

    # Few signals usually decide, so the search works outwards from the strongest.
    end = 1
    while end < levels.size and not has_crossed(end - 1):
        end *= 8
    crossing = bisect.bisect_left(
        range(levels.size), True, end // 8, min(end, levels.size), key=has_crossed
    )
    near = {rank: rises(rank) for rank in (crossing - 1, crossing) if 0 <= rank < levels.size}
    rank = min(near, key=lambda each: max(near[each]))
    to_threshold, to_total = near[rank]
    at, signals = _windows(track, track.level >= levels[rank], rule.window_hz).fullest()
    margin, by_threshold = rounded(max(near[rank])), bool(to_threshold > to_total)
    level = float(levels[rank]) if by_threshold else rule.total - to_total
    broken = _broken(track, rule) if margin < 0 else ()
    return SumOutcome(margin, at, level, signals, by_threshold, broken, setup)


def _broken(track: _Track, rule: SignalSum) -> tuple[Interval, ...]:
    windows = _windows(track, track.level > rule.threshold, rule.window_hz)
    first = np.flatnonzero(power_to_db(windows.sums) > rule.total)
    reach = np.zeros(windows.sums.shape, dtype=np.intp)
    reach[first] = windows.stop[first]
    inside = np.maximum.accumulate(reach) > np.arange(reach.size)
    return tuple(union(windows.bins.left[inside], windows.bins.right[inside]))


@dataclass(frozen=True, eq=False)
class _Windows:
    """The window that starts at each counted bin."""

    bins: _Track
    signal: Indices
    weight: Floats
    stop: Indices
    sums: Floats

    def fullest(self) -> tuple[float, int]:
        """Where the fullest window's strongest bin is, and how many signals it holds."""
        first = int(self.sums.argmax())
        span = slice(first, self.stop[first])
        top = first + self.weight[span].argmax()
        signals = np.unique(self.signal[span][self.weight[span] > 0]).size
        return float(self.bins.earliest[top] + self.bins.latest[top]) / 2, signals


def _windows(track: _Track, is_counted: Flags, window: float) -> _Windows:
    bins = track[np.flatnonzero(is_counted)]
    is_first = bins.left > np.append(-np.inf, bins.right[:-1])
    starts, signal = np.flatnonzero(is_first), np.cumsum(is_first) - 1
    highest = np.maximum.reduceat(bins.level, starts)
    # A summed level is flat for a bandwidth around a line, so the readings say where it is.
    is_top = bins.reading == np.maximum.reduceat(bins.reading, starts)[signal]
    top = np.minimum.reduceat(np.where(is_top, np.arange(signal.size), signal.size), starts)
    peak = db_to_power(highest)
    # A line counts once, at its peak; a broad signal is spread over its bins.
    is_line = np.add.reduceat(bins.watts, starts) - bins.smear[top] <= peak * _LINE
    weight = np.where(is_line[signal], 0, bins.watts)
    weight[top[is_line]] = peak[is_line]
    stop = np.searchsorted(bins.latest, bins.earliest + window, "right")
    stop = np.maximum(stop, np.arange(1, stop.size + 1))
    running = np.append(0.0, np.cumsum(weight))
    return _Windows(bins, signal, weight, stop, running[stop] - running[:-1])
