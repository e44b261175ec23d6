"""What the bench announces as it works. The console subscribes, and anything else may."""

from __future__ import annotations

import logging
import time
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Progress:
    """This measurement is `number` of `total` and `share` done; all will end in about `left_s`."""

    number: int
    total: int
    share: float
    left_s: float


@dataclass(frozen=True)
class Begun:
    title: str
    progress: Progress | None
    """None for what was not expected, such as a spot check."""


@dataclass(frozen=True)
class Advanced:
    title: str
    progress: Progress


@dataclass(frozen=True)
class Done:
    title: str
    error: str | None


@dataclass(frozen=True)
class Prompt:
    """The operator is about to be asked. Only the operator can answer."""

    instruction: str


@dataclass(frozen=True)
class Alarm:
    """The bench cannot be confirmed safe."""

    danger: str


@dataclass(frozen=True)
class Caution:
    """An earlier run's mark could not be cleared. Measuring goes on."""

    doubt: str


@dataclass(frozen=True)
class Recovered:
    """An earlier run had left its mark, and the terminal is now confirmed off."""

    story: str


Event = Begun | Advanced | Done | Prompt | Alarm | Caution | Recovered


class Events:
    """Subscribers are called in order on the measuring thread, so each must return promptly."""

    def __init__(self) -> None:
        self._subscribers: list[Callable[[Event], None]] = []

    def subscribe(self, subscriber: Callable[[Event], None]) -> None:
        self._subscribers.append(subscriber)

    def publish(self, event: Event) -> None:
        """A subscriber that breaks stops neither the others nor the bench being made safe."""
        for subscriber in self._subscribers:
            try:
                subscriber(event)
            except KeyboardInterrupt:
                raise
            except BaseException:
                logging.getLogger(__name__).exception("%r broke down on %r", subscriber, event)


class Schedule:
    """Announces each measurement. Estimates are scaled by how long the finished ones took."""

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
