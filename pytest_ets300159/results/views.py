"""What the judge saw, in the form that a plot needs. Views are not stored in results.json."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from ..evidence.base import Floats

Interval = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Curve:
    """A line at full resolution; a NaN breaks it. Whoever draws it thins it."""

    label: str
    x: Floats
    y: Floats


@dataclass(frozen=True, eq=False)
class SpectrumView:
    """Power in the reference bandwidth against frequency in hertz."""

    unit: str
    """Such as "dBpW in 100 kHz"."""
    range_hz: Interval
    traces: tuple[Curve, ...]
    """One per sweep: its upper bound, or the reading where there is none."""
    limits: tuple[Curve, ...]
    """The limit first; then any other line, such as the level over which signals are summed."""
    worst: tuple[float, float] | None
    excluded: tuple[tuple[str, Interval], ...] = ()
    unmeasured: tuple[Interval, ...] = ()
    finals: tuple[Curve, ...] = ()
    """Single readings, which are not joined by a line."""


@dataclass(frozen=True, eq=False)
class CutView:
    """One cut against signed angle in degrees."""

    curve: Curve
    peaks: Curve
    """The side-lobe peaks that were counted; empty where every sample is judged."""
    peaks_over: Curve
    """Those of them that are over the limit."""


@dataclass(frozen=True, eq=False)
class PatternView:
    """Cuts against a mask, drawn on both sides of the axis."""

    title: str
    unit: str
    range_deg: Interval
    """The off-axis angles that the mask judges."""
    cuts: tuple[CutView, ...]
    limit: Curve
    worst: tuple[float, float] | None
    unmeasured: tuple[Interval, ...] = ()


@dataclass(frozen=True, eq=False)
class RasterView:
    """A raster relative to the on-axis co-polar gain, indexed [y, x]."""

    coordinates: Literal["az_el", "uv"]
    x: Floats
    y: Floats
    co_db: Floats
    cross_db: Floats
    worst: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class DiscriminationView:
    """The main beam, in dB relative to the on-axis co-polar gain."""

    contour_db: float
    """-1 or -10."""
    limit_db: float
    """The cross-polar level must stay under this: -28 for 28 dB of discrimination."""
    co: tuple[Curve, ...]
    cross: tuple[Curve, ...]
    """One for each of `co`, in the same order."""
    inside_deg: Interval | None
    """The widest extent of the contour in any cut."""
    worst: tuple[float, float] | None
    rasters: tuple[RasterView, ...] = ()


@dataclass(frozen=True, eq=False)
class DriftView:
    """Frequency error in hertz against days, and how far the carrier may move either way."""

    logs: tuple[Curve, ...]
    allowed_hz: float | None
    worst: tuple[float, float] | None
    is_timed: bool = True
    """If not, the errors are those of climate tables, against the number of their reading."""


View = SpectrumView | PatternView | DiscriminationView | DriftView
