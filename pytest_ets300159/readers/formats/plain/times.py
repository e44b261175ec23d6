"""Dates and times of day, in their usual spellings."""

from __future__ import annotations

import datetime as dt
import re

import numpy as np

from ....evidence.base import Floats
from ...text.document import Document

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


def in_seconds(document: Document, stamps: dict[int, str], order: str | None) -> Floats:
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
