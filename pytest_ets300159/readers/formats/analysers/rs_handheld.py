"""Rohde & Schwarz handhelds (FSH, FPH, ZPH): the CSV of a sweep."""

from __future__ import annotations

import re

from ...content import Content, Hints
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings
from .traces import hertz, make_trace

NAME = "Rohde & Schwarz handheld"
_HEADING = re.compile(r"([^\[]*?)\s*\[(.*)\]")


def recognises(document: Document) -> bool:
    keys = [re.split(r"[;,\t]", line)[0].strip() for line in document.opening[:80]]
    return "name" in keys[:5] and bool({"instrument mode", "meas mode"} & set(keys))


def read(document: Document, hints: Hints) -> Content:
    top = document.require(r"(freq|time)[\w. ]*\[")
    titles = [_HEADING.fullmatch(cell) for cell in document.dialect.split(document.lines[top])]
    headings = {at: (title[1].lower(), title[2]) for at, title in enumerate(titles) if title}
    axes = [at for at, (name, _) in headings.items() if name.startswith(("freq", "time"))]
    # The auto-peak detector adds each point's minimum.
    levels = [at for at, (name, _) in headings.items() if at not in axes and name[:3] != "min"]
    if not levels or axes[:1] != [0]:
        raise document.error('lacks headings like "Frequency [Hz]" and "Magnitude [dBm]"', top)
    rows = Rows(document, axes + levels, len(titles))
    numbers = rows.between(top + 1, _end(document, top + 1, len(titles)))
    columns = dict(zip(axes + levels, numbers, strict=True))
    traces = []
    for number, at in enumerate(levels, 1):
        axis = max(each for each in axes if each < at)
        settings = Settings.between(document, 0, top) | Settings.between(document, 0, top, axis)
        settings.put("X Unit", [headings[axis][1]], top)
        frequency = hertz(settings, columns[axis], "X Unit")
        name = f"Trace {number}"
        traces.append(make_trace(settings, frequency, columns[at], headings[at][1], name, number))
    model = f"Rohde & Schwarz {settings.text('Instrument') or ''}".strip()
    return Content("spectrum", NAME, document.digest, tuple(traces), instrument=model)


def _end(document: Document, start: int, width: int) -> int:
    """A blank line ends the sweep if something else follows it, such as a spectrogram."""
    dialect, lines = document.dialect, document.lines
    for blank in document.find_all(r"[\s,;\"]*$"):
        following = dialect.split(lines[blank + 1]) if start <= blank < len(lines) - 1 else []
        if following and (len(following) > width or not dialect.is_number(following[0])):
            return blank
    return len(lines)
