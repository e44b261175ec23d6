"""What one case rests on, noted while its evidence is at hand, for the extent of the test."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..campaign import Equipment
from ..evidence import Cut, FrequencyLog, Pattern, Raster, Spectrum, SpectrumKey
from ..evidence.base import Floats
from ..results import Verdict
from ..results.extent import Basis, Measured, ScannedDirection
from ..results.views import SpectrumView
from ..rf.decibels import finite_gain
from ..rf.intervals import Interval, within, without
from ..rf.pattern.rasters import axes_in_degrees
from ..rf.spectrum.sweep import sweeps_of
from .findings import Finding, Outcome
from .pattern.rasters import PLANES
from .requirement import Case

_ROUNDING_HZ = 1e3
"""A narrower hole in a scan comes of how its frequencies were written."""
_MOST_SPANS = 50
"""Of a scan that is full of holes, only the widest stretches are kept."""
_SIDE_LOBES_DEG = 5.0
"""A pattern that ends nearer to the axis was taken for the main beam."""


def basis_of(equipment: Equipment, case: Case, outcome: Outcome) -> Basis:
    """A spot check covers nothing, and a carrier outside the declared band does not count."""
    if outcome.verdict in (Verdict.NOT_TESTED, Verdict.NOT_APPLICABLE):
        return Basis()
    measured: list[Measured] = []
    directions: list[ScannedDirection] = []
    if (key := case.spectrum) and not key.probe and _is_in_band(equipment, key.carrier_hz):
        wanted, is_off_axis = [equipment.transmit_band], key.point == "off_axis"
        if is_off_axis:
            wanted = _judged_range(outcome)
        spectra = [e for e in outcome.evidence if isinstance(e, Spectrum) and _reads_in(e, wanted)]
        measured += (_of_spectrum(key, each) for each in spectra)
        directions += _directions(key, spectra, wanted) if is_off_axis else ()
    for each in outcome.evidence:
        if isinstance(each, Pattern) and case.pattern:
            measured.append(_of_pattern(case.pattern.direction, each))
        elif isinstance(each, FrequencyLog) and _is_in_band(equipment, case.log_carrier_hz):
            measured += _of_log(case.log_carrier_hz, each)
    rests_on_ageing = Finding("assumes_stated_ageing") in outcome.assumptions
    return Basis(tuple(measured), tuple(directions), rests_on_ageing)


def _is_in_band(equipment: Equipment, carrier: float | None) -> bool:
    low, high = equipment.transmit_band
    return carrier is None or low <= carrier <= high


def _judged_range(outcome: Outcome) -> list[Interval]:
    views = [view for view in outcome.views if isinstance(view, SpectrumView)]
    left_out = (band for view in views for _, band in view.excluded)
    return without((view.range_hz for view in views), left_out)


def _reads_in(spectrum: Spectrum, wanted: Iterable[Interval]) -> bool:
    ends = (spectrum.frequency_hz.searchsorted(span) for span in wanted)
    return any(np.isfinite(spectrum.eirp_dbw[first:last]).any() for first, last in ends)


def _directions(
    key: SpectrumKey, spectra: Sequence[Spectrum], wanted: list[Interval]
) -> Iterator[ScannedDirection]:
    """Coverage is taken from the judge's own bins, so a short table claims no range."""
    covered: dict[tuple[float | None, str | None], list[Interval]] = defaultdict(list)
    for sweep in sweeps_of([each for each in spectra if not each.is_finals], 0):
        holes = np.flatnonzero(sweep.left[1:] > sweep.right[:-1])
        starts, ends = sweep.left[np.append(0, holes + 1)], sweep.right[np.append(holes, -1)]
        setup = sweep.spectra[0].setup
        covered[setup.angle_deg, setup.polarisation] += zip(starts, ends, strict=True)
    for (angle, polarisation), spans in covered.items():
        missing = [(low, high) for low, high in without(wanted, spans) if high - low > _ROUNDING_HZ]
        whole = [(wanted[0][0], wanted[-1][1])]
        scanned = within(spans, whole) if missing else whole
        widest = sorted(scanned, key=lambda span: span[0] - span[1])[:_MOST_SPANS]
        yield ScannedDirection(
            key.state, key.carrier_hz, angle, polarisation, not missing, tuple(sorted(widest))
        )


def _of_spectrum(key: SpectrumKey, spectrum: Spectrum) -> Measured:
    setup = spectrum.setup
    return Measured(
        spectrum.origin.name,
        key.point,
        key.carrier_hz,
        _checksum([spectrum.frequency_hz, spectrum.eirp_dbw]),
        key.state,
        setup.angle_deg,
        setup.polarisation,
        () if setup.temperature_k is None else (setup.temperature_k,),
        () if setup.supply_v is None else (setup.supply_v,),
        finals=int(np.isfinite(spectrum.eirp_dbw).sum()) if spectrum.is_finals else 0,
    )


def _of_pattern(direction: str, pattern: Pattern) -> Measured:
    """Levels are taken from their peak, so one file under two gains is still the same data."""
    arrays = [cut.angle_deg for cut in pattern.cuts]
    parts: list[Cut | Raster] = [*pattern.cuts, *pattern.rasters]
    for part in parts:
        peak = np.fmax.reduce(finite_gain(part.co_dbi), axis=None)
        levels = (each for each in (part.co_dbi, part.cross_dbi) if each is not None)
        arrays += (np.round(finite_gain(each) - peak, 6) + 0.0 for each in levels)
    planes = (None if c.plane_deg is None else round(c.plane_deg, 6) % 180 for c in pattern.cuts)
    crossed = [*_cross_polar_reach(pattern)]
    return Measured(
        pattern.origin.name,
        direction,
        pattern.frequency_hz,
        _checksum(arrays),
        planes_deg=tuple(planes),
        has_raster=bool(pattern.rasters),
        cross_planes_deg=tuple(plane for plane, _ in crossed),
        wide_cross_planes_deg=tuple(plane for plane, reach in crossed if reach >= _SIDE_LOBES_DEG),
    )


def _cross_polar_reach(pattern: Pattern) -> Iterator[tuple[float, float]]:
    """Each plane that has cross-polar levels, and how far from the axis it goes."""
    for cut in pattern.cuts:
        if cut.cross_dbi is not None and cut.plane_deg is not None:
            yield round(cut.plane_deg, 6) % 180, float(np.abs(cut.angle_deg).max())
    for raster in pattern.rasters:
        if raster.cross_dbi is not None:
            reach = min(float(np.abs(axis).max()) for axis in axes_in_degrees(raster))
            yield from ((plane, reach) for plane in PLANES)


def _of_log(carrier: float | None, log: FrequencyLog) -> Iterator[Measured]:
    is_read = np.isfinite(log.frequency_hz)

    def reach(column: Floats | None) -> tuple[float, ...]:
        stated = [] if column is None else column[is_read & np.isfinite(column)].tolist()
        return (round(min(stated), 2), round(max(stated), 2)) if stated else ()

    if is_read.any():
        yield Measured(
            log.origin.name,
            "log",
            carrier,
            _checksum([log.time_s, log.frequency_hz]),
            temperatures_k=reach(log.temperature_k),
            supplies_v=reach(log.supply_v),
        )


def _checksum(arrays: Iterable[Floats]) -> int:
    """CRC-32 is quick on millions of points, and its rare collision only adds a warning."""
    checksum = 0
    for each in arrays:
        checksum = zlib.crc32(np.ascontiguousarray(each).data, checksum)
    return checksum
