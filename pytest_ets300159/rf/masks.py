"""Limits as rows of a table, and their pieces along the frequency axis."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ..evidence.base import Floats
from .intervals import Flags, Interval


@dataclass(frozen=True)
class Row:
    """The limit `level − slope · log10(x)` from `start` to `end`."""

    start: float
    end: float
    level: float
    slope: float = 0.0
    includes_start: bool = False
    includes_end: bool = True
    is_shared: bool = False
    """Whether N transmitters share the limit, so that each has 10 log N dB less."""

    def holds(self, x: Floats) -> Flags:
        above = x >= self.start if self.includes_start else x > self.start
        return above & (x <= self.end if self.includes_end else x < self.end)


@dataclass(frozen=True)
class Mask:
    """A table of limits. Where two rows meet or overlap, the lower limit holds."""

    name: str
    unit: str
    rows: tuple[Row, ...]

    @property
    def extent(self) -> Interval:
        return min(row.start for row in self.rows), max(row.end for row in self.rows)

    def limit(self, x: ArrayLike) -> Floats:
        """The limit at each `x`; infinite where the table sets none."""
        x = np.asarray(x, dtype=np.float64)
        limit = np.full(x.shape, np.inf)
        logarithm = np.log10(np.maximum(x, sys.float_info.min))
        for row in self.rows:
            level = row.level - row.slope * logarithm if row.slope else row.level
            np.minimum(limit, level, out=limit, where=row.holds(x))
        return limit

    def shared_among(self, transmitters: int) -> Mask:
        """The limit on each of so many, whose powers add."""
        less = 10 * math.log10(transmitters)
        rows = (replace(row, level=row.level - row.is_shared * less) for row in self.rows)
        return replace(self, rows=tuple(rows))

    def up_to(self, end: float) -> Mask:
        """The same table, stopping at `end`."""
        rows = (replace(row, end=min(row.end, end)) for row in self.rows if row.start < end)
        return replace(self, rows=tuple(rows))

    def pieces(self, to_dbw: float = 0.0) -> list[Piece]:
        """A table of constant limits over frequency, as pieces in dBW."""
        edges = sorted({edge for row in self.rows for edge in (row.start, row.end)})
        at_edges = self.limit(edges).tolist()
        between = self.limit(np.add(edges[:-1], edges[1:]) / 2).tolist()
        return [
            Piece(
                edges[i],
                edges[i + 1],
                limit + to_dbw,
                self.name,
                owns_low=at_edges[i] == limit,
                owns_high=at_edges[i + 1] == limit,
            )
            for i, limit in enumerate(between)
            if limit < np.inf
        ]


@dataclass(frozen=True)
class SignalSum:
    """Signals over `threshold` are allowed while those in any `window_hz` sum to `total`."""

    threshold: float
    window_hz: float
    total: float
    name: str


@dataclass(frozen=True)
class Piece:
    """A stretch of spectrum under one limit, in dBW. A reading on an edge counts for its owner."""

    low: float
    high: float
    limit: float
    name: str
    owns_low: bool = True
    owns_high: bool = True
    signal_sum: SignalSum | None = None
    """If given, `limit` is its total: what one signal may reach alone."""

    @property
    def threshold(self) -> float:
        """The level up to which any number of signals is allowed."""
        return self.signal_sum.threshold if self.signal_sum else self.limit

    def owns(self, frequency: float) -> bool:
        if frequency == self.low:
            return self.owns_low
        return self.owns_high if frequency == self.high else self.low < frequency < self.high


def cut_out(pieces: Iterable[Piece], low: float, high: float) -> list[Piece]:
    """`pieces` without the band from `low` to `high`, whose edges go with it."""
    kept = []
    for piece in pieces:
        if piece.low < low:
            kept.append(piece if piece.high < low else replace(piece, high=low, owns_high=False))
        if piece.high > high:
            kept.append(piece if piece.low > high else replace(piece, low=high, owns_low=False))
    return kept


def lay_over(pieces: Iterable[Piece], piece: Piece) -> list[Piece]:
    """`pieces`, with `piece` in place of whatever it covers."""
    return sorted([*cut_out(pieces, piece.low, piece.high), piece], key=lambda each: each.low)


def laxest(pieces: Iterable[Piece], low: Floats, high: Floats) -> Floats:
    """The highest limit that each interval touches; infinite if part of it has no limit."""
    limit, covered = np.full(low.shape, -np.inf), np.zeros(low.shape)
    if not low.size:
        return limit
    start, end = float(low.min()), float(high.max())
    for piece in (each for each in pieces if each.low < end and each.high > start):
        overlap = np.maximum(np.minimum(high, piece.high) - np.maximum(low, piece.low), 0)
        np.maximum(limit, piece.limit, out=limit, where=overlap > 0)
        covered += overlap
    return np.where(covered >= (high - low) * (1 - 1e-9), limit, np.inf)
