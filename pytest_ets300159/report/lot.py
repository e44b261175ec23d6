"""A production lot: its yield, how the units' margins are spread, and its spreadsheet."""

from __future__ import annotations

import csv
import io
import re
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..campaign import Campaign
from ..common.display import printable
from ..results import (
    CampaignResult,
    CampaignVerdict,
    CaseResult,
    RequirementResult,
    RunResult,
    Verdict,
)
from .campaigns import ReportedUnit, lot_size, reported_units

Cell = str | float

_FIRST_COLUMNS = ("Campaign", "Manufacturer", "Model", "Serial", "Verdict", "Note")
# Where a decimal comma is the custom, a spreadsheet starts a new cell at a semicolon.
_FORMULA = re.compile(r"""(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])""")


@dataclass(frozen=True)
class Spread:
    """One requirement over the lot. The statistics are None where no unit has a margin."""

    id: str
    title: str
    passed: int
    applicable: int
    margins: tuple[tuple[float, Verdict, ReportedUnit], ...]
    """The smallest first."""
    unit: str | None

    @property
    def median(self) -> float | None:
        return statistics.median(m for m, _, _ in self.margins) if self.margins else None

    @property
    def deviation(self) -> float | None:
        """The sample standard deviation."""
        return statistics.stdev(m for m, _, _ in self.margins) if len(self.margins) > 1 else None

    def place(self, margin: float) -> float:
        """Where a margin lies, from 0 to 1, on a strip that holds them all and zero."""
        low, high = min(self.margins[0][0], 0.0), max(self.margins[-1][0], 0.0)
        return (margin - low) / (high - low) if high > low else 0.5

    @property
    def dots(self) -> list[tuple[float, Verdict]]:
        """Each distinct place on the strip; passes first, so that they hide nothing."""
        places = {(round(self.place(margin), 2), verdict) for margin, verdict, _ in self.margins}
        return sorted(places, key=lambda each: (each[1] is not Verdict.PASS, each))


class Lot:
    def __init__(self, run: RunResult, campaigns: Mapping[str, Campaign]) -> None:
        self.units = reported_units(run, campaigns)
        self.size = lot_size(run)
        self.is_formal = bool(self.units) and all(unit.is_formal for unit in self.units)

    def spreads(self, group: str) -> list[Spread]:
        """`group` is "requirements" or "other_limits"."""
        found: dict[str, list[tuple[RequirementResult, ReportedUnit]]] = {}
        for unit in self.units:
            for id, result in getattr(unit.result, group).items():
                found.setdefault(id, []).append((result, unit))
        return [_spread(results) for results in found.values()]


def _spread(results: Sequence[tuple[RequirementResult, ReportedUnit]]) -> Spread:
    verdicts = Counter(result.verdict for result, _ in results)
    unit = next((result.margin_unit for result, _ in results if result.margin is not None), None)
    margins = [
        (result.margin, result.verdict, source)
        for result, source in results
        if result.margin is not None and result.margin_unit == unit
    ]
    first = results[0][0]
    return Spread(
        first.id,
        first.title,
        verdicts[Verdict.PASS],
        len(results) - verdicts[Verdict.NOT_APPLICABLE],
        tuple(sorted(margins, key=lambda each: each[0])),
        unit,
    )


def unit_counts(run: RunResult) -> dict[str, int]:
    """How many units have each verdict. An invalid campaign is a unit that did not pass."""
    counts = Counter(result.verdict for result in run.campaigns)
    judged = {str(verdict): counts[verdict] for verdict in CampaignVerdict}
    return judged | {"invalid": len(run.invalid_campaigns)}


def yield_text(run: RunResult) -> str:
    """Rounded down, so that only a lot in which every unit passes reads 100 %."""
    counts = unit_counts(run)
    tenths = 1000 * counts["pass"] // max(sum(counts.values()), 1)
    return f"{tenths / 10:g} %"


def lot_csv(run: RunResult) -> str:
    """A row for each unit, after a byte-order mark, by which Excel knows UTF-8."""
    rows = [dict(_cells(result)) for result in run.campaigns]
    rows += [
        {"Campaign": each.path, "Verdict": "invalid", "Note": each.problem}
        for each in run.invalid_campaigns
    ]
    columns = _columns(rows)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_inert, columns))
    writer.writerows([_inert(row.get(column, "")) for column in columns] for row in rows)
    return "\ufeff" + text.getvalue()


def _columns(rows: list[dict[str, Cell]]) -> list[str]:
    """Each margin follows its verdict, even if the first unit has none."""
    groups: dict[str, dict[str, None]] = {name: {name: None} for name in _FIRST_COLUMNS}
    for row in rows:
        owner = ""
        for name in row:
            owner = owner if name.endswith(")") else name
            groups.setdefault(owner, {})[name] = None
    return [name for group in groups.values() for name in group]


def _cells(result: CampaignResult) -> Iterator[tuple[str, Cell]]:
    unit = (result.path, result.manufacturer, result.model, result.serial or "")
    yield from zip(_FIRST_COLUMNS, (*unit, result.verdict, "; ".join(result.reasons)), strict=True)
    named: list[tuple[str, RequirementResult | CaseResult]] = [*result.requirements.items()]
    named += [(f"Other limit {id}", each) for id, each in result.other_limits.items()]
    named += [(f"Own result {each.requirement}", each) for each in result.own_results]
    for name, each in named:
        yield f"{name} verdict", each.verdict
        if each.margin is not None:
            yield f"{name} margin ({each.margin_unit})", round(each.margin, 9) + 0.0


def _inert(cell: Cell) -> Cell:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    return _FORMULA.sub(r"\1'", printable(cell)) if isinstance(cell, str) else cell
