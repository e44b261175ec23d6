"""Keeps two runs on one computer off the same instruments."""

from __future__ import annotations

import contextlib
import re
import tempfile
from pathlib import Path

from ...campaign.bench import Bench
from ...common.errors import BenchError
from ...common.files import sha256_of_bytes
from ..drivers.link import address


def lock_bench(bench: Bench) -> contextlib.ExitStack:
    """Held until the result is closed, or the process ends in any way."""
    import filelock

    resources = {_device(address(each)): each for each in bench.resources().values()}
    with contextlib.ExitStack() as held:
        for device, resource in sorted(resources.items()):
            name = sha256_of_bytes(device.encode())[:16]
            path = Path(tempfile.gettempdir(), f"ets300159-{name}.lock")
            try:
                held.enter_context(filelock.FileLock(path, timeout=0, thread_local=False))
            except filelock.Timeout:
                raise BenchError(f"another run is using {resource}: wait until it ends") from None
            except OSError as error:
                raise BenchError(
                    f"the bench cannot be locked ({error}): if no run is using it, delete that file"
                ) from None
        return held.pop_all()


def _device(resource: str) -> str:
    """One spelling: TCPIP0 is TCPIP, and a host is one instrument by any protocol."""
    bus, *rest = resource.upper().replace("LOCALHOST", "127.0.0.1").split("::")
    if bus.startswith("TCPIP") and rest:
        return "::".join(rest[: 2 if rest[0].startswith("127.") else 1])
    return "::".join([re.sub(r"(?<=[A-Z])0$", "", bus), *(a for a in rest if a != "INSTR")])
