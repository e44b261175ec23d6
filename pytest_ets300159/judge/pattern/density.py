"""Off-axis EIRP density, which is the density on the axis + G(Φ) − G(0)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Cut, Found, Pattern, Spectrum, SpectrumKey
from ...results import Verdict
from ...rf.decibels import rounded
from ...rf.masks import Piece
from ...rf.pattern.cuts import on_axis_gain
from ..decision import in_doubt, uncertainties, under_decision_rule, unique, unreadable, with_errors
from ..findings import Finding, Outcome
from ..spectrum import causes
from ..spectrum.assess import assumed
from ..spectrum.carrier import carrier_of, missing_carrier, mistuned
from ..spectrum.rule import SpectrumRule
from . import gain
from .rule import GainRule

_FINE_RBW = 3e3
"""What to ask for, where the density's bounds lie too far apart."""


def assess_density(
    campaign: Campaign,
    patterns: Sequence[Pattern],
    key: SpectrumKey | None,
    scans: Found[Spectrum],
    rule: GainRule,
    bandwidth: float,
) -> Outcome:
    """The off-axis density in `bandwidth` against `rule`, with the headroom that is left."""
    if key is None:
        outcome = Outcome.of(Verdict.NOT_TESTED, "no_spectrum", point="on_axis", state="carrier_on")
    elif not scans.items:
        return unreadable(scans.errors)
    else:
        carrier, equipment = carrier_of(key), campaign.equipment
        outcome = _against_spectrum(campaign, patterns, scans.items, carrier, rule, bandwidth)
        unseen = missing_carrier(equipment, carrier, scans.items)
        outcome = in_doubt(outcome, *unseen, *mistuned(equipment, key))
    outcome = replace(
        outcome,
        figures=outcome.figures + _input_headroom(campaign, patterns, rule, bandwidth),
        evidence=(*scans.items, *patterns),
        assumptions=unique(
            rule.assumptions,
            outcome.assumptions,
            assumed(scans.items, campaign.judgement, bandwidth),
        ),
    )
    return with_errors(outcome, scans.errors)


def _against_spectrum(
    campaign: Campaign,
    patterns: Sequence[Pattern],
    scans: Sequence[Spectrum],
    carrier: float,
    rule: GainRule,
    bandwidth: float,
) -> Outcome:
    # Against a limit of 0 dBW, a point's level is the density itself.
    inside = Piece(*campaign.equipment.nominated_band(carrier), 0.0, "0 dBW")
    found = SpectrumRule((inside,), bandwidth, "dBW").margins_of(scans, campaign.judgement)
    gaps = causes.gaps(found, scans)
    cuts = [cut for pattern in patterns for cut in gain.cuts_of(pattern, rule)]
    axial = [each for cut in cuts if (each := on_axis_gain(cut)) is not None]
    if not axial:
        gaps += (Finding("axis_unseen"),)
    if not found.possible or not axial:
        return Outcome(Verdict.INCONCLUSIVE, gaps)
    most = found.possible[0].level
    least = found.certain[0].level if found.certain else -math.inf
    on_axis = max((each.uncertainty_db or 0 for each in scans), default=0)

    def assess(sense: float) -> Outcome:
        def offset(pattern: Pattern, cut: Cut) -> float:
            own = on_axis_gain(cut)
            uncertainty = math.hypot(on_axis, pattern.uncertainty_db or 0)
            return most - (min(axial) if own is None else own) + sense * uncertainty

        unit = f"dBW in {display.hertz(bandwidth)}"
        return _bounded(gain.against(campaign, patterns, rule, offset, unit), most, least)

    combined_uncertainty = [
        (name, None if value is None else math.hypot(on_axis, value))
        for name, value in uncertainties(patterns)
    ]
    stated = uncertainties(scans) + combined_uncertainty
    outcome = in_doubt(under_decision_rule(campaign.judgement, assess, stated), *gaps)
    return replace(outcome, figures=_headroom(campaign.equipment, outcome, rule, most, bandwidth))


def _bounded(outcome: Outcome, most: float, least: float) -> Outcome:
    """`outcome` took the density at its upper bound; only the lower bound can fail."""
    if outcome.margin is None:
        return outcome
    best = rounded(outcome.margin + most - least) if least > -math.inf else None
    if outcome.verdict is not Verdict.FAIL or (best is not None and best < 0):
        return replace(outcome, best_margin=best)
    reason = Finding("if_at_upper_bound", failure=outcome.reasons[0], most=most, rbw=_FINE_RBW)
    return replace(outcome, verdict=Verdict.INCONCLUSIVE, reasons=(reason,), best_margin=best)


def _headroom(
    equipment: Equipment, outcome: Outcome, rule: GainRule, density: float, bandwidth: float
) -> tuple[Finding, ...]:
    """A margin of m dB leaves room for 10^(m/10) times as many transmitters."""
    figures = [Finding("density_dbw", value=density, bandwidth=bandwidth)]
    if outcome.margin is not None:
        is_open, highest = outcome.verdict is Verdict.INCONCLUSIVE, density + outcome.margin
        figures.append(
            Finding("highest_density_dbw", value=highest, bandwidth=bandwidth, is_open=is_open)
        )
        if all(row.is_shared for row in rule.mask.rows):
            room = 10 ** (min(outcome.margin + 1e-9, 150) / 10)
            largest = math.floor(equipment.simultaneous_transmitters * room)
            figures.append(Finding("largest_n", value=largest, is_open=is_open))
    return tuple(figures)


def _input_headroom(
    campaign: Campaign, patterns: Sequence[Pattern], rule: GainRule, bandwidth: float
) -> tuple[Finding, ...]:
    """The pattern alone gives the highest density into the antenna: the mask less the gain."""
    outcome = gain.against(campaign, patterns, rule, lambda pattern, cut: 0.0)
    if outcome.margin is None or outcome.at is None:
        return ()
    # Lowered clear of the mask, the pattern's verdict shows whether it is enough to rely on.
    spare = outcome.margin - 1
    cleared = gain.against(campaign, patterns, rule, lambda pattern, cut: spare)
    facts = {"bandwidth": bandwidth, "is_enough": cleared.verdict is Verdict.PASS}
    highest = Finding("highest_input_density_dbw", value=outcome.margin, **facts)
    return highest, Finding("limiting_angle_deg", value=outcome.at)
