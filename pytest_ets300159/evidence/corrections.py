"""From an analyser's reading to EIRP. Tables are interpolated, and never extrapolated."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..common import display
from ..common.errors import EvidenceError
from .base import FileDigest, Floats, freeze, require_ascending, require_shape

Kind = Literal["loss", "gain", "antenna_factor", "terminal_gain", "distance"]

FIELD_STRENGTH = "dBuV/m"
_BLOCK = 2**16  # points corrected at once, so that a long trace needs no long temporaries
_LEAST_PATH_LOSS_DB = 30.0  # a loss this high may be a calibrated path; 1 m at 1 GHz is 32 dB
SPEED_OF_LIGHT = 299_792_458.0
_DBUV_AT_ONE_WATT = 120 + 10 * math.log10(50)  # P = U² / 50 Ω
_DBUV_PER_M_AT_ONE_WATT = 120 + 10 * math.log10(30)  # at 1 m: EIRP = E² d² / 30 Ω
_LEVEL_AT_ONE_WATT = {
    "dBW": 0.0,
    "W": 0.0,
    "dBm": 30.0,
    "mW": 30.0,
    "dBpW": 120.0,
    "dBuV": _DBUV_AT_ONE_WATT,
    "dBmV": _DBUV_AT_ONE_WATT - 60,
    FIELD_STRENGTH: _DBUV_PER_M_AT_ONE_WATT,
}


@dataclass(frozen=True, eq=False)
class Curve:
    """Decibels against frequency, from a table."""

    file: FileDigest
    frequency_hz: Floats
    value_db: Floats

    def __post_init__(self) -> None:
        freeze(self, "frequency_hz", "value_db")
        require_ascending(self.frequency_hz, "frequency_hz")
        require_shape(self.frequency_hz.shape, value_db=self.value_db)

    def at(self, frequency_hz: Floats) -> Floats:
        """Linear in frequency between rows; NaN outside the table and beside a blank row."""
        return np.asarray(
            np.interp(frequency_hz, self.frequency_hz, self.value_db, left=np.nan, right=np.nan)
        )

    def shortfall(self, frequency_hz: Floats) -> str | None:
        """Why the table does not serve all of these frequencies."""
        low, high = self.frequency_hz[[0, -1]]
        if frequency_hz.min() < low or frequency_hz.max() > high:
            return (
                f"{self.file.name} covers only {display.span(low, high)}, "
                "and a correction is never extrapolated"
            )
        if np.isnan(self.value_db).any() and np.isnan(self.at(frequency_hz)).any():
            return f"{self.file.name} has blank rows"
        return None


@dataclass(frozen=True)
class Step:
    """One correction: decibels (metres for a distance), or a table."""

    kind: Kind
    value: float | Curve
    in_dbi: bool = False

    def added_db(self, frequency_hz: Floats, *, is_field: bool) -> Floats | float:
        """What the step adds to a level. A distance acts on a field, or on a received power.

        The flux density EIRP / (4π d²) is E² / 120π Ω, so EIRP = E² d² / 30 Ω. E = AF · U.
        """
        value = self.value.at(frequency_hz) if isinstance(self.value, Curve) else self.value
        if self.kind == "distance":
            return 20 * np.log10(value) if is_field else _path_loss(frequency_hz, value)
        if self.kind == "antenna_factor":
            return value + _DBUV_AT_ONE_WATT - _DBUV_PER_M_AT_ONE_WATT
        return -value if self.kind == "gain" else value

    def __str__(self) -> str:
        name = self.kind.replace("_", " ")
        if isinstance(self.value, Curve):
            return f"{name} from {self.value.file.name}"
        unit = {"distance": "m", "antenna_factor": "dB/m", "terminal_gain": "dBi"}
        decibels = "dBi" if self.in_dbi else "dB"
        return f"{name} {display.number(self.value)} {unit.get(self.kind, decibels)}"


@dataclass(frozen=True)
class Chain:
    """Everything between the terminal and the reading. The order of the steps is immaterial."""

    steps: tuple[Step, ...] = ()

    @property
    def files(self) -> tuple[FileDigest, ...]:
        return tuple(dict.fromkeys(curve.file for curve in self._curves))

    @property
    def descriptions(self) -> tuple[str, ...]:
        return tuple(map(str, self.steps))

    @property
    def signature(self) -> tuple[str, ...]:
        """Equal for the same steps in any order, whether a gain is written in dB or in dBi."""
        return tuple(sorted(str(replace(step, in_dbi=False)) for step in self.steps))

    @property
    def _curves(self) -> list[Curve]:
        return [step.value for step in self.steps if isinstance(step.value, Curve)]

    def has(self, kind: Kind) -> bool:
        return any(step.kind == kind for step in self.steps)

    @property
    def has_path(self) -> bool:
        """Whether it spans the air, or the terminal's antenna."""
        return self.has("distance") or self.has("terminal_gain")

    @property
    def may_include_path(self) -> bool:
        return self._most_loss() >= _LEAST_PATH_LOSS_DB

    def value(self, kind: Kind, frequency_hz: float) -> float | None:
        """Of the step of this kind, if there is one. Past a table's end, its last row."""
        value = next((step.value for step in self.steps if step.kind == kind), None)
        if isinstance(value, Curve):
            return float(np.interp(frequency_hz, value.frequency_hz, value.value_db))
        return value

    def gap_reason(self, frequency_hz: Floats) -> str | None:
        """Why `eirp_dbw` is NaN at some of these frequencies; None if every table covers them."""
        reasons = (curve.shortfall(frequency_hz) for curve in self._curves)
        return "; ".join(dict.fromkeys(filter(None, reasons))) or None

    def eirp_dbw(self, frequency_hz: Floats, readings: Floats, unit: str) -> Floats:
        """`readings`, in one of the campaign's level units, as EIRP."""
        self.check(unit)
        level = in_decibels(readings, unit) - _LEVEL_AT_ONE_WATT[unit]
        is_field = unit == FIELD_STRENGTH or self.has("antenna_factor")
        for start in range(0, level.size, _BLOCK):
            block = slice(start, start + _BLOCK)
            for step in self.steps:
                level[block] += step.added_db(frequency_hz[block], is_field=is_field)
        return level

    def check(self, unit: str) -> None:
        """Raise `EvidenceError` unless the steps lead from a reading in `unit` to EIRP."""
        if problem := self._problem(unit):
            raise EvidenceError(problem)

    def _problem(self, unit: str) -> str | None:
        kinds = [step.kind for step in self.steps]
        is_field = unit == FIELD_STRENGTH or "antenna_factor" in kinds
        if unit not in _LEVEL_AT_ONE_WATT:
            return (
                f'"{unit}" is not a level that leads to EIRP: use {", ".join(_LEVEL_AT_ONE_WATT)}'
            )
        for kind in ("distance", "antenna_factor", "terminal_gain"):
            if kinds.count(kind) > 1:
                return f"corrections has {kind} more than once: keep one"
        if unit == FIELD_STRENGTH and "antenna_factor" in kinds:
            return "levels in dBµV/m already include an antenna factor: take it out of corrections"
        if "terminal_gain" in kinds and (is_field or "distance" in kinds):
            return (
                "terminal_gain is for conducted readings, but distance, antenna_factor and dBµV/m "
                "are for radiated ones: keep one kind in corrections"
            )
        if is_field and "distance" not in kinds:
            return 'a field strength gives EIRP only at a distance: add { distance = "3 m" }'
        has_antenna = any(step.kind == "gain" and step.in_dbi for step in self.steps)
        if has_antenna and "distance" not in kinds and not self.may_include_path:
            return (
                "corrections takes off a measuring antenna's gain, but not the path to it: "
                'add { distance = "3 m" }, or write the terminal\'s own gain as terminal_gain'
            )
        return None

    def _most_loss(self) -> float:
        losses = (step.value for step in self.steps if step.kind == "loss")
        return sum(np.nanmax(each.value_db) if isinstance(each, Curve) else each for each in losses)


def in_decibels(readings: Floats, unit: str) -> Floats:
    """Readings in a linear unit as decibels above that unit. No power at all is a gap."""
    if unit.startswith("dB"):
        return readings
    if (readings < 0).any():
        raise EvidenceError(f"a power in {unit} cannot be negative: check the unit")
    return np.asarray(10 * np.log10(np.where(readings > 0, readings, np.nan)))


def _path_loss(frequency_hz: Floats, distance_m: Floats | float) -> Floats:
    """Free-space loss between isotropic antennas, after Friis: L = (4π d / λ)²."""
    positive = np.where(frequency_hz > 0, frequency_hz, np.nan)
    return np.asarray(20 * np.log10(4 * np.pi * distance_m * positive / SPEED_OF_LIGHT))
