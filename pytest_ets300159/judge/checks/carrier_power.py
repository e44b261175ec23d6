"""The carrier on the axis has the power that is declared, and one that a VSAT can have.

EIRP is the transmitter's power times the antenna's gain. The transmitters of such terminals give
from a fraction of a watt to some tens of watts, so 10 mW to 1 kW leaves out only a slip. Without a
pattern the gain is η(πD/λ)², with η = 60 %. A sweep breaks the check only if its bounds on the
power lie wholly outside, so a peak detector or a wide filter does not.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...evidence import Spectrum, SpectrumKey
from ...results import CheckStatus
from ...rf.decibels import rounded
from ...rf.intervals import Interval
from ...rf.pattern.cuts import aperture_gain
from ...rf.spectrum.carrier_power import Power, around, carrier_power
from ...rf.spectrum.sweep import Sweep
from ..findings import Finding
from ..spectrum.carrier import carrier_of
from ..spectrum.emissions import STANDS_OUT_DB
from ..spectrum.rule import sweeps
from .observation import Aspect, Observation, Part, broken, names_of, warning
from .records import Records, median_of, path_of, sampled

_FROM_DECLARED_DB = 3.0
_TRANSMITTER_DBW = (-20.0, 30.0)
_EFFICIENCY = 0.6

Reading = tuple[Sequence[Sweep], Power]


def check(records: Records) -> Iterator[Observation]:
    found = {
        key: [*_of_carrier(records, key, spectra)]
        for key, spectra in records.scans("on_axis", "carrier_on")
    }
    # A path that read another carrier rightly is not in doubt at that carrier.
    statuses = [(key.carrier_hz, each.status) for key, own in found.items() for each, _ in own]
    proven = {at for at, _ in statuses if (at, CheckStatus.BROKEN) not in statuses}
    unproven = [key for key in records.spectra if key.carrier_hz not in proven]
    for own in found.values():
        for each, spectra in own:
            if each.status is CheckStatus.BROKEN and each.can_be_waived:
                shared = records.through_same_corrections(spectra, unproven)
                yield replace(each, doubted=(*each.doubted, *shared))
            else:
                yield each


def _of_carrier(
    records: Records, key: SpectrumKey, spectra: Sequence[Spectrum]
) -> Iterator[tuple[Observation, list[Spectrum]]]:
    """What each sweep says of one carrier, with the spectra that say it."""
    equipment, carrier = records.equipment, carrier_of(key)
    half = equipment.occupied_bandwidth / 2
    occupied = carrier - half, carrier + half
    band = min(equipment.nominated_band(carrier), occupied)
    scans = sweeps([each for each in spectra if not each.is_finals], records.campaign.judgement)
    scans = [each for each in scans if each.touching(*occupied).centre.size]
    readings = _readings(scans, occupied, band)
    slips = [_slip(records, carrier, reading) for reading in readings]
    whole = [Part(key, Aspect.LEVELS)]
    strongest = max(readings, key=lambda each: each[1].least, default=None)
    for (own, power), slip in zip(readings, slips, strict=True):
        assert strongest is not None
        taken = [spectrum for sweep in own for spectrum in sweep.spectra]
        shows, names = any(_stands_out(each, band) for each in own), names_of(taken)
        if slip is None:
            if power.most < math.inf:
                reads = Finding("carrier_reads", names=names, at=carrier, power=_said(power))
                yield Observation(reads), taken
        elif None in slips and _is_other_polarisation(own[0], strongest[0][0]):
            continue
        elif None in slips and not shows:
            yield warning(Finding("carrier_filtered", names=names, at=carrier), whole), taken
        else:
            yield broken(slip, whole), taken
    if scans and not any(_shows_carrier(records, carrier, each, band) for each in scans):
        unseen = broken(Finding("no_carrier", carrier=carrier), [Part(key, Aspect.CARRIER)])
        yield replace(unseen, can_be_waived=False), []


def _readings(scans: Sequence[Sweep], occupied: Interval, band: Interval) -> list[Reading]:
    """Each sweep by itself; and, if none covers the carrier, those of one set-up together."""
    alone: list[Reading] = [([each], carrier_power([each], occupied, band)) for each in scans]
    if any(power.most < math.inf for _, power in alone):
        return [each for each in alone if each[1].most < math.inf]
    groups: dict[object, list[Sweep]] = {}
    for each in scans:
        groups.setdefault((each.setup, path_of(each.spectra[0])), []).append(each)
    return [(own, carrier_power(own, occupied, band)) for own in groups.values()]


def _slip(records: Records, carrier: float, reading: Reading) -> Finding | None:
    (own, power), declared = reading, records.equipment.eirp
    names = names_of(spectrum for sweep in own for spectrum in sweep.spectra)
    found = Finding("carrier_reads", names=names, at=carrier, power=_said(power))
    if declared is not None and (by := _outside(power, declared, _FROM_DECLARED_DB)):
        return Finding("carrier_not_as_declared", found=found, eirp=declared, slip=_cause(by))
    gain, is_measured = _gain(records, carrier)
    low, high = _TRANSMITTER_DBW
    if by := _outside(power, gain + (low + high) / 2, (high - low) / 2):
        facts = {"gain": gain, "is_measured": is_measured, "is_weak": by < 0}
        return Finding("carrier_impossible", found=found, slip=_cause(by), **facts)
    return None


def _outside(power: Power, middle: float, reach: float) -> float:
    """By how much the bounds miss `middle` ± `reach`: negative if they lie under it."""
    under, over = rounded(power.most - middle + reach), rounded(power.least - middle - reach)
    return min(under, 0) or max(over, 0)


def _gain(records: Records, carrier: float) -> tuple[float, bool]:
    if near := records.transmit_near(carrier, records.beams):
        return float(np.mean([*map(records.gain_of, near)])), True
    ideal = aperture_gain(carrier, records.equipment.antenna_diameter)
    return ideal + 10 * math.log10(_EFFICIENCY), False


def _said(power: Power) -> Finding:
    return Finding("power_bounds", least=power.least, most=power.most)


def _cause(by: float) -> Finding:
    return Finding("slip_reads_low" if by < 0 else "slip_reads_high")


def _is_other_polarisation(sweep: Sweep, strongest: Sweep) -> bool:
    """A cross-polar scan rightly shows the carrier tens of decibels down."""
    return sweep.setup.polarisation != strongest.setup.polarisation


def _stands_out(sweep: Sweep, band: Interval) -> bool:
    """Whether anything in `band` stands over the rest of the sweep."""
    is_outside = (sampled(sweep.centre) < band[0]) | (sampled(sweep.centre) > band[1])
    usual = median_of(sampled(sweep.level)[is_outside])
    return usual is None or bool(around(sweep, band).level.max() > usual + STANDS_OUT_DB)


def _shows_carrier(records: Records, carrier: float, sweep: Sweep, band: Interval) -> bool:
    """A carrier may fill its sweep, and then shows only by its power."""
    least = carrier_power([sweep], band, band).least
    return _stands_out(sweep, band) or least >= _gain(records, carrier)[0] + _TRANSMITTER_DBW[0]
