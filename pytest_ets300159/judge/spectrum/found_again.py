"""Whether a finer sweep finds again what a coarser one showed.

From the finer sweep we predict what the coarser would have read, in three ways:

- a line reads its own level, less its dilution in a wide RMS bin;
- lines and noise together read their power in the coarser filter's noise bandwidth;
- to a peak detector, broad noise reads up to 12 dB more again. The highest of n independent
  values of noise power is about ln n times their mean, which is 12 dB at n = 10⁷.

What cannot be accounted for may be intermittent or pulsed, and stays in doubt.
"""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ...evidence import Detector
from ...evidence.base import Floats
from ...rf.decibels import db_to_power, power_to_db
from ...rf.intervals import Flags, Indices, runs
from ...rf.spectrum.band_power import bin_power, filter_loss_db
from ...rf.spectrum.carrier_power import CREST_DB
from ...rf.spectrum.sweep import Mark, Marks, Sweep, at_most
from ...rf.windows import opened, range_max
from .emissions import STANDS_OUT_DB, SURROUNDING_CELLS, Emissions

SAME_LINE_DB = 3.0
BROAD = 3
"""An emission is broad if it is wider than so many reference bandwidths."""
_SIGNAL_DB = 4.0
"""What stood 6 dB out must stand this far above the highest readings of the finer sweep's floor."""
_SKIRT_RBWS = (0.0, 0.5, 1.0, 1.5, 2.0, 3.0)
_SPIKE_CELLS = 3
_MAIN_DB = 10.0
"""One shift in frequency must account for all of a signal that is this near its top."""
_MOST_SOUGHT, _MOST_PLACES = 50, 8
_ROUNDING_DB = 1e-6


def is_in_reach(coarse: Sweep, finer: Sweep, bandwidth: float) -> bool:
    """Whether a search could mark anything. A live scan has dozens of sweeps, mostly far apart."""
    reach = _SKIRT_RBWS[-1] * (coarse.rbw or bandwidth)
    return bool(
        finer.left[0] - reach < coarse.right[-1] and coarse.left[0] < finer.right[-1] + reach
    )


