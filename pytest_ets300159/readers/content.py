"""What a file holds, in its own terms: before an entry's keys and corrections are applied."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Literal

import numpy as np

from ..campaign.entries import Columns
from ..evidence import Cut, Detector, FileDigest, Raster
from ..evidence.base import Floats

Kind = Literal["spectrum", "pattern", "frequency_log", "correction"]
Scale = Literal["gain", "directivity", "relative", "unknown"]


@dataclass(frozen=True)
class Hints:
    """What the user says about a file: the keys of its entry that bear on how it is parsed."""

    kind: Kind | None = None
    sheet: int | str | None = None
    columns: Columns | None = None
    decimal: str | None = None
    frequency_unit: str | None = None
    angle_unit: str | None = None
    time_unit: str | None = None
    date_order: str | None = None
    co_polar: str | None = None
    elevation: float | None = None

    @classmethod
    def of(cls, kind: Kind, entry: object) -> Hints:
        """From the attributes of the same names: an entry's keys, or a command's options."""
        return cls(kind, *(getattr(entry, each.name, None) for each in fields(cls)[1:]))


@dataclass(frozen=True, eq=False)
class Trace:
    """Levels against frequency, in the file's order. None is what the file does not say."""

    frequency_hz: Floats
    level: Floats
    unit: str | None = None
    name: str = "Trace 1"
    number: int = 1
    rbw_hz: float | None = None
    rbw_at_6_db: bool = False
    detector: Detector | None = None
    detector_name: str | None = None
    noise_bandwidth_factor: float | None = None
    frequency_offset_hz: float = 0.0
    """What the instrument has already added to the frequencies."""
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    is_power_averaged: bool = False


@dataclass(frozen=True, eq=False)
class PatternSet:
    """A pattern at one frequency. Its levels are in decibels, but in dBi only as `scale` says."""

    cuts: tuple[Cut, ...] = ()
    rasters: tuple[Raster, ...] = ()
    frequency_hz: float | None = None
    scale: Scale = "gain"
    stated_peak: tuple[Scale, float] | None = None
    """The gain or directivity at the peak in dBi, where a header gives it for relative levels."""
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    sweeps_elevation: bool = False
    """Its one angle is headed as an elevation."""
    columns: tuple[tuple[int, ...], tuple[int, ...]] = ((), ())
    """Where a plain table has its co-polar and its cross-polar levels."""

    @property
    def parts(self) -> tuple[Cut | Raster, ...]:
        return (*self.cuts, *self.rasters)

    @property
    def co_peak(self) -> float:
        return highest(*(part.co_dbi for part in self.parts))

    @property
    def cross_peak(self) -> float:
        return highest(*(part.cross_dbi for part in self.parts if part.cross_dbi is not None))


@dataclass(frozen=True, eq=False)
class Log:
    time_s: Floats
    """All NaN in a climate table."""
    frequency_hz: Floats
    is_offset: bool = False
    """The readings are errors from the nominal frequency."""
    in_ppm: bool = False
    """Those errors are in parts per million, and not in hertz."""
    temperature_k: Floats | None = None
    supply_v: Floats | None = None
    notes: tuple[str, ...] = ()
    row: Floats | None = None
    resolution: float | None = None
    """What the last digit is worth, in the unit of the readings."""

    @property
    def is_timed(self) -> bool:
        return bool(np.isfinite(self.time_s).any())


@dataclass(frozen=True, eq=False)
class Content:
    """Spectra and corrections have `traces`, patterns have `sets`, and a log has `log`."""

    kind: Kind
    format: str
    file: FileDigest
    traces: tuple[Trace, ...] = ()
    sets: tuple[PatternSet, ...] = ()
    log: Log | None = None
    instrument: str | None = None


def highest(*levels: Floats) -> float:
    """The highest level of all, ignoring gaps; NaN if there is nothing else."""
    each = [np.fmax.reduce(level, axis=None, initial=np.nan) for level in levels]
    return float(np.fmax.reduce(each, initial=np.nan))
