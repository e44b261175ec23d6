"""Plain tables of levels or corrections against frequency."""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ....campaign.quantities import fold_unit
from ....evidence.base import Floats
from ...axes import HERTZ_IN, distinct
from ...content import Kind, Trace
from ..analysers.settings import Settings
from ..analysers.traces import make_trace
from .headings import Column
from .table import Table, axis_of


def is_correction(column: Column) -> bool:
    is_named = re.search(r"\b(loss|atten\w*|factor|gain|correction)\b", column.words)
    unit = fold_unit(column.unit or "")
    return unit in ("db", "dbi", "db/m", "db(1/m)") or bool(is_named and not unit)


def read(table: Table, kind: Kind) -> tuple[Trace, ...]:
    """One trace to each column of levels, against the nearest frequency column on its left."""
    axes, levels = _columns(table, kind)
    widths = [column for column in table.having("other") if column.words == "rbw"][:1]
    used = axes + levels + widths
    own_axis = {column: axis_of(column, axes) for column in levels}
    numbers = dict(zip(used, table.numbers(used, own_axis), strict=True))
    hertz = {axis: table.hertz(axis, numbers[axis]) for axis in axes}
    parts = list(_by_rbw(table, {column: numbers[column] for column in widths}))
    traces = []
    for number, column in enumerate(levels, 1):
        if len(levels) > 1 and np.isnan(numbers[column]).all():
            continue
        axis, name = own_axis[column], column.title or f"Trace {number}"
        traces += [
            make_trace(
                settings, hertz[axis][rows], numbers[column][rows], column.unit, name, number
            )
            for settings, rows in parts
        ]
    return tuple(traces)


def _by_rbw(
    table: Table, widths: dict[Column, Floats]
) -> Iterator[tuple[Settings, np.ndarray | slice]]:
    """The settings and the rows of each part of a table that has a column of RBWs."""
    settings = Settings.of_prose(table.document, table.preamble)
    for column, values in widths.items():
        if np.isnan(values).any() or fold_unit(column.unit or "") not in HERTZ_IN:
            raise table.error(f'{column} needs a value in every row, and a unit: "RBW (kHz)"')
        for value in distinct(values, "RBWs"):
            own = Settings(table.document)
            own.put("RBW", [repr(value), column.unit or ""])
            yield settings | own, values == value
    if not widths:
        yield settings, slice(None)


def _columns(table: Table, kind: Kind) -> tuple[list[Column], list[Column]]:
    axes, levels, rest = table.having("frequency"), table.having("level", "co"), table.unclaimed()
    if not axes and table.having("time"):
        raise table.error("holds levels against time, not frequency: a spectrum is needed")
    if not axes and len(rest) + len(levels) >= 2 and rest:
        axes, rest = rest[:1], rest[1:]
    if not axes:
        raise table.lacks("the frequency", "columns = { frequency = 1, level = 2 }")
    fitting = [column for column in levels if is_correction(column) == (kind == "correction")]
    levels = fitting or levels or rest or (table.having("other") if len(table.columns) == 2 else [])
    if not levels:
        raise table.lacks("the level", "columns = { frequency = 1, level = 2 }")
    return axes, levels
