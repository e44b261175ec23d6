"""Synthetic campaigns and evidence whose right answers are known in closed form."""

import math

import numpy as np
import pytest

from pytest_ets300159.campaign import Campaign
from pytest_ets300159.evidence import (
    Cut,
    FrequencyLog,
    MemorySource,
    Pattern,
    PatternKey,
    Raster,
    Spectrum,
    SpectrumKey,
)
from pytest_ets300159.standards.ets300159 import ETS_300_159

KHZ, MHZ, GHZ = 1e3, 1e6, 1e9
CARRIER = 14.25 * GHZ
RECEIVED = 12.6 * GHZ
K = 1.065
"""The noise bandwidth of a Gaussian filter over its RBW."""
GAIN = 43.0
ALL_CLAIMS = ["6.7-3", "6.8-1", "6.8-2", "6.9"]


def db(ratio):
    return 10 * math.log10(ratio)


def campaign(*, judgement=None, inspection=None, conditions=None, **equipment):
    declared = {
        "manufacturer": "Synthetic",
        "model": "T-1",
        "antenna_diameter": "1.2 m",
        "simultaneous_transmitters": 1,
        "nominated_bandwidth": "2 MHz",
        "occupied_bandwidth": "1 MHz",
        "receive_bands": [["12.5 GHz", "12.75 GHz"]],
    }
    return Campaign.model_validate(
        {
            "format": 1,
            "equipment": declared | equipment,
            "judgement": judgement or {},
            "inspection": inspection or {},
            "conditions": conditions or {},
        }
    )


def source(*, off=None, on=None, transmit=(), receive=(), logs=(), carrier=CARRIER):
    """`off` and `on` map a state to its off-axis or on-axis spectra."""
    spectra = {
        SpectrumKey(point, state, carrier): traces
        for point, by_state in (("off_axis", off), ("on_axis", on))
        for state, traces in (by_state or {}).items()
    }
    patterns = {}
    for direction, given in (("transmit", transmit), ("receive", receive)):
        for each in given:
            patterns.setdefault(PatternKey(direction, each.frequency_hz), []).append(each)
    return MemorySource(spectra, patterns, {carrier: logs} if logs else {})


def judge(requirement, terminal=None, **evidence):
    return ETS_300_159.judge(requirement, terminal or campaign(), source(**evidence))


def expect(result, verdict, margin=None, *, at=None, within=0.01, saying=None):
    __tracebackhide__ = True
    assert result.verdict == verdict, result.reasons
    if margin is not None:
        assert result.margin == pytest.approx(margin, abs=within), result.reasons
    if at is not None:
        assert result.at == pytest.approx(at, rel=1e-9), result.reasons
    if saying is not None:
        assert saying in " ".join(result.reasons)


def figures(result):
    return {figure.key: figure.value for figure in result.cases[0].figures}


def grid(start, stop, step):
    return start + step * np.arange(round((stop - start) / step) + 1)


def scan(spurs=None, *, span=(960 * MHZ, 40 * GHZ), step=10 * MHZ, floor=20.0, **settings):
    """A sweep in dBpW that reads `spurs` in their nearest bins, and `floor` elsewhere."""
    frequency = grid(*span, step)
    level = np.full(frequency.size, float(floor))
    for at, reading in (spurs or {}).items():
        level[np.abs(frequency - at).argmin()] = reading
    settings = {"rbw_hz": 100 * KHZ, "detector": "peak"} | settings
    return Spectrum(frequency, level - 120, **settings)


def zoom(lines, *, step=10 * KHZ, detector="rms", rbw=100 * KHZ, reach=12 * MHZ, **settings):
    """Lines in dBpW through a Gaussian filter, on a grid that holds the first of them."""
    frequency = grid(min(lines) - reach, max(lines) + reach, step)
    shapes = [level - db(2) * (2 * (frequency - at) / rbw) ** 2 for at, level in lines.items()]
    return Spectrum(frequency, np.max(shapes, axis=0).clip(20) - 120, rbw, detector, **settings)


def both(lines):
    """A coarse scan of everything, and a fine one around `lines`."""
    return [scan(lines), zoom(lines)]


def on_axis(
    lines=None, *, power=50.0, width=1 * MHZ, span=(14 * GHZ, 14.5 * GHZ), step=10 * KHZ, **settings
):
    """An RMS sweep at 3 kHz of a flat carrier of `power` dBW, and of `lines` in dBW."""
    frequency = grid(*span, step)
    watts = np.full(frequency.size, 1e-11 * step)
    if power is not None:
        overlap = np.clip((width + step) / 2 - np.abs(frequency - CARRIER), 0, step)
        watts += 10 ** (power / 10) * overlap / width
    for at, level in (lines or {}).items():
        watts[np.abs(frequency - at).argmin()] += 10 ** (level / 10)
    return Spectrum(
        frequency, 10 * np.log10(watts * K * 3 * KHZ / step), 3 * KHZ, "rms", **settings
    )


NEAR = (CARRIER - 3 * MHZ, CARRIER + 3 * MHZ)


def log(*errors, days=30, **settings):
    """Each error is held for ten readings."""
    time = np.linspace(0, days * 86400, 10 * len(errors))
    return FrequencyLog(time, CARRIER + np.repeat(np.array(errors, float), 10), **settings)


def beam(angle):
    """A parabola in dB, 1 dB down at 0.3464° and 10 dB down at 1.0954°."""
    return GAIN - 12 * (angle / 1.2) ** 2


def cut(co=None, cross=None, *, plane=0.0, span=(-180, 180), step=0.1, main=beam):
    """A main beam over a floor of −40 dBi, with one-sample lobes of the given gain."""
    angle = np.round(grid(*span, step), 6)
    levels = [np.maximum(main(angle), -40), np.maximum(beam(angle) - 50, -40)]
    for level, lobes in zip(levels, (co, cross), strict=True):
        for at, gain in (lobes or {}).items():
            level[np.abs(angle - at).argmin()] = gain
    return Cut(angle, *levels, plane)


def pattern(*cuts, frequency=CARRIER, **settings):
    return [Pattern(frequency, cuts, **settings)]


def antenna(co=None, cross=None, *, frequency=CARRIER, **shape):
    """Enough to pass a gain mask: the lobes in plane 0°, and a clean cut at 90°."""
    return pattern(cut(co, cross, **shape), cut(plane=90.0), frequency=frequency)


def main_beam(cross, planes=(0.0, 45.0, 90.0), *, reach=2.0, step=0.05, frequency=CARRIER):
    """`cross(angle, plane)` is in dB relative to the on-axis co-polar gain."""
    angle = np.round(grid(-reach, reach, step), 6)
    cuts = [Cut(angle, beam(angle), GAIN + cross(angle, p) + 0 * angle, p) for p in planes]
    return pattern(*cuts, frequency=frequency)


def raster(cross, *, reach=2.0, step=0.05, co=None):
    """`cross(x, y)` is in dB relative to the on-axis co-polar gain; `co(x, y)` in dBi."""
    axis = np.round(grid(-reach, reach, step), 6)
    x, y = np.meshgrid(axis, axis)
    gain = np.maximum(beam(np.hypot(x, y)), co(x, y) if co else -40)
    return [Pattern(CARRIER, rasters=(Raster(axis, axis, gain, GAIN + cross(x, y) + 0 * x),))]
