"""From the spectra of one case to its result."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign, Equipment
from ...campaign.declaration import Judgement
from ...common import display
from ...evidence import Found, Spectrum, SpectrumKey
from ...results import CaseResult, Verdict, WorstPoint
from ...results.views import Curve, SpectrumView
from ...rf.spectrum.margins import Margins, Point
from ..decision import in_doubt, under_decision_rule, unreadable, with_errors
from ..wording.records import records_of
from . import causes as notes
from .rule import SpectrumRule, raised


def judge_spectra(
    campaign: Campaign, key: SpectrumKey, found: Found[Spectrum], rule: SpectrumRule
) -> CaseResult:
    spectra, judgement = found.items, campaign.judgement
    if not spectra:
        return unreadable(found.errors)

    def assess(sense: float) -> CaseResult:
        return _result(rule, rule.margins_of(raised(spectra, sense), judgement), spectra, key.probe)

    result = under_decision_rule(judgement, assess, uncertainties(spectra))
    result = in_doubt(result, *mistuned(campaign.equipment, key))
    result = replace(result, evidence=records_of(spectra), assumptions=assumed(spectra, judgement))
    return with_errors(result, found.errors)


def uncertainties(spectra: Sequence[Spectrum]) -> list[tuple[str, float | None]]:
    return [(each.origin.name, each.uncertainty_db) for each in spectra]


def assumed(spectra: Sequence[Spectrum], judgement: Judgement) -> tuple[str, ...]:
    if all(each.noise_floor_dbw is None for each in spectra):
        return ()
    clearance = display.number(judgement.noise_floor_clearance)
    return (
        f"A reading within {clearance} dB of the set-up's noise floor cannot fail the terminal.",
    )


def mistuned(equipment: Equipment, key: SpectrumKey) -> tuple[str, ...]:
    """A carrier outside the declared band would excuse a stretch that the standard does not."""
    low, high = equipment.transmit_band
    if key.carrier_hz is None or low <= key.carrier_hz <= high:
        return ()
    return (
        f"the carrier, {display.hertz(key.carrier_hz)}, is outside the declared transmit band: "
        "correct it, or measure inside the band",
    )


def _result(
    rule: SpectrumRule, found: Margins, spectra: Sequence[Spectrum], is_spot_check: bool
) -> CaseResult:
    if not rule.pieces:
        reason = "the ranges that are left out cover the whole band: narrow them"
        return CaseResult(Verdict.INCONCLUSIVE, (reason,))
    gaps = (
        () if is_spot_check and found.possible else notes.gaps(found, spectra, rule.excluded_bands)
    )
    worst = found.possible[0] if found.possible else None
    if found.fails:
        over = [point for point in found.certain if point.margin < 0][:3]
        is_exact = worst is not None and over[0].margin - worst.margin < 0.05
        bound = "" if is_exact else "at least "
        verdict, reasons = Verdict.FAIL, tuple(notes.statement(rule, each, bound) for each in over)
    elif gaps or worst is None or worst.margin < 0:
        verdict, reasons = Verdict.INCONCLUSIVE, gaps + notes.doubts(rule, found)
        if not any(bins.upper.min() < np.inf for bins in found.bins):
            worst = None  # a margin from the lower bound alone would read as headroom
    else:
        is_exact = bool(found.certain) and found.certain[0].margin - worst.margin < 0.05
        verdict, reasons = (
            Verdict.PASS,
            (notes.statement(rule, worst, "" if is_exact else "up to "),),
        )
    return CaseResult(
        verdict,
        reasons,
        margin=worst.margin if worst else None,
        best_margin=found.certain[0].margin if found.certain else None,
        margin_unit="dB" if worst else None,
        at=worst.at if worst else None,
        at_unit="Hz" if worst else None,
        worst_points=tuple(_worst_point(rule, found, point) for point in found.possible[:5]),
        warnings=gaps if found.fails else (),
        views=(_view(rule, found, is_spot_check),),
    )


def _worst_point(rule: SpectrumRule, found: Margins, point: Point) -> WorstPoint:
    level, limit = point.level + rule.from_dbw, point.limit + rule.from_dbw
    note = point.sweep.name_at(point.at) if point.sweep else point.piece.name
    if any(low <= point.at <= high for low, high in found.unbounded):
        note = "; ".join(filter(None, [note, "lower bound only: the true level may be higher"]))
    return WorstPoint(point.at, "Hz", level, limit, rule.unit, point.margin, note)


def _view(rule: SpectrumRule, found: Margins, is_spot_check: bool) -> SpectrumView:
    parts: dict[int, list[Curve]] = {}
    for bins in found.bins:
        sweep = bins.sweep
        x, y = sweep.centre, np.where(bins.upper < np.inf, bins.upper, sweep.level)
        y += rule.from_dbw
        if (holes := 1 + np.flatnonzero(bins.left[1:] > bins.right[:-1])).size:
            x, y = np.insert(x, holes, x[holes]), np.insert(y, holes, np.nan)
        parts.setdefault(id(sweep.spectra), []).append(Curve(sweep.spectra[0].origin.name, x, y))
    limits = [_steps(rule, "limit", [piece.limit for piece in rule.pieces])]
    if any(piece.signal_sum for piece in rule.pieces):
        levels = [each.signal_sum.threshold if each.signal_sum else np.nan for each in rule.pieces]
        limits.append(_steps(rule, "signals above this are summed", levels))
    reach = rule.pieces[0].low, rule.pieces[-1].high
    if is_spot_check and found.bins:
        reach = min(c.left[0] for c in found.bins), max(c.right[-1] for c in found.bins)
    worst = found.possible[0] if found.possible else None
    return SpectrumView(
        f"{rule.unit} in {display.hertz(rule.bandwidth)}",
        reach,
        tuple(map(_strung_together, parts.values())),
        tuple(limits),
        (worst.at, worst.level + rule.from_dbw) if worst else None,
        rule.excluded,
        () if is_spot_check else found.unbounded,
    )


def _strung_together(curves: Sequence[Curve]) -> Curve:
    """One curve, broken between its parts."""
    x = np.concatenate([part for curve in curves for part in (curve.x, curve.x[-1:])])
    y = np.concatenate([part for curve in curves for part in (curve.y, np.array([np.nan]))])
    return Curve(curves[0].label, x, y)


def _steps(rule: SpectrumRule, name: str, levels: Sequence[float]) -> Curve:
    x: list[float] = []
    y: list[float] = []
    for piece, level in zip(rule.pieces, levels, strict=True):
        if x and x[-1] != piece.low:
            x.append(piece.low)
            y.append(np.nan)
        x += [piece.low, piece.high]
        y += [level + rule.from_dbw] * 2
    return Curve(name, np.array(x), np.array(y))
