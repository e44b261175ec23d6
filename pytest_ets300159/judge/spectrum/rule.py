"""Judging spectra against a limit on the power in a reference bandwidth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...campaign.declaration import Judgement
from ...evidence import Spectrum
from ...evidence.spectrum import DBPW_AT_ONE_WATT
from ...rf.intervals import Interval
from ...rf.masks import Piece, cut_out
from ...rf.spectrum.margins import Margins, margins_of
from ...rf.spectrum.sweep import Sweep, sweeps_of


@dataclass(frozen=True)
class SpectrumRule:
    """A mask over frequency for one carrier. Its pieces are in dBW; `unit` is for display."""

    pieces: tuple[Piece, ...]
    bandwidth: float
    unit: str
    excluded: tuple[tuple[str, Interval], ...] = ()

    @property
    def from_dbw(self) -> float:
        return DBPW_AT_ONE_WATT if self.unit == "dBpW" else 0.0

    @property
    def excluded_bands(self) -> list[Interval]:
        return [band for _, band in self.excluded]

    def without(self, name: str, band: Interval) -> SpectrumRule:
        pieces = tuple(cut_out(self.pieces, *band))
        return replace(self, pieces=pieces, excluded=(*self.excluded, (name, band)))

    def margins_of(self, spectra: Sequence[Spectrum], judgement: Judgement) -> Margins:
        return margins_of(sweeps(spectra, judgement), self.pieces, self.bandwidth)


def sweeps(spectra: Sequence[Spectrum], judgement: Judgement) -> list[Sweep]:
    return sweeps_of(spectra, judgement.noise_floor_clearance)


def raised(spectra: Sequence[Spectrum], sense: float) -> Sequence[Spectrum]:
    """Each spectrum moved up by `sense` times its uncertainty."""
    return [_moved(each, sense * (each.uncertainty_db or 0)) for each in spectra]


def _moved(spectrum: Spectrum, decibels: float) -> Spectrum:
    if not decibels:
        return spectrum
    floor = None if spectrum.noise_floor_dbw is None else spectrum.noise_floor_dbw + decibels
    return replace(spectrum, eirp_dbw=spectrum.eirp_dbw + decibels, noise_floor_dbw=floor)
