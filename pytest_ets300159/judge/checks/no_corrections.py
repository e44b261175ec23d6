"""An analyser's readings must not be taken for EIRP.

Between the terminal and the analyser lie tens of decibels: the free-space loss over 3 m alone is
42 dB at 1 GHz. So readings in an analyser's own units pass almost any limit until they are
corrected. Analysers do not display dBW or dBpW, so levels in those were converted by someone.
"""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Finding
from .observation import Observation, broken, levels_of, names_of
from .records import Records

_ANALYSERS_UNITS = ("dBm", "dBuV", "dBmV", "W", "mW")


def check(records: Records) -> Iterator[Observation]:
    for key, spectra in records.spectra.items():
        unstated = [each for each in spectra if not each.calibration.is_stated]
        if raw := [each for each in unstated if each.calibration.unit in _ANALYSERS_UNITS]:
            units = tuple(sorted({each.calibration.unit.replace("u", "µ") for each in raw}))
            finding = Finding("uncorrected", names=names_of(raw), units=units)
            yield broken(finding, levels_of(key, raw))
        else:
            yield Observation(Finding("corrected"))
