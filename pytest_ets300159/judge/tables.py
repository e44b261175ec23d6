"""A standard's tables, written as it prints them. Where rows share a point, the lower holds."""

from __future__ import annotations

import re
from collections.abc import Callable

from ..campaign import quantities
from ..campaign.formula import Formula
from ..rf.masks import Mask, Row

_ROW = re.compile(r"\s*(.+?)\s*(<=?)\s*(?:phi|f)\s*(<=?)\s*(\S+(?: [kMG]?Hz)?)\s+(.+)")


def gain_table(name: str, rows: str) -> Mask:
    """Over the off-axis angle in degrees. A row is like `2.5 <= phi <= 7  29 - 25 log phi dBi`."""
    return _table(name, rows, float)


def spectrum_table(name: str, rows: str) -> Mask:
    """Over frequency. A row is like `960 MHz <= f <= 10.7 GHz  48 dBpW`."""
    return _table(name, rows, quantities.FREQUENCY.parse)


def _table(name: str, text: str, edge: Callable[[str], float]) -> Mask:
    rows, units = [], set()
    for line in text.strip().splitlines():
        if not (found := _ROW.fullmatch(line)):
            raise ValueError(f"{name}: {line.strip()!r} is not a range followed by a level")
        start, opening, closing, end, level = found.groups()
        limit, ends = Formula.parse(level), (opening == "<=", closing == "<=")
        rows.append(
            Row(edge(start), edge(end), limit.constant, limit.slope, *ends, limit.is_shared)
        )
        units.add(limit.unit)
    if len(units) != 1:
        raise ValueError(f"{name}: give every row the same unit")
    return Mask(name, units.pop(), tuple(rows))
