"""Sweeps against the pieces of a mask: the worst that may be there, and the worst that is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...evidence.base import Floats
from ..decibels import DECIMALS, rounded
from ..intervals import Interval, merged, union_where
from ..masks import Piece
from .bins import Bins, Pool, bins_of, pool, with_seams
from .signal_sum import SumOutcome, least_summed, most_summed
from .sweep import Sweep

_MOST_POINTS = 5
_NOTABLE_DB = 6.0
"""A lesser point is listed if it is over its limit, or stands this far above the usual level."""
_SAME_SIGNAL_DB = 3.0
_SLIVER_RBWS = 0.05
"""A hole narrower than this comes from rounded frequencies; the filter saw across it."""


@dataclass(frozen=True)
class Point:
    """One bound at one frequency, in dBW."""

    margin: float
    at: float
    level: float
    limit: float
    piece: Piece
    sweep: Sweep | None = None
    """The one bin that the level comes from; None for a sum of signals."""
    signal_sum: SumOutcome | None = None

    @property
    def width(self) -> float:
        return self.sweep.step.item() if self.sweep else 0.0


@dataclass(frozen=True, eq=False)
class Margins:
    bins: tuple[Bins, ...]
    possible: tuple[Point, ...]
    """The worst points first, never milder than `certain`."""
    certain: tuple[Point, ...]
    """The worst points of the lower bound."""
    unbounded: tuple[Interval, ...]
    """Where no sweep gives an upper bound."""
    open: tuple[Interval, ...]
    """Those of them that were swept."""
    doubtful: tuple[Interval, ...]
    """Where the upper bound breaks the limit."""

    @property
    def fails(self) -> bool:
        return bool(self.certain) and self.certain[0].margin < 0

    @property
    def passes(self) -> bool:
        return bool(self.possible) and not self.unbounded and self.possible[0].margin >= 0


def margins_of(sweeps: Sequence[Sweep], pieces: Sequence[Piece], bandwidth: float) -> Margins:
    """Judge each piece by itself. Every reading stands, unless its marks say that it is settled."""
    sliver = _SLIVER_RBWS * min([bandwidth, *(sweep.rbw or np.inf for sweep in sweeps)])
    by_piece: list[list[Bins]] = []
    possible: list[Point] = []
    certain: list[Point] = []
    unbounded: list[Interval] = []
    open_: list[Interval] = []
    doubtful: list[Interval] = []
    for piece in pieces:
        found = (bins_of(sweep, piece, pieces, bandwidth) for sweep in sweeps)
        bins = with_seams([each for each in found if each])
        pooled = pool(piece, bins, [each.upper for each in bins])
        is_open = pooled.upper == np.inf
        is_over = (pooled.upper > piece.limit + 0.5 * 10**-DECIMALS) & ~is_open
        open_ += union_where(is_open, pooled.left, pooled.right)
        holes = union_where(is_open | ~pooled.is_covered, pooled.left, pooled.right)
        unbounded += [(low, high) for low, high in holes if high - low > sliver]
        doubtful += union_where(is_over, pooled.left, pooled.right)
        possible += _upper_points(bins, pooled, bandwidth)
        certain += [point for each in bins for point in _lower_points(each, bandwidth)]
        by_piece.append(bins)
    for rule in dict.fromkeys(piece.signal_sum for piece in pieces if piece.signal_sum):
        under = [own for own in by_piece if own and own[0].piece.signal_sum == rule]
        highest = max((each.upper.max() for own in under for each in own), default=-np.inf)
        for points, bound in ((possible, most_summed), (certain, least_summed)):
            least = min((point.margin for point in points), default=np.inf)
            if rule.threshold - highest > max(least, 0):
                continue  # something else breaks before any signal here starts to count
            if outcome := bound(under, rule, bandwidth):
                limit = rule.threshold if outcome.by_threshold else rule.total
                piece = under[0][0].piece
                point = Point(
                    outcome.margin, outcome.at, outcome.level, limit, piece, None, outcome
                )
                points.insert(0, point)
                doubtful += outcome.broken
    return Margins(
        tuple(each for own in by_piece for each in own),
        _ranked(certain + possible, bandwidth),
        _ranked(certain, bandwidth),
        tuple(merged(unbounded)),
        tuple(merged(open_)),
        tuple(merged(doubtful)),
    )


def _ranked(points: Sequence[Point], bandwidth: float) -> tuple[Point, ...]:
    """The worst first, one for each place."""
    points = sorted(points, key=lambda each: (each.margin, each.width))
    kept: list[Point] = []
    for point in points:
        if all(not _is_near(point, other, 5 * bandwidth) for other in kept):
            kept.append(_pinpointed(point, points) if point.width > bandwidth else point)
        if len(kept) == 2 * _MOST_POINTS:
            break
    return tuple(kept)


def _is_near(point: Point, other: Point, reach: float) -> bool:
    return abs(point.at - other.at) <= max(reach, point.width / 2)


def _pinpointed(point: Point, points: Sequence[Point]) -> Point:
    """A wide bin's `point`, at the frequency where a finer sweep found the same signal."""
    for finer in points:
        is_same = finer.limit == point.limit and abs(finer.level - point.level) <= _SAME_SIGNAL_DB
        if is_same and 0 < finer.width < point.width and _is_near(point, finer, 0):
            return replace(point, at=finer.at, piece=finer.piece)
    return point


