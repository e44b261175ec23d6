"""The complex field in an HFSS report: rE as real and imaginary parts, or magnitude and angle."""

from __future__ import annotations

import numpy as np

from ....evidence.base import Floats
from .fields import Complexes, Grid, decibels, phasor

PARTS = ("re", "im", "ang_deg", "cang_deg", "ang_rad", "cang_rad")
"""HFSS's functions that give a part of a complex number, and so no level by themselves."""

Parts = dict[tuple[str, str], Floats]
"""By function and component, like ("re", "theta"). Volts, or degrees for "ang"."""


def ludwig_3(theta: Floats, phi: Floats, parts: Parts) -> tuple[Floats, Floats] | None:
    """The levels of x and y in dBV; None unless both components are there with their phase."""
    e_theta, e_phi = _complex(parts, "theta"), _complex(parts, "phi")
    x, y = _complex(parts, "l3x"), _complex(parts, "l3y")
    if e_theta is not None and e_phi is not None and not np.isnan(phi).all():
        x, y = Grid("theta_phi", theta, phi).from_theta_phi(e_theta, e_phi)
    return None if x is None or y is None else (decibels(x), decibels(y))


def _complex(parts: Parts, component: str) -> Complexes | None:
    own = {function: values for (function, of), values in parts.items() if of == component}
    if {"re", "im"} <= set(own):
        return np.asarray(own["re"] + 1j * own["im"], dtype=np.complex128)
    return phasor(own["mag"], own["ang"]) if {"mag", "ang"} <= set(own) else None
