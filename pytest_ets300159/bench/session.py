"""Running measurements on a bench, one at a time, and leaving it safe after each."""

from __future__ import annotations

from collections.abc import Callable

from ..campaign import Campaign
from ..common.errors import EvidenceError
from .drivers.exchanges import redactor
from .drivers.protocols import InstrumentFault, Surroundings
from .events import Alarm
from .instruments import Instruments
from .measure.carrier_check import StillRadiating
from .safety import interrupts
from .safety.recovery import recover

_MOST_FAULTS = 2
"""In a row. After that, each further measurement would only wait for its time-out."""


class Session:
    def __init__(self, campaign: Campaign, surroundings: Surroundings) -> None:
        assert campaign.bench is not None
        self._bench, self._equipment = campaign.bench, campaign.equipment
        self._campaign, self._surroundings = campaign, surroundings
        self._redacted = redactor(campaign.bench)
        self._instruments: Instruments | None = None
        self._faults = 0
        self._halted: str | None = None
        self.identities: dict[str, str] = {}
        self.terminal_identity: str | None = None
        self.dangers: list[str] = []

    def run(self, measure: Callable[[Instruments], None]) -> str | None:
        """Returns why the measurement failed, if it did."""
        if self._halted:
            return f"not measured, since {self._halted}"
        dangers, failure = [], None
        try:
            measure(self._connected())
            self._faults = 0
        except EvidenceError as error:
            failure = self._redacted(str(error))
            self._faults += isinstance(error, InstrumentFault)
            if isinstance(error, StillRadiating):
                dangers.append(f"the terminal is still transmitting: {error}")
            if self._faults >= _MOST_FAULTS or not self.identities:
                self._halted = failure
        finally:
            self._make_safe(dangers)
        return failure

    def halt(self, reason: str) -> None:
        """Nothing more is measured, and nobody is asked to do anything."""
        self._halted = self._halted or reason

    def close(self) -> None:
        try:
            self._make_safe([])  # in case an interrupt cut the last attempt short
        finally:
            instruments, self._instruments = self._instruments, None
            if instruments is not None:
                instruments.close()

    def _connected(self) -> Instruments:
        if self._instruments is None:
            self._surroundings.take_bench(self._surroundings)
            for event in recover(self._campaign, self._surroundings):
                if not isinstance(event, Alarm):  # disabling is tried again, and then alarms
                    self._surroundings.events.publish(event)
            self._instruments = Instruments(self._bench, self._equipment, self._surroundings)
            self.identities = {}
        self._instruments.transmitter.disable()  # whoever left it on
        if not self.identities:
            self.identities = self._instruments.identify()
            identity = self._instruments.identify_terminal()
            self.terminal_identity = identity and self._redacted(identity)
            for role, identity in self.identities.items():
                self._bench.note_identity(role, identity)
        self._instruments.analyser.prepare()
        return self._instruments

    def _make_safe(self, dangers: list[str]) -> None:
        if (instruments := self._instruments) is None:
            return
        problems = ["the terminal may still be transmitting: disabling it was interrupted"]
        with interrupts.put_off():
            try:
                problems = instruments.make_safe()
                if not (problems or dangers) and instruments.transmitter.is_in_doubt:
                    problems = [
                        "the terminal may still be transmitting: it was told to stop, but its own "
                        "word (state_query) is missing or has proved wrong, and the analyser could "
                        "not confirm it"
                    ]
            finally:
                found = [] if self.dangers else dangers + problems  # the first stands
                for danger in map(self._redacted, found):
                    self.halt(danger)
                    self.dangers.append(danger)
                    self._surroundings.events.publish(Alarm(danger))
