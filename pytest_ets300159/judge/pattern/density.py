"""Off-axis EIRP density, which is the density on the axis + G(Φ) − G(0)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Pattern, Source, Spectrum, SpectrumKey
from ...results import Verdict
from ...rf.decibels import rounded
from ...rf.masks import Piece
from ...rf.pattern.cuts import on_axis_gain
from ..decision import in_doubt, uncertainties, under_decision_rule, unique
from ..findings import Finding, Outcome
from ..spectrum import causes
from ..spectrum.assess import assumed
from ..spectrum.carrier import carrier_of, measured_bandwidth, mistuned
from ..spectrum.rule import SpectrumRule
from ..spectrum.spot_checks import with_spot_checks
from . import gain
from .rule import GainRule
from .tracks import cuts_of

_FINE_RBW = 3e3
"""What to ask for, where the density's bounds lie too far apart."""
_WIDER = 1.25
"""A carrier that measures over this many declared bandwidths was sent at another symbol rate."""
_FLANK_DB = 20.0


def assess_density(
    campaign: Campaign,
    patterns: Sequence[Pattern],
    key: SpectrumKey | None,
    source: Source,
    rule: GainRule,
    bandwidth: float,
) -> Outcome:
    """The off-axis density in `bandwidth` against `rule`, with the headroom that is left."""
    input_headroom = _input_headroom(campaign, patterns, rule, bandwidth)

    def completed(outcome: Outcome, scans: Sequence[Spectrum]) -> Outcome:
        return replace(
            outcome,
            figures=outcome.figures + input_headroom,
            evidence=(*scans, *patterns),
            assumptions=unique(
                rule.assumptions, outcome.assumptions, assumed(scans, campaign.judgement, bandwidth)
            ),
        )

    if key is None:
        none = Outcome.of(Verdict.NOT_TESTED, "no_spectrum", point="on_axis", state="carrier_on")
        return completed(none, ())
    carrier, equipment = carrier_of(key), campaign.equipment

    def assess(scans: Sequence[Spectrum]) -> Outcome:
        outcome = _against_spectrum(campaign, patterns, scans, carrier, rule, bandwidth)
        return completed(in_doubt(outcome, *mistuned(equipment, key)), scans)

    return with_spot_checks(source, key, assess)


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
    cuts = [cut for pattern in patterns for cut in cuts_of(pattern, rule)]
    axial = [each for cut in cuts if (each := on_axis_gain(cut)) is not None]
    if not axial:
        gaps += (Finding("axis_unseen"),)
    if not found.possible or not axial:
        return Outcome(Verdict.INCONCLUSIVE, gaps)
    most = found.possible[0].level
    least = found.certain[0].level if found.certain else -math.inf
    on_axis = max((each.uncertainty_db or 0 for each in scans), default=0)

    def assess(sense: float, raised: float = 0.0) -> Outcome:
        def offset(pattern: Pattern, own: float | None) -> float:
            uncertainty = math.hypot(on_axis, pattern.uncertainty_db or 0)
            return most + raised - (min(axial) if own is None else own) + sense * uncertainty

        unit = f"dBW in {display.hertz(bandwidth)}"
        return _bounded(gain.against(campaign, patterns, rule, offset, unit), most, least)

    combined_uncertainty = [
        (name, None if value is None else math.hypot(on_axis, value))
        for name, value in uncertainties(patterns)
    ]
    stated = uncertainties(scans) + combined_uncertainty
    outcome = in_doubt(under_decision_rule(campaign.judgement, assess, stated), *gaps)
    if outcome.verdict is Verdict.PASS and (wider := _spread(campaign, carrier, scans, bandwidth)):
        denser = partial(assess, raised=wider.facts["by"])
        if under_decision_rule(campaign.judgement, denser, stated).verdict is not Verdict.PASS:
            outcome = in_doubt(outcome, wider)
    return replace(outcome, figures=_headroom(campaign.equipment, outcome, rule, most, bandwidth))


def _spread(
    campaign: Campaign, carrier: float, scans: Sequence[Spectrum], bandwidth: float
) -> Finding | None:
    """By how much a carrier that is much wider than declared thins the density out.

    A power P spread over a width W puts P · B / max(W, B) into a bandwidth B.
    """
    declared = campaign.equipment.occupied_bandwidth
    found = measured_bandwidth(campaign, carrier, scans)
    if not (found and found.is_resolved):
        return None
    # A strong line beside the carrier widens the occupied band, but spreads no power.
    part = found.sweep.touching(carrier - found.width, carrier + found.width)
    top = np.median(found.sweep.touching(carrier - declared / 2, carrier + declared / 2).level)
    width = min(found.width, float((part.right - part.left)[part.level > top - _FLANK_DB].sum()))
    if width <= _WIDER * declared:
        return None
    by = 10 * math.log10(max(width, bandwidth) / max(declared, bandwidth))
    return Finding("carrier_wider", measured=width, declared=declared, by=by)


def _bounded(outcome: Outcome, most: float, least: float) -> Outcome:
    """`outcome` took the density at its upper bound; only the lower bound can fail."""
    if outcome.margin is None:
        return outcome
    best = outcome.best_margin
    best = None if best is None or least == -math.inf else rounded(best + most - least)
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
    outcome = gain.against(campaign, patterns, rule, lambda pattern, own: 0.0)
    if outcome.margin is None or outcome.at is None:
        return ()
    # Lowered clear of the mask, the pattern's verdict shows whether it is enough to rely on.
    spare = outcome.margin - 1
    cleared = gain.against(campaign, patterns, rule, lambda pattern, own: spare)
    facts = {"bandwidth": bandwidth, "is_enough": cleared.verdict is Verdict.PASS}
    highest = Finding("highest_input_density_dbw", value=outcome.margin, **facts)
    return highest, Finding("limiting_angle_deg", value=outcome.at)
