"""Cuts through the main beam: the cross-polar level must stay low inside a contour."""

from __future__ import annotations

import numpy as np

from ...common import display
from ...results import Plot
from ...results.views import Curve, DiscriminationView
from .axis import Axis, extent, level_axis
from .chart import LIMIT, WORST, Chart
from .svg import INK, Pen

_INSIDE = "#e6f0fa"
_DASH = 4
_DEPTH_DB = 20


def contour_name(view: DiscriminationView) -> str:
    return f"−{display.number(-view.contour_db)} dB contour"


def plot(view: DiscriminationView) -> Plot:
    chart = Chart()
    inside = view.inside_deg or extent(curve.x for curve in view.co) or (-1.0, 1.0)
    reach = max(-inside[0], inside[1], 0.05) * (2.0 if view.inside_deg else 1.0)
    levels = [curve.y[np.abs(curve.x) <= reach] for curve in (*view.co, *view.cross)]
    y = level_axis("dB from the on-axis gain", levels, [view.limit_db], _DEPTH_DB)
    panel = chart.panel("whole", Axis("Angle from the axis (°)", -reach, reach), y, "Main beam")
    for co, cross in zip(view.co, view.cross, strict=True):
        panel.line(co, chart.pen(co, 1.2))
        panel.line(cross, chart.pen(co, 1.2, _DASH))
    panel.line(Curve("limit", np.array(inside), np.full(2, view.limit_db)), LIMIT)
    chart.key("dashed: cross-polar", Pen(INK, dash=_DASH))
    chart.key("limit", LIMIT)
    if view.inside_deg:
        panel.shade([inside], _INSIDE)
        chart.key(f"widest {contour_name(view)}", Pen(_INSIDE), "patch")
    if view.worst:
        panel.ring(view.worst, WORST)
        chart.key("worst point", WORST, "ring")
    return chart.finish(f"Co-polar and cross-polar cuts through the {contour_name(view)}")
