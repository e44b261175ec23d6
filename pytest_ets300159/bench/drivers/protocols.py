"""What the drivers have in common, and ask of own classes and whatever runs the bench."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, Protocol, TypeVar

import numpy as np

from ...campaign.entries import State
from ...common.errors import BenchError
from ...evidence.base import Floats
from ..events import Events, Prompt

T = TypeVar("T")
_SETTLING = 2.0
_TUNING_HZ_PER_S = 25e9


class Registry(dict[str, T]):
    """The drivers of one kind. Each adds itself where it is defined."""

    def add(self, name: str) -> Callable[[T], T]:
        def register(driver: T) -> T:
            if self.setdefault(name, driver) is not driver:
                raise ValueError(f"two drivers are registered as {name!r}: rename one")
            return driver

        return register


class InstrumentFault(BenchError):
    """An instrument fell silent or stuck, so the next measurement may well fare no better."""


@dataclass(frozen=True)
class SweepSettings:
    """Start and stop are equal in zero span."""

    start_hz: float
    stop_hz: float
    points: int
    rbw_hz: float
    detector: Literal["peak", "rms"]
    sweep_time_s: float = 0.0
    """When asking, the least: the analyser's coupled time stands if it is longer, as for 0."""
    attenuation_db: float = 10.0
    vbw_hz: float | None = None
    reference_dbm: float | None = None
    count: int = 1
    """How many sweeps are held at their maximum. Each takes `sweep_time_s`."""


def swept_s(settings: SweepSettings) -> float:
    """The least time for a swept filter, k·span/RBW², or for tuning if that is slower.

    A Gaussian filter's peak voltage falls by (1 + (2 ln 2 / πk)²)^(-1/4): 0.1 dB for k = 2.
    """
    span_hz = settings.stop_hz - settings.start_hz
    return span_hz * max(_SETTLING / settings.rbw_hz**2, 1 / _TUNING_HZ_PER_S)


@dataclass(frozen=True, eq=False)
class Trace:
    """Raw readings at the analyser's input, evenly spaced from start to stop."""

    settings: SweepSettings
    """As the analyser read them back."""
    level_dbm: Floats
    overloaded: bool
    uncalibrated: bool
    """The analyser's own warning that it swept too quickly for its filters, and so reads low."""

    @property
    def frequency_hz(self) -> Floats:
        return np.linspace(self.settings.start_hz, self.settings.stop_hz, self.settings.points)


class Analyser(Protocol):
    """A laboratory's own analyser. If it has `close()`, that is called when the bench is left."""

    def identify(self) -> str:
        """Maker, model, serial number and firmware, with commas between, as *IDN? gives them."""

    def sweep(self, wanted: SweepSettings) -> Trace:
        """Take a new trace, and return it with the settings that the instrument reads back.

        One that cannot hold returns `count=1`, and is called again for each further sweep.
        """


class Positioner(Protocol):
    """A laboratory's own positioner, in its own degrees. It too may have `close()`."""

    def identify(self) -> str:
        """Maker, model, serial number and firmware, with commas between."""

    def seek(self, angle_deg: float) -> None:
        """Start to move, without taking a short cut past the ends of the travel. Do not wait."""

    def position(self) -> float:
        """The angle that it reads now."""

    def is_busy(self) -> bool:
        """Whether it is moving. False if it cannot say."""

    def stop(self) -> None:
        """Stop at once."""


class Terminal(Protocol):
    """The terminal under test. A method returns once its command has taken effect, or raises."""

    def tune(self, carrier_hz: float) -> None:
        """Set the centre of the nominated band. Called only while the terminal is disabled."""

    def set_state(self, state: State) -> None:
        """Go to "carrier_on", "carrier_off" or "disabled"."""

    def state(self) -> State | None:
        """The state that the terminal reports, or None if it cannot say."""


@dataclass(frozen=True)
class Surroundings:
    """What a bench needs from whatever runs it."""

    operator: Callable[[str], None]
    """Returns once a person has carried out the instruction."""
    find_terminal: Callable[[], Terminal | None] = lambda: None
    """Gives the laboratory's own terminal, for `control = "hook"`."""
    take_bench: Callable[[Surroundings], None] = lambda _: None
    """Called before connecting, so that another campaign can give the bench up."""
    events: Events = field(default_factory=Events)
    find_analyser: Callable[[], Analyser | None] = lambda: None
    find_positioner: Callable[[], Positioner | None] = lambda: None
    """Like `find_terminal`, but called whenever the bench is taken, as these are closed with it."""

    def ask(self, instruction: str) -> None:
        self.events.publish(Prompt(instruction))
        self.operator(instruction)

    @cached_property
    def own_terminal(self) -> Terminal | None:
        return self.find_terminal()
