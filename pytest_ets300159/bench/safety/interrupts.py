"""Turning requests to stop into an orderly end, in which the bench is made safe."""

from __future__ import annotations

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from types import FrameType

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_INSISTENT = 3


@contextlib.contextmanager
def _handled_by(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    with contextlib.ExitStack() as restore:
        is_main = threading.current_thread() is threading.main_thread()
        for name in _NAMES if is_main else ():
            number = getattr(signal, name, None)
            # What is ignored stays so, as under nohup.
            if number is not None and signal.getsignal(number) not in (signal.SIG_IGN, None):
                restore.callback(signal.signal, number, signal.signal(number, handler))
        yield


def as_interrupts() -> contextlib.AbstractContextManager[None]:
    """SIGTERM, a closed terminal and Ctrl-Break act as Ctrl-C does."""
    return _handled_by(signal.default_int_handler)


@contextlib.contextmanager
def put_off() -> Iterator[None]:
    """An interrupt waits until the block ends, unless it is the third."""
    received: list[int] = []

    def note(number: int, _: FrameType | None) -> None:
        received.append(number)
        if len(received) >= _INSISTENT:
            raise KeyboardInterrupt

    with _handled_by(note):
        yield
    if received:
        raise KeyboardInterrupt
