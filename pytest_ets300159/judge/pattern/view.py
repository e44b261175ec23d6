"""Cuts against a gain mask, in words, figures and a view."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...campaign.declaration import Judgement
from ...common import display
from ...judge import tables
from ...results import Figure, WorstPoint
from ...results.views import Curve, CutView, PatternView
from ...rf.intervals import Indices
from ..wording import limits
from ..wording.records import plane_name
from .coverage import ENOUGH, widest_cut
from .rule import CutOutcome, GainRule

_MOST_CUTS_SHOWN = 6


def statement(rule: GainRule, outcome: CutOutcome) -> str:
    point = worst_point(rule, outcome)
    level = f"{display.number(point.level, 1, 1)} {point.unit}"
    subject = {"sample": "", "main lobe": "the main lobe's ", "peak": "a peak of "}[outcome.basis]
    side = f"{display.decibels(abs(point.margin))} dB {'over' if point.margin < 0 else 'under'}"
    text = (
        f"{subject}{level} at {display.degrees(point.at)} in the "
        f"{plane_name(outcome.cut.plane_deg)} is {side} {rule.mask.name} "
        f"({display.number(point.limit, 1)} {point.unit})"
    )
    if outcome.basis != "peak" or rule.peaks_percent == 100:
        return text
    share = f"{_share(outcome, outcome.group)} meet the limit, and {rule.peaks_percent} % must"
    return f"{share}; the one that decides, {text.removeprefix(subject).replace(' is ', ', is ')}"


def _share(outcome: CutOutcome, peaks: Indices) -> str:
    meeting = int((outcome.margins[peaks] >= 0).sum())
    return f"{meeting} of {peaks.size} peaks ({np.floor(1000 * meeting / peaks.size) / 10:g} %)"


def worst_point(rule: GainRule, outcome: CutOutcome) -> WorstPoint:
    index = outcome.deciding
    return WorstPoint(
        float(outcome.profile.angle[index]),
        "deg",
        float(outcome.level[index]),
        float(outcome.limit[index]),
        rule.mask.unit,
        outcome.margin,
        f"{rule.mask.name}, {plane_name(outcome.cut.plane_deg)}, {outcome.basis}",
    )


def row_shares(
    rule: GainRule, outcomes: Sequence[CutOutcome]
) -> Iterator[tuple[Figure, str | None]]:
    """For each row of the table, the cut with the lowest share of peaks within the limit."""
    if rule.peaks_percent in (None, 100):
        return
    for number, row in enumerate(rule.mask.rows, 1):
        counts = [
            (float((each.margins[peaks] >= 0).mean()), each, peaks)
            for each in outcomes
            if (peaks := each.peaks[row.holds(np.abs(each.profile.angle[each.peaks]))]).size
        ]
        if counts:
            share, outcome, peaks = min(counts, key=lambda count: count[0])
            text = f"{_share(outcome, peaks)} in the {plane_name(outcome.cut.plane_deg)}"
            name = f"{rule.mask.name}, {limits.row_range(row)}"
            key = f"{rule.polarisation}_peak_share_row_{number}"
            is_low = round(100 * share, 9) < (rule.peaks_percent or 0)
            warning = f"{name}: only {text} meet the limit" if is_low else None
            yield Figure(key, f"Peaks within {name}", share, text), warning


def assumptions(rule: GainRule, judgement: Judgement) -> tuple[str, ...]:
    texts = [*rule.assumptions, ENOUGH]
    if rule.peaks_percent is not None:
        texts.append(
            f"A peak stands at least {display.number(judgement.peak_prominence)} dB above the "
            "lowest point before higher ground, on both sides. ITU-R S.732 was not consulted."
        )
    if rule.peaks_percent not in (None, 100):
        edges = display.listed([display.degrees(edge) for edge in judgement.peak_windows], 20)
        over = f"in each window between {edges}" if edges else "over the table's range"
        texts.append(f"The {rule.peaks_percent} % is counted per cut, both sides together, {over}.")
    if rule.orbit_plane_only:
        texts.append(
            f"Up to {tables.ADJACENT_SATELLITES_DEG:g}° off axis, only directions within "
            f"{tables.ORBIT_PLANE_HALF_WIDTH_DEG:g}° of the marked plane are judged. This eases "
            "Table 3 and Tables 5 to 10, not Table 4."
        )
    return tuple(texts)


def view(rule: GainRule, outcomes: Sequence[CutOutcome], unit: str) -> PatternView:
    """`outcomes` come worst first."""
    extent = rule.mask.extent
    corners = [edge for row in rule.mask.rows for edge in (row.start, row.end)]
    corners += [tables.SPILLOVER_BEYOND_DEG, *(edge for each in rule.spillover for edge in each)]
    smooth = np.geomspace(max(extent[0], 0.1), extent[1], 120)
    half = np.unique(np.concatenate([smooth, np.add.outer(corners, [-1e-6, 0, 1e-6]).ravel()]))
    angle = np.concatenate([-half[::-1], half])
    limit = rule.limit(angle)
    shown = sorted(outcomes[:_MOST_CUTS_SHOWN], key=lambda each: each.cut.plane_deg or 0)
    worst = worst_point(rule, outcomes[0]) if outcomes[0].deciding is not None else None
    return PatternView(
        f"{rule.mask.name}, {rule.polarisation}-polar",
        unit,
        extent,
        tuple(map(_cut_view, shown)),
        Curve(rule.mask.name, angle, np.where(limit < np.inf, limit, np.nan)),
        (worst.at, worst.level) if worst else None,
        tuple(widest_cut(outcomes, extent).profile.uncovered(extent)),
    )


def _cut_view(outcome: CutOutcome) -> CutView:
    name, angle, level = plane_name(outcome.cut.plane_deg), outcome.profile.angle, outcome.level
    blanks = outcome.profile.blanks
    places = np.searchsorted(angle, blanks)
    peaks, over = outcome.peaks, outcome.peaks[outcome.margins[outcome.peaks] < 0]
    return CutView(
        Curve(name, np.insert(angle, places, blanks), np.insert(level, places, np.nan)),
        Curve(name, angle[peaks], level[peaks]),
        Curve(name, angle[over], level[over]),
    )
