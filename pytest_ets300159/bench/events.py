"""What the bench announces as it works. The console subscribes, and anything else may."""

from __future__ import annotations

import logging
from collections.abc import Callable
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


Event = Begun | Advanced | Done | Prompt | Alarm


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
