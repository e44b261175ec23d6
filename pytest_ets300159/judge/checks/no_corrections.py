"""An analyser's readings must not be taken for EIRP.

Between the terminal and the analyser lie tens of decibels: the free-space loss over 3 m alone is
42 dB at 1 GHz. So readings in an analyser's own units pass almost any limit until they are
corrected. Analysers do not display dBW or dBpW, so levels in those were converted by someone.

Corrections that stop short of the terminal, as with a cable alone, are suspect. They break it
if another entry at the same point needs a distance or the antenna's gain.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...evidence import Spectrum
from ..findings import Finding
from .observation import Observation, broken, levels_of, names_of, warning
from .records import Records

_ANALYSERS_UNITS = ("dBm", "dBuV", "dBmV", "W", "mW")


def check(records: Records) -> Iterator[Observation]:
    for key, spectra in records.spectra.items():
        fellows = [each for _, own in records.scans(key.point) for each in own]
        unstated = [each for each in spectra if not each.calibration.is_stated]
        if raw := [each for each in unstated if each.calibration.unit in _ANALYSERS_UNITS]:
            units = tuple(sorted({each.calibration.unit.replace("u", "µ") for each in raw}))
            finding = Finding("uncorrected", names=names_of(raw), units=units)
            yield broken(finding, levels_of(key, raw))
        elif short := [each for each in spectra if _stops_short(each, fellows)]:
            whole = names_of(each for each in fellows if each.calibration.chain.has_path)
            finding = Finding("stops_short", names=names_of(short), other=whole[:1])
            yield (broken if whole else warning)(finding, levels_of(key, short))
        else:
            yield Observation(Finding("corrected"))


def _stops_short(spectrum: Spectrum, fellows: Sequence[Spectrum]) -> bool:
    """A high loss may be a whole calibrated path, but not if another entry adds the path to it."""
    chain = spectrum.calibration.chain
    if spectrum.calibration.unit not in _ANALYSERS_UNITS or not chain.steps or chain.has_path:
        return False
    others = (each.calibration.chain for each in fellows)
    own = set(chain.signature)
    return not chain.may_include_path or any(
        each.has_path and own < set(each.signature) for each in others
    )
