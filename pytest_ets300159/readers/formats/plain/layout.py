"""Telling a table's headings and first row from the titles and remarks above them."""

from __future__ import annotations

import itertools
import re

from ...text.cells import Dialect
from .headings import AXES, describe, unit_role

_DATE = re.compile(
    r"\d{1,4}[-./ ]\w+\.?[-./ ]\d{2,4}|\d+:\d\d|[\w ,.]{3,22} \d{1,2},? (\w+ )?\d{4}|\d{8}T"
)
_WITH_UNIT = re.compile(r"([+-]?[\d.,]*\d(?:[eE][+-]?\d+)?) ?(\D\S*)")
_OF_CLIMATE = re.compile(r"(?i)(°|º|deg\.?) ?[cf]|℃|[ck]|v ?(ac|dc)?")
_SURELY_A_TABLE = 8
"""This many rows of numbers in a run are data, whatever headings follow."""


def first_row(lines: list[str], dialect: Dialect) -> int | None:
    """The first row under headings that we know; failing that, the first run of numbers."""
    run_start, run = None, None
    for at, line in enumerate(lines):
        cells = dialect.split(line)
        cells = [] if dialect.is_comment(cells) else cells
        values = [is_value(cell, dialect) for cell in cells if cell]
        if (
            run is None
            and any(values)
            and _is_under_headings(lines[max(at - 2, 0) : at], cells, dialect)
        ):
            return at
        if values[:1] == [True] and (len(values) < 2 or sum(values) > 1):
            run = at if run is None else run
            if at - run >= _SURELY_A_TABLE and sum(values) > 1:
                return run
            run_start = run if sum(values) > 1 else run_start
        elif cells:
            run = None
    return run_start


def _is_under_headings(above: list[str], cells: list[str], dialect: Dialect) -> bool:
    columns = list(itertools.starmap(describe, enumerate(headings_over(above, cells, dialect)[1])))
    axes = [column for column in columns if column.role in AXES]
    if any(is_value(cell, dialect) for axis in axes for cell in cells[axis.index :][:1]):
        return True
    # Headings that leave no doubt hold even over a damaged row, which is then refused by its line.
    known = [column for column in columns if column.role and unit_role(column.unit or "")]
    return bool(axes) and len(known) > 1 and all(column.words for column in known)


def is_value(cell: str, dialect: Dialect) -> bool:
    return dialect.is_number(cell) or bool(_DATE.match(cell) or cell_unit(cell))


def cell_unit(cell: str) -> str | None:
    """The unit in a cell like "-50.1 dBm"."""
    match = _WITH_UNIT.fullmatch(cell[:60])
    return match[2] if match and unit_role(match[2]) else None


def headings_over(above: list[str], row: list[str], dialect: Dialect) -> tuple[int, list[str]]:
    """How many of the lines `above` the first row are headings, and the title of each column."""
    if not above:
        return 0, []
    last = titles_in(above[-1], len(row), dialect)
    if not any(last) or dialect.is_number(next(filter(None, last))):
        return 0, []
    if any(map(dialect.is_number, last)) and not any(describe(0, t).role in AXES for t in last):
        return 0, []
    units = [title.strip("()[] ") for title in last]
    is_units = all(
        _is_unit(unit) or re.fullmatch(r"(?i).{0,3}|[ymdhs:/. -]+", unit) for unit in units
    )
    if len(above) == 2 and is_units and any(map(_is_unit, units)):
        names = titles_in(above[0], len(row), dialect)
        if sum(map(bool, names)) > 1 and not any(map(dialect.is_number, names)):
            pairs = itertools.zip_longest(names, units, fillvalue="")
            return 2, [f"{name} ({unit})" if _is_unit(unit) else name for name, unit in pairs]
    return (1, last) if sum(map(bool, last)) > 1 else (0, [])


def _is_unit(text: str) -> bool:
    return bool(unit_role(text) or _OF_CLIMATE.fullmatch(text))


def titles_in(line: str, width: int, dialect: Dialect) -> list[str]:
    line = re.sub(r"^\s*(?:[#!%]+|//) *(?=[^,;\t])", "", line)
    if dialect.delimiter or '"' in line:
        return dialect.split(line)
    words: list[str] = []
    for word in re.findall(r"[(\[][^)\]]*[)\]]+|[^\s(\[]+", line):
        if (
            words
            and (word[0] in "([" or unit_role(word))
            and not unit_role(words[-1].strip("()[]"))
        ):
            words[-1] += f" {word}"
        else:
            words.append(word)
    ways = (re.split(r"\s{2,}|\t", line.strip()), re.split(r"(?<=[)\]])\s+", line.strip()), words)
    return next(
        (way for way in ways if len(way) == width), words if len(words) <= width + 1 else []
    )
