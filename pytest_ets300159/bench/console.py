"""A person at the keyboard, as one more driver."""

from __future__ import annotations

import contextlib
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager

from ...common.errors import BenchError

Uncaptured = Callable[[], AbstractContextManager[object]]
"""Gives the real console back for a while, where something such as pytest has taken it."""


class ConsoleOperator:
    def __init__(self, uncaptured: Uncaptured = contextlib.nullcontext) -> None:
        self._uncaptured = uncaptured

    def ask(self, instruction: str) -> None:
        with self._uncaptured():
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
