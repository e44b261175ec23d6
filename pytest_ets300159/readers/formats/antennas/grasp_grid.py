"""TICRA GRASP .grd: a far field on a u-v, θ-φ or azimuth-elevation grid."""

from __future__ import annotations

import re

import numpy as np

from ....evidence.base import Floats
from ...content import Content, Hints
from ...text import limits
from ...text.document import Document
from ...text.rows import Rows
from . import grasp
from .fields import Field, Grid, GridKind, pattern_sets, spaced

NAME = "GRASP grid"
# By IGRID: the kind of grid, and which way its x runs.
_GRIDS: dict[float, tuple[GridKind, int]] = {
    1: ("uv", 1),
    4: ("az_el", -1),
    5: ("true_view", -1),
    6: ("el_az", -1),
    7: ("theta_phi", 1),
    9: ("az_el", 1),
    10: ("el_az", 1),
}
_LISTED = re.compile(r"(?i)frequencies\s*\[([kmg]?hz)\]:?([\s\d.e+-]*)")


class _Lines:
    """The lines after the text header, taken in turn."""

    def __init__(self, document: Document, start: int) -> None:
        self.document, self._dialect = document, spaced(document)
        self._filled = [
            at for at in range(start, len(document.lines)) if document.lines[at].strip(" \t,;")
        ]
        self._next = 0
        self.last = start - 1

    @property
    def left(self) -> int:
        return len(self._filled) - self._next

    def columns(self, count: int, width: int) -> list[Floats]:
        if not 0 < count <= self.left:
            raise self.document.error(
                f"is followed by {self.left} lines where {count} are due: the file is cut short, "
                "so export it again",
                self.last,
            )
        first, self._next = self._filled[self._next], self._next + count
        self.last = self._filled[self._next - 1]
        columns = Rows(self.document, range(width), width, dialect=self._dialect).between(
            first, self.last + 1
        )
        if columns[0].size != count:
            raise self.document.error("has remarks among its numbers: export it again", first)
        return columns

    def numbers(self, width: int) -> list[float]:
        values = [float(column[0]) for column in self.columns(1, width)]
        if np.isnan(values).any():
            raise self.document.error(f"should hold {width} numbers: export it again", self.last)
        return values


def recognises(document: Document) -> bool:
    return any(line.startswith(("++++", "version: ticra")) for line in document.opening) and (
        "1" in document.opening or document.opening[0].startswith("version: ticra")
    )


def read(document: Document, hints: Hints) -> Content:
    end = next(
        (at for at, line in enumerate(document.lines) if line.lstrip(' "').startswith("++++")), None
    )
    if end is None:
        raise document.error("has a header but no data: export it again", len(document.lines) - 1)
    lines = _Lines(document, end + 1)
    lines.numbers(1)
    count, icomp, ncomp, igrid = lines.numbers(4)
    grasp.check_components(document, icomp, ncomp, lines.last)
    if igrid not in _GRIDS:
        raise document.error(
            f"is no far-field grid (IGRID {igrid:g}): export a spherical one", lines.last
        )
    centres = zip(*lines.columns(int(count), 2), strict=True)
    frequencies = _frequencies("\n".join(document.lines[:end]), int(count))
    fields = [
        _field(lines, centre, _GRIDS[igrid], icomp, frequency)
        for centre, frequency in zip(centres, frequencies, strict=True)
    ]
    if lines.left:
        raise document.error(
            "is followed by more rows than it declares: export it again", lines.last
        )
    return Content("pattern", NAME, document.digest, sets=pattern_sets(fields, hints.co_polar))


def _frequencies(header: str, count: int) -> list[float | None]:
    """One to each set, where the header lists as many. An older one repeats them by source."""
    found: list[float | None] = []
    for unit, numbers in _LISTED.findall(header):
        found += grasp.frequencies_in(" ".join(f"{each} {unit}" for each in numbers.split()))
    for line in re.findall(r"(?im)^\s*frequency:.*(?:\n\s*\d.*)*", header):
        found += grasp.frequencies_in(line)
    found = list(dict.fromkeys(found))
    return found if len(found) == count else [found[0] if len(found) == 1 else None] * count


def _field(
    lines: _Lines,
    centre: tuple[float, float],
    form: tuple[GridKind, int],
    icomp: float,
    frequency: float | None,
) -> Field:
    x_start, y_start, x_end, y_end = lines.numbers(4)
    across, up, is_ragged = map(int, lines.numbers(3))
    if min(across, up) < 1 or across * up > limits.MOST_POINTS:
        raise lines.document.error(
            f"declares a grid of {across} by {up} points, and 1 to 20 million are read", lines.last
        )
    if is_ragged:
        column, row, values = _ragged(lines, across, up)
    else:
        values = lines.columns(across * up, 4)
        row, column = np.divmod(np.arange(across * up), across)
    x = x_start + (column + centre[0]) * (x_end - x_start) / max(across - 1, 1)
    y = y_start + (row + centre[1]) * (y_end - y_start) / max(up - 1, 1)
    kind, sense = form
    grid = Grid(kind, y, x) if kind == "theta_phi" else Grid(kind, sense * x, y)
    return Field.of(grid, grasp.ludwig_3(grid, icomp, values), frequency)


def _ragged(lines: _Lines, across: int, up: int) -> tuple[Floats, Floats, list[Floats]]:
    """Rows that each say where they start and how many points they have."""
    parts = [np.empty((6, 0))]
    for row in range(up):
        first, count = map(int, lines.numbers(2))
        if count and not 1 <= first <= across - count + 1:
            raise lines.document.error("puts points outside the grid: export it again", lines.last)
        if count:
            values = lines.columns(count, 4)
            parts.append(np.array([first - 1 + np.arange(count), np.full(count, row), *values]))
    columns, rows, *values = np.hstack(parts)
    return columns, rows, values
