"""One sweep of an analyser, corrected to EIRP."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from .base import Floats, Origin, freeze, require_ascending, require_shape
from .corrections import Chain

GAUSSIAN_NOISE_BANDWIDTH = 1.065  # over its 3 dB width: √(π / (4 ln 2)), rounded up
DBPW_AT_ONE_WATT = 120.0


class Detector(StrEnum):
    """What a detector physically does. Only the first three bound a level from above."""

    PEAK = "peak"
    RMS = "rms"
    SAMPLE = "sample"
    AVERAGE = "average"
    """Of voltage or of decibels, so noise reads low."""
    QUASI_PEAK = "quasi_peak"
    NEGATIVE_PEAK = "negative_peak"
    NORMAL = "normal"
    """Shows noise by its highest and lowest values in turn."""


class Setup(NamedTuple):
    """The direction and the conditions of a sweep. None is unstated, and matches anything."""

    angle_deg: float | None = None
    """From -180 (left out) to 180."""
    polarisation: str | None = None
    """In lower case."""
    temperature_k: float | None = None
    supply_v: float | None = None

    def matches(self, other: Setup) -> bool:
        return all(a is None or b is None or a == b for a, b in zip(self, other, strict=True))


@dataclass(frozen=True)
class Calibration:
    """How a sweep's readings became EIRP, for the cross-checks. By default they were EIRP."""

    unit: str = "dBW"
    chain: Chain = field(default_factory=Chain)
    added_db: float = 0.0
    """Beside the chain: from ERP, and from a mean over bursts."""
    is_stated: bool = True
    """Whether the entry gives its corrections, or a heading says that none is needed."""
    has_notch: bool = False
    """A filter took the carrier out."""


@dataclass(frozen=True, eq=False)
class Spectrum:
    """EIRP in dBW, as seen through the resolution filter. A NaN is a gap."""

    frequency_hz: Floats
    eirp_dbw: Floats
    rbw_hz: float | None
    """The filter's 3 dB width; None if unknown."""
    detector: Detector | None
    noise_bandwidth_factor: float = GAUSSIAN_NOISE_BANDWIDTH
    noise_floor_dbw: Floats | None = None
    """The set-up's own noise at each frequency, corrected like the readings."""
    intermodulation_hz: tuple[tuple[float, float], ...] = ()
    uncertainty_db: float | None = None
    frequency_uncertainty_hz: float | None = None
    gap_reason: str | None = None
    """Why levels are NaN, where that is known: "cable.csv ends at 18 GHz"."""
    may_read_high: bool = False
    """An overloaded or uncalibrated sweep: it can neither pass nor fail."""
    origin: Origin = field(default_factory=Origin)
    setup: Setup = field(default_factory=Setup)
    is_finals: bool = False
    """Each row is one emission, at its maximum over direction and polarisation."""
    is_power_averaged: bool = False
    """The mean of several sweeps, so that a sample detector shows noise at its level."""
    points_in_file: int | None = None
    """Where this is one part of a file's trace."""
    calibration: Calibration = field(default_factory=Calibration)

    def __post_init__(self) -> None:
        freeze(self, "frequency_hz", "eirp_dbw", "noise_floor_dbw")
        require_ascending(self.frequency_hz, "frequency_hz")
        require_shape(
            self.frequency_hz.shape, eirp_dbw=self.eirp_dbw, noise_floor_dbw=self.noise_floor_dbw
        )
        if self.rbw_hz is not None and not self.rbw_hz > 0:
            raise ValueError("rbw_hz must be positive, or None if unknown")
        if self.detector is not None:
            object.__setattr__(self, "detector", Detector(self.detector))

    @property
    def eirp_dbpw(self) -> Floats:
        return self.eirp_dbw + DBPW_AT_ONE_WATT
