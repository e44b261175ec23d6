"""Readings with the bins that they stand for, and the segments of one scan joined."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntFlag, auto

import numpy as np
from numpy.typing import NDArray

from ...evidence import Detector, Spectrum
from ...evidence.base import Floats
from ...evidence.spectrum import Setup
from ..intervals import Flags

_EVEN = 1.1
"""Steps within this ratio of each other are one step, written with few digits."""
_HOLE = 1.5
"""A step this many times wider than those around it is a hole, not a bin."""
_RUN = 4
"""A step must repeat this often to show that a sweep, not a list of markers, was saved."""
FEWEST_POINTS = 101
"""No analyser saves fewer. A shorter file, with space between its rows, was typed or picked."""
_FINAL_HZ = 2.0
_SLACK = 1.005
"""Bandwidths and steps this close count as equal: 0.02 dB."""


def at_most(width: Floats | float, other: float) -> Flags:
    return np.asarray(width <= other * _SLACK)


def is_alike(rbw: float | None, other: float) -> bool:
    return rbw is not None and bool(at_most(rbw, other) and at_most(other, rbw))


class Mark(IntFlag):
    """What is known of a reading besides its level."""

    NOISE = auto()
    """It is so near the set-up's noise floor that it proves nothing against the terminal."""
    IDLE = auto()
    """It is the set-up's own noise, and gives way to any tighter reading."""
    FOUND = auto()
    """A finer sweep accounts for it, so it gives way to the finer sweeps' tighter readings."""
    CLEARED = auto()
    """What was found is taken to be all that its bin holds, where no finer sweep reaches."""
    FINAL = auto()
    """A final reading stands in its place."""
    CREST = auto()
    """It may be the crest of noise, and then gives no lower bound."""


Marks = NDArray[np.uint8]


@dataclass(frozen=True, eq=False)
class Sweep:
    """Bins in ascending order, each with a reading in dBW. Holes lie between bins."""

    centre: Floats
    left: Floats
    right: Floats
    step: Floats
    """One value if the sweep is even, otherwise one per bin."""
    level: Floats
    marks: Marks | None
    spectra: tuple[Spectrum, ...]
    """The segments, which share their settings."""

    @property
    def rbw(self) -> float | None:
        return self.spectra[0].rbw_hz

    @property
    def detector(self) -> Detector | None:
        return self.spectra[0].detector

    @property
    def setup(self) -> Setup:
        return self.spectra[0].setup

    @property
    def is_finals(self) -> bool:
        return self.spectra[0].is_finals

    @property
    def is_list(self) -> bool:
        """Whether each reading was taken by itself, tuned to its frequency."""
        return _is_list(self.spectra[0])

    @property
    def noise_bandwidth(self) -> float:
        return self.spectra[0].noise_bandwidth_factor * (self.rbw or np.nan)

    @property
    def may_read_high(self) -> bool:
        return self.rbw is None or self.spectra[0].may_read_high

    @property
    def may_read_low(self) -> bool:
        bounds_from_above = self.detector in (Detector.PEAK, Detector.RMS, Detector.SAMPLE)
        return self.may_read_high or not bounds_from_above or bool(self.spectra[0].origin.doubts)

    def has(self, marks: Mark) -> Flags:
        """Which readings have one of `marks`."""
        if self.marks is None:
            return np.broadcast_to(False, self.level.shape)
        return np.asarray(self.marks & int(marks), dtype=np.bool_)

    def is_finer_than(self, other: Sweep, bandwidth: float) -> bool:
        """Whether it can tell, in the same direction and conditions, what `other` leaves open."""
        if self.may_read_low or self.is_list or not self.setup.matches(other.setup):
            return False
        assert self.rbw is not None
        if self.detector is Detector.SAMPLE and not at_most(self.step, self.rbw).all():
            return False  # it has no upper bound to put in the other's place
        theirs, step, their_step = other.rbw or np.inf, self.step.min(), other.step.min()
        if not at_most(theirs, self.rbw) or not at_most(their_step, step) or other.may_read_low:
            return True
        if not at_most(self.rbw, theirs):  # a wider filter sees a whole window at once
            return not at_most(bandwidth, theirs)
        return (other.detector, self.detector) == (Detector.PEAK, Detector.RMS)

    def __getitem__(self, index: slice | Flags) -> Sweep:
        return Sweep(
            self.centre[index],
            self.left[index],
            self.right[index],
            self.step[index] if self.step.ndim else self.step,
            self.level[index],
            None if self.marks is None else self.marks[index],
            self.spectra,
        )

    def touching(self, low: float, high: float) -> Sweep:
        """The bins that reach into the stretch from `low` to `high`."""
        first = self.right.searchsorted(low, "right")
        return self[int(first) : int(self.left.searchsorted(high))]

    def segment_at(self, frequency: float) -> Spectrum:
        later = (each for each in self.spectra if each.frequency_hz[-1] >= frequency)
        return next(later, self.spectra[-1])


def sweeps_of(spectra: Sequence[Spectrum], noise_clearance_db: float) -> list[Sweep]:
    """Segments that abut and share their settings become one sweep, so windows span the joins.

    The sweeps come finest first, in an order that does not depend on that of `spectra`.
    """
    chains: list[list[Spectrum]] = []
    for spectrum in sorted(spectra, key=_by_content) if len(spectra) > 1 else spectra:
        chain = next((each for each in chains if _continues(each[-1], spectrum)), None)
        if chain is None:
            chains.append([spectrum])
        else:
            chain.append(spectrum)
    sweeps = (_sweep(chain, noise_clearance_db) for chain in chains)
    return sorted((each for each in sweeps if each.centre.size), key=lambda each: each.step.min())


