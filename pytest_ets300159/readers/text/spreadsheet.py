"""A sheet of an .xlsx, .xls or .ods workbook as tab-separated text, a line to each row."""

from __future__ import annotations

import datetime
import re
from pathlib import Path

from ...common.errors import ReadError
from . import limits
from .workbook_size import check_size

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def recognises(start: bytes) -> bool:
    return start.startswith((_ZIP, _COMPOUND_FILE))


def as_text(path: Path, name: str, sheet: int | str | None) -> str:
    try:
        check_size(path, name)
        rows = _rows(path, name, sheet)
    except (ReadError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine's Rust is no `Exception`
        raise ReadError(
            name, f"cannot be opened as a spreadsheet ({error}): save it again as .xlsx or CSV"
        ) from None
    return "".join("\t".join(map(_text, row)).rstrip("\t") + "\n" for row in rows)


def _rows(path: Path, name: str, sheet: int | str | None) -> list[list[object]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with path.open("rb") as stream:  # by content: the name's ending may be wrong
        book = CalamineWorkbook.from_filelike(stream)
    titles = [each.name for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]

    def rows_of(title: str) -> list[list[object]]:
        found = book.get_sheet_by_name(title)
        last_row, last_column = found.end or (0, 0)
        if (last_row + 1) * (last_column + 1) > limits.MOST_SPREADSHEET_CELLS:
            raise ReadError(name, f'sheet "{title}" has over 10 million cells: save it as CSV')
        return [list(row) for row in found.to_python(skip_empty_area=False)]

    if sheet is None:
        filled = {title: rows for title in titles if _holds_data(rows := rows_of(title))}
        if len(filled) > 1:
            raise ReadError(name, f"has data on several sheets: {_choose(list(filled))}")
        return next(iter(filled.values())) if filled else rows_of(titles[0])
    for number, title in enumerate(titles, 1):
        if sheet == number or str(sheet).strip().casefold() == title.strip().casefold():
            return rows_of(title)
    raise ReadError(name, f'has no sheet "{sheet}": {_choose(titles)}')


def _holds_data(rows: list[list[object]]) -> bool:
    """Whether a sheet has rows of numbers, unlike a cover sheet or a page of notes."""
    numbers = (
        re.findall(r"(?:^|[\t;,])[-−+]?\d", "\t".join(map(_text, row))) for row in rows[:500]
    )
    return sum(len(found) >= 2 for found in numbers) >= 2


def _choose(titles: list[str]) -> str:
    return "set sheet to one of " + ", ".join(f'"{title}"' for title in titles)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text  # never thousands
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(cell.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    return " ".join(str(cell).split())
