"""The carrier's frequency error over time, and how far it may move."""

from __future__ import annotations

import numpy as np

from ...results import Plot
from ...results.views import Curve, DriftView, Interval
from .axis import Axis, extent, hertz_axis
from .chart import LIMIT, WORST, Chart, Place


def plot(view: DriftView) -> Plot:
    chart = Chart()
    low, high = extent(log.y for log in view.logs) or (0.0, 0.0)
    error = max(-low, high)
    reach = 1.2 * max(error, view.allowed_hz or 0.0)
    if 5 * error < reach:
        room = 0.15 * (high - low)
        _draw(chart, view, "wide", (low - room, high + room), "As logged")
        _draw(chart, view, "narrow", (-reach, reach), "Against the allowance")
    else:
        _draw(chart, view, "whole", (-reach, reach), "As logged")
    if view.allowed_hz is not None:
        chart.key("largest error allowed", LIMIT)
    if view.worst:
        chart.key("worst point", WORST, "ring")
    order = "" if view.is_timed else ", in the order of the table's rows"
    return chart.finish(f"Error of the carrier frequency from nominal{order}")


def _draw(chart: Chart, view: DriftView, place: Place, errors: Interval, title: str) -> None:
    first, last = extent(log.x for log in view.logs) or (0.0, 1.0)
    unit, scale = ("days", 1.0) if last - first >= 2 else ("hours", 1 / 24)
    time = Axis(f"Time ({unit})", first, last, scale)
    if not view.is_timed:
        time = Axis("Reading", first, last)
    panel = chart.panel(place, time, hertz_axis("Frequency error", *errors), title)
    for log in view.logs:
        panel.line(log, chart.pen(log, 1.2))
    if view.allowed_hz is not None:
        for allowed in (-view.allowed_hz, view.allowed_hz):
            panel.line(Curve("", np.array([time.low, time.high]), np.full(2, allowed)), LIMIT)
    panel.ring(view.worst, WORST)
