"""Passes that the evidence's own declared uncertainty could overturn. They stay passes."""

from __future__ import annotations

import bisect
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from ...campaign import Campaign
from ...common import display
from ...evidence import Source
from ...judge import judging
from ...judge.requirement import Case, Requirement
from ...results import CaseResult, ProbeResult, Verdict
from .shifts import Axis, CaseEvidence

_STEPS = 200
"""A shift is found to this fraction of the uncertainty."""
_DRAWS = 8
_PROMISING_DB = 1.0
"""Shifts between the extremes are searched if one of those comes this near to a flip."""

Planned = tuple[Requirement, Case, CaseResult | None]
"""A case, with its result if it has been judged already."""


def find_fragile_passes(
    campaign: Campaign, source: Source, cases: Iterable[Planned], *, seed: int, effort: float
) -> ProbeResult:
    warnings: list[str] = []
    passes = tries = 0
    for requirement, case, result in cases:
        if case.settled or (result and result.verdict is not Verdict.PASS):
            continue
        evidence = CaseEvidence.of(case, source)
        if not _is_uncertain(evidence):
            continue
        result = result or judging.judge_case(requirement, campaign, source, case)
        if result.verdict is Verdict.PASS and result.margin is not None:
            examined = _Pass(requirement, campaign, evidence, result, result.margin)
            warnings += examined.warnings(seed, effort)
            passes, tries = passes + 1, tries + examined.tries
    summary = (
        f"{len(warnings)} fragile among the {passes} passes that have a declared uncertainty"
        if passes
        else "no pass has a declared uncertainty to search within"
    )
    return ProbeResult(
        "fragility", "Fragile passes", Verdict.PASS, summary, tries, seed, tuple(warnings)
    )


def _is_uncertain(evidence: CaseEvidence) -> bool:
    along = evidence.uncertainty("frequency") or evidence.uncertainty("angle")
    return bool(along or evidence.level_uncertainty_db or evidence.log_uncertainty_hz)


@dataclass
class _Pass:
    requirement: Requirement
    campaign: Campaign
    evidence: CaseEvidence
    result: CaseResult
    margin: float
    tries: int = 0

    def warnings(self, seed: int, effort: float) -> list[str]:
        """One warning, with every way that was found to overturn the pass; or none."""
        ways = list(self._ways(seed, round(_DRAWS * effort)))
        result = self.result
        name = f"{result.requirement} [{result.case}]" if result.case else result.requirement
        margin = display.margin(self.margin, result.margin_unit).lstrip("+")
        return [f"{name} passes by {margin}, but {'; and '.join(ways)}"] if ways else []

    def _ways(self, seed: int, draws: int) -> Iterator[str]:
        evidence = self.evidence
        if self.result.margin_unit == "Hz" and self.margin < evidence.log_uncertainty_hz:
            yield f"the log is uncertain by {display.hertz(evidence.log_uncertainty_hz)}"
        if self.result.margin_unit != "dB":
            return
        level = evidence.level_uncertainty_db
        by_level_alone = self.margin < level and self._is_inside_guard_band()
        if by_level_alone:
            yield f"the levels are uncertain by up to {display.decibels(level)} dB"
        # Where the levels alone do not overturn it, they may together with a shift.
        rise = level if self.margin >= level else 0.0
        axis: Axis = "angle" if evidence.patterns else "frequency"
        if evidence.uncertainty(axis):
            yield from self._by_shift(axis, rise, seed, draws)

    def _is_inside_guard_band(self) -> bool:
        """The judge knows which entry each level came from, and how uncertainties combine."""
        guarded = self._judged(self.evidence.with_stated_levels(), "guard_band")
        return guarded.verdict is not Verdict.PASS

    def _by_shift(self, axis: Axis, rise: float, seed: int, draws: int) -> Iterator[str]:
        ends = [self._judged(self.evidence.shifted(axis, share)) for share in (-1, 1)]
        worst = min(ends, key=_margin)
        if _margin(worst) >= min(rise + _PROMISING_DB, self.margin):
            return
        evidence = self.evidence
        if axis == "frequency" and worst.at is not None:
            evidence = evidence.around(worst.at)
        needed = rise if _margin(worst) >= 0 else 0.0
        shifted = {-_STEPS: ends[0], _STEPS: ends[1]}

        def margin_of(steps: int) -> float:
            if steps not in shifted:
                shifted[steps] = self._judged(evidence.shifted(axis, steps / _STEPS))
            return _margin(shifted[steps]) - needed

        if (steps := _smallest_flip(margin_of, seed, draws)) is not None:
            yield self._describe(axis, steps / _STEPS, shifted[steps])

    def _describe(self, axis: Axis, share: float, flipped: CaseResult) -> str:
        whole = self.evidence.uncertainty(axis)
        if axis == "frequency":
            size, within = display.hertz(abs(share) * whole, 3), display.hertz(whole)
            shift = f"{size} {'higher' if share > 0 else 'lower'} in frequency"
        else:
            size, within = f"{display.number(abs(share) * whole)}°", f"{display.number(whole)}°"
            shift = f"{size} {'further from' if share > 0 else 'nearer to'} the axis"
        margin, place = _margin(flipped), display.position(flipped.at, flipped.at_unit)
        outcome = (
            f"{display.decibels(-margin)} dB over the limit at {place}"
            if margin < 0
            else f"only {display.decibels(margin)} dB under the limit at {place}, and the levels "
            f"are uncertain by up to {display.decibels(self.evidence.level_uncertainty_db)} dB"
        )
        return f"{shift} (the uncertainty is {within}) it would be {outcome}"

    def _judged(self, evidence: CaseEvidence, rule: str = "shared_risk") -> CaseResult:
        self.tries += 1
        judgement = self.campaign.judgement.model_copy(update={"decision_rule": rule})
        campaign = self.campaign.model_copy(update={"judgement": judgement})
        result = judging.judge_case(self.requirement, campaign, evidence.source(), evidence.case)
        return replace(result, views=())


def _margin(result: CaseResult) -> float:
    """Not the verdict: the gap that a shifted scan leaves at one end is no finding."""
    return math.inf if result.margin is None else result.margin


def _smallest_flip(margin_of: Callable[[int], float], seed: int, draws: int) -> int | None:
    """Hypothesis looks between the extremes; the nearest flip is then narrowed by halving."""
    from hypothesis import strategies as st

    from ..engine import search

    flips = [steps for steps in (-_STEPS, _STEPS) if margin_of(steps) < 0]
    if not flips:
        drawn = search(st.integers(-_STEPS, _STEPS), margin_of, seed=seed, examples=draws)
        flips = [] if drawn is None else [drawn]
    return min((_narrowed(margin_of, steps) for steps in flips), key=abs, default=None)


def _narrowed(margin_of: Callable[[int], float], flip: int) -> int:
    way = 1 if flip > 0 else -1
    return way * bisect.bisect_left(range(abs(flip)), True, key=lambda n: margin_of(way * n) < 0)
