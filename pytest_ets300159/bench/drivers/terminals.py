"""The terminal, controlled by commands, by hand or by a laboratory's own class."""

from __future__ import annotations

import re
import time
from collections.abc import Callable
from typing import get_args

from ...campaign.bench import Bench
from ...campaign.entries import State
from ...common import display
from ...common.errors import BenchError
from .link import Port, filled
from .protocols import Registry, Surroundings, Terminal

CONTROLS: Registry[Callable[[Port, Bench, Surroundings], Terminal]] = Registry()
"""By the `control` of `[bench.terminal]`. The port connects only if it is used."""

_POLL_S = 0.1
_BY_HAND: dict[State, str] = {
    "carrier_on": "Stand clear of the antenna, then switch the terminal's modulated carrier on.",
    "carrier_off": "Put the terminal in its carrier-off state: allowed to transmit, but silent.",
    "disabled": "Disable the terminal's transmission.",
}


@CONTROLS.add("commands")
class CommandedTerminal:
    def __init__(self, port: Port, bench: Bench, _: Surroundings | None = None) -> None:
        self._port, self._setup, self._timeout_s = port, bench.terminal, bench.timeout
        self._commanded: list[State] = ["disabled"]
        """The last first."""

    def tune(self, carrier_hz: float) -> None:
        assert self._setup.tune is not None
        self._port.send(filled(self._setup.tune, abs(carrier_hz - self._setup.oscillator)))

    def set_state(self, state: State) -> None:
        self._commanded = [state, *(each for each in self._commanded if each != state)]
        self._port.send(getattr(self._setup, state))

    def state(self) -> State | None:
        """Any other reply is waited out: an up-converter may be warming up."""
        if (query := self._setup.state_query) is None:
            return None
        deadline = time.monotonic() + self._timeout_s
        known = self._setup.state_replies.model_dump().values()
        while (state := self._meaning(reply := self._port.query(query, expected=known))) is None:
            if time.monotonic() > deadline:
                self._port.close()
                raise self._port.fault(
                    f"answers {self._port.quoted(reply)} to {query}: add that to its "
                    "state_replies, or give accepted if it answers every command"
                )
            time.sleep(_POLL_S)
        return state

    def _meaning(self, reply: str) -> State | None:
        """The longest match. Of two states that share a reply, the one commanded later."""
        states: list[State] = [*self._commanded, *get_args(State)]
        texts = {each: getattr(self._setup.state_replies, each) for each in states}
        # After a prompt or an address, but "10" is not "0" and "unmuted" is not "muted".
        fitting = (s for s in texts if re.search(rf"(?i)(?<!\w){re.escape(texts[s])}$", reply))
        return max(fitting, key=lambda each: len(texts[each]), default=None)


@CONTROLS.add("operator")
class OperatedTerminal:
    def __init__(self, port: Port, bench: Bench, surroundings: Surroundings) -> None:
        self._ask = surroundings.ask
        self._state: State | None = None

    def tune(self, carrier_hz: float) -> None:
        self._ask(f"Tune the terminal to {display.hertz(carrier_hz, 9)}.")

    def set_state(self, state: State) -> None:
        if state != self._state:
            self._state = None
            self._ask(_BY_HAND[state])
            self._state = state

    def state(self) -> State | None:
        return self._state


@CONTROLS.add("hook")
def _own_terminal(port: Port, bench: Bench, surroundings: Surroundings) -> Terminal:
    if surroundings.own_terminal is None:
        raise BenchError(
            'the terminal has control = "hook": '
            "return it from pytest_ets300159_terminal in a conftest.py"
        )
    return surroundings.own_terminal
