"""A sweep's bins within one piece of a mask, and those of several sweeps pooled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...evidence.base import Floats
from ...evidence.spectrum import Setup
from ..decibels import db_to_power, power_to_db
from ..intervals import Flags, Indices, merge_arrays
from ..masks import Piece, laxest
from .band_power import band_power, filter_loss_db
from .sweep import Mark, Sweep, at_most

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
    bandwidth: float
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

    def idle(self) -> Flags:
        """The readings that say nothing: the set-up's noise, and low ones with no bound."""
        sweep = self.sweep
        is_low = sweep.level <= self.piece.threshold
        shows_nothing = is_low | sweep.has(Mark.FOUND) | sweep.spectra[0].may_read_high
        return np.asarray(sweep.has(Mark.IDLE) | ((self.upper == np.inf) & shows_nothing))

    def marked(self, mark: Mark) -> Flags:
        """Not the bins that reach where no limit holds: a carrier there could hide anything."""
        has = self.sweep.has(mark).copy()
        has[self.shared[self.shared_limit == np.inf]] = False
        return has


@dataclass(frozen=True, eq=False)
class Pool:
    """A piece cut at every bin edge, with the one bin that counts in each interval."""

    left: Floats
    right: Floats
    upper: Floats
    """That bin's bound; −∞ where there is no such bin."""
    owner: Indices
    bin: Indices
    is_covered: Flags
    """By some sweep. Finals cover nothing."""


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
        piece,
        part,
        left,
        right,
        bounds.lower,
        bounds.upper,
        bounds.is_summed,
        bandwidth,
        shared,
        shared_limit,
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


class _Laid:
    """One sweep's bins on the intervals of a pool."""

    def __init__(self, bins: Bins, score: Floats, edges: Floats) -> None:
        self.bins = bins
        self.first, self.stop = map(int, np.searchsorted(edges, [bins.left[0], bins.right[-1]]))
        left = edges[self.first : self.stop]
        self.index = np.searchsorted(bins.right, left, "right")
        self.covers = bins.left[self.index] <= left
        self.score = np.where(self.covers, score[self.index], np.inf)

    def stands(self, others: Sequence[_Laid]) -> Flags:
        """Where no other sweep has settled these bins."""
        bins, sweep = self.bins, self.bins.sweep
        if sweep.marks is None and bins.upper.max() < np.inf:
            return self.covers
        is_idle, is_found = bins.idle()[self.index], sweep.has(Mark.FOUND)[self.index]
        is_cleared = bins.marked(Mark.CLEARED)[self.index]
        stands = self.covers & ~bins.marked(Mark.FINAL)[self.index]
        for other in others:
            first, stop, theirs = (
                max(self.first, other.first),
                min(self.stop, other.stop),
                other.bins.sweep,
            )
            if (
                first >= stop
                or other is self
                or theirs.is_list
                or not theirs.setup.matches(sweep.setup)
            ):
                continue
            here = slice(first - self.first, stop - self.first)
            score = other.score[first - other.first : stop - other.first]
            gives_way = is_idle[here]
            if theirs.is_finer_than(sweep, bins.bandwidth):
                gives_way = gives_way | is_found[here]
                is_cleared[here] &= score == np.inf
            stands[here] &= ~(gives_way & (score < self.score[here]))
        return np.asarray(stands & ~is_cleared)


def pool(
    piece: Piece,
    bins: Sequence[Bins],
    scores: Sequence[Floats],
    setup: Setup | None = None,
    *,
    finest: bool = False,
) -> Pool:
    """In each interval the highest bound counts, of the bins in `setup` that stand.

    A bin that was found again gives way to one with a lower score, so of any that settle each other
    one is left. If `finest`, the lowest score counts instead. Of equals, the first wins.
    """
    if len(bins) == 1 and _covers(bins[0], piece) and bins[0].sweep.marks is None:
        (only,), own = bins, np.arange(scores[0].size)
        owner, is_covered = np.broadcast_to(np.intp(0), own.shape), np.broadcast_to(True, own.shape)
        if setup is None or only.sweep.setup.matches(setup):
            return Pool(only.left, only.right, only.upper, owner, own, is_covered)
    sides = [side for each in bins for side in (each.left, each.right)]
    edges = np.concatenate([[piece.low, piece.high], *sides])
    edges.sort(kind="stable")  # which merges sorted runs in linear time
    edges = edges[np.append(True, edges[1:] > edges[:-1])]
    laid = [_Laid(each, score, edges) for each, score in zip(bins, scores, strict=True)]
    best, upper = np.full((2, edges.size - 1), -np.inf)
    owners, indices = np.zeros((2, best.size), dtype=np.intp)
    is_covered = np.zeros(best.shape, dtype=np.bool_)
    for number, each in enumerate(laid):
        if setup is None or each.bins.sweep.setup.matches(setup):
            span, bound = slice(each.first, each.stop), each.bins.upper[each.index]
            is_covered[span] |= each.covers & (not each.bins.sweep.is_finals)
            rank = -each.score if finest else np.where(each.stands(laid), bound, -np.inf)
            wins = rank > best[span]
            best[span][wins], upper[span][wins] = rank[wins], bound[wins]
            owners[span][wins], indices[span][wins] = number, each.index[wins]
    return Pool(edges[:-1], edges[1:], upper, owners, indices, is_covered)


def _covers(bins: Bins, piece: Piece) -> bool:
    reaches = bins.left[0] == piece.low and bins.right[-1] == piece.high
    return bool(reaches and not bins.sweep.is_finals and (bins.left[1:] == bins.right[:-1]).all())


def with_seams(bins: Sequence[Bins]) -> list[Bins]:
    """Add to the windows that run off a sweep's end whatever the next sweep may hold there."""
    return [_seamed(each, bins) if each.is_summed and len(bins) > 1 else each for each in bins]


def _seamed(bins: Bins, others: Sequence[Bins]) -> Bins:
    """A sweep that spans the seam sees the windows across it for itself, and adds nothing."""
    bandwidth, (starts, ends) = bins.bandwidth, merge_arrays(bins.left, bins.right)
    reach = bandwidth / 20  # past any sliver between two sweeps
    outside = np.array([starts - reach, ends + reach])
    inside = np.array([np.minimum(starts + bandwidth, ends), np.maximum(ends - bandwidth, starts)])
    beyond = np.full(outside.shape, np.inf)
    for other in others:
        sweep = other.sweep
        if other is not bins and not sweep.is_list and sweep.setup.matches(bins.sweep.setup):
            there, here = _upper_at(other, outside), _upper_at(other, inside)
            beyond = np.minimum(
                beyond, np.where((here < np.inf) & (there < np.inf), -np.inf, there)
            )
    added = np.where(beyond < np.inf, db_to_power(beyond), 0)
    if not added.any():
        return bins
    run = np.searchsorted(ends, bins.left, "right")
    extra = np.where(bins.right - starts[run] < bandwidth, added[0][run], 0)
    extra += np.where(ends[run] - bins.left < bandwidth, added[1][run], 0)
    upper = np.maximum(power_to_db(db_to_power(bins.upper) + extra), bins.upper)
    return replace(bins, upper=np.where(extra > 0, upper, bins.upper))


def _upper_at(bins: Bins, frequency: Floats) -> Floats:
    index = np.searchsorted(bins.right[:-1], frequency)
    is_inside = (bins.left[index] <= frequency) & (frequency <= bins.right[index])
    return np.where(is_inside, bins.upper[index], np.inf)
