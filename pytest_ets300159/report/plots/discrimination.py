"""The main beam, in cuts and as a map: the cross-polar level must stay low inside a contour."""

from __future__ import annotations

from typing import cast

import numpy as np
from contourpy import contour_generator
from numpy.typing import NDArray

from ...common import display
from ...evidence.base import Floats
from ...results import Plot
from ...results.views import Curve, DiscriminationView, RasterView
from .axis import Axis, extent, level_axis
from .chart import LIMIT, UNMEASURED, WORST, Chart
from .svg import INK, Pen

_INSIDE = "#e6f0fa"
_DASH = 4
_DEPTH_DB = 20
_CONTOUR = Pen(INK, 1.8)
_LOWEST = "#f4f8fc"
_BANDS = ((-15, "#d9e7f5"), (-10, "#b1cfea"), (-5, "#7fb0da"), (0, "#e4736c"))
"""Where each colour starts, in dB from the limit."""
_MOST_CELLS = 90
_LABELS = {"az_el": ("Azimuth (°)", "Elevation (°)"), "uv": ("u", "v")}


def _contour_name(view: DiscriminationView) -> str:
    return f"−{display.number(-view.contour_db)} dB contour"


def plot_cuts(view: DiscriminationView) -> Plot:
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
        chart.key(f"widest {_contour_name(view)}", Pen(_INSIDE), "patch")
    if view.worst:
        panel.ring(view.worst, WORST)
        chart.key("worst point", WORST, "ring")
    return chart.finish(f"Co-polar and cross-polar cuts through the {_contour_name(view)}")


def plot_raster(view: DiscriminationView, raster: RasterView) -> Plot:
    """A map of the cross-polar level, under the co-polar contour."""
    chart = Chart(height=250)
    reach = _reach(raster, view.contour_db)
    across, up = (Axis(label, -reach, reach) for label in _LABELS[raster.coordinates])
    panel = chart.panel("square", across, up, "Cross-polar level from the on-axis gain")
    columns, rows = _near(raster.x, reach), _near(raster.y, reach)
    x, y = raster.x[columns], raster.y[rows]
    cross = _coarsened(x, y, raster.cross_db[rows, columns])
    panel.shade([(-reach, reach)], UNMEASURED)
    panel.fill(_above(*cross, -np.inf), _LOWEST)
    for offset, colour in _BANDS:
        panel.fill(_above(*cross, view.limit_db + offset), colour)
    co = contour_generator(x, y, raster.co_db[rows, columns], line_type="Separate")
    panel.outline(cast("list[Floats]", co.lines(view.contour_db)), _CONTOUR)
    panel.ring(raster.worst, WORST)
    _add_keys(chart, view, raster)
    if np.isnan(cross[2]).any() or min(-x[0], x[-1], -y[0], y[-1]) < reach:
        chart.key("no usable data", Pen(UNMEASURED), "patch")
    return chart.finish(f"Cross-polar raster under the co-polar {_contour_name(view)}")


def _add_keys(chart: Chart, view: DiscriminationView, raster: RasterView) -> None:
    def level(offset: float) -> str:
        return display.number(view.limit_db + offset).replace("-", "−")

    chart.key(f"co-polar {_contour_name(view)}", _CONTOUR)
    if raster.worst:
        chart.key("worst point inside it", WORST, "ring")
    for offset, colour in reversed(_BANDS):
        words = f"{level(offset)} to {level(offset + 5)} dB"
        if not offset:
            words = f"over {level(0)} dB: not allowed inside the contour"
        chart.key(words, Pen(colour), "patch")
    chart.key(f"under {level(_BANDS[0][0])} dB", Pen(_LOWEST), "patch")


def _reach(raster: RasterView, contour_db: float) -> float:
    """Half the side of a square that holds the contour with room to spare."""
    rows, columns = np.nonzero(raster.co_db >= contour_db)
    whole = float(max(np.abs(raster.x).max(), np.abs(raster.y).max()))
    if not rows.size:
        return whole
    inside = float(max(np.abs(raster.x[columns]).max(), np.abs(raster.y[rows]).max()))
    step = float(max(np.diff(raster.x).max(), np.diff(raster.y).max()))
    return max(min(1.8 * (inside + step), whole), 1.15 * inside)


def _near(values: Floats, reach: float) -> slice:
    """At least two lines of the grid, reaching past the frame where they can."""
    low, high = np.searchsorted(values, [-reach, reach]).tolist()
    start = min(max(low - 1, 0), values.size - 2)
    return slice(start, max(high + 1, start + 2))


def _coarsened(x: Floats, y: Floats, level: Floats) -> tuple[Floats, Floats, Floats]:
    """Blocks of a fine grid, each at its highest level, so that no hot spot is lost."""
    columns, rows = (np.arange(0, v.size, -(-v.size // _MOST_CELLS)) for v in (x, y))
    highest = np.fmax.reduceat(np.fmax.reduceat(level, rows, axis=0), columns, axis=1)
    return _middles(x, columns), _middles(y, rows), np.clip(highest, -300, 300)


def _middles(values: Floats, starts: NDArray[np.intp]) -> Floats:
    middles: Floats = (values[starts] + values[np.append(starts[1:], values.size) - 1]) / 2
    middles[[0, -1]] = values[[0, -1]]
    return middles


def _above(x: Floats, y: Floats, level: Floats, lowest: float) -> list[Floats]:
    """The outlines, holes included, of all that is over `lowest`."""
    generator = contour_generator(x, y, level, fill_type="OuterOffset")
    areas, offsets = generator.filled(max(lowest, -1e3), 1e3)[:2]
    return [
        ring
        for points, starts in zip(areas, offsets, strict=True)
        for ring in np.split(cast(Floats, points), cast(Floats, starts)[1:-1].astype(np.intp))
    ]
