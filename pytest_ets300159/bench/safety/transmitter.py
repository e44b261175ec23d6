"""The terminal behind a guard: tuned only inside its band, and each state read back."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable
from typing import TypeVar

from ...campaign import Equipment
from ...campaign.bench import Bench
from ...campaign.entries import State
from ...common import display
from ...common.errors import BenchError
from ..drivers import exchanges
from ..drivers.link import Dropped, repeated
from ..drivers.protocols import InstrumentFault, Terminal
from .mark import Mark

T = TypeVar("T")
_POLL_S = 0.1


def tuning_problem(equipment: Equipment, carrier_hz: float) -> str | None:
    """Why the terminal may not be tuned there, if it may not."""
    low, high = equipment.transmit_band
    lowest, highest = equipment.nominated_band(carrier_hz)
    if low <= lowest and highest <= high:
        return None
    return (
        f"a carrier at {display.hertz(carrier_hz, 9)} would put the nominated band outside the "
        f"declared transmit band, {display.span(low, high)}: choose one further inside"
    )


class Transmitter:
    """`mark` is on the disk from before it may transmit until it is known to be disabled."""

    def __init__(self, terminal: Terminal, bench: Bench, equipment: Equipment, mark: Mark) -> None:
        self._terminal, self._equipment, self._mark = terminal, equipment, mark
        self._settle_s, self._timeout_s = bench.terminal.settle, bench.timeout
        self._is_believed = not mark.was_seen_on
        self.state: State | None = None
        """As last commanded; None if that command may not have arrived."""
        self.carrier_hz: float | None = None
        self.is_known_disabled = False
        """By its own word, or because the analyser saw the carrier go."""
        self.is_seen_off = False
        """The analyser has seen the carrier go since it was last enabled."""
        self.has_obeyed = False
        """It has seen that at least once, so the command and the terminal's word are proved."""
        self._was_enabled = False
        self._settled: State | None = None
        """The last state that was reached and waited for."""
        self._expected: tuple[State | None, ...] = ()
        """After a dropped connection: the states that it may rightly be found in."""

    @property
    def is_in_doubt(self) -> bool:
        return self._was_enabled and not self.is_known_disabled

    def enter(self, state: State, carrier_hz: float) -> None:
        if problem := tuning_problem(self._equipment, carrier_hz):
            raise BenchError(problem)
        if self.state != "disabled" and (state, carrier_hz) != (self.state, self.carrier_hz):
            self._require_held()
        repeated(lambda: self._enter(state, carrier_hz))

    def disable(self) -> None:
        repeated(self._disable)

    def disable_for_operator(self) -> None:
        """Even one that was disabled long ago is asked again: it may have restarted on the air."""
        self._require_held()
        self.disable()
        if not self._is_believed:
            marks = " and ".join(map(str, self._mark.own))
            raise BenchError(
                "nobody is sent to the antenna, since the analyser once showed a carrier that this "
                f"terminal had denied: see that it is off and obeys, then delete {marks}"
            )

    def note_radiating(self) -> None:
        """The analyser shows a carrier that should be gone, so it is told to stop once more."""
        self.state = self._settled = None
        self.is_known_disabled = self.is_seen_off = self._is_believed = False
        with contextlib.suppress(BenchError):  # the carrier is the greater trouble
            self._mark.set(was_seen_on=True)

    def note_gone(self) -> None:
        """The analyser has seen the carrier go."""
        self.is_known_disabled = self.is_seen_off = self.has_obeyed = self._is_believed = True
        self._mark.clear()

    def _require_held(self) -> None:
        """Before a new command, which would hide that it tripped while it was being measured."""
        if (held := self.state) is None:
            return
        found = repeated(lambda: self._call(self._terminal.state))
        if found not in (held, None):
            self.state = self.carrier_hz = self._settled = None
            self.is_known_disabled = self.is_seen_off = False
            raise InstrumentFault(
                f"the terminal was {held}, and now reports {found}: check its supply, its "
                "protection and timers, and that nothing else controls it"
            )

    def _enter(self, state: State, carrier_hz: float) -> None:
        if expected := self._expected:
            found, self._expected = self._call(self._terminal.state), ()
            if found not in (*expected, None):
                raise InstrumentFault(
                    f"the terminal's connection dropped in the {expected[0]} state, and it is now "
                    f"{found}: keep its port from timing out, and check its supply"
                )
        if carrier_hz != self.carrier_hz:
            self._disable()
            self.carrier_hz = None
            exchanges.note("terminal", "-", f"tuning it to {carrier_hz:.0f} Hz")
            self._call(lambda: self._terminal.tune(carrier_hz))
            self.carrier_hz = carrier_hz
        if state != self.state:
            self._command(state)

    def _disable(self) -> None:
        if self.state != "disabled":
            self._command("disabled")

    def _command(self, state: State) -> None:
        if state != "disabled":
            self._mark.set()
            self.is_seen_off = False
        exchanges.note("terminal", "-", f"setting it to {state}")
        self.state, self.is_known_disabled = None, False
        self._was_enabled |= state != "disabled"
        before, self._settled, self._expected = self._settled, None, ()
        try:
            self._call(lambda: self._terminal.set_state(state))
            reported = self._await(state)
        except Dropped:
            self._expected = (before, state) if before else ()
            raise
        self.state, self.is_known_disabled = state, reported == "disabled" and self._is_believed
        if self.is_known_disabled:
            self._mark.clear()
        if state != before:  # or a port might time out during each wait, for ever
            time.sleep(self._settle_s)
        self._settled = state

    def _await(self, state: State) -> State | None:
        deadline = time.monotonic() + self._timeout_s
        while (reported := self._call(self._terminal.state)) not in (state, None):
            if time.monotonic() > deadline:
                raise InstrumentFault(
                    f"the terminal reports {reported} after being set to {state}: "
                    "check its commands and interlocks"
                )
            time.sleep(_POLL_S)
        exchanges.note("terminal", "-", f"it reports {reported or 'nothing'}")
        return reported

    def _call(self, method: Callable[[], T]) -> T:
        """A laboratory's own class may raise anything."""
        try:
            return method()
        except BenchError:
            self.state = self.carrier_hz = None  # it may have been restarted
            raise
        except Exception as error:
            raise InstrumentFault(f"the terminal's control raised {error!r}: mend it") from error
