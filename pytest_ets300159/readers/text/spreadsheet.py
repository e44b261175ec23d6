"""A sheet of an .xlsx, .xls or .ods workbook as tab-separated text, a line to each row."""

from __future__ import annotations

import datetime
import re
import struct
import zipfile
from collections.abc import Iterator
from pathlib import Path

from ...common.errors import ReadError
from . import limits

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]{1,3})(\d+)["'][^<>]*(?<!/)>""")
_ODS_TAG = re.compile(rb"<table:table(|-row|-cell)(\s[^<>]*|/?)>")
_ODS_REPEAT = re.compile(rb"""-repeated=["'](\d{1,18})""")
_XLS_SHEET = re.compile(rb"\x09\x08[\x08\x10]\x00\x00[\x05\x06]\x10\x00")
_XLS_CELLS = {(0x203, 14), (0x27E, 10), (0xFD, 10), (0x205, 8)}  # record types, with their lengths
_XLS_END = 0x0A
_TOO_WIDE = (
    "has a sheet that spans over 10 million cells: clear any stray cell far from the table, "
    "or save the data as CSV"
)


def recognises(start: bytes) -> bool:
    return start.startswith((_ZIP, _COMPOUND_FILE))


def as_text(path: Path, name: str, sheet: int | str | None) -> str:
    try:
        _check_size(path, name)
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


def _check_size(path: Path, name: str) -> None:
    """Refuse a workbook that would unpack to too much, before the library allocates it."""
    if not zipfile.is_zipfile(path):
        if path.stat().st_size > limits.LARGEST_XLS:
            raise ReadError(name, "is an .xls workbook of over 128 MiB: save the data as CSV")
        if _xls_area(path.read_bytes()) > limits.MOST_SPREADSHEET_CELLS:
            raise ReadError(name, _TOO_WIDE)
        return
    with zipfile.ZipFile(path) as archive:
        members = archive.infolist()
        if sum(member.file_size for member in members) > limits.LARGEST_UNPACKED_SPREADSHEET:
            raise ReadError(name, "unpacks to more than 512 MiB: save the data as CSV")
        for member in members:
            measure = _ods_area if member.filename == "content.xml" else _xlsx_area
            is_sheet = "worksheets/" in member.filename or member.filename == "content.xml"
            if is_sheet and measure(_pieces(archive, member)) > limits.MOST_SPREADSHEET_CELLS:
                raise ReadError(name, _TOO_WIDE)


def _pieces(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    """The member's XML, cut between tags."""
    rest = b""
    with archive.open(member) as stream:
        while piece := stream.read(2**20):
            whole, mark, tail = (rest[-(2**20) :] + piece).rpartition(b"<")
            rest = mark + tail
            yield whole
    yield rest


def _xlsx_area(pieces: Iterator[bytes]) -> int:
    """The rectangle from A1 that holds every filled cell. The library allocates all of it."""
    rows = columns = 0
    for piece in pieces:
        if cells := _CELL.findall(piece):
            letters, numbers = zip(*cells, strict=True)
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *(column_number(each.decode()) for each in set(letters)))
    return rows * columns


def _ods_area(pieces: Iterator[bytes]) -> int:
    """The same, where a row or a cell may say that it is repeated."""
    rows = columns = width = largest = 0
    for tag, attributes in (each for piece in pieces for each in _ODS_TAG.findall(piece)):
        repeated = _ODS_REPEAT.search(attributes)
        count = int(repeated[1]) if repeated else 1
        if not tag:
            rows = width = 0
        elif tag == b"-row":
            rows, columns = rows + count, 0
        else:
            columns += count
            if b"value" in attributes:
                width = max(width, columns)
                largest = max(largest, rows * width)
    return largest


def _xls_area(content: bytes) -> int:
    """The same, from each sheet's records as far as they lie in one piece."""
    largest = at = 0
    while sheet := _XLS_SHEET.search(content, at):
        at, kind, rows, columns = sheet.start(), 0, 0, 0
        while kind != _XLS_END and at + 8 <= len(content):
            kind, length, row, column = struct.unpack_from("<4H", content, at)
            if (kind, length) in _XLS_CELLS:
                rows, columns = max(rows, row + 1), max(columns, column + 1)
            at += 4 + length
        largest, at = max(largest, rows * columns), max(at, sheet.end())
    return largest


def column_number(letters: str) -> int:
    """1 for "A", 27 for "AA"."""
    return sum(26**place * (ord(each) - 64) for place, each in enumerate(letters.upper()[::-1]))
