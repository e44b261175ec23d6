"""The exchanges with one device, and what is done when its connection fails."""

from __future__ import annotations

import contextlib
import os
import re
import time
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Any, TypeVar

import numpy as np

from ...campaign.bench import PLACEHOLDER, Bench, CommandPort, Connection
from ...common import display
from ...common.errors import BenchError
from ...evidence.base import Floats
from . import exchanges, visa
from .echo import Echo
from .protocols import InstrumentFault

T = TypeVar("T")
_SCALES = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "deg": 1.0}
_IDLE_S = 5.0
"""After this long, a network connection may have been dropped without a sign."""
_RETRY_AFTER_S = (0.2, 1.0)
"""A port that takes one connection may need a moment to give up the last."""
_GREETING_S = 0.5
"""How long a greeting may take to begin, or may pause."""
_FRAMING = "baud_rate, data_bits, parity and stop_bits"


class TimedOut(InstrumentFault):
    """No answer came."""


class Unreachable(InstrumentFault):
    """A new connection failed."""


class Dropped(InstrumentFault):
    """A connection that had worked is gone. The device may have lost any of its settings."""


def repeated(step: Callable[[], T]) -> T:
    """Do `step` again from its start if a connection drops.

    A link never repeats one command itself: after a restart, "carrier on" would transmit untuned,
    and "go" might move another axis. So `step` must set up all that it needs once `Dropped` has
    been raised, and must do no harm if some of it had been done.
    """
    with contextlib.suppress(Dropped):
        return step()
    for pause_s in _RETRY_AFTER_S:
        with contextlib.suppress(Dropped, Unreachable):
            return step()
        time.sleep(pause_s)
    return step()


def address(resource: str) -> str:
    """A resource written as "$NAME" is taken from that environment variable."""
    if not resource.startswith("$"):
        return resource
    if not (found := os.environ.get(resource[1:])):
        raise BenchError(f"{resource[1:]} is not in the environment: set it to a VISA resource")
    return found


