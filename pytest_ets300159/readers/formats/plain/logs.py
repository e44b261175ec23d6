"""Plain tables of the carrier's frequency against time, or against temperature and supply."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....campaign.quantities import fold_unit
from ....evidence.base import Floats
from ...content import Log
from ...text.cells import Dialect
from ...text.document import Document
from ...text.rows import Rows
from .climate import SUPPLIES, TEMPERATURES, condition_columns
from .headings import SECONDS_IN, Column
from .table import Table

_COMPACT_DATE = re.compile(r"20\d\d[01]\d[0-3]\d")
_PLAIN_NUMBER = re.compile(r"[-+]?\d+(?:[.,](?P<decimals>\d*))?(?:[eE](?P<power>[-+]?\d\d?))?")
_ROWS_FOR_DIGITS = 200
_PPM_IN = {"ppm": 1.0, "ppb": 1e-3}
_OFFSET = re.compile(
    r"\b(err(or|eur)?|offset|dev(iation)?|drift|delta|df|δ ?f|\w*abweichung|ecart)\b"
)
_ALLOWED = re.compile(r"\b(tolerance|allow\w*|permi\w*|spec\w*|coeff\w*|grenzwert)\b")
_SUMMARY = re.compile(
    r"(?i)(limit|tolerance|spec|uncertainty|total|sum|mean|average|result|verdict|note)"
    r"|(max|worst).*(error|deviation|drift)"
)
_ONE_OF_SEVERAL = re.compile(r"(?i)\d|\b[vut] ?(min|nom|max)\b|start")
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
    conditions = condition_columns(table)
    unnamed = [] if conditions else [each for each in table.columns[:1] if each.role is None]
    time_columns = table.having("time") or unnamed
    if not time_columns and not conditions:
        raise table.lacks("the time, temperature or supply", _example("time"))
    columns, errors = _reading_columns(table, time_columns, conditions)
    if time_columns:
        seconds, readings, rows = _timed(table, time_columns, columns + errors)
    else:
        lines = _climate_rows(table, columns)
        rows, readings = list(lines.values()), _readings(table, lines, columns + errors)
        seconds = np.full(len(rows), np.nan)
    if np.isnan(readings[: len(columns)]).all():
        raise table.error("has headings but no readings: export it again")
    climate = [each.values(table, rows) if rows else None for each in (TEMPERATURES, SUPPLIES)]
    logs = [
        _log(table, *each, seconds, climate)
        for each in zip(columns + errors, readings, strict=True)
    ]
    log = _with_errors(table, *logs) if errors else logs[0]
    if len(columns) > 1:
        log = _side_by_side(logs, columns)
    if conditions and log.temperature_k is None and log.supply_v is None and not time_columns:
        note = 'its conditions have no unit: head them like "Temperature (°C)" or "Supply (V)"'
        log = replace(log, notes=(*log.notes, note))
    return _in_time_order(table, log) if time_columns else log


def _example(axis: str) -> str:
    return f"columns = {{ {axis} = 1, frequency = 2 }}"


def _ppm_in(column: Column) -> float | None:
    return _PPM_IN.get(fold_unit(column.unit or ""))


def _is_error(column: Column) -> bool:
    return bool(_ppm_in(column) or _OFFSET.search(column.words))


def _reading_columns(
    table: Table, time_columns: list[Column], conditions: list[Column]
) -> tuple[list[Column], list[Column]]:
    """Those of the readings; and one of errors, if it stands beside a column of frequencies."""
    axes = time_columns + conditions
    found = table.having("frequency") or [c for c in table.unclaimed() if c not in axes]
    if table.document.dialect.delimiter is None and not table.having("frequency"):
        found = found[-1:]
    found = [column for column in found if not _ALLOWED.search(column.words)] or found
    errors = sorted(filter(_is_error, found), key=lambda column: bool(_ppm_in(column)))
    found = [column for column in found if not _ppm_in(column)] or found
    found = [column for column in found if not _is_error(column)] or found
    if len(found) == 1:
        return found, [] if _is_error(found[0]) else errors[:1]
    if found and not time_columns and all(_ONE_OF_SEVERAL.search(c.title) for c in found):
        return found, []
    raise table.lacks("the frequency", _example("time" if time_columns else "temperature"))


def _log(
    table: Table, column: Column, readings: Floats, seconds: Floats, climate: list[Floats | None]
) -> Log:
    scale = _ppm_in(column)
    scaled = readings * scale if scale else table.hertz(column, readings)
    log = Log(seconds, scaled, _is_error(column), bool(scale), climate[0], climate[1])
    is_sized = np.isfinite(readings) & (readings != 0)
    if not (is_sized.any() and (digit := _last_digit(table, column))):
        return log
    # A spreadsheet drops trailing zeros, so later rows may show a finer step than the first do.
    step = np.diff(np.unique(readings[is_sized])).min(initial=digit)
    return replace(log, resolution=float(step * scaled[is_sized][0] / readings[is_sized][0]))


def _last_digit(table: Table, column: Column) -> float | None:
    """What the finest last digit in the first rows is worth, in the column's own unit."""
    dialect, powers = table.document.dialect, []
    for line in table.document.lines[table.start : table.start + _ROWS_FOR_DIGITS]:
        cell = "".join(_cells(line, dialect, table)[column.index : column.index + 1]).strip()
        if match := _PLAIN_NUMBER.fullmatch(cell):
            powers.append(int(match["power"] or 0) - len(match["decimals"] or ""))
    return 10.0 ** min(powers) if powers else None


