"""No trace is quieter than thermal noise.

A matched source at T₀ = 290 K delivers kT₀ = −174 dBm in each hertz, and every receiver adds its
own noise to that. The 10 dB allow for a horn that sees cold sky, and for averaging in decibels.
The same holds at the measuring antenna's terminals, where the level is the reading plus the
losses, less the amplifiers. That is where an amplifier shows that is listed twice, or is off.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...evidence import Spectrum
from ...evidence.corrections import FIELD_STRENGTH
from ...rf.decibels import rounded
from ..findings import Finding
from .observation import Observation, broken, levels_of, names_of
from .records import Records, median_of, sampled

_KT0_DBM_PER_HZ = -174.0
_ALLOWED_DB = 10.0


class _Floor(NamedTuple):
    """A trace's median at one place in the path, in dBm."""

    over_thermal: float
    median: float
    is_as_read: bool
    name: str
    rbw: float


_FLOORS: WeakKeyDictionary[Spectrum, _Floor | None] = WeakKeyDictionary()
"""A live run is checked again after each measurement."""


def check(records: Records) -> Iterator[Observation]:
    lowest: list[_Floor] = []
    for key, spectra in records.spectra.items():
        _FLOORS.update({each: _floor(each) for each in spectra if each not in _FLOORS})
        floors = {each: own for each in spectra if (own := _FLOORS[each])}
        lowest += floors.values()
        if low := [each for each, floor in floors.items() if floor.over_thermal < -_ALLOWED_DB]:
            worst = min(floors.values())
            others = tuple(name for name in names_of(low) if name != worst.name)
            thermal = worst.median - worst.over_thermal
            finding = Finding("under_thermal", floor=worst, thermal=thermal, others=others)
            yield broken(finding, levels_of(key, low))
    if lowest and (floor := min(lowest)).over_thermal >= -_ALLOWED_DB:
        is_over = floor.over_thermal >= 0
        yield Observation(
            Finding("over_thermal", floor=floor, is_over=is_over, allowed=_ALLOWED_DB)
        )


def _floor(spectrum: Spectrum) -> _Floor | None:
    """As read if that is impossible by itself, and otherwise the lower of the two."""
    if spectrum.rbw_hz is None:
        return None
    calibration, frequency = spectrum.calibration, sampled(spectrum.frequency_hz)
    read = at_terminals = sampled(spectrum.eirp_dbw) - calibration.added_db + 30
    # A field strength is no power in a cable. Its EIRP, which is higher, stands in.
    for step in () if calibration.unit == FIELD_STRENGTH else calibration.chain.steps:
        added = step.added_db(frequency, is_field=calibration.chain.has("antenna_factor"))
        read = read - added
        if step.kind != "loss" and (step.kind != "gain" or step.in_dbi):
            at_terminals = at_terminals - added
    thermal = _KT0_DBM_PER_HZ + 10 * math.log10(spectrum.rbw_hz)
    floors = [
        _Floor(rounded(median - thermal), median, is_as_read, spectrum.origin.name, spectrum.rbw_hz)
        for levels, is_as_read in ((read, True), (at_terminals, False))
        if (median := median_of(levels)) is not None
    ]
    if floors and floors[0].over_thermal < -_ALLOWED_DB:
        return floors[0]
    return min(floors, default=None)
