"""The few SVG elements that plots are made of. ElementTree keeps users' text as text."""

from __future__ import annotations

import base64
from dataclasses import dataclass
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np
from numpy.typing import NDArray

from ...common.display import printable
from ...evidence.base import Floats

INK = "#1c2733"
_STEPS_A_PIXEL = 4
"""Paths are written in whole quarter pixels, which keeps them short."""


@dataclass(frozen=True)
class Pen:
    colour: str
    width: float = 1.0
    dash: int = 0


def document(width: int, height: int) -> Element:
    size = {"width": str(width), "height": str(height), "viewBox": f"0 0 {width} {height}"}
    font = {"font-family": "Arial, Liberation Sans, sans-serif", "font-size": "12"}
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **size, **font})
    add(root, "rect", width=width, height=height, fill="#fff")
    return root


def data_uri(root: Element) -> str:
    encoded = base64.b64encode(tostring(root, encoding="unicode").encode())
    return "data:image/svg+xml;base64," + encoded.decode()


def add(parent: Element, tag: str, **attributes: str | float) -> Element:
    """An underscore in an attribute's name stands for a hyphen."""
    written = {
        name.replace("_", "-"): value if isinstance(value, str) else f"{round(value, 2):g}"
        for name, value in attributes.items()
    }
    return SubElement(parent, tag, written)


def text(
    parent: Element, words: str, x: float, y: float, anchor: str = "middle", **style: str
) -> None:
    add(parent, "text", x=x, y=y, text_anchor=anchor, fill=INK, **style).text = printable(words)


def stroke(parent: Element, x: Floats, y: Floats, starts: NDArray[np.bool_], pen: Pen) -> None:
    """Lines through the points. A point on its own shows as a dot as wide as the pen."""
    if not x.size:
        return
    style = {"stroke_dasharray": str(pen.dash * _STEPS_A_PIXEL)} if pen.dash else {}
    add(
        parent,
        "path",
        d=_path(x, y, starts, "h.1"),
        transform=f"scale({1 / _STEPS_A_PIXEL})",
        fill="none",
        stroke=pen.colour,
        stroke_width=pen.width * _STEPS_A_PIXEL,
        stroke_linejoin="round",
        stroke_linecap="butt" if pen.dash else "round",
        **style,
    )


def fill(parent: Element, x: Floats, y: Floats, starts: NDArray[np.bool_], colour: str) -> None:
    """Polygons. One inside another is a hole."""
    if x.size:
        path, scale = _path(x, y, starts, "z"), f"scale({1 / _STEPS_A_PIXEL})"
        add(parent, "path", d=path, transform=scale, fill=colour, fill_rule="evenodd")


def _path(x: Floats, y: Floats, starts: NDArray[np.bool_], ending: str) -> str:
    points = np.rint(np.column_stack([x, y]) * _STEPS_A_PIXEL).astype(np.int64)
    steps = np.diff(points, axis=0, prepend=0)
    moves = starts | steps.any(axis=1)
    numbers = np.where(starts[:, None], points, steps)[moves].ravel().tolist()
    first = np.flatnonzero(starts[moves]).tolist()
    parts = []
    for start, end in zip(first, [*first[1:], len(numbers) // 2], strict=True):
        onward = " ".join(map(str, numbers[2 * start + 2 : 2 * end]))
        origin = f"M{numbers[2 * start]} {numbers[2 * start + 1]}"
        parts.append(origin + (f"l{onward}" if onward else "") + ending)
    return "".join(parts).replace(" -", "-")
