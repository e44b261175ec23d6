"""Plain tables of the carrier's frequency against time."""

from __future__ import annotations

import datetime as dt
import re

import numpy as np

from ....campaign.quantities import fold_unit
from ....evidence.base import Floats
from ...content import Log
from ...text.cells import Dialect
from ...text.document import Document
from ...text.rows import Rows
from .headings import SECONDS_IN, Column
from .table import Table

_COMPACT_DATE = re.compile(r"20\d\d[01]\d[0-3]\d")
_PPM_IN = {"ppm": 1.0, "ppb": 1e-3}
_OFFSET = re.compile(r"\b(error|offset|deviation|drift|delta|df|δf)\b")
_CLOCK = re.compile(
    r"(?i)(?:T|\b)(\d{1,4}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?\s?m\b\.?)?"
    r"\s*(?:(z|utc|gmt|cest|cet|bst)\b)?\s*(?:([+-])(\d\d):?(\d\d)?\b)?"
)
_MONTHS = (
    *("jan", "feb|fév|fev", "mar|mär|mrz", "apr|avr", "may|mai", "jun|juin"),
    *("jul|juil", "aug|aoû|aou", "sep", "oct|okt", "nov", "dec|dez|déc"),
)
_ORDERS = ("dmy", "mdy", "ymd")
_LONGEST_LOG_S = 3 * 365 * 86400
_WEEKDAY = re.compile(r"(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?")
_ZONE_HOURS = {"cet": 1, "bst": 1, "cest": 2}
_EPOCH = dt.datetime(1970, 1, 1)


def read(table: Table) -> Log:
    time_columns, column = _columns(table)
    dialect, row = table.document.dialect, table.first_row
    elapsed = [
        each
        for each in time_columns
        if dialect.is_number(row[each.index]) and not _COMPACT_DATE.fullmatch(row[each.index])
    ]
    if len(elapsed) == len(time_columns):
        seconds, readings = table.numbers([elapsed[0], column])
        seconds = _elapsed(table, elapsed[0], seconds)
    else:
        seconds, readings = _dated(table, [c for c in time_columns if c not in elapsed], column)
    if np.isnan(seconds[~np.isnan(readings)]).any():
        raise table.error("a row has a frequency but no time: fill it in")
    order = np.argsort(seconds, kind="stable")[: np.count_nonzero(~np.isnan(seconds))]
    if np.isnan(readings).all():
        raise table.error("has headings but no readings: export it again")
    seconds, readings = seconds[order] - seconds[order[0]], readings[order]
    if scale := _ppm_in(column):
        return Log(seconds, readings * scale, is_offset=True, in_ppm=True)
    return Log(seconds, table.hertz(column, readings), bool(_OFFSET.search(column.words)))


def _ppm_in(column: Column) -> float | None:
    return _PPM_IN.get(fold_unit(column.unit or ""))


def _columns(table: Table) -> tuple[list[Column], Column]:
    time_columns = table.having("time") or [c for c in table.columns[:1] if c.role is None]
    found = table.having("frequency") or [c for c in table.unclaimed() if c not in time_columns]
    if table.document.dialect.delimiter is None and not table.having("frequency"):
        found = found[-1:]
    found = [column for column in found if not _ppm_in(column)] or found
    found = [column for column in found if not _OFFSET.search(column.words)] or found
    if not time_columns or len(found) != 1:
        what = "the frequency" if time_columns else "the time"
        raise table.lacks(what, "columns = { time = 1, frequency = 2 }")
    return time_columns, found[0]


def _elapsed(table: Table, column: Column, values: Floats) -> Floats:
    unit = table.unit_of(column, "time_unit") or _epoch_unit(column, values) or column.words
    if fold_unit(unit) not in SECONDS_IN:
        raise table.error(
            f"{column} holds plain numbers, and does not say whether they are seconds, hours or "
            'days: set time_unit, like time_unit = "h"'
        )
    return values * SECONDS_IN[fold_unit(unit)]


def _epoch_unit(column: Column, values: Floats) -> str | None:
    """Counts since 1970, and a spreadsheet's day numbers, are told by their size."""
    first = np.fmin.reduce(values, initial=np.inf)
    if "date" in column.words and 36_000 < first < 73_000:
        return "d"
    return "s" if 1e9 < first < 4e9 else "ms" if 1e12 < first < 4e12 else None


