"""Requirements that the campaign file answers by itself."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ..campaign import Campaign, Equipment
from ..evidence import Source
from ..results import Verdict
from ..rf.intervals import Interval, without
from .decision import compared, in_doubt
from .findings import Finding, Outcome
from .requirement import Case, Requirement


@dataclass(frozen=True, kw_only=True, eq=False)
class ScopeRequirement(Requirement):
    """The terminal is one that the standard covers."""

    transmit_band: Interval
    receive_bands: tuple[Interval, ...]
    largest_diameter_m: float

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        if outside := tuple(self._outside(campaign.equipment)):
            return Outcome(Verdict.FAIL, outside)
        return Outcome.of(Verdict.PASS, "in_scope")

    def _outside(self, equipment: Equipment) -> Iterator[Finding]:
        if without([equipment.transmit_band], [self.transmit_band]):
            yield Finding("transmit_band_out_of_scope", band=equipment.transmit_band)
        for band in equipment.receive_bands:
            if without([band], self.receive_bands):
                yield Finding("receive_band_out_of_scope", band=band)
        if equipment.antenna_diameter > self.largest_diameter_m:
            yield Finding("diameter_out_of_scope", diameter=equipment.antenna_diameter)

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_scope", rule=self)


@dataclass(frozen=True, kw_only=True, eq=False)
class CableRequirement(Requirement):
    """A shorter cable is the set-up's fault, and says nothing against the terminal."""

    shortest_m: float

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        length, least = campaign.conditions.cable_length, self.shortest_m
        if length is None:
            return Outcome.of(Verdict.NOT_TESTED, "no_cable_length")
        joined = Finding("cable", length=length)
        short = [Finding("cable_short", joined=joined, least=least)] if length < least else []
        return in_doubt(compared(True, joined, length - least, "m"), *short)

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_cable", rule=self)
