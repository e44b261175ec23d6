"""What the on-axis spectrum shows of the carrier itself."""

from __future__ import annotations

from collections.abc import Sequence

from ...campaign import Campaign, Equipment
from ...evidence import Spectrum, SpectrumKey
from ...rf.intervals import Interval
from ...rf.spectrum.occupancy import Occupancy, occupied_bandwidth
from ..findings import Finding
from .rule import sweeps

OCCUPIED_SHARE = 0.99
"""The occupied bandwidth holds this share of the power, as the Radio Regulations define it."""
_SEARCHED_BANDWIDTHS = 5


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
