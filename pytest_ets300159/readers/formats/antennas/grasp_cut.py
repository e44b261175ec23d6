"""TICRA GRASP .cut: far-field cuts, each a line of text, a line of seven numbers and its rows."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np

from ....evidence.base import Floats
from ...content import Content, Hints
from ...text.document import Document
from ...text.rows import Rows
from . import grasp
from .fields import Field, Grid, pattern_sets, spaced

NAME = "GRASP cut"
_REAL, _GAP = r"([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][-+]?\d+)?)", r"[\s;,]+"
# V_INI V_INC V_NUM C ICOMP ICUT NCOMP
_FIELDS = (_REAL, _REAL, r"(\d+)", _REAL, r"(-?\d\d?)", "([1-3])", "([2-5])")
_HEADER = re.compile(rf"\s*{_GAP.join(_FIELDS)}[\s;,]*")


@dataclass(frozen=True, eq=False)
class _Cut:
    constant: float
    icomp: int
    frequency_hz: float | None
    theta: Floats
    phi: Floats
    columns: list[Floats]


def recognises(document: Document) -> bool:
    """A header among the first lines, followed by a row of another shape."""
    lines = [*document.opening[:6], *(document.opening[6:7] or [""])]
    widths = [len(spaced(document).split(line)) for line in lines]
    return any(
        widths[at] == 7 and widths[at + 1] != 7 and _HEADER.fullmatch(lines[at])
        for at in range(len(lines) - 1)
        if not at or widths[at - 1] != 7 or not _HEADER.fullmatch(lines[at - 1])
    )


def read(document: Document, hints: Hints) -> Content:
    headers = {at: m for at, line in enumerate(document.lines) if (m := _HEADER.fullmatch(line))}
    if not headers:
        raise document.error("has no line of seven numbers that starts a cut: export it again")
    titles = [_title(document, at) for at in headers]
    stops = [at - (title is not None) for at, title in zip(headers, titles, strict=True)][1:]
    sets: list[list[_Cut]] = []
    for top, title, stop in zip(headers, titles, [*stops, len(document.lines)], strict=True):
        cut = _cut(document, headers[top], top, stop, title or "")
        # A new frequency shows only in that a constant angle comes round again.
        if not sets or any(_excludes(cut, other) for other in sets[-1]):
            sets.append([])
        sets[-1].append(cut)
    fields = [_field(cuts) for cuts in sets]
    return Content("pattern", NAME, document.digest, sets=pattern_sets(fields, hints.co_polar))


def _title(document: Document, header: int) -> str | None:
    """The line of text before a header; None where an editor has dropped an empty one."""
    dialect = spaced(document)
    cells = dialect.split(document.lines[header - 1]) if header else ["0"] * 4
    is_row = len(cells) >= 4 and all(map(dialect.is_number, cells))
    return None if is_row else document.lines[header - 1]


def _cut(document: Document, header: re.Match[str], top: int, stop: int, title: str) -> _Cut:
    dialect = spaced(document)
    start, step, count, constant, icomp, icut, ncomp = (
        dialect.number(n) or 0.0 for n in header.groups()
    )
    grasp.check_components(document, icomp, ncomp, top)
    if icut == 3:
        raise document.error("is no spherical cut: export polar far-field cuts", top)
    columns = Rows(document, range(4), 4, dialect=dialect).between(top + 1, stop)
    if columns[0].size != count:
        raise document.error(
            f"declares {count:.0f} points but holds {columns[0].size}: export it again", top
        )
    swept, fixed = start + step * np.arange(count), np.full(int(count), constant)
    theta, phi = (swept, fixed) if icut == 1 else (fixed, swept)
    frequencies = grasp.frequencies_in(title) if "freq" in title.lower() else []
    return _Cut(
        constant, int(icomp), frequencies[0] if len(frequencies) == 1 else None, theta, phi, columns
    )


def _excludes(cut: _Cut, other: _Cut) -> bool:
    return cut.constant == other.constant or (cut.icomp, cut.frequency_hz) != (
        other.icomp,
        other.frequency_hz,
    )


def _field(cuts: list[_Cut]) -> Field:
    theta, phi, *columns = np.hstack([[cut.theta, cut.phi, *cut.columns] for cut in cuts])
    grid = Grid("theta_phi", theta, phi)
    return Field.of(grid, grasp.ludwig_3(grid, cuts[0].icomp, columns), cuts[0].frequency_hz)
