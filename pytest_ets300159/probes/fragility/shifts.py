"""The evidence of one case, moved along its axis by a share of its declared uncertainty."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...evidence import FrequencyLog, MemorySource, Pattern, Raster, Source, Spectrum
from ...evidence.base import Floats
from ...judge.requirement import Case

Axis = Literal["frequency", "angle"]
_CONTEXT_HZ = 50e6
"""More than any window of the standard spans."""
_MOST_ANGLE_DEG = 30.0


@dataclass(frozen=True)
class CaseEvidence:
    case: Case
    spectra: tuple[Spectrum, ...]
    patterns: tuple[Pattern, ...]
    logs: tuple[FrequencyLog, ...]

    @classmethod
    def of(cls, case: Case, source: Source) -> CaseEvidence:
        return cls(
            case,
            source.spectra(case.spectrum).items if case.spectrum else (),
            source.patterns(case.pattern).items if case.pattern else (),
            source.logs(case.log_carrier_hz).items if case.log_carrier_hz else (),
        )

    def source(self) -> MemorySource:
        case = self.case
        return MemorySource(
            {case.spectrum: self.spectra} if case.spectrum else {},
            {case.pattern: self.patterns} if case.pattern else {},
            {case.log_carrier_hz: self.logs} if case.log_carrier_hz else {},
        )

    def uncertainty(self, axis: Axis) -> float:
        """The largest that is declared, in hertz or degrees."""
        if axis == "frequency":
            return max((each.frequency_uncertainty_hz or 0 for each in self.spectra), default=0)
        return max((each.angle_uncertainty_deg or 0 for each in self.patterns), default=0)

    @property
    def level_uncertainty_db(self) -> float:
        """The largest; where a spectrum and a pattern are multiplied, their root sum of squares."""
        groups = (self.spectra, self.patterns)
        return math.hypot(*(max((e.uncertainty_db or 0 for e in g), default=0) for g in groups))

    @property
    def log_uncertainty_hz(self) -> float:
        return max((each.uncertainty_hz or 0 for each in self.logs), default=0)

    def with_stated_levels(self) -> CaseEvidence:
        """A level with no declared uncertainty is taken as exact."""
        return replace(
            self,
            spectra=tuple(replace(e, uncertainty_db=e.uncertainty_db or 0) for e in self.spectra),
            patterns=tuple(replace(e, uncertainty_db=e.uncertainty_db or 0) for e in self.patterns),
        )

    def shifted(self, axis: Axis, share: float) -> CaseEvidence:
        """Each piece moved by `share`, from -1 to 1, of its own uncertainty."""
        if axis == "frequency":
            return replace(self, spectra=tuple(_retuned(each, share) for each in self.spectra))
        return replace(self, patterns=tuple(_spread(each, share) for each in self.patterns))

    def around(self, hz: float) -> CaseEvidence:
        """Only the readings near `hz`, so that a search need not judge a long scan many times."""
        reach = _CONTEXT_HZ + 2 * self.uncertainty("frequency")
        parts = (_cropped(each, hz - reach, hz + reach) for each in self.spectra)
        return replace(self, spectra=tuple(filter(None, parts)))


def _retuned(spectrum: Spectrum, share: float) -> Spectrum:
    shift = share * (spectrum.frequency_uncertainty_hz or 0)
    return replace(spectrum, frequency_hz=spectrum.frequency_hz + shift) if shift else spectrum


def _cropped(spectrum: Spectrum, low: float, high: float) -> Spectrum | None:
    first, last = np.searchsorted(spectrum.frequency_hz, [low, high])
    if last == 0 or first == spectrum.frequency_hz.size:
        return None
    part, floor = slice(max(first - 5, 0), last + 5), spectrum.noise_floor_dbw
    return replace(
        spectrum,
        points_in_file=spectrum.points_in_file or spectrum.frequency_hz.size,
        frequency_hz=spectrum.frequency_hz[part],
        eirp_dbw=spectrum.eirp_dbw[part],
        noise_floor_dbw=None if floor is None else floor[part],
    )


def _spread(pattern: Pattern, share: float) -> Pattern:
    """Every lobe moved away from the axis, or towards it if `share` is negative."""
    shift = share * min(pattern.angle_uncertainty_deg or 0, _MOST_ANGLE_DEG)
    if not shift:
        return pattern
    cuts = tuple(replace(cut, angle_deg=_outwards(cut.angle_deg, shift)) for cut in pattern.cuts)
    rasters = tuple(_spread_raster(raster, shift) for raster in pattern.rasters)
    return replace(pattern, cuts=cuts, rasters=rasters)


def _spread_raster(raster: Raster, shift: float) -> Raster:
    """The grid is stretched along both its axes, which is exact in those two planes."""
    scale = 1.0 if raster.coordinates == "az_el" else math.degrees(1)
    x, y = (_outwards(axis * scale, shift) / scale for axis in (raster.x, raster.y))
    return replace(raster, x=x, y=y)


def _outwards(angle: Floats, shift: float) -> Floats:
    """The axis and its opposite stay put, and the samples keep their order."""
    ramp = 2 * abs(shift)
    weight = np.clip(np.minimum(np.abs(angle), 180 - np.abs(angle)) / ramp, 0, 1)
    return np.asarray(angle + np.sign(angle) * weight * shift)
