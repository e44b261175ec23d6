"""What the virtual terminal emits: an L-band modem, a block up-converter and a reflector."""

from __future__ import annotations

import math
import random
from dataclasses import dataclass

import numpy as np

from .antenna import Antenna, ratio
from .spectrum import TrueSpectrum

MID_BAND_HZ = 14.25e9
OSCILLATOR_HZ = 13.05e9
_ROLL_OFF = 0.25
_PICOWATT = 1e-12
# Where the off-axis limit steps with the carrier on: the stricter limit in dBpW, and its side.
_STEPS = {
    3.4e9: (49, -1),
    10.7e9: (55, -1),
    13.6e9: (61, -1),
    14.9e9: (61, +1),
    21.2e9: (61, -1),
    28.0e9: (67, -1),
    29.0e9: (67, +1),
}


@dataclass(frozen=True)
class Spur:
    """A line that leaks from the housing, equally in all directions."""

    mid_band_hz: float
    """Where it is when the terminal is tuned to mid-band."""
    dbpw: float
    slope: float = 0.0
    """Hertz that it moves per hertz of tuning."""
    always: bool = False
    """Whether it stays when the carrier is off or disabled."""

    def line(self, carrier_hz: float) -> tuple[float, float]:
        """Its frequency, and its EIRP in dBpW."""
        return self.mid_band_hz + self.slope * (carrier_hz - MID_BAND_HZ), self.dbpw


@dataclass(frozen=True)
class MovingSpur:
    """A mixer product that tuning carries over a step in the limit, and into a filter's skirt.

    It is over the stricter limit from the step until the filter has taken off `excess_db`, and
    levels out 4 dB under that limit.
    """

    step_hz: float = 10.7e9
    crossing_hz: float = 14.13e9
    """The carrier that puts it on the step."""
    slope: float = 2.0
    window_hz: float = 15e6
    """How much of the tuning range is over the limit."""
    excess_db: float = 3.0

    @classmethod
    def from_seed(cls, seed: int) -> MovingSpur:
        """A random one, over the limit on 2 to 4 % of the band and at no default carrier."""
        draw = random.Random(seed)
        return cls(
            step_hz=draw.choice(list(_STEPS)),
            crossing_hz=MID_BAND_HZ + draw.choice([-1, 1]) * draw.uniform(50e6, 195e6),
            slope=draw.choice([-3, -2, -1, 1, 2, 3]),
            window_hz=draw.uniform(10e6, 20e6),
            excess_db=draw.uniform(2.5, 4.5),
        )

    @property
    def failing_carriers_hz(self) -> tuple[float, float]:
        end = self.crossing_hz + math.copysign(self.window_hz, self.slope * _STEPS[self.step_hz][1])
        return min(self.crossing_hz, end), max(self.crossing_hz, end)

    def line(self, carrier_hz: float) -> tuple[float, float]:
        """Its frequency, and its EIRP in dBpW."""
        limit, side = _STEPS[self.step_hz]
        offset = self.slope * (carrier_hz - self.crossing_hz)
        depth = max(side * offset / abs(self.slope) / self.window_hz, 0)
        return self.step_hz + offset, limit + max(self.excess_db * (1 - depth), -4)


@dataclass(frozen=True)
class Burst:
    """A line that leaks from the housing in every state, for `duty` of each period."""

    hz: float = 7.3e9
    dbpw: float = 58.0
    period_s: float = 0.2
    duty: float = 1 / 3


_OWN_SPURS = (
    Spur(OSCILLATOR_HZ, 46, always=True),
    Spur(2.5e9, 39, always=True),  # the modem's clock
    Spur(MID_BAND_HZ - OSCILLATOR_HZ, 41, slope=1),  # the intermediate frequency
    Spur(2 * OSCILLATOR_HZ - MID_BAND_HZ, 54, slope=-1),  # its image
    Spur(3 * OSCILLATOR_HZ - 2 * MID_BAND_HZ, 49, slope=-2),
    Spur(13.75e9, 66),  # over Table 2, but within the allowance for 20 MHz
    Spur(2 * OSCILLATOR_HZ, 52, always=True),
    Spur(2 * MID_BAND_HZ, 71, slope=2),  # the second harmonic, likewise allowed
)


