"""A whole picture: one or two panels over a legend, in the colours that all plots share."""

from __future__ import annotations

from typing import Literal
from xml.etree.ElementTree import Element

from ...results import Plot
from ...results.views import Curve
from . import svg
from .axis import Axis
from .panel import TOP, Panel
from .svg import Pen

LIMIT = Pen("#c62828", 1.6)
WORST = Pen(svg.INK, 1.6)
EXCLUDED = "#c9ced6"
UNMEASURED = "#ffe2a8"
_TRACES = ("#1565a8", "#1b9a6b", "#8456b0", "#b07d1a", "#3aa5c9", "#6b7785")

Place = Literal["whole", "wide", "narrow", "square"]
Symbol = Literal["line", "dot", "ring", "patch"]

_WIDTH = 860
_PLACES = {"whole": (58, 780), "wide": (58, 480), "narrow": (604, 234), "square": (58, 250)}
_LEGEND_ROW = 18
_LONGEST_LABEL = 56
_WIDEST_FONT = 1.07
"""Room for DejaVu Sans, which stands in where there is no Arial."""


def _letter_width(letter: str) -> float:
    """Roughly, in pixels. East Asian letters are square."""
    if letter in " .,:-fijlrt":
        return 3.8
    return 12.0 if letter >= "\u2e80" else 8.5 if letter.isupper() else 6.8


class Chart:
    def __init__(self, height: int = 200) -> None:
        self._height = height
        self._body = Element("g")
        self._traces: dict[str, int] = {}
        self._keys: list[tuple[str, Symbol, Pen]] = []
        self._is_square = False

    def panel(self, place: Place, x: Axis, y: Axis, title: str) -> Panel:
        left, width = _PLACES[place]
        self._is_square = place == "square"
        return Panel(self._body, left, (width, self._height), x, y, title)

    def pen(self, curve: Curve, width: float = 1.0, dash: int = 0) -> Pen:
        """Each name has its colour, and its entry in the legend."""
        index = self._traces.setdefault(curve.label, len(self._traces))
        return Pen(_TRACES[index % len(_TRACES)], width, dash)

    def key(self, label: str, pen: Pen, symbol: Symbol = "line") -> None:
        """An entry in the legend, after those of the traces."""
        self._keys.append((label, symbol, pen))

    def _legend(self) -> list[tuple[str, Symbol, Pen]]:
        """Names as many traces as there are colours; more than that are only counted."""
        labels = list(self._traces)
        if len(labels) > len(_TRACES):
            labels = [f"{len(labels)} traces, in several colours"]
        elif len(set(names := [label.rpartition("/")[2] for label in labels])) == len(labels):
            labels = names
        traces = zip(labels, _TRACES, strict=False)
        return [*((label, "line", Pen(colour)) for label, colour in traces), *self._keys]

    def finish(self, caption: str) -> Plot:
        """The legend runs under the panels, or down the side of a square one."""
        below = TOP + self._height + 38
        start, y = (350, TOP + 10) if self._is_square else (58, below + _LEGEND_ROW - 2)
        x = float(start)
        for name, symbol, pen in self._legend():
            label = name if len(name) <= _LONGEST_LABEL else "…" + name[1 - _LONGEST_LABEL :]
            length = 38 + _WIDEST_FONT * sum(map(_letter_width, label))
            if x > start and (self._is_square or x + length > _WIDTH + 10):
                x, y = start, y + _LEGEND_ROW
            self._draw_symbol(symbol, pen, x, y - 4)
            svg.text(self._body, label, x + 24, y, "start")
            x += length
        root = svg.document(_WIDTH, max(below, y + 6))
        root.append(self._body)
        return Plot(caption, svg.data_uri(root))

    def _draw_symbol(self, symbol: Symbol, pen: Pen, x: float, y: float) -> None:
        body = self._body
        if symbol == "patch":
            svg.add(body, "rect", x=x, y=y - 6, width=18, height=12, fill=pen.colour)
        elif symbol == "dot":
            svg.add(body, "circle", cx=x + 12, cy=y, r=pen.width / 2 + 0.5, fill=pen.colour)
        elif symbol == "ring":
            style = {"fill": "none", "stroke": pen.colour}
            svg.add(body, "circle", cx=x + 12, cy=y, r=5, stroke_width=pen.width, **style)
        else:
            style = {"stroke": pen.colour, "stroke_dasharray": str(pen.dash or "none")}
            svg.add(body, "path", d=f"M{x:.1f} {y}h18", stroke_width=2, **style)
