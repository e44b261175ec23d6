"""Keeps two runs on one computer off the same instruments, and a run off a guardian at work."""

from __future__ import annotations

import contextlib
import re
import tempfile
from pathlib import Path

from ...campaign.bench import Bench
from ...common.errors import BenchError
from ...common.files import sha256_of_bytes
from ..drivers.link import address

GUARDIAN_ENDS_S = 30.0
"""After its run's death, at the latest."""


def lock_bench(bench: Bench) -> contextlib.ExitStack:
    """Held until the result is closed, or the process ends in any way.

    A guardian holds a second lock for all its life. Waiting for that here is what keeps the
    guardian of a dead run from switching off the carrier of the next.
    """
    import filelock

    with contextlib.ExitStack() as held:
        for path, resource in sorted(_locks(bench).items()):
            holder = "another run"
            try:
                held.enter_context(filelock.FileLock(path, timeout=0, thread_local=False))
                holder = "the guardian of an earlier run"
                with filelock.FileLock(_guardians(path), timeout=GUARDIAN_ENDS_S + 5):
                    pass
            except filelock.Timeout:
                raise BenchError(f"{holder} is using {resource}: wait until it ends") from None
            except OSError as error:
                raise BenchError(
                    f"the bench cannot be locked ({error}): if no run is using it, delete that file"
                ) from None
        return held.pop_all()


def guardian_locks(bench: Bench) -> list[Path]:
    return [*map(_guardians, sorted(_locks(bench)))]


def device_name(resource: str, *, by_port: bool = False) -> str:
    """Fit for a file's name, and the same for each spelling: TCPIP0 is TCPIP.

    A host is one instrument by any protocol, unless it is this computer or `by_port` is given.
    """
    bus, *rest = address(resource).upper().replace("LOCALHOST", "127.0.0.1").split("::")
    if bus.startswith("TCPIP") and rest:
        parts = rest[: 2 if by_port or rest[0].startswith("127.") else 1]
    else:
        parts = [re.sub(r"(?<=[A-Z])0$", "", bus), *(a for a in rest if a != "INSTR")]
    return sha256_of_bytes("::".join(parts).encode())[:16]


def _locks(bench: Bench) -> dict[Path, str]:
    return {
        Path(tempfile.gettempdir(), f"ets300159-{device_name(resource)}.lock"): resource
        for resource in bench.resources().values()
    }


def _guardians(lock: Path) -> Path:
    return lock.with_suffix(".guardian.lock")
