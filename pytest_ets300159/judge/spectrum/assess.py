"""From the spectra of one case to its outcome."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign
from ...campaign.declaration import Judgement
from ...evidence import Found, Spectrum, SpectrumKey
from ...results import Verdict
from ...rf.spectrum.margins import Margins, Point
from ..decision import in_doubt, uncertainties, under_decision_rule, unreadable, with_errors
from ..findings import Finding, Outcome, Place, Remark
from . import causes
from .carrier import mistuned
from .rule import SpectrumRule, raised
from .view import view_of

_EXACT_DB = 0.05
"""Bounds that lie this close are reported as one level."""


def assess_spectra(
    campaign: Campaign, key: SpectrumKey, found: Found[Spectrum], rule: SpectrumRule
) -> Outcome:
    spectra, judgement = found.items, campaign.judgement
    if not spectra:
        return unreadable(found.errors)

    def moved(sense: float) -> Outcome:
        return _decide(rule, rule.margins_of(raised(spectra, sense), judgement), spectra, key.probe)

    outcome = under_decision_rule(judgement, moved, uncertainties(spectra))
    outcome = in_doubt(outcome, *mistuned(campaign.equipment, key))
    outcome = replace(outcome, evidence=spectra, assumptions=assumed(spectra, judgement))
    return with_errors(outcome, found.errors)


def assumed(spectra: Sequence[Spectrum], judgement: Judgement) -> tuple[Finding, ...]:
    if all(each.noise_floor_dbw is None for each in spectra):
        return ()
    return (Finding("assumes_noise_floor", clearance=judgement.noise_floor_clearance),)


def _decide(
    rule: SpectrumRule, found: Margins, spectra: Sequence[Spectrum], is_spot_check: bool
) -> Outcome:
    if not rule.pieces:
        return Outcome.of(Verdict.INCONCLUSIVE, "all_left_out")
    worst = found.possible[0] if found.possible else None
    gaps = () if is_spot_check and worst else causes.gaps(found, spectra, rule.excluded_bands)
    is_exact = worst and found.certain and found.certain[0].margin - worst.margin < _EXACT_DB
    if found.fails:
        over = [point for point in found.certain if point.margin < 0][:3]
        stated = (causes.statement(rule, each, None if is_exact else "lower") for each in over)
        verdict, reasons = Verdict.FAIL, tuple(stated)
    elif gaps or worst is None or worst.margin < 0:
        verdict, reasons = Verdict.INCONCLUSIVE, gaps + causes.doubts(rule, found)
        if not any(bins.upper.min() < np.inf for bins in found.bins):
            worst = None  # a margin from the lower bound alone would read as headroom
    else:
        verdict = Verdict.PASS
        reasons = (causes.statement(rule, worst, None if is_exact else "upper"),)
    return Outcome(
        verdict,
        reasons,
        margin=worst.margin if worst else None,
        best_margin=found.certain[0].margin if found.certain else None,
        margin_unit="dB" if worst else None,
        at=worst.at if worst else None,
        at_unit="Hz" if worst else None,
        worst_points=tuple(_place(rule, found, point) for point in found.possible[:5]),
        warnings=gaps if found.fails else (),
        views=(view_of(rule, found, is_spot_check),),
    )


def _place(rule: SpectrumRule, found: Margins, point: Point) -> Place:
    level, limit = point.level + rule.from_dbw, point.limit + rule.from_dbw
    note: Remark = point.sweep.name_at(point.at) if point.sweep else point.piece.name
    if any(low <= point.at <= high for low, high in found.unbounded):
        note = Finding("lower_bound_only", name=note)
    return Place(point.at, "Hz", level, limit, rule.unit, point.margin, note)
