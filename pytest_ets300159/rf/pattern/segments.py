"""Both polarisations of the main beam as one cut, where it was recorded in two halves."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...evidence import Cut, Pattern
from ...evidence.base import Floats
from ..decibels import finite_gain
from .cuts import BESIDE_AXIS_DEG, on_axis_gain, plane_separation

_SAME_PLANE_DEG = 0.01
_SAME_GAIN_DB = 0.5
"""Pieces that differ by more on the axis were not measured against the same reference."""
_HOLE = 1.5


def whole_cuts(patterns: Iterable[Pattern]) -> list[tuple[Pattern, Cut]]:
    """Each cut with its pattern; a joined one with the worse uncertainty and noise floor."""
    whole: list[tuple[Pattern, Cut]] = []
    for pattern, cut in sorted(((each, cut) for each in patterns for cut in each.cuts), key=_place):
        while found := _next_piece(whole, pattern, cut):
            index, cut = found
            both = whole.pop(index)[0], pattern
            floors = [each.noise_floor_dbi for each in both if each.noise_floor_dbi is not None]
            pattern = max(both, key=lambda each: each.uncertainty_db or 0)
            pattern = replace(pattern, noise_floor_dbi=max(floors, default=None))
        whole.append((pattern, cut))
    return whole


def _place(piece: tuple[Pattern, Cut]) -> tuple[float, bytes, bytes, bytes, float]:
    """An order that does not depend on that of the entries."""
    pattern, cut = piece
    cross = b"" if cut.cross_dbi is None else cut.cross_dbi.tobytes()
    data = cut.angle_deg.tobytes(), cut.co_dbi.tobytes(), cross
    return cut.plane_deg or 0.0, *data, pattern.uncertainty_db or 0.0


def _next_piece(
    pieces: list[tuple[Pattern, Cut]], pattern: Pattern, cut: Cut
) -> tuple[int, Cut] | None:
    """Which of `pieces` continues `cut`, and the two as one."""
    for index, (other, piece) in enumerate(pieces):
        if other.repeated == pattern.repeated and (turned := _in_plane(cut, piece.plane_deg)):
            first, second = sorted((piece, turned), key=lambda each: each.angle_deg[0])
            if _continues(first.angle_deg, second.angle_deg) and _agree_on_axis(first, second):
                return index, _joined(first, second)
    return None


def _in_plane(cut: Cut, plane: float | None) -> Cut | None:
    """`cut` as seen in `plane`, if it lies there. Half a turn on, its sides change places."""
    if plane is None or cut.plane_deg is None:
        return None
    if plane_separation(plane, cut.plane_deg) > _SAME_PLANE_DEG:
        return None
    if round((cut.plane_deg - plane) / 180) % 2 == 0:
        return replace(cut, plane_deg=plane)
    cross = None if cut.cross_dbi is None else cut.cross_dbi[::-1]
    return Cut(0 - cut.angle_deg[::-1], cut.co_dbi[::-1], cross, plane)


def _continues(first: Floats, second: Floats) -> bool:
    """Whether `second` takes up where `first` ends. A repeat stays a cut of its own."""
    if min(first.size, second.size) < 2:
        return False
    overlap, step = first[-1] - second[0], max(first[-1] - first[-2], second[1] - second[0])
    return bool(-_HOLE * step <= overlap <= min(np.ptp(first), np.ptp(second)) / 2)


def _agree_on_axis(first: Cut, second: Cut) -> bool:
    one, other = on_axis_gain(first), on_axis_gain(second)
    return one is None or other is None or abs(one - other) <= _SAME_GAIN_DB


def _joined(first: Cut, second: Cut) -> Cut:
    """Where both have a level the worse stands: the higher, but the lower for G(0)."""
    angle = np.union1d(first.angle_deg, second.angle_deg)

    def spread(cut: Cut, level: Floats | None) -> Floats:
        if level is None:
            return np.full(angle.shape, np.nan)
        return np.interp(angle, cut.angle_deg, finite_gain(level), left=np.nan, right=np.nan)

    both = spread(first, first.co_dbi), spread(second, second.co_dbi)
    co = np.where(np.abs(angle) <= BESIDE_AXIS_DEG, np.fmin(*both), np.fmax(*both))
    cross = np.fmax(spread(first, first.cross_dbi), spread(second, second.cross_dbi))
    return Cut(angle, co, None if np.isnan(cross).all() else cross, first.plane_deg)
