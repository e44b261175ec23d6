"""What the judge returns: findings as data. Only `wording` makes sentences of them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from ..evidence import FrequencyLog, Pattern, Spectrum
from ..results import Verdict
from ..results.views import View

Evidence = Spectrum | Pattern | FrequencyLog


class Finding:
    """One thing that was found: its kind, which `wording` has a sentence for, and its facts."""

    __slots__ = ("facts", "kind")

    def __init__(self, kind: str, /, **facts: Any) -> None:
        self.kind, self.facts = kind, facts

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Finding) and (self.kind, self.facts) == (other.kind, other.facts)

    def __hash__(self) -> int:
        return hash(self.kind)

    def __repr__(self) -> str:
        return f"Finding({self.kind!r}, {self.facts})"


Remark = Finding | str
"""Text is what came already worded: a reader's refusal, or a standard's own note."""


class Place(NamedTuple):
    """Where the evidence comes near its limit, or breaks it."""

    at: float
    at_unit: str
    level: float
    limit: float
    unit: str
    margin: float
    note: Remark


@dataclass(frozen=True, eq=False)
class Outcome:
    """A `CaseResult` before it is worded."""

    verdict: Verdict
    reasons: tuple[Remark, ...] = ()
    margin: float | None = None
    best_margin: float | None = None
    margin_unit: str | None = None
    at: float | None = None
    at_unit: str | None = None
    worst_points: tuple[Place, ...] = ()
    figures: tuple[Finding, ...] = ()
    """Each has a `value` among its facts. Its kind is its key, unless it has a `key` too."""
    warnings: tuple[Remark, ...] = ()
    assumptions: tuple[Remark, ...] = ()
    deviations: tuple[Remark, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    tables: tuple[Finding, ...] = ()
    """Each has `rows` of numbers among its facts."""
    views: tuple[View, ...] = ()

    @classmethod
    def of(cls, verdict: Verdict, kind: str, /, **facts: Any) -> Outcome:
        """A verdict with one reason."""
        return cls(verdict, (Finding(kind, **facts),))


def stated_doubts(evidence: Evidence) -> list[Finding]:
    """What its reader or the bench has said against a piece of evidence."""
    origin = evidence.origin
    return [Finding("in_file", name=origin.name, finding=doubt) for doubt in origin.doubts]
