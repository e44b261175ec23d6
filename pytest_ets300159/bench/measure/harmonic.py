"""Telling the second harmonic that the analyser makes of the carrier from the terminal's own."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...campaign import Equipment
from ...common import display
from ...common.errors import BenchError
from ...rf.intervals import Interval
from ..drivers.protocols import SweepSettings
from ..drivers.rig import Arrangement
from ..instruments import Instruments
from ..recording.writer import Writer
from .sweeps import rbw_at_most

_STEP_DB = 10.0
_MOST_STEPS = 4
_MOST_ATTENUATION_DB = 70.0
_SAME_DB = 1.0
"""Switching the attenuator may itself move a level by this much."""
_STANDS_OUT = 10.0
"""As a ratio of powers. Such a signal can still be measured over 10 dB more noise."""
_LOOK_S = 0.1


def harmonic_band(equipment: Equipment, carrier_hz: float) -> Interval:
    """The third harmonic lies beyond 40 GHz."""
    low, high = equipment.nominated_band(carrier_hz)
    return 2 * low, 2 * high


def clean_attenuation(
    instruments: Instruments, writer: Writer, arrangement: Arrangement, band: Interval
) -> float:
    """The least attenuation at which what shows in `band` comes from outside the analyser.

    A mixer's second harmonic goes as the square of its input, so 10 dB more attenuation lowers
    its reading by 10 dB. A signal from outside reads the same.
    """
    (low, high), width = band, band[1] - band[0]
    rbw = rbw_at_most(instruments.equipment.occupied_bandwidth)
    wanted = SweepSettings(low - width, high + width, 101, rbw, "rms", _LOOK_S)

    def look(attenuation_db: float) -> tuple[float, float, float]:
        """The attenuation as read back, the signal's power, and that of the noise."""
        trace = instruments.sweep(replace(wanted, attenuation_db=attenuation_db))
        writer.add_check("check harmonic", trace, arrangement)
        power = 10 ** (trace.level_dbm / 10)
        noise = float(np.median(power))
        return trace.settings.attenuation_db, float(power.max()) - noise, noise

    attenuation, signal, noise = look(instruments.attenuation(arrangement))
    for _ in range(_MOST_STEPS):
        if signal < _STANDS_OUT * noise:
            return attenuation
        if attenuation + _STEP_DB > _MOST_ATTENUATION_DB:
            break
        more, then, noise = look(attenuation + _STEP_DB)
        if then > 0 and abs(10 * math.log10(then / signal)) <= _SAME_DB:
            return attenuation
        attenuation, signal = more, then
    raise BenchError(
        f"the level from {display.span(low, high)} still changes with the attenuation at "
        f"{attenuation:g} dB, so the analyser makes that harmonic itself: keep the carrier out of "
        f'the path "{arrangement.path.name}" with a filter'
    )