@dataclass(frozen=True)
class TerminalModel:
    """A terminal that meets the standard, until a field is changed. Levels are on-axis EIRP."""

    eirp_dbw: float = 46.0
    symbol_rate: float = 0.9e6
    skirt_dbc: float = -45.0
    """The amplifier's regrowth at the carrier's edge. It falls 12 dB per half symbol rate."""
    frequency_error_hz: float = 2.0e3
    noise_dbw_per_100_khz: float = -36.0
    idle_noise_dbw_per_100_khz: float = -45.0
    leak_dbw: float = -15.0
    """What is left of the carrier, unmodulated, when it is off or disabled."""
    sidebands: tuple[tuple[float, float], ...] = ((-30e6, -16.0), (30e6, -16.0))
    """Lines that pass through the antenna: offset from the carrier, and dBW."""
    extra_spurs: tuple[Spur, ...] = ()
    moving_spur: MovingSpur | None = None
    transmit_antenna: Antenna = Antenna()  # noqa: RUF009 (it is immutable)
    receive_antenna: Antenna = Antenna()  # noqa: RUF009
    burst: Burst | None = None

    def beamed(self, state: str, carrier_hz: float) -> TrueSpectrum:
        """What leaves through the antenna, as on-axis EIRP in watts."""
        centre = carrier_hz + self.frequency_error_hz
        if state != "carrier_on":
            leak = TrueSpectrum.of([(centre, ratio(self.leak_dbw))])
            return leak + _amplifier_noise(self.idle_noise_dbw_per_100_khz)
        sidebands = TrueSpectrum.of((centre + hz, ratio(dbw)) for hz, dbw in self.sidebands)
        return self._carrier(centre) + sidebands + _amplifier_noise(self.noise_dbw_per_100_khz)

    def leaked(self, state: str, carrier_hz: float) -> TrueSpectrum:
        """What leaves the housing, as EIRP in watts."""
        is_on = state == "carrier_on"
        spurs = (*_OWN_SPURS, *self.extra_spurs)
        lines = [spur.line(carrier_hz) for spur in spurs if is_on or spur.always]
        if is_on and self.moving_spur:
            lines.append(self.moving_spur.line(carrier_hz))
        return TrueSpectrum.of((hz, ratio(dbpw) * _PICOWATT) for hz, dbpw in lines)

    def _carrier(self, centre_hz: float) -> TrueSpectrum:
        """A raised-cosine spectrum and its skirts, as a staircase. Offsets are in symbol rates."""
        flat, edge = (1 - _ROLL_OFF) / 2, (1 + _ROLL_OFF) / 2
        side = np.append(np.linspace(flat, edge, 20, endpoint=False), np.linspace(edge, 3, 41))
        edges = np.concatenate([-side[::-1], side])
        offset = np.abs(edges[1:] + edges[:-1]) / 2
        shape = np.cos(np.pi / 2 * np.clip((offset - flat) / _ROLL_OFF, 0, 1)) ** 2
        shape += 10 ** ((self.skirt_dbc - 24 * np.maximum(offset - edge, 0)) / 10)
        hertz = centre_hz + edges * self.symbol_rate
        density = shape * ratio(self.eirp_dbw) / self.symbol_rate
        return TrueSpectrum.of(blocks=np.column_stack([hertz[:-1], hertz[1:], density]))


def _amplifier_noise(dbw_per_100_khz: float) -> TrueSpectrum:
    edges = np.linspace(13.9e9, 14.6e9, 15)
    density = np.full(14, ratio(dbw_per_100_khz) / 100e3)
    return TrueSpectrum.of(blocks=np.column_stack([edges[:-1], edges[1:], density]))
