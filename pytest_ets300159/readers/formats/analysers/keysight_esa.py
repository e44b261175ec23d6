"""Agilent ESA and its relatives: the CSV of a trace."""

from __future__ import annotations

import re

from ...content import Content, Hints, Trace
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings
from .traces import hertz, make_trace

NAME = "Agilent ESA"


def recognises(document: Document) -> bool:
    keys = {line.partition(":")[0] for line in document.opening[:20] if ":" in line}
    return {"model", "resolution bandwidth"} <= keys and any(
        re.match(r"num points:\s*[,;\t]", line) for line in document.opening[:20]
    )


def read(document: Document, hints: Hints) -> Content:
    count = document.require("num points")
    numbered = document.find(r"no\.\W+frequency\W+amplitude", count)
    names = numbered or document.require(r"[,;\s\"]*trace ?\d", count)
    settings = Settings.between(document, 0, names)
    traces = (_numbered if numbered else _in_columns)(settings, names)
    model = settings.identity("Agilent", "Model", "Serial Number")
    return Content("spectrum", NAME, document.digest, traces, instrument=model)


def _numbered(settings: Settings, names: int) -> tuple[Trace, ...]:
    """The N9320 numbers its rows, and writes a unit after each value."""
    document = settings.document
    cells = [*document.first_row(names + 1), "", ""]
    units = {at: re.sub(r"^[-+\d.,eE ]*", "", cells[at]) for at in (1, 2)}
    frequency, level = Rows(document, [1, 2], 3, units=units).read(document.pieces(names + 1))
    settings.check_count(frequency.size, "Num Points")
    settings.put("X Unit", [units[1]], names + 1)
    return (make_trace(settings, hertz(settings, frequency, "X Unit"), level, units[2]),)


def _in_columns(settings: Settings, names: int) -> tuple[Trace, ...]:
    document = settings.document
    units = document.require(r"[a-z]", names + 1)
    titles = document.dialect.split(document.lines[names])[1:]
    axis_unit, *level_units = document.dialect.split(document.lines[units]) + [""] * len(titles)
    width = len(titles) + 1
    frequency, *levels = Rows(document, range(width), width).read(document.pieces(units + 1))
    settings.check_count(frequency.size, "Num Points")
    settings.put("X Unit", [axis_unit], units)
    frequency = hertz(settings, frequency, "X Unit")
    return tuple(
        make_trace(settings, frequency, level, level_units[at], titles[at], at + 1)
        for at, level in enumerate(levels)
    )
