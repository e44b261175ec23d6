"""Synthetic evidence whose margins follow from a line of arithmetic."""

import tomllib

import numpy as np

from pytest_ets300159.campaign import Campaign
from pytest_ets300159.evidence import Cut, MemorySource, Pattern, PatternKey, Spectrum, SpectrumKey
from pytest_ets300159.judge.judging import judge
from pytest_ets300159.standards import other_requirements

CARRIER = 14.25e9
PEAK_DBI = 43.0
FLOOR_DBI = -40.0
DECLARATION = """
format = 1
[equipment]
manufacturer = "Example Satcom"
model = "KU-120"
antenna_diameter = "1.2 m"
simultaneous_transmitters = 10
nominated_bandwidth = "2 MHz"
occupied_bandwidth = "1 MHz"
"""


def campaign(text):
    """`text` may begin with more keys of [equipment]."""
    return Campaign.model_validate(tomllib.loads(DECLARATION + text))


def cut(plane=0.0, co=(), cross=(), step=0.1, reach=180):
    """A beam 1.2° wide on a low floor, with (from, to, dBi) plateaus laid over it."""
    angle = np.round(np.arange(-reach, reach + step / 2, step), 9)
    beam = PEAK_DBI - 3 * (angle / 0.6) ** 2 - 1000 * (np.abs(angle) > 1.25)
    levels = [np.maximum(beam - down, FLOOR_DBI) for down in (0, 50)]
    for level, plateaus in zip(levels, (co, cross), strict=True):
        for start, end, value in plateaus:
            level[(angle >= start) & (angle <= end)] = value
    return Cut(angle, *levels, plane)


def carrier(dbw, rbw=4e3, detector="peak"):
    """The on-axis spectrum: `dbw` in each reading of the occupied megahertz."""
    frequency = CARRIER + np.arange(-3e6, 3e6 + 1, rbw / 4)
    level = np.where(np.abs(frequency - CARRIER) <= 5e5, dbw, -60.0)
    return Spectrum(frequency, level, rbw, detector)


def source(*cuts, on_axis=None, uncertainty=None, direction="transmit", frequency=CARRIER):
    spectra = {SpectrumKey("on_axis", "carrier_on", CARRIER): [on_axis]} if on_axis else {}
    pattern = Pattern(frequency, cuts, uncertainty_db=uncertainty)
    return MemorySource(spectra, {PatternKey(direction, frequency): [pattern]} if cuts else {})


def judged(text, evidence, id=None):
    """The result of the limit `id`, or of the only one."""
    loaded = campaign(text)
    requirements = other_requirements(loaded)
    (id,) = [id] if id else requirements
    return judge(requirements[id], loaded, evidence)
