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
from . import log_signs

_ROOM_K = 296.15
_ORDINARY_K = 10.0
"""A climate table's readings this near to the room's temperature stand for it."""


@dataclass(frozen=True)
class _Stray:
    """One log's worst error, in hertz. Ageing may go either way, so it adds to the error's size."""

    log: FrequencyLog
    curve: Curve
    worst: int
    ageing: float
    possible_ageing: float
    """By how much a month's log changed more than `ageing`. It cannot fail the terminal."""
    possible_offset: float
    """What a timed log's offset adds to a climate table. Nor can that."""

    @property
    def at(self) -> float:
        return float(self.curve.x[self.worst])

    @property
    def error(self) -> float:
        return float(self.curve.y[self.worst])

    @property
    def least(self) -> float:
        return abs(self.error) + self.ageing

    @property
    def most(self) -> float:
        return self.least + self.possible_ageing + self.possible_offset


@dataclass(frozen=True)
class Drift:
    """`least` and `most` bound how far the carrier strays, in hertz."""

    strays: tuple[_Stray, ...]
    """The worst first."""
    doubts: tuple[Finding, ...]
    warnings: tuple[Finding, ...]
    rests_on_ageing: bool
    """No log shows the month, so only the stated ageing speaks for it."""

    @property
    def least(self) -> float:
        return self.strays[0].least

    @property
    def most(self) -> float:
        return max(each.most for each in self.strays)

    def statement(self, total: float) -> Finding:
        is_aged = bool(self.strays[0].ageing) or total > self.least
        return Finding("drift", total=total, with_ageing=is_aged)

    def blame(self, half_band: float) -> Iterator[Finding]:
        """Where the worst error was read, and whether that log ever was in the nominated band."""
        worst = self.strays[0]
        name, row = worst.log.origin.name, log_signs.row_of(worst.log, worst.worst)
        yield Finding("worst_reading", name=name, row=row, error=worst.error)
        if np.nanmin(np.abs(worst.curve.y)) > half_band:
            typical = float(np.median(_read(worst.log, worst.log.frequency_hz)))
            yield Finding("log_of_other_carrier", name=name, typical=typical)

    @property
    def additions(self) -> Iterator[Finding]:
        """What parts `most` from `least`."""
        worst = max(self.strays, key=lambda each: each.most)
        if worst.possible_ageing:
            change = worst.ageing + worst.possible_ageing
            yield Finding("month_may_add", change=change, is_stated=bool(worst.ageing))
        if worst.possible_offset:
            yield Finding("offset_may_add", name=worst.log.origin.name, by=worst.possible_offset)

    def too_coarse(self, margin: float) -> Iterator[Finding]:
        """The logs whose last digit could hide more than the room that each leaves."""
        for each in self.strays:
            if (digit := each.log.resolution_hz) and digit > margin + self.most - each.most:
                yield Finding("log_coarse", name=each.log.origin.name, digit=digit)

    @property
    def figures(self) -> Iterator[Finding]:
        yield Finding("frequency_error_hz", value=self.strays[0].error)
        if ageing := self.strays[0].ageing:
            yield Finding("ageing_hz", value=ageing)

    @property
    def assumptions(self) -> Iterator[Finding]:
        if any(each.possible_ageing for each in self.strays):
            yield Finding("assumes_month_for_ageing")
        if any(each.possible_offset for each in self.strays):
            yield Finding("assumes_offset")
        if self.rests_on_ageing:
            yield Finding("assumes_stated_ageing")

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


def drift_of(
    logs: Sequence[FrequencyLog], carrier: float, days: float, gap_days: float, room_k: float | None
) -> Drift:
    """Every log holds a reading. One that does not show `days` has the ageing added.

    Ageing belongs to the oscillator, so the largest that any of `logs` states holds for all.
    """
    lacks = {log: _lack(log, days, gap_days) for log in logs}
    ageing = max(abs(log.ageing_per_month or 0) for log in logs) * carrier
    changes = [float(np.ptp(_read(log, log.frequency_hz))) for log in logs if not lacks[log]]
    timed = [_read(log, log.frequency_hz) - carrier for log in logs if log.is_timed]
    strays = []
    for log in logs:
        errors = log.frequency_hz - carrier
        along = log.time_s / SECONDS_A_DAY if log.is_timed else np.arange(1.0, errors.size + 1)
        worst = int(np.where(np.isfinite(errors), np.abs(errors), -1).argmax())
        added = (ageing, max([ageing, *changes]) - ageing) if lacks[log] else (0.0, 0.0)
        offsets = (_offset(log, carrier, each, room_k or _ROOM_K) for each in timed)
        offset = 0.0 if log.is_timed else max(offsets, default=0.0)
        curve = Curve(log.origin.name, along, errors)
        strays.append(_Stray(log, curve, worst, *added, offset))
    strays.sort(key=lambda each: (-each.least, each.error, each.log.origin.name))
    doubts = [doubt for each in strays for doubt in stated_doubts(each.log)]
    if not ageing and not changes:
        is_zero = any(log.ageing_per_month == 0 for log in logs)
        lack = lacks[strays[0].log]
        doubts.append(
            Finding("needs_ageing", lack=lack, needed=days, gap=gap_days, is_zero=is_zero)
        )
    if sum(np.isfinite(log.frequency_hz).sum() for log in logs) < 2:
        doubts.append(Finding("single_reading"))
    doubts += (blank for each in strays for blank in log_signs.blanks(each.log))
    warnings = [sign for each in strays for sign in log_signs.frozen(each.log)]
    if rests_on_ageing := bool(ageing and not changes):
        warnings += (sign for each in strays for sign in log_signs.steeper(each.log, ageing, days))
    return Drift(tuple(strays), tuple(doubts), tuple(warnings), rests_on_ageing)


def _offset(table: FrequencyLog, carrier: float, timed: Floats, room_k: float) -> float:
    """What a climate table's worst error may lack, as it does if it was zeroed in the room.

    Where its reference misses the `timed` errors, the carrier may stray by their offset plus the
    table's swing from that reference, but by no more than the miss adds to the table's own errors.
    """
    errors = reference = _read(table, table.frequency_hz) - carrier
    if table.temperature_k is not None:
        away = np.nan_to_num(np.abs(_read(table, table.temperature_k) - room_k), nan=np.inf)
        if away.min() <= _ORDINARY_K:
            reference = errors[away == away.min()]
    zero = float(np.clip(timed.mean(), reference.min(), reference.max()))
    offset = float(np.clip(zero, timed.min(), timed.max()))
    lacking = abs(offset) + np.abs(errors - zero).max() - np.abs(errors).max()
    return float(np.clip(lacking, 0, abs(offset - zero)))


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
