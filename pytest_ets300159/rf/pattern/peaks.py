"""Side-lobe peaks and the main lobe of a cut."""

from __future__ import annotations

import numpy as np

from ...evidence.base import Floats
from ..decibels import DECIMALS
from ..intervals import Flags, Indices


def find_peaks(level: Floats, prominence: float, *, wraps: bool = False) -> Indices:
    """The samples that stand `prominence` above the lowest point before higher ground, each side.

    A flat top counts once, at its middle. If the cut `wraps`, its last sample lies beside its
    first; otherwise the ground falls away past its ends, so a slope can end in a peak.
    """
    if wraps:
        start = int(level.argmin())
        ground = np.append(np.roll(level, -start), level[start])
    else:
        start, ground = -1, np.concatenate([[-np.inf], level, [-np.inf]])
    first = np.flatnonzero(np.append(True, ground[1:] != ground[:-1]))
    last = np.append(first[1:], ground.size) - 1
    heights = ground[first]
    tops = 1 + np.flatnonzero((heights[1:-1] > heights[:-2]) & (heights[1:-1] > heights[2:]))
    if not tops.size:
        return tops
    summits = heights[tops]
    valleys = np.minimum.reduceat(heights, np.append(0, tops))
    before = _lowest_before_higher(summits, valleys[:-1])
    after = _lowest_before_higher(summits[::-1], valleys[:0:-1])[::-1]
    # With nothing higher on either side, a peak must still stand above some of the cut.
    base = np.maximum(np.maximum(before, after), level.min())
    peaks = tops[np.round(summits - base, DECIMALS) >= prominence]
    return np.sort(((first[peaks] + last[peaks]) // 2 + start) % level.size)


def _lowest_before_higher(summits: Floats, valleys: Floats) -> Floats:
    """For each summit, the lowest valley since the last higher one. `valleys[i]` precedes summit i.

    All summits walk back together, in strides that halve.
    """
    tables = [(summits, valleys)]
    while (stride := 2 ** (len(tables) - 1)) * 2 <= summits.size:
        high, low = tables[-1]
        tables.append(
            (np.maximum(high[:-stride], high[stride:]), np.minimum(low[:-stride], low[stride:]))
        )
    position, lowest = np.arange(summits.size), valleys
    for power, (high, low) in reversed(list(enumerate(tables))):
        target = np.maximum(position - 2**power, 0)
        moves = (position >= 2**power) & (high[target] <= summits)
        lowest = np.where(moves, np.minimum(lowest, low[target]), lowest)
        position = np.where(moves, target, position)
    return lowest


def at_strictest(level: Floats, peaks: Indices, limit: Floats) -> Indices:
    """`peaks`, with each flat top moved from its middle to where `limit` is lowest along it."""
    starts = np.flatnonzero(np.append(True, level[1:] != level[:-1]))
    run = np.repeat(np.arange(starts.size), np.diff(starts, append=level.size))
    is_lowest = limit == np.minimum.reduceat(limit, starts)[run]
    lowest = np.minimum.reduceat(np.where(is_lowest, np.arange(level.size), level.size), starts)
    return np.where(is_lowest[peaks], peaks, lowest[run[peaks]])


def split_lobes(
    level: Floats, peaks: Indices, axis: int, prominence: float
) -> tuple[Flags, Indices]:
    """The main lobe's samples, and those of `peaks` that are side lobes.

    The main lobe starts at sample `axis`, and ends in the dip that leads to the first peak.
    """
    is_main = np.zeros(level.shape, dtype=np.bool_)
    is_peak = is_main.copy()
    is_peak[peaks] = True
    side_lobes = []
    for outward in (np.arange(axis, level.size), np.arange(axis, -1, -1)):
        side = level[outward]
        lowest = np.minimum.accumulate(side)
        has_risen, has_fallen = np.round(side - lowest, DECIMALS) >= prominence, lowest < side[0]
        found = np.flatnonzero(is_peak[outward] & has_risen & has_fallen)
        end = int(side[: found[0]].argmin()) if found.size else side.size
        is_main[outward[: end + 1]] = True
        side_lobes.append(outward[found])
    return is_main, np.sort(np.concatenate(side_lobes))