def _dated(table: Table, time_columns: list[Column], column: Column) -> tuple[Floats, Floats]:
    """Dates are text, so the rows are taken apart here and the readings parsed by themselves."""
    document, dialect = table.document, table.document.dialect
    headings = {line.strip() for line in document.head[: table.start]}
    stamps: dict[int, str] = {}
    readings = [""] * (len(document.lines) - table.start)
    for index, line in enumerate(document.lines[table.start :], table.start):
        cells = _cells(line, dialect, table)
        if not cells or dialect.is_comment(cells) or line.strip() in headings:
            continue
        if any(map(dialect.is_number, cells[len(table.columns) :])):
            raise document.error("has more cells than there are headings: correct it", index)
        cells += [""] * len(table.columns)
        stamp = " ".join(cells[each.index] for each in time_columns).strip()
        if stamps and re.fullmatch(r"[A-Za-z :]+", stamp) and _is_last(document, index):
            break  # a total or a closing remark
        stamps[index] = stamp
        # After a dummy cell, so that a reading like "#####" is refused and not taken for a comment.
        readings[index - table.start] = f"0\t{cells[column.index] or 'nan'}"
    rows = Rows(document, [1], units={1: column.unit or ""}, dialect=Dialect("\t", dialect.decimal))
    (hertz,) = rows.read([(table.start, readings)])
    return _in_seconds(document, stamps, table.hints.date_order), hertz


def _is_last(document: Document, index: int) -> bool:
    return not any(map(document.dialect.split, document.lines[index + 1 :]))


def _cells(line: str, dialect: Dialect, table: Table) -> list[str]:
    """Where spaces part the columns, they also part a date from its time of day."""
    cells = dialect.split(line)
    if dialect.delimiter is None and len(table.having("time")) < 2 and len(cells) > 1:
        while cells[1:] and re.fullmatch(r"(?i)\d+:\d\d.*|[ap]m|utc|z", cells[1]):
            cells[:2] = [f"{cells[0]} {cells[1]}"]
    return cells


def _in_seconds(document: Document, stamps: dict[int, str], order: str | None) -> Floats:
    """The time of each stamp; they are keyed by the index of their line.

    Without `order`, every reading that fits all the dates must give the same intervals.
    """
    if not stamps:
        raise document.error("has headings but no readings: export it again")
    readings, faults = [], []
    for each in [order] if order else _orders(next(iter(stamps.values()))):
        seconds = [_seconds(stamp, each) for stamp in stamps.values()]
        if None in seconds:
            faults.append(list(stamps)[seconds.index(None)])
        else:
            readings.append(np.array(seconds, dtype=np.float64))
    if not readings:
        index = max(faults)
        problem = f'"{stamps[index][:40]}" is not a date and time: write it like 2026-03-31 14:00'
        raise document.error(
            problem + (f', or check date_order = "{order}"' if order else ""), index
        )
    readings = [each for each in readings if np.ptp(each) < _LONGEST_LOG_S] or readings
    if not all(np.allclose(np.diff(each), np.diff(readings[0]), 0, 1e-3) for each in readings):
        index = next(iter(stamps))
        raise document.error(
            f'dates like "{stamps[index][:40]}" may put the day or the month first: '
            'set date_order to "dmy", "mdy" or "ymd"',
            index,
        )
    return readings[0]


def _orders(stamp: str) -> tuple[str, ...]:
    """The orders in which a date like this one is ever written."""
    is_dotted = re.match(r"\d\d?\.\s?\d\d?\.", stamp)
    return _ORDERS[:1] if is_dotted or re.match(r"\d{4}|\d\d?\W[^\W\d]", stamp) else _ORDERS


def _seconds(stamp: str, order: str) -> float | None:
    try:
        if re.match(r"\d{4}-\d\d-\d\d(T|$)|\d{8}(T|$)", stamp):
            moment = dt.datetime.fromisoformat(stamp.upper().removesuffix(" UTC"))
            return (moment.replace(tzinfo=moment.tzinfo or dt.UTC)).timestamp()
        clock = _CLOCK.search(stamp)
        date = _CLOCK.sub(" ", stamp, count=1).strip(" ,")
        if not date:
            return _since_midnight(clock) if clock else None
        days = (_date(date, order) - _EPOCH).total_seconds()
        return days + (_since_midnight(clock) if clock else 0.0)
    except (ValueError, OverflowError):
        return None


def _since_midnight(clock: re.Match[str]) -> float:
    hour, minute, second, half, zone, sign, zone_hour, zone_minute = clock.groups("")
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    ahead = int(f"{sign}1") * (int(zone_hour or 0) * 60 + int(zone_minute or 0))
    ahead += 60 * _ZONE_HOURS.get(zone.lower(), 0)
    return (hours * 60 + int(minute) - ahead) * 60 + float(second.replace(",", ".") or 0)


def _date(text: str, order: str) -> dt.datetime:
    text = re.sub(r"(?i)(?<=\d)(st|nd|rd|th)\b|[年月日]", " ", _WEEKDAY.sub("", text))
    numbers, words = re.findall(r"\d+", text), re.findall(r"[^\W\d_]+", text.lower())
    if words:
        (word,) = words
        (month,) = (str(n) for n, names in enumerate(_MONTHS, 1) if re.match(names, word))
        numbers.insert(1, month)
        order = "ymd" if order == "ymd" else "dmy"
    if numbers and len(numbers[0]) == 4:
        order = "ymd"
    parts = dict(zip(order, map(int, numbers), strict=True))
    year = parts["y"] + 2000 if parts["y"] < 100 else parts["y"]
    if not 1970 <= year < 2200:
        raise ValueError(text)
    return dt.datetime(year, parts["m"], parts["d"])
