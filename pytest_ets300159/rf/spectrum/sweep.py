"""Readings with the bins that they stand for, and the segments of one scan joined."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ...evidence import Detector, Spectrum
from ...evidence.base import Floats
from ..intervals import Flags

_EVEN = 1.1
"""Steps within this ratio of each other are one step, written with few digits."""
_HOLE = 1.5
"""A step this many times wider than those around it is a hole, not a bin."""
_RUN = 4
"""A step must repeat this often to show that a sweep, not a list of markers, was saved."""


@dataclass(frozen=True, eq=False)
class Sweep:
    """Bins in ascending order, each with a reading in dBW. Holes lie between bins."""

    centre: Floats
    left: Floats
    right: Floats
    step: Floats
    """One value if the sweep is even, otherwise one per bin."""
    level: Floats
    is_noise: Flags | None
    """Readings so near the set-up's noise floor that they prove nothing against the terminal."""
    spectra: tuple[Spectrum, ...]
    """The segments, which share their settings."""

    @property
    def rbw(self) -> float | None:
        return self.spectra[0].rbw_hz

    @property
    def detector(self) -> Detector | None:
        return self.spectra[0].detector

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

    def __getitem__(self, index: slice | Flags) -> Sweep:
        return Sweep(
            self.centre[index],
            self.left[index],
            self.right[index],
            self.step[index] if self.step.ndim else self.step,
            self.level[index],
            None if self.is_noise is None else self.is_noise[index],
            self.spectra,
        )

    def touching(self, low: float, high: float) -> Sweep:
        """The bins that reach into the stretch from `low` to `high`."""
        first = self.right.searchsorted(low, "right")
        return self[int(first) : int(self.left.searchsorted(high))]

    def name_at(self, frequency: float) -> str:
        """The name of the segment that holds `frequency`."""
        later = (each for each in self.spectra if each.frequency_hz[-1] >= frequency)
        return next(later, self.spectra[-1]).origin.name


def sweeps_of(spectra: Iterable[Spectrum], noise_clearance_db: float) -> list[Sweep]:
    """Segments that abut and share their settings become one sweep, so windows span the joins."""
    chains: list[list[Spectrum]] = []
    for spectrum in sorted(spectra, key=lambda each: each.frequency_hz[0]):
        chain = next((each for each in chains if _continues(each[-1], spectrum)), None)
        if chain is None:
            chains.append([spectrum])
        else:
            chain.append(spectrum)
    sweeps = (_sweep(chain, noise_clearance_db) for chain in chains)
    return [sweep for sweep in sweeps if sweep.centre.size]


def _settings(spectrum: Spectrum) -> tuple[object, ...]:
    filtering = spectrum.rbw_hz, spectrum.detector, spectrum.noise_bandwidth_factor
    return *filtering, spectrum.may_read_high, spectrum.origin.doubts


def _continues(first: Spectrum, second: Spectrum) -> bool:
    before, after = first.frequency_hz[-2:], second.frequency_hz[:2]
    steps = np.append(np.diff(before), np.diff(after))
    if _settings(first) != _settings(second) or not steps.size:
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
    sweep = Sweep(centre, *_bins(centre, chain[0].rbw_hz or 1.0), level, is_noise, tuple(chain))
    is_read = level < np.inf
    return sweep if is_read.all() else sweep[is_read]


def _near_floor(spectrum: Spectrum, clearance: float) -> Flags:
    if spectrum.noise_floor_dbw is None:
        return np.zeros(spectrum.eirp_dbw.shape, dtype=np.bool_)
    return np.asarray(spectrum.eirp_dbw <= spectrum.noise_floor_dbw + (clearance + 1e-9))


def _bins(centre: Floats, rbw: float) -> tuple[Floats, Floats, Floats]:
    """Left edges, right edges and widths. A bin reaches half way to a near neighbour."""
    gaps = np.diff(centre)
    if gaps.size >= _RUN and gaps.max() <= _EVEN * gaps.min():
        step = (centre[-1] - centre[0]) / gaps.size
        edges = np.concatenate([[centre[0] - step / 2], gaps, [centre[-1] + step / 2]])
        edges[1:-1] *= 0.5
        edges[1:-1] += centre[:-1]
        return edges[:-1], edges[1:], np.asarray(step)
    usual = np.pad(_usual_step(gaps), 1, mode="edge") if gaps.size >= _RUN else 0.0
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
