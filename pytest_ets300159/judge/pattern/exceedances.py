"""A table of the angles at which a cut is over its mask, as a regulator may ask for."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...evidence.base import Floats
from ...results.views import Curve
from ...rf.decibels import DECIMALS
from ...rf.intervals import runs
from ...rf.masks import Mask
from ..findings import Finding


@dataclass(frozen=True, kw_only=True)
class Exceedances:
    step_deg: float
    past_deg: float
    """How far the rows go on, either side of an excess."""
    asked_by: str


def tabulate(form: Exceedances, cut: Curve, mask: Mask, unit: str) -> Finding | None:
    """None if `cut` stays under `mask`. No allowance is applied: each excess is shown."""
    excess = np.round(cut.y - mask.limit(np.abs(cut.x)), DECIMALS)
    is_over = excess > 0
    if not is_over.any():
        return None
    # A narrow lobe can lie between two steps, so each excess also gets a row at its worst.
    worst = [start + excess[start:end].argmax() for start, end in zip(*runs(is_over), strict=True)]
    angle = np.union1d(_steps_around(form, cut.x[is_over]), np.round(cut.x[worst], 9))
    level = np.interp(angle, cut.x, cut.y, left=np.nan, right=np.nan)
    limit = mask.limit(np.abs(angle))
    rows = np.column_stack([angle, level, limit, level - limit]).tolist()
    return Finding("exceedances", rows=rows, cut=cut.label, form=form, unit=unit)


def _steps_around(form: Exceedances, over: Floats) -> Floats:
    """The steps up to the first that is `past_deg` from every angle in `over`."""
    grid = np.round(np.arange(-180, 180 + form.step_deg / 2, form.step_deg), 9)
    circle = np.concatenate([over - 360, over, over + 360])
    reach = form.past_deg + form.step_deg - 1e-6
    return grid[np.searchsorted(circle, grid + reach) > np.searchsorted(circle, grid - reach)]
