"""The carrier shows in an off-axis scan, which proves that the path was connected.

Even through a back lobe of −20 dBi, a transmitter of 1 W radiates 100 dBpW. That is tens of
decibels over any limit on spurious emissions, and so over the floor of a set-up that can judge one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...evidence import Detector, Spectrum
from ...rf.decibels import rounded
from ...rf.intervals import Interval
from ..findings import Finding
from ..spectrum.emissions import FREQUENCY_ERROR
from .observation import Aspect, Observation, Part, broken, names_of, warning
from .records import Records, median_of, sampled

_SHOWS_DB = 10.0
_DISAGREE_DB = 15.0
"""More than a peak and an RMS detector differ by on a modulated carrier."""


def check(records: Records) -> Iterator[Observation]:
    equipment, scans = records.equipment, dict(records.scans("off_axis", "carrier_on"))
    rises: dict[float | None, dict[Spectrum, float]] = {}
    bands: dict[float | None, Interval] = {}
    for carrier in {key.carrier_hz for key in scans if not key.probe}:
        band = bands[carrier] = (
            equipment.transmit_band if carrier is None else equipment.nominated_band(carrier)
        )
        pool = (e for key in scans if key.carrier_hz in (carrier, None) for e in scans[key])
        rises[carrier] = {each: rise for each in pool if (rise := _rise(each, band)) is not None}
    shown = {at for at, own in rises.items() if max(own.values(), default=0) >= _SHOWS_DB}
    for carrier, own in rises.items():
        keys = [key for key in scans if key.carrier_hz == carrier]
        taken: Sequence[Spectrum] = [*own] or [each for key in keys for each in scans[key]]
        if notched := [each for each in taken if each.calibration.has_notch]:
            yield warning(
                Finding("notched", names=names_of(notched)),
                (Part(key, Aspect.LEVELS) for key in keys),
            )
        if carrier in shown:
            if dull := _contradicting(own, bands[carrier]):
                finding = Finding("carrier_lower", names=names_of(dull), by=_DISAGREE_DB)
                yield broken(finding, (Part(key, Aspect.LEVELS) for key in keys))
            yield Observation(Finding("carrier_seen", at=_at(carrier), rise=max(own.values())))
        elif any(each.calibration.has_notch for each in taken) or (shown and not own):
            continue  # these scans could not show it
        else:
            finding = Finding(
                "carrier_unseen" if own else "carrier_unscanned",
                at=_at(carrier),
                names=names_of(taken),
                rise=max(own.values(), default=0.0),
                needed=_SHOWS_DB,
            )
            unproven = [key for key in records.spectra if key.carrier_hz not in shown]
            shared = records.through_same_corrections(own, unproven)
            yield broken(finding, [*(Part(key, Aspect.LEVELS) for key in keys), *shared])


def _at(carrier: float | None) -> Finding:
    return Finding("in_transmit_band") if carrier is None else Finding("at_carrier", at=carrier)


def _contradicting(scans: Iterable[Spectrum], band: Interval) -> list[Spectrum]:
    """Those that read the carrier far lower than a like scan with no wider filter does."""
    unfiltered = (each for each in scans if not each.calibration.has_notch)
    tops = {each: _highest(each, _as_shown(each, band)) for each in unfiltered}
    return [
        each
        for each, top in tops.items()
        if each.detector is Detector.PEAK
        and each.frequency_hz[0] <= band[0] < band[1] <= each.frequency_hz[-1]
        and any(
            other.setup.matches(each.setup)
            and (other.rbw_hz or np.inf) <= (each.rbw_hz or 0)
            and theirs > top + _DISAGREE_DB
            for other, theirs in tops.items()
        )
    ]


def _as_shown(spectrum: Spectrum, band: Interval) -> Interval:
    """Where a wide sweep's frequency error may put what lies in `band`."""
    error = FREQUENCY_ERROR * float(spectrum.frequency_hz[-1] - spectrum.frequency_hz[0])
    return band[0] - error, band[1] + error


def _highest(spectrum: Spectrum, band: Interval) -> float:
    """A coarse bin may hold the carrier, though its centre lies outside the band."""
    frequency = spectrum.frequency_hz
    reach = float(np.median(np.diff(frequency[:1001]))) / 2
    first = frequency.searchsorted(band[0] - reach)
    inside = spectrum.eirp_dbw[first : frequency.searchsorted(band[1] + reach, "right")]
    return float(inside[np.isfinite(inside)].max(initial=-np.inf))


def _rise(spectrum: Spectrum, band: Interval) -> float | None:
    """How far the highest reading in `band` is over the median; None if there is none."""
    median = median_of(sampled(spectrum.eirp_dbw))
    if spectrum.is_finals or median is None or spectrum.frequency_hz.size < 2:
        return None
    return rounded(top - median) if (top := _highest(spectrum, band)) > -np.inf else None
