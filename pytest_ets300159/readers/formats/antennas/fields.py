"""From a complex far field, in any basis and on any grid, to co- and cross-polar levels."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ....campaign.quantities import fold_unit
from ....evidence import Raster
from ....evidence.base import Floats
from ...axes import HERTZ_IN
from ...content import PatternSet, Scale
from ...text.cells import Dialect
from ...text.document import Document
from . import shapes

Complexes = NDArray[np.complex128]
Pair = tuple[Complexes, Complexes]
GridKind = Literal["theta_phi", "uv", "az_el", "el_az", "true_view"]

NULL_DB = -300.0
_FREQUENCY = re.compile(r"(?i)(?<![\w.,])(\d+\.?\d*(?:e[+-]?\d{1,2})?)\s*([kmg]hz)\b")
_LEAST_PURITY_DB = 10.0
_SMALL_ANGLE_DEG = 10.0


def spaced(document: Document) -> Dialect:
    """Solvers part their columns by any white space, unless a spreadsheet has saved the file."""
    dialect = document.dialect
    return dialect if dialect.delimiter in (";", ",") else Dialect(None, dialect.decimal)


def frequencies_in(text: str) -> list[float]:
    """In hertz: all that a title or a header names."""
    found = _FREQUENCY.findall(text)
    return [round(float(number) * HERTZ_IN[fold_unit(unit)], 3) for number, unit in found]


def phasor(amplitude: Floats, phase_deg: Floats) -> Complexes:
    return np.asarray(amplitude * np.exp(1j * np.radians(phase_deg)), dtype=np.complex128)


def decibels(field: Complexes) -> Floats:
    level = np.maximum(20 * np.log10(np.abs(field)), NULL_DB)
    return np.where(level < -NULL_DB, level, np.nan)


@dataclass(frozen=True, eq=False)
class Grid:
    """The direction of each sample, in degrees or direction cosines.

    With `first` as a and `second` as b, the unit vector of "az_el" is (sin a cos b, sin b,
    cos a cos b), and of "el_az" (sin a, cos a sin b, cos a cos b). "true_view" has θ = hypot(a, b).
    """

    kind: GridKind
    first: Floats
    second: Floats

    def from_theta_phi(self, e_theta: Complexes, e_phi: Complexes) -> Pair:
        """Ludwig's third definition (IEEE Trans. AP-21, 1973): Eθ and Eφ, turned back by φ.

        A cut keeps its own φ where θ is negative.
        """
        if self.kind == "theta_phi":
            phi = np.radians(self.second)
        elif self.kind in ("uv", "true_view"):
            phi = _azimuth(self.first, self.second)
        else:
            u, v, _ = self._axes()[0]
            phi = _azimuth(u, v)
        cos, sin = np.cos(phi), np.sin(phi)
        return e_theta * cos - e_phi * sin, e_theta * sin + e_phi * cos

    def from_ludwig_2(self, along_first: Complexes, along_second: Complexes) -> Pair:
        """Ludwig-3 x and y, from the components along the grid's own two angles.

        Ludwig-3's x is the x axis less u (r + z) / (1 + w), and the field has no part along r.
        """
        (u, v, w), first, second = self._axes()
        x, y, z = first * along_first + second * along_second
        behind = 1 + w < 1e-12  # Ludwig-3 has no direction there
        tilt = np.where(behind, 0, z / np.where(behind, 1, 1 + w))
        return x - u * tilt, y - v * tilt

    def _axes(self) -> tuple[Floats, Floats, Floats]:
        """The unit vector to each sample, and those along which its two angles grow."""
        a, b = np.radians(self.first), np.radians(self.second)
        if self.kind == "el_az":
            a, b = b, a
        vectors = np.array(
            [
                [np.sin(a) * np.cos(b), np.sin(b), np.cos(a) * np.cos(b)],
                [np.cos(a), np.zeros_like(a), -np.sin(a)],
                [-np.sin(a) * np.sin(b), np.cos(b), -np.cos(a) * np.sin(b)],
            ]
        )
        if self.kind == "el_az":
            vectors = vectors[[0, 2, 1]][:, [1, 0, 2]]
        return vectors[0], vectors[1], vectors[2]


def _azimuth(u: Floats, v: Floats) -> Floats:
    """φ in radians. It is zero on the axis, where rounding errors would point anywhere."""
    return np.where(np.hypot(u, v) < 1e-9, 0.0, np.arctan2(v, u))


def from_circular(right: Complexes, left: Complexes) -> Pair:
    """The inverse of R = (x + jy) / √2 and L = (x - jy) / √2."""
    return (right + left) / np.sqrt(2), -1j * (right - left) / np.sqrt(2)


def purest(readings: Sequence[Pair]) -> Pair:
    """Of readings that differ in an unstated convention, the one whose beam is purest.

    A wrong one turns the polarisation with φ, so it spreads the beam over both components.
    """

    def purity(pair: Pair) -> float:
        power = np.nan_to_num(np.abs(pair) ** 2)
        in_beam = power.sum(axis=0) >= power.sum(axis=0).max(initial=0) / 2
        return float(power[:, in_beam].sum(axis=1).max())

    return max(readings, key=purity)


@dataclass(frozen=True, eq=False)
class Field:
    """The two Ludwig-3 components at one frequency, in decibels."""

    grid: Grid
    x_db: Floats
    y_db: Floats
    frequency_hz: float | None = None
    scale: Scale = "gain"

    @classmethod
    def of(
        cls, grid: Grid, pair: Pair, frequency_hz: float | None = None, scale: Scale = "gain"
    ) -> Field:
        return cls(grid, decibels(pair[0]), decibels(pair[1]), frequency_hz, scale)

    def at_peak(self) -> tuple[float, float]:
        """The levels of x and y where the beam is strongest."""
        x, y = (np.nan_to_num(each, nan=2 * NULL_DB) for each in (self.x_db, self.y_db))
        if not x.size:
            return NULL_DB, NULL_DB
        peak = np.argmax(np.maximum(x, y))
        return float(x[peak]), float(y[peak])


def pattern_sets(fields: Sequence[Field], co_polar: str | None) -> tuple[PatternSet, ...]:
    """Which component is co-polar is decided once for the file, unless the user says."""
    x, y = max((field.at_peak() for field in fields), key=max)
    co_polar = co_polar or ("y" if y > x else "x")
    return tuple(_pattern_set(field, co_polar) for field in fields)


def _upright(grid: Grid) -> tuple[Floats, Floats]:
    """A sphere that was covered by going over the poles, as one whose tilt stays within ±90°."""
    order = -1 if grid.kind == "el_az" else 1
    turn, tilt = (shapes.wrapped(each) for each in (grid.first, grid.second)[::order])
    is_sphere = np.unique(turn).size > 2 and np.ptp((grid.first, grid.second)[::order][0]) >= 170
    over = (np.abs(tilt) > 90) & is_sphere & (grid.kind != "true_view")
    turn = np.where(over, shapes.wrapped(turn + 180), turn)
    tilt = np.where(over, np.copysign(180, tilt) - tilt, tilt)
    return (turn, tilt) if order == 1 else (tilt, turn)


def _pattern_set(field: Field, co_polar: str) -> PatternSet:
    co, cross = (field.x_db, field.y_db) if co_polar == "x" else (field.y_db, field.x_db)
    grid, doubts = field.grid, []
    notes = [f"the co-polar component is Ludwig-3 {co_polar}"]
    x, y = field.at_peak()
    if (x - y if co_polar == "x" else y - x) < _LEAST_PURITY_DB:
        doubts.append(
            f"the beam is not polarised along {co_polar}, so the co-polar levels read low: "
            "export the field with an axis along the polarisation, and check co_polar"
        )
    rasters: tuple[Raster, ...]
    if grid.kind == "theta_phi":
        cuts, rasters = shapes.polar_cuts(grid.first, grid.second, co, cross), ()
    elif grid.kind == "uv":
        cuts, rasters = (), (shapes.raster(grid.first, grid.second, co, cross, "uv"),)
    else:
        cuts, rasters = shapes.az_el(*_upright(grid), co, cross)
    if rasters and grid.kind == "el_az":
        notes.append("off its axes, the grid's planes are those of the other az/el mount")
    if (
        rasters
        and grid.kind == "true_view"
        and np.abs([grid.first, grid.second]).max() > _SMALL_ANGLE_DEG
    ):
        doubts.append(
            "the grid's angles are only approximated beyond 10°: export a θ-φ or u-v grid"
        )
    return PatternSet(
        cuts, rasters, field.frequency_hz, field.scale, None, tuple(notes), tuple(doubts)
    )
