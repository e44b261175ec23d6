"""Clause 6.1: off-axis spurious radiation."""

from __future__ import annotations

from dataclasses import replace

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Found, Inventory, Source, Spectrum, SpectrumKey
from ...evidence.spectrum import DBPW_AT_ONE_WATT
from ...judge import tables
from ...judge.decision import compared
from ...judge.planning import spectrum_cases
from ...judge.requirement import Case, Requirement
from ...judge.spectrum.requirement import judge_spectra
from ...judge.spectrum.rule import SpectrumRule
from ...judge.wording import limits
from ...results import CaseResult, Verdict
from ...rf.masks import Piece, SignalSum, lay_over


def rule(equipment: Equipment, key: SpectrumKey) -> SpectrumRule:
    """Table 1 when disabled; otherwise Table 2, with the 20 MHz sum in its place in two bands."""
    table = tables.TABLE_1 if key.state == "disabled" else tables.TABLE_2
    pieces = table.pieces(-DBPW_AT_ONE_WATT)
    for low, high in () if key.state == "disabled" else tables.SUMMED_BANDS:
        threshold = float(table.limit((low + high) / 2)) - DBPW_AT_ONE_WATT
        total = tables.SUMMED_TOTAL_DBPW - DBPW_AT_ONE_WATT
        summing = SignalSum(threshold, tables.SUMMED_WINDOW, total, table.name)
        name = f"the {display.hertz(tables.SUMMED_WINDOW)} allowance"
        pieces = lay_over(pieces, Piece(low, high, total, name, signal_sum=summing))
    whole = SpectrumRule(tuple(pieces), tables.SPURIOUS_BANDWIDTH, table.unit)
    return whole.outside_nominated_band(equipment, key.carrier_hz)


def _judge_spurious(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    key, equipment = case.spectrum, campaign.equipment
    assert key is not None
    return judge_outside_nominated_band(campaign, key, source.spectra(key), rule(equipment, key))


def judge_outside_nominated_band(
    campaign: Campaign, key: SpectrumKey, found: Found[Spectrum], mask: SpectrumRule
) -> CaseResult:
    """For a `mask` that leaves the nominated band out, wherever the key says where it is."""
    equipment = campaign.equipment
    result = judge_spectra(campaign, key, found, mask)
    if result.verdict is not Verdict.FAIL or key.carrier_hz is not None:
        return result
    # With no carrier stated, what fails in the transmit band may lie in the nominated band.
    beyond = judge_spectra(
        campaign, key, found, mask.without("transmit band", equipment.transmit_band)
    )
    if beyond.verdict is Verdict.FAIL:
        return beyond
    reason = f"{result.reasons[0]}, but may be in the nominated band: give the entry's carrier"
    return replace(result, verdict=Verdict.INCONCLUSIVE, reasons=(reason, *found.errors))


def _plan_disabled(campaign: Campaign, inventory: Inventory) -> list[Case]:
    return spectrum_cases(inventory, "off_axis", ["disabled"])


def _plan_enabled(campaign: Campaign, inventory: Inventory) -> list[Case]:
    return spectrum_cases(inventory, "off_axis", ["carrier_on"], optional=["carrier_off"])


def _heading(table: str) -> str:
    return (
        f"{table}: EIRP in any {display.hertz(tables.SPURIOUS_BANDWIDTH)}, outside the nominated "
        f"band and more than {display.degrees(tables.SPURIOUS_BEYOND_DEG)} off axis. "
        "The lower limit holds at a transition.\n"
    )


def _limit_disabled(equipment: Equipment) -> str:
    return _heading(tables.TABLE_1.name) + limits.over_frequency(tables.TABLE_1)


def _limit_enabled(equipment: Equipment) -> str:
    bands = display.listed([display.span(*band) for band in tables.SUMMED_BANDS])
    return (
        f"{_heading(tables.TABLE_2.name)}{limits.over_frequency(tables.TABLE_2)}\n"
        f"In {bands}, signals over the table may sum to {tables.SUMMED_TOTAL_DBPW:g} dBpW "
        f"in any {display.hertz(tables.SUMMED_WINDOW)}"
    )


def _judge_cable(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    length, least = campaign.conditions.cable_length, tables.SHORTEST_CABLE_M
    if length is None:
        reason = "no cable length was given: add cable_length to [conditions]"
        return CaseResult(Verdict.NOT_TESTED, (reason,))
    joined = f"the units were joined by {display.number(length)} m of cable"
    result = compared(True, joined, length - least, "m")
    if length < least:  # this says nothing against the terminal
        reason = f"{joined}: measure again with at least {least:g} m"
        return replace(result, verdict=Verdict.INCONCLUSIVE, reasons=(reason,))
    return result


REQUIREMENTS = (
    Requirement(
        "6.1a",
        "6.1",
        "Off-axis spurious, disabled",
        _limit_disabled,
        _judge_spurious,
        _plan_disabled,
    ),
    Requirement(
        "6.1b",
        "6.1",
        "Off-axis spurious, carrier on",
        _limit_enabled,
        _judge_spurious,
        _plan_enabled,
    ),
    Requirement(
        "6.1c",
        "6.1",
        "Cable between the units",
        lambda equipment: f"Measured with at least {tables.SHORTEST_CABLE_M:g} m of cable",
        _judge_cable,
    ),
)
