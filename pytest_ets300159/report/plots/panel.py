"""One pair of axes, and what can be drawn between them in the data's own units."""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...evidence.base import Floats
from ...results.views import Curve, Interval
from . import svg
from .axis import Axis
from .svg import Pen

TOP = 24
_GRID = "#dde2e8"
_FRAME = "#7b8794"
_POINTS_AT_ONCE = 200_000
"""A scan of millions of points is drawn in parts, so that it is never copied whole."""
_FAR = 50.0
"""In panel sizes: far enough outside for a line towards it to keep its slope."""


class Panel:
    """What is drawn later lies on top; shading always lies under the grid."""

    def __init__(
        self, root: Element, left: float, size: tuple[float, float], x: Axis, y: Axis, title: str
    ) -> None:
        self._left, (self._width, self._height), self._x, self._y = left, size, x, y
        box = {"x": left, "y": TOP, "width": self._width, "height": self._height}
        name = f"panel{left:.0f}"
        svg.add(svg.add(svg.add(root, "defs"), "clipPath", id=name), "rect", **box)
        self._under = svg.add(root, "g", clip_path=f"url(#{name})")
        self._draw_axes(root)
        self._over = svg.add(root, "g", clip_path=f"url(#{name})")
        svg.add(root, "rect", **box, fill="none", stroke=_FRAME)
        svg.text(root, title, left, TOP - 8, "start", font_weight="bold")
        self._root = root

    def line(self, curve: Curve, pen: Pen) -> None:
        """Thinned to the panel's pixels. Off each side, only the point that leads out is kept."""
        for start in range(0, curve.x.size, _POINTS_AT_ONCE):
            part = slice(start, start + _POINTS_AT_ONCE + 1)
            x, y = self._across(curve.x[part]), self._up(curve.y[part])
            for is_off in (x < self._left, x > self._left + self._width):
                y[1:-1][is_off[:-2] & is_off[1:-1] & is_off[2:]] = np.nan
            svg.stroke(self._over, *thin(x, y), pen)

    def dots(self, curve: Curve, pen: Pen) -> None:
        x, y = self._across(curve.x), self._up(curve.y)
        seen = (x >= self._left) & (x <= self._left + self._width) & ~np.isnan(y)
        spots = np.unique(np.rint(2 * (x[seen] + 1j * y[seen]))) / 2
        svg.stroke(self._over, spots.real, spots.imag, np.ones(spots.size, dtype=bool), pen)

    def ring(self, point: tuple[float, float] | None, pen: Pen) -> None:
        """Marks one point. It may overhang the frame, as a worst point at a band edge does."""
        if point is None or not np.isfinite(point).all():
            return
        if -0.01 <= self._x.fraction(point[0]) <= 1.01:
            x = float(self._across(point[0]))
            y = float(np.clip(self._up(point[1]), TOP, TOP + self._height))
            style = {"fill": "none", "stroke": pen.colour}
            svg.add(self._root, "circle", cx=x, cy=y, r=6, stroke_width=pen.width, **style)

    def shade(self, intervals: Sequence[Interval], colour: str) -> None:
        """Upright bands, each at least two pixels wide so that none can hide."""
        low, high = self._across(np.reshape(intervals, (-1, 2))).T - self._left
        seen = (high > 0) & (low < self._width)
        columns = int(self._width) + 1
        first = np.clip(np.rint(low[seen]), 0, columns - 3).astype(np.intp)
        last = np.clip(np.rint(high[seen]), first + 2, columns - 1).astype(np.intp)
        opened = np.bincount(first, minlength=columns) - np.bincount(last, minlength=columns)
        edges = np.flatnonzero(np.diff(np.cumsum(opened) > 0, prepend=False))
        for start, end in edges.reshape(-1, 2).tolist():
            size = {"width": end - start, "height": self._height}
            svg.add(self._under, "rect", x=self._left + start, y=TOP, fill=colour, **size)

    def outline(self, paths: Sequence[Floats], pen: Pen) -> None:
        """Lines that may turn back on themselves, each an array of x, y rows."""
        if paths:
            svg.stroke(self._over, *self._joined(paths), pen)

    def fill(self, paths: Sequence[Floats], colour: str) -> None:
        if paths:
            svg.fill(self._over, *self._joined(paths), colour)

    def _joined(self, paths: Sequence[Floats]) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        points = np.concatenate(paths)
        starts = np.concatenate([np.arange(len(path)) == 0 for path in paths])
        return self._across(points[:, 0]), self._up(points[:, 1]), starts

    def _across(self, values: ArrayLike) -> Floats:
        return self._left + self._width * np.clip(self._x.fraction(values), -_FAR, _FAR)

    def _up(self, values: ArrayLike) -> Floats:
        return TOP + self._height * (1 - np.clip(self._y.fraction(values), -1.0, 2.0))

    def _draw_axes(self, root: Element) -> None:
        left, bottom = self._left, TOP + self._height
        grid = []
        longest = max((len(label) for _, label in self._x.ticks(6)), default=1)
        for value, label in self._x.ticks(max(self._width / (7 * longest + 22), 2.5)):
            x = float(self._across(value))
            grid.append(f"M{x:.1f} {TOP}V{bottom}")
            svg.text(root, label, x, bottom + 15)
        for value, label in self._y.ticks(self._height / 22):
            y = float(self._up(value))
            grid.append(f"M{left} {y:.1f}h{self._width}")
            svg.text(root, label, left - 5, y + 4, "end")
        svg.add(root, "path", d="".join(grid), fill="none", stroke=_GRID, stroke_width=0.7)
        svg.text(root, self._x.label, left + self._width / 2, bottom + 32)
        turn = f"translate({left - 42} {TOP + self._height / 2}) rotate(-90)"
        svg.text(svg.add(root, "g", transform=turn), self._y.label, 0, 0)


def thin(x: Floats, y: Floats) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """Two points for each unit of `x`, and which of them start a new stroke after a NaN.

    Each keeps its highest and lowest, so no spur is lost, and none moves by as much as a unit.
    """
    kept = np.flatnonzero(~np.isnan(y))
    if not kept.size:
        return x[:0], y[:0], np.zeros(0, dtype=bool)
    if kept.size < y.size:
        x, y = x[kept], y[kept]
    column = np.floor(x)
    first = np.concatenate([[0], 1 + np.flatnonzero(column[1:] != column[:-1])])
    last = np.append(first[1:], x.size) - 1
    low, high = np.minimum.reduceat(y, first), np.maximum.reduceat(y, first)
    rising = y[first] <= y[last]
    starts = np.zeros(2 * first.size, dtype=bool)
    starts[0] = True
    starts[2::2] = kept[first[1:]] > kept[last[:-1]] + 1
    return (
        np.column_stack([x[first], x[last]]).ravel(),
        np.column_stack([np.where(rising, low, high), np.where(rising, high, low)]).ravel(),
        starts,
    )
