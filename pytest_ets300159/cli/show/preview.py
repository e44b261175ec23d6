"""A picture of a file as it was read, with no limits and no corrections."""

from __future__ import annotations

import io
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...common import display
from ...common.errors import EtsError
from ...common.files import write_atomically
from ...evidence.base import Floats
from ...evidence.frequency_log import SECONDS_A_DAY
from ...readers.axes import ascending
from ...readers.content import Content, PatternSet
from ...report.plots.panel import thin

_FORMATS = ("png", "svg", "pdf")
_PIXELS = 2000
_MOST_CURVES = 8
_MOST_SETS = 6
_DEPTH_DB = 80


def write_preview(content: Content, path: Path) -> None:
    """In the format that the path's ending names."""
    form = path.suffix.lower().lstrip(".")
    if form not in _FORMATS:
        raise EtsError(f"{path}: end the plot's name in .png, .svg or .pdf")
    picture = io.BytesIO()
    with matplotlib.rc_context({"text.parse_math": False}):  # a $ in a name stays a $
        _figure(content).savefig(picture, format=form, dpi=120)
    try:
        write_atomically(path, picture.getvalue())
    except OSError as error:
        raise EtsError(f"{path}: cannot be written ({error.strerror}): choose another") from None


def _figure(content: Content) -> Figure:
    sets = content.sets[:_MOST_SETS]
    figure = Figure(figsize=(10, 1 + 3.5 * max(len(sets), 1)), layout="constrained")
    figure.suptitle(_label(Path(content.file.name).name))
    for number, found in enumerate(sets, 1):
        _draw_set(
            figure.add_subplot(len(sets), 1, number), found, f"Set {number} of {len(content.sets)}"
        )
    if content.log:
        axes, readings = figure.add_subplot(), content.log.frequency_hz
        middle = np.round(np.nanmedian(readings))
        along, title = content.log.time_s / SECONDS_A_DAY, "Time (days)"
        if not content.log.is_timed:
            along, title = np.arange(1.0, readings.size + 1), "Reading"
        _line(axes, along, readings - middle, "log")
        unit = "ppm" if content.log.in_ppm else "Hz"
        axes.set(xlabel=title, ylabel=f"Frequency ({unit}) from {middle:.0f} {unit}")
    if content.traces:
        axes = figure.add_subplot()
        for trace in content.traces[:_MOST_CURVES]:
            frequency, level = ascending(trace.frequency_hz, trace.level)
            _line(axes, frequency / 1e6, level, trace.name)
        axes.set(xlabel="Frequency (MHz)", ylabel=_label(content.traces[0].unit or "Level"))
        axes.legend(loc="upper right")
    return figure


def _draw_set(axes: Axes, found: PatternSet, title: str) -> None:
    unit = "dBi" if found.scale in ("gain", "directivity") else "dB"
    top = float(np.fmax(found.co_peak, found.cross_peak))
    axes.set_title(title)
    for raster in found.rasters[:1]:
        mesh = axes.pcolormesh(
            raster.x, raster.y, raster.co_dbi, vmin=top - 60, vmax=top, rasterized=True
        )
        axes.figure.colorbar(mesh, label=f"Co-polar ({unit})")
        x, y = ("u", "v") if raster.coordinates == "uv" else ("Azimuth (°)", "Elevation (°)")
        axes.set(xlabel=x, ylabel=y)
    for at, cut in enumerate(found.cuts[:: -(-len(found.cuts) // 4) or 1]):
        plane = "" if cut.plane_deg is None else f", {cut.plane_deg:g}°"
        _line(axes, cut.angle_deg, cut.co_dbi, f"co-polar{plane}", f"C{at}-")
        if cut.cross_dbi is not None:
            _line(axes, cut.angle_deg, cut.cross_dbi, f"cross-polar{plane}", f"C{at}:")
    if found.cuts:
        axes.set(xlabel="Angle (°)", ylabel=unit, ylim=(top - _DEPTH_DB, top + 5))
        axes.legend(loc="upper right")


def _line(axes: Axes, x: Floats, y: Floats, label: str, style: str = "-") -> None:
    """Thinned so that no spur is lost, and broken at gaps."""
    if x.size > 2 * _PIXELS and (width := (x[-1] - x[0]) / _PIXELS):
        pixels, y, starts = thin((x - x[0]) / width, y)
        breaks = np.flatnonzero(starts)
        x, y = np.insert(x[0] + pixels * width, breaks, np.nan), np.insert(y, breaks, np.nan)
    axes.plot(x, y, style, linewidth=0.9, label=_label(label))
    axes.ticklabel_format(useOffset=False)
    axes.grid(visible=True, alpha=0.3)


def _label(text: str) -> str:
    """A legend leaves out a label that starts with an underscore."""
    return display.one_line(text[:80]).lstrip("_")
