"""Spectra against their limit, as a plot needs them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...common import display
from ...results.views import Curve, SpectrumView
from ...rf.spectrum.margins import Margins
from .rule import SpectrumRule


def view_of(rule: SpectrumRule, found: Margins, is_spot_check: bool) -> SpectrumView:
    parts: dict[int, list[Curve]] = {}
    finals: list[Curve] = []
    for bins in found.bins:
        sweep = bins.sweep
        x, y = sweep.centre, np.where(bins.upper < np.inf, bins.upper, sweep.level)
        y += rule.from_dbw
        if (holes := 1 + np.flatnonzero(bins.left[1:] > bins.right[:-1])).size:
            x, y = np.insert(x, holes, x[holes]), np.insert(y, holes, np.nan)
        own = finals if sweep.is_finals else parts.setdefault(id(sweep.spectra), [])
        own.append(Curve(sweep.spectra[0].origin.name, x, y))
    limits = [_steps(rule, "limit", [piece.limit for piece in rule.pieces])]
    if any(piece.signal_sum for piece in rule.pieces):
        levels = [each.signal_sum.threshold if each.signal_sum else np.nan for each in rule.pieces]
        limits.append(_steps(rule, "signals above this are summed", levels))
    reach = rule.pieces[0].low, rule.pieces[-1].high
    if is_spot_check and found.bins:
        reach = min(c.left[0] for c in found.bins), max(c.right[-1] for c in found.bins)
    worst = found.possible[0] if found.possible else None
    return SpectrumView(
        f"{rule.unit} in {display.hertz(rule.bandwidth)}",
        reach,
        tuple(map(_strung_together, parts.values())),
        tuple(limits),
        (worst.at, worst.level + rule.from_dbw) if worst else None,
        rule.excluded,
        () if is_spot_check else found.unbounded,
        tuple(finals),
    )


def _strung_together(curves: Sequence[Curve]) -> Curve:
    """One curve, broken between its parts."""
    x = np.concatenate([part for curve in curves for part in (curve.x, curve.x[-1:])])
    y = np.concatenate([part for curve in curves for part in (curve.y, np.array([np.nan]))])
    return Curve(curves[0].label, x, y)


def _steps(rule: SpectrumRule, name: str, levels: Sequence[float]) -> Curve:
    x: list[float] = []
    y: list[float] = []
    for piece, level in zip(rule.pieces, levels, strict=True):
        if x and x[-1] != piece.low:
            x.append(piece.low)
            y.append(np.nan)
        x += [piece.low, piece.high]
        y += [level + rule.from_dbw] * 2
    return Curve(name, np.array(x), np.array(y))
