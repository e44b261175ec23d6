"""How far the logs of one carrier show it to stray from nominal."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...evidence import FrequencyLog
from ...evidence.base import Floats
from ...evidence.frequency_log import SECONDS_A_DAY
from ...results import Verdict
from ...results.views import Curve, DriftView
from ..decision import in_doubt, unique
from ..findings import Finding, Outcome, stated_doubts


@dataclass(frozen=True)
class _Stray:
    """One log's worst error, in hertz. Ageing may go either way, so it adds to the error's size."""

    log: FrequencyLog
    curve: Curve
    at: float
    error: float
    ageing: float
    possible_ageing: float
    """What stands in for an ageing that is not stated. It cannot fail the terminal."""

    @property
    def least(self) -> float:
        return abs(self.error) + self.ageing

    @property
    def most(self) -> float:
        return self.least + self.possible_ageing


@dataclass(frozen=True)
class Drift:
    """`least` and `most` bound how far the carrier strays, in hertz."""

    strays: tuple[_Stray, ...]
    """The worst first."""
    doubts: tuple[Finding, ...]

    @property
    def least(self) -> float:
        return self.strays[0].least

    @property
    def most(self) -> float:
        return max(each.most for each in self.strays)

    def statement(self, total: float) -> Finding:
        is_aged = bool(self.strays[0].ageing) or total > self.least
        return Finding("drift", total=total, with_ageing=is_aged)

    @property
    def figures(self) -> Iterator[Finding]:
        yield Finding("frequency_error_hz", value=self.strays[0].error)
        if ageing := self.strays[0].ageing:
            yield Finding("ageing_hz", value=ageing)

    @property
    def assumptions(self) -> Iterator[Finding]:
        if any(each.possible_ageing for each in self.strays):
            yield Finding("assumes_month_for_ageing")

    def guarded(self, outcome: Outcome) -> Outcome:
        """`outcome` under a guard band: each log is moved against it by its own uncertainty."""
        stated = [(each, each.log.uncertainty_hz or 0) for each in self.strays]
        if outcome.verdict is Verdict.PASS and outcome.margin is not None:
            if names := unique(
                s.log.origin.name for s in self.strays if s.log.uncertainty_hz is None
            ):
                return in_doubt(outcome, Finding("log_uncertainty_unstated", names=names))
            spare = outcome.margin + self.most - max(each.most + u for each, u in stated)
        elif outcome.verdict is Verdict.FAIL and outcome.best_margin is not None:
            spare = max(each.least - u for each, u in stated) - self.least - outcome.best_margin
        else:
            return outcome
        if round(spare, 3) >= 0:
            return outcome
        reason = Finding("in_log_uncertainty", uncertainty=max(u for _, u in stated))
        return replace(outcome, verdict=Verdict.INCONCLUSIVE, reasons=(reason, *outcome.reasons))

    def views(self, room: float | None) -> tuple[DriftView, ...]:
        """One of the logs over time, and one of the climate tables. `room` is before ageing."""
        views = []
        for is_timed in (True, False):
            if shown := [each for each in self.strays if each.log.is_timed == is_timed]:
                worst = max(shown, key=lambda each: each.most)
                allowed = None if room is None else max(room - worst.most + abs(worst.error), 0.0)
                curves = tuple(each.curve for each in shown)
                views.append(DriftView(curves, allowed, (worst.at, worst.error), is_timed))
        return tuple(views)


def drift_of(logs: Sequence[FrequencyLog], carrier: float, days: float, gap_days: float) -> Drift:
    """Every log holds a reading. One that does not show `days` has the ageing added.

    Ageing belongs to the oscillator, so the largest that any of `logs` states holds for all.
    """
    lacks = {log: _lack(log, days, gap_days) for log in logs}
    ageing = max(abs(log.ageing_per_month or 0) for log in logs) * carrier
    changes = [float(np.ptp(_read(log, log.frequency_hz))) for log in logs if not lacks[log]]
    strays = []
    for log in logs:
        errors = log.frequency_hz - carrier
        along = log.time_s / SECONDS_A_DAY if log.is_timed else np.arange(1.0, errors.size + 1)
        worst = int(np.where(np.isfinite(errors), np.abs(errors), -1).argmax())
        added = (ageing, 0.0 if ageing else max(changes, default=0.0)) if lacks[log] else (0.0, 0.0)
        curve = Curve(log.origin.name, along, errors)
        strays.append(_Stray(log, curve, float(along[worst]), float(errors[worst]), *added))
    strays.sort(key=lambda each: (-each.least, each.error, each.log.origin.name))
    doubts = [doubt for each in strays for doubt in stated_doubts(each.log)]
    if not ageing and not changes:
        is_zero = any(log.ageing_per_month == 0 for log in logs)
        lack = lacks[strays[0].log]
        doubts.append(
            Finding("needs_ageing", lack=lack, needed=days, gap=gap_days, is_zero=is_zero)
        )
    is_read = np.concatenate([np.isfinite(log.frequency_hz) for log in logs])
    if is_read.sum() < 2:
        doubts.append(Finding("single_reading"))
    if blank := int((~is_read).sum()):
        doubts.append(Finding("log_blanks", count=blank))
    return Drift(tuple(strays), tuple(doubts))


def _read(log: FrequencyLog, column: Floats) -> Floats:
    return column[np.isfinite(log.frequency_hz)]


def _lack(log: FrequencyLog, days: float, gap_days: float) -> Finding | None:
    """Why `log` does not show the drift over `days`, if it does not."""
    if not log.is_timed:
        return Finding("log_untimed", name=log.origin.name)
    times = np.sort(_read(log, log.time_s)) / SECONDS_A_DAY
    if not round(span := float(np.ptp(times)), 9) >= days:
        return Finding("log_short", days=span)
    gap = float(np.diff(times).max())
    return Finding("log_gap", days=gap) if round(gap, 9) > gap_days else None
