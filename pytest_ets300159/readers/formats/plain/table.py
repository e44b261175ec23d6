"""Finding the table in a file: its headings, its first row, and what stands above it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ....campaign.quantities import fold_unit
from ....evidence.base import Floats
from ...axes import HERTZ_IN, in_hertz
from ...content import Hints
from ...text.document import Document
from ...text.rows import Rows
from ...text.spreadsheet import column_number
from .headings import AXES, RADIAN_SIGNS, SECONDS_IN, Column, describe, unit_role
from .layout import cell_unit, first_row, headings_over, titles_in

_MOST_LINES_ABOVE = 1000


@dataclass(frozen=True)
class Table:
    document: Document
    hints: Hints
    columns: tuple[Column, ...]
    top: int
    """The index of the line of headings, or of the first row where there is none."""
    start: int
    """The index of the first row."""

    @property
    def preamble(self) -> list[str]:
        return self.document.head[: self.top]

    @property
    def first_row(self) -> list[str]:
        cells = self.document.dialect.split(self.document.head[self.start])
        return cells + [""] * (len(self.columns) - len(cells))

    def having(self, *roles: str | None) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def unclaimed(self) -> list[Column]:
        """The columns of numbers whose headings say nothing that we know."""
        if not self.having(None):
            return []
        dialect = self.document.dialect
        rows = [dialect.split(line) for line in self.document.head[self.start :][:200]]
        return [
            column
            for column in self.having(None)
            if any(dialect.is_number(cell) for row in rows for cell in row[column.index :][:1])
        ]

    def numbers(
        self, columns: Sequence[Column], axes: dict[Column, Column] | None = None
    ) -> list[Floats]:
        """`axes` gives the frequency column of each column of levels."""
        headings = [line.strip() for line in self.document.head[: self.start]]
        units = {column.index: column.unit for column in columns if column.unit}
        indices = [column.index for column in columns]
        labels = {
            at: cell
            for at, cell in enumerate(self.first_row)
            if at - 1 in indices and unit_role(cell)
        }
        rows = Rows(self.document, indices, len(self.columns), headings, units, labels)
        rows.axes = {level.index: axis.index for level, axis in (axes or {}).items()}
        return rows.read(self.document.pieces(self.start))

    def unit_of(self, column: Column, key: str) -> str | None:
        """The unit of an axis, from its heading or from the entry's `key`. They must agree."""
        given: str | None = getattr(self.hints, key)
        stated = column.unit if unit_role(column.unit or "") else None
        if given and stated and _size(given) != _size(stated):
            raise self.error(f'{column} is in {stated}, but {key} = "{given}": correct one of them')
        return stated or given

    def hertz(self, column: Column, values: Floats) -> Floats:
        unit = self.unit_of(column, "frequency_unit")
        if unit == "mHz" and not self.hints.frequency_unit:
            raise self.error(
                f'{column} says millihertz: if MHz is meant, set frequency_unit = "MHz"'
            )
        if unit and fold_unit(unit) not in HERTZ_IN:
            raise self.error(f"{column} is in {unit}: give frequencies in Hz, kHz, MHz or GHz")
        if not unit:
            raise self.error(
                f"{column} does not say whether it is in Hz, kHz, MHz or GHz: "
                'set frequency_unit, like frequency_unit = "MHz"'
            )
        return in_hertz(values, unit)

    def error(self, problem: str) -> Exception:
        return self.document.error(problem, self.top)

    def lacks(self, what: str, example: str) -> Exception:
        found = ", ".join(map(str, self.columns[:12]))
        return self.error(f"cannot tell which column is {what} among {found}: set {example}")


def axis_of(level: Column, axes: Sequence[Column]) -> Column:
    """The nearest of `axes` on the left of a level."""
    return next((each for each in reversed(axes) if each.index < level.index), axes[0])


def _size(unit: str) -> float | bool:
    """The same for every spelling of a unit of frequency, time or angle."""
    folded = fold_unit(unit)
    return (HERTZ_IN | SECONDS_IN).get(folded, folded in RADIAN_SIGNS)


def find_table(document: Document, hints: Hints) -> Table:
    dialect = document.dialect
    lines = enumerate(document.head[:_MOST_LINES_ABOVE])
    filled = [(index, line) for index, line in lines if line.strip(' \t,;|="_-')]
    start = first_row([line for _, line in filled], dialect)
    if start is None:
        raise _no_table(document, filled)
    row = dialect.split(filled[start][1])
    count, titles = headings_over(
        [line for _, line in filled[max(start - 2, 0) : start]], row, dialect
    )
    if dialect.delimiter == "," and titles:
        width = len(titles)  # more cells than headings may be decimal commas, which `Rows` refuses
    else:
        width = max(len(titles), *(len(dialect.split(line)) for _, line in filled[start:][:50]))
    titles += [""] * (width - len(titles))
    columns = [_with_cell_unit(describe(*each), row) for each in enumerate(titles)]
    table = Table(document, hints, tuple(columns), filled[start - count][0], filled[start][0])
    return _as_user_says(table)


def _with_cell_unit(column: Column, row: list[str]) -> Column:
    """A unit may stand in each cell, or in a column of its own after the numbers."""
    cell, after = (*row[column.index : column.index + 2], "", "")[:2]
    if unit_role(cell):
        return replace(column, role="other")
    unit = cell_unit(cell) or (after if unit_role(after) else None)
    if unit and not column.unit:
        return replace(column, unit=unit, role=column.role or unit_role(unit))
    return column


def _no_table(document: Document, filled: list[tuple[int, str]]) -> Exception:
    for index, line in filled[-2:]:
        titles = titles_in(line, 3, document.dialect)
        if len(titles) > 1 and describe(0, titles[0]).role in AXES:
            return document.error("has headings but no data: export it again", index)
    return document.error(
        "is in no format that we know, and holds no table of numbers: export it as CSV with "
        'headings like "Frequency (MHz),Level (dBm)"',
        filled[0][0] if filled else None,
    )


def _as_user_says(table: Table) -> Table:
    """The table with the roles that the `columns` key gives, which no other column then has."""
    given = table.hints.columns.model_dump(exclude_none=True) if table.hints.columns else {}
    roles = {_column_named(table, name).index: role for role, name in given.items()}
    if len(roles) < len(given):
        raise table.error("columns gives one column two meanings: correct it")
    replaced = set(given)
    for rivals in ({"level", "co"}, {"angle", "azimuth", "elevation"}):
        replaced |= rivals if replaced & rivals else set()
    columns = (
        replace(each, role=roles.get(each.index, "other" if each.role in replaced else each.role))
        for each in table.columns
    )
    return replace(table, columns=tuple(columns))


def _column_named(table: Table, name: int | str) -> Column:
    if isinstance(name, str):
        wanted = fold_unit(name)
        named = [column for column in table.columns if fold_unit(column.title) == wanted]
        named = named or [
            c for c in table.columns if c.words and c.words == describe(0, name).words
        ]
        if len(named) == 1:
            return named[0]
        is_letter = not named and re.fullmatch("[A-Za-z]{1,2}", name)
        number = column_number(name) if is_letter else int(name) if name.isdecimal() else 0
    else:
        number = name
    if not 1 <= number <= len(table.columns):
        raise table.lacks(f'"{name}"', "its heading, number or letter in columns")
    return table.columns[number - 1]
