"""Judging spectra against a limit on the power in a reference bandwidth."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...campaign.declaration import Judgement
from ...evidence import Spectrum
from ...evidence.spectrum import DBPW_AT_ONE_WATT
from ...rf.intervals import Interval
from ...rf.masks import Piece, cut_out
from ...rf.spectrum.margins import Margins, margins_of
from ...rf.spectrum.sweep import Mark, Sweep, sweeps_of
from .emissions import Emissions
from .finals import settle
from .found_again import Search, is_in_reach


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

    def margins_of(
        self, spectra: Sequence[Spectrum], judgement: Judgement, sense: float = 0.0
    ) -> Margins:
        """With the levels moved up by `sense` times their uncertainty."""
        found = self.settled(sweeps(spectra, judgement))
        return margins_of(raised(found, sense), self.pieces, self.bandwidth)

    def settled(self, found: Sequence[Sweep]) -> list[Sweep]:
        """`found`, with a mark on each reading that another has settled."""
        if len(found) < 2:
            return list(found)
        marks = {Emissions(each): np.zeros(each.level.shape, dtype=np.uint8) for each in found}
        for scan, own in marks.items():
            if (is_noise := scan.sweep.has(Mark.NOISE)).any():
                own[is_noise] = Mark.NOISE
                own[is_noise & ~scan.stands_out] = Mark.NOISE | Mark.IDLE
            for other in found:
                is_near = other is not scan.sweep and is_in_reach(scan.sweep, other, self.bandwidth)
                if is_near and other.is_finer_than(scan.sweep, self.bandwidth):
                    Search(scan, other, self.bandwidth).mark(own)
        tables = (each for each in found if each.is_finals and not each.may_read_low)
        rows = (table[row : row + 1] for table in tables for row in range(table.level.size))
        stand_ins = [
            each for row in rows for each in settle(row, marks, self.pieces, self.bandwidth)
        ]
        marked = (
            replace(scan.sweep, marks=own if own.any() else None) for scan, own in marks.items()
        )
        return [*marked, *stand_ins]


def sweeps(spectra: Sequence[Spectrum], judgement: Judgement) -> list[Sweep]:
    return sweeps_of(spectra, judgement.noise_floor_clearance)


def raised(found: Sequence[Sweep], sense: float) -> list[Sweep]:
    """Each sweep moved up by `sense` times its uncertainty. What was settled stays so."""
    by = (sense * max(each.uncertainty_db or 0 for each in sweep.spectra) for sweep in found)
    return [
        replace(each, level=each.level + db) if db else each
        for each, db in zip(found, by, strict=True)
    ]
