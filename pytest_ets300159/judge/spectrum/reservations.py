"""Where a verdict rests on an assumption that one more measurement would make needless."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...evidence import Detector
from ...rf.intervals import Flags, Interval, merged, union_where, without
from ...rf.spectrum.bins import Bins
from ...rf.spectrum.carrier_power import CREST_DB
from ...rf.spectrum.margins import Margins
from ...rf.spectrum.sweep import Mark, at_most, is_alike
from ..findings import Finding
from .emissions import Emissions
from .rule import SpectrumRule

_SEVERAL_LINES_DB = 2.7
"""Two lines on the edges of B hold twice what either reads, and each adds 6 % to the other."""
_Reading = tuple[float, float, str]
"""A margin, its frequency and its file."""


def of_a_pass(rule: SpectrumRule, found: Margins) -> Iterator[Finding]:
    if where := unswept(rule, found):
        yield Finding("rest_of_bin", where=where)
    near, lowered, coarse = [], [], []
    finals = (each for each in found.bins if each.sweep.is_finals)
    with_summed_finals = [each.piece for each in finals if each.upper.max() > each.piece.threshold]
    for bins in found.bins:
        sweep, piece = bins.sweep, bins.piece
        is_over = np.round(bins.upper - piece.limit, 9) > 0
        if sweep.detector is Detector.RMS and is_alike(sweep.rbw, rule.bandwidth):
            near += _highest(bins, ~is_over)
        is_over[bins.shared] = False
        lowered += _highest(
            bins, is_over & sweep.has(Mark.FOUND | Mark.FINAL) & ~sweep.has(Mark.CREST)
        )
        if piece.signal_sum and sweep.rbw and piece in with_summed_finals:
            is_summed = sweep.has(Mark.FINAL) & (bins.upper > piece.threshold)
            coarse += _highest(bins, is_summed & ~at_most(sweep.step, sweep.rbw))
    if near and (worst := min(near))[0] < _SEVERAL_LINES_DB:
        yield Finding(
            "several_lines", at=worst[1], more=_SEVERAL_LINES_DB, bandwidth=rule.bandwidth
        )
    if lowered:
        margin, at, name = min(lowered)
        yield Finding("settled_lower", name=name, at=at, margin=margin)
    if coarse:
        yield Finding("taken_for_a_line", at=min(coarse)[1], name=min(coarse)[2])
    if beside := [each for bins in found.bins for each in _beside_a_transition(rule, bins)]:
        (_, at, name), edge = min(beside)
        yield Finding("beside_transition", name=name, at=at, edge=edge)


def _beside_a_transition(rule: SpectrumRule, bins: Bins) -> Iterator[tuple[_Reading, float]]:
    """A reading that the next limit would not allow, and that may truly lie under that limit."""
    sweep, piece = bins.sweep, bins.piece
    for other in (each for each in rule.pieces if each.limit < min(piece.limit, bins.upper.max())):
        for edge in {other.low, other.high} & {piece.low, piece.high}:
            is_near = np.abs(sweep.centre - edge) <= Emissions(sweep).frequency_error(edge)
            is_over = (np.round(bins.upper - other.limit, 9) > 0) & (bins.upper < np.inf)
            is_open = ~sweep.has(Mark.FOUND | Mark.FINAL | Mark.NOISE)
            yield from ((each, edge) for each in _highest(bins, is_near & is_over & is_open))


def of_a_failure(found: Margins) -> Iterator[Finding]:
    """A peak detector reads the crest of noise, which is no level of the terminal's."""
    worst = found.certain[0]
    sweeps = (
        [worst.sweep]
        if worst.sweep
        else [each.sweep for each in found.bins if each.piece == worst.piece]
    )
    if worst.margin >= -CREST_DB and all(each.detector is Detector.PEAK for each in sweeps):
        yield Finding("may_be_crest", at=worst.at, crest=CREST_DB)


def _highest(bins: Bins, among: Flags) -> list[_Reading]:
    """The highest of those bins, if there is any."""
    if not among.any():
        return []
    index = np.where(among, bins.upper, -np.inf).argmax()
    at = float(bins.sweep.centre[index])
    margin = round(float(bins.piece.limit - bins.upper[index]), 9)
    return [(margin, at, bins.sweep.segment_at(at).origin.name)]


def unswept(rule: SpectrumRule, found: Margins) -> list[Interval]:
    """The parts of high bins that were found again, which no finer sweep reaches."""
    parts: list[Interval] = []
    for bins in found.bins:
        is_cleared = bins.marked(Mark.CLEARED) & (bins.upper > bins.piece.threshold)
        if cleared := union_where(is_cleared, bins.left, bins.right):
            finer = (it for it in found.bins if it.sweep.is_finer_than(bins.sweep, rule.bandwidth))
            parts += without(cleared, [(each.left[0], each.right[-1]) for each in finer])
    return merged(parts)
