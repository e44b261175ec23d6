"""Judging any mask over frequency."""

from __future__ import annotations

from collections.abc import Sequence

from ...campaign import Campaign
from ...evidence import Source, Spectrum
from ...results import CaseResult, Verdict
from ...standards.ets300159 import clause_6_1
from ..decision import in_doubt
from ..requirement import Case
from .carrier import carrier_of, missing_carrier
from .requirement import judge_spectra
from .rule import SpectrumRule


def judge_over_frequency(
    campaign: Campaign, source: Source, case: Case, rule: SpectrumRule, *, whole: bool
) -> CaseResult:
    """The spectra of `case` against `rule`: outside the nominated band, unless `whole`."""
    key, equipment = case.spectrum, campaign.equipment
    assert key is not None
    found = source.spectra(key)
    if not whole:
        rule = rule.outside_nominated_band(equipment, key.carrier_hz)
    if not rule.pieces:
        reason = "the mask lies inside the nominated band: add include_nominated_band = true"
        return CaseResult(Verdict.INCONCLUSIVE, (reason,))
    if key.probe and found.items and not found.errors and not _overlap(found.items, rule):
        return CaseResult(Verdict.NOT_APPLICABLE, ("this spot check lies outside the mask",))
    judge = judge_spectra if whole else clause_6_1.judge_outside_nominated_band
    result = judge(campaign, key, found, rule)
    if (key.point, key.state) == ("on_axis", "carrier_on"):
        return in_doubt(result, *missing_carrier(equipment, carrier_of(key), found.items))
    return result


def _overlap(spectra: Sequence[Spectrum], rule: SpectrumRule) -> bool:
    return any(
        spectrum.frequency_hz[0] <= piece.high and spectrum.frequency_hz[-1] >= piece.low
        for spectrum in spectra
        for piece in rule.pieces
    )
