"""The kinds of limit on the power in any reference bandwidth."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ...campaign import Campaign, Equipment
from ...campaign.entries import OFF_AXIS_BEYOND_DEG, Point, State
from ...evidence import Found, Inventory, Source, Spectrum, SpectrumKey
from ...evidence.spectrum import DBPW_AT_ONE_WATT
from ...results import Verdict
from ...rf.intervals import Interval, merged
from ...rf.masks import Mask, Piece, SignalSum, lay_over
from ...rf.spectrum.sweep import is_alike
from ..decision import in_doubt
from ..findings import Finding, Outcome
from ..planning import spectrum_cases
from ..requirement import Case, Requirement
from .assess import assess_spectra
from .carrier import carrier_of, measured_bandwidth
from .rule import SpectrumRule

_OVERSTATED = 1.1


@dataclass(frozen=True, kw_only=True)
class Summed:
    """In `bands`, signals may be over the table while those in any `window` sum to `total`."""

    name: str
    bands: tuple[Interval, ...]
    window: float
    total: float
    """In the table's unit."""


@dataclass(frozen=True, kw_only=True)
class NearIn:
    """A limit of `dbw` − 10 log N in so many occupied bandwidths, centred on the carrier."""

    times_occupied: float
    dbw: float

    def piece(self, equipment: Equipment, carrier: float) -> Piece:
        half = self.times_occupied * equipment.occupied_bandwidth / 2
        limit = self.dbw - 10 * math.log10(equipment.simultaneous_transmitters)
        return Piece(carrier - half, carrier + half, limit, "the near-in limit")

    def emission_band(self, equipment: Equipment, carrier: float) -> Interval:
        """The wider of this band and the nominated one: where the emission's edges are sought."""
        piece = self.piece(equipment, carrier)
        return min(equipment.nominated_band(carrier), (piece.low, piece.high))


@dataclass(frozen=True, kw_only=True, eq=False)
class SpectrumRequirement(Requirement):
    """The EIRP in any `bandwidth` meets `table`, which is in dBW or dBpW."""

    point: Point
    states: tuple[State, ...]
    """Each must be measured; carrier-off beside another, only if the terminal has that state."""
    if_given: tuple[State, ...] = ()
    table: Mask
    bandwidth: float
    nominated_band: Literal["left out", "included"] = "left out"
    summed: Summed | None = None

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        lacks = () if campaign.equipment.carrier_off_state else ("carrier_off",)
        needed = [state for state in self.states if state not in lacks] or self.states
        others = [state for state in self.states + self.if_given if state not in needed]
        return spectrum_cases(inventory, self.point, needed, others)

    def rule(
        self, equipment: Equipment, key: SpectrumKey, spectra: Sequence[Spectrum] = ()
    ) -> SpectrumRule:
        """The mask for one carrier."""
        whole = self._whole(equipment, key, spectra)
        if self.nominated_band == "included" or key.carrier_hz is None:
            return whole
        return whole.without("nominated band", equipment.nominated_band(key.carrier_hz))

    def _whole(
        self, equipment: Equipment, key: SpectrumKey, spectra: Sequence[Spectrum]
    ) -> SpectrumRule:
        table, summed = self.table.shared_among(equipment.simultaneous_transmitters), self.summed
        to_dbw = -DBPW_AT_ONE_WATT if table.unit == "dBpW" else 0.0
        pieces = table.pieces(to_dbw)
        for low, high in summed.bands if summed else ():
            assert summed is not None
            threshold, total = float(table.limit((low + high) / 2)) + to_dbw, summed.total + to_dbw
            summing = SignalSum(threshold, summed.window, total, table.name)
            pieces = lay_over(pieces, Piece(low, high, total, summed.name, signal_sum=summing))
        return SpectrumRule(tuple(pieces), self.bandwidth, table.unit)

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        key, equipment = case.spectrum, campaign.equipment
        assert key is not None
        found = source.spectra(key)
        rule = self.rule(equipment, key, found.items)
        if not rule.pieces and len(rule.excluded) == 1:
            return Outcome.of(Verdict.INCONCLUSIVE, "mask_in_nominated_band")
        if key.probe and found.items and not found.errors and not _overlap(found.items, rule):
            return Outcome.of(Verdict.NOT_APPLICABLE, "spot_check_outside")
        outcome = assess_spectra(campaign, key, found, rule)
        if outcome.verdict is Verdict.FAIL and self.nominated_band == "left out":
            outcome = _unless_in_unstated_band(outcome, campaign, key, found, rule)
        return self._concluded(outcome, rule, found.items)

    def _concluded(
        self, outcome: Outcome, rule: SpectrumRule, spectra: Sequence[Spectrum]
    ) -> Outcome:
        return outcome

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        is_off_axis = self.point == "off_axis"
        place = (
            Finding("off_axis", angle=OFF_AXIS_BEYOND_DEG) if is_off_axis else Finding("on_axis")
        )
        is_outside = self.nominated_band == "left out"
        yield Finding("demands_spectrum", rule=self, is_outside=is_outside, place=place)
        for row in self.table.rows:
            yield Finding("spectrum_row", span=(row.start, row.end), row=row, unit=self.table.unit)
        if self.summed:
            yield Finding("demands_sum", summed=self.summed, unit=self.table.unit)


