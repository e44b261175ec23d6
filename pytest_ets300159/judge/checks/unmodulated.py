"""The carrier was modulated as declared.

Regrowth and the emission's edges come from the modulation, so a bare carrier hides both. A filter
only widens what it shows: a carrier that measures under half its declared bandwidth is that narrow.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Finding
from ..spectrum.carrier import carrier_of, measured_bandwidth
from .observation import Aspect, Observation, Part, broken, names_of
from .records import Records

_LEAST_SHARE = 0.5


def check(records: Records) -> Iterator[Observation]:
    declared = records.equipment.occupied_bandwidth
    for key, spectra in records.scans("on_axis", "carrier_on"):
        carrier, swept = carrier_of(key), [each for each in spectra if not each.is_finals]
        if (seen := measured_bandwidth(records.campaign, carrier, swept)) is None:
            continue
        facts = {"at": carrier, "width": seen.width, "declared": declared}
        if round(seen.width - _LEAST_SHARE * declared, 3) < 0:
            finding = Finding("unmodulated", names=names_of(seen.sweep.spectra), **facts)
            yield broken(finding, [Part(key, Aspect.MODULATION)])
        elif seen.is_resolved:
            yield Observation(Finding("modulated", **facts))
