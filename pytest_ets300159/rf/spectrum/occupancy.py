"""How much of the spectrum a carrier takes up."""

from __future__ import annotations

import bisect
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..decibels import db_to_power
from ..intervals import Interval
from ..masks import Piece, cut_out
from .band_power import is_too_sparse
from .margins import Margins, margins_of
from .sweep import Sweep

_CLEAR_DB = 20.0
"""A carrier must stand this far above the floor for its tails to be told from noise."""
_SKIRT_RBWS = 1.5
BINS_ACROSS = 5
"""A carrier is resolved if it is this many RBWs and steps wide."""


@dataclass(frozen=True)
class Occupancy:
    width: float
    resolution: float
    """The wider of the RBW and the step."""
    sweep: Sweep

    @property
    def is_resolved(self) -> bool:
        return self.width >= BINS_ACROSS * self.resolution


def occupied_bandwidth(
    sweep: Sweep, needed: Interval, span: Interval, share: float
) -> Occupancy | None:
    """The band that holds `share` of the power in `span`, the rest lying equally on both sides.

    None unless the sweep shows all of `needed`, and both flanks of a carrier. The floor is taken
    off first, because noise would make the band look wider than it is.
    """
    part = sweep.touching(*span)
    if part.centre.size < 3 or part.may_read_low or is_too_sparse(part).any():
        return None
    is_whole = (part.left[1:] == part.right[:-1]).all()
    if not is_whole or part.left[0] > needed[0] or part.right[-1] < needed[1]:
        return None
    if part.level.max() - max(part.level[0], part.level[-1]) < _CLEAR_DB:
        return None
    power = db_to_power(part.level - part.level.max())
    end = max(1, power.size // 20)
    floor = min(power[:end].mean(), power[-end:].mean())
    running = np.append(0.0, np.cumsum((power - floor) * part.step))
    if running[-1] <= 0:
        return None
    tails = running[-1] * np.array([1 - share, 1 + share]) / 2
    edges = np.append(part.left, part.right[-1])
    # Noise makes the running sum wander; the reading that gives the narrower band is the safe one.
    low = np.interp(tails[0], np.minimum.accumulate(running[::-1])[::-1], edges)
    high = np.interp(tails[1], np.maximum.accumulate(running), edges)
    return Occupancy(float(high - low), max(float(part.step.max()), part.rbw or 0), part)


@dataclass(frozen=True)
class Reach:
    """How far from the carrier the emission goes on one side, in hertz."""

    least: float
    most: float
    """Infinite if the sweeps do not show the limit being met out to the end of the search."""


def emission_reach(
    sweeps: Sequence[Sweep], carrier: float, end: float, pieces: Sequence[Piece], bandwidth: float
) -> Reach:
    """The least distance from `carrier` beyond which `pieces` are met, as far as `end`."""
    low, high = sorted((carrier, end))
    sweeps = [part for sweep in sweeps if (part := sweep.touching(low, high)).centre.size]
    edges = np.concatenate([[carrier], *(side for s in sweeps for side in (s.left, s.right))])
    distances = np.unique(
        np.abs(edges[(edges >= low) & (edges <= high) & (edges != end)] - carrier)
    )

    def beyond(rank: int) -> Margins:
        edge = carrier + np.sign(end - carrier) * distances[rank]
        inner, outer = sorted((edge, end))
        return margins_of(
            sweeps, cut_out(cut_out(pieces, -np.inf, inner), outer, np.inf), bandwidth
        )

    def first(holds: Callable[[Margins], bool]) -> int:
        return bisect.bisect_left(range(distances.size), True, key=lambda n: holds(beyond(n)))

    clear = first(lambda found: found.passes or not (found.bins or found.unbounded))
    unproven = first(lambda found: not found.fails)
    skirt = _SKIRT_RBWS * max((sweep.rbw or 0 for sweep in sweeps), default=0)
    least = max(0.0, float(distances[unproven - 1]) - skirt) if unproven else 0.0
    return Reach(least, float(distances[clear]) if clear < distances.size else np.inf)
