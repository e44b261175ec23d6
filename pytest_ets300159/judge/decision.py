"""From margins to a verdict: the decision rule, and evidence that is doubtful or unreadable."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ..campaign.declaration import Judgement
from ..common import display
from ..results import CaseResult, Verdict, worst_of
from ..rf.decibels import rounded

_EQUALITY_DB = 1e-8
"""A margin equal to the uncertainty is not inside the guard band."""


def unique(*groups: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(text for group in groups for text in group))


def in_doubt(result: CaseResult, *doubts: str) -> CaseResult:
    """`result`, which cannot pass if there are `doubts`."""
    if not doubts or result.verdict is Verdict.FAIL:
        return result
    earlier = () if result.verdict is Verdict.PASS else result.reasons
    verdict = worst_of([result.verdict, Verdict.INCONCLUSIVE])
    return replace(result, verdict=verdict, reasons=unique(earlier, doubts))


def unreadable(errors: Sequence[str]) -> CaseResult:
    return CaseResult(Verdict.ERROR, unique(errors) or ("the evidence holds no data",))


def with_errors(result: CaseResult, errors: Sequence[str]) -> CaseResult:
    """A failure stands even if some evidence could not be read; nothing else does."""
    if not errors:
        return result
    if result.verdict is Verdict.FAIL:
        return replace(result, reasons=unique(result.reasons, errors))
    return replace(result, verdict=Verdict.ERROR, reasons=unique(errors))


def under_decision_rule(
    judgement: Judgement,
    assess: Callable[[float], CaseResult],
    uncertainties: Sequence[tuple[str, float | None]],
) -> CaseResult:
    """Judge as measured and, under a guard band, again with the evidence moved against the verdict.

    `assess(sense)` judges the evidence made worse by `sense` times its expanded uncertainty.
    `uncertainties` holds each piece's name and its uncertainty in dB.
    """
    result = assess(0.0)
    if judgement.decision_rule != "guard_band" or result.verdict not in (
        Verdict.PASS,
        Verdict.FAIL,
    ):
        return result
    unstated = unique(name for name, value in uncertainties if value is None)
    if unstated and result.verdict is Verdict.PASS:
        names = display.listed(unstated)
        return in_doubt(
            result, f'a guard band needs the uncertainty of {names}: add it, like "4 dB"'
        )
    widest = max((value or 0 for _, value in uncertainties), default=0)
    if not widest:
        return result
    sense = (1 if result.verdict is Verdict.PASS else -1) * (1 - _EQUALITY_DB / widest)
    if assess(sense).verdict is result.verdict:
        return result
    margin = result.margin if result.verdict is Verdict.PASS else result.best_margin
    reason = (
        f"the margin of {display.margin(margin, result.margin_unit)} lies within the guard band "
        f"(expanded uncertainty up to {display.number(widest, 2)} dB): "
        "measure with less uncertainty"
    )
    return replace(result, verdict=Verdict.INCONCLUSIVE, reasons=(reason, *result.reasons))


def compared(holds: bool, reason: str, margin: float, unit: str) -> CaseResult:
    """The result of comparing one declared or inspected figure with its limit."""
    verdict, margin = Verdict.PASS if holds else Verdict.FAIL, rounded(margin)
    return CaseResult(verdict, (reason,), margin=margin, best_margin=margin, margin_unit=unit)


def combined(parts: Sequence[CaseResult]) -> CaseResult:
    """One result for several parts: the worst verdict, and the least margin with its place."""
    verdict = worst_of(part.verdict for part in parts)
    ranked = sorted(parts, key=lambda part: _or_endless(part.margin))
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
        evidence=tuple(dict.fromkeys(record for part in parts for record in part.evidence)),
    )


def _or_endless(margin: float | None) -> float:
    return float("inf") if margin is None else margin
