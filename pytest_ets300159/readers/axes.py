"""Putting frequencies and angles into their base unit, and into ascending order."""

from __future__ import annotations

import itertools

import numpy as np

from ..campaign.quantities import FREQUENCY, fold_unit
from ..common.errors import EvidenceError
from ..evidence.base import Floats

HERTZ_IN = {fold_unit(unit): float(scale) for unit, scale in FREQUENCY.scales.items()}
NO_LEVEL_DB = 400.0
"""Instruments fill what they have not measured with levels like -999 dBm."""
_MOST_SWEEPS = 2000
_MOST_GROUPS = 4000


def in_hertz(values: Floats, unit: str) -> Floats:
    """Rounded to a millihertz, so that 10.7 GHz lands exactly on a limit's edge."""
    scale = HERTZ_IN[fold_unit(unit)]
    return values if scale == 1 else sealed(np.round(values * scale, 3))


def sealed(values: Floats) -> Floats:
    """An array that nothing else holds, made read-only so that evidence need not copy it."""
    values.flags.writeable = False
    return values


def ascending(axis: Floats, *levels: Floats) -> list[Floats]:
    """The axis and its levels in strictly ascending order. Of duplicates, the higher stays."""
    if (axis[1:] > axis[:-1]).all():
        return [axis, *levels]
    order = np.argsort(axis, kind="stable")
    axis = axis[order]
    first = np.flatnonzero(np.append(True, axis[1:] > axis[:-1]))
    return [axis[first], *(np.fmax.reduceat(level[order], first) for level in levels)]


def distinct(values: Floats, what: str) -> list[float]:
    found = np.unique(values)
    if found.size > _MOST_GROUPS:
        raise EvidenceError(f"holds over {_MOST_GROUPS} different {what}: check its columns")
    return [float(value) for value in found]


def sweeps(frequency: Floats) -> list[slice]:
    """The runs of rows that go one way. Rows in no order at all count as one sweep."""
    rises, falls = frequency[1:] > frequency[:-1], frequency[1:] < frequency[:-1]
    turns = np.flatnonzero(falls if rises.sum() >= falls.sum() else rises) + 1
    if turns.size > min(_MOST_SWEEPS, frequency.size / 4):
        return [slice(None)]
    return [slice(*ends) for ends in itertools.pairwise([0, *turns.tolist(), frequency.size])]
