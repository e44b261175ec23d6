"""Keysight FieldFox: the CSV of its spectrum analyser, or of an S21 measurement."""

from __future__ import annotations

import re

from ...content import Content, Hints, Trace
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings, fold
from .traces import hertz, make_trace

NAME = "Keysight FieldFox"
_REMARK = re.compile(r'(?i)[\s"]*!\s*(freq unit|data unit|data|model|serial)\b(.*)')


def recognises(document: Document) -> bool:
    return any(re.match(r"!\s*filetype\s+csv", line) for line in document.opening[:5])


def read(document: Document, hints: Hints) -> Content:
    traces: list[Trace] = []
    after, settings = 0, Settings(document)
    for begin in document.find_all(r"begin\b") or [document.require("begin")]:
        end = document.find(r"end\b", begin)
        if end is None:
            raise document.error("has no END: the file is cut short, so export it again", begin)
        settings |= _remarks(document, after, begin)
        traces += _block(settings, begin + 1, end, len(traces))
        after = end
    model = settings.identity("Keysight", "Model", "Serial")
    if spectra := [trace for trace in traces if not re.match(r"(?i)s[12][12]", trace.name)]:
        return Content("spectrum", NAME, document.digest, tuple(spectra), instrument=model)
    through = [each for each in traces if each.name.upper().startswith("S21") and each.unit == "dB"]
    if traces and not through:
        raise document.error(
            "holds network-analyser data without S21 in dB: export a spectrum, or S21 for a loss"
        )
    losses = tuple(Trace(each.frequency_hz, each.level, "dB", "S21") for each in through[:1])
    return Content("correction", NAME, document.digest, losses, instrument=model)


def _remarks(document: Document, start: int, stop: int) -> Settings:
    settings = Settings.of_prose(document, document.lines[start:stop])
    for index in range(start, stop):
        if remark := _REMARK.match(document.lines[index]):
            cells = re.split(r"[,;\t]", remark[2].replace('"', "").strip(" ,;\t"))
            settings.put(remark[1], [cell.strip() for cell in cells], index)
    return settings


def _block(settings: Settings, start: int, stop: int, earlier: int) -> list[Trace]:
    axis, *names = settings.values("Data") or [""]
    if not fold(axis).startswith("freq"):
        raise settings.document.error(
            "does not hold levels against frequency: export a frequency sweep, not zero span",
            settings.line("Data"),
        )
    width = len(names) + 1
    frequency, *levels = Rows(settings.document, range(width), width).between(start, stop)
    frequency = hertz(settings, frequency, "Freq Unit")
    traces = []
    for number, (name, level) in enumerate(zip(names, levels, strict=True), earlier + 1):
        if "blank" not in name.lower():  # such a column is all zeros, which would read as 0 dBm
            settings.put("Trace Mode", [name])
            unit = settings.text("Data Unit")
            traces.append(make_trace(settings, frequency, level, unit, name, number))
    return traces
