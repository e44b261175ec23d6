"""Proving the judge on this machine, with this declaration."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ...campaign import Campaign
from ...common import display
from ...results import ProbeResult, Verdict
from . import angular_trials as angular
from . import figure_trials
from . import spectral_trials as spectral
from .declaration import Declaration
from .trial import Limit, Trial

_DRAWS_PER_LIMIT = 2


@dataclass(frozen=True)
class Topic:
    """The limits and rules that one probe validates."""

    name: str
    limits: Callable[[Declaration], Sequence[Limit]] = lambda declaration: ()
    rules: Callable[[Declaration], Iterable[Trial]] = lambda declaration: ()


def _off_axis_rules(declaration: Declaration) -> Iterator[Trial]:
    yield from spectral.allowance_trials(declaration)
    yield from spectral.decision_rule_trials(declaration)


def _angular_rules(limits: Iterable[angular.AngularLimit]) -> Iterator[Trial]:
    for limit in limits:
        yield from angular.share_trials(limit)
        yield from angular.relaxation_trials(limit)


def _gain_rules(declaration: Declaration) -> Iterator[Trial]:
    yield from _angular_rules(angular.gain_limits(declaration))
    yield from angular.adjacent_satellite_trials(declaration)


def _figure_rules(declaration: Declaration) -> Iterator[Trial]:
    yield from figure_trials.declaration_trials(declaration)
    yield from figure_trials.inspection_trials(declaration)
    yield from figure_trials.drift_trials(declaration)


TOPICS = {
    "off_axis": Topic(
        "Tables 1 and 2, the 20 MHz sum and the decision rules",
        spectral.off_axis_limits,
        _off_axis_rules,
    ),
    "on_axis": Topic("On-axis limits and carrier suppression", spectral.on_axis_limits),
    "density": Topic(
        "Tables 3 and 4",
        angular.density_limits,
        lambda declaration: _angular_rules(angular.density_limits(declaration)),
    ),
    "gain": Topic("Tables 5 to 10 and the share of peaks", angular.gain_limits, _gain_rules),
    "contours": Topic("Discrimination inside the contours", angular.contour_limits),
    "figures": Topic("Scope, bandwidth, drift and inspections", rules=_figure_rules),
}


def validate(topic: Topic, campaign: Campaign, *, seed: int, effort: float) -> ProbeResult:
    """Validate the judge on `topic`; at once, if that was done for a like declaration before."""
    return _remembered(topic, Declaration.of(campaign), seed, effort)


def run_trials(topic: Topic, declaration: Declaration, seed: int, effort: float) -> ProbeResult:
    """Every corner whatever the effort, then random draws. The first disagreement ends it."""
    problems: list[str | None] = []

    def margin_of(trial: Trial) -> float:
        problems.append(trial.disagreement())
        return -1.0 if problems[-1] else math.inf

    limits = topic.limits(declaration)
    if all(margin_of(trial) > 0 for trial in _corners(topic, declaration, limits)):
        draws = round(effort * _DRAWS_PER_LIMIT * len(limits))
        problem = _draw(limits, margin_of, seed, draws) if draws else None
    else:
        problem = problems[-1]
    if problem:
        verdict, summary = Verdict.FAIL, f"the judge is wrong, so trust no verdict: {problem}"
    else:
        verdict = Verdict.PASS
        summary = f"the judge gave the known answer in all {len(problems)} synthetic cases"
    if stand_ins := display.listed(declaration.stand_ins):
        summary += f" (with a workable value for the declared {stand_ins})"
    return ProbeResult("validation", topic.name, verdict, summary, len(problems), seed)


_remembered = lru_cache(maxsize=1024)(run_trials)


def _corners(topic: Topic, declaration: Declaration, limits: Sequence[Limit]) -> Iterator[Trial]:
    for limit in limits:
        yield from limit.corners()
    yield from topic.rules(declaration)


def _draw(
    limits: Sequence[Limit], margin_of: Callable[[Trial], float], seed: int, draws: int
) -> str | None:
    """What the judge got wrong in the simplest trial that Hypothesis can find."""
    from hypothesis import strategies as st

    from ..draws import around, excesses
    from ..engine import search

    def trial(drawn: tuple[int, float, float]) -> Trial:
        index, position, excess = drawn
        return limits[index].trial(position, excess)

    places = (around(each.edges, each.edges[0], each.edges[-1]) for each in limits)
    choices = st.one_of([st.tuples(st.just(n), at, excesses()) for n, at in enumerate(places)])
    found = search(choices, lambda drawn: margin_of(trial(drawn)), seed=seed, examples=draws)
    return None if found is None else trial(found).disagreement()
