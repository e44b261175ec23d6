"""Cuts against a gain mask, as a plot needs them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...common.display import plane_name
from ...results.views import Curve, CutView, PatternView
from .coverage import widest_cut
from .measure import CutOutcome
from .rule import GainRule

MOST_CUTS_SHOWN = 6


def view_of(
    rule: GainRule, outcomes: Sequence[CutOutcome], unit: str, worst: tuple[float, float] | None
) -> PatternView:
    """`outcomes` come worst first."""
    extent = rule.mask.extent
    corners = [edge for row in rule.mask.rows for edge in (row.start, row.end)]
    corners += [edge for each in rule.spillover_ranges for edge in each]
    corners += [rule.spillover.beyond_deg] if rule.spillover else []
    smooth = np.geomspace(max(extent[0], 0.1), extent[1], 120)
    half = np.unique(np.concatenate([smooth, np.add.outer(corners, [-1e-6, 0, 1e-6]).ravel()]))
    angle = np.concatenate([-half[::-1], half])
    limit = rule.limit(angle)
    shown = sorted(outcomes[:MOST_CUTS_SHOWN], key=lambda each: each.track.plane or 0)
    return PatternView(
        f"{rule.mask.name}, {rule.polarisation}-polar",
        unit,
        extent,
        tuple(map(_cut_view, shown)),
        Curve(rule.mask.name, angle, np.where(limit < np.inf, limit, np.nan)),
        worst,
        tuple(widest_cut([each.track for each in outcomes], extent).profile.uncovered(extent)),
    )


def _cut_view(outcome: CutOutcome) -> CutView:
    name, profile = plane_name(outcome.track.plane), outcome.track.profile
    angle, level, blanks = profile.angle, profile.level, profile.blanks
    places = np.searchsorted(angle, blanks)
    peaks, over = outcome.peaks, outcome.peaks[outcome.margins[outcome.peaks] < 0]
    return CutView(
        Curve(name, np.insert(angle, places, blanks), np.insert(level, places, np.nan)),
        Curve(name, angle[peaks], level[peaks]),
        Curve(name, angle[over], level[over]),
    )
