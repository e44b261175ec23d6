"""Rows of numbers. numpy parses them; only a lot that it balks at is read line by line."""

from __future__ import annotations

import math
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ...evidence.base import Floats
from . import limits
from .cells import Dialect
from .document import Document

_NO_READING = 9e37  # SCPI writes 9.91E37 for "not a number", and 9.9E37 for infinity


@dataclass
class Rows:
    """Reads some columns of a block of rows. An empty cell is a gap, never a zero."""

    document: Document
    columns: Sequence[int]
    width: int | None = None
    """The most cells that a row may fill. One more is often a decimal comma taken for a break."""
    headings: Sequence[str] | None = None
    """Of a plain table, which may repeat them, and may end in lines of text."""
    units: dict[int, str] = field(default_factory=dict)
    """What may follow the number in a cell of each column."""
    unit_columns: dict[int, str] = field(default_factory=dict)
    """Columns that hold a unit, which must be the same in every row."""
    dialect: Dialect | None = None
    axes: dict[int, int] = field(default_factory=dict)
    """For a column of levels, that of its frequency: a level may not stand without one."""
    _footer: int | None = None

    def read(self, pieces: Iterable[tuple[int, list[str]]]) -> list[Floats]:
        """One read-only array to a column."""
        parts = [bytearray() for _ in self.columns]  # these grow in place, so nothing is held twice
        points = 0
        for first, lines in pieces:
            block = None if self._footer is not None or self.unit_columns else self._quickly(lines)
            if block is None or self._lacks_axis(block):
                block = self._carefully(first, lines)
            block[np.abs(block) >= _NO_READING] = np.nan
            points += len(block) * max(len(self.columns) // 3, 1)
            if points > limits.MOST_POINTS:
                raise self.document.error(limits.TOO_MANY_POINTS)
            for part, values in zip(parts, block.T, strict=True):
                part += values.tobytes()
        return [
            np.frombuffer(memoryview(part).toreadonly()) if part else np.empty(0) for part in parts
        ]

    def between(self, start: int, stop: int) -> list[Floats]:
        """As `read`, for the document's lines from `start` up to `stop`."""
        return self.read([(start, self.document.lines[start:stop])])

    @property
    def _dialect(self) -> Dialect:
        return self.dialect or self.document.dialect

    def _lacks_axis(self, block: Floats) -> bool:
        gaps = dict(zip(self.columns, np.isnan(block).T, strict=True))
        return any((gaps[axis] & ~gaps[level]).any() for level, axis in self.axes.items())

    def _quickly(self, lines: list[str]) -> Floats | None:
        delimiter, decimal = self._dialect.delimiter, self._dialect.decimal
        if self._dialect.doubts_points:
            return None
        if decimal == "," and lines:
            text = "\n".join(lines)
            if "." in text or delimiter == ",":
                return None
            lines = text.replace(",", ".").split("\n")
        block = _load(lines, delimiter, None)
        if block is not None:
            fits = max(self.columns) < block.shape[1] <= (self.width or block.shape[1])
            return block[:, self.columns] if fits else None
        if self.width is not None and (delimiter is None or self._overflows(lines, delimiter)):
            return None
        block = _load(lines, delimiter, self.columns)
        if block is None and delimiter:
            empty = rf"(?m)(?<=\d{re.escape(delimiter)})(?={re.escape(delimiter)}|$)"
            block = _load(
                re.sub(empty, "nan", "\n".join(lines)).split("\n"), delimiter, self.columns
            )
        return block

    def _overflows(self, lines: list[str], delimiter: str) -> bool:
        mark = re.escape(delimiter)
        too_wide = rf"(?m)^(?:[^{mark}\n]*+{mark}){{{self.width}}}[ {mark}]*+[^\n]|^\s*[#!%/]"
        return re.search(too_wide, "\n".join(lines)) is not None

    def _carefully(self, first: int, lines: list[str]) -> Floats:
        rows = [row for at, line in enumerate(lines, first) if (row := self._row(at, line))]
        return np.array(rows, dtype=np.float64).reshape(len(rows), len(self.columns))

    def _row(self, index: int, line: str) -> list[float] | None:
        cells = self._dialect.split(line)
        if not cells or self._is_aside(cells, line, index):
            return None
        wanted = [cells[column] if column < len(cells) else "" for column in self.columns]
        values = [self._number(*pair) for pair in zip(self.columns, wanted, strict=True)]
        if self.headings is not None and values[0] is None and is_remark(wanted, self._dialect):
            self._footer = index if self._footer is None else self._footer
            return None
        if self._footer is not None:
            raise self.document.error(
                "is text in the middle of the data: keep one table to a file, or start the "
                "line with #",
                self._footer,
            )
        if None in values:
            raise self.document.error(self._not_a_number(wanted[values.index(None)]), index)
        self._check_width(cells, index)
        for column, unit in self.unit_columns.items():
            if (cell := "".join(cells[column : column + 1])) and cell != unit:
                problem = f"is in {cell[:20]}, but the first row is in {unit}: use one unit"
                raise self.document.error(problem, index)
        row = [value for value in values if value is not None]
        if self.axes and any(map(math.isnan, row)) and self._lacks_axis(np.array([row])):
            raise self.document.error("has a level but no frequency: fill it in", index)
        return row

    def _is_aside(self, cells: list[str], line: str, index: int) -> bool:
        if line.strip() in (self.headings or ()):
            return True
        is_comment = self._dialect.is_comment(cells)
        if is_comment and self.headings and re.search(r"(?i)\b(rbw|detector)\b", line):
            problem = "changes a setting in the middle of the data: give each sweep its own file"
            raise self.document.error(problem, index)
        return is_comment

    def _number(self, column: int, cell: str) -> float | None:
        if unit := self.units.get(column):
            cell = cell.removesuffix(unit).rstrip()
        return self._dialect.number(cell)

    def _check_width(self, cells: list[str], index: int) -> None:
        if self.width is None:
            return
        if any(map(self._dialect.is_number, cells[self.width :])):
            raise self.document.error(
                f"has {len(cells)} cells where {self.width} are expected: if commas mark both "
                "decimals and columns, save it again with semicolons",
                index,
            )
        if self._dialect.delimiter is None and 1 < len(cells) <= max(self.columns):
            raise self.document.error(
                f"has only {len(cells)} of {self.width} values, and spaces do not show which is "
                "missing: write NaN in its place",
                index,
            )

    def _not_a_number(self, cell: str) -> str:
        if self._dialect.is_number(cell):
            mark = "comma" if "," in cell else "point"
            return (
                f'the {mark} in "{cell}" may mark decimals or thousands: '
                'set decimal = "comma" or decimal = "point"'
            )
        return f'"{cell[:40]}" is not a number: correct it, or empty the cell to mark a gap'


def is_remark(cells: list[str], dialect: Dialect) -> bool:
    """Whether cells are a line of text or a total, and not a reading with a damaged first cell."""
    is_reading = re.search(r"\d", cells[0]) and any(map(dialect.is_number, cells[1:]))
    return bool(re.match(r"[^\W\d]|[-=*]{3}", cells[0])) and not is_reading


def _load(lines: list[str], delimiter: str | None, columns: Sequence[int] | None) -> Floats | None:
    try:
        with warnings.catch_warnings(action="ignore"):  # of lines without data
            block = np.loadtxt(lines, delimiter=delimiter, usecols=columns, comments=None, ndmin=2)
    except ValueError:
        return None
    return block
