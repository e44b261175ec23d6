"""Intervals along a frequency or angle axis."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from ..evidence.base import Floats

Interval = tuple[float, float]
Flags = NDArray[np.bool_]
Indices = NDArray[np.intp]


def runs(flags: Flags) -> tuple[Indices, Indices]:
    """The first index of each run of true values, and the index after its last."""
    changes = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return changes[0::2], changes[1::2]


def merge_arrays(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The union of the intervals, in order."""
    if not low.size:
        return low, high
    order = np.argsort(low, kind="stable")
    low, high = low[order], np.maximum.accumulate(high[order])
    apart = low[1:] > high[:-1]
    return low[np.append(True, apart)], high[np.append(apart, True)]


def union(low: Floats, high: Floats) -> list[Interval]:
    low, high = merge_arrays(low, high)
    return list(zip(low.tolist(), high.tolist(), strict=True))


def union_where(flags: Flags, low: Floats, high: Floats) -> list[Interval]:
    return union(low[flags], high[flags]) if flags.any() else []


def merged(intervals: Iterable[Interval]) -> list[Interval]:
    joined: list[Interval] = []
    for low, high in sorted(intervals):
        if joined and low <= joined[-1][1]:
            low, end = joined.pop()
            high = max(high, end)
        joined.append((float(low), float(high)))
    return joined


def without(intervals: Iterable[Interval], holes: Iterable[Interval]) -> list[Interval]:
    """The parts of `intervals` that lie in none of `holes`."""
    ahead = [hole for hole in reversed(merged(holes)) if hole[0] < hole[1]]
    kept = []
    for low, high in merged(intervals):
        while ahead and ahead[-1][0] < high:
            start, end = ahead[-1]
            kept.append((low, start))
            low = max(low, end)
            if end >= high:
                break
            ahead.pop()
        kept.append((low, high))
    return [(low, high) for low, high in kept if low < high]


def within(intervals: list[Interval], bounds: Iterable[Interval]) -> list[Interval]:
    """The parts of `intervals` that lie in one of `bounds`."""
    return without(intervals, without(intervals, bounds))