def _with_errors(table: Table, log: Log, errors: Log) -> Log:
    """A frequency that never changes, beside errors that do, is the nominal one."""
    stated, beside = (np.unique(x[~np.isnan(x)]) for x in (log.frequency_hz, errors.frequency_hz))
    if stated.size > 1 or not beside.any() or log.frequency_hz.size < 2:
        return log
    if beside.size == 1:
        raise table.lacks("measured and which nominal", "columns = { frequency = 2 }")
    hertz = float(1e-6 * stated[0]) if errors.in_ppm else 1.0
    note = "its frequency never changes, so it is taken as nominal and the errors are added"
    readings, resolution = stated[0] + hertz * errors.frequency_hz, errors.resolution
    return replace(
        log, frequency_hz=readings, notes=(note,), resolution=resolution and hertz * resolution
    )


def _side_by_side(logs: Sequence[Log], columns: Sequence[Column]) -> Log:
    """One log of several columns, such as one to each supply. Only a wholly blank row is a gap."""
    readings = np.column_stack([log.frequency_hz for log in logs])
    is_kept = ~np.isnan(readings)
    is_kept[:, 0] |= ~is_kept.any(axis=1)
    climate = []
    for condition, by_row in ((TEMPERATURES, logs[0].temperature_k), (SUPPLIES, logs[0].supply_v)):
        headed = np.array([condition.stated_in(column.title) for column in columns])
        values = np.where(np.isnan(headed), np.nan if by_row is None else by_row[:, None], headed)
        values = np.broadcast_to(values, readings.shape)[is_kept]
        climate.append(None if np.isnan(values).all() else values)
    kept = readings[is_kept]
    times = np.full(kept.shape, np.nan)
    return replace(
        logs[0],
        time_s=times,
        frequency_hz=kept,
        temperature_k=climate[0],
        supply_v=climate[1],
        row=np.nonzero(is_kept)[0].astype(np.float64) + 1,
        resolution=min(filter(None, (log.resolution for log in logs)), default=None),
    )


def _in_time_order(table: Table, log: Log) -> Log:
    seconds = log.time_s
    if np.isnan(seconds[~np.isnan(log.frequency_hz)]).any():
        raise table.error("a row has a frequency but no time: fill it in")
    order = np.argsort(seconds, kind="stable")[: np.count_nonzero(~np.isnan(seconds))]
    return replace(
        log,
        time_s=seconds[order] - seconds[order[0]],
        frequency_hz=log.frequency_hz[order],
        temperature_k=None if log.temperature_k is None else log.temperature_k[order],
        supply_v=None if log.supply_v is None else log.supply_v[order],
        row=order.astype(np.float64) + 1,
    )


def _timed(
    table: Table, time_columns: list[Column], columns: list[Column]
) -> tuple[Floats, list[Floats], list[list[str]]]:
    """The seconds, each column's readings, and the rows' cells if the conditions need them."""
    dialect, first = table.document.dialect, table.first_row
    dated = [
        each
        for each in time_columns
        if not dialect.is_number(first[each.index]) or _COMPACT_DATE.fullmatch(first[each.index])
    ]
    if dated:
        lines, stamps = _dated_rows(table, dated)
        readings = _readings(table, lines, columns)
        return (
            _in_seconds(table.document, stamps, table.hints.date_order),
            readings,
            [*lines.values()],
        )
    elapsed, *readings = table.numbers([time_columns[0], *columns])
    # Closing remarks follow the last row of numbers.
    rows = [cells for _, cells in _rows(table)][: elapsed.size] if condition_columns(table) else []
    return _elapsed(table, time_columns[0], elapsed), readings, rows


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


def _rows(table: Table) -> Iterator[tuple[int, list[str]]]:
    """Each row's line and cells. Dates and conditions are text, so rows are taken apart here."""
    document, dialect = table.document, table.document.dialect
    headings = {line.strip() for line in document.head[: table.start]}
    for index, line in enumerate(document.lines[table.start :], table.start):
        cells = _cells(line, dialect, table)
        if not cells or dialect.is_comment(cells) or line.strip() in headings:
            continue
        if any(map(dialect.is_number, cells[len(table.columns) :])):
            raise document.error("has more cells than there are headings: correct it", index)
        yield index, cells + [""] * len(table.columns)


def _dated_rows(
    table: Table, time_columns: list[Column]
) -> tuple[dict[int, list[str]], dict[int, str]]:
    """The cells and the time stamp of each line."""
    lines: dict[int, list[str]] = {}
    stamps: dict[int, str] = {}
    for index, cells in _rows(table):
        stamp = " ".join(cells[each.index] for each in time_columns).strip()
        if stamps and re.fullmatch(r"[A-Za-z :]+", stamp) and _is_last(table.document, index):
            break  # a total or a closing remark
        lines[index], stamps[index] = cells, stamp
    return lines, stamps


def _climate_rows(table: Table, columns: list[Column]) -> dict[int, list[str]]:
    """The cells of each line, less subtitles and summaries. A condition may be just "Hot"."""

    def is_reading(cells: list[str]) -> bool:
        if _SUMMARY.match(next(filter(None, cells))):
            return False
        is_subtitle = not any(cells[1:]) and not re.match(r"\W?\d", cells[0])
        return not is_subtitle or columns[0].index == 0

    return {index: cells for index, cells in _rows(table) if is_reading(cells)}


def _readings(table: Table, lines: dict[int, list[str]], columns: list[Column]) -> list[Floats]:
    document = table.document
    texts = [""] * (len(document.lines) - table.start)
    for index, cells in lines.items():
        # After a dummy cell, so that a reading like "#####" is refused and not taken for a comment.
        texts[index - table.start] = "\t".join(["0", *(cells[c.index] or "nan" for c in columns)])
    units = {at: column.unit or "" for at, column in enumerate(columns, 1)}
    rows = Rows(document, [*units], units=units, dialect=Dialect("\t", document.dialect.decimal))
    return rows.read([(table.start, texts)])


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
