"""What each part of a bench must be able to do."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, Protocol

import numpy as np

from ...campaign.entries import State
from ...common.errors import BenchError
from ...evidence.base import Floats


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
    """When asking, the least: the analyser's own choice stands if it is longer."""
    attenuation_db: float = 10.0
    vbw_hz: float | None = None
    reference_dbm: float | None = None


@dataclass(frozen=True, eq=False)
class Trace:
    settings: SweepSettings
    """As the analyser read them back."""
    level_dbm: Floats
    overloaded: bool
    uncalibrated: bool

    @property
    def frequency_hz(self) -> Floats:
        return np.linspace(self.settings.start_hz, self.settings.stop_hz, self.settings.points)


class Analyser(Protocol):
    def identify(self) -> str: ...

    def prepare(self) -> None:
        """Put it in a known state, unless it is in one."""

    def sweep(self, wanted: SweepSettings) -> Trace: ...


class Positioner(Protocol):
    """Angles are from the beam axis."""

    resolution_deg: float

    def limits(self) -> tuple[float, float]: ...

    def move(self, angle_deg: float) -> float:
        """Return once it stands there, with the angle that it reads back."""

    def stop(self) -> None: ...


class Terminal(Protocol):
    """The terminal under test. A method returns once its command has taken effect, or raises."""

    def tune(self, carrier_hz: float) -> None:
        """Set the centre of the nominated band. Called only while the terminal is disabled."""

    def set_state(self, state: State) -> None:
        """Go to "carrier_on", "carrier_off" or "disabled"."""

    def state(self) -> State | None:
        """The state that the terminal reports, or None if it cannot say."""


class Operator(Protocol):
    def ask(self, instruction: str) -> None:
        """Return once a person has done it."""
