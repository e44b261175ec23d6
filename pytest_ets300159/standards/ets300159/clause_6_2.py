"""Clause 6.2: on-axis spurious radiation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Inventory, Source, Spectrum, SpectrumKey
from ...judge import tables
from ...judge.decision import unique
from ...judge.planning import spectrum_cases
from ...judge.requirement import Case, Requirement, ten_log_n
from ...judge.spectrum.carrier import carrier_of, missing_carrier, near_in_band
from ...judge.spectrum.requirement import judge_spectra
from ...judge.spectrum.rule import SpectrumRule
from ...judge.wording import limits
from ...results import CaseResult
from ...rf.intervals import Interval, merged
from ...rf.masks import Piece, lay_over
from ...rf.spectrum.band_power import at_most


def rule(equipment: Equipment, key: SpectrumKey, spectra: Sequence[Spectrum]) -> SpectrumRule:
    low, high = tables.TRANSMIT_BAND
    carrier = carrier_of(key)
    if key.state != "carrier_on":
        pieces = [Piece(low, high, tables.ON_AXIS_SILENT_DBW, "the on-axis limit")]
    else:
        pieces = [Piece(low, high, tables.ON_AXIS_DBW - ten_log_n(equipment), "the on-axis limit")]
        near_low, near_high = near_in_band(equipment, carrier)
        if near_low < high and near_high > low:
            pieces = lay_over(pieces, near_in(equipment, max(near_low, low), min(near_high, high)))
    mask = SpectrumRule(tuple(pieces), tables.SPURIOUS_BANDWIDTH, "dBW")
    for band in intermodulation(spectra) if key.state == "carrier_on" else ():
        mask = mask.without("intermodulation", band)
    return mask.outside_nominated_band(equipment, carrier)


def near_in(equipment: Equipment, low: float, high: float) -> Piece:
    return Piece(low, high, tables.NEAR_IN_DBW - ten_log_n(equipment), "the near-in limit")


def intermodulation(spectra: Sequence[Spectrum]) -> list[Interval]:
    return merged(band for spectrum in spectra for band in spectrum.intermodulation_hz)


def rbw_deviations(spectra: Sequence[Spectrum]) -> tuple[str, ...]:
    wanted = tables.ON_AXIS_RBW
    return unique(
        f"{each.origin.name} was measured with an RBW of {display.hertz(each.rbw_hz)}, "
        f"not {display.hertz(wanted)}"
        for each in spectra
        if each.rbw_hz and not (at_most(each.rbw_hz, wanted) and at_most(wanted, each.rbw_hz))
    )


def _judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    key, equipment = case.spectrum, campaign.equipment
    assert key is not None
    found = source.spectra(key)
    mask = rule(equipment, key, found.items)
    result = judge_spectra(campaign, key, found, mask)
    # A notch filter may hide the carrier here. Clauses 6.3 and 6.4 cannot pass without it.
    is_on = key.state == "carrier_on"
    unseen = missing_carrier(equipment, carrier_of(key), found.items) if is_on else ()
    left_out = tuple(
        f"{display.span(*band)} is left out as intermodulation"
        for name, band in mask.excluded
        if name == "intermodulation"
    )
    deviations = rbw_deviations(found.items)
    return replace(result, deviations=deviations, warnings=result.warnings + unseen + left_out)


def _plan_carrier_on(campaign: Campaign, inventory: Inventory) -> list[Case]:
    return spectrum_cases(inventory, "on_axis", ["carrier_on"])


def _plan_silent(campaign: Campaign, inventory: Inventory) -> list[Case]:
    if campaign.equipment.carrier_off_state:
        return spectrum_cases(inventory, "on_axis", ["disabled", "carrier_off"])
    return spectrum_cases(inventory, "on_axis", ["disabled"], optional=["carrier_off"])


def _heading() -> str:
    return (
        f"On-axis EIRP in any {display.hertz(tables.SPURIOUS_BANDWIDTH)} from "
        f"{display.span(*tables.TRANSMIT_BAND)}, outside the nominated band\n"
    )


def _limit_carrier_on(equipment: Equipment) -> str:
    width = display.hertz(tables.NEAR_IN_OVER_OCCUPIED * equipment.occupied_bandwidth)
    return (
        f"{_heading()}In the {width} centred on the carrier: "
        f"{tables.NEAR_IN_DBW:g} − 10 log N dBW\n"
        f"Elsewhere: {tables.ON_AXIS_DBW:g} − 10 log N dBW\n"
        f"N = {equipment.simultaneous_transmitters}; intermodulation products are left out"
    )


def _limit_silent(equipment: Equipment) -> str:
    return f"{_heading()}Disabled and carrier off: {limits.signed(tables.ON_AXIS_SILENT_DBW)} dBW"


REQUIREMENTS = (
    Requirement(
        "6.2-1", "6.2", "On-axis spurious, carrier on", _limit_carrier_on, _judge, _plan_carrier_on
    ),
    Requirement(
        "6.2-2", "6.2", "On-axis spurious, no carrier", _limit_silent, _judge, _plan_silent
    ),
)
