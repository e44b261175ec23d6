"""Clause 6.5: carrier suppression."""

from __future__ import annotations

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Inventory, Source
from ...judge import tables
from ...judge.planning import full_scans, no_spectrum, not_tested, spectrum_case
from ...judge.requirement import Case, Requirement
from ...judge.spectrum.carrier import carrier_of, inside_nominated_band
from ...judge.spectrum.requirement import judge_spectra
from ...judge.spectrum.rule import SpectrumRule
from ...results import CaseResult


def rule(equipment: Equipment, carrier: float) -> SpectrumRule:
    limit, bandwidth = tables.SUPPRESSION_DBW, tables.SUPPRESSION_BANDWIDTH
    return inside_nominated_band(equipment, carrier, limit, "the suppression limit", bandwidth)


def _plan(campaign: Campaign, inventory: Inventory) -> list[Case]:
    cases = [*map(spectrum_case, full_scans(inventory, "on_axis", "disabled"))]
    return cases or [not_tested("disabled", no_spectrum("on_axis", "disabled"))]


def _judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    key = case.spectrum
    assert key is not None
    mask = rule(campaign.equipment, carrier_of(key))
    return judge_spectra(campaign, key, source.spectra(key), mask)


def _limit(equipment: Equipment) -> str:
    return (
        f"Disabled: on-axis EIRP at most {tables.SUPPRESSION_DBW:g} dBW in any "
        f"{display.hertz(tables.SUPPRESSION_BANDWIDTH)} inside the nominated band"
    )


REQUIREMENTS = (Requirement("6.5", "6.5", "Carrier suppression", _limit, _judge, _plan),)
