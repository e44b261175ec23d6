"""What GRASP's cuts and grids share: the components, and frequencies in free text."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ....campaign.quantities import fold_unit
from ....evidence.base import Floats
from ...axes import HERTZ_IN
from ...text.document import Document
from .fields import Complexes, Grid, Pair, from_circular

_FREQUENCY = re.compile(r"(?i)(?<![\w.,])(\d+\.?\d*(?:e[+-]?\d{1,2})?)\s*([kmg]hz)\b")


def check_components(document: Document, icomp: float, ncomp: float, index: int) -> None:
    if abs(icomp) not in (1, 2, 3):
        raise document.error(
            f"holds ratios or ellipse axes (ICOMP {icomp:g}), from which no co- and cross-polar "
            'gain can be had: export with polarisation "linear"',
            index,
        )
    if ncomp != 2:
        raise document.error(
            f"has {ncomp:g} components, as a near field has: export the far field", index
        )


def ludwig_3(grid: Grid, icomp: float, columns: list[Floats]) -> Pair:
    first, second = columns[0] + 1j * columns[1], columns[2] + 1j * columns[3]
    if abs(icomp) == 1:
        return _as_written(grid, first, second).from_theta_phi(first, second)
    return from_circular(first, second) if abs(icomp) == 2 else (first, second)


def _as_written(grid: Grid, e_theta: Complexes, e_phi: Complexes) -> Grid:
    """On the axis, a conical cut repeats the components at φ = 0, where a polar cut turns them."""
    on_axis = np.abs(grid.first) < 1e-9
    if grid.kind != "theta_phi" or np.unique(np.round(grid.second[on_axis], 6) % 360).size < 2:
        return grid
    parts = np.array([e_theta[on_axis], e_phi[on_axis]])
    if np.abs(parts - parts[:, :1]).max() > 1e-6 * np.abs(parts).max():
        return grid
    return replace(grid, second=np.where(on_axis, 0.0, grid.second))


def frequencies_in(text: str) -> list[float]:
    found = _FREQUENCY.findall(text)
    return [round(float(number) * HERTZ_IN[fold_unit(unit)], 3) for number, unit in found]