class Link:
    """Connects when first used.

    After any failure it is closed, since a late reply would answer the next query. A driver that
    finds it not open must assume nothing of the device's settings.
    """

    def __init__(self, role: str, setup: Connection, bench: Bench, reply_end: str = "\n") -> None:
        self.role = role
        self._setup, self._bench = setup, bench
        self._reply_end = setup.read_termination or reply_end
        self._redacted = exchanges.redactor(bench)
        self._session: Any = None
        self._timeout_s = bench.timeout
        self._echo = Echo()
        self._used_at = 0.0
        self._has_answered = self._left_newline = False

    @property
    def is_open(self) -> bool:
        return self._session is not None

    @property
    def timeout_s(self) -> float:
        return self._bench.timeout

    def write(self, command: str) -> None:
        self._exchange(command, lambda: self._send(command))

    def read(self) -> str:
        return self._exchange("the last command", self._answer)

    def query(self, command: str, extra_s: float = 0.0) -> str:
        """`extra_s` is how long the instrument may work before it can answer."""
        return self._exchange(command, partial(self._ask, command), extra_s)

    def number(self, command: str) -> float:
        return self.as_number(self.query(command), command)

    def as_number(self, reply: str, command: str) -> float:
        with contextlib.suppress(ValueError):
            if abs(value := float(reply)) < 1e37:  # SCPI's "no value" is 9.91E37
                return value
        raise self.nonsense(reply, command)

    def floats(self, command: str, newline_follows: bool) -> Floats:
        """A block of little-endian 32-bit numbers."""

        def fetch() -> Any:
            self._send(command)
            deadline = time.monotonic() + self._timeout_s
            while self._echo.is_present and self._echo.awaited:
                self._echo.removed_from(self._line(deadline))
            numbers = visa.read_floats(self._session, newline_follows)
            self._note("<", f"(a block of {len(numbers)} numbers)")
            return numbers

        cure = "if it sends no newline after a trace, set newline_after_block = false"
        numbers = self._exchange(command, fetch, cure=cure if newline_follows else None)
        self._left_newline = not newline_follows
        with np.errstate(invalid="ignore"):  # the caller refuses what is no number
            return np.asarray(numbers, dtype=np.float64)

    def nonsense(self, reply: str, command: str, check: str = "its model") -> InstrumentFault:
        """The error for a reply that fits no question; the two sides may be out of step."""
        self.close()
        return self.fault(
            f"answered {self.quoted(reply)} to {command}: check {check}, and {self._line_keys()}"
        )

    def quoted(self, reply: str) -> str:
        return repr(self._redacted(reply)[:80])

    def fault(self, problem: str, kind: type[InstrumentFault] = InstrumentFault) -> InstrumentFault:
        self._note("!", problem)
        return kind(f"the {self.role} at {self._setup.resource} {self._redacted(problem)}")

    def close(self) -> None:
        """Only this session: the resource manager is shared with the user's own code."""
        session, self._session = self._session, None
        self._echo.start_again()
        self._left_newline = False
        if session is not None:
            self._note("-", "closed")
            with contextlib.suppress(Exception):
                session.close()

    def _send(self, command: str) -> None:
        visa.check_connected(self._session)
        if self._setup.pause:
            time.sleep(max(self._used_at + self._setup.pause - time.monotonic(), 0))
        self._note(">", command)
        self._echo.expect(command)
        self._session.write(command)

    def _ask(self, command: str) -> str:
        self._send(command)
        return self._answer()

    def _line(self, deadline: float) -> str:
        if time.monotonic() > deadline:  # it chatters, and never answers
            raise TimeoutError
        line = self._session.read()
        self._note("<", line)
        return _tidy(line)

    def _answer(self) -> str:
        """The next line that is no echo."""
        echo, skipped = self._echo, None
        deadline = time.monotonic() + self._timeout_s
        while True:
            try:
                line = self._line(deadline)
            except Exception as error:
                if not (skipped and visa.is_time_out(error) and self._may_repeat(skipped)):
                    raise
                answer, echo.is_present = skipped, False
                break
            if (rest := echo.removed_from(line)) is None:
                skipped = line
            elif not (echo.is_present and echo.awaited) and (rest or not skipped):  # not left over
                answer, echo.is_present = rest, bool(echo.is_present or skipped)
                break
        echo.awaited.clear()
        if self._left_newline and not answer:
            self.close()
            raise self.fault("sends a newline after a trace: set newline_after_block = true")
        self._has_answered, self._left_newline = True, False
        return answer

    def _may_repeat(self, line: str) -> bool:
        """Whether `line`, after which nothing came, is an answer that only looks like an echo."""
        return False

    def _exchange(
        self, command: str, act: Callable[[], T], extra_s: float = 0.0, cure: str | None = None
    ) -> T:
        timeout_s, was_open = self._bench.timeout + extra_s, self.is_open
        was_idle = was_open and time.monotonic() - self._used_at > _IDLE_S
        resource = address(self._setup.resource)
        try:
            if not was_open:
                self._note("-", f"connecting to {self._setup.resource}")
                self._timeout_s = self._bench.timeout
                self._session = visa.open_session(
                    self._bench.visa, resource, self._setup, self._reply_end, self._timeout_s
                )
            if timeout_s != self._timeout_s:
                self._session.timeout, self._timeout_s = timeout_s * 1000, timeout_s
            return act()
        except BaseException as error:  # the backends raise anything, down to a bare Exception
            self.close()
            if isinstance(error, BenchError) or not isinstance(error, Exception):
                raise
            kind: type[InstrumentFault]
            if visa.is_time_out(error):
                is_dropped = was_idle and not extra_s and resource.upper().startswith("TCPIP")
                kind = Dropped if is_dropped else TimedOut
                problem = f"did not answer {command} within {timeout_s:.3g} s: {self._if_silent()}"
                problem += f"; {cure}" if cure else ""
            else:
                kind = Dropped if was_open else Unreachable
                cause = " ".join(str(error).split())
                problem = f"cannot be reached ({cause}): {_if_unreachable(cause)}"
            raise self.fault(problem, kind) from None  # the cause may quote a secret
        finally:
            self._used_at = time.monotonic()

    def _if_silent(self) -> str:
        if self._has_answered:
            return "check it and its link, raise timeout in [bench], or give it a pause"
        return f"check that it is on, its {self._line_keys()}, and timeout in [bench]"

    def _line_keys(self) -> str:
        ends = "write_termination and read_termination"
        return f"{ends}, {_FRAMING}" if self._is_serial() else ends

    def _is_serial(self) -> bool:
        return self._address().startswith(("ASRL", "COM"))

    def _is_socket(self) -> bool:
        return self._address().endswith("SOCKET")

    def _address(self) -> str:
        return address(self._setup.resource).upper()

    def _note(self, sign: exchanges.Sign, text: str) -> None:
        exchanges.note(self.role, sign, self._redacted(text))


