"""Confirming each state on the analyser, so that a dead transmitter cannot look clean."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator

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

    @contextlib.contextmanager
    def holding(self, state: State) -> Iterator[None]:
        """The carrier is seen first and last: a cable that fell off would look like silence."""
        try:
            self.confirm("carrier_on")
            if state != "carrier_on":
                self.confirm(state)
            yield
            self.confirm("carrier_on")
        except BaseException:
            self._see_it_go()
            raise
        self.confirm("disabled")

    def look(self, state: State, sweep_time_s: float = _CHECK_S) -> Spectrum:
        trace = self._sweep(self.on_axis, state, sweep_time_s)
        frequency, chain = trace.frequency_hz, self.instruments.chains[self.on_axis.path.name]
        eirp, gap = chain.eirp_dbw(frequency, trace.level_dbm, "dBm"), chain.gap_reason(frequency)
        return Spectrum(frequency, eirp, trace.settings.rbw_hz, Detector.RMS, gap_reason=gap)

    def shows_through(self, arrangement: Arrangement) -> bool:
        """Even through a far side lobe, the carrier stands high above any spurious limit."""
        trace = self._sweep(arrangement, "carrier_on", _CHECK_S)
        low, high = self.instruments.equipment.nominated_band(self.carrier_hz)
        power = 10 ** (trace.level_dbm / 10)
        inside = (trace.frequency_hz > low) & (trace.frequency_hz < high)
        return bool(power[inside].mean() > _STANDS_OUT * np.median(power[~inside]))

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

    def _sweep(self, arrangement: Arrangement, state: State, sweep_time_s: float) -> Trace:
        """The nominated band and as much again on each side, in case the carrier is off tune."""
        instruments, (low, high) = self.instruments, arrangement.path.range
        instruments.arrange(arrangement, state, self.carrier_hz)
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
        self.writer.add_check(f"check {state}", trace, arrangement)
        return trace

    def _see_it_go(self) -> None:
        """After a failure, for a terminal that cannot say. Nothing is moved to find out."""
        instruments = self.instruments
        with contextlib.suppress(BenchError, OSError):
            instruments.transmitter.disable()
            can_tell = self._has_seen_carrier and instruments.arrangement == self.on_axis
            if can_tell and not instruments.transmitter.is_known_disabled:
                self.confirm("disabled")


def _total_dbw(spectrum: Spectrum) -> float:
    """Channel power: each reading over the filter's noise bandwidth is a density, summed."""
    assert spectrum.rbw_hz is not None
    step = spectrum.frequency_hz[1] - spectrum.frequency_hz[0]
    share = step / (spectrum.noise_bandwidth_factor * spectrum.rbw_hz)
    return float(10 * np.log10((10 ** (spectrum.eirp_dbw / 10)).sum() * share))
