"""A requirement, its cases, and what a clause is given to judge them with."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

from ..campaign import Campaign, Equipment
from ..evidence import Inventory, PatternKey, Source, SpectrumKey
from ..results import CaseResult


@dataclass(frozen=True)
class Case:
    """A requirement at one state and carrier, or at one pattern frequency."""

    label: str = ""
    spectrum: SpectrumKey | None = None
    pattern: PatternKey | None = None
    log_carrier_hz: float | None = None
    settled: CaseResult | None = None
    """The result, if the campaign file alone gives it: not applicable, or not tested."""


Plan = Callable[[Campaign, Inventory], list[Case]]
Judge = Callable[[Campaign, Source, Case], CaseResult]


def one_case(campaign: Campaign, inventory: Inventory) -> list[Case]:
    return [Case()]


@dataclass(frozen=True)
class Requirement:
    id: str
    clause: str
    title: str
    limit: Callable[[Equipment], str]
    """What is demanded of this equipment, in words and figures."""
    judge: Judge
    plan: Plan = one_case
    ruled_out: Callable[[Equipment], str | None] = lambda equipment: None
    """Why the declaration makes it not applicable, if it does."""
    test: str = ""
    """Its pytest test is named `test_` and this; if empty, after its id."""


def ten_log_n(equipment: Equipment) -> float:
    return 10 * math.log10(equipment.simultaneous_transmitters)


def unless_claimed(claim: str, *, receives: bool = False) -> Callable[[Equipment], str | None]:
    """The `ruled_out` of an optional specification."""

    def ruled_out(equipment: Equipment) -> str | None:
        if receives and not equipment.receive_bands:
            return "the terminal is transmit-only"
        return None if claim in equipment.optional else f'optional, and "{claim}" is not claimed'

    return ruled_out
