"""What the margins mean: what is over the limit, why a bound is missing, and what is in doubt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

import numpy as np

from ...evidence import Detector, Spectrum
from ...rf.intervals import Interval, merged, union_where, within, without
from ...rf.spectrum.band_power import is_too_sparse
from ...rf.spectrum.margins import Margins, Point
from ...rf.spectrum.sweep import FEWEST_POINTS, Mark, Sweep, is_alike
from ..decision import unique
from ..findings import Finding, Remark
from .emissions import Emissions
from .rule import SpectrumRule

Bound = Literal["lower", "upper"] | None

_SEVERAL_LINES_DB = 2.7
"""Two lines on the edges of B hold twice what either reads, and each adds 6 % to the other."""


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
        cause, remedy = sought, Finding("seek_again", where=where)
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


def unswept(rule: SpectrumRule, found: Margins) -> list[Interval]:
    """The parts of high bins that were found again, which no finer sweep reaches."""
    parts: list[Interval] = []
    for bins in found.bins:
        is_cleared = bins.marked(Mark.CLEARED) & (bins.upper > bins.piece.threshold)
        if cleared := union_where(is_cleared, bins.left, bins.right):
            finer = (it for it in found.bins if it.sweep.is_finer_than(bins.sweep, rule.bandwidth))
            parts += without(cleared, [(each.left[0], each.right[-1]) for each in finer])
    return merged(parts)


def reservations(rule: SpectrumRule, found: Margins) -> tuple[Finding, ...]:
    """Where a pass rests on an assumption that one more sweep would make needless."""
    near: list[tuple[float, float]] = []
    for bins in found.bins:
        sweep, index = bins.sweep, bins.upper.argmax()
        if sweep.detector is Detector.RMS and is_alike(sweep.rbw, rule.bandwidth):
            near.append(
                (round(bins.piece.limit - bins.upper[index], 9), float(sweep.centre[index]))
            )
    notes = [Finding("rest_of_bin", where=where)] if (where := unswept(rule, found)) else []
    margin, at = min((each for each in near if each[0] >= 0), default=(np.inf, 0.0))
    if margin < _SEVERAL_LINES_DB:
        notes.append(
            Finding("several_lines", at=at, more=_SEVERAL_LINES_DB, bandwidth=rule.bandwidth)
        )
    return tuple(notes)
