"""The person at the keyboard: told what the bench is doing, and asked for what it cannot do."""

from __future__ import annotations

import contextlib
import sys
import time
from collections.abc import Callable

from ..common.errors import BenchError
from .events import Advanced, Alarm, Begun, Caution, Event, Progress, Recovered

_QUIET_S = 60.0


class ConsoleLines:
    """The subscriber that words events: a line for each measurement, and one a minute during it."""

    def __init__(
        self,
        say: Callable[[str], None],
        shout: Callable[[str], None],
        warn: Callable[[str], None] | None = None,
    ) -> None:
        self._say, self._shout, self._warn, self._said = say, shout, warn or say, 0.0

    def __call__(self, event: Event) -> None:
        is_due = time.monotonic() - self._said > _QUIET_S
        if isinstance(event, Alarm):
            self._shout(event.danger)
        elif isinstance(event, Caution | Recovered):
            self._warn(f"WARNING: {event.doubt if isinstance(event, Caution) else event.story}.")
        elif isinstance(event, Begun) or (isinstance(event, Advanced) and is_due):
            self._said = time.monotonic()
            self._say(f"measuring {_worded(event.title, event.progress)}")


def _worded(title: str, progress: Progress | None) -> str:
    if progress is None:
        return title
    done = f", {progress.share:.0%}" if progress.share else ""
    return (
        f"[{progress.number}/{progress.total}] {title}{done} (about {_span(progress.left_s)} left)"
    )


def _span(seconds: float) -> str:
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def ask_at_console(instruction: str) -> None:
    if sys.stdin is not None and sys.stdin.isatty():
        _forget_earlier_keys()
        print(f"\n\a>>> {instruction}\n>>> Then press Enter. ", end="", flush=True)
        if sys.stdin.readline():
            return
    raise BenchError(
        f'an operator is needed ("{instruction}"), but no console is attached: '
        "run from a console, or give [bench] a command for this"
    )


def _forget_earlier_keys() -> None:
    """An Enter that was pressed during a long sweep must not answer for work not yet done."""
    if sys.platform == "win32":
        import msvcrt

        while msvcrt.kbhit():
            msvcrt.getwch()
    else:
        import termios

        with contextlib.suppress(termios.error, OSError):
            termios.tcflush(sys.stdin, termios.TCIFLUSH)
