"""Judging spectra against a limit on the power in a reference bandwidth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from .. import display
from ..analysis.mask import Piece, cut_out
from ..analysis.stretches import Stretch
from ..analysis.survey import Survey, survey
from ..analysis.sweep import Sweep, sweeps_of
from ..campaign import Equipment
from ..campaign.declaration import Judgement
from ..evidence import Spectrum
from ..evidence.spectrum import DBPW_AT_ONE_WATT


@dataclass(frozen=True)
class SpectrumRule:
    """A mask over frequency for one carrier. Its pieces are in dBW; `unit` is for display."""

    pieces: tuple[Piece, ...]
    bandwidth: float
    unit: str
    excluded: tuple[tuple[str, Stretch], ...] = ()

    @property
    def from_dbw(self) -> float:
        return DBPW_AT_ONE_WATT if self.unit == "dBpW" else 0.0

    @property
    def excluded_bands(self) -> list[Stretch]:
        return [band for _, band in self.excluded]

    def level(self, dbw: float) -> str:
        return f"{display.number(dbw + self.from_dbw, 1, 1)} {self.unit}"

    def without(self, name: str, band: Stretch) -> SpectrumRule:
        pieces = tuple(cut_out(self.pieces, *band))
        return replace(self, pieces=pieces, excluded=(*self.excluded, (name, band)))

    def outside_nominated_band(self, equipment: Equipment, carrier: float | None) -> SpectrumRule:
        if carrier is None:
            return self
        return self.without("nominated band", equipment.nominated_band(carrier))

    def survey(self, spectra: Sequence[Spectrum], judgement: Judgement) -> Survey:
        return survey(sweeps(spectra, judgement), self.pieces, self.bandwidth)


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
