"""Altair FEKO .ffe: blocks of complex fields with their gain or directivity."""

from __future__ import annotations

import re

import numpy as np

from ...content import Content, Hints, Scale
from ...text.document import Document
from ...text.rows import Rows
from ..analysers.settings import Settings, fold
from .fields import Field, Grid, pattern_sets, spaced

NAME = "FEKO far field"
_FIELD_COLUMNS = ("reetheta", "imetheta", "reephi", "imephi")


def recognises(document: Document) -> bool:
    return any(re.match(r"##\s*file type:", line) for line in document.opening[:8])


def read(document: Document, hints: Hints) -> Content:
    if document.find(r"##\s*file type:\s*far ?field") is None:
        raise document.error("is a FEKO file, but no far field: export an .ffe file", 0)
    headings = document.find_all(r"#.*re\(etheta\)")
    if not headings:
        raise document.no_data()
    requests: dict[object, list[Field]] = {}
    after = 0
    for top in headings:
        stop = document.find(r"#|\*\*", top + 1) or len(document.lines)
        settings = _settings(document, after, top)
        field = _field(settings, top, stop)
        key = settings.text("Configuration Name"), field.frequency_hz, field.grid.kind, field.scale
        requests.setdefault(key, []).append(field)
        after = stop
    if (unfinished := document.find(r"#\s*frequency", after)) is not None:
        raise document.error(
            "announces a block but holds no data for it: export it again", unfinished
        )
    fields = [_joined(each) for each in requests.values()]
    return Content("pattern", NAME, document.digest, sets=pattern_sets(fields, hints.co_polar))


def _settings(document: Document, start: int, stop: int) -> Settings:
    settings = Settings(document)
    for index in range(start, stop):
        key, _, value = document.lines[index].partition(":")
        settings.put(key, [value.strip(' \t,;"')], index)
    return settings


def _field(settings: Settings, top: int, stop: int) -> Field:
    document = settings.document
    line = document.lines[top].lstrip('"')
    names = [
        fold(name)
        for name in re.findall(r'"([^"]+)"', line) or re.split(r"[\s,;]+", line)
        if fold(name)
    ]
    result = fold(settings.text("Result Type") or "")
    if (
        "rcs" in result
        or not {*_FIELD_COLUMNS} <= {*names}
        or names[:2] not in (["theta", "phi"], ["u", "v"])
    ):
        raise document.error("holds no antenna gain over θ and φ: export gain or directivity", top)
    values = Rows(document, range(len(names)), len(names), dialect=spaced(document)).between(
        top + 1, stop
    )
    columns = dict(zip(names, values, strict=True))
    counts = [settings.number(f"No. of {name} Samples") for name in names[:2]]
    if counts[0] is not None and counts[1] is not None:
        settings.put(
            "Samples", [f"{counts[0] * counts[1]:.0f}"], settings.line(f"No. of {names[0]} Samples")
        )
        settings.check_count(values[0].size, "Samples")
    grid = Grid("uv" if names[0] == "u" else "theta_phi", values[0], values[1])
    parts = [columns[name] for name in _FIELD_COLUMNS]
    x, y = grid.from_theta_phi(parts[0] + 1j * parts[1], parts[2] + 1j * parts[3])
    total = next(
        (name for name in names if re.fullmatch(r"\w*(gain|directivity)total", name)), None
    )
    scale: Scale = "relative"
    if total:
        scale = "directivity" if total.startswith("dir") else "gain"
        volts = np.hypot(np.abs(x), np.abs(y))
        factor = 10 ** (columns[total] / 20) / np.where(volts > 0, volts, 1)
        x, y = x * factor, y * factor
    return Field.of(grid, (x, y), settings.number("Frequency"), scale)


def _joined(fields: list[Field]) -> Field:
    """Requests at one frequency, such as two cuts, as one field."""
    first, second, x, y = np.hstack([[f.grid.first, f.grid.second, f.x_db, f.y_db] for f in fields])
    return Field(
        Grid(fields[0].grid.kind, first, second), x, y, fields[0].frequency_hz, fields[0].scale
    )
