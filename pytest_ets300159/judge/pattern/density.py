"""Clause 6.4: off-axis EIRP density = on-axis density + G(Φ) − G(0)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Cut, Found, Inventory, Pattern, PatternKey, Source, Spectrum
from ...judge import tables
from ...results import CaseResult, Figure, Verdict
from ...rf.decibels import rounded
from ...rf.pattern.cuts import POLARISATIONS, Polarisation, on_axis_gain
from .. import planning
from ..decision import in_doubt, under_decision_rule, unreadable, with_errors
from ..requirement import Case, Requirement, ten_log_n
from ..spectrum import causes, requirement
from ..spectrum.carrier import carrier_of, inside_nominated_band, missing_carrier
from ..spectrum.rule import SpectrumRule
from ..wording import limits as limit_text
from ..wording.records import records_of
from . import gain
from .rule import GainRule


def _rule(equipment: Equipment, polarisation: Polarisation) -> GainRule:
    """Every sample is judged: this clause has no allowance for a share of the peaks."""
    less = ten_log_n(equipment)
    if polarisation == "cross":
        return GainRule(tables.TABLE_4.shifted(-less), "cross", peaks_percent=None)
    return GainRule(
        tables.TABLE_3.shifted(-less),
        "co",
        peaks_percent=None,
        spillover=equipment.spillover,
        spillover_limit=tables.SPILLOVER_DBW - less,
        orbit_plane_only=equipment.orbit_plane_antenna,
    )


def density_rule(equipment: Equipment, carrier: float) -> SpectrumRule:
    """A limit of 0 dBW in the nominated band, so that the margin is minus the density."""
    return inside_nominated_band(equipment, carrier, 0.0, "0 dBW", tables.DENSITY_BANDWIDTH)


def plan(campaign: Campaign, inventory: Inventory) -> list[Case]:
    """Each carrier with the transmit pattern nearest in frequency."""
    keys = planning.patterns_in_band(campaign.equipment, inventory, "transmit")
    scans = planning.full_scans(inventory, "on_axis", "carrier_on")
    if not keys:
        return [planning.not_tested("", planning.no_pattern(inventory, "transmit"))]
    cases = []
    for scan in scans:
        nearest = planning.nearest((key.frequency_hz for key in keys), carrier_of(scan))
        for frequency in nearest:
            case = replace(planning.spectrum_case(scan), pattern=PatternKey("transmit", frequency))
            name = planning.label(case.label, "pattern", float(frequency))
            cases.append(replace(case, label=name) if len(nearest) > 1 else case)
    return cases or [*map(planning.pattern_case, keys)]


def _judge(
    polarisation: Polarisation, campaign: Campaign, source: Source, case: Case
) -> CaseResult:
    rule = _rule(campaign.equipment, polarisation)
    return judge_density(campaign, source, case, rule, tables.DENSITY_BANDWIDTH)


def judge_density(
    campaign: Campaign, source: Source, case: Case, rule: GainRule, bandwidth: float
) -> CaseResult:
    """The off-axis density in `bandwidth` against `rule`, with the headroom that is left."""
    assert case.pattern is not None
    patterns = source.patterns(case.pattern)
    scans = source.spectra(case.spectrum) if case.spectrum else Found[Spectrum]()
    errors = patterns.errors + scans.errors
    if not patterns.items or (case.spectrum and not scans.items):
        return unreadable(errors)
    if case.spectrum is None:
        result = CaseResult(Verdict.NOT_TESTED, (planning.no_spectrum("on_axis", "carrier_on"),))
    else:
        carrier = carrier_of(case.spectrum)
        result = _against_spectrum(campaign, patterns.items, scans.items, carrier, rule, bandwidth)
        result = in_doubt(result, *missing_carrier(campaign.equipment, carrier, scans.items))
        result = in_doubt(result, *requirement.mistuned(campaign.equipment, case.spectrum))
    result = replace(
        result,
        figures=result.figures + _input_headroom(campaign, patterns.items, rule, bandwidth),
        evidence=records_of([*scans.items, *patterns.items]),
        assumptions=result.assumptions + requirement.assumed(scans.items, campaign.judgement),
    )
    return with_errors(result, errors)


def _against_spectrum(
    campaign: Campaign,
    patterns: Sequence[Pattern],
    scans: Sequence[Spectrum],
    carrier: float,
    rule: GainRule,
    bandwidth: float,
) -> CaseResult:
    inside = replace(density_rule(campaign.equipment, carrier), bandwidth=bandwidth)
    found = inside.margins_of(scans, campaign.judgement)
    gaps = causes.gaps(found, scans)
    cuts = [cut for pattern in patterns for cut in gain.cuts_of(pattern, rule)]
    axial = [each for cut in cuts if (each := on_axis_gain(cut)) is not None]
    if not axial:
        gaps += ("no cut passes through the beam axis, so G(0) is unknown: measure the main beam",)
    if not found.possible or not axial:
        return CaseResult(Verdict.INCONCLUSIVE, gaps)
    most = found.possible[0].level
    least = found.certain[0].level if found.certain else -math.inf
    on_axis = max((each.uncertainty_db or 0 for each in scans), default=0)

    def assess(sense: float) -> CaseResult:
        def offset(pattern: Pattern, cut: Cut) -> float:
            own = on_axis_gain(cut)
            uncertainty = math.hypot(on_axis, pattern.uncertainty_db or 0)
            return most - (min(axial) if own is None else own) + sense * uncertainty

        unit = f"dBW in {display.hertz(bandwidth)}"
        return _bounded(gain.assess_gain(campaign, patterns, rule, offset, unit), most, least)

    combined_uncertainty = [
        (name, None if value is None else math.hypot(on_axis, value))
        for name, value in gain.uncertainties(patterns)
    ]
    stated = requirement.uncertainties(scans) + combined_uncertainty
    result = in_doubt(under_decision_rule(campaign.judgement, assess, stated), *gaps)
    return replace(result, figures=_headroom(campaign.equipment, result, most, bandwidth))


def _bounded(result: CaseResult, most: float, least: float) -> CaseResult:
    """`result` took the density at its upper bound; only the lower bound can fail."""
    if result.margin is None:
        return result
    best = rounded(result.margin + most - least) if least > -math.inf else None
    if result.verdict is not Verdict.FAIL or (best is not None and best < 0):
        return replace(result, best_margin=best)
    reason = (
        f"{result.reasons[0]} if the on-axis density is at its upper bound of {most:.1f} dBW: "
        "measure the nominated band with the RMS detector and an RBW and step of at most "
        f"{display.hertz(tables.ON_AXIS_RBW)}"
    )
    return replace(result, verdict=Verdict.INCONCLUSIVE, reasons=(reason,), best_margin=best)


def _headroom(
    equipment: Equipment, result: CaseResult, density: float, bandwidth: float
) -> tuple[Figure, ...]:
    unit = f"dBW in {display.hertz(bandwidth)}"
    figures = [Figure("density_dbw", "On-axis EIRP density", density, f"{density:.2f} {unit}")]
    if result.margin is not None:
        caveat = " (as far as measured)" if result.verdict is Verdict.INCONCLUSIVE else ""
        highest = density + result.margin
        allowed = equipment.simultaneous_transmitters * 10 ** (min(result.margin + 1e-9, 150) / 10)
        largest = math.floor(allowed)
        figures += [
            Figure(
                "highest_density_dbw",
                "Highest on-axis EIRP density that would pass",
                highest,
                f"{_rounded_down(highest)} {unit}{caveat}",
            ),
            Figure(
                "largest_n", "Largest N that would pass", largest, f"{largest or 'none'}{caveat}"
            ),
        ]
    return tuple(figures)


def _input_headroom(
    campaign: Campaign, patterns: Sequence[Pattern], rule: GainRule, bandwidth: float
) -> tuple[Figure, ...]:
    """The pattern alone gives the highest density into the antenna: the mask less the gain."""
    result = gain.assess_gain(campaign, patterns, rule, lambda pattern, cut: 0.0)
    if result.margin is None or result.at is None:
        return ()
    # Lowered clear of the mask, the pattern's verdict shows whether it is enough to rely on.
    spare = result.margin - 1
    cleared = gain.assess_gain(campaign, patterns, rule, lambda pattern, cut: spare)
    caveat = "" if cleared.verdict is Verdict.PASS else " (the pattern is not enough to rely on)"
    return (
        Figure(
            "highest_input_density_dbw",
            "Highest density into the antenna that would pass",
            result.margin,
            f"{_rounded_down(result.margin)} dBW in {display.hertz(bandwidth)}{caveat}",
        ),
        Figure("limiting_angle_deg", "Angle that limits it", result.at, display.degrees(result.at)),
    )


def _rounded_down(decibels: float) -> str:
    return f"{math.floor(round(decibels * 100, 6)) / 100:.2f}"


def _limit(polarisation: Polarisation, equipment: Equipment) -> str:
    mask = tables.TABLE_3 if polarisation == "co" else tables.TABLE_4
    lines = [
        f"{mask.name}: {polarisation}-polar EIRP in any {display.hertz(tables.DENSITY_BANDWIDTH)} "
        "of the nominated band, in every direction; "
        f"N = {equipment.simultaneous_transmitters}",
        limit_text.over_angle(mask, " − 10 log N"),
    ]
    if polarisation == "co":
        lines += limit_text.spillover(equipment, f"{tables.SPILLOVER_DBW:g} − 10 log N dBW")
    return "\n".join(lines)


REQUIREMENTS = tuple(
    Requirement(
        f"6.4-{polarisation}",
        "6.4",
        f"Off-axis EIRP density, {polarisation}-polar",
        partial(_limit, polarisation),
        partial(_judge, polarisation),
        plan,
    )
    for polarisation in POLARISATIONS
)
