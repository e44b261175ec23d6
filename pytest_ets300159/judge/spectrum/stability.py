"""Clause 6.3: however the carrier drifts, its emission stays inside the nominated band."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Found, FrequencyLog, Inventory, Source, Spectrum
from ...evidence.frequency_log import SECONDS_A_DAY
from ...judge import tables
from ...results import CaseResult, Figure, Verdict
from ...results.views import Curve, DriftView
from ...rf.intervals import without
from ...rf.masks import cut_out
from ...rf.spectrum.occupancy import Reach, emission_reach
from ..decision import in_doubt, under_decision_rule, unreadable, with_errors
from ..planning import full_scans, label, nearest, no_spectrum, not_tested
from ..requirement import Case, Requirement
from ..wording.records import records_of
from . import requirement
from .carrier import carrier_of, emission_band, missing_carrier, near_in_band
from .rule import raised, sweeps

_EDGES = (
    "The emission's edges are sought in the nominated band, and in as much of the near-in band "
    "as was measured."
)


@dataclass(frozen=True)
class _Drift:
    """How far the carrier strays from nominal, in hertz."""

    error: float
    day: float
    ageing: float
    uncertainty: float
    doubts: tuple[str, ...]
    curves: tuple[Curve, ...]

    @property
    def total(self) -> float:
        return abs(self.error) + self.ageing


def _plan(campaign: Campaign, inventory: Inventory) -> list[Case]:
    """Each carrier that has a log or a spectrum borrows the other from the nearest carrier."""
    logged = inventory.log_carriers_hz
    if not logged:
        return [not_tested("", "no frequency log was given: add a [[frequency_log]]")]
    scans = {carrier_of(key): key for key in full_scans(inventory, "on_axis", "carrier_on")}
    cases = [
        Case(
            label("carrier_on", float(carrier)),
            spectrum=scans[nearest(scans, carrier)[0]] if scans else None,
            log_carrier_hz=nearest(logged, carrier)[0],
        )
        for carrier in sorted({*logged, *scans})
    ]
    if scans and scans.keys().isdisjoint(logged):
        reason = "no carrier has both a log and an on-axis spectrum: measure both at one carrier"
        cases.append(not_tested("", reason))
    return cases


def _judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    assert case.log_carrier_hz is not None
    logs = source.logs(case.log_carrier_hz)
    scans = source.spectra(case.spectrum) if case.spectrum else Found[Spectrum]()
    readable = [log for log in logs.items if np.isfinite(log.frequency_hz).any()]
    if not readable:
        return unreadable(logs.errors + scans.errors)
    drift = _drift(readable, case.log_carrier_hz)
    carrier = carrier_of(case.spectrum) if case.spectrum else case.log_carrier_hz

    def assess(sense: float) -> CaseResult:
        reach = _reach(campaign, carrier, raised(scans.items, sense))
        return _compare(campaign.equipment, carrier, reach, drift)

    result = under_decision_rule(campaign.judgement, assess, requirement.uncertainties(scans.items))
    margin = result.margin if result.verdict is Verdict.PASS else result.best_margin
    is_guarded = campaign.judgement.decision_rule == "guard_band"
    if is_guarded and margin is not None and abs(margin) < drift.uncertainty:
        reason = (
            f"the margin lies within the log's uncertainty of {display.hertz(drift.uncertainty)}: "
            "measure against a better frequency reference"
        )
        result = replace(result, verdict=Verdict.INCONCLUSIVE, reasons=(reason, *result.reasons))
    if case.spectrum:
        result = in_doubt(
            result, *drift.doubts, *requirement.mistuned(campaign.equipment, case.spectrum)
        )
        result = in_doubt(result, *missing_carrier(campaign.equipment, carrier, scans.items))
    elif result.verdict is not Verdict.FAIL:
        reasons = (no_spectrum("on_axis", "carrier_on"),)
        result = CaseResult(Verdict.NOT_TESTED, reasons, figures=result.figures, views=result.views)
    assumptions = [_EDGES]
    if carrier != case.log_carrier_hz:
        assumptions.append(
            f"The drift logged at {display.hertz(case.log_carrier_hz)} is applied to the emission "
            f"measured at {display.hertz(carrier)}."
        )
    evidence = records_of([*logs.items, *scans.items])
    result = replace(result, evidence=evidence, assumptions=tuple(assumptions))
    return with_errors(result, logs.errors + scans.errors)


def _drift(logs: Sequence[FrequencyLog], carrier: float) -> _Drift:
    curves = [
        Curve(log.origin.name, log.time_s / SECONDS_A_DAY, log.frequency_hz - carrier)
        for log in logs
    ]
    days, errors = (
        np.concatenate(part) for part in zip(*((c.x, c.y) for c in curves), strict=True)
    )
    worst = int(np.where(np.isfinite(errors), np.abs(errors), -1).argmax())
    longest = max(float(np.ptp(curve.x[np.isfinite(curve.y)])) for curve in curves)
    stated = [abs(log.ageing_per_month) for log in logs if log.ageing_per_month is not None]
    is_short = round(longest, 9) < tables.MONTH_DAYS
    doubts = [f"in {log.origin.name}, {doubt}" for log in logs for doubt in log.origin.doubts]
    if is_short and not stated:
        doubts.append(
            f"the log covers {display.number(longest, 2)} days: log for {tables.MONTH_DAYS} days, "
            'or give the ageing per month, like ageing = "0.1 ppm"'
        )
    if np.isfinite(errors).sum() < 2:
        doubts.append("a single reading shows no drift: log the frequency over time")
    if blank := int((~np.isfinite(errors)).sum()):
        doubts.append(f"{blank} of the log's rows have no frequency: find out why, and log again")
    ageing = max(stated, default=0) * carrier if is_short else 0.0
    uncertainty = max(log.uncertainty_hz or 0 for log in logs)
    return _Drift(
        float(errors[worst]), float(days[worst]), ageing, uncertainty, tuple(doubts), tuple(curves)
    )


def _reach(campaign: Campaign, carrier: float, scans: Sequence[Spectrum]) -> tuple[Reach, Reach]:
    """Below and above the carrier: where the near-in limit of 6.2 starts to be met for good."""
    from ...standards.ets300159 import clause_6_2

    equipment, bandwidth = campaign.equipment, tables.SPURIOUS_BANDWIDTH
    near_low, near_high = near_in_band(equipment, carrier)
    low, high = nominated = equipment.nominated_band(carrier)
    low = min(low, max(min(near_low, low - bandwidth), tables.TRANSMIT_BAND[0]))
    high = max(high, min(max(near_high, high + bandwidth), tables.TRANSMIT_BAND[1]))
    found = sweeps(scans, campaign.judgement)
    if seen := [part for sweep in found if (part := sweep.touching(low, high)).centre.size]:
        # Past the nominated band the same limit is 6.2's own, and so is the duty to cover it.
        low = max(low, min(nominated[0], *(float(part.left[0]) for part in seen)))
        high = min(high, max(nominated[1], *(float(part.right[-1]) for part in seen)))
    pieces = [clause_6_2.near_in(equipment, low, high)]
    # Only outside the nominated band can a range be excused: inside, it would hide the carrier.
    for band in without(clause_6_2.intermodulation(scans), [nominated]):
        pieces = cut_out(pieces, *band)
    below, above = (emission_reach(found, carrier, end, pieces, bandwidth) for end in (low, high))
    return below, above


def _compare(
    equipment: Equipment, carrier: float, reach: tuple[Reach, Reach], drift: _Drift
) -> CaseResult:
    half = equipment.nominated_bandwidth / 2
    most, least = max(side.most for side in reach), max(side.least for side in reach)
    best = round(half - least - drift.total, 3)
    is_known = most < np.inf
    margin = round(half - most - drift.total, 3) if is_known else best if best < 0 else None
    is_upper = (reach[1].most, reach[1].least) >= (reach[0].most, reach[0].least)
    shift = f"a drift of {display.hertz(drift.total, 3)}" + (" with ageing" if drift.ageing else "")
    if best < 0:
        verdict = Verdict.FAIL
        reason = (
            f"the emission reaches at least {display.hertz(least, 3)} from the carrier, and "
            f"{shift} takes it {display.hertz(-best, 3)} outside the nominated band"
        )
    elif margin is None or margin < 0:
        verdict = Verdict.INCONCLUSIVE
        span = emission_band(equipment, carrier)
        reason = (
            "the on-axis spectrum does not show where the emission ends: measure "
            f"{display.span(*span)} "
            f"with the RMS detector, an RBW of {display.hertz(tables.ON_AXIS_RBW)} and a fine step"
        )
    else:
        verdict = Verdict.PASS
        reason = (
            f"the emission reaches {display.hertz(most, 3)} from the carrier, and {shift} leaves "
            f"it {display.hertz(margin, 3)} inside the nominated band"
        )
    figures = [
        Figure(
            "frequency_error_hz", "Worst logged error", drift.error, display.hertz(drift.error, 3)
        )
    ]
    if drift.ageing:
        figures.append(
            Figure("ageing_hz", "Ageing added", drift.ageing, display.hertz(drift.ageing, 3))
        )
    if is_known:
        edges = display.span(carrier - reach[0].most, carrier + reach[1].most)
        figures.append(
            Figure("emission_width_hz", "Emission", reach[0].most + reach[1].most, edges)
        )
    allowed = max(half - most - drift.ageing, 0.0) if is_known else None
    return CaseResult(
        verdict,
        (reason,),
        margin=margin,
        best_margin=best,
        margin_unit="Hz",
        at=None if margin is None else carrier + (half if is_upper else -half),
        at_unit=None if margin is None else "Hz",
        figures=tuple(figures),
        views=(DriftView(drift.curves, allowed, (drift.day, drift.error)),),
    )


def _limit(equipment: Equipment) -> str:
    return (
        f"Shifted either way by its worst frequency error over {tables.MONTH_DAYS} days, all of "
        f"the emission that is over {tables.NEAR_IN_DBW:g} − 10 log N dBW in "
        f"{display.hertz(tables.SPURIOUS_BANDWIDTH)} stays inside the nominated "
        f"{display.hertz(equipment.nominated_bandwidth)}"
    )


REQUIREMENTS = (Requirement("6.3", "6.3", "Carrier frequency stability", _limit, _judge, _plan),)
