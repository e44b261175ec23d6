"""Opening a PyVISA session, and mending what pyvisa-py does on a socket."""

from __future__ import annotations

import contextlib
import select
import socket
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...campaign.bench import Connection

_CHUNK_BYTES = 2**20
_STOP_BITS = {1: "one", 1.5: "one_and_a_half", 2: "two"}
_KEEP_ALIVE_S = 15
_MOST_UNREAD = 2**16


def open_session(
    library: str, resource: str, setup: Connection, reply_end: str, timeout_s: float
) -> Any:
    import pyvisa

    timeout_ms = round(timeout_s * 1000)
    session: Any = pyvisa.ResourceManager(library).open_resource(resource, open_timeout=timeout_ms)
    with contextlib.ExitStack() as on_failure:
        on_failure.callback(session.close)
        session.timeout = timeout_ms
        session.chunk_size = _CHUNK_BYTES
        session.encoding = "latin-1"
        session.write_termination = setup.write_termination
        session.read_termination = reply_end
        if isinstance(session, pyvisa.resources.SerialInstrument):
            _set_framing(session, setup)
        elif isinstance(session, pyvisa.resources.TCPIPSocket):
            _mend_socket(session)  # and never clear(), which can loop for ever on a socket
        else:
            _clear(session)  # these buses keep an unread reply from one session to the next
        on_failure.pop_all()
    return session


def read_floats(session: Any, newline_follows: bool) -> Any:
    """A definite-length block of little-endian 32-bit numbers."""
    import pyvisa

    if newline_follows or not isinstance(session, pyvisa.resources.TCPIPSocket):
        return session.read_binary_values("f", False, np.array, expect_termination=newline_follows)
    # PyVISA would first read to a newline, which only a socket needs and the block may not hold.
    digits = int(session.read_bytes(2).removeprefix(b"#"))
    return np.frombuffer(session.read_bytes(int(session.read_bytes(digits))), "<f4")


def is_time_out(error: BaseException) -> bool:
    return isinstance(error, TimeoutError) or "VI_ERROR_TMO" in str(error)


@contextlib.contextmanager
def unless_silent() -> Iterator[None]:
    """A time-out ends the block, and is no error."""
    try:
        yield
    except Exception as error:
        if not is_time_out(error):
            raise


def is_watched(session: Any) -> bool:
    """Whether `check_connected` can tell."""
    return _backend(session) is not None


def check_connected(session: Any) -> None:
    """Raises if the far end has hung up. A write would seem to succeed, and be lost."""
    if (backend := _backend(session)) and select.select([backend.interface], [], [], 0)[0]:
        backend.interface.recv(1, socket.MSG_PEEK)


def take_unread(session: Any) -> str:
    """What a socket or a serial port has received unasked. Never waits."""
    unread = bytearray()
    if backend := _backend(session):
        pending = getattr(backend, "_pending_buffer", bytearray())
        unread += pending
        pending.clear()
        while len(unread) < _MOST_UNREAD and select.select([backend.interface], [], [], 0)[0]:
            unread += backend.interface.recv(_MOST_UNREAD)
    elif count := getattr(session, "bytes_in_buffer", 0):
        unread += session.read_bytes(count)
    return unread.decode("latin-1")


def _set_framing(session: Any, setup: Connection) -> None:
    from pyvisa.constants import Parity, StopBits

    wanted = {
        "baud_rate": setup.baud_rate,
        "data_bits": setup.data_bits,
        "parity": setup.parity and Parity[setup.parity],
        "stop_bits": setup.stop_bits and StopBits[_STOP_BITS[setup.stop_bits]],
    }
    for key, value in wanted.items():
        try:
            if value is not None:
                setattr(session, key, value)
        except Exception as error:
            raise ValueError(f"the port refuses {key} = {getattr(setup, key)}: {error}") from error


def _clear(session: Any) -> None:
    """pyvisa-py cannot clear a USB instrument."""
    try:
        session.clear()
    except Exception as error:
        if not (isinstance(error, NotImplementedError) or "VI_ERROR_NSUP_OPER" in str(error)):
            raise


class _WatchedSocket(socket.socket):
    """pyvisa-py takes a closed connection for silence, and spins for the whole of a sweep."""

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        if data := super().recv(size, flags):
            return data
        raise ConnectionResetError("it closed the connection")


def _backend(session: Any) -> Any:
    backend = getattr(session.visalib, "sessions", {}).get(session.session)
    return backend if isinstance(getattr(backend, "interface", None), _WatchedSocket) else None


def _mend_socket(session: Any) -> None:
    """pyvisa-py has no public way to do this, and other backends do not need it."""
    with contextlib.suppress(AttributeError, LookupError, OSError):
        backend = session.visalib.sessions[session.session]
        timeout_s = backend.interface.gettimeout()
        backend.interface = wire = _WatchedSocket(fileno=backend.interface.detach())
        wire.settimeout(timeout_s)
        backend.max_recv_size = 2**16  # a trace comes in a few reads, not dozens
        wire.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or 40 ms a command
        # A firewall forgets a quiet connection, and tells neither end.
        wire.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        if idle := getattr(socket, "TCP_KEEPIDLE", None) or getattr(socket, "TCP_KEEPALIVE", None):
            wire.setsockopt(socket.IPPROTO_TCP, idle, _KEEP_ALIVE_S)
