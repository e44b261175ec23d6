"""Keysight X-series (CXA, EXA, MXA, PXA, MXE): the CSV of one trace or of all."""

from __future__ import annotations

import re

from ...content import Content, Hints
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings, fold
from .traces import hertz, make_trace

NAME = "Keysight X-series"
_FIRMWARE = r"[a-z]\.\d+\.\d"
_PER_TRACE = ("Trace Type", "Detector", "Trace Math", "Trace Name")


def recognises(document: Document) -> bool:
    has_model = any(re.match(_FIRMWARE, line) for line in document.opening[:8])
    return bool({"trace", "alltrace"} & set(document.opening[:5])) and (
        has_model or "swept sa" in document.opening[:8]
    )


def read(document: Document, hints: Hints) -> Content:
    top = document.require(r"(all)?trace[\s\",;]*$")
    mode = document.require(r"\w", top + 1)
    name = document.first_row(mode)[0]
    if fold(name) != "sweptsa":
        raise document.error(
            f'is an export of the "{name}" mode, not a spectrum: save a trace in Swept SA', mode
        )
    start = document.require(r"data[\s\",;]*$", mode) + 1
    settings = Settings.between(document, mode + 1, start)
    count = len(settings.values("Trace Name")) or len(document.first_row(start)) - 1
    frequency, *levels = Rows(document, range(count + 1), count + 1).read(document.pieces(start))
    settings.check_count(frequency.size, "Number of Points")
    frequency = hertz(settings, frequency, "X Axis Units")
    traces = []
    for at, level in enumerate(levels):
        own = Settings(document)
        for key in _PER_TRACE:
            own.put(key, settings.values(key)[at : at + 1])
        title = own.text("Trace Name") or f"Trace{at + 1}"
        number = int(title[-1]) if re.search(r"\D[1-9]$", title) else at + 1
        unit = settings.text("Y Axis Units")
        traces.append(make_trace(settings | own, frequency, level, unit, title, number))
    firmware = document.find(_FIRMWARE, mode, start)
    model = " ".join(["Keysight", *(document.first_row(firmware)[1:2] if firmware else ())])
    return Content("spectrum", NAME, document.digest, tuple(traces), instrument=model)
