"""Final readings, each of which stands in the place of the one pre-scan peak that it lies on."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...evidence import Detector
from ...rf.masks import Piece
from ...rf.spectrum.sweep import Mark, Sweep, at_most
from .emissions import Emissions
from .found_again import BROAD, CREST_DB, SAME_LINE_DB


class _Peak(NamedTuple):
    scan: Emissions
    bins: slice
    level: float
    low: float
    high: float
    """With `low`: the centres of its outermost bins that are within 3 dB of its top."""
    distance: float
    """From the final to those bins."""


def settled_peaks(
    final: Sweep, scans: Sequence[Emissions], pieces: Sequence[Piece], bandwidth: float
) -> Iterator[tuple[Emissions, slice, Mark]]:
    """What one row of finals settles: in each pre-scan, the bins of a peak and their mark."""
    at = float(final.centre[0])
    piece = next((each for each in pieces if each.owns(at)), None)
    if piece is None:  # the carrier's own final says nothing of what lies in its skirts
        return
    peaks = [peak for scan in scans if (peak := _nearest(scan, at, pieces))]
    for peak in peaks:
        is_its_own = not any(_is_nearer(other, peak, at) for other in peaks)
        if is_its_own and (mark := _mark(final, peak, piece, bandwidth)):
            yield peak.scan, peak.bins, mark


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
    is_line = not is_broad and level >= peak.level - SAME_LINE_DB
    if piece.signal_sum and level > piece.threshold and not is_line:
        return None  # it is summed by its integral, which one reading does not give
    if sweep.detector is not Detector.PEAK or final.detector is Detector.PEAK:
        return Mark.FINAL
    if is_broad:
        return Mark.FINAL | Mark.CREST
    # A peak that would fail may be a pulsed line. Under a wide filter it may as well be noise.
    is_open = as_noise > piece.limit >= level and not at_most(rbw, bandwidth)
    return Mark.CREST if is_open else Mark.FINAL
