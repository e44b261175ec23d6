"""What the inspected requirements share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from ..campaign import Campaign
from ..campaign.inspection import Finding, OrbitPlane
from ..common import display
from ..evidence import Source
from ..judge import tables
from ..results import CaseResult, Figure, Verdict
from .requirement import Case, Judge

F = TypeVar("F", bound=Finding)


def not_inspected(key: str) -> CaseResult:
    return CaseResult(Verdict.NOT_TESTED, (f"no finding was given: add {key} to [inspection]",))


def inspected(key: str, assess: Callable[[F], CaseResult]) -> Judge:
    """The judge of a requirement that rests on `key` of `[inspection]`."""

    def judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
        finding = getattr(campaign.inspection, key)
        if finding is None:
            return not_inspected(key)
        result = assess(finding)
        return replace(result, figures=result.figures + remarks(finding))

    return judge


def remarks(finding: Finding) -> tuple[Figure, ...]:
    texts = (
        ("method", "Method", finding.method),
        ("by", "Inspected by", finding.by),
        ("date", "Date", finding.date),
        ("note", "Note", finding.note),
        ("attachments", "Attachments", ", ".join(each.name for each in finding.attachments)),
    )
    return tuple(Figure(key, label, text, text) for key, label, text in texts if text)


def orbit_plane(finding: OrbitPlane) -> CaseResult:
    """Clauses 6.4, 6.6 and 6.8: the plane is marked, and can be aligned to 0.5° or better."""
    accuracy = display.degrees(finding.accuracy)
    limit = tables.ORBIT_PLANE_ACCURACY_DEG
    faults = (
        (not finding.marked, "the orbit plane is not marked on the antenna"),
        (not finding.alignable, "the marked plane cannot be aligned with the orbit"),
        (
            round(finding.accuracy, 9) > limit,
            f"the plane is adjustable to {accuracy}, not to {display.degrees(limit)}",
        ),
    )
    if reasons := tuple(text for is_so, text in faults if is_so):
        return CaseResult(Verdict.FAIL, reasons)
    return CaseResult(Verdict.PASS, (f"the orbit plane is marked, and alignable to {accuracy}",))
