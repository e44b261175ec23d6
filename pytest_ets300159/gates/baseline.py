"""`--ets-baseline`: nothing has become worse, or gone untested, since earlier results."""

from __future__ import annotations

import posixpath
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from ..common import display
from ..results import (
    CampaignResult,
    CampaignVerdict,
    CaseResult,
    GateFinding,
    RequirementResult,
    RunResult,
    Verdict,
)
from ..rf.decibels import rounded

_GATE = "baseline"
Campaigns = Sequence[CampaignResult]
Keys = Callable[[Campaigns], list[Hashable]]
_UNJUDGED = (Verdict.NOT_TESTED, Verdict.NOT_APPLICABLE)
_NOTABLE_SHARE = 0.1
"""A tolerance in dB says nothing of a margin in hertz: such a one is noted if it moves this far."""

Result = RequirementResult | CaseResult


def check_baseline(
    run: RunResult, baseline: RunResult, tolerance_db: float
) -> Iterator[GateFinding]:
    """Every change. Those that are no regression do not fail the run."""
    matched = _match(run.campaigns, baseline.campaigns)
    if not matched:
        message = (
            "nothing was compared, as no campaign of the baseline matches one of this run: "
            "give earlier results of the same units, or of one golden unit"
        )
        yield GateFinding(_GATE, "", None, message)
    compared = {each.path for each in matched.values()}
    for before in baseline.campaigns:
        if before.path not in compared:
            message = "this campaign is in the baseline, but was not judged in this run"
            yield GateFinding(_GATE, before.path, None, message)
    for now in run.campaigns:
        if now.path in matched:
            yield from _compare(now, matched[now.path], tolerance_db)
        else:
            message = "not compared: this campaign is not in the baseline"
            yield GateFinding(_GATE, now.path, None, message, fails_run=False)


def _compare(
    now: CampaignResult, before: CampaignResult, tolerance_db: float
) -> Iterator[GateFinding]:
    if now.path != before.path:
        unit = " ".join(filter(None, [before.model, before.serial]))
        message = f"compared with {before.path} ({unit})"
        yield GateFinding(_GATE, now.path, None, message, fails_run=False)
    results, earlier = (each.requirements | each.other_limits for each in (now, before))
    for id in earlier | results:
        for change in _changes(results.get(id), earlier.get(id), tolerance_db):
            yield GateFinding(_GATE, now.path, id, change.message, change.is_regression)
    if before.verdict is CampaignVerdict.PASS and now.verdict is not CampaignVerdict.PASS:
        for reason in now.reasons:
            yield GateFinding(_GATE, now.path, None, f"the campaign no longer passes: {reason}")


def _match(now: Campaigns, before: Campaigns) -> dict[str, CampaignResult]:
    """The baseline for each path of `now` that has one.

    Paths are tried first, then serial numbers, then paths below the folder that a run's
    campaigns share. A baseline of one campaign is a golden unit for all that are left.
    """
    matched: dict[str, CampaignResult] = {}
    for keys in (_paths, _identities, _paths_below_shared_folder):
        taken = {each.path for each in matched.values()}
        offered = _by_unique_key(before, keys)
        for key, result in _by_unique_key(now, keys).items():
            if key in offered and offered[key].path not in taken:
                matched.setdefault(result.path, offered[key])
    if len(before) == 1:
        (golden,) = before
        alike = [each for each in now if each.model == golden.model]
        matched |= {each.path: golden for each in alike or (() if matched else now)}
    return matched


def _by_unique_key(results: Campaigns, keys: Keys) -> dict[Hashable, CampaignResult]:
    found = keys(results)
    counts = Counter(found)
    pairs = zip(found, results, strict=True)
    return {key: result for key, result in pairs if key is not None and counts[key] == 1}


def _paths(results: Campaigns) -> list[Hashable]:
    return [each.path for each in results]


def _identities(results: Campaigns) -> list[Hashable]:
    return [(each.model, each.serial) if each.serial else None for each in results]


def _paths_below_shared_folder(results: Campaigns) -> list[Hashable]:
    """These stay the same when a lot's folder is renamed, or pytest's rootdir changes."""
    if len(results) < 2:
        return [None] * len(results)
    shared = posixpath.commonprefix([each.path for each in results]).rfind("/") + 1
    return [each.path[shared:] for each in results]


class Change(NamedTuple):
    message: str
    is_regression: bool


def _changes(
    now: RequirementResult | None, before: RequirementResult | None, tolerance_db: float
) -> list[Change]:
    """How one requirement differs. Either is None for a `[[limit]]` that only one run has."""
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