def _upper_points(bins: Sequence[Bins], pooled: Pool, bandwidth: float) -> Iterator[Point]:
    if bins:
        level = np.where(pooled.upper < np.inf, pooled.upper, -np.inf)
        for index in _summits(pooled.left, level, bins[0].piece.limit, bandwidth):
            own = bins[pooled.owner[index]]
            yield _point(own, pooled.bin[index], level[index], own.piece.limit, bandwidth)


def _lower_points(bins: Bins, bandwidth: float) -> Iterator[Point]:
    level = bins.lower.copy()
    level[bins.shared] = -np.inf
    for index in _summits(bins.left, level, bins.piece.limit, bandwidth):
        yield _point(bins, index, level[index], bins.piece.limit, bandwidth)
    margins = bins.shared_limit - bins.lower[bins.shared]
    if margins.size and margins.min() < np.inf:
        index, limit = bins.shared[margins.argmin()], bins.shared_limit[margins.argmin()]
        yield _point(bins, index, bins.lower[index], limit, bandwidth)


def _summits(left: Floats, level: Floats, limit: float, bandwidth: float) -> Iterator[int]:
    """The highest bin, then those of other signals. Each is struck out of `level` in turn."""
    usual = np.sort(level[:: max(1, level.size // 101)])
    notable = min(limit, usual[usual.size // 2] + _NOTABLE_DB)
    for rank in range(_MOST_POINTS):
        index = int(level.argmax())
        if level[index] <= (notable if rank else -np.inf):
            return
        yield index
        first, last = _around(left, index, 10 * bandwidth)
        level[max(0, min(first, index - 1)) : max(last, index + 2)] = -np.inf


def _around(frequency: Floats, index: int, reach: float) -> list[int]:
    middle = float(frequency[index])
    return [int(frequency.searchsorted(edge)) for edge in (middle - reach, middle + reach)]


def _point(bins: Bins, index: int, level: float, limit: float, bandwidth: float) -> Point:
    sweep, piece = bins.sweep, bins.piece
    if bins.is_summed:  # a window is full for a whole bandwidth around a line: name the line
        first, last = _around(sweep.centre, index, bandwidth)
        index = int(first + sweep.level[first:last].argmax())
    at = min(max(float(sweep.centre[index]), piece.low), piece.high)
    one_bin = sweep[index : index + 1]
    return Point(rounded(limit - level), at, float(level), float(limit), piece, one_bin)
