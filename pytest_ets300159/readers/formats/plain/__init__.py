"""Plain tables of spectra, patterns, logs and corrections, as text or in a spreadsheet."""

from __future__ import annotations

from ...content import Content, Hints, Kind
from ...text.document import Document
from . import logs, patterns, traces
from .climate import condition_columns
from .headings import ANGLES
from .table import Table, find_table

NAME = "plain table"


def read(document: Document, hints: Hints) -> Content:
    table = find_table(document, hints)
    kind = hints.kind or _kind(table)
    if kind == "pattern":
        return Content(kind, NAME, document.digest, sets=patterns.read(table))
    if kind == "frequency_log":
        return Content(kind, NAME, document.digest, log=logs.read(table))
    return Content(kind, NAME, document.digest, traces=traces.read(table, kind))


def _kind(table: Table) -> Kind:
    """What a table seems to hold, for a file that no entry describes."""
    levels = table.having("level", "co")
    if table.having("time") and table.having("frequency") and not _is_swept(table):
        return "frequency_log"
    if _is_climate(table):
        return "frequency_log"
    if table.having(*ANGLES) and not (table.having("frequency") and _is_swept(table)):
        return "pattern"
    if levels and all(traces.is_correction(column) for column in levels):
        return "correction"
    if not table.having("frequency", "time") and not table.hints.frequency_unit:
        raise table.document.error(
            "is a table whose headings do not say what it holds: head the columns like "
            '"Frequency (MHz),Level (dBm)", or set columns and frequency_unit',
            max(table.start - 1, 0),
        )
    return "spectrum"


def _is_climate(table: Table) -> bool:
    """A sweep may note its temperature too, but after its frequencies and levels."""
    conditions, frequencies = condition_columns(table), table.having("frequency")
    if not conditions or not frequencies:
        return False
    is_first = min(each.index for each in conditions) < frequencies[0].index
    return is_first or all(each in conditions for each in table.having("level", "co"))


def _is_swept(table: Table) -> bool:
    """Whether frequency is the first axis of a table that has levels."""
    first = table.having("frequency", "time", *ANGLES)[0]
    return first.role == "frequency" and any(
        (column.unit or "").lower() not in ("db", "dbi") for column in table.having("level")
    )
