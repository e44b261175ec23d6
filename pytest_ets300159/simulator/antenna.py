"""The virtual reflector: a tapered circular aperture, with scatter from its struts and rim."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

SPEED_OF_LIGHT = 299_792_458.0

_EDGE_FIELD = 0.2
_X = np.cos((np.arange(128) + 0.5) * np.pi / 256)
# The illumination projected on a diameter, times the weights of Gauss-Chebyshev quadrature.
_PROJECTION = _EDGE_FIELD * (1 - _X**2) + (1 - _EDGE_FIELD) * 2 / 3 * (1 - _X**2) ** 2
_PROJECTION /= _PROJECTION.sum()


def ratio(decibels: float) -> float:
    return float(10 ** (decibels / 10))


@dataclass(frozen=True)
class Antenna:
    diameter_m: float = 1.2
    efficiency: float = 0.64
    scatter_dbi: float = 20.0
    """The co-polar scatter follows this minus 25 log of the angle."""
    cross_scatter_dbi: float = 8.0
    discrimination_db: float = 38.0
    """On the axis. Towards the edge of the beam it is a few decibels less."""

    def peak_gain(self, frequency_hz: float) -> float:
        """η(πD/λ)²: 4πA/λ² of a circular aperture, times its efficiency."""
        return self.efficiency * (math.pi * self.diameter_m * frequency_hz / SPEED_OF_LIGHT) ** 2

    def gain(
        self, frequency_hz: float, angle_deg: float, plane_deg: float = 0.0, cross: bool = False
    ) -> float:
        """A power ratio. The far field is the Fourier transform of the projected illumination."""
        off_axis = abs((angle_deg + 180) % 360 - 180)
        theta = math.radians(off_axis)
        u = math.pi * self.diameter_m * frequency_hz / SPEED_OF_LIGHT * math.sin(theta)
        field = float(_PROJECTION @ np.cos(u * _X)) * math.cos(theta) if off_axis < 90 else 0.0
        aperture = self.peak_gain(frequency_hz) * field**2
        if not cross:
            return aperture + _scatter(self.scatter_dbi, off_axis, plane_deg)
        lobes = 1 + 0.5 * (min(u, 4) * math.sin(math.radians(2 * plane_deg))) ** 2
        leakage = aperture * ratio(-self.discrimination_db) * lobes
        return leakage + _scatter(self.cross_scatter_dbi, off_axis, plane_deg)


def _scatter(at_one_degree_dbi: float, off_axis: float, plane_deg: float) -> float:
    """Lobes 1.3° apart, which start outside the main beam and level out behind the dish."""
    envelope = ratio(at_one_degree_dbi) * min(max(off_axis, 2.2), 35) ** -2.5
    ripple = 0.6 + 0.4 * math.cos(2 * math.pi * off_axis / 1.3 + math.radians(plane_deg))
    return float(envelope * ripple * min(off_axis / 2.2, 1) ** 8)
