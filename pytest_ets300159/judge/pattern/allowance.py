"""A mask that may be exceeded over a share of its angular range, and in the spill-over region."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...evidence.base import Floats
from ...results import Verdict
from ...results.views import Curve
from ...rf.decibels import DECIMALS
from ...rf.intervals import Flags, without
from ...rf.pattern.sampling import Sampling
from ..findings import Finding, Outcome
from .rule import GainRule


@dataclass(frozen=True, kw_only=True)
class Allowance:
    """Up to `decibels` more over a `share` of the angles from `start` to 180°."""

    decibels: float
    share: float
    start: float
    spillover_db: float
    """What is allowed instead in all of a declared spill-over range."""
    includes_start: bool = False
    per_side: bool = False
    """Each side then has its own share, of the angles that are not spill-over."""


@dataclass(frozen=True, kw_only=True)
class AllowanceRule(GainRule):
    """The samples that are excused are the worst ones, however high the levels lie.

    So the allowance is just a higher limit at those samples, and the margin keeps its meaning:
    how far all levels could rise before either the share or the ceiling is broken.
    """

    allowance: Allowance
    sampling: Sampling
    """A sample stands for no more than a step that is enough, so none overstates a share."""

    def limit(self, angle: Floats, plane: Floats | float | None = 0.0) -> Floats:
        is_eased = self._is_in_range(angle) & self.is_declared_spillover(angle)
        return self.mask.limit(np.abs(angle)) + np.where(is_eased, self.allowance.spillover_db, 0.0)

    def limit_along(self, angle: Floats, level: Floats, plane: float | None) -> Floats:
        limit, widths = self.limit(angle), self._widths(angle)
        worst_first = np.argsort(limit - level, kind="stable")
        is_excused = np.logical_or.reduce(groups := self._groups(angle))
        for group in groups:
            members = worst_first[group[worst_first]]
            taken = np.round(
                np.cumsum(widths[members]) - self.allowance.share * self.counted_range, 6
            )
            is_excused[members[taken > 0]] = False
        return limit + np.where(is_excused, self.allowance.decibels, 0.0)

    @property
    def counted_range(self) -> float:
        """The degrees that the share is taken of."""
        side = (self.allowance.start, 180.0)
        if self.allowance.per_side:
            return sum(high - low for low, high in without([side], self.spillover_ranges))
        return 2 * (side[1] - side[0])

    def exceeded_range(self, angle: Floats, level: Floats) -> float:
        """The degrees that count against the share; of the worse side, if each has its own."""
        is_over = np.round(level - self.limit(angle), DECIMALS) > 0
        widths = self._widths(angle)
        return max(float(widths[group & is_over].sum()) for group in self._groups(angle))

    def _groups(self, angle: Floats) -> list[Flags]:
        """The samples that draw on each share. 180° lies on both sides."""
        counts = self._is_in_range(angle) & ~self.is_declared_spillover(angle)
        if not self.allowance.per_side:
            return [counts]
        return [counts & (side | (np.abs(angle) == 180)) for side in (angle < 0, angle > 0)]

    def _widths(self, angle: Floats) -> Floats:
        """Each sample stands for half the step to either neighbour."""
        if angle.size < 2:
            return np.zeros(angle.shape)
        widest = self.sampling.widest_step((angle[:-1] + angle[1:]) / 2)
        steps = np.pad(np.minimum(np.diff(angle), widest), 1, mode="edge")
        return np.asarray((steps[:-1] + steps[1:]) / 2)

    def _is_in_range(self, angle: Floats) -> Flags:
        start = self.allowance.start
        return np.abs(angle) >= start if self.allowance.includes_start else np.abs(angle) > start

    def with_share(self, outcome: Outcome, cuts: Sequence[Curve]) -> Outcome:
        """`outcome`, with the range over which the worst of its `cuts` is over the mask."""
        if not cuts or not self.counted_range:
            return outcome
        measured = ((cut.x[~np.isnan(cut.y)], cut.y[~np.isnan(cut.y)]) for cut in cuts)
        exceeded, allowance = max(self.exceeded_range(*each) for each in measured), self.allowance
        share, reasons = exceeded / self.counted_range, outcome.reasons
        facts = {"value": share, "over": exceeded, "of": self.counted_range, "allowance": allowance}
        figure = Finding("exceeded_share", **facts)
        if outcome.verdict is Verdict.FAIL and round(share, 9) > allowance.share:
            reasons = (Finding("share_broken", share=figure, allowance=allowance), *reasons)
        elif exceeded and outcome.verdict in (Verdict.PASS, Verdict.FAIL):
            reasons = (*reasons, Finding("share_used", share=figure, allowance=allowance))
        return replace(outcome, reasons=reasons, figures=(*outcome.figures, figure))
