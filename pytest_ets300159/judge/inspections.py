"""Requirements that rest on what an inspector found."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from ..campaign import Campaign, Equipment, inspection
from ..evidence import Source
from ..results import Verdict
from .decision import compared, in_doubt
from .findings import Finding, Outcome
from .requirement import Case, Requirement

_REMARKS = ("method", "by", "date", "note")


def _not_inspected(key: str) -> Outcome:
    return Outcome.of(Verdict.NOT_TESTED, "not_inspected", key=key)


class Inspected(Requirement):
    key: ClassVar[str]
    """In `[inspection]`."""

    @abstractmethod
    def compare(self, found: Any) -> Outcome: ...

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        return self.outcome(campaign)

    def outcome(self, campaign: Campaign) -> Outcome:
        if (found := getattr(campaign.inspection, self.key)) is None:
            return self.without_finding()
        texts = {key: getattr(found, key) for key in _REMARKS}
        texts["attachments"] = ", ".join(each.name for each in found.attachments)
        outcome = self.compare(found)
        remarks = (Finding(key, value=text) for key, text in texts.items() if text)
        return replace(outcome, figures=(*outcome.figures, *remarks))

    def without_finding(self) -> Outcome:
        return _not_inspected(self.key)

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        """A kind with figures of its own words them; any other is `restated`."""
        yield from ()


@dataclass(frozen=True, kw_only=True, eq=False)
class WindSurvivalRequirement(Inspected):
    key = "wind_survival"
    speed_kmh: float
    temperature_k: float
    pressure_hpa: float

    def compare(self, test: inspection.WindSurvival) -> Outcome:
        """Wind load goes as density × speed², and density as pressure / temperature (gas law)."""
        speed, limit, is_referred = test.speed, self.speed_kmh, False
        if test.temperature and test.pressure:
            density = test.pressure / self.pressure_hpa * (self.temperature_k / test.temperature)
            speed, is_referred = round(speed * math.sqrt(density), 9), True
        wind = Finding("wind", speed=speed, is_referred=is_referred)
        if test.parts_torn_away and speed <= limit:
            return Outcome.of(Verdict.FAIL, "torn_away", wind=wind)
        if test.parts_torn_away:
            return Outcome.of(Verdict.INCONCLUSIVE, "torn_away_harsher", wind=wind, limit=limit)
        if not is_referred:
            return Outcome.of(Verdict.INCONCLUSIVE, "air_unstated")
        gentler = [Finding("wind_gentler", wind=wind, limit=limit)] if speed < limit else []
        survived = Finding("nothing_torn_away", wind=wind)
        return in_doubt(compared(True, survived, speed - limit, "km/h"), *gentler)

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_survival", rule=self)


class BondingRequirement(Inspected):
    key = "bonding"

    def compare(self, found: inspection.Bonding) -> Outcome:
        takes = found.takes_conductor
        return Outcome.of(Verdict.PASS if takes else Verdict.FAIL, "bonding", takes=takes)


@dataclass(frozen=True, kw_only=True, eq=False)
class PointingStabilityRequirement(Inspected):
    key = "pointing_stability"
    speed_kmh: float
    gust_kmh: float
    gust_s: float

    def compare(self, test: inspection.PointingStability) -> Outcome:
        wanted = (self.speed_kmh, self.gust_kmh, self.gust_s)
        applied = (test.speed, test.gust, test.gust_duration)
        excess = [round(got - want, 9) for got, want in zip(applied, wanted, strict=True)]
        harm = test.permanent_distortion, test.repointing_needed
        seen = Finding("wind_left", wind=applied, harm=harm)
        if any(harm) and max(excess) <= 0:
            return Outcome(Verdict.FAIL, (seen,))
        if not any(harm) and min(excess) >= 0:
            return Outcome(Verdict.PASS, (seen,))
        return Outcome.of(
            Verdict.INCONCLUSIVE, "other_wind", seen=seen, is_harsher=any(harm), wanted=wanted
        )

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_stability", wind=(self.speed_kmh, self.gust_kmh, self.gust_s))


@dataclass(frozen=True, kw_only=True, eq=False)
class PointingRequirement(Inspected):
    key = "pointing"
    better_than_deg: float

    def compare(self, found: inspection.Pointing) -> Outcome:
        margin = round(self.better_than_deg - found.accuracy, 9)
        reason = Finding("pointing", accuracy=found.accuracy, holds=margin > 0, rule=self)
        return compared(margin > 0, reason, margin, "deg")

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_pointing", rule=self)


@dataclass(frozen=True, kw_only=True, eq=False)
class PolarisationRangeRequirement(Inspected):
    key = "polarisation"
    at_least_deg: float

    def compare(self, found: inspection.Polarisation) -> Outcome:
        if found.continuous is False:
            return Outcome.of(Verdict.FAIL, "not_continuous")
        if found.range is None:
            return _not_inspected("polarisation.range")
        margin = round(found.range - self.at_least_deg, 9)
        if margin >= 0 and found.continuous is None:
            return Outcome.of(Verdict.INCONCLUSIVE, "continuity_unstated")
        reason = Finding("polarisation_range", range=found.range, rule=self)
        return compared(margin >= 0, reason, margin, "deg")

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_polarisation_range", rule=self)


@dataclass(frozen=True, kw_only=True, eq=False)
class PolarisationAccuracyRequirement(Inspected):
    key = "polarisation"
    at_most_deg: float

    def compare(self, found: inspection.Polarisation) -> Outcome:
        if found.accuracy is None:
            return _not_inspected("polarisation.accuracy")
        margin = round(self.at_most_deg - found.accuracy, 9)
        reason = Finding("polarisation_accuracy", accuracy=found.accuracy, rule=self)
        return compared(margin >= 0, reason, margin, "deg")

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_polarisation_accuracy", rule=self)


@dataclass(frozen=True, kw_only=True, eq=False)
class OrbitPlaneRequirement(Inspected):
    """The plane is marked, and can be aligned with the orbit."""

    key = "orbit_plane"
    at_most_deg: float

    def compare(self, found: inspection.OrbitPlane) -> Outcome:
        coarse = Finding("plane_coarse", accuracy=found.accuracy, limit=self.at_most_deg)
        faults = (
            (not found.marked, Finding("plane_unmarked")),
            (not found.alignable, Finding("plane_not_alignable")),
            (round(found.accuracy, 9) > self.at_most_deg, coarse),
        )
        if reasons := tuple(fault for is_so, fault in faults if is_so):
            return Outcome(Verdict.FAIL, reasons)
        return Outcome.of(Verdict.PASS, "plane_alignable", accuracy=found.accuracy)


class ReferenceOnly(Inspected):
    """A clause that sets no limit. The manufacturer's reference is printed."""

    key = "control_and_monitoring"

    def without_finding(self) -> Outcome:
        return Outcome.of(Verdict.NOT_APPLICABLE, "no_limit")

    def compare(self, found: inspection.ControlAndMonitoring) -> Outcome:
        outcome = Outcome.of(Verdict.NOT_APPLICABLE, "refers_to", reference=found.reference)
        return replace(outcome, figures=(Finding("reference", value=found.reference),))
