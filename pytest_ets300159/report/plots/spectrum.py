"""A spectrum against its limit, with a close view of the worst point."""

from __future__ import annotations

import numpy as np

from ...common import display
from ...results import Plot
from ...results.views import Curve, Interval, SpectrumView
from .axis import hertz_axis, level_axis
from .chart import EXCLUDED, LIMIT, UNMEASURED, WORST, Chart, Place
from .svg import INK, Pen

_OTHER_LINE = Pen(LIMIT.colour, 1.0, dash=4)
_FINAL = Pen(INK, 5.5)
_DEPTH_DB = 50
_SAMPLES_EACH_SIDE = 60
_NEAR_EXCLUDED = 5
"""The close view takes in an excluded band that is within this many of its own widths."""


def plot(view: SpectrumView) -> Plot:
    chart = Chart()
    close = _close_range(view)
    _draw(chart, view, "wide" if close else "whole", view.range_hz, "Whole range")
    if close:
        _draw(chart, view, "narrow", close, "Around the worst point")
    for index, limit in enumerate(view.limits):
        chart.key(limit.label, _OTHER_LINE if index else LIMIT)
    if view.finals:
        chart.key("final reading", _FINAL, "dot")
    if view.worst:
        chart.key("worst point", WORST, "ring")
    if names := list(dict.fromkeys(name for name, _ in view.excluded)):
        chart.key(f"excluded: {display.listed(names, 2)}", Pen(EXCLUDED), "patch")
    if view.unmeasured:
        chart.key("no usable data", Pen(UNMEASURED), "patch")
    return chart.finish(_caption(view))


def _caption(view: SpectrumView) -> str:
    """Says why a trace may tower over the limit though the worst point lies elsewhere."""
    caption = f"Spectrum in {view.unit}, {display.span(*view.range_hz)}"
    if len(view.traces) + len(view.finals) < 2 or not (view.limits and view.worst):
        return caption
    limit, worst = view.limits[0], Curve("", *np.reshape(view.worst, (2, 1)))
    allowed = max(_excess(worst, limit), 0) + 0.1
    if all(_excess(trace, limit) <= allowed for trace in view.traces):
        return caption
    return (
        f"{caption}. Traces are upper bounds: where a coarse one overstates the level, "
        f"{'a final reading or ' if view.finals else ''}a finer one decides"
    )


def _excess(trace: Curve, limit: Curve) -> float:
    """The most that a trace lies over any step of the limit."""
    excess = -np.inf
    for low, high, level in zip(limit.x, limit.x[1:], limit.y, strict=False):
        if high > low and np.isfinite(level):
            inside = (trace.x >= low) & (trace.x <= high)
            excess = max(excess, np.fmax.reduce(trace.y, where=inside, initial=-np.inf) - level)
    return float(excess)


def _draw(chart: Chart, view: SpectrumView, place: Place, reach: Interval, title: str) -> None:
    traces = [_within(trace, reach) for trace in view.traces]
    finals = [each.y[(each.x >= reach[0]) & (each.x <= reach[1])] for each in view.finals]
    levels = [
        *(trace.y for trace in traces),
        *finals,
        np.array(view.worst[1:] if view.worst else ()),
    ]
    limits = [_within(limit, reach).y for limit in view.limits]
    y = level_axis(view.unit, levels, limits, _DEPTH_DB)
    panel = chart.panel(place, hertz_axis("Frequency", *reach), y, title)
    panel.shade(view.unmeasured, UNMEASURED)
    panel.shade([interval for _, interval in view.excluded], EXCLUDED)
    for trace in traces:
        panel.line(trace, chart.pen(trace))
    for index, limit in enumerate(view.limits):
        panel.line(limit, _OTHER_LINE if index else LIMIT)
    for final in view.finals:
        panel.dots(final, _FINAL)
    panel.ring(view.worst, WORST)


def _within(curve: Curve, reach: Interval) -> Curve:
    """The part that shows, with the point on each side that leads out of the frame."""
    low, high = np.searchsorted(curve.x, reach[0]), np.searchsorted(curve.x, reach[1], "right")
    if (curve.x[1:] < curve.x[:-1]).any():
        return curve
    part = slice(max(int(low) - 1, 0), int(high) + 1 if high and low < curve.x.size else 0)
    return Curve(curve.label, curve.x[part], curve.y[part])


def _close_range(view: SpectrumView) -> Interval | None:
    """Wide enough to show single samples; None if the whole range does that already."""
    if view.worst is None:
        return None
    at = view.worst[0]
    steps = [step for trace in view.traces if (step := _step_near(trace, at))]
    if not steps:
        return None
    half = _SAMPLES_EACH_SIDE * min(steps)
    for _, (low, high) in view.excluded:
        if (distance := max(at - low, high - at)) < _NEAR_EXCLUDED * (high - low):
            half = max(half, distance + (high - low) / 2)
    low, high = view.range_hz
    return (max(at - half, low), min(at + half, high)) if 8 * half < high - low else None


def _step_near(trace: Curve, at: float) -> float | None:
    if trace.x.size < 2:
        return None
    nearest = min(int(np.searchsorted(trace.x, at)), trace.x.size - 1)
    steps = np.sort(np.abs(np.diff(trace.x[max(nearest - 5, 0) : nearest + 6])))
    step = float(steps[steps.size // 2])
    return step if abs(trace.x[nearest] - at) <= 2 * step else None
