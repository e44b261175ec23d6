"""What the `conformance` fixture gives: a way to put one's own result in the reports."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..common import display
from ..results import CaseResult, Verdict
from ..rf.decibels import rounded

if TYPE_CHECKING:
    from .run.recorder import Recorder


class Conformance:
    """Each method reports a result, and returns only if it is a pass.

    A `name` that is reported twice keeps its worse result.
    """

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder

    def at_most(self, name: str, values: ArrayLike, limit: float, unit: str = "") -> None:
        """No value exceeds `limit`. A NaN, or no value at all, cannot pass."""
        self._compare(name, values, limit, unit, sense=1)

    def at_least(self, name: str, values: ArrayLike, limit: float, unit: str = "") -> None:
        """No value is under `limit`. A NaN, or no value at all, cannot pass."""
        self._compare(name, values, limit, unit, sense=-1)

    def add(
        self,
        name: str,
        verdict: Verdict | str,
        reason: str,
        *,
        margin: float | None = None,
        margin_unit: str = "dB",
    ) -> None:
        """A result that you judged yourself. `verdict` is a word such as "pass" or "fail"."""
        result = CaseResult(
            Verdict(verdict),
            (str(reason),),
            str(name),
            margin=margin,
            best_margin=margin,
            margin_unit=None if margin is None else margin_unit,
        )
        self._recorder.own(result)
        self._recorder.conclude(result.requirement, result.verdict, result.reasons)

    def _compare(self, name: str, values: ArrayLike, limit: float, unit: str, sense: int) -> None:
        if not math.isfinite(limit):
            raise ValueError(f"the limit must be a finite number, not {limit}")
        given = np.asarray(values, dtype=float).ravel()
        known = given[~np.isnan(given)]
        if not known.size:
            self.add(name, Verdict.INCONCLUSIVE, "there is no value to compare with the limit")
        worst = float(known.max() if sense > 0 else known.min())
        margin = rounded(sense * (limit - worst))
        reason = (
            f"{display.number(worst)} {unit}".rstrip()
            + f" against a limit of at {'most' if sense > 0 else 'least'} "
            + f"{display.number(limit)} {unit}".rstrip()
        )
        verdict = Verdict.FAIL if margin < 0 else Verdict.PASS
        if verdict is Verdict.PASS and known.size < given.size:
            verdict = Verdict.INCONCLUSIVE
            reason += f", but {given.size - known.size} of the {given.size} values are missing"
        margin_unit = "dB" if unit.startswith("dB") else unit
        self.add(name, verdict, reason, margin=margin, margin_unit=margin_unit)
