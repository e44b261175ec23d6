"""From the patterns of one frequency to an outcome against a mask over the off-axis angle."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...campaign import Campaign
from ...campaign.declaration import Judgement
from ...evidence import Pattern
from ...results import Verdict
from ...rf.pattern.rasters import on_axis_level
from ...rf.pattern.sampling import Sampling
from ..decision import combined, in_doubt, uncertainties, under_decision_rule, unique
from ..findings import Finding, Outcome, Place, Remark
from . import coverage, suspicions
from .measure import CutOutcome, measure_cut
from .rasters import measure_raster
from .rule import Bounds, GainRule, Reading, noise_ceiling
from .tracks import Offset, Track, by_plane, cuts_of, pooled, tracks_of
from .view import view_of


def assess_gain(
    campaign: Campaign, patterns: Sequence[Pattern], rules: Sequence[GainRule]
) -> Outcome:
    """The patterns' gain in dBi against all of `rules`."""

    def moved(sense: float) -> Outcome:
        def offset(pattern: Pattern, on_axis: float | None) -> float:
            return sense * (pattern.uncertainty_db or 0)

        parts = [against(campaign, patterns, rule, offset) for rule in rules]
        views = tuple(view for part in parts for view in part.views)
        figures = tuple(figure for part in parts for figure in part.figures)
        return replace(combined(parts), views=views, figures=figures)

    outcome = under_decision_rule(campaign.judgement, moved, uncertainties(patterns))
    return replace(outcome, evidence=tuple(patterns))


def against(
    campaign: Campaign,
    patterns: Sequence[Pattern],
    rule: GainRule,
    offset: Offset,
    unit: str = "dBi",
) -> Outcome:
    """One rule. What passes only by the orbit-plane relaxation must show its right to it."""
    equipment, judgement = campaign.equipment, campaign.judgement
    sampling = coverage.sampling_for(equipment, patterns[0].frequency_hz)
    groups = by_plane(tracks_of(patterns, rule, offset, sampling, judgement))
    measured = [measure_cut(rule, track, sampling, judgement) for track in pooled(groups, sampling)]
    measured.sort(key=lambda each: _rank(each.bounds.worst if each.bounds else None))
    outcomes = [each for each in measured if not each.track.is_superseded]
    if not outcomes:
        return Outcome.of(Verdict.NOT_TESTED, "no_levels", polarisation=rule.polarisation)
    bounds = [each.bounds for each in measured if each.bounds]
    bounds += _of_rasters(patterns, rule, offset, sampling, judgement)
    tracks = [each.track for each in outcomes]
    missing = coverage.shortfalls(rule, patterns, tracks, sampling)
    blocking, disputed = suspicions.disputes(rule, patterns, groups, sampling)
    outcome = _decide(rule, bounds, unique(missing, blocking), sampling)
    signs = *suspicions.fillers(rule, patterns), *suspicions.upright_azimuths(rule, patterns)
    shares = list(_row_shares(rule, outcomes))
    worst = next(((each.at, each.level) for each in outcome.worst_points), None)
    outcome = replace(
        outcome,
        reasons=unique(outcome.reasons, _counted_in_part(rule, outcomes, judgement)),
        figures=tuple(figure for figure, _ in shares),
        warnings=(
            *filter(None, (warning for _, warning in shares)),
            *outcome.warnings,
            *disputed,
            *signs,
        ),
        assumptions=(*_assumed(rule, judgement), *assumed_noise(patterns, judgement)),
        views=(view_of(rule, outcomes, unit, worst),),
    )
    cuts = [cut for pattern in patterns for cut in cuts_of(pattern, rule)]
    suspect = coverage.level_doubts(patterns, cuts)
    outcome = in_doubt(outcome, *suspect)
    doubts = [*_relaxation_doubts(campaign, rule, tracks, sampling)]
    if not doubts or outcome.verdict is Verdict.FAIL:
        return outcome
    strict = against(campaign, patterns, replace(rule, orbit_plane=None), offset, unit)
    return strict if strict.verdict is Verdict.PASS else in_doubt(outcome, *doubts)


def _of_rasters(
    patterns: Sequence[Pattern],
    rule: GainRule,
    offset: Offset,
    sampling: Sampling,
    judgement: Judgement,
) -> Iterator[Bounds]:
    for pattern in patterns:
        ceiling, prominence = noise_ceiling(pattern, judgement), judgement.peak_prominence
        for raster in pattern.rasters:
            added = offset(pattern, on_axis_level(raster))
            if bounds := measure_raster(rule, raster, added, ceiling, sampling, prominence):
                yield bounds


def _rank(reading: Reading | None) -> tuple[float, float, float]:
    """The worst first, and equals by their direction, so that the order of entries never shows."""
    return (reading.margin, reading.plane or 0, reading.angle) if reading else (np.inf, 0, 0)


