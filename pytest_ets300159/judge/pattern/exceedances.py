"""The table that 47 CFR 25.115(g) asks for wherever a cut is over its mask."""

from __future__ import annotations

import numpy as np

from ...common import display
from ...evidence.base import Floats
from ...results import Table
from ...results.views import Curve
from ...rf.decibels import DECIMALS
from ...rf.intervals import runs
from ...rf.masks import Mask

_STEP_DEG = 0.2
_PAST_DEG = 1.0


def tabulate(cut: Curve, mask: Mask, unit: str) -> Table | None:
    """None if `cut` stays under `mask`. No allowance is applied: each excess is shown."""
    excess = np.round(cut.y - mask.limit(np.abs(cut.x)), DECIMALS)
    is_over = excess > 0
    if not is_over.any():
        return None
    # A narrow lobe can lie between two steps, so each excess also gets a row at its worst.
    worst = [start + excess[start:end].argmax() for start, end in zip(*runs(is_over), strict=True)]
    angle = np.union1d(_steps_around(cut.x[is_over]), np.round(cut.x[worst], 9))
    level = np.interp(angle, cut.x, cut.y, left=np.nan, right=np.nan)
    limit = mask.limit(np.abs(angle))
    cells = np.column_stack([angle, level, limit, level - limit])
    return Table(
        f"Where the {cut.label} is over the mask: steps of {_STEP_DEG:g}° reaching "
        f"{_PAST_DEG:g}° past each side, and the worst sample of each excess (47 CFR 25.115(g))",
        ("Angle (°)", f"Level ({unit})", f"Mask ({unit})", "Excess (dB)"),
        tuple(tuple(map(_cell, row)) for row in cells.tolist()),
    )


def _steps_around(over: Floats) -> Floats:
    """The steps up to the first that is a full degree from every angle in `over`."""
    grid = np.round(np.arange(-180, 180 + _STEP_DEG / 2, _STEP_DEG), 9)
    circle = np.concatenate([over - 360, over, over + 360])
    reach = _PAST_DEG + _STEP_DEG - 1e-6
    return grid[np.searchsorted(circle, grid + reach) > np.searchsorted(circle, grid - reach)]


def _cell(value: float) -> str:
    return display.number(value, 2, 2) if np.isfinite(value) else ""
