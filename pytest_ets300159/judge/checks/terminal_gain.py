"""The gain that turns a conducted reading into on-axis EIRP is the antenna's own.

It is the same quantity as the transmit pattern's gain on the axis. Across the band they differ by
20 log(14.5/14) = 0.3 dB, and the rest of the 1.5 dB is for the two measurements' uncertainty.
Off the axis, `terminal_gain` is rightly that of a side lobe.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...evidence import Spectrum
from ...rf.decibels import rounded
from ..findings import Finding
from ..spectrum.carrier import carrier_of
from .observation import Observation, broken, levels_of, names_of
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
                else:
                    yield Observation(Finding("gains_agree", **facts))
