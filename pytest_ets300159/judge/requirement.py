"""What every kind of requirement can do, and its cases."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from ..campaign import Campaign, Equipment
from ..evidence import Inventory, PatternKey, Source, SpectrumKey
from .findings import Finding, Outcome, Remark


@dataclass(frozen=True)
class Case:
    """A requirement at one state and carrier, or at one pattern frequency."""

    label: str = ""
    spectrum: SpectrumKey | None = None
    pattern: PatternKey | None = None
    log_carrier_hz: float | None = None
    settled: Outcome | None = None
    """The outcome, if the campaign file alone gives it: not applicable, or not tested."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Requirement(ABC):
    """A subclass is one kind of rule. A standard makes one of it by giving the figures."""

    id: str
    title: str
    test: str = ""
    """Its pytest test is named `test_` and this; if empty, after its id."""
    clause: str = ""
    """If empty, the number that its id starts with."""
    claim: str | None = None
    """It is optional, and applies only if `[equipment] optional` names this."""
    restated: str | None = None
    """What is demanded, in its author's own words, to be printed in place of ours."""

    def __post_init__(self) -> None:
        number = re.match(r"[\d.]*\d", self.id)
        object.__setattr__(self, "clause", self.clause or (number[0] if number else self.id))

    def ruled_out(self, equipment: Equipment) -> Finding | None:
        """Why the declaration makes it not applicable, if it does."""
        if self.claim is None or self.claim in equipment.optional:
            return None
        return Finding("not_claimed", claim=self.claim)

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        """At least one case. Nothing is read or measured."""
        return [Case()]

    @abstractmethod
    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome: ...

    @abstractmethod
    def demands(self, equipment: Equipment) -> Iterable[Remark]:
        """What is demanded of this equipment, line by line, from the figures that are judged."""
