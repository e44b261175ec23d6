"""How a file separates its cells and writes its numbers."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_FORTRAN = re.compile(r"([+-]?\d*\.\d+)(?:[dD]([+-]?\d+)|([+-]\d{3}))", re.ASCII)
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ ,.'’])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d*)?", re.ASCII)
_EITHER_MARK = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_DIGITS = re.compile(r"[+-]?[\d.,'’ ]*\d([eE][+-]?\d+)?")
_GAP = re.compile(
    r"(?i)|[-. ?*]+|[+-]?(nan|inf(inity)?|∞|1\.#\w+)|n\.?/?a\.?|null|none|#(n/a|nv|[a-z/0]+[!?])"
)
_STARTS_WITH_NUMBER = re.compile(r"""[\s"',;|]*[+-]?[.,]?\d""")
_PLAIN_CSV = re.compile(r"(?:[-+\de]++\.?+[-+\de]*+(?:,[-+\de]*+\.?+[-+\de]*+)++\n)++")
_NUMBERS_APART = re.compile(r"(^|\s)[+-]?[\d.:]*\d([eE][+-]?\d+)?\s+[+-]?\d")


@dataclass(frozen=True)
class Dialect:
    delimiter: str | None = ","
    """None for runs of spaces."""
    decimal: str = "."
    """ "." or ","; "either" where columns differ; "unknown" where 14,250 could be read two ways."""
    doubts_points: bool = False
    """Whether 7.824 could be read two ways."""

    def split(self, line: str) -> list[str]:
        """The cells of a line, trimmed and unquoted, without the empty ones that pad its end."""
        if '"' in line:
            cells = _split_quoted(line.strip(" "), self.delimiter or " ")
        else:
            cells = line.split(self.delimiter)
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        return cells

    def number(self, cell: str) -> float | None:
        """What a cell holds: NaN for a gap, and None for anything that is not a number."""
        if self.doubts_points and _EITHER_MARK.fullmatch(cell):
            return None
        if _PLAIN.fullmatch(cell) and not (self.decimal == "," and "." in cell):
            return float(cell)
        if _GAP.fullmatch(cell):
            return math.nan
        cell = cell.removeprefix("'")  # how a spreadsheet marks a number typed as text
        if _EITHER_MARK.fullmatch(cell):
            if self.decimal == "unknown":
                return None
            if self.decimal != "either" and self.decimal not in cell:
                return float(re.sub("[.,]", "", cell))
        elif grouped := _GROUPED.fullmatch(cell):
            cell = cell.replace(grouped[1], "")
        cell = cell.replace(",", ".")
        if fortran := _FORTRAN.fullmatch(cell):
            cell = f"{fortran[1]}e{fortran[2] or fortran[3]}"
        return float(cell) if _PLAIN.fullmatch(cell) else None

    def is_comment(self, cells: Sequence[str]) -> bool:
        """A spreadsheet's "#N/A" is a gap, and starts no comment."""
        first = "".join(cells[:1])
        return first.startswith(("#", "!", "%", "//")) and self.number(first) is None

    def is_number(self, cell: str) -> bool:
        value = self.number(cell)
        return bool(_EITHER_MARK.fullmatch(cell)) or not (value is None or math.isnan(value))


def _split_quoted(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]


def sniff(lines: Sequence[str], decimal: str | None = None) -> Dialect:
    """The dialect of a file, from its rows of numbers. `decimal` is what the user said."""
    rows = _rows_in(lines[:: len(lines) // 200 + 1])
    rows = rows if len(rows) >= 90 else _rows_in(lines)
    rows = rows or [line for line in lines if line.strip() and len(line) < 20_000]
    rows = rows[:: len(rows) // 200 + 1]
    declared = re.match(r'(?i)"?sep=([^\w"])', lines[0]) if lines else None
    if not declared and _PLAIN_CSV.fullmatch("\n".join([*rows, ""])):
        return Dialect(",", decimal or ".")
    delimiter = declared[1] if declared else _delimiter(rows)
    if decimal:
        return Dialect(delimiter, decimal)
    table = [Dialect(delimiter).split(row) for row in rows]
    mark = _decimal([cell for row in table for cell in row], delimiter)
    return Dialect(delimiter, mark, delimiter == ";" and _may_group_by_points(table))


def _may_group_by_points(table: Sequence[Sequence[str]]) -> bool:
    """Whether a column mixes 520 with 7.824, and no number shows the decimal mark.

    A writer of three decimals gives 520.000, and one that drops zeros soon gives 7.82.
    """
    if any(_proven_mark(cell) for row in table for cell in row if _DIGITS.fullmatch(cell)):
        return False
    return any(
        any("." in cell and _EITHER_MARK.fullmatch(cell) for cell in column)
        and any(re.fullmatch(r"[+-]?[1-9]\d{0,2}", cell) for cell in column)
        and not any(re.fullmatch(r"[+-]?\d{4,}", cell) for cell in column)
        for column in zip_longest(*table, fillvalue="")
    )


def _rows_in(lines: Sequence[str]) -> list[str]:
    return [line for line in lines if len(line) < 20_000 and _STARTS_WITH_NUMBER.match(line)]


def _delimiter(rows: Sequence[str]) -> str | None:
    bare = [re.sub(r'"[^"]*"', "x", row).strip(" ") for row in rows]
    for mark in (";", "\t", "|"):
        padding = ",\t" if mark == "\t" else "\n"
        if 2 * sum(mark in row.replace(padding, "") for row in bare) > len(rows):
            return mark
    with_commas = [row for row in bare if "," in row]
    spaced = sum(any(map(_holds_two_numbers, row.split(","))) for row in with_commas)
    return "," if 2 * (len(with_commas) - spaced) >= max(len(rows), 1) else None


def _holds_two_numbers(cell: str) -> bool:
    is_date = re.match(r"\s*(\d+[./]\d+[./]\d+|.*[A-Za-z]{3}.*)\s+\d+:[\d:.]+\s*\w*$", cell)
    return (
        bool(_NUMBERS_APART.search(cell)) and not is_date and not _GROUPED.fullmatch(cell.strip())
    )


def _decimal(cells: Sequence[str], delimiter: str | None) -> str:
    numbers = [cell for cell in cells if _DIGITS.fullmatch(cell)]
    proven = {_proven_mark(cell) for cell in numbers} - {""}
    if proven:
        return proven.pop() if len(proven) == 1 else "either"
    if not any("," in cell for cell in numbers):
        return "."
    return "," if delimiter == ";" and not any("." in cell for cell in numbers) else "unknown"


def _proven_mark(cell: str) -> str:
    """The decimal mark that a number shows its writer to use; empty if it shows none."""
    if _EITHER_MARK.fullmatch(cell):
        return ""
    grouped = _GROUPED.fullmatch(cell)
    if grouped and grouped[1] in ".,":
        return "," if grouped[1] == "." else "."
    marks = re.findall("[.,]", cell)
    return marks[0] if len(marks) == 1 else ""
