"""A mask over the off-axis angle, and the readings that decide whether it is met."""

from __future__ import annotations

from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np

from ...campaign.declaration import Judgement
from ...evidence import Cut, Pattern
from ...evidence.base import Floats
from ...rf.intervals import Flags, Interval
from ...rf.masks import Mask
from ...rf.pattern.cuts import Polarisation, off_plane, plane_separation
from ..inspections import OrbitPlaneRequirement

SAME_PLANE_DEG = 1.0


@dataclass(frozen=True, kw_only=True)
class Spillover:
    """Beyond this angle, in the ranges that are declared, the limit may rise to this level."""

    beyond_deg: float
    limit: float
    """In the table's unit, and less 10 log N if the table is."""


@dataclass(frozen=True, kw_only=True)
class OrbitPlane:
    """For an antenna with low gain along the orbit: near the axis, only that plane is judged."""

    up_to_deg: float
    within_deg: float
    inspection: OrbitPlaneRequirement
    eases: str
    """Which tables, for the report."""


@dataclass(frozen=True)
class GainRule:
    """Which samples of a cut must meet `mask`, and where it is eased for this equipment."""

    mask: Mask
    polarisation: Polarisation
    peaks_percent: int | None
    """The share of peaks that must meet the mask. None: every sample must."""
    main_lobe: bool = False
    """Whether all of the main lobe must meet it too."""
    spillover: Spillover | None = None
    spillover_ranges: tuple[Interval, ...] = ()
    orbit_plane: OrbitPlane | None = None
    assumptions: tuple[str, ...] = ()
    plane_deg: float | None = None
    """For a mask of one plane: only cuts in it are judged, and one is enough."""

    @property
    def excuses_peaks(self) -> bool:
        return self.peaks_percent not in (None, 100)

    def judges(self, cut: Cut) -> bool:
        if self.plane_deg is None or cut.plane_deg is None:
            return self.plane_deg is None
        return plane_separation(cut.plane_deg, self.plane_deg) <= SAME_PLANE_DEG

    def limit_along(self, angle: Floats, level: Floats, plane: float | None) -> Floats:
        """The limit at each sample. A rule whose allowance depends on the levels overrides it."""
        return self.limit(angle, plane)

    def limit(self, angle: Floats, plane: Floats | float | None = 0.0) -> Floats:
        """The limit in each direction; infinite where none applies."""
        off_axis = np.abs(angle)
        limit = self.mask.limit(off_axis)
        if eased := self.spillover:
            is_eased = self.is_declared_spillover(angle) & (off_axis > eased.beyond_deg)
            limit = np.where(is_eased, np.maximum(limit, eased.limit), limit)
        if orbit := self.orbit_plane:
            # A cut in an unstated plane may lie across the orbit, so it proves no failure there.
            is_aside = off_plane(angle, 90.0 if plane is None else plane) > orbit.within_deg
            limit = np.where(is_aside & (off_axis <= orbit.up_to_deg), np.inf, limit)
        return limit

    def is_declared_spillover(self, angle: Floats) -> Flags:
        inside = np.zeros(angle.shape, dtype=np.bool_)
        for low, high in self.spillover_ranges:
            inside |= (np.abs(angle) >= low) & (np.abs(angle) <= high)
        return inside


def noise_ceiling(pattern: Pattern, judgement: Judgement) -> float:
    """In dBi: a reading up to this is too near the range's noise floor to fail the antenna."""
    floor = pattern.noise_floor_dbi
    return -np.inf if floor is None else floor + judgement.noise_floor_clearance + 1e-9


Basis = Literal["sample", "main lobe", "peak"]
Cause = Literal["noise", "lobes", "step"]
"""What keeps the bounds apart: the noise floor, lobes that are not told apart, or a wide step."""


@dataclass(frozen=True)
class Reading:
    """The sample that would fail a cut or a raster first, as all levels rise."""

    angle: float
    level: float
    limit: float
    margin: float
    plane: float | None
    _: KW_ONLY
    basis: Basis
    missed: float
    """The part of `level` that is added for the step."""
    meeting: int = 0
    of: int = 0
    """With `meeting`: the peaks that were counted together with this one."""


@dataclass(frozen=True)
class Bounds:
    worst: Reading
    """By the upper bound of the levels."""
    proven: Reading | None
    """By the lower bound; None if nothing could fail."""
    cause: Cause
