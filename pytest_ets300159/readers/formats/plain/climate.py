"""The temperature and the supply voltage beside a frequency, as a climate test tabulates them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....campaign.quantities import TEMPERATURE, VOLTAGE, Dimension, fold_unit
from ....evidence.base import Floats
from .headings import Column, unit_role
from .table import Table

_NUMBER = r"[+-]?\d+(?:[.,]\d+)?"
_LEDGER_MINUS = re.compile(r"^\(([\d.,]+)\)$|^([\d.,]+)-$")
"""A spreadsheet may show −30 as "(30)" or "30-"."""


@dataclass(frozen=True)
class Condition:
    role: str
    dimension: Dimension
    names: str
    """What its heading may say, besides a unit."""
    units: dict[str, str]
    """Each unit of `dimension`, with its spellings."""

    def columns(self, table: Table) -> list[Column]:
        return table.having(self.role) or [
            column
            for column in table.columns
            if unit_role(column.unit or "") in (None, "angle")
            and column.role not in ("frequency", "time")
            and (re.search(self.names, column.words) or self._unit_in(column.title))
        ]

    def values(self, table: Table, rows: Sequence[Sequence[str]]) -> Floats | None:
        """From the first column that has any. A cell like "Normal", or with no unit, is NaN."""
        for column in self.columns(table):
            cells = [_LEDGER_MINUS.sub(r"-\1\2", row[column.index]) for row in rows]
            unit, dialect = self._unit_in(column.title), table.document.dialect
            known = {
                cell: self.stated_in(f"{dialect.number(cell)} {unit}")
                if dialect.is_number(cell)
                else self.stated_in(cell if self._unit_in(cell) else f"{cell.rstrip(')')} {unit}")
                for cell in set(cells)
            }
            values = np.array([known[cell] for cell in cells])
            if not np.isnan(values).all():
                return values
        return None

    def stated_in(self, text: str) -> float:
        """The value in "Tmin (-30 °C)" or "Frequency at 207 V"; NaN if there is none."""
        for unit, spellings in self.units.items():
            if match := re.search(rf"({_NUMBER}) ?(?:{spellings})(?![^\W_])", _plain(text)):
                return self.dimension.parse(f"{float(match[1].replace(',', '.'))} {unit}")
        return np.nan

    def _unit_in(self, text: str) -> str | None:
        for unit, spellings in self.units.items():
            if re.search(rf"(?<![^\W\d_])(?:{spellings})[)\] ]*$", _plain(text)):
                return unit
        return None


def _plain(text: str) -> str:
    return " ".join(map(fold_unit, text[:200].replace("−", "-").replace("–", "-").split()))


TEMPERATURES = Condition(
    "temperature",
    TEMPERATURE,
    r"\b(temp(er\w*)?|t ?amb\w*)\b",
    {
        "degC": r"(?:(?:°|o|deg\w*\.?|grad) ?)?c(?:elsius)?",
        "degF": r"(?:°|deg\w*\.?) ?f|(?<=[(\[])f",
    }
    | {"K": "k(?:elvin)?"},
)
SUPPLIES = Condition(
    "supply_voltage",
    VOLTAGE,
    r"\b(volt\w*|supply|mains|\w*spannung|tension|v ?(in|cc|bat\w*))\b",
    {"V": r"v(?:olts?)?(?:[ _]?(?:ac|dc|rms)|[~=])?"},
)


def condition_columns(table: Table) -> list[Column]:
    return TEMPERATURES.columns(table) + SUPPLIES.columns(table)
