"""The guardian itself. It connects to nothing while its run lives: a port may take only one."""

from __future__ import annotations

import contextlib
import itertools
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable
from functools import partial

import filelock
import pyvisa

from ...campaign.bench import Bench
from ...common.errors import BenchError
from ..drivers.link import Port
from ..drivers.positioner import Turntable
from ..drivers.terminals import CommandedTerminal
from .guardian import DISMISSED, READY, WATCH, Job, reached
from .lock import GUARDIAN_ENDS_S

_IGNORED = ("SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")
"""Whatever is sent to every Python process must end the run first."""
_TRYING_S = GUARDIAN_ENDS_S / 2
_PAUSE_S = 0.3


def main() -> None:
    """All that is slow to load is loaded before it says that it is ready."""
    for name in _IGNORED:
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    orders = sys.stdin.buffer
    job: Job = pickle.load(orders)
    with contextlib.ExitStack() as held:
        held.callback(pyvisa.ResourceManager(job.bench.visa).close)
        for path in job.locks:
            held.enter_context(filelock.FileLock(path, timeout=GUARDIAN_ENDS_S))
        os.write(1, b"\n%s%d\n" % (READY, os.getpid()))
        last_word = b""
        while last_word != DISMISSED and (word := orders.read(1)):
            last_word = word
        if last_word == WATCH:  # with no word, the bench may be another run's by now
            _make_safe(job)
        os._exit(0)  # whatever still hangs in a driver


def _make_safe(job: Job) -> None:
    """All at once, so that a silent device holds up no other."""
    steps: dict[str, Callable[[], object]] = {
        "terminal": partial(_disable_and_report, job),
        "positioner": partial(_persist, _stop, job.bench),
        "rig": partial(_persist, _silence_source, job.bench),
    }
    threads = [threading.Thread(target=steps[role], daemon=True) for role in reached(job.bench)]
    deadline = time.monotonic() + GUARDIAN_ENDS_S
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(deadline - time.monotonic(), 0))


def _persist(step: Callable[[Bench], None], bench: Bench) -> str | None:
    """Returns the last failure. The port may not be free at once, so early tries are short."""
    deadline = time.monotonic() + _TRYING_S
    for count in itertools.count():
        try:
            step(bench.model_copy(update={"timeout": min(bench.timeout, 2.0**count)}))
            break
        except BenchError as error:
            if time.monotonic() > deadline:
                return str(error)
        time.sleep(_PAUSE_S)
    return None


def _disable_and_report(job: Job) -> None:
    if failure := _persist(_disable, job.bench):
        job.mark.add_guardians_word(f"could not disable it ({failure})", saw_it_off=False)
    elif job.bench.terminal.state_query:
        job.mark.add_guardians_word("disabled it", saw_it_off=True)
    else:
        job.mark.add_guardians_word("told it to stop", saw_it_off=False)


def _disable(bench: Bench) -> None:
    with contextlib.closing(Port("terminal", bench.terminal, bench)) as port:
        terminal = CommandedTerminal(port, bench)
        for _ in range(2):  # the run's last command may be half sent, or still on its way
            terminal.set_state("disabled")
            time.sleep(_PAUSE_S)
        if (state := terminal.state()) not in ("disabled", None):
            raise port.fault(f"reports {state}")


def _stop(bench: Bench) -> None:
    assert bench.positioner is not None
    table = Turntable(bench.positioner, bench)
    with contextlib.closing(table.controller.link):
        table.stop()


def _silence_source(bench: Bench) -> None:
    assert bench.rig is not None and bench.rig.source_off is not None  # noqa: PT018
    with contextlib.closing(Port("rig", bench.rig, bench)) as port:
        for _ in range(2):
            port.send(bench.rig.source_off)
            time.sleep(_PAUSE_S)


if __name__ == "__main__":
    main()
