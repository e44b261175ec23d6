"""A survey in an engineer's words: what is over the limit, and what to measure next."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...common import display
from ...evidence import Detector, Spectrum
from ...rf.intervals import Interval, merged, within, without
from ...rf.spectrum.band_power import is_too_sparse
from ...rf.spectrum.margins import Margins, Point
from ...rf.spectrum.sweep import Sweep
from ..decision import unique
from .rule import SpectrumRule


def statement(rule: SpectrumRule, point: Point, bound: str = "") -> str:
    """ "51.0 dBpW at 10.700 GHz is 3.0 dB over Table 1 (48 dBpW; ...)"."""
    side = f"{display.decibels(abs(point.margin))} dB {'over' if point.margin < 0 else 'under'}"
    level, at = bound + rule.level(point.level), display.position(point.at, "Hz")
    limit = f"{display.number(point.limit + rule.from_dbw, 2)} {rule.unit}"
    outcome, summing = point.signal_sum, point.piece.signal_sum
    if outcome is None or summing is None:
        return f"{level} at {at} is {side} {point.piece.name} ({limit}{_boundary(rule, point)})"
    window = display.hertz(summing.window_hz)
    if outcome.by_threshold:
        return (
            f"{level} at {at} is {side} {summing.name} ({limit}), above which the signals "
            f"in {window} sum to more than {rule.level(summing.total)}"
        )
    if outcome.signals == 1:
        return f"a signal of {level} at {at} is {side} {point.piece.name} ({limit})"
    return (
        f"{outcome.signals} signals within {window} at {at} sum to {level}, "
        f"{side} {point.piece.name} ({limit})"
    )


def _boundary(rule: SpectrumRule, point: Point) -> str:
    piece = point.piece
    if point.limit != piece.limit:
        return "; the laxer of the two limits that its bin touches"
    meeting = [other for other in rule.pieces if point.at in (other.low, other.high)]
    is_transition = any(other.name == piece.name and other.limit > piece.limit for other in meeting)
    return "; the lower limit holds at a transition" if is_transition else ""


def spans(intervals: Sequence[Interval]) -> str:
    return display.listed([display.span(*each) for each in intervals])


def gaps(
    found: Margins, spectra: Sequence[Spectrum], excluded: Sequence[Interval] = ()
) -> tuple[str, ...]:
    """Why there is no upper bound in places, with the remedy for each."""
    left = list(found.unbounded)
    causes: dict[str, list[Interval]] = {}
    for bins in found.bins:
        is_open = bins.upper == np.inf
        if left and is_open.any():
            reach = [(float(bins.left[is_open][0]), float(bins.right[is_open][-1]))]
            for cause in _why_unbounded(bins.sweep):
                causes.setdefault(cause, []).extend(within(left, reach))
    explained = [stretch for intervals in causes.values() for stretch in intervals]
    centres = _end_centres(found)

    def where(intervals: list[Interval]) -> str:
        return spans(_bridged(_to_centres(intervals, centres), excluded))

    notes = [
        f"no upper bound from {where(intervals)}: {cause}"
        for cause, intervals in causes.items()
        if intervals
    ]
    if missing := without(left, explained):
        blanks = unique(filter(None, (_blank_reason(each, missing) for each in spectra)))
        why = f" ({display.listed(blanks, 2)})" if blanks else ""
        notes.insert(0, f"no data from {where(missing)}{why}: measure there")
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


def _blank_reason(spectrum: Spectrum, missing: list[Interval]) -> str | None:
    blank = spectrum.frequency_hz[~(spectrum.eirp_dbw < np.inf)]
    if not blank.size or not within(missing, [(blank[0] - 1, blank[-1] + 1)]):
        return None
    return spectrum.gap_reason or f"{spectrum.origin.name} has no level at some frequencies"


def _why_unbounded(sweep: Sweep) -> list[str]:
    origin = sweep.spectra[0].origin
    causes = list(origin.doubts)
    if sweep.rbw is None:
        causes.append('the RBW is unknown: give it, like rbw = "100 kHz"')
    elif is_too_sparse(sweep).any():
        causes.append(
            f"a sample detector with a step of {display.hertz(float(sweep.step.max()), 3)} and an "
            f"RBW of {display.hertz(sweep.rbw)} misses what lies between its samples: "
            "use the peak detector, or a step of at most the RBW"
        )
    if sweep.detector is None:
        causes.append('the detector is unknown: give detector = "peak", "rms" or "sample"')
    elif sweep.detector not in (Detector.PEAK, Detector.RMS, Detector.SAMPLE):
        name = sweep.detector.replace("_", "-")
        causes.append(f"the {name} detector can read low: use peak or RMS")
    causes = causes or ["it was overloaded or uncalibrated: measure again"]
    return [f"in {origin.name}, {cause}" for cause in causes]


def doubts(rule: SpectrumRule, found: Margins) -> tuple[str, ...]:
    """Where the upper bound breaks the limit and the lower one does not, with the remedy."""
    if not found.possible and not found.unbounded:
        return ("every reading is zero watts: check the file's unit and trace",)
    if not found.possible or found.possible[0].margin >= 0:
        return ()
    point = found.possible[0]
    sweep, doubtful = point.sweep, _bridged(list(found.doubtful), rule.excluded_bands)
    where = spans(doubtful) or display.position(point.at, "Hz")
    bandwidth = display.hertz(rule.bandwidth)
    remedy = (
        f"measure {where} again with the RMS detector, an RBW of at most {bandwidth} and a step "
        "of at most a quarter of the RBW"
    )
    if sweep is None:
        straddled = [name for name, band in rule.excluded if within([band], doubtful)]
        cause = "the scan does not tell the signals apart"
        cause += f", or from the {straddled[0]}" if straddled else ""
    elif sweep.is_noise is not None and sweep.is_noise[0]:
        cause = "the reading is too near the set-up's noise floor"
        remedy = f"lower the noise floor and measure {where} again"
    elif sweep.left[0] < point.piece.low or sweep.right[0] > point.piece.high:
        cause = f"its bin, {display.hertz(float(sweep.step.max()), 3)} wide, straddles a boundary"
    else:
        cause = (
            f"an RBW of {display.hertz(sweep.rbw or 0)} and a step of "
            f"{display.hertz(float(sweep.step.max()), 3)} do not settle the power in {bandwidth}"
        )
    return (f"{statement(rule, point, 'up to ')}, but {cause}: {remedy}",)
