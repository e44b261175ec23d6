"""A sweep's bins within one piece of a mask, and those of several sweeps pooled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...evidence.base import Floats
from ..decibels import db_to_power, power_to_db
from ..intervals import Indices, merge_arrays
from ..masks import Piece, laxest
from .band_power import at_most, band_power, filter_loss_db
from .sweep import Sweep

_SKIRT_RBWS = 4
"""Beyond this many RBWs a Gaussian filter passes nothing."""
_SKIRT_SLACK_DB = 1.0


@dataclass(frozen=True, eq=False)
class Bins:
    """Bins clipped to a piece, with their bounds in dBW."""

    piece: Piece
    sweep: Sweep
    left: Floats
    right: Floats
    lower: Floats
    upper: Floats
    is_summed: bool
    shared: Indices
    """Bins whose power may lie across a boundary."""
    shared_limit: Floats
    """The laxest limit that each of those may be under."""

    def own_lower(self) -> Floats:
        """The lower bound of the power that surely lies in this piece."""
        if not self.shared.size:
            return self.lower
        lower = self.lower.copy()
        lower[self.shared] = -np.inf
        return lower


@dataclass(frozen=True, eq=False)
class Pool:
    """A piece cut at every bin edge, each stretch given to the sweep that scores lowest there."""

    left: Floats
    right: Floats
    score: Floats
    """Infinite where no sweep has a bound."""
    owner: Indices
    bin: Indices


def bins_of(sweep: Sweep, piece: Piece, mask: Sequence[Piece], bandwidth: float) -> Bins | None:
    """What `sweep` shows of `piece`, which is one of `mask`."""
    part = sweep.touching(piece.low, piece.high)
    if not part.centre.size:
        return None
    part, left, right = _clip(part, piece, bandwidth)
    bounds = band_power(part, bandwidth)
    shared, low, high = _shared_bins(sweep, part, piece, bandwidth)
    shared_limit = laxest(mask, low, high)
    return Bins(
        piece, part, left, right, bounds.lower, bounds.upper, bounds.is_summed, shared, shared_limit
    )


def _clip(part: Sweep, piece: Piece, bandwidth: float) -> tuple[Sweep, Floats, Floats]:
    """A narrow bin centred exactly on a boundary counts only for the boundary's owner."""
    low, high = max(part.left[0], piece.low), min(part.right[-1], piece.high)

    def is_given_away(index: int) -> bool:
        centre = float(part.centre[index])
        is_on_edge = centre in (piece.low, piece.high) and not piece.owns(centre)
        return is_on_edge and _is_narrow(part, index, bandwidth)

    first, last = 0, part.centre.size
    if last > 1:
        if is_given_away(0) and part.right[0] == part.left[1]:
            first = 1
        if is_given_away(-1) and part.right[-2] == part.left[-1]:
            last = max(last - 1, first + 1)
    part = part[first:last]
    left, right = part.left.copy(), part.right.copy()
    left[0], right[-1] = low, high
    return part, left, right


def _is_narrow(sweep: Sweep, index: int, bandwidth: float) -> bool:
    return bool(at_most(sweep.step[index] if sweep.step.ndim else sweep.step, bandwidth))


def _shared_bins(
    whole: Sweep, part: Sweep, piece: Piece, bandwidth: float
) -> tuple[Indices, Floats, Floats]:
    """The bins that may owe their reading to the far side of a boundary, and how far they reach."""

    def is_shared(index: int) -> bool:
        if piece.low <= part.left[index] and part.right[index] <= piece.high:
            return False
        return not (piece.owns(part.centre[index]) and _is_narrow(part, index, bandwidth))

    shared = np.array([*filter(is_shared, sorted({0, part.centre.size - 1}))], dtype=np.intp)
    if part.rbw is None or at_most(part.rbw, bandwidth):
        return shared, part.left[shared], part.right[shared]
    reach = _SKIRT_RBWS * part.rbw
    below = np.arange(part.left.searchsorted(piece.low + reach))
    above = np.arange(part.right.searchsorted(piece.high - reach, "right"), part.right.size)
    for beyond, near, distance in (
        (whole.touching(piece.low - reach, piece.low), below, part.left[below] - piece.low),
        (whole.touching(piece.high, piece.high + reach), above, piece.high - part.right[above]),
    ):
        if beyond.level.size and near.size:
            skirt = beyond.level.max() - filter_loss_db(np.maximum(distance, 0), part.rbw)
            shared = np.union1d(shared, near[part.level[near] <= skirt + _SKIRT_SLACK_DB])
    return shared, part.left[shared] - reach, part.right[shared] + reach


def pool(piece: Piece, bins: Sequence[Bins], scores: Sequence[Floats]) -> Pool:
    """Pool `bins` by their `scores`; of equals, the first wins."""
    if len(bins) == 1 and _covers(bins[0], piece):
        own = np.arange(scores[0].size)
        owner = np.broadcast_to(np.intp(0), own.shape)
        return Pool(bins[0].left, bins[0].right, scores[0], owner, own)
    sides = [side for each in bins for side in (each.left, each.right)]
    edges = np.concatenate([[piece.low, piece.high], *sides])
    edges.sort(kind="stable")  # which merges sorted runs in linear time
    edges = edges[np.append(True, edges[1:] > edges[:-1])]
    left, right = edges[:-1], edges[1:]
    best = np.full(left.shape, np.inf)
    owners, indices = np.full(left.shape, -1, dtype=np.intp), np.zeros(left.shape, dtype=np.intp)
    for number, (each, score) in enumerate(zip(bins, scores, strict=True)):
        span = slice(*np.searchsorted(edges, [each.left[0], each.right[-1]]))
        index = np.searchsorted(each.right, left[span], "right")
        wins = (each.left[index] <= left[span]) & (score[index] < best[span])
        best[span][wins] = score[index[wins]]
        owners[span][wins] = number
        indices[span][wins] = index[wins]
    return Pool(left, right, best, owners, indices)


def _covers(bins: Bins, piece: Piece) -> bool:
    reaches = bins.left[0] == piece.low and bins.right[-1] == piece.high
    return bool(reaches and (bins.left[1:] == bins.right[:-1]).all())


def with_seams(piece: Piece, bins: Sequence[Bins], bandwidth: float) -> list[Bins]:
    """Add to the windows that run off a sweep's end whatever other sweeps may hold there."""
    if len(bins) < 2 or not any(each.is_summed for each in bins):
        return list(bins)
    pooled = pool(piece, bins, [each.upper for each in bins])
    return [_seamed(each, pooled, bandwidth) if each.is_summed else each for each in bins]


def _seamed(bins: Bins, pooled: Pool, bandwidth: float) -> Bins:
    starts, ends = merge_arrays(bins.left, bins.right)
    run = np.searchsorted(ends, bins.left, "right")
    reach = bandwidth / 20  # past any sliver between two sweeps
    extra = np.zeros(bins.upper.shape)
    for outside, is_near in (
        (starts - reach, bins.right - starts[run] < bandwidth),
        (ends + reach, ends[run] - bins.left < bandwidth),
    ):
        beyond = pooled.score[np.searchsorted(pooled.right[:-1], outside, "right")]
        counts = (beyond < np.inf) & (outside > bins.piece.low) & (outside < bins.piece.high)
        extra += np.where(is_near, np.where(counts, db_to_power(beyond), 0)[run], 0)
    upper = np.maximum(power_to_db(db_to_power(bins.upper) + extra), bins.upper)
    return replace(bins, upper=np.where(extra > 0, upper, bins.upper))
