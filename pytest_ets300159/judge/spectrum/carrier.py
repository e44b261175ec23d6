"""What the on-axis spectrum shows of the carrier itself."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...campaign import Equipment
from ...common import display
from ...evidence import Spectrum, SpectrumKey
from ...judge import tables
from ...rf.masks import Piece
from .rule import SpectrumRule

_STANDS_OUT_DB = 3.0


def carrier_of(key: SpectrumKey | None) -> float:
    if key is None or key.carrier_hz is None:
        raise ValueError("an on-axis spectrum needs its carrier")
    return key.carrier_hz


def inside_nominated_band(
    equipment: Equipment, carrier: float, limit: float, name: str, bandwidth: float
) -> SpectrumRule:
    return SpectrumRule((Piece(*equipment.nominated_band(carrier), limit, name),), bandwidth, "dBW")


def near_in_band(equipment: Equipment, carrier: float) -> tuple[float, float]:
    half = tables.NEAR_IN_OVER_OCCUPIED * equipment.occupied_bandwidth / 2
    return carrier - half, carrier + half


def emission_band(equipment: Equipment, carrier: float) -> tuple[float, float]:
    """The wider of the nominated and the near-in band: where the emission's edges are sought."""
    return min(equipment.nominated_band(carrier), near_in_band(equipment, carrier))


def missing_carrier(
    equipment: Equipment, carrier: float, spectra: Sequence[Spectrum]
) -> tuple[str, ...]:
    """Why the spectra seem to be of a dead transmitter or a loose cable, if they do.

    A sweep shows the carrier if it has more in the nominated band than spurious radiation may
    reach; or more than a silent terminal may emit, standing out from the rest of the sweep.
    """
    low, high = equipment.nominated_band(carrier)
    was_measured = False
    for spectrum in spectra:
        frequency, level = spectrum.frequency_hz, spectrum.eirp_dbw
        first, last = np.searchsorted(frequency, [low, high])
        inside = level[first:last][level[first:last] < np.inf]
        if not inside.size:
            continue
        stride = max(1, level.size // 1000)
        outside = np.concatenate([level[:first:stride], level[last::stride]])
        outside = np.sort(outside[outside < np.inf])
        widening = max(1.0, tables.SPURIOUS_BANDWIDTH / (spectrum.rbw_hz or np.inf))
        density = inside.max() + 10 * np.log10(widening)
        usual = outside[outside.size // 2] if outside.size > 1 else -np.inf
        stands_out = inside.max() > usual + _STANDS_OUT_DB
        if density > (tables.ON_AXIS_SILENT_DBW if stands_out else tables.ON_AXIS_DBW):
            return ()
        was_measured |= bool(frequency[0] <= carrier <= frequency[-1])
    reason = (
        f"no carrier shows at {display.hertz(carrier)}: check that the terminal was transmitting, "
        "and the entry's carrier and corrections"
    )
    return (reason,) if was_measured else ()
