"""Synthetic spectra and patterns whose true levels are known, because they were put there."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping

import numpy as np

from ..evidence import Cut, Detector, Origin, Pattern, Spectrum
from ..evidence.base import Floats

ORIGIN = Origin("synthetic data")
JUST_DB = 0.001
"""How far over a limit "just over" is."""
LINE_BINS = 5
"""A line is the middle one of this many bins. Lines in one scan must be further apart."""
_FILLER_BINS = 101
DISCRIMINATION_DB = 50.0
"""Far better than any limit, and no better than a range can measure."""
_SPEED_OF_LIGHT = 299_792_458.0


def with_neighbours(boundaries: Iterable[float]) -> list[float]:
    """Each boundary, and the nearest floating-point number on either side of it."""
    return sorted(
        {math.nextafter(each, way) for each in boundaries for way in (-math.inf, each, math.inf)}
    )


def sweep(hz: Floats, dbw: Floats, rbw_hz: float, detector: Detector = Detector.PEAK) -> Spectrum:
    """With no uncertainty, so that it is judged alike under either decision rule."""
    return Spectrum(hz, dbw, rbw_hz, detector, uncertainty_db=0.0, origin=ORIGIN)


def line(hz: float, dbw: float, *, rbw_hz: float, step_hz: float, floor_dbw: float) -> Spectrum:
    """A short sweep with one bin centred exactly on a line."""
    offsets = np.arange(LINE_BINS) - LINE_BINS // 2
    return sweep(hz + offsets * step_hz, np.where(offsets == 0, dbw, floor_dbw), rbw_hz)


def scan(
    lines: Mapping[float, float],
    reach_hz: tuple[float, float],
    *,
    rbw_hz: float,
    step_hz: float,
    floor_dbw: float,
) -> list[Spectrum]:
    """Segments that cover `reach_hz` with no gap: fine around each line, coarse between."""
    half = LINE_BINS * step_hz / 2
    places = sorted(lines)
    starts = [min([reach_hz[0], *places]) - 2 * half, *(hz + half for hz in places)]
    stops = [*(hz - half for hz in places), max([reach_hz[1], *places]) + 2 * half]
    centres, floor = (
        (np.arange(_FILLER_BINS) + 0.5) / _FILLER_BINS,
        np.full(_FILLER_BINS, floor_dbw),
    )
    return [
        *(
            line(hz, lines[hz], rbw_hz=rbw_hz, step_hz=step_hz, floor_dbw=floor_dbw)
            for hz in places
        ),
        # Each has an RBW of its own, or two of them might be taken for one sweep across a line.
        *(
            sweep(start + centres * (stop - start), floor, rbw_hz * (1 + 1e-6 * number))
            for number, (start, stop) in enumerate(zip(starts, stops, strict=True), 1)
        ),
    ]


def carrier(centre_hz: float, width_hz: float, dbw: float) -> Spectrum:
    """The flat top of a modulated carrier, with `dbw` in all."""
    step = width_hz / _FILLER_BINS
    hz = centre_hz + step * (np.arange(_FILLER_BINS) - _FILLER_BINS // 2)
    return sweep(hz, np.full(hz.shape, dbw - 10 * math.log10(_FILLER_BINS)), step, Detector.RMS)


def beamwidth(frequency_hz: float, diameter_m: float) -> float:
    """In degrees, between the half-power points of the dish of `dish_gain`: 67 λ/D."""
    return 67 * _SPEED_OF_LIGHT / frequency_hz / diameter_m


def dish_gain(frequency_hz: float, diameter_m: float) -> float:
    """The on-axis gain in dBi of a dish that is 70 % efficient: G = η (π D / λ)²."""
    return 10 * math.log10(0.7 * (math.pi * diameter_m * frequency_hz / _SPEED_OF_LIGHT) ** 2)


def fine_step(frequency_hz: float, diameter_m: float) -> float:
    """In degrees: a little under λ/(4D), and small enough to keep lobes apart."""
    return min(0.99 * math.degrees(_SPEED_OF_LIGHT / frequency_hz / diameter_m / 4), 0.25)


def cut(
    lobes: Mapping[float, float],
    *,
    cross_polar: bool,
    plane_deg: float,
    step_deg: float,
    gain_dbi: float,
    floor_dbi: float,
    beside_deg: float | None = None,
) -> Cut:
    """A full circle at `floor_dbi`, but for the axis and one sample for each lobe, by angle.

    With `beside_deg`, each lobe has a sample that far to either side, however wide the step.
    """
    side = np.linspace(0, 180, math.ceil(180 / step_deg) + 1)
    places = np.array([*lobes], dtype=np.float64)
    raised = np.unique(np.append(places, 0.0))
    angle = np.unique(np.concatenate([-side, side, raised, (raised[1:] + raised[:-1]) / 2]))
    if beside_deg:
        angle = np.union1d(
            angle, (np.add.outer(places, [-beside_deg, beside_deg]) + 180) % 360 - 180
        )
    co, cross = (np.where(angle == 0, gain_dbi - db, floor_dbi) for db in (0, DISCRIMINATION_DB))
    (cross if cross_polar else co)[np.searchsorted(angle, places)] = [*lobes.values()]
    return Cut(angle, co, cross, plane_deg)


def pattern(frequency_hz: float, *cuts: Cut) -> Pattern:
    return Pattern(frequency_hz, cuts, uncertainty_db=0.0, origin=ORIGIN)
