"""Evidence built to a known answer, and the real judge's answer compared with it."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Protocol

from ...campaign import Campaign
from ...evidence import MemorySource
from ...results import Verdict
from ...standards.ets300159 import ETS_300_159

PASSES = (Verdict.PASS,)
FAILS = (Verdict.FAIL,)
UNDECIDED = (Verdict.INCONCLUSIVE,)
DOES_NOT_FAIL = (Verdict.PASS, Verdict.INCONCLUSIVE)

_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Trial:
    what: str
    requirement: str
    campaign: Campaign
    verdicts: tuple[Verdict, ...]
    source: MemorySource = field(default_factory=MemorySource)
    margin: float | None = None
    """From the lower bound. With it, one trial shows a limit to be neither too lax nor strict."""

    def disagreement(self) -> str | None:
        """What the judge got wrong, if anything."""
        try:
            result = ETS_300_159.judge(self.requirement, self.campaign, self.source)
        except Exception as error:  # a judge that breaks down has failed its validation
            return f"{self.requirement}, {self.what}: the judge raised {error!r}"
        margin = result.best_margin
        is_near = self.margin is None or (
            margin is not None and math.isclose(margin, self.margin, abs_tol=_TOLERANCE)
        )
        if result.verdict in self.verdicts and is_near:
            return None
        expected = " or ".join(verdict.label for verdict in self.verdicts)
        return (
            f"{self.requirement}, {self.what}: expected {expected}{_with(self.margin)}, but the "
            f"judge gave {result.verdict.label}{_with(margin)} ({'; '.join(result.reasons[:1])})"
        )


def _with(margin: float | None) -> str:
    return "" if margin is None else f" with a margin of {round(margin, 6) + 0.0:g}"


class Limit(Protocol):
    """A limit along one axis, frequency or angle, that evidence can be built against."""

    @property
    def edges(self) -> tuple[float, ...]:
        """Where it starts, changes and ends, in ascending order."""

    def corners(self) -> Iterator[Trial]:
        """The trials that are always made."""

    def trial(self, position: float, excess_db: float) -> Trial:
        """Complete evidence with one signal or lobe, `excess_db` over the limit at `position`."""


def between(edges: Iterable[float]) -> list[float]:
    return [(low + high) / 2 for low, high in itertools.pairwise(edges)]
