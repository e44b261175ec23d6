"""From a file's levels to dBi. Relative levels are never taken for a gain."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

from ...campaign.entries import PatternEntry
from ...common import display
from ...common.errors import EvidenceError
from ...evidence import Cut, Raster
from ..content import PatternSet, Scale

Part = TypeVar("Part", Cut, Raster)

_SAME_GAIN_DB = 0.5


def in_dbi(
    found: PatternSet, entry: PatternEntry, beam_level: float
) -> tuple[PatternSet, tuple[str, ...]]:
    """The set in dBi, and what was done to it. `beam_level` is the peak, on the file's scale."""
    scale, stated = found.stated_peak or (_scale(found.scale, entry.unit), beam_level)
    steps: tuple[str, ...] = ()
    if entry.gain is None:
        if scale in ("relative", "unknown"):
            raise EvidenceError(
                "its levels are not stated in dBi: give the gain at the beam peak, like "
                'gain = "43.1 dBi"' + (', or set unit = "dBi"' if scale == "unknown" else "")
            )
        steps = ("directivity taken as gain",) if scale == "directivity" else ()
    elif scale != "gain":
        stated = entry.gain
    elif abs(stated - entry.gain) > _SAME_GAIN_DB:
        raise EvidenceError(
            f"the file says {stated:.2f} dBi at its peak, but its entry says "
            f'gain = "{entry.gain:g} dBi": leave gain out, or head relative levels "(dB)"'
        )
    if offset := stated - beam_level:
        steps += (f"peak of {display.number(beam_level)} dB set to {stated:g} dBi",)
    cuts = tuple(_raised(cut, offset) for cut in found.cuts)
    rasters = tuple(_raised(raster, offset) for raster in found.rasters)
    return replace(found, cuts=cuts, rasters=rasters, scale="gain"), steps


def _scale(in_file: Scale, unit: str | None) -> Scale:
    if in_file == "unknown":
        return "gain" if unit == "dBi" else "relative" if unit else in_file
    if unit and (unit == "dB") != (in_file == "relative"):
        says = "relative levels" if in_file == "relative" else "dBi"
        raise EvidenceError(
            f'the file says {says}, but its entry says unit = "{unit}": leave unit out'
        )
    return in_file


def _raised(part: Part, offset: float) -> Part:
    cross = None if part.cross_dbi is None else part.cross_dbi + offset
    return replace(part, co_dbi=part.co_dbi + offset, cross_dbi=cross)
