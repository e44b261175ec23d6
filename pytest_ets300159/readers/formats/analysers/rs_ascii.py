"""Rohde & Schwarz ASCII export: FSP, FSU, FSV, FSW and the ES receivers."""

from __future__ import annotations

import itertools
import re

from ...content import Content, Hints, Trace
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings, fold
from .traces import by_range, hertz, make_trace

NAME = "Rohde & Schwarz ASCII"
_TRACE = r"trace[\s;,\"]*(\d{1,3})"
_RANGE = r"(?:scan|range)[\s;,\"]*\d+[\s:;,\"]*$"
_SWEEPING_MODES = r"analy[sz]er|spectrum|receiver|sanalyzer|spurious"


def recognises(document: Document) -> bool:
    if not any(line.startswith("type") for line in document.opening[:5]):
        return False
    keys = [re.split(r"[;,\t]", line)[0].strip() for line in document.opening]
    return "type" in keys[:5] and ("values" in keys or {"version", "mode", "start"} <= set(keys))


def read(document: Document, hints: Hints) -> Content:
    tops = document.find_all(_TRACE) or [document.require(r"values\b")]
    ranges = [at for at in document.find_all(_RANGE) if at < tops[0]]
    common = Settings.between(document, 0, (ranges or tops)[0])
    mode = common.text("Mode") or "analyzer"
    if not re.match(_SWEEPING_MODES, fold(mode)):
        raise document.error(
            f'is an export of the "{mode}" mode, not a spectrum: export a frequency sweep',
            common.line("Mode"),
        )
    if fold(mode) == "receiver" and not common.text("Filter Type"):
        common.put("Filter Type", ["6 dB"])
    spans = [Settings.between(document, *ends) for ends in itertools.pairwise([*ranges, tops[0]])]
    traces: list[Trace] = []
    for top, bottom in itertools.pairwise([*tops, len(document.lines)]):
        traces += _trace(common, spans, top, bottom, {each.number for each in traces})
        common |= _next_window(document, top, bottom)
    if not traces:
        raise document.no_data()
    model = "Rohde & Schwarz " + (common.text("Type") or "").removeprefix("R&S").strip()
    return Content("spectrum", NAME, document.digest, tuple(traces), instrument=model)


def _trace(
    common: Settings, spans: list[Settings], top: int, bottom: int, taken: set[int]
) -> list[Trace]:
    document = common.document
    values = document.find(r"values\b", top, bottom)
    settings = common | Settings.between(document, top, bottom if values is None else values + 1)
    # A receiver's "final" list holds single readings, not a sweep.
    if fold(settings.text("Trace Mode") or "") == "blank" or "final" in document.lines[top].lower():
        return []
    if values is None:
        raise document.error("announces a trace but holds no data for it: export it again", top)
    if (frames := document.find(r"frames\b", values, min(values + 3, bottom))) is not None:
        raise document.error("is a spectrogram: export a maximum-hold trace of it", frames)
    # With the auto-peak detector a third cell holds each point's minimum.
    width = 3 if fold(settings.text("Detector") or "autopeak") == "autopeak" else 2
    rows = Rows(document, [0, 1], width if document.dialect.delimiter == "," else None)
    frequency, level = rows.between(values + 1, document.end_of_rows(values + 1))
    settings.check_count(frequency.size, "Values")
    match = re.search(_TRACE, document.lines[top], re.IGNORECASE)
    number = int(match[1]) if match else 1
    if number in taken:  # each window counts its traces from 1
        number = max(taken) + 1
    frequency, unit = hertz(settings, frequency, "x-Unit"), settings.text("y-Unit")
    whole = make_trace(settings, frequency, level, unit, f"Trace {number}", number)
    return by_range(whole, settings, spans) if spans else [whole]


def _next_window(document: Document, top: int, bottom: int) -> Settings:
    """The settings that stand between one trace's rows and the next trace."""
    values = document.find(r"values\b", top, bottom)
    start = bottom if values is None else document.end_of_rows(values + 1)
    return Settings.between(document, start, bottom)
