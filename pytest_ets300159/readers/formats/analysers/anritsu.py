"""Anritsu Spectrum Master and Site Master: a .spa file, or its CSV form."""

from __future__ import annotations

import re

from ...axes import in_hertz
from ...content import Content, Hints, Trace
from ...text.cells import Dialect
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings
from .traces import make_trace

NAME = "Anritsu"
_KEY = re.compile(r"\s*(\w+)\s*[=,;\t]\s*(.*)")
_POINT = re.compile(r"(?i)\s*P_(\d{1,9})\s*[=,;\t](.*?)[\s,;]*MHz[\s,;]*")
_IN_MEGAHERTZ = ("RBW", "VBW", "SPAN")


def recognises(document: Document) -> bool:
    return "<anritsu>" in document.opening[:5]


def read(document: Document, hints: Hints) -> Content:
    traces = []
    for number, letter in enumerate("ABC", 1):
        top = document.find(rf"# begin trace {letter} data")
        if top is not None and (trace := _trace(document, letter, number, top)):
            traces.append(trace)
    if not traces:
        raise document.error("holds no spectrum trace: save a measurement, not a set-up")
    model = _keys(document, 0, 20).identity("Anritsu", "MODEL", "SN")
    return Content("spectrum", NAME, document.digest, tuple(traces), instrument=model)


def _keys(document: Document, start: int, stop: int) -> Settings:
    keys = Settings(document)
    for index, line in enumerate(document.lines[start:stop], start):
        if match := _KEY.match(line.replace('"', "")):
            keys.put(match[1], [match[2].strip(" ,;\t")], index)
    return keys


def _setup(document: Document, letter: str) -> Settings:
    top = document.find(rf"# begin trace {letter} setup")
    return _keys(document, top, document.require("#", top + 1)) if top else Settings(document)


def _trace(document: Document, letter: str, number: int, top: int) -> Trace | None:
    bottom = document.find("#", top + 1)
    if bottom is None:
        raise document.error('has no "# Data Done": the file is cut short, so save it again', top)
    rows = Rows(document, [0, 1], 2, dialect=Dialect("\t", "either"))
    level, frequency = rows.read([(top + 1, _points(document, top + 1, bottom))])
    if not level.size:
        return None
    setup, settings = _setup(document, letter), Settings(document)
    setup.check_count(level.size, "UI_DATA_POINTS")
    for key in _IN_MEGAHERTZ:
        settings.put(key, [*setup.values(key)[:1], "MHz"], setup.line(key))
    settings.put("Ref Level Offset", setup.values("REF_LEVEL_OFFSET"))
    # The unit and the detector are codes. Only the one for dBm is known for sure.
    unit = "dBm" if (_setup(document, "A") | setup).number("UNITS") == 0 else None
    return make_trace(settings, in_hertz(frequency, "MHz"), level, unit, f"Trace {letter}", number)


def _points(document: Document, start: int, stop: int) -> list[str]:
    """Each row as its level and frequency, parted by a tab."""
    rows, expected = [], 0
    for index, line in enumerate(document.lines[start:stop], start):
        match = _POINT.fullmatch(line.replace('"', ""))
        if match is None and line.strip(' ,;\t"'):
            raise document.error('is not a row like "P_0=-70.0 , 950.0 MHz": save it again', index)
        if match and int(match[1]) != expected:
            raise document.error(
                f"holds point {match[1]} where {expected} is due: rows are lost, so save it again",
                index,
            )
        expected += bool(match)
        cells = match[2] if match else ""
        mark = next((mark for mark in (";", "\t", " , ") if mark in cells), ",")
        rows.append(cells.replace(mark, "\t"))
    return rows
