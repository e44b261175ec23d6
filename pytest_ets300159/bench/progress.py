"""Announcing each measurement, and how long the rest will take."""

from __future__ import annotations

import time
from collections.abc import Hashable, Mapping

from .events import Advanced, Begun, Done, Events, Progress


class Schedule:
    """Estimates are scaled by how long the finished measurements really took."""

    def __init__(self, events: Events) -> None:
        self._events = events
        self._waiting: dict[Hashable, float] = {}
        self._count = 0
        self._estimated_s = self._taken_s = self._started = 0.0
        self._title, self._own_s = "", 0.0

    def expect(self, estimates_s: Mapping[Hashable, float]) -> None:
        self._waiting |= estimates_s

    def start(self, job: Hashable, title: str) -> None:
        self._title, self._started = title, time.monotonic()
        self._own_s = self._waiting.pop(job, 0.0)
        self._count += bool(self._own_s)
        self._events.publish(Begun(title, self._progress(0.0) if self._own_s else None))

    def advance(self, share: float) -> None:
        if self._own_s:
            self._events.publish(Advanced(self._title, self._progress(share)))

    def finish(self, error: str | None, is_timed: bool) -> None:
        if self._own_s and is_timed:
            self._estimated_s += self._own_s
            self._taken_s += time.monotonic() - self._started
        self._events.publish(Done(self._title, error))

    def _progress(self, share: float) -> Progress:
        estimated = self._estimated_s + share * self._own_s
        taken = self._taken_s + (time.monotonic() - self._started if share else 0.0)
        left = (1 - share) * self._own_s + sum(self._waiting.values())
        left *= taken / estimated if estimated else 1
        return Progress(self._count, self._count + len(self._waiting), share, left)
