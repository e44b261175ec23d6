"""An antenna's gain pattern at one frequency, with the beam axis at zero. A NaN is a gap."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from .base import Floats, Origin, freeze, require_ascending, require_shape


@dataclass(frozen=True, eq=False)
class Cut:
    """Gain along one plane through the axis, within -180° to 180°."""

    angle_deg: Floats
    co_dbi: Floats
    cross_dbi: Floats | None = None
    plane_deg: float | None = None
    """None if unknown. For an orbit-plane antenna, measured from the marked plane."""
    elevation_deg: float | None = None
    """Of an azimuth cut above the horizon. Its angles are off the axis already."""

    def __post_init__(self) -> None:
        freeze(self, "angle_deg", "co_dbi", "cross_dbi")
        require_ascending(self.angle_deg, "angle_deg")
        require_shape(self.angle_deg.shape, co_dbi=self.co_dbi, cross_dbi=self.cross_dbi)
        if self.angle_deg[0] < -180 or self.angle_deg[-1] > 180:
            raise ValueError("angle_deg must lie within -180 to 180")


@dataclass(frozen=True, eq=False)
class Raster:
    """Gain on a grid, indexed [y, x]. Plane 0° runs along x, and plane 90° along y.

    "az_el" is azimuth and elevation in degrees, with cos Φ = cos x · cos y.
    "uv" is direction cosines, with sin Φ = hypot(x, y).
    """

    x: Floats
    y: Floats
    co_dbi: Floats
    cross_dbi: Floats | None = None
    coordinates: Literal["az_el", "uv"] = "az_el"

    def __post_init__(self) -> None:
        freeze(self, "x", "y", "co_dbi", "cross_dbi")
        require_ascending(self.x, "x")
        require_ascending(self.y, "y")
        require_shape((self.y.size, self.x.size), co_dbi=self.co_dbi, cross_dbi=self.cross_dbi)
        if min(self.x.size, self.y.size) < 2:
            raise ValueError("a raster needs at least two rows and two columns")


@dataclass(frozen=True, eq=False)
class Pattern:
    """The cuts and rasters of one measurement. The judge takes its own cuts from a raster."""

    frequency_hz: float
    cuts: tuple[Cut, ...] = ()
    rasters: tuple[Raster, ...] = ()
    uncertainty_db: float | None = None
    angle_uncertainty_deg: float | None = None
    origin: Origin = field(default_factory=Origin)
    noise_floor_dbi: float | None = None
    """The range's own noise, on the scale of the levels."""
    repeated: frozenset[str] = frozenset()
    """The polarisations, "co" or "cross", whose data already counts under another name."""