def _by_content(spectrum: Spectrum) -> tuple[float, float, str, int]:
    start, end = spectrum.frequency_hz[[0, -1]]
    named = repr((spectrum.origin.name, _settings(spectrum)))
    return start, end, named, zlib.crc32(np.ascontiguousarray(spectrum.eirp_dbw).data)


def _settings(spectrum: Spectrum) -> tuple[object, ...]:
    filtering = spectrum.rbw_hz, spectrum.detector, spectrum.noise_bandwidth_factor
    trust = spectrum.may_read_high, spectrum.origin.doubts, spectrum.is_power_averaged
    return *filtering, *trust, spectrum.setup


def _is_list(spectrum: Spectrum) -> bool:
    frequency = spectrum.frequency_hz
    if spectrum.is_finals or max(spectrum.points_in_file or 0, frequency.size) >= FEWEST_POINTS:
        return spectrum.is_finals
    step = np.ptp(frequency) / (frequency.size - 1) if frequency.size > 1 else np.inf
    return not at_most(step, spectrum.rbw_hz or 0)


def _continues(first: Spectrum, second: Spectrum) -> bool:
    if _settings(first) != _settings(second) or _is_list(first) or _is_list(second):
        return False
    before, after = first.frequency_hz[-2:], second.frequency_hz[:2]
    if not (steps := np.append(np.diff(before), np.diff(after))).size:
        return False
    if after[0] - before[-1] - steps.mean() > (first.rbw_hz or np.inf):
        return False  # however small beside a coarse step, a line could hide in this hole
    if after[0] > before[-1]:
        steps = np.append(steps, after[0] - before[-1])
    elif not _share_their_ends(first.frequency_hz, second.frequency_hz):
        return False
    return bool(steps.max() <= _EVEN * steps.min())


def _share_their_ends(first: Floats, second: Floats) -> bool:
    """Whether `second` starts with the last few frequencies of `first`; not a repeat of it."""
    common = first[first.searchsorted(second[0]) :]
    is_few = common.size <= max(1, min(first.size, second.size) // 2)
    return is_few and np.array_equal(common, second[: common.size])


def _sweep(chain: Sequence[Spectrum], clearance: float) -> Sweep:
    centre, level = chain[0].frequency_hz, chain[0].eirp_dbw
    is_noise = None
    if any(each.noise_floor_dbw is not None for each in chain):
        is_noise = np.concatenate([_near_floor(each, clearance) for each in chain])
    if len(chain) > 1:
        centre = np.concatenate([each.frequency_hz for each in chain])
        level = np.concatenate([each.eirp_dbw for each in chain])
        if (centre[1:] < centre[:-1]).any():
            order = centre.argsort(kind="stable")
            centre, level = centre[order], level[order]
            is_noise = None if is_noise is None else is_noise[order]
        shared = np.flatnonzero(centre[1:] == centre[:-1])
        weaker = shared + ((level[shared + 1] < level[shared]) | np.isnan(level[shared + 1]))
        centre, level = np.delete(centre, weaker), np.delete(level, weaker)
        is_noise = None if is_noise is None else np.delete(is_noise, weaker)
    marks = None if is_noise is None else is_noise * np.uint8(Mark.NOISE)
    # A final is tuned onto its emission. It covers nothing, so its bin only says where that is.
    width = _FINAL_HZ if chain[0].is_finals else chain[0].rbw_hz or 1.0
    sweep = Sweep(centre, *_bins(centre, width, _is_list(chain[0])), level, marks, tuple(chain))
    is_read = level < np.inf
    return sweep if is_read.all() else sweep[is_read]


def _near_floor(spectrum: Spectrum, clearance: float) -> Flags:
    if spectrum.noise_floor_dbw is None:
        return np.zeros(spectrum.eirp_dbw.shape, dtype=np.bool_)
    return np.asarray(spectrum.eirp_dbw <= spectrum.noise_floor_dbw + (clearance + 1e-9))


def _bins(centre: Floats, rbw: float, is_list: bool) -> tuple[Floats, Floats, Floats]:
    """Left edges, right edges and widths. A bin reaches half way to a near neighbour."""
    gaps = np.diff(centre)
    is_swept = gaps.size >= _RUN and not is_list
    if is_swept and gaps.max() <= _EVEN * gaps.min():
        step = (centre[-1] - centre[0]) / gaps.size
        edges = np.concatenate([[centre[0] - step / 2], gaps, [centre[-1] + step / 2]])
        edges[1:-1] *= 0.5
        edges[1:-1] += centre[:-1]
        return edges[:-1], edges[1:], np.asarray(step)
    usual = np.pad(_usual_step(gaps), 1, mode="edge") if is_swept else 0.0
    gaps = np.pad(gaps, 1, constant_values=np.inf)
    is_whole = (gaps <= _HOLE * usual) | (gaps <= rbw)
    before, after = np.where(is_whole, gaps, 0)[:-1], np.where(is_whole, gaps, 0)[1:]
    # Beside a hole a bin mirrors its other half; a lone reading stands for its filter's width.
    width = np.where(before + after > 0, np.maximum(before, after), rbw)
    middle = np.pad((centre[:-1] + centre[1:]) / 2, 1, constant_values=(-np.inf, np.inf))
    left = np.where(is_whole[:-1], middle[:-1], np.maximum(centre - width / 2, middle[:-1]))
    right = np.where(is_whole[1:], middle[1:], np.minimum(centre + width / 2, middle[1:]))
    return left, right, right - left


def _usual_step(gaps: Floats) -> Floats:
    """For each step, the widest that is kept up for `_RUN` steps in a row around it."""
    windows = np.lib.stride_tricks.sliding_window_view
    sustained = np.pad(windows(gaps, _RUN).min(axis=1), _RUN - 1)
    return np.asarray(windows(sustained, _RUN).max(axis=1))