class Port(Link):
    """A device that is driven by the commands written in the campaign."""

    _setup: CommandPort
    _question: str | None = None
    """The last command, if its answer cannot be the command itself."""
    _sent_on: Any = None
    """The session that last carried a command."""
    _greeted_on: Any = None
    """The session whose greeting, if it has one, is known to be over."""

    def identify(self) -> str | None:
        query = self._setup.identity_query
        return self.query(query) if query else None

    def send(self, commands: str) -> None:
        """Each line is one command."""
        accepted = self._setup.accepted
        for command in filter(None, map(str.strip, commands.split("\n"))):
            if not accepted:
                self.write(command)
                continue
            cure = "if it does not answer commands, remove accepted"
            reply = self._exchange(command, partial(self._ask, command), cure=cure)
            if not any(text in reply for text in accepted):
                raise BenchError(
                    f"the {self.role} answered {self.quoted(reply)} to {command}: check the "
                    "command, and that it is under remote control, or add that to accepted"
                )

    def query(self, command: str, extra_s: float = 0.0, expected: Collection[str] = ()) -> str:
        """It may be asked twice. `expected` are whole answers, which no greeting would be."""
        self._question = command.strip()
        try:
            return self._exchange(command, partial(self._ask_greeted, command, expected), extra_s)
        finally:
            self._question = None

    def nonsense(self, reply: str, command: str, check: str = "") -> InstrumentFault:
        return super().nonsense(reply, command, "accepted, if it answers every command")

    def _send(self, command: str) -> None:
        session, is_idle = self._session, time.monotonic() - self._used_at > _IDLE_S
        is_stale = is_idle and self._sent_on is session
        if is_stale and self._is_socket() and not visa.is_watched(session):
            raise ConnectionError("a vendor's VISA cannot tell whether an idle socket is open")
        if self._setup.accepted and self._sent_on is not session:
            time.sleep(_GREETING_S)
        if not self._echo.awaited and (unread := visa.take_unread(session)):
            self._note("<", f"(unasked) {unread}")
        self._sent_on = session
        super()._send(command)

    def _ask_greeted(self, command: str, expected: Collection[str]) -> str:
        """A stream's first answer may be a greeting: that is heard out, and it is asked again."""
        self._send(command)
        sent, answer = list(self._echo.awaited), self._answer()
        may_greet = self._greeted_on is not self._session and (
            self._is_socket() or self._is_serial()
        )
        self._greeted_on = self._session
        if not may_greet or answer in expected:
            return answer
        heard = [answer, *self._until_quiet()]
        self._echo.reconsider(sent, heard)
        answer = self._ask(command)
        if not any(line.endswith(answer) or answer.endswith(line) for line in heard if line):
            # So slow that this answered the first asking. The second must not answer another.
            self._echo.expect(command)
            with visa.unless_silent():
                answer = self._answer()
            self._echo.awaited.clear()
        return answer

    def _until_quiet(self) -> Iterator[str]:
        deadline = time.monotonic() + self._timeout_s
        self._session.timeout = _GREETING_S * 1000
        with visa.unless_silent():
            while True:
                yield self._line(deadline)
        self._session.timeout = self._timeout_s * 1000

    def _may_repeat(self, line: str) -> bool:
        """Some acknowledge a command by repeating it, or name a state by its command."""
        return self._echo.is_present is None and not line.endswith(self._question or "\n")


def filled(template: str, value: float) -> str:
    """`template` with hertz or degrees in its placeholders. All else in it is sent as it stands."""

    def fill(match: re.Match[str]) -> str:
        scaled = value / _SCALES[match[1]]
        return format(scaled, match[2]) if match[2] else display.number(scaled, 9)

    return PLACEHOLDER.sub(fill, template)


def _if_unreachable(cause: str) -> str:
    if re.search(r"(?i)install|librar|wrapper", cause):
        return "install what it needs, or choose another visa in [bench]"
    return "check that it is on, that nothing else is connected to it, and its resource"


def _tidy(reply: str) -> str:
    return reply.strip("\0 \t\r\n")