def _decide(
    rule: GainRule, bounds: Sequence[Bounds], missing: tuple[Finding, ...], sampling: Sampling
) -> Outcome:
    if not bounds:
        return Outcome(Verdict.INCONCLUSIVE, missing or (Finding("no_sample_in_range"),))
    bounds = sorted(bounds, key=lambda each: _rank(each.worst))
    proven = sorted((each.proven for each in bounds if each.proven), key=_rank)
    worst = bounds[0].worst
    if over := [each for each in proven if each.margin < 0]:
        verdict, reasons = Verdict.FAIL, [_statement(rule, each) for each in over]
    elif open_ := [each for each in bounds if each.worst.margin < 0]:
        verdict, reasons = Verdict.INCONCLUSIVE, [_doubt(rule, each, sampling) for each in open_]
    else:
        verdict, reasons = Verdict.PASS, [_statement(rule, worst)]
    outcome = Outcome(
        verdict,
        unique(reasons)[:3],
        margin=worst.margin + 0.0,
        best_margin=proven[0].margin + 0.0 if proven else None,
        margin_unit="dB",
        at=worst.angle,
        at_unit="deg",
        worst_points=unique(_place(rule, each.worst) for each in bounds[:10])[:5],
        warnings=missing if over else (),
    )
    return in_doubt(outcome, *missing)


def _relaxation_doubts(
    campaign: Campaign, rule: GainRule, tracks: Sequence[Track], sampling: Sampling
) -> Iterator[Finding]:
    if rule.orbit_plane is None:
        return
    if (shown := rule.orbit_plane.inspection.outcome(campaign)).verdict is not Verdict.PASS:
        yield Finding("relies_on_relaxation", but=shown.reasons[0])
    if not coverage.has_cut_along_orbit(rule, tracks, sampling):
        yield Finding("no_cut_along_orbit")
    if any(each.plane is None for each in tracks):
        yield Finding("relaxation_needs_planes")


def _place(rule: GainRule, at: Reading) -> Place:
    note = Finding("in_cut", name=rule.mask.name, plane=at.plane, basis=at.basis)
    return Place(at.angle, "deg", at.level, at.limit, rule.mask.unit, at.margin, note)


def _statement(rule: GainRule, at: Reading) -> Finding:
    facts = {"place": _place(rule, at), "plane": at.plane, "name": rule.mask.name}
    if at.basis == "peak" and rule.excuses_peaks:
        share = Finding("peaks_meeting", meeting=at.meeting, of=at.of)
        found = Finding("share_decides", share=share, percent=rule.peaks_percent, **facts)
    else:
        found = Finding("against_mask", basis=at.basis, **facts)
    return Finding("with_missed", finding=found, missed=at.missed) if at.missed else found


def _doubt(rule: GainRule, bounds: Bounds, sampling: Sampling) -> Finding:
    kind = {"noise": "in_range_noise", "lobes": "lobes_unresolved", "step": "top_unseen"}
    return Finding(kind[bounds.cause], finding=_statement(rule, bounds.worst), step=sampling.fine)


def _counted_in_part(
    rule: GainRule, outcomes: Sequence[CutOutcome], judgement: Judgement
) -> Iterator[Finding]:
    """The cuts that fail by their share of peaks, and stop before the range of the count does."""
    start, end = rule.mask.extent
    for each in outcomes if rule.excuses_peaks else ():
        proven = each.bounds.proven if each.bounds else None
        if proven and proven.basis == "peak" and proven.margin < 0:
            last = min([end, *(at for at in judgement.peak_windows if at >= abs(proven.angle))])
            if not coverage.reaches(each.track, (start, last)):
                span = tuple(each.track.profile.angle[[0, -1]])
                yield Finding("counted_in_part", plane=each.track.plane, span=span)


def _row_shares(
    rule: GainRule, outcomes: Sequence[CutOutcome]
) -> Iterator[tuple[Finding, Finding | None]]:
    """For each row of the table, the cut with the lowest share of peaks, and a warning if low."""
    if not rule.excuses_peaks:
        return
    for number, row in enumerate(rule.mask.rows, 1):
        counts = [
            (float((each.margins[peaks] >= 0).mean()), each, peaks)
            for each in outcomes
            if (peaks := each.peaks[row.holds(np.abs(each.track.profile.angle[each.peaks]))]).size
        ]
        if counts:
            value, worst, peaks = min(counts, key=lambda count: count[0])
            key = f"{rule.polarisation}_peak_share_row_{number}"
            facts = {
                "name": rule.mask.name,
                "row": row,
                "plane": worst.track.plane,
                "share": Finding("peaks_meeting", meeting=round(value * peaks.size), of=peaks.size),
            }
            is_low = round(100 * value, 9) < (rule.peaks_percent or 0)
            warning = Finding("row_share_low", **facts) if is_low else None
            yield Finding("row_share", key=key, value=value, **facts), warning


def _assumed(rule: GainRule, judgement: Judgement) -> Iterator[Remark]:
    yield from rule.assumptions
    yield from coverage.assumed_enough(rule)
    if rule.peaks_percent is not None:
        yield Finding("assumes_peak", prominence=judgement.peak_prominence)
    if rule.excuses_peaks:
        yield Finding("assumes_count", percent=rule.peaks_percent, edges=judgement.peak_windows)
    if rule.orbit_plane:
        yield Finding("assumes_orbit_plane", orbit=rule.orbit_plane)


def assumed_noise(patterns: Sequence[Pattern], judgement: Judgement) -> Iterator[Finding]:
    if any(each.noise_floor_dbi is not None for each in patterns):
        yield Finding("assumes_range_noise", clearance=judgement.noise_floor_clearance)
