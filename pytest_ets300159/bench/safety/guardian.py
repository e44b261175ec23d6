"""The run's end of its guardian: a process that makes the bench safe if the run dies.

The guardian reads a pipe, which the system closes however the run ends. Its job comes down that
pipe too, so that no address or command is on a command line or on the disk.
"""

from __future__ import annotations

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ...campaign.bench import Bench
from ...common.errors import BenchError
from ..drivers import exchanges
from .lock import guardian_locks
from .mark import Mark

READY, WATCH, DISMISSED = b"ready ", b"w", b"d"
_START_S = 60.0
_END_S = 5.0
_STARTER = (
    "import subprocess, sys; "
    "subprocess.Popen(sys.argv[1:], stdin=sys.stdin, stdout=sys.stdout, stderr=sys.stdout)"
)
"""It ends at once, so that a kill of the run and its descendants misses the guardian."""

_pipes: weakref.WeakSet[IO[bytes]] = weakref.WeakSet()


@dataclass(frozen=True)
class Job:
    bench: Bench
    mark: Mark
    locks: list[Path]


def reached(bench: Bench) -> set[str]:
    """The roles that another process can make safe. An operator or a hook is out of its reach."""
    wanted = {
        "terminal": bench.terminal.control == "commands",
        "positioner": bench.positioner and bench.positioner.control == "commands",
        "rig": bench.rig and bench.rig.source_off,
    }
    return {role for role in bench.resources() if wanted.get(role)}


class Guardian:
    def __init__(self, bench: Bench, mark: Mark) -> None:
        self._job = Job(bench, mark, guardian_locks(bench))
        self._is_needed = bool(reached(bench))
        self._pipes: tuple[IO[bytes], IO[bytes]] | None = None
        self.pid: int | None = None

    def ensure(self) -> None:
        """Returns once one is watching, also if the last was killed. Otherwise it raises."""
        if not self._is_needed or self._tell(WATCH):
            return
        self.end(dismissed=True)
        try:
            problem = self._start()
        except OSError as error:
            problem = str(error)
        if problem or not self._tell(WATCH):
            self.end(dismissed=True)
            raise BenchError(
                "nothing may transmit or move, since the guardian process did not start "
                f"({problem or 'it ended'}): let {sys.executable} start other processes"
            )
        exchanges.note("guardian", "-", f"watching, as process {self.pid}")

    def end(self, *, dismissed: bool) -> None:
        """One that is not dismissed does its job first, so close the links before."""
        if self._pipes is None:
            return
        orders, replies = self._pipes
        if dismissed and self._tell(DISMISSED):
            _within(_END_S, replies.read)
        self._pipes = self.pid = None
        orders.close()
        _within(_END_S, replies.close)

    def _start(self) -> str | None:
        """Returns why it did not."""
        command = [sys.executable, "-P", "-m", f"{__name__}_process"]
        starter = _detached([sys.executable, "-I", "-S", "-c", _STARTER, *command])
        assert starter.stdin is not None and starter.stdout is not None  # noqa: PT018
        orders, replies = self._pipes = starter.stdin, starter.stdout
        _pipes.add(orders)
        last_line = b""

        def greet() -> None:
            nonlocal last_line
            starter.wait()
            unsent = memoryview(pickle.dumps(self._job))
            with contextlib.suppress(OSError):  # it has ended, and said why
                while unsent:
                    unsent = unsent[orders.write(unsent) :]
            while not last_line.startswith(READY) and (line := replies.readline()):
                last_line = line

        if not _within(_START_S, greet):
            return f"no word from it in {_START_S:g} s"
        if not last_line.startswith(READY):
            return last_line.decode(errors="replace").strip() or "it ended"
        self.pid = int(last_line.removeprefix(READY))
        return None

    def _tell(self, word: bytes) -> bool:
        with contextlib.suppress(OSError, ValueError):
            return bool(self._pipes and self.pid and self._pipes[0].write(word))
        return False


def _detached(command: list[str]) -> subprocess.Popen[bytes]:
    """Out of the run's process group and console, and holding none of its pipes."""

    def start(flags: int = 0) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            command,
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            start_new_session=True,
            creationflags=flags,
        )

    if sys.platform == "win32":
        own_console = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
        try:
            return start(own_console | subprocess.CREATE_BREAKAWAY_FROM_JOB)
        except PermissionError:  # the run's job object lets nothing leave it
            return start(own_console)
    return start()


def _within(seconds: float, act: Callable[[], object]) -> bool:
    """Whether `act` ended in time. Windows has no time-out for a pipe."""

    def quietly() -> None:
        with contextlib.suppress(OSError, ValueError):  # the pipe was closed under it
            act()

    thread = threading.Thread(target=quietly, daemon=True)
    thread.start()
    thread.join(seconds)
    return not thread.is_alive()


def _let_go() -> None:
    """A forked copy of the run would keep the pipe open after the run's death."""
    for pipe in _pipes:
        pipe.close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_let_go)
