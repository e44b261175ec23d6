"""How one requirement's result differs from its baseline."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..common import display
from ..results import CaseResult, RequirementResult, Verdict
from ..rf.decibels import rounded

_UNJUDGED = (Verdict.NOT_TESTED, Verdict.NOT_APPLICABLE)
_NOTABLE_SHARE = 0.1
"""A tolerance in dB says nothing of a margin in hertz: such a one is noted if it moves this far."""

Result = RequirementResult | CaseResult


class Change(NamedTuple):
    message: str
    is_regression: bool


def changes(
    now: RequirementResult | None, before: RequirementResult | None, tolerance_db: float
) -> list[Change]:
    """One of the two is None for a `[[limit]]` that only one run has."""
    if before is None:
        return [Change("not compared: this limit is not in the baseline", False)]
    if now is None:
        message = f"was {before.verdict.label}, and is no longer judged"
        return [Change(message, before.verdict not in _UNJUDGED)]
    found = [*filter(None, [_change(now, before, tolerance_db)])]
    if now.limit != before.limit:
        found.append(Change("the limit is not the one that the baseline was judged by", False))
    if now.verdict not in _UNJUDGED:
        is_reported = any(change.is_regression for change in found)
        found += _lost_cases(now, before)
        found += () if is_reported else _worse_cases(now, before, tolerance_db)
    return found


def _change(now: Result, before: Result, tolerance_db: float) -> Change | None:
    margin = _margin_change(now, before, tolerance_db)
    if now.verdict is before.verdict:
        return margin
    message = f"was {before.verdict.label}, now {now.verdict.label}"
    is_worse = _is_worse(now.verdict, before.verdict)
    if margin is None or now.margin is None:
        return Change(message, is_worse)
    return Change(f"{message}; {margin.message}", is_worse or margin.is_regression)


def _is_worse(now: Verdict, before: Verdict) -> bool:
    """For verdicts that differ. To stop judging something is worse, even if it had failed."""
    if now is Verdict.INCONCLUSIVE:
        return before.conforms
    if now is Verdict.NOT_APPLICABLE:
        return before is not Verdict.NOT_TESTED
    return now is not Verdict.PASS


def _margin_change(now: Result, before: Result, tolerance_db: float) -> Change | None:
    if before.margin is None:
        return None
    was = display.margin(before.margin, before.margin_unit)
    if now.margin is None or now.margin_unit != before.margin_unit:
        return Change(f"the margin was {was}, and is no longer shown", True)
    gain, is_decibels = rounded(now.margin - before.margin), now.margin_unit == "dB"
    if abs(gain) <= (tolerance_db if is_decibels else _NOTABLE_SHARE * abs(before.margin)):
        return None
    message = (
        f"the margin {'grew' if gain > 0 else 'shrank'} from {was} to "
        f"{display.margin(now.margin, now.margin_unit)}"
    )
    if gain < 0 and is_decibels:
        return Change(f"{message} (tolerance {display.number(tolerance_db, 9)} dB)", True)
    return Change(message, False)


def _judged_cases(result: RequirementResult) -> dict[str, CaseResult]:
    return {case.case: case for case in result.cases if case.verdict not in _UNJUDGED}


def _lost_cases(now: RequirementResult, before: RequirementResult) -> Iterator[Change]:
    judged = _judged_cases(now)
    for name, case in _judged_cases(before).items():
        if name not in judged and not _is_spot_check(name):
            yield Change(f"{name} was {case.verdict.label}, and is no longer tested", True)


def _is_spot_check(case: str) -> bool:
    """A hunt leaves such a case only when it has measured; it is no part of the coverage."""
    return case.endswith("-spot")


def _worse_cases(
    now: RequirementResult, before: RequirementResult, tolerance_db: float
) -> Iterator[Change]:
    """A case can get worse and still hide behind the worst one, which sets the margin."""
    earlier = _judged_cases(before)
    for name, case in _judged_cases(now).items():
        if name not in earlier or _is_spot_check(name):
            continue
        change = _lost_evidence(case, earlier[name]) or _change(case, earlier[name], tolerance_db)
        if change and change.is_regression:
            yield change._replace(message=f"{name}: {change.message}" if name else change.message)


def _lost_evidence(now: CaseResult, before: CaseResult) -> Change | None:
    """A gap that widens, or takes the place of a failure, leaves no worse verdict to show it."""
    count, earlier = len(now.evidence), len(before.evidence)
    if now.verdict is Verdict.INCONCLUSIVE and count < earlier:
        return Change(f"is inconclusive on less evidence: {count} of the {earlier} before", True)
    return None
