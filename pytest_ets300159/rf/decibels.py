"""Power ratios and decibels."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from ..evidence.base import Floats

DECIMALS = 9
"""Margins are rounded to this many places, which absorbs the error of converting units."""

_NULL_DBI = -400.0
_HIGHEST_DB = 1000.0  # far above anything real, and far below an overflow


def power_to_db(ratio: ArrayLike) -> Floats:
    with np.errstate(divide="ignore"):
        return np.asarray(10 * np.log10(np.maximum(ratio, 0.0)))


def db_to_power(level: ArrayLike) -> Floats:
    return np.asarray(np.exp(np.minimum(level, _HIGHEST_DB) * (np.log(10) / 10)))


def finite_gain(level: Floats) -> Floats:
    """Gains that are safe to subtract: a perfect null is very low, and +∞ is a gap."""
    return np.where(level < np.inf, np.clip(level, _NULL_DBI, -_NULL_DBI), np.nan)


def rounded(margin: float) -> float:
    return round(float(margin), DECIMALS) + 0.0
