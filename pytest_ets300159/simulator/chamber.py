"""The virtual test range: the state of everything in it, and what reaches the analyser."""

from __future__ import annotations

import functools
import math
import time
from dataclasses import dataclass

import numpy as np

from .antenna import SPEED_OF_LIGHT, ratio
from .spectrum import Floats, TrueSpectrum
from .terminal import MID_BAND_HZ, TerminalModel

_DEGREES_PER_SECOND = 6.0
_JAM_DEG = 3.0
_SOURCE_WATTS = 1e-8  # of the range's source, as an isotropic antenna would receive it


@dataclass(frozen=True)
class Route:
    """A horn, an amplifier or a pad, and a cable. Pairs hold at the ends of `range_hz`."""

    point: str
    range_hz: tuple[float, float]
    distance_m: float
    horn_dbi: tuple[float, float]
    cable_db: tuple[float, float]
    amplifier_db: float

    def gain(self, frequency_hz: Floats) -> Floats:
        """Received power over EIRP, by Friis: G(λ/4πd)². The horn passes little but its range."""
        net = np.interp(frequency_hz, self.range_hz, np.subtract(self.horn_dbi, self.cable_db))
        spreading = (SPEED_OF_LIGHT / (4 * math.pi * self.distance_m * frequency_hz)) ** 2
        passed = (frequency_hz > 0.9 * self.range_hz[0]) & (frequency_hz < 1.1 * self.range_hz[1])
        return np.asarray(passed * spreading * 10 ** ((net + self.amplifier_db) / 10))


ROUTES = {
    "low": Route("off_axis", (0.96e9, 12e9), 3, (6, 13), (1, 4), 32),
    "ku": Route("off_axis", (12e9, 18e9), 3, (18, 21), (4, 5), 22),
    "high": Route("off_axis", (18e9, 40e9), 3, (18, 23), (5, 9), 32),
    "boresight": Route("on_axis", (13.9e9, 14.6e9), 150, (20, 20.4), (4, 4.2), 0),
}
RECEIVE_ROUTE = "receive"


class Clock:
    """Totals the time that real instruments would take, and lets `pace` of it really pass."""

    def __init__(self, pace: float) -> None:
        self.pace = pace
        self.total_s = 0.0

    def spend(self, seconds: float) -> float:
        """Count `seconds`, and return how long they last on the wall clock."""
        self.total_s += seconds
        return seconds * self.pace


class Turntable:
    def __init__(self, clock: Clock, jams: bool) -> None:
        self._clock, self._jams = clock, jams
        self._from = self._to = 0.0
        self._started = self._ends = 0.0
        self._straining = False

    @property
    def moving(self) -> bool:
        return self._straining or time.monotonic() < self._ends

    @property
    def direction(self) -> int:
        return 1 if self._to > self._from else -1

    @property
    def angle_deg(self) -> float:
        now = time.monotonic()
        if now >= self._ends:
            return self._to
        share = (now - self._started) / (self._ends - self._started)
        return self._from + (self._to - self._from) * share

    def seek(self, angle_deg: float) -> None:
        self._from, self._started = self.angle_deg, time.monotonic()
        self._to = max(-_JAM_DEG, min(angle_deg, _JAM_DEG)) if self._jams else angle_deg
        self._straining = self._to != angle_deg
        travel = abs(self._to - self._from) / _DEGREES_PER_SECOND
        self._ends = self._started + self._clock.spend(travel + 0.3)

    def stop(self) -> None:
        self._to, self._ends, self._straining = self.angle_deg, 0.0, False


class Chamber:
    def __init__(self, terminal: TerminalModel, fault: str | None, pace: float) -> None:
        self.terminal = terminal
        self.fault = fault
        self.clock = Clock(pace)
        self.turntable = Turntable(self.clock, jams=fault == "stuck-positioner")
        self.state = "disabled"
        self.carrier_hz = MID_BAND_HZ
        self.route = "boresight"
        self.plane_deg = 0.0
        self.cross = False
        self.source_hz: float | None = None
        self.sweeps = 0
        self.sweeps_on_air = 0
        """With the carrier on, since the terminal was last tuned."""

    def eirp(self) -> TrueSpectrum:
        """The truth: watts of EIRP towards the measuring horn, in its polarisation."""
        beamed, leaked = _emissions(self.terminal, self._radiating(), self.carrier_hz, None)
        return self._aimed(beamed) + leaked

    def sweep(self) -> TrueSpectrum:
        """Watts at the analyser's input, during one more sweep."""
        self.sweeps += 1
        self.sweeps_on_air += self.state == "carrier_on"
        if self.route == RECEIVE_ROUTE:
            received = self._from_source()
        else:
            beamed, leaked = _emissions(
                self.terminal, self._radiating(), self.carrier_hz, self.route
            )
            received = self._aimed(beamed) + leaked
        return received.scaled(lambda _: ratio(-30)) if self.fault == "loose-cable" else received

    def burst(self) -> TrueSpectrum:
        """What joins `sweep()` while the terminal's burst is on."""
        if (burst := self.terminal.burst) is None or self.route == RECEIVE_ROUTE:
            return TrueSpectrum.of()
        line = TrueSpectrum.of([(burst.hz, ratio(burst.dbpw - 120))])
        return line.scaled(ROUTES[self.route].gain)

    def _radiating(self) -> str:
        has_died = self.fault == "dying-transmitter" and self.sweeps_on_air > 2
        return "disabled" if has_died or self.fault == "dead-transmitter" else self.state

    def _aimed(self, beamed: TrueSpectrum) -> TrueSpectrum:
        antenna = self.terminal.transmit_antenna
        gain = antenna.gain(self.carrier_hz, self.turntable.angle_deg, self.plane_deg, self.cross)
        share = gain / antenna.peak_gain(self.carrier_hz)
        return TrueSpectrum(beamed.lines * (1, share), beamed.blocks * (1, 1, share))

    def _from_source(self) -> TrueSpectrum:
        if (frequency := self.source_hz) is None:
            return TrueSpectrum.of()
        antenna = self.terminal.receive_antenna
        gain = antenna.gain(frequency, self.turntable.angle_deg, self.plane_deg, self.cross)
        return TrueSpectrum.of([(frequency, _SOURCE_WATTS * gain)])


@functools.lru_cache(maxsize=16)
def _emissions(
    terminal: TerminalModel, state: str, carrier_hz: float, route: str | None
) -> tuple[TrueSpectrum, TrueSpectrum]:
    beamed, leaked = terminal.beamed(state, carrier_hz), terminal.leaked(state, carrier_hz)
    if route is None:
        return beamed, leaked
    return beamed.scaled(ROUTES[route].gain), leaked.scaled(ROUTES[route].gain)
