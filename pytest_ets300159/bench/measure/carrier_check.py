"""Confirming each state on the analyser, so that a dead transmitter cannot look clean."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...campaign.entries import State
from ...common import display
from ...common.errors import BenchError
from ...evidence import Detector, Spectrum
from ..drivers.protocols import SweepSettings, Trace
from ..drivers.rig import Arrangement
from ..instruments import Instruments
from ..recording.writer import Writer
from .sweeps import rbw_at_most

_GONE_DB = 10.0
"""This far under its EIRP a carrier has been switched off. Clause 6.5 judges what is left."""
_STANDS_OUT = 10.0
"""As a ratio of powers."""
_CLEARLY = 100.0
"""A carrier that stands out by this ratio can be seen to fall by `_GONE_DB`."""
_CHECK_S = 0.2
_POINTS = 1001


class StillRadiating(BenchError):
    """The analyser shows a carrier that should be gone."""


class CarrierCheck:
    """Looks at the carrier on the beam axis, for one measurement."""

    def __init__(
        self, instruments: Instruments, writer: Writer, carrier_hz: float, plane_deg: float = 0
    ):
        self.instruments, self.writer, self.carrier_hz = instruments, writer, carrier_hz
        path = instruments.bench.path_at(carrier_hz, "on_axis")
        assert path is not None
        self.on_axis = Arrangement(path, plane_deg=plane_deg)
        self._has_seen_carrier = False
        self._lit: dict[Arrangement, float] = {}
        """Where the carrier clearly showed when it was last on, with its level in dBm."""

    @contextlib.contextmanager
    def holding(self, state: State) -> Iterator[None]:
        """The carrier is seen first and last: a cable that fell off would look like silence.

        The first measurement also proves that the terminal stops when it is told to.
        """
        self.instruments.see_off = self._before_the_operator
        try:
            proof: list[State] = [] if self.instruments.transmitter.has_obeyed else ["disabled"]
            states: list[State] = ["carrier_on", *proof, state]
            for each, _ in itertools.groupby(states):
                self.confirm(each)
            yield
            self.confirm("carrier_on")
        except BaseException:
            with contextlib.suppress(BenchError, OSError):  # the session raises any alarm
                self.instruments.transmitter.disable()
                self._see_it_go()
            raise
        finally:
            self.instruments.see_off = None
        self.confirm("disabled")

    def look(self, state: State, sweep_time_s: float = _CHECK_S) -> Spectrum:
        trace = self._sweep(self.on_axis, state, sweep_time_s)
        frequency, chain = trace.frequency_hz, self.instruments.chains[self.on_axis.path.name]
        eirp, gap = chain.eirp_dbw(frequency, trace.level_dbm, "dBm"), chain.gap_reason(frequency)
        return Spectrum(frequency, eirp, trace.settings.rbw_hz, Detector.RMS, gap_reason=gap)

    def shows_through(self, arrangement: Arrangement) -> bool:
        """Even through a far side lobe, the carrier stands high above any spurious limit."""
        return self._shown(self._sweep(arrangement, "carrier_on", _CHECK_S))[1] > _STANDS_OUT

    def confirm(self, state: State) -> None:
        self.judge(state, self.look(state))

    def judge(self, state: State, spectrum: Spectrum) -> None:
        terminal, seen = self.instruments.bench.terminal, _total_dbw(spectrum)
        shown = f"the analyser shows {seen:.1f} dBW at {display.hertz(self.carrier_hz)}"
        if not np.isfinite(seen):
            raise BenchError(
                f'the path "{self.on_axis.path.name}" gives no EIRP for the carrier '
                f"({spectrum.gap_reason}): extend its corrections"
            )
        if state == "carrier_on" and seen < terminal.eirp - terminal.eirp_tolerance:
            raise BenchError(
                f"with the carrier on {shown}, not the declared {terminal.eirp:g} dBW: check the "
                "transmitter, the cables, the pointing and the path's corrections"
            )
        if state != "carrier_on" and seen > terminal.eirp - _GONE_DB:
            self.instruments.transmitter.note_radiating()
            error = StillRadiating if state == "disabled" else BenchError
            raise error(f"{shown} in the {state} state: check the command for that state")
        self._has_seen_carrier |= state == "carrier_on"
        if state == "disabled" and self._has_seen_carrier:
            self.instruments.transmitter.note_gone()

    def _before_the_operator(self) -> None:
        """Watch the carrier go, through whatever path is connected."""
        instruments, transmitter = self.instruments, self.instruments.transmitter
        now = instruments.arrangement
        if transmitter.state == "carrier_on" and now and _passes(now, self.carrier_hz):
            if now.path == self.on_axis.path and now.angle_deg and instruments.positioner:
                instruments.turn(0)
                now = replace(now, angle_deg=0.0)
            earlier = self._lit.get(now, -np.inf)
            if self._shown(self._take(now, "carrier_on", _CHECK_S))[0] < earlier - _GONE_DB:
                raise BenchError(
                    f'the carrier no longer shows through the path "{now.path.name}": check '
                    "the transmitter's protection and timers, and the cables"
                )
        transmitter.disable_for_operator()
        self._see_it_go()

    def _see_it_go(self) -> None:
        """Of a terminal that was told to stop. Nothing is moved or switched to find out."""
        transmitter, now = self.instruments.transmitter, self.instruments.arrangement
        if transmitter.is_seen_off or now is None or now not in self._lit:
            return
        if self._shown(self._take(now, "disabled", _CHECK_S))[0] > self._lit[now] - _GONE_DB:
            transmitter.note_radiating()
            raise StillRadiating(
                f'the analyser shows the carrier through the path "{now.path.name}" in the '
                "disabled state: check the command for that state"
            )
        transmitter.note_gone()

    def _shown(self, trace: Trace) -> tuple[float, float]:
        """The mean level in the nominated band in dBm, and its ratio to the power outside."""
        low, high = self.instruments.equipment.nominated_band(self.carrier_hz)
        power = 10 ** (trace.level_dbm / 10)
        inside = (trace.frequency_hz > low) & (trace.frequency_hz < high)
        mean, floor = power[inside].mean(), np.median(power if inside.all() else power[~inside])
        return float(10 * np.log10(mean)), float(mean / floor)

    def _sweep(self, arrangement: Arrangement, state: State, sweep_time_s: float) -> Trace:
        self.instruments.arrange(arrangement, state, self.carrier_hz)
        return self._take(arrangement, state, sweep_time_s)

    def _take(self, arrangement: Arrangement, state: State, sweep_time_s: float) -> Trace:
        """The nominated band and as much again on each side, in case the carrier is off tune."""
        instruments, (low, high) = self.instruments, arrangement.path.range
        reach = 1.5 * instruments.equipment.nominated_bandwidth
        wanted = SweepSettings(
            max(self.carrier_hz - reach, low),
            min(self.carrier_hz + reach, high),
            _POINTS,
            rbw_at_most(instruments.equipment.occupied_bandwidth / 30),
            "rms",
            sweep_time_s,
            instruments.attenuation(arrangement),
        )
        trace = instruments.sweep(wanted)
        if state == "carrier_on":
            level, rise = self._shown(trace)
            self._lit.pop(arrangement, None)
            if rise > _CLEARLY:
                self._lit[arrangement] = level
        self.writer.add_check(f"check {state}", trace, arrangement)
        return trace


def _passes(arrangement: Arrangement, carrier_hz: float) -> bool:
    low, high = arrangement.path.range
    return low < carrier_hz < high


def _total_dbw(spectrum: Spectrum) -> float:
    """Channel power: each reading over the filter's noise bandwidth is a density, summed."""
    assert spectrum.rbw_hz is not None
    step = spectrum.frequency_hz[1] - spectrum.frequency_hz[0]
    share = step / (spectrum.noise_bandwidth_factor * spectrum.rbw_hz)
    return float(10 * np.log10((10 ** (spectrum.eirp_dbw / 10)).sum() * share))
