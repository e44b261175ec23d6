"""The extent of a test: what was tried, beside what was declared."""

from __future__ import annotations

from dataclasses import dataclass

Span = tuple[float, float]


@dataclass(frozen=True)
class ScannedDirection:
    """The off-axis scans of one state and carrier in one direction. What is unstated is null."""

    state: str
    carrier_hz: float | None
    angle_deg: float | None
    polarisation: str | None
    is_whole: bool
    """Whether they cover the requirement's whole range."""
    scanned_hz: tuple[Span, ...]


@dataclass(frozen=True)
class Finals:
    """Off-axis emissions that were measured at their maximum over direction and polarisation."""

    state: str
    carrier_hz: float | None
    emissions: int


@dataclass(frozen=True)
class PatternPlanes:
    """The patterns at one frequency. A plane that is unstated is null."""

    direction: str
    frequency_hz: float
    planes_deg: tuple[float | None, ...]
    has_raster: bool


@dataclass(frozen=True)
class Condition:
    """Temperature, humidity or supply voltage."""

    declared: Span | None
    tested: tuple[float, ...]
    """From the entries, and from `[conditions]` for those that state none."""
    logged: Span | None = None
    """The reach of the climate tables, which try the carrier's frequency alone."""


@dataclass(frozen=True)
class ExtentRow:
    """One subject, as a person reads it."""

    subject: str
    tested: tuple[str, ...]
    declared: str


@dataclass(frozen=True)
class Extent:
    """What a verdict rests on: only evidence that was read and judged. It alters no verdict."""

    transmit_band_hz: Span
    receive_bands_hz: tuple[Span, ...]
    off_axis_carriers_hz: tuple[float | None, ...]
    on_axis_carriers_hz: tuple[float | None, ...]
    logged_carriers_hz: tuple[float | None, ...]
    directions: tuple[ScannedDirection, ...]
    finals: tuple[Finals, ...]
    patterns: tuple[PatternPlanes, ...]
    temperature_k: Condition
    humidity_percent: Condition
    supply_v: Condition
    ancillary: tuple[str, ...]
    """As declared."""
    summary: str = ""
    rows: tuple[ExtentRow, ...] = ()
    warnings: tuple[str, ...] = ()

    def in_full(self) -> dict[tuple[str, float | None], list[ScannedDirection]]:
        """By state and carrier: the directions scanned over the whole range or, if none, all."""
        groups: dict[tuple[str, float | None], list[ScannedDirection]] = {}
        for each in self.directions:
            groups.setdefault((each.state, each.carrier_hz), []).append(each)
        return {key: [d for d in group if d.is_whole] or group for key, group in groups.items()}


@dataclass(frozen=True)
class Measured:
    """One piece of evidence, reduced to what the extent needs. It is equal in every case."""

    name: str
    kind: str
    """A spectrum's point, a pattern's direction, or "log"."""
    frequency_hz: float | None
    """The carrier, or a pattern's own."""
    checksum: int
    """Of its numbers."""
    state: str = ""
    angle_deg: float | None = None
    polarisation: str | None = None
    temperatures_k: tuple[float, ...] = ()
    supplies_v: tuple[float, ...] = ()
    finals: int = 0
    planes_deg: tuple[float | None, ...] = ()
    has_raster: bool = False
    cross_planes_deg: tuple[float, ...] = ()
    """Those with cross-polar levels. A raster stands for several."""
    wide_cross_planes_deg: tuple[float, ...] = ()
    """Those of them that reach out to the side lobes."""


@dataclass(frozen=True)
class Basis:
    """One case's share of the extent. It travels with the case, but is not in results.json."""

    measured: tuple[Measured, ...] = ()
    directions: tuple[ScannedDirection, ...] = ()
    rests_on_ageing: bool = False
