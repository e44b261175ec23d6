"""Final readings, each of which stands in the place of the one pre-scan peak that it lies on."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...evidence import Detector
from ...rf.intervals import Flags
from ...rf.masks import Piece
from ...rf.spectrum.band_power import filter_loss_db
from ...rf.spectrum.carrier_power import CREST_DB
from ...rf.spectrum.sweep import Mark, Marks, Sweep, at_most
from .emissions import Emissions
from .found_again import BROAD, SAME_LINE_DB


class _Peak(NamedTuple):
    scan: Emissions
    bins: slice
    level: float
    low: float
    high: float
    """With `low`: the centres of its outermost bins that are within 3 dB of its top."""
    distance: float
    """From the final to those bins."""


def settle(
    final: Sweep, marks: Mapping[Emissions, Marks], pieces: Sequence[Piece], bandwidth: float
) -> Iterator[Sweep]:
    """Mark in each pre-scan what one row of finals settles.

    A signal that is summed counts in every direction whose pre-scan shows it, wherever its maximum
    lay. So a stand-in for the final is yielded for each of those, as an upper bound only.
    """
    at = float(final.centre[0])
    piece = next((each for each in pieces if each.owns(at)), None)
    if piece is None:  # the carrier's own final says nothing of what lies in its skirts
        return
    is_summed = piece.signal_sum is not None and final.level[0] > piece.threshold
    scans = (scan for scan in marks if not scan.sweep.is_list)
    peaks = [peak for scan in scans if (peak := _nearest(scan, at, pieces))]
    for peak in peaks:
        is_its_own = not any(_is_nearer(other, peak, at) for other in peaks)
        if is_its_own and (mark := _mark(final, peak, piece, bandwidth)):
            shown = peak.scan.sweep[peak.bins]
            is_settled = _as_one_line(final, shown, piece) if is_summed else np.True_
            marks[peak.scan][peak.bins] |= is_settled * np.uint8(mark)
            if is_summed and shown.setup != final.setup:
                spectra = (replace(final.spectra[0], setup=shown.setup),)
                level, unsure = (
                    np.minimum(final.level, peak.level),
                    np.array([Mark.CREST], np.uint8),
                )
                yield replace(final, level=level, marks=unsure, spectra=spectra)


def _as_one_line(final: Sweep, shown: Sweep, piece: Piece) -> Flags:
    """The bins that need no more than one line at the final's level.

    A broad signal is summed by its integral, which one reading does not give.
    """
    at, level = final.centre[0], final.level[0]
    is_top = shown.level >= shown.level.max() - SAME_LINE_DB
    places = np.clip(at, shown.left[is_top], shown.right[is_top])
    place = places[np.abs(places - at).argmin()]
    if not shown.left[0] <= at <= shown.right[-1] or shown.step.max() <= (shown.rbw or 0):
        place = shown.centre[shown.level.argmax()]  # it is shown off its true place
    away = np.maximum(np.maximum(shown.left - place, place - shown.right), 0)
    skirt = filter_loss_db(np.maximum(away - (shown.rbw or 0) / 2, 0), shown.rbw or 1)
    return np.asarray(shown.level <= np.maximum(level + SAME_LINE_DB - skirt, piece.threshold))


def _nearest(scan: Emissions, at: float, pieces: Sequence[Piece]) -> _Peak | None:
    """A peak is what stands out, or is over its limit. A harmless one can claim a final too."""
    sweep, error, found = scan.sweep, scan.frequency_error(at), []
    if sweep.left[0] - error > at or sweep.right[-1] + error < at:
        return None
    distance = np.abs(sweep.centre[scan.tops] - at)
    for top in map(int, scan.tops[np.argsort(distance, kind="stable")[:50]]):
        level = float(sweep.level[top])
        touched = (p for p in pieces if p.low < sweep.right[top] and p.high > sweep.left[top])
        if scan.stands_out[top] or any(level > each.threshold for each in touched):
            part = sweep[bins := scan.peak(top)]
            level = float(part.level.max())
            part = part[part.level >= level - 3]
            away = max(part.left[0] - at, at - part.right[-1], 0)
            found.append(_Peak(scan, bins, level, part.centre[0], part.centre[-1], away))
            if len(found) == 3:
                break
    nearest = min(found, key=lambda each: each.distance, default=None)
    return nearest if nearest and nearest.distance <= error else None


def _is_nearer(other: _Peak, peak: _Peak, at: float) -> bool:
    """Whether a like scan, as of the other polarisation, has another emission nearer the final."""
    is_alike = 0.5 <= other.scan.frequency_error(at) / (peak.scan.frequency_error(at) or 1) <= 2
    return is_alike and other.distance + other.scan.cell + peak.scan.cell < peak.distance


def _mark(final: Sweep, peak: _Peak, piece: Piece, bandwidth: float) -> Mark | None:
    sweep, level = peak.scan.sweep, float(final.level[0])
    rbw = sweep.rbw or bandwidth
    as_noise = peak.level - 10 * math.log10(max(rbw / bandwidth, 1))
    if not sweep.setup.matches(final.setup._replace(angle_deg=None, polarisation=None)):
        return None
    # A final that names another direction must itself bear out that the maximum lay there.
    allowed = CREST_DB if sweep.setup.matches(final.setup) else SAME_LINE_DB
    if round(as_noise - level, 9) > allowed:
        return None
    is_broad = peak.high - peak.low > max(BROAD * bandwidth, 2 * rbw, 1.5 * peak.scan.step)
    if sweep.detector is not Detector.PEAK or final.detector is Detector.PEAK:
        return Mark.FINAL
    if is_broad:
        return Mark.FINAL | Mark.CREST
    # A peak that would fail may be a pulsed line. Under a wide filter it may as well be noise.
    is_open = as_noise > piece.limit >= level and not at_most(rbw, bandwidth)
    return Mark.CREST if is_open else Mark.FINAL
