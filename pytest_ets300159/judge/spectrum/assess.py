"""From the spectra of one case to its outcome."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign
from ...campaign.declaration import Judgement
from ...evidence import Found, Spectrum, SpectrumKey
from ...results import Verdict
from ...rf.spectrum.carrier_power import CREST_DB
from ...rf.spectrum.margins import Margins, Point
from ...rf.spectrum.sweep import is_alike
from ..decision import in_doubt, uncertainties, under_decision_rule, unreadable, with_errors
from ..findings import Finding, Outcome, Place, Remark
from . import causes, reservations
from .carrier import mistuned
from .found_again import BROAD, SAME_LINE_DB
from .rule import SpectrumRule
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
        return _decide(rule, rule.margins_of(spectra, judgement, sense), spectra, key.probe)

    outcome = under_decision_rule(judgement, moved, uncertainties(spectra))
    outcome = in_doubt(outcome, *mistuned(campaign.equipment, key))
    outcome = replace(
        outcome, evidence=spectra, assumptions=assumed(spectra, judgement, rule.bandwidth)
    )
    return with_errors(outcome, found.errors)


def assumed(
    spectra: Sequence[Spectrum], judgement: Judgement, bandwidth: float
) -> tuple[Finding, ...]:
    """The readings of ours that these spectra call on."""
    settings = {(each.rbw_hz, each.detector, each.frequency_hz.size) for each in spectra}
    calls = (
        (
            any(each.noise_floor_dbw is not None for each in spectra),
            Finding("assumes_noise_floor", clearance=judgement.noise_floor_clearance),
        ),
        (
            any(is_alike(each.rbw_hz, bandwidth) for each in spectra),
            Finding("assumes_reading"),
        ),
        (
            len(settings) > 1,
            Finding("assumes_found_again", line=SAME_LINE_DB, crest=CREST_DB, broad=BROAD),
        ),
        (any(each.is_finals for each in spectra), Finding("assumes_finals", crest=CREST_DB)),
    )
    return tuple(finding for is_called, finding in calls if is_called)


def _decide(
    rule: SpectrumRule, found: Margins, spectra: Sequence[Spectrum], is_spot_check: bool
) -> Outcome:
    if not rule.pieces:
        return Outcome.of(Verdict.INCONCLUSIVE, "all_left_out")
    worst = found.possible[0] if found.possible else None
    # A spot check need not cover the range, but what it does cover it must bound.
    asked = replace(found, unbounded=found.open) if is_spot_check and worst else found
    gaps = causes.gaps(asked, spectra, rule.excluded_bands)
    is_exact = worst and found.certain and found.certain[0].margin - worst.margin < _EXACT_DB
    warnings: tuple[Finding, ...] = ()
    if found.fails:
        warnings = (*gaps, *reservations.of_a_failure(found))
        over = [point for point in found.certain if point.margin < 0][:3]
        stated = (causes.located(rule, found, each, None if is_exact else "lower") for each in over)
        verdict, reasons = Verdict.FAIL, tuple(stated)
    elif gaps or worst is None or worst.margin < 0:
        verdict, reasons = (
            Verdict.INCONCLUSIVE,
            gaps + causes.doubts(rule, found) + causes.short_tables(found),
        )
        if not any(bins.upper.min() < np.inf for bins in found.bins):
            worst = None  # a margin from the lower bound alone would read as headroom
    else:
        verdict, warnings = Verdict.PASS, tuple(reservations.of_a_pass(rule, found))
        reasons = (causes.located(rule, found, worst, None if is_exact else "upper"),)
    return Outcome(
        verdict,
        reasons,
        margin=worst.margin if worst else None,
        best_margin=found.certain[0].margin if found.certain else None,
        margin_unit="dB" if worst else None,
        at=worst.at if worst else None,
        at_unit="Hz" if worst else None,
        worst_points=tuple(_place(rule, found, point) for point in found.possible[:5]),
        warnings=warnings,
        views=(view_of(rule, found, is_spot_check),),
    )


def _place(rule: SpectrumRule, found: Margins, point: Point) -> Place:
    level, limit = point.level + rule.from_dbw, point.limit + rule.from_dbw
    note: Remark = point.sweep.segment_at(point.at).origin.name if point.sweep else point.piece.name
    if any(low <= point.at <= high for low, high in found.unbounded):
        note = Finding("lower_bound_only", name=note)
    return Place(point.at, "Hz", level, limit, rule.unit, point.margin, note)
