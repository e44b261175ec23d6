"""What a frequency log's own readings say against it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...evidence import FrequencyLog
from ...evidence.frequency_log import SECONDS_A_DAY
from ...rf.intervals import runs
from ..findings import Finding

_MOST_ROWS = 50
_FROZEN_READINGS = 200
_TIMES_AGEING = 3.0
_STEADY = 6.0
"""A steady rise is this many times the scatter about it. A day's sine wave reaches 4.4."""
_FEWEST_FOR_SLOPE = 5


def row_of(log: FrequencyLog, index: int) -> Finding:
    row = index + 1 if log.row is None else int(log.row[index])
    day = float(log.time_s[index]) / SECONDS_A_DAY
    return Finding("timed_row", row=row, day=day) if np.isfinite(day) else Finding("row", row=row)


def blanks(log: FrequencyLog) -> Iterator[Finding]:
    if (at := np.flatnonzero(~np.isfinite(log.frequency_hz))).size:
        rows = tuple(row_of(log, int(each)) for each in at[:_MOST_ROWS])
        yield Finding("log_blanks", name=log.origin.name, count=at.size, rows=rows)


def frozen(log: FrequencyLog) -> Iterator[Finding]:
    first, last = runs(log.frequency_hz[1:] == log.frequency_hz[:-1])
    if (count := int((last - first).max(initial=0)) + 1) >= _FROZEN_READINGS:
        yield Finding("log_frozen", name=log.origin.name, count=count)


def steeper(log: FrequencyLog, ageing: float, days: float) -> Iterator[Finding]:
    """A steady slope, over a day or more, of several times `ageing` hertz in `days`.

    It only warns: a new oscillator ages fastest at first, and a room may warm for days.
    """
    is_read = np.isfinite(log.frequency_hz) & np.isfinite(log.time_s)
    time, readings = log.time_s[is_read] / SECONDS_A_DAY, log.frequency_hz[is_read]
    if time.size < _FEWEST_FOR_SLOPE or np.ptp(time) < 1:
        return
    time, readings = time - time.mean(), readings - readings.mean()
    slope = float(time @ readings / (time @ time))
    is_steady = abs(slope) * np.ptp(time) > _STEADY * np.std(readings - slope * time)
    if is_steady and abs(slope) * days > _TIMES_AGEING * ageing:
        yield Finding("log_steeper", name=log.origin.name, change=abs(slope) * days, ageing=ageing)
