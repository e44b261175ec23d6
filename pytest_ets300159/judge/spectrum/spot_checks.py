"""On-axis spot checks, for the requirements that rest on a full scan of the carrier."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from ...evidence import Source, Spectrum, SpectrumKey
from ...results import Verdict
from ..decision import in_doubt, unreadable, with_errors
from ..findings import Outcome


def with_spot_checks(
    source: Source, key: SpectrumKey, assess: Callable[[Sequence[Spectrum]], Outcome]
) -> Outcome:
    """`assess` of the spectra of `key`. Its spot checks can only make that worse."""
    scans = source.spectra(key)
    if not scans.items:
        return unreadable(scans.errors)
    outcome, errors = assess(scans.items), scans.errors
    if key.probe:
        if outcome.verdict is not Verdict.FAIL and (outcome.margin or 0) >= 0:
            outcome = replace(
                Outcome.of(Verdict.NOT_APPLICABLE, "spot_check_only"), evidence=outcome.evidence
            )
    elif (spot := replace(key, probe=True)) in source.inventory().spectra:
        spots = source.spectra(spot)
        outcome, errors = _worse(outcome, assess(scans.items + spots.items)), errors + spots.errors
    return with_errors(outcome, errors)


def _worse(alone: Outcome, pooled: Outcome) -> Outcome:
    """A spot check covers nothing and settles nothing, and what it leaves unseen is no gap."""
    if Verdict.FAIL in (alone.verdict, pooled.verdict):
        failures = (each for each in (alone, pooled) if each.verdict is Verdict.FAIL)
        return min(failures, key=lambda each: _or_infinite(each.best_margin))
    if _or_infinite(pooled.margin) < _or_infinite(alone.margin):
        return in_doubt(pooled, *(() if alone.verdict is Verdict.PASS else alone.reasons))
    if alone.margin is not None and _or_infinite(best := pooled.best_margin) < alone.margin:
        return replace(alone, margin=best, best_margin=best, evidence=pooled.evidence)
    return alone


def _or_infinite(margin: float | None) -> float:
    return math.inf if margin is None else margin
