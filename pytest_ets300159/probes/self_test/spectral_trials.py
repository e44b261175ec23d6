"""Trials of the limits over frequency: clauses 6.1, 6.2 and 6.5."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...campaign.declaration import Waivers
from ...campaign.entries import Point, State
from ...evidence import Detector, MemorySource, Spectrum, SpectrumKey
from ...results import Verdict
from .. import reference_limits, synthetic
from ..reference_limits import NO_LIMIT
from ..synthetic import JUST_DB, with_neighbours
from .declaration import Declaration
from .trial import DOES_NOT_FAIL, FAILS, PASSES, UNDECIDED, Trial, between

_PICOWATT_DBW = -120.0
_LOUD_DBW = 40.0
"""Over every limit: the carrier, and any line where no limit should apply."""
_FLOOR_DBW = -160.0
_FILLED = 0.98
"""The share of the nominated band that the on-axis carrier takes."""


@dataclass(frozen=True)
class SpectralLimit:
    declaration: Declaration
    requirement: str
    point: Point
    states: tuple[State, ...]
    bandwidth_hz: float
    edges: tuple[float, ...]
    at: Callable[[float], float]
    """The limit on a lone line, in dBW."""

    def corners(self) -> Iterator[Trial]:
        places = [hz for hz in (*self.edges, *between(self.edges)) if self.at(hz) < NO_LIMIT]
        at_limit = {hz: self.at(hz) for hz in places}
        yield self.lines("lines exactly at the limit", at_limit, PASSES, 0.0)
        for hz in (*with_neighbours(self.edges), *between(self.edges)):
            yield self.trial(hz, JUST_DB, is_complete=False)
        low, high = max(itertools.pairwise(self.edges), key=self._limited_width)
        if high - low > 8 * self.bandwidth_hz:
            yield self._gap(low + (high - low) / 8, low + (high - low) * 3 / 8)
            yield self._noise((low + high) / 2)

    def trial(self, position: float, excess_db: float, is_complete: bool = True) -> Trial:
        limit = self.at(position)
        level = limit + excess_db if limit < NO_LIMIT else _LOUD_DBW
        what = f"a line of {level:.4f} dBW at {position!r} Hz"
        # A bin beside a boundary reaches across it, so the judge may doubt what is allowed there.
        is_clear = all(edge == position or abs(edge - position) > self._step for edge in self.edges)
        is_clear &= not (self._is_modulated and self._is_on_carrier(position))  # it looks bare
        verdicts = FAILS if level > limit else PASSES if is_complete and is_clear else DOES_NOT_FAIL
        margin = -excess_db if limit < NO_LIMIT else None
        return self.lines(what, {position: level}, verdicts, margin, is_complete)

    def lines(
        self,
        what: str,
        lines: Mapping[float, float],
        verdicts: tuple[Verdict, ...],
        margin: float | None,
        is_complete: bool = True,
    ) -> Trial:
        """Only a complete scan can pass, but a short one can fail, and is judged sooner."""
        if is_complete:
            return self.given(what, self.scan(lines), verdicts, margin)
        alone = [synthetic.line(hz, dbw, **self._settings) for hz, dbw in lines.items()]
        return self.given(what, alone, verdicts, margin, self.states[:1])

    def scan(self, lines: Mapping[float, float]) -> list[Spectrum]:
        """The whole range with `lines`, and with a carrier if that is on."""
        declared, reach = self.declaration, (self.edges[0], self.edges[-1])
        if self._is_modulated:  # in a sweep of its own, as if the rest were taken through a notch
            width = _FILLED * declared.equipment.nominated_bandwidth
            carrier = synthetic.carrier(declared.carrier_hz, width, declared.carrier_dbw)
            return [*synthetic.scan(lines, reach, **self._settings), carrier]
        if "carrier_on" in self.states and not any(map(self._is_on_carrier, lines)):
            lines = {**lines, declared.carrier_hz: _LOUD_DBW}
        return synthetic.scan(lines, reach, **self._settings)

    @property
    def _is_modulated(self) -> bool:
        return self.point == "on_axis" and "carrier_on" in self.states

    def _is_on_carrier(self, hz: float) -> bool:
        return abs(hz - self.declaration.carrier_hz) <= (synthetic.LINE_BINS + 1) * self._step

    def given(
        self,
        what: str,
        spectra: Sequence[Spectrum],
        verdicts: tuple[Verdict, ...],
        margin: float | None = None,
        states: tuple[State, ...] | None = None,
    ) -> Trial:
        carrier = self.declaration.carrier_hz
        keys = (SpectrumKey(self.point, state, carrier) for state in states or self.states)
        source = MemorySource(dict.fromkeys(keys, spectra))
        return Trial(what, self.requirement, self.declaration.campaign, verdicts, source, margin)

    def _gap(self, low: float, high: float) -> Trial:
        scan = self.scan({low: _FLOOR_DBW, high: _FLOOR_DBW})
        kept = [each for each in scan if not low < each.frequency_hz[0] < high - 3 * self._step]
        return self.given(f"a clean scan that skips {low:g} to {high:g} Hz", kept, UNDECIDED)

    def _noise(self, hz: float) -> Trial:
        """Flat noise through a narrower filter shows that the reference bandwidth is right."""
        rbw, bins = self.bandwidth_hz / 10, np.arange(-20, 21)
        reading = self.at(hz) + JUST_DB - 10 * math.log10(10 / 1.065)
        noise = synthetic.sweep(hz + bins * rbw, np.full(bins.shape, reading), rbw, Detector.RMS)
        return self.given(f"noise just over the limit at {hz!r} Hz", [noise], FAILS, -JUST_DB)

    def _limited_width(self, interval: tuple[float, float]) -> float:
        return (interval[1] - interval[0]) * (self.at(sum(interval) / 2) < NO_LIMIT)

    @cached_property
    def _step(self) -> float:
        return min(self.bandwidth_hz / 2, float(np.diff(self.edges).min()) / 16)

    @property
    def _settings(self) -> dict[str, float]:
        return {"rbw_hz": self.bandwidth_hz, "step_hz": self._step, "floor_dbw": _FLOOR_DBW}


def _outside_band(
    declaration: Declaration,
    requirement: str,
    point: Point,
    states: tuple[State, ...],
    edges: Sequence[float],
    limit: Callable[[float], float],
) -> SpectralLimit:
    """`limit`, but for the nominated band."""
    low, high = declaration.around_carrier(declaration.equipment.nominated_bandwidth)
    kept = (hz for hz in edges if not low < hz < high)
    return SpectralLimit(
        declaration,
        requirement,
        point,
        states,
        100e3,
        tuple(sorted({*kept, low, high})),
        lambda hz: NO_LIMIT if low <= hz <= high else limit(hz),
    )


def disabled_limit(declaration: Declaration) -> SpectralLimit:
    def limit(hz: float) -> float:
        return reference_limits.table_1(hz) + _PICOWATT_DBW

    edges = reference_limits.TABLE_1_EDGES_HZ
    return _outside_band(declaration, "6.1a", "off_axis", ("disabled",), edges, limit)


def carrier_on_limit(declaration: Declaration) -> SpectralLimit:
    def limit(hz: float) -> float:
        return reference_limits.lone_spur(hz) + _PICOWATT_DBW

    edges = reference_limits.TABLE_2_EDGES_HZ
    return _outside_band(declaration, "6.1b", "off_axis", ("carrier_on",), edges, limit)


def off_axis_limits(declaration: Declaration) -> list[SpectralLimit]:
    return [disabled_limit(declaration), carrier_on_limit(declaration)]


def on_axis_limits(declaration: Declaration) -> list[SpectralLimit]:
    low, high = uplink = reference_limits.UPLINK_HZ
    equipment = declaration.equipment
    if equipment.occupied_bandwidth >= _FILLED * equipment.nominated_bandwidth:
        waived = Waivers(carrier_power="The declared carrier does not fit its nominated band")
        declaration = declaration.judged_with(waive=waived)
    near_in = declaration.around_carrier(5 * declaration.equipment.occupied_bandwidth)
    nominated = declaration.around_carrier(declaration.equipment.nominated_bandwidth)

    def carrier_on(hz: float) -> float:
        limit = 18 if near_in[0] <= hz <= near_in[1] else 4
        return limit - declaration.ten_log_n if low <= hz <= high else NO_LIMIT

    def silent(hz: float) -> float:
        return -21 if low <= hz <= high else NO_LIMIT

    def suppressed(hz: float) -> float:
        return 4 if nominated[0] <= hz <= nominated[1] else NO_LIMIT

    edges = (*uplink, *(hz for hz in near_in if low < hz < high))
    no_carrier: tuple[State, ...] = ("disabled", "carrier_off")
    return [
        _outside_band(declaration, "6.2-1", "on_axis", ("carrier_on",), edges, carrier_on),
        _outside_band(declaration, "6.2-2", "on_axis", no_carrier, uplink, silent),
        SpectralLimit(declaration, "6.5", "on_axis", ("disabled",), 4e3, nominated, suppressed),
    ]


def allowance_trials(declaration: Declaration) -> Iterator[Trial]:
    """Pairs of spurs where those over the table may sum to 78 dBpW in any 20 MHz."""
    limit, window = carrier_on_limit(declaration), reference_limits.ALLOWANCE_WINDOW_HZ
    whole = reference_limits.ALLOWANCE_DBPW
    half = whole - 10 * math.log10(2)
    for hz in (14.8e9, 28.5e9):
        table = reference_limits.table_2(hz)
        for first, second, apart, margin in (
            (half, half, window / 2, 0.0),
            (half + JUST_DB, half + JUST_DB, window - 100e3, -JUST_DB),
            (half + JUST_DB, half + JUST_DB, window, -JUST_DB),
            (whole, whole, window + 100e3, 0.0),
            (whole, table, window / 2, 0.0),
            (whole, table + JUST_DB, window / 2, -JUST_DB),
        ):
            what = f"spurs of {first:.3f} and {second:.3f} dBpW, {apart:g} Hz apart at {hz:g} Hz"
            lines = {hz: first + _PICOWATT_DBW, hz + apart: second + _PICOWATT_DBW}
            yield limit.lines(what, lines, FAILS if margin < 0 else PASSES, margin, margin >= 0)
        yield disabled_limit(declaration).trial(hz, JUST_DB, is_complete=False)


def decision_rule_trials(declaration: Declaration) -> Iterator[Trial]:
    """A spur about one uncertainty from its limit, either way, under each decision rule."""
    hz, uncertainty = 5e9, 2.0
    inside, outside = uncertainty - JUST_DB, uncertainty + JUST_DB
    for rule, excess, verdicts in (
        ("shared_risk", -JUST_DB, PASSES),
        ("shared_risk", JUST_DB, FAILS),
        ("guard_band", -outside, PASSES),
        ("guard_band", -inside, UNDECIDED),
        ("guard_band", inside, UNDECIDED),
        ("guard_band", outside, FAILS),
    ):
        limit = disabled_limit(declaration.judged_with(decision_rule=rule))
        scan = limit.scan({hz: limit.at(hz) + excess})
        what = f"a spur {excess:+g} dB from the limit, uncertain by {uncertainty:g} dB, {rule}"
        spectra = [replace(each, uncertainty_db=uncertainty) for each in scan]
        yield limit.given(what, spectra, verdicts, -excess)