@dataclass(frozen=True, kw_only=True, eq=False)
class OnAxisRequirement(SpectrumRequirement):
    """Spurious radiation beside the carrier, under one limit across the band."""

    point: Point = "on_axis"
    near_in: NearIn | None = None
    intermodulation: Literal["left out", "included"] = "included"
    rbw: float
    """What the standard asks for. Another is judged, and listed as a deviation."""

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        """An overstated bandwidth widens the near-in band. Nothing may pass by that alone."""
        outcome, key, equipment = (
            super().assess(campaign, source, case),
            case.spectrum,
            campaign.equipment,
        )
        if self.near_in is None or key is None or outcome.verdict is not Verdict.PASS:
            return outcome
        whole = replace(key, probe=False)
        has_whole = whole in source.inventory().spectra
        found = measured_bandwidth(
            campaign, carrier_of(key), source.spectra(whole if has_whole else key).items
        )
        if not (
            found and found.is_resolved and equipment.occupied_bandwidth > _OVERSTATED * found.width
        ):
            return outcome
        narrower = equipment.model_copy(update={"occupied_bandwidth": found.width})
        strict = super().assess(campaign.model_copy(update={"equipment": narrower}), source, case)
        if strict.verdict.conforms:
            return outcome
        facts = {"declared": equipment.occupied_bandwidth, "measured": found.width}
        return in_doubt(
            outcome, Finding("near_in_overstated", **facts, otherwise=strict.reasons[0])
        )

    def _whole(
        self, equipment: Equipment, key: SpectrumKey, spectra: Sequence[Spectrum]
    ) -> SpectrumRule:
        rule, (low, high) = super()._whole(equipment, key, spectra), self.table.extent
        if self.near_in:
            near = self.near_in.piece(equipment, carrier_of(key))
            if near.low < high and near.high > low:
                near = replace(near, low=max(near.low, low), high=min(near.high, high))
                rule = replace(rule, pieces=tuple(lay_over(rule.pieces, near)))
        for band in intermodulation(spectra) if self.intermodulation == "left out" else ():
            rule = rule.without("intermodulation", band)
        return rule

    def _concluded(
        self, outcome: Outcome, rule: SpectrumRule, spectra: Sequence[Spectrum]
    ) -> Outcome:
        left_out = (
            Finding("intermodulation", band=band)
            for name, band in rule.excluded
            if name == "intermodulation"
        )
        deviations = tuple(
            Finding("other_rbw", name=each.origin.name, rbw=rbw, wanted=self.rbw)
            for each in spectra
            if (rbw := each.rbw_hz) and not is_alike(rbw, self.rbw)
        )
        warnings = (*outcome.warnings, *left_out)
        return replace(outcome, deviations=deviations, warnings=warnings)

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        (row,) = self.table.rows
        yield Finding("demands_on_axis", rule=self)
        if self.near_in is None:
            yield Finding("demands_in_states", states=self.states, row=row)
            return
        width = self.near_in.times_occupied * equipment.occupied_bandwidth
        yield Finding("demands_near_in", width=width, dbw=self.near_in.dbw, row=row)
        is_left_out = self.intermodulation == "left out"
        yield Finding("with_n", n=equipment.simultaneous_transmitters, is_left_out=is_left_out)


@dataclass(frozen=True, kw_only=True, eq=False)
class InBandRequirement(SpectrumRequirement):
    """One limit, which holds only inside the nominated band."""

    point: Point = "on_axis"
    nominated_band: Literal["left out", "included"] = "included"

    def _whole(
        self, equipment: Equipment, key: SpectrumKey, spectra: Sequence[Spectrum]
    ) -> SpectrumRule:
        rule, (low, high) = (
            super()._whole(equipment, key, spectra),
            equipment.nominated_band(carrier_of(key)),
        )
        return replace(rule, pieces=(replace(rule.pieces[0], low=low, high=high),))

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_in_band", rule=self, row=self.table.rows[0])


def intermodulation(spectra: Sequence[Spectrum]) -> list[Interval]:
    return merged(band for spectrum in spectra for band in spectrum.intermodulation_hz)


def _overlap(spectra: Sequence[Spectrum], rule: SpectrumRule) -> bool:
    return any(
        spectrum.frequency_hz[0] <= piece.high and spectrum.frequency_hz[-1] >= piece.low
        for spectrum in spectra
        for piece in rule.pieces
    )


def _unless_in_unstated_band(
    failure: Outcome,
    campaign: Campaign,
    key: SpectrumKey,
    found: Found[Spectrum],
    rule: SpectrumRule,
) -> Outcome:
    """With no carrier stated, what fails in the transmit band may lie in the nominated band."""
    if key.carrier_hz is not None:
        return failure
    beyond = rule.without("transmit band", campaign.equipment.transmit_band)
    if (outcome := assess_spectra(campaign, key, found, beyond)).verdict is Verdict.FAIL:
        return outcome
    reason = Finding("may_be_nominated", failure=failure.reasons[0])
    return replace(failure, verdict=Verdict.INCONCLUSIVE, reasons=(reason, *found.errors))
