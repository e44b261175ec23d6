"""Tektronix RSA and SignalVu: the CSV of the Spectrum or the EMC-EMI display."""

from __future__ import annotations

import itertools
import math
import re

import numpy as np

from ....evidence.base import Floats
from ...content import Content, Hints, Trace
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings, fold
from .traces import by_range, hertz, make_trace

NAME = "Tektronix RSA"
_RANGE_KEYS = ("Start Frequency", "Stop Frequency", "RBW", "Video Bandwidth")


def recognises(document: Document) -> bool:
    return bool({"[global parameters]", "[traces]"} & set(document.opening))


def read(document: Document, hints: Hints) -> Content:
    title = document.find(r"(spectrum|emc|spurious)[\w -]*[\s\",;]", 0, min(8, len(document.lines)))
    if title is None:
        raise document.error("is no Spectrum or EMC-EMI export: export one of those displays", 0)
    tops = document.find_all(r"\[trace\]")
    if not tops:
        raise document.no_data()
    common = _section(document, document.require(r"\[parameters\]"))
    if (enable := document.find("video bandwidth enable", 0, tops[0])) is not None:
        video = Settings.between(document, enable, enable + 3)
        common.put(
            "VBW",
            video.values("Video Bandwidth") if _is_on(video.text("Video Bandwidth Enable")) else [],
        )
    ranges = _ranges(common)
    traces = [part for at, top in enumerate(tops) for part in _trace(common, ranges, top, at + 1)]
    return Content("spectrum", NAME, document.digest, tuple(traces), instrument="Tektronix")


def _is_on(value: str | None) -> bool:
    return fold(value or "") == "true"


def _section(document: Document, top: int) -> Settings:
    return Settings.between(document, top + 1, document.find(r"\[", top + 1) or top)


def _ranges(common: Settings) -> list[Settings]:
    """The EMC display lists its settings with a cell to each range. They leave `common`."""
    if not common.values("Ranges"):
        return []
    cells = {
        key: [c for c in common.values(key) if c and c != "Hz"]
        for key in (*_RANGE_KEYS, "Enabled", "VBW Enable")
    }
    ranges = []
    for values in itertools.zip_longest(*cells.values(), fillvalue=""):
        own = Settings(common.document)
        for key, value in zip(cells, values, strict=True):
            own.put(key, [value])
        if not _is_on(own.text("VBW Enable")):
            own.put("Video Bandwidth", [])
        if _is_on(own.text("Enabled") or "true"):
            ranges.append(own)
    for key in _RANGE_KEYS:
        common.put(key, [])
    return ranges


def _parameters(document: Document, name: str) -> Settings:
    """Those of the trace that is called `name`."""
    for top in document.find_all(r"\[trace parameters\]"):
        if fold(document.first_row(top + 1)[0]) == fold(name):
            found, own = _section(document, top), Settings(document)
            own.put("Function", found.values("Function", "Trace Processing Function"))
            own.put("Detector", found.values("Detection") or _scan_detector(document, name))
            return own
    return Settings(document)


def _scan_detector(document: Document, name: str) -> list[str]:
    scan = re.fullmatch(r"scan(\d)", fold(name))
    index = document.find(rf"scandetector{scan[1]} enabled") if scan else None
    return document.first_row(index + 1)[1:] if index else []


def _trace(common: Settings, ranges: list[Settings], top: int, number: int) -> list[Trace]:
    document = common.document
    name, _, unit = [*document.first_row(top + 1), "", ""][:3]
    start = document.require(r"[-+.\d]", document.require("numberpoints", top))
    settings = common | _parameters(document, name) | Settings.between(document, top + 1, start)
    if fold(name).startswith("math"):
        settings.put("Trace Math", ["on"])
    columns = Rows(document, [0, 1], 2).between(start, document.end_of_rows(start))
    settings.check_count(columns[0].size, "NumberPoints")
    frequency, level = _in_order(settings, *columns)
    whole = make_trace(settings, hertz(settings, frequency, "XUnits"), level, unit, name, number)
    return by_range(whole, settings, ranges) if ranges else [whole]


def _in_order(settings: Settings, first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """Frequency, then level. The Spectrum display writes them the other way round."""
    start = settings.number("XStart")
    if start is None:
        return first, second
    settings.put("XUnits", settings.values("XStart")[1:], settings.line("XStart"))
    for frequency, level in ((second, first), (first, second)):
        if math.isclose(
            np.fmin.reduce(frequency, initial=np.inf), start, rel_tol=1e-4, abs_tol=1e-6
        ):
            return frequency, level
    raise settings.document.error(
        "no column starts at XStart: the file was edited, so export it again",
        settings.line("XStart"),
    )
