"""What the on-axis spectrum shows of the carrier itself."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...campaign import Campaign, Equipment
from ...evidence import Spectrum, SpectrumKey
from ...rf.intervals import Interval
from ...rf.spectrum.occupancy import Occupancy, occupied_bandwidth
from ..findings import Finding
from .rule import sweeps

OCCUPIED_SHARE = 0.99
"""The occupied bandwidth holds this share of the power, as the Radio Regulations define it."""
_SEARCHED_BANDWIDTHS = 5
_STANDS_OUT_DB = 3.0
_BANDWIDTH = 100e3
_WEAKEST_CARRIER_DBW, _STRONGEST_SPUR_DBW = -21.0, 4.0
"""In that bandwidth: what a silent VSAT, and a spur of a transmitting one, may reach on axis."""


def carrier_of(key: SpectrumKey | None) -> float:
    if key is None or key.carrier_hz is None:
        raise ValueError("an on-axis spectrum needs its carrier")
    return key.carrier_hz


def mistuned(equipment: Equipment, key: SpectrumKey) -> tuple[Finding, ...]:
    """A carrier outside the declared band would excuse an interval that the standard does not."""
    low, high = equipment.transmit_band
    if key.carrier_hz is None or low <= key.carrier_hz <= high:
        return ()
    return (Finding("mistuned", carrier=key.carrier_hz),)


def measured_bandwidth(
    campaign: Campaign, carrier: float, spectra: Sequence[Spectrum]
) -> Occupancy | None:
    """The occupied bandwidth by the finest sweep that shows both flanks, resolved or not."""
    equipment, scans = campaign.equipment, sweeps(spectra, campaign.judgement)
    half = equipment.occupied_bandwidth / 2
    reach = max(equipment.nominated_bandwidth / 2, _SEARCHED_BANDWIDTHS * half)

    def showing(needed: Interval) -> list[Occupancy]:
        span = carrier - reach, carrier + reach
        return [
            *filter(
                None, (occupied_bandwidth(each, needed, span, OCCUPIED_SHARE) for each in scans)
            )
        ]

    # A sweep narrower than the declared band can still show that the declaration is too wide.
    seen = showing((carrier - half, carrier + half)) or showing((carrier, carrier))
    return min(seen, key=lambda each: (each.resolution, each.width), default=None)


def missing_carrier(
    equipment: Equipment, carrier: float, spectra: Sequence[Spectrum]
) -> tuple[Finding, ...]:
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
        widening = max(1.0, _BANDWIDTH / (spectrum.rbw_hz or np.inf))
        density = inside.max() + 10 * np.log10(widening)
        usual = outside[outside.size // 2] if outside.size > 1 else -np.inf
        stands_out = inside.max() > usual + _STANDS_OUT_DB
        if density > (_WEAKEST_CARRIER_DBW if stands_out else _STRONGEST_SPUR_DBW):
            return ()
        was_measured |= bool(frequency[0] <= carrier <= frequency[-1])
    return (Finding("no_carrier", carrier=carrier),) if was_measured else ()
