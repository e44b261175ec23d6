"""One VISA session, kept clear of PyVISA's traps."""

from __future__ import annotations

import contextlib
import os
import re
import socket
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from ...campaign.bench import PLACEHOLDER, Bench, CommandPort, Connection
from ...common import display
from ...common.errors import BenchError
from ...evidence.base import Floats
from .protocols import InstrumentFault

if TYPE_CHECKING:
    from pyvisa.resources import MessageBasedResource

T = TypeVar("T")
_CHUNK_BYTES = 2**20
_SCALES = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "deg": 1.0}


def address(resource: str) -> str:
    """A resource written as "$NAME" is taken from that environment variable."""
    if not resource.startswith("$"):
        return resource
    if not (found := os.environ.get(resource[1:])):
        raise BenchError(f"{resource[1:]} is not in the environment: set it to a VISA resource")
    return found


class Link:
    """Connects when first used.

    After any failure the session is closed, since a late reply would answer the next query.
    """

    def __init__(self, role: str, setup: Connection, bench: Bench, reply_end: str = "\n") -> None:
        self.role = role
        self._setup, self._bench = setup, bench
        self._reply_end = setup.read_termination or reply_end
        self._session: MessageBasedResource | None = None
        self._timeout_s = bench.timeout

    @property
    def is_open(self) -> bool:
        return self._session is not None

    def write(self, command: str) -> None:
        self._exchange(command, lambda session: session.write(command))

    def read(self) -> str:
        return _tidy(self._exchange("the last command", lambda session: session.read()))

    def query(self, command: str, extra_s: float = 0.0) -> str:
        """`extra_s` is how long the instrument may work before it can answer."""
        return _tidy(self._exchange(command, lambda session: session.query(command), extra_s))

    def number(self, command: str) -> float:
        return self.as_number(self.query(command), command)

    def as_number(self, reply: str, command: str) -> float:
        with contextlib.suppress(ValueError):
            if abs(value := float(reply)) < 1e37:  # SCPI's "no value" is 9.91E37
                return value
        raise self.nonsense(reply, command)

    def floats(self, command: str, newline_follows: bool) -> Floats:
        """A block of little-endian 32-bit numbers."""

        def fetch(session: Any) -> Any:
            return session.query_binary_values(
                command, "f", False, np.array, expect_termination=newline_follows
            )

        with np.errstate(invalid="ignore"):  # the caller refuses what is no number
            return np.asarray(self._exchange(command, fetch), dtype=np.float64)

    def nonsense(self, reply: str, command: str) -> InstrumentFault:
        """The error for a reply that fits no question; the two sides may be out of step."""
        self.close()
        return self.fault(f"answered {reply[:80]!r} to {command}: check its model and terminations")

    def fault(self, problem: str) -> InstrumentFault:
        return InstrumentFault(f"the {self.role} at {address(self._setup.resource)} {problem}")

    def close(self) -> None:
        """Only this session: the resource manager is shared with the user's own code."""
        session, self._session = self._session, None
        if session is not None:
            with contextlib.suppress(Exception):
                session.close()

    def _exchange(
        self, command: str, act: Callable[[MessageBasedResource], T], extra_s: float = 0.0
    ) -> T:
        timeout_s = self._bench.timeout + extra_s
        try:
            session = self._session or self._open()
            if timeout_s != self._timeout_s:
                session.timeout, self._timeout_s = timeout_s * 1000, timeout_s
            return act(session)
        except Exception as error:  # the backends raise anything, down to a bare Exception
            self.close()
            if "VI_ERROR_TMO" in str(error):
                raise self.fault(
                    f"did not answer {command} within {timeout_s:.3g} s: "
                    "check it and its link, or raise timeout in [bench]"
                ) from error
            raise self.fault(
                f"cannot be reached ({' '.join(str(error).split())}): "
                "check that it is on, and its resource"
            ) from error
        except BaseException:
            self.close()
            raise

    def _open(self) -> MessageBasedResource:
        import pyvisa

        setup, timeout_ms = self._setup, round(self._bench.timeout * 1000)
        manager = pyvisa.ResourceManager(self._bench.visa)
        session: Any = manager.open_resource(address(setup.resource), open_timeout=timeout_ms)
        self._session, self._timeout_s = session, self._bench.timeout
        session.timeout = timeout_ms
        session.chunk_size = _CHUNK_BYTES
        session.encoding = "latin-1"
        session.write_termination = setup.write_termination
        session.read_termination = self._reply_end
        if setup.baud_rate:
            session.baud_rate = setup.baud_rate
        if isinstance(session, pyvisa.resources.TCPIPSocket):
            _mend_socket(session)  # and never clear(), which can loop for ever on a socket
        elif not isinstance(session, pyvisa.resources.SerialInstrument):
            session.clear()  # these buses keep an unread reply from one session to the next
        return cast("MessageBasedResource", session)


class Port(Link):
    """A device that is driven by the commands written in the campaign."""

    _setup: CommandPort

    def identify(self) -> str | None:
        query = self._setup.identity_query
        return self.query(query) if query else None

    def send(self, commands: str) -> None:
        """Each line is one command."""
        for command in filter(None, map(str.strip, commands.split("\n"))):
            if self._setup.accepted is None:
                self.write(command)
            elif self._setup.accepted not in (reply := self.query(command)):
                raise BenchError(
                    f"the {self.role} answered {reply[:80]!r} to {command}: "
                    "check the command, and that it is under remote control"
                )


def filled(template: str, value: float) -> str:
    """`template` with hertz or degrees in its placeholders. All else in it is sent as it stands."""

    def fill(match: re.Match[str]) -> str:
        scaled = value / _SCALES[match[1]]
        return format(scaled, match[2]) if match[2] else display.number(scaled, 9)

    return PLACEHOLDER.sub(fill, template)


class _WatchedSocket(socket.socket):
    """pyvisa-py takes a closed connection for silence, and spins for the whole of a sweep."""

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        if data := super().recv(size, flags):
            return data
        raise ConnectionResetError("it closed the connection")


def _mend_socket(session: Any) -> None:
    """pyvisa-py has no public way to do this, and other backends do not need it."""
    with contextlib.suppress(AttributeError, LookupError, OSError):
        backend = session.visalib.sessions[session.session]
        # Nagle's algorithm costs 40 ms a command.
        backend.interface.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        timeout_s = backend.interface.gettimeout()
        backend.interface = _WatchedSocket(fileno=backend.interface.detach())
        backend.interface.settimeout(timeout_s)
        backend.max_recv_size = 2**16  # a trace comes in a few reads, not dozens


def _tidy(reply: str) -> str:
    return reply.strip("\0 \t\r\n")
