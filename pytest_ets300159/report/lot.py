"""A production lot: its yield, and how the units' margins are spread."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ..campaign import Campaign
from ..results import CampaignVerdict, RequirementResult, RunResult, Verdict
from .campaigns import ReportedUnit, lot_size, reported_units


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
    def values(self) -> list[float]:
        return [margin for margin, _, _ in self.margins]

    @property
    def median(self) -> float | None:
        return statistics.median(self.values) if self.margins else None

    @property
    def deviation(self) -> float | None:
        """The sample standard deviation."""
        return statistics.stdev(self.values) if len(self.margins) > 1 else None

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
