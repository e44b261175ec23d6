"""TICRA GRASP far fields: .cut, and .grd on a u-v, θ-φ or azimuth-elevation grid."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np

from ....evidence.base import Floats
from ...content import Content, Hints
from ...text import limits
from ...text.document import Document
from ...text.rows import Rows
from .fields import (
    Complexes,
    Field,
    Grid,
    GridKind,
    Pair,
    frequencies_in,
    from_circular,
    pattern_sets,
    spaced,
)

_REAL, _GAP = r"([-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][-+]?\d+)?)", r"[\s;,]+"
# V_INI V_INC V_NUM C ICOMP ICUT NCOMP
_FIELDS = (_REAL, _REAL, r"(\d+)", _REAL, r"(-?\d\d?)", "([1-3])", "([2-5])")
_HEADER = re.compile(rf"\s*{_GAP.join(_FIELDS)}[\s;,]*")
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


@dataclass(frozen=True, eq=False)
class _Cut:
    constant: float
    icomp: int
    frequency_hz: float | None
    theta: Floats
    phi: Floats
    columns: list[Floats]


def recognises(document: Document) -> bool:
    return _is_grid(document) or _is_cut(document)


def read(document: Document, hints: Hints) -> Content:
    name, fields_of = ("grid", _read_grids) if _is_grid(document) else ("cut", _read_cuts)
    sets = pattern_sets(fields_of(document), hints.co_polar)
    return Content("pattern", f"GRASP {name}", document.digest, sets=sets)


def _is_cut(document: Document) -> bool:
    """A header among the first lines, followed by a row of another shape."""
    lines = [*document.opening[:6], *(document.opening[6:7] or [""])]
    widths = [len(spaced(document).split(line)) for line in lines]
    return any(
        widths[at] == 7 and widths[at + 1] != 7 and _HEADER.fullmatch(lines[at])
        for at in range(len(lines) - 1)
        if not at or widths[at - 1] != 7 or not _HEADER.fullmatch(lines[at - 1])
    )


def _read_cuts(document: Document) -> list[Field]:
    """Each is a line of text, a line of seven numbers and its rows."""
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
    return [_cut_field(cuts) for cuts in sets]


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
    _check_components(document, icomp, ncomp, top)
    if icut == 3:
        raise document.error("is no spherical cut: export polar far-field cuts", top)
    columns = Rows(document, range(4), 4, dialect=dialect).between(top + 1, stop)
    if columns[0].size != count:
        raise document.error(
            f"declares {count:.0f} points but holds {columns[0].size}: export it again", top
        )
    swept, fixed = start + step * np.arange(count), np.full(int(count), constant)
    theta, phi = (swept, fixed) if icut == 1 else (fixed, swept)
    frequencies = frequencies_in(title) if "freq" in title.lower() else []
    return _Cut(
        constant, int(icomp), frequencies[0] if len(frequencies) == 1 else None, theta, phi, columns
    )


def _excludes(cut: _Cut, other: _Cut) -> bool:
    is_alike = (cut.icomp, cut.frequency_hz) == (other.icomp, other.frequency_hz)
    return cut.constant == other.constant or not is_alike


def _cut_field(cuts: list[_Cut]) -> Field:
    theta, phi, *columns = np.hstack([[cut.theta, cut.phi, *cut.columns] for cut in cuts])
    grid = Grid("theta_phi", theta, phi)
    return Field.of(grid, _ludwig_3(grid, cuts[0].icomp, columns), cuts[0].frequency_hz)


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


def _is_grid(document: Document) -> bool:
    return any(line.startswith(("++++", "version: ticra")) for line in document.opening) and (
        "1" in document.opening or document.opening[0].startswith("version: ticra")
    )


def _read_grids(document: Document) -> list[Field]:
    end = next(
        (at for at, line in enumerate(document.lines) if line.lstrip(' "').startswith("++++")), None
    )
    if end is None:
        raise document.no_data()
    lines = _Lines(document, end + 1)
    lines.numbers(1)
    count, icomp, ncomp, igrid = lines.numbers(4)
    _check_components(document, icomp, ncomp, lines.last)
    if igrid not in _GRIDS:
        raise document.error(
            f"is no far-field grid (IGRID {igrid:g}): export a spherical one", lines.last
        )
    centres = zip(*lines.columns(int(count), 2), strict=True)
    frequencies = _frequencies("\n".join(document.lines[:end]), int(count))
    fields = [
        _grid_field(lines, centre, _GRIDS[igrid], icomp, frequency)
        for centre, frequency in zip(centres, frequencies, strict=True)
    ]
    if lines.left:
        raise document.error(
            "is followed by more rows than it declares: export it again", lines.last
        )
    return fields


def _frequencies(header: str, count: int) -> list[float | None]:
    """One to each set, where the header lists as many. An older one repeats them by source."""
    found: list[float | None] = []
    for unit, numbers in _LISTED.findall(header):
        found += frequencies_in(" ".join(f"{each} {unit}" for each in numbers.split()))
    for line in re.findall(r"(?im)^\s*frequency:.*(?:\n\s*\d.*)*", header):
        found += frequencies_in(line)
    found = list(dict.fromkeys(found))
    return found if len(found) == count else [found[0] if len(found) == 1 else None] * count


def _grid_field(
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
    return Field.of(grid, _ludwig_3(grid, icomp, values), frequency)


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


def _check_components(document: Document, icomp: float, ncomp: float, index: int) -> None:
    if abs(icomp) not in (1, 2, 3):
        raise document.error(
            f"holds ratios or ellipse axes (ICOMP {icomp:g}), from which no co- and cross-polar "
            'gain can be had: export with polarisation "linear"',
            index,
        )
    if ncomp != 2:
        raise document.error(
            f"has {ncomp:g} components, as a near field has: export the far field", index
        )


def _ludwig_3(grid: Grid, icomp: float, columns: list[Floats]) -> Pair:
    first, second = columns[0] + 1j * columns[1], columns[2] + 1j * columns[3]
    if abs(icomp) == 1:
        return _as_written(grid, first, second).from_theta_phi(first, second)
    return from_circular(first, second) if abs(icomp) == 2 else (first, second)


def _as_written(grid: Grid, e_theta: Complexes, e_phi: Complexes) -> Grid:
    """On the axis, a conical cut repeats the components at φ = 0, where a polar cut turns them."""
    on_axis = np.abs(grid.first) < 1e-9
    if grid.kind != "theta_phi" or np.unique(np.round(grid.second[on_axis], 6) % 360).size < 2:
        return grid
    parts = np.array([e_theta[on_axis], e_phi[on_axis]])
    if np.abs(parts - parts[:, :1]).max() > 1e-6 * np.abs(parts).max():
        return grid
    return replace(grid, second=np.where(on_axis, 0.0, grid.second))