class Search:
    """One finer sweep, searched for the readings of a coarser one."""

    def __init__(self, coarse: Emissions, finer: Sweep, bandwidth: float) -> None:
        self._coarse, self._finer, self._bandwidth = coarse, finer, bandwidth
        self._rbw = coarse.sweep.rbw or bandwidth
        self._step = float(np.median(finer.step))
        passed = coarse.sweep.spectra[0].noise_bandwidth_factor * self._rbw
        is_mean = coarse.sweep.detector is Detector.RMS and not coarse.sweep.is_list
        self._window = max(passed, coarse.step) if is_mean else passed
        self._diluted_db = 10 * math.log10(self._window / passed)

    def mark(self, marks: Marks) -> None:
        """Add to the coarser sweep's `marks` what this one shows."""
        sweep, finer, reach = self._coarse.sweep, self._finer, _SKIRT_RBWS[-1] * self._rbw
        first = sweep.right.searchsorted(finer.left[0] - reach, "right")
        near = slice(int(first), int(sweep.left.searchsorted(finer.right[-1] + reach)))
        if near.start >= near.stop:
            return
        marks[near] |= self._marks(near, 0.0)
        if (self._coarse.stands_out[near] & (marks[near] & int(Mark.FOUND) == 0)).any():
            self._mark_beside(near, marks)

    def _marks(self, bins: slice, shift: float) -> Marks:
        coarse, part = self._coarse, self._coarse.sweep[bins]
        left, right, level = part.left + shift, part.right + shift, part.level - _ROUNDING_DB
        is_peak = coarse.stands_out[bins] | coarse.is_spike[bins]
        around = coarse.cell * np.where(coarse.is_spike[bins], _SPIKE_CELLS, SURROUNDING_CELLS)
        # Each ring of the skirt counts as at its inner edge, since real filters' skirts are wider.
        # But a peak's own top is no skirt of something else.
        is_top, rings = coarse.is_top[bins], np.array(_SKIRT_RBWS)[:, None]
        loss = np.where(
            is_top & (rings > _SKIRT_RBWS[1]), np.inf, filter_loss_db(np.roll(rings, 1), 1)
        )
        loss[0] = 0

        def seen(curve: Floats, reach: Floats | float = 0.0) -> Floats:
            reach = reach + rings * self._rbw
            return range_max(curve, *self._range(left - reach, right + reach))

        def accounts(curve: Floats, allowance: float, reach: Floats | float = 0.0) -> Flags:
            highest = seen(curve, reach)
            floor = self._floor(curve, left - around, right + around)
            shows = np.where(loss < np.inf, highest, -np.inf).max(axis=0) >= floor + _SIGNAL_DB
            return np.asarray(
                ((highest - loss).max(axis=0) + allowance >= level) & (shows | ~is_peak)
            )

        is_found = accounts(self._line, SAME_LINE_DB) | accounts(self._power, SAME_LINE_DB)
        is_crest = np.zeros_like(is_found)
        if part.detector is Detector.PEAK and self._finer.detector is not Detector.PEAK:
            smooth, broad = (seen(each)[2] for each in self._smooth_and_broad)
            # Smoothing takes about one B off each edge of the noise.
            is_crest = accounts(self._noise, CREST_DB, np.where(is_top, 0, self._bandwidth))
            is_crest &= broad + SAME_LINE_DB >= smooth
            is_found |= is_crest
        # A sweep whose bins are summed into windows has a say of its own outside the finer one.
        is_wide = bool(at_most(self._bandwidth, self._rbw)) | ~at_most(part.step, self._bandwidth)
        marks = is_found * int(Mark.FOUND) | (is_found & is_peak & is_wide) * int(Mark.CLEARED)
        return np.asarray(marks | is_crest * int(Mark.CREST), dtype=np.uint8)

    def _mark_beside(self, near: slice, marks: Marks) -> None:
        """A signal that was not found in its place may lie beside it, by the frequency error."""
        sweep, finer = self._coarse.sweep, self._finer
        starts, ends = runs(self._coarse.stands_out)
        signals = [
            slice(start, end)
            for start, end in zip(starts, ends, strict=True)
            if start < near.stop
            and end > near.start
            and not (marks[start:end] & int(Mark.FOUND)).all()
        ]
        signals.sort(key=lambda each: -sweep.level[each].max())
        for signal in signals[:_MOST_SOUGHT]:
            shown = sweep[signal]
            if not finer.touching(shown.left[0], shown.right[-1]).centre.size:
                continue
            middle, top = _middle(shown), float(shown.centre[shown.level.argmax()])
            error, is_main = (
                self._coarse.frequency_error(top),
                shown.level >= shown.level.max() - _MAIN_DB,
            )
            for place in self._places(
                finer.touching(shown.left[0] - error, shown.right[-1] + error)
            ):
                away = np.maximum(sweep.left[starts] - place, place - sweep.right[ends - 1])
                if starts[away.argmin()] != signal.start:
                    continue  # it is another signal's
                for shift in (place - middle, place - top):
                    found = self._marks(signal, shift)
                    if abs(shift) <= error + self._coarse.step / 2 and found[is_main].all():
                        marks[signal] |= found

    @staticmethod
    def _places(part: Sweep) -> list[float]:
        """The middles of the strongest signals."""
        floor = np.percentile(part.level, 20, method="nearest")  # −∞ cannot be interpolated
        found = runs(part.level >= floor + _SIGNAL_DB)
        signals = sorted(
            (part[a:b] for a, b in zip(*found, strict=True)), key=lambda each: -each.level.max()
        )
        return [*map(_middle, signals[:_MOST_PLACES])]

    def _range(self, low: Floats, high: Floats) -> tuple[Indices, Indices]:
        return self._finer.right.searchsorted(low, "right"), self._finer.left.searchsorted(high)

    def _floor(self, curve: Floats, low: Floats, high: Floats) -> Floats:
        """The highest value in the quietest block of `curve` between each `low` and `high`."""
        size = max(1, min(curve.size // 8, int(self._coarse.cell / self._step)))
        blocks = curve[: curve.size // size * size].reshape(-1, size).max(axis=1)
        first, stop = self._range(low, high)
        return -range_max(
            -blocks,
            np.minimum(first // size, blocks.size),
            np.minimum(-(-stop // size), blocks.size),
        )

    def _mean(self, level: Floats, width: float) -> Floats:
        """Of the power, over `width` around each bin, or as much of that as was swept."""
        count = min(max(1, round(width / self._step)), level.size)
        # Summed window by window, since a running total would lose a floor beside a carrier.
        total, rest, size, offset = np.zeros(level.size - count + 1), db_to_power(level), 1, 0
        while size <= count:
            if count & size:
                total, offset = total + rest[offset : offset + total.size], offset + size
            rest, size = rest[:-size] + rest[size:], 2 * size
        share = min(1.0, count * self._step / width) if count == level.size else 1.0
        return np.pad(
            power_to_db(total * share / count), ((count - 1) // 2, count // 2), mode="edge"
        )

    def _through_filter(self, level: Floats) -> Floats:
        return np.asarray(
            self._mean(level, self._window) + power_to_db(self._rbw / (self._finer.rbw or 1))
        )

    @cached_property
    def _line(self) -> Floats:
        finer, level = self._finer, self._finer.level
        if finer.detector is Detector.RMS:
            level = np.maximum(level, power_to_db(bin_power(finer, level)))
        return level - self._diluted_db

    @cached_property
    def _power(self) -> Floats:
        level = self._finer.level
        if self._finer.detector is Detector.PEAK:  # what two bins share is no line's smear
            level = np.minimum(level, np.append(level[1:], level[-1]))
        return self._through_filter(level)

    @cached_property
    def _smooth_and_broad(self) -> tuple[Floats, Floats]:
        unit = max(self._bandwidth, self._finer.rbw or 0)
        smooth = self._mean(self._finer.level, unit)
        count = max(BROAD, math.floor(BROAD * unit / self._step + 1e-6) + 2)
        return smooth, opened(smooth, min(count, smooth.size + 1), -np.inf)

    @cached_property
    def _noise(self) -> Floats:
        return self._through_filter(self._smooth_and_broad[1])


def _middle(signal: Sweep) -> float:
    high = signal.centre[signal.level >= signal.level.max() - STANDS_OUT_DB]
    return float(high[0] + high[-1]) / 2
