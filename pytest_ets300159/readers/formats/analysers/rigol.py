"""Rigol DSA: the CSV of a trace. It holds no settings."""

from __future__ import annotations

import re

from ....campaign.quantities import fold_unit
from ...axes import HERTZ_IN, in_hertz
from ...content import Content, Hints, Trace
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings
from .traces import make_trace

NAME = "Rigol DSA"


def recognises(document: Document) -> bool:
    start = "\n".join(document.opening[:8])
    return bool(
        re.search(r"(?m)^trace ?\d", start) and re.search(r"(?m)^(freq|time)[,;\t ]{2,}amp", start)
    )


def read(document: Document, hints: Hints) -> Content:
    traces: list[Trace] = []
    for top in document.find_all(r"trace ?\d"):
        numbers = re.findall(r"(?i)trace ?(\d)", document.lines[top])
        start = document.require("freq|time", top) + 1
        row = [*document.first_row(start), "", ""]
        # A trace is four cells: frequency, its unit, level, its unit.
        units = [at for at, cell in enumerate(row) if at and fold_unit(cell) in HERTZ_IN]
        if len(units) != len(numbers):
            raise document.error("has no frequency in Hz: export a sweep, not zero span", start)
        stop = document.find(r"trace ?\d", start) or len(document.lines)
        for number, at in zip(numbers, units, strict=True):
            labels = {at: row[at], at + 2: row[at + 2]}
            rows = Rows(document, [at - 1, at + 1], len(row) - 3, unit_columns=labels)
            frequency, level = rows.between(start, stop)
            hertz, name = in_hertz(frequency, row[at]), f"Trace{number}"
            traces.append(
                make_trace(Settings(document), hertz, level, row[at + 2], name, int(number))
            )
    return Content("spectrum", NAME, document.digest, tuple(traces), instrument="Rigol")
