"""An on-axis measurement is taken where the beam has formed.

At a distance d, the path from the dish's rim is longer than that from its centre by D²/8d. At
2D²/λ that is λ/16, and the gain reads 0.06 dB low. At D²/λ it is 0.2 dB. Much nearer, the power
stays in a tube as wide as the dish, and the inverse-square law gives an EIRP far too low.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...evidence import Spectrum
from ...evidence.corrections import SPEED_OF_LIGHT
from ..findings import Finding
from ..spectrum.carrier import carrier_of
from .observation import Observation, broken, levels_of, names_of, warning
from .records import Records


def check(records: Records) -> Iterator[Observation]:
    for key, spectra in records.scans("on_axis"):
        carrier = carrier_of(key)
        least = records.equipment.antenna_diameter**2 * carrier / SPEED_OF_LIGHT
        by_distance: dict[float, list[Spectrum]] = {}
        for each in spectra:
            if distance := each.calibration.chain.value("distance", carrier):
                by_distance.setdefault(distance, []).append(each)
        for distance, own in by_distance.items():
            facts = {"names": names_of(own), "distance": distance, "far": 2 * least}
            if distance < least:
                yield broken(Finding("near_field", least=least, **facts), levels_of(key, own))
            elif distance < 2 * least:
                yield warning(Finding("short_range", **facts), levels_of(key, own))
            else:
                yield Observation(Finding("far_field", at=carrier, **facts))
