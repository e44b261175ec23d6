"""What the margins mean: what is over the limit, why a bound is missing, and what is in doubt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ...evidence import Detector, Spectrum
from ...rf.intervals import Interval, merged, within, without
from ...rf.spectrum.band_power import is_too_sparse
from ...rf.spectrum.margins import Margins, Point
from ...rf.spectrum.sweep import FEWEST_POINTS, Mark, Sweep
from ..decision import unique
from ..findings import Finding, Remark
from .emissions import Emissions
from .rule import SpectrumRule

Bound = Literal["lower", "upper"] | None


def statement(rule: SpectrumRule, point: Point, bound: Bound = None) -> Finding:
    """One level against its limit. `bound` says which it is, if the two bounds differ."""
    level = Finding("level", bound=bound, level=point.level + rule.from_dbw, unit=rule.unit)
    limit = Finding("limit", limit=point.limit + rule.from_dbw, unit=rule.unit)
    outcome, summing, piece = point.signal_sum, point.piece.signal_sum, point.piece
    facts = {"level": level, "at": point.at, "margin": point.margin, "limit": limit}
    if outcome is None or summing is None:
        return Finding("against_limit", **facts, name=piece.name, boundary=_boundary(rule, point))
    if outcome.by_threshold:
        total = Finding("level", bound=None, level=summing.total + rule.from_dbw, unit=rule.unit)
        return Finding("against_threshold", **facts, summing=summing, total=total)
    if outcome.signals == 1:
        return Finding("one_signal", **facts, name=piece.name)
    return Finding("signal_sum", **facts, name=piece.name, count=outcome.signals, summing=summing)


def located(rule: SpectrumRule, found: Margins, point: Point, bound: Bound = None) -> Finding:
    """The statement, with its direction and conditions if there are several."""
    said, summed = statement(rule, point, bound), point.signal_sum
    setup = point.sweep.setup if point.sweep else summed.setup if summed else None
    is_one = len({bins.sweep.setup for bins in found.bins}) == 1
    if is_one or setup is None or all(value is None for value in setup):
        return said
    return Finding("in_setup", finding=said, setup=setup)


def _boundary(rule: SpectrumRule, point: Point) -> Finding | None:
    piece = point.piece
    if point.limit != piece.limit:
        return Finding("laxer_limit")
    meeting = [other for other in rule.pieces if point.at in (other.low, other.high)]
    is_transition = any(other.name == piece.name and other.limit > piece.limit for other in meeting)
    return Finding("at_transition") if is_transition else None


def gaps(
    found: Margins, spectra: Sequence[Spectrum], excluded: Sequence[Interval] = ()
) -> tuple[Finding, ...]:
    """Why there is no upper bound in places, with the remedy for each."""
    left = list(found.unbounded)
    causes: dict[Finding, list[Interval]] = {}
    for bins in found.bins:
        is_open = bins.upper == np.inf
        if left and is_open.any():
            reach = [(float(bins.left[is_open][0]), float(bins.right[is_open][-1]))]
            for cause in _why_unbounded(bins.sweep):
                causes.setdefault(cause, []).extend(within(left, reach))
    explained = [stretch for intervals in causes.values() for stretch in intervals]
    centres = _end_centres(found)

    def where(intervals: list[Interval]) -> list[Interval]:
        return _bridged(_to_centres(intervals, centres), excluded)

    notes = [
        Finding("no_upper_bound", where=where(intervals), cause=cause)
        for cause, intervals in causes.items()
        if intervals
    ]
    if missing := without(left, explained):
        blanks = unique(filter(None, (_blank_reason(each, missing) for each in spectra)))
        why = Finding("because", reasons=blanks) if blanks else None
        notes.insert(0, Finding("no_data", where=where(missing), why=why))
    return tuple(notes)


def _bridged(intervals: list[Interval], excluded: Sequence[Interval]) -> list[Interval]:
    """Stretches that only an excluded band divides read as one."""
    starts, ends = ({each[side] for each in intervals} for side in (0, 1))
    return merged(
        [*intervals, *(band for band in excluded if band[0] in ends and band[1] in starts)]
    )


def _end_centres(found: Margins) -> dict[float, float]:
    """For each edge at which a sweep ends, the frequency of its last reading."""
    return {
        float(edge): float(bins.sweep.centre[end])
        for bins in found.bins
        for end, edge in ((0, bins.left[0]), (-1, bins.right[-1]))
        if bins.piece.low < edge < bins.piece.high
    }


def _to_centres(intervals: list[Interval], centres: dict[float, float]) -> list[Interval]:
    """From reading to reading, as one would set a sweep, not from bin edge to bin edge."""
    return [(centres.get(low, low), centres.get(high, high)) for low, high in intervals]


def _blank_reason(spectrum: Spectrum, missing: list[Interval]) -> Remark | None:
    blank = spectrum.frequency_hz[~(spectrum.eirp_dbw < np.inf)]
    if not blank.size or not within(missing, [(blank[0] - 1, blank[-1] + 1)]):
        return None
    return spectrum.gap_reason or Finding("blank_levels", name=spectrum.origin.name)


def _why_unbounded(sweep: Sweep) -> list[Finding]:
    origin = sweep.spectra[0].origin
    causes: list[Remark] = list(origin.doubts)
    if sweep.rbw is None:
        causes.append(Finding("unknown_rbw"))
    elif is_too_sparse(sweep).any():
        causes.append(Finding("sparse_samples", step=float(sweep.step.max()), rbw=sweep.rbw))
    if sweep.detector is None:
        causes.append(Finding("unknown_detector"))
    elif sweep.detector not in (Detector.PEAK, Detector.RMS, Detector.SAMPLE):
        causes.append(Finding("detector_reads_low", detector=sweep.detector))
    causes = causes or [Finding("overloaded")]
    return [Finding("in_file", name=origin.name, finding=cause) for cause in causes]


def doubts(rule: SpectrumRule, found: Margins) -> tuple[Finding, ...]:
    """Where the upper bound breaks the limit and the lower one does not, with the remedy."""
    if not found.possible and not found.unbounded:
        return (Finding("zero_watts"),)
    if not found.possible or found.possible[0].margin >= 0:
        return ()
    point = found.possible[0]
    sweep, doubtful = point.sweep, _bridged(list(found.doubtful), rule.excluded_bands)
    reach = 10 * rule.bandwidth  # around a final, which has no width of its own
    doubtful = merged((a - reach + 1, b + reach - 1) if b - a <= 2 else (a, b) for a, b in doubtful)
    where = Finding("intervals", where=doubtful) if doubtful else Finding("place", at=point.at)
    remedy = Finding("measure_finer", where=where, bandwidth=rule.bandwidth)
    if sweep is None:
        straddled = [name for name, band in rule.excluded if within([band], doubtful)]
        cause = Finding("merged_with", band=straddled[0]) if straddled else Finding("merged")
    elif sweep.has(Mark.NOISE)[0]:
        cause, remedy = Finding("near_noise_floor"), Finding("lower_the_floor", where=where)
    elif sweep.has(Mark.CREST)[0] and not sweep.has(Mark.FOUND)[0]:
        cause = Finding("pulsed_or_noise")
    elif sought := _sought(rule, found, point, sweep):
        whole = next(
            each.sweep
            for each in found.bins
            if each.sweep.spectra is sweep.spectra and each.sweep.centre[-1] >= sweep.centre[0]
        )
        is_floor = not Emissions(whole).stands_out[whole.centre.searchsorted(sweep.centre[0])]
        cause, remedy = sought, Finding("seek_again", where=where, is_floor=is_floor)
    elif sweep.left[0] < point.piece.low or sweep.right[0] > point.piece.high:
        cause = Finding("straddles", step=point.width)
    else:
        cause = Finding("unsettled", rbw=sweep.rbw or 0, step=point.width, bandwidth=rule.bandwidth)
    return (
        Finding("doubt", level=located(rule, found, point, "upper"), cause=cause, remedy=remedy),
    )


def _sought(rule: SpectrumRule, found: Margins, point: Point, sweep: Sweep) -> Finding | None:
    """What looked for this reading again, and did not account for it."""
    if sweep.has(Mark.FOUND | Mark.FINAL)[0]:
        return None
    low, high, error = (
        float(sweep.left[0]),
        float(sweep.right[0]),
        Emissions(sweep).frequency_error(point.at),
    )
    for other in (bins.sweep for bins in found.bins if bins.sweep.spectra is not sweep.spectra):
        name = other.segment_at(point.at).origin.name
        if other.is_finer_than(sweep, rule.bandwidth) and other.touching(low, high).centre.size:
            return Finding("not_found_again", name=name)
        if other.is_finals and other.touching(low - error, high + error).centre.size:
            return Finding("no_final_for_it", name=name)
    return None


def short_tables(found: Margins) -> tuple[Finding, ...]:
    tables = (bins.sweep for bins in found.bins if bins.sweep.is_list and not bins.sweep.is_finals)
    names = unique(sweep.spectra[0].origin.name for sweep in tables)
    return (Finding("no_sweep", names=names, fewest=FEWEST_POINTS),) if names else ()
