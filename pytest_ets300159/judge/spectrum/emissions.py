"""The emissions that a sweep shows: which readings stand out, and which make up one peak."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ...evidence.base import Floats
from ...rf.intervals import Flags, Indices
from ...rf.pattern.peaks import find_peaks
from ...rf.spectrum.sweep import Sweep

STANDS_OUT_DB = 6.0
FREQUENCY_ERROR = 0.0025
"""Of the span: how far from its true place the makers allow an analyser to show a signal."""
SURROUNDING_CELLS = 100
_DIP_DB = 3.0
"""A dip this deep parts two emissions; on a plateau of noise, which scatters, twice as deep."""
_PLATEAU_CELLS = 5


class Emissions:
    def __init__(self, sweep: Sweep) -> None:
        self.sweep = sweep
        self.step = float(np.median(sweep.step))
        self.cell = max(self.step, sweep.rbw or 0)
        """The width that it resolves."""
        self._per_cell = min(math.ceil(self.cell / self.step - 1e-6), sweep.level.size)

    @cached_property
    def surroundings(self) -> Floats:
        """The median of the readings within a hundred cells or so."""
        level, count = self.sweep.level, SURROUNDING_CELLS
        if self.sweep.is_list:  # each row was picked for being an emission
            return np.full(level.shape, -np.inf)
        cells = level[:: self._per_cell]
        if cells.size <= 3 * count:
            return np.full(level.shape, np.median(level))
        windows = np.lib.stride_tricks.sliding_window_view(cells, 3 * count)[::count]
        block = np.arange(level.size) // (self._per_cell * count) - 1
        return np.asarray(np.median(windows, axis=1)[block.clip(0, len(windows) - 1)])

    @cached_property
    def stands_out(self) -> Flags:
        return self.sweep.level >= self.surroundings + STANDS_OUT_DB

    @cached_property
    def is_spike(self) -> Flags:
        """It stands out even from the readings two cells away, as a line on a broad emission."""
        reach, level = 2 * self._per_cell, self.sweep.level
        padded = np.pad(level, reach, mode="edge")
        return level >= np.maximum(padded[: -2 * reach], padded[2 * reach :]) + STANDS_OUT_DB

    @cached_property
    def tops(self) -> Indices:
        level = self.sweep.level
        # Only what rises from the floor is searched: the floor of a long scan has endless peaks.
        floor = self.surroundings
        return find_peaks(
            np.maximum(np.where(level >= floor + _DIP_DB, level, floor.min()), -1e3), _DIP_DB
        )

    @cached_property
    def is_top(self) -> Flags:
        flags = np.full(self.sweep.level.shape, self.sweep.is_list)
        flags[self.tops] = True
        return flags

    def peak(self, top: int) -> slice:
        """The bins of one emission: down each skirt to the floor, or the dip before the next."""
        whole = self._down_to_a_dip(top, STANDS_OUT_DB)
        level = self.sweep.level[whole]
        is_plateau = (level >= level.max() - STANDS_OUT_DB).sum() >= _PLATEAU_CELLS * self._per_cell
        return whole if is_plateau else self._down_to_a_dip(top, _DIP_DB)

    def _down_to_a_dip(self, top: int, dip: float) -> slice:
        level, floor, ends = self.sweep.level, self.surroundings[top], []
        for side in (level[top::-1], level[top:]):
            side = side[: 3 * SURROUNDING_CELLS * self._per_cell]
            rises = np.append(side >= np.minimum.accumulate(side) + dip, True)
            end = (
                int(side[: max(rises.argmax(), 1)].argmin()) if rises[:-1].any() else side.size - 1
            )
            # Near the floor, a skirt goes on only for as long as it falls.
            is_floor = (side < floor + _DIP_DB) & (np.diff(side, prepend=np.inf) >= 0) | (
                side <= floor
            )
            ends.append(min(end, max(int(np.append(is_floor, True).argmax()) - 1, 0)))
        return slice(top - ends[0], top + ends[1] + 1)

    def frequency_error(self, frequency: float) -> float:
        """How far outside its bin a reading's signal may really lie."""
        swept = self.sweep.segment_at(frequency).frequency_hz
        span = 0.0 if self.sweep.is_list else float(swept[-1] - swept[0])
        return (self.sweep.rbw or 0) + FREQUENCY_ERROR * span
