"""From margins to a verdict: the decision rule, and evidence that is doubtful or unreadable."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from ..campaign.declaration import Judgement
from ..evidence import Pattern, Spectrum
from ..results import CaseResult, Verdict, worst_of
from ..rf.decibels import rounded
from .findings import Finding, Outcome, Remark

T = TypeVar("T")
Result = TypeVar("Result", Outcome, CaseResult)
Uncertainties = Sequence[tuple[str, float | None]]
"""Each piece of evidence by name, with its expanded uncertainty in dB."""

_EQUALITY_DB = 1e-8
"""A margin equal to the uncertainty is not inside the guard band."""


def unique(*groups: Iterable[T]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(each for group in groups for each in group))


def compared(holds: bool, reason: Finding, margin: float, unit: str) -> Outcome:
    """The outcome of comparing one declared or inspected figure with its limit."""
    verdict, margin = Verdict.PASS if holds else Verdict.FAIL, rounded(margin)
    return Outcome(verdict, (reason,), margin, margin, unit)


def in_doubt(outcome: Outcome, *doubts: Remark) -> Outcome:
    """`outcome`, which cannot pass if there are `doubts`."""
    if not doubts or outcome.verdict is Verdict.FAIL:
        return outcome
    earlier = () if outcome.verdict is Verdict.PASS else outcome.reasons
    verdict = worst_of([outcome.verdict, Verdict.INCONCLUSIVE])
    return replace(outcome, verdict=verdict, reasons=unique(earlier, doubts))


def unreadable(errors: Sequence[str]) -> Outcome:
    return Outcome(Verdict.ERROR, tuple(errors) or (Finding("holds_no_data"),))


def with_errors(outcome: Outcome, errors: Sequence[str]) -> Outcome:
    """A failure stands even if some evidence could not be read; nothing else does."""
    if not errors:
        return outcome
    if outcome.verdict is Verdict.FAIL:
        return replace(outcome, reasons=(*outcome.reasons, *errors))
    return replace(outcome, verdict=Verdict.ERROR, reasons=tuple(errors))


def uncertainties(evidence: Iterable[Spectrum | Pattern]) -> list[tuple[str, float | None]]:
    return [(each.origin.name, each.uncertainty_db) for each in evidence]


def under_decision_rule(
    judgement: Judgement, assess: Callable[[float], Outcome], stated: Uncertainties
) -> Outcome:
    """Judge as measured and, under a guard band, again with the evidence moved against the verdict.

    `assess(sense)` judges the evidence made worse by `sense` times its expanded uncertainty,
    which is the guard band w = U of ILAC-G8.
    """
    outcome = assess(0.0)
    passes = outcome.verdict is Verdict.PASS
    if judgement.decision_rule != "guard_band" or not (passes or outcome.verdict is Verdict.FAIL):
        return outcome
    if passes and (unstated := unique(name for name, value in stated if value is None)):
        return in_doubt(outcome, Finding("no_uncertainty", names=unstated))
    widest = max((value or 0 for _, value in stated), default=0)
    if not widest:
        return outcome
    if assess((1 if passes else -1) * (1 - _EQUALITY_DB / widest)).verdict is outcome.verdict:
        return outcome
    margin = outcome.margin if passes else outcome.best_margin
    reason = Finding("in_guard_band", margin=(margin, outcome.margin_unit), uncertainty=widest)
    return replace(outcome, verdict=Verdict.INCONCLUSIVE, reasons=(reason, *outcome.reasons))


def combined(parts: Sequence[Result]) -> Result:
    """One result for several parts: the worst verdict, and the least margin with its place."""
    verdict = worst_of(part.verdict for part in parts)
    ranked = sorted(parts, key=lambda part: math.inf if part.margin is None else part.margin)
    open_parts = [part for part in ranked if not part.verdict.conforms]
    open_parts.sort(key=lambda part: part.verdict is not verdict)
    best = [part.best_margin for part in parts if part.best_margin is not None]
    points = [point for part in parts for point in part.worst_points]
    return replace(
        ranked[0],
        verdict=verdict,
        reasons=unique(*(part.reasons for part in open_parts or ranked[:1])),
        best_margin=min(best, default=None),
        worst_points=tuple(sorted(points, key=lambda point: point.margin)[:10]),
        warnings=unique(*(part.warnings for part in parts)),
        assumptions=unique(*(part.assumptions for part in parts)),
        deviations=unique(*(part.deviations for part in parts)),
        evidence=unique(*(part.evidence for part in parts)),
    )
