"""The gain that turns a conducted reading into on-axis EIRP is the antenna's own.

It is the same quantity as the transmit pattern's gain on the axis. Across the band they differ by
20 log(14.5/14) = 0.3 dB, and the rest of the 1.5 dB is for the two measurements' uncertainty.
Off the axis, `terminal_gain` is rightly that of a side lobe.

Either may be the wrong one. If the pattern's is the lower, all its lobes may read that much low.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...evidence import PatternKey, Spectrum
from ...rf.decibels import rounded
from ..findings import Finding
from ..spectrum.carrier import carrier_of
from .observation import Aspect, Observation, Part, broken, levels_of, names_of
from .records import Records

_ALLOWED_DB = 1.5


def check(records: Records) -> Iterator[Observation]:
    for key, spectra in records.scans("on_axis"):
        carrier = carrier_of(key)
        by_gain: dict[float, list[Spectrum]] = {}
        for each in spectra:
            if (stated := each.calibration.chain.value("terminal_gain", carrier)) is not None:
                by_gain.setdefault(stated, []).append(each)
        for pattern in records.transmit_near(carrier, records.beams) if by_gain else ():
            measured = records.gain_of(pattern)
            for stated, own in by_gain.items():
                facts = {"stated": stated, "measured": measured, "at": pattern.frequency_hz}
                if rounded(abs(stated - measured)) > _ALLOWED_DB:
                    finding = Finding(
                        "gains_differ", names=names_of(own), allowed=_ALLOWED_DB, **facts
                    )
                    yield broken(finding, levels_of(key, own))
                    if measured < stated:
                        lobes = broken(finding, [Part(pattern, Aspect.GAIN)])
                        low_by = stated - measured + _guard_band(records, pattern)
                        yield replace(lobes, at_most_db=low_by)
                else:
                    yield Observation(Finding("gains_agree", **facts))


def _guard_band(records: Records, key: PatternKey) -> float:
    if records.campaign.judgement.decision_rule != "guard_band":
        return 0.0
    return max(each.uncertainty_db or 0 for each in records.patterns[key])
