"""Siglent SSA and SVA: the CSV of its traces."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from ...content import Content, Hints
from ...text.document import Document
from ...text.rows import Rows
from .settings import Settings, fold
from .traces import make_trace

NAME = "Siglent SSA"


def recognises(document: Document) -> bool:
    return any(
        line.startswith(("machine module", "machine model")) for line in document.opening[:5]
    )


def read(document: Document, hints: Hints) -> Content:
    tops = document.find_all("trace name")
    if not tops:
        raise document.no_data()
    common, traces = Settings.between(document, 0, tops[0]), []
    for number, (top, bottom, column, width) in enumerate(_places(document, tops), 1):
        start = document.find(r'[\s,;"]*trace data', top, bottom)
        settings = common | Settings.between(document, top, start or bottom, column)
        if fold(settings.text("Trace Type") or "") == "blank":
            continue
        if start is None:
            raise document.error("announces a trace but holds no data for it: export it again", top)
        frequency, level = Rows(document, [column, column + 1], width).between(start + 1, bottom)
        settings.check_count(frequency.size, "Number of Points")
        name = settings.text("Trace Name") or f"Trace {number}"
        if len(name) == 7 and name[-1].upper() in "ABCDEF":
            number = "ABCDEF".index(name[-1].upper()) + 1
        traces.append(
            make_trace(settings, frequency, level, settings.text("Y Axis Unit"), name, number)
        )
    model = f"Siglent {common.text('Machine Module', 'Machine Model') or ''}".strip()
    return Content("spectrum", NAME, document.digest, tuple(traces), instrument=model)


def _places(document: Document, tops: list[int]) -> Iterator[tuple[int, int, int, int]]:
    """Each trace's lines, first column and row width: they stand in turn, or side by side."""
    for top, bottom in itertools.pairwise([*tops, len(document.lines)]):
        cells = document.dialect.split(document.lines[top])
        columns = [at for at, cell in enumerate(cells) if fold(cell) == "tracename"] or [0]
        yield from ((top, bottom, column, columns[-1] + 2) for column in columns)
