"""A mask over the off-axis angle, and one cut measured against it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...campaign.declaration import Judgement
from ...evidence import Cut
from ...evidence.base import Floats
from ...rf.decibels import DECIMALS
from ...rf.intervals import Flags, Indices, Interval
from ...rf.masks import Mask
from ...rf.pattern.cuts import Polarisation, Profile, off_plane, plane_separation, profile_of
from ...rf.pattern.peaks import at_strictest, find_peaks, split_lobes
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

    def judges(self, cut: Cut) -> bool:
        if self.plane_deg is None or cut.plane_deg is None:
            return self.plane_deg is None
        return plane_separation(cut.plane_deg, self.plane_deg) <= SAME_PLANE_DEG

    def limit_along(self, profile: Profile, plane: float | None) -> Floats:
        """The limit at each sample. A rule whose allowance depends on the levels overrides it."""
        return self.limit(profile.angle, plane)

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


Basis = Literal["sample", "main lobe", "peak"]


@dataclass(frozen=True, eq=False)
class CutOutcome:
    """One cut against a rule."""

    cut: Cut
    profile: Profile
    level: Floats
    limit: Floats
    margins: Floats
    peaks: Indices
    """Those within the mask's range."""
    deciding: int | None
    """The sample that would fail the cut first as levels rise; None if none is in range."""
    basis: Basis
    group: Indices
    """The peaks that were counted together with the deciding one."""

    @property
    def margin(self) -> float:
        return np.inf if self.deciding is None else float(self.margins[self.deciding]) + 0.0


def measure_cut(rule: GainRule, cut: Cut, offset: float, judgement: Judgement) -> CutOutcome | None:
    """`cut`, with `offset` dB added to its levels. None if it lacks the rule's polarisation."""
    profile = profile_of(cut, rule.polarisation)
    if profile is None:
        return None
    level, limit = profile.level + offset, rule.limit_along(profile, cut.plane_deg)
    margins = np.round(limit - level, DECIMALS)
    is_judged = limit < np.inf
    peaks = np.empty(0, dtype=np.intp)
    if rule.peaks_percent is not None:
        is_main, peaks = _lobes(rule, profile, judgement.peak_prominence)
        peaks = at_strictest(profile.level, peaks, limit)
        peaks = peaks[is_judged[peaks]]
    candidates: list[tuple[int, Basis, Indices]] = []
    basis: Basis = "sample"
    samples = np.flatnonzero(is_judged)
    if rule.peaks_percent is not None and peaks.size:
        samples, basis = np.flatnonzero(is_judged & is_main), "main lobe"
        window = np.searchsorted(sorted(judgement.peak_windows), np.abs(profile.angle[peaks]))
        for group in (peaks[window == each] for each in np.unique(window)):
            excused = group.size * (100 - rule.peaks_percent) // 100
            candidates.append((int(group[np.argsort(margins[group])[excused]]), "peak", group))
    if samples.size:
        candidates.append((int(samples[margins[samples].argmin()]), basis, peaks[:0]))
    worst = min(candidates, key=lambda each: margins[each[0]], default=None)
    if worst is None:
        return CutOutcome(cut, profile, level, limit, margins, peaks, None, "sample", peaks)
    return CutOutcome(cut, profile, level, limit, margins, peaks, *worst)


def _lobes(rule: GainRule, profile: Profile, prominence: float) -> tuple[Flags, Indices]:
    """The main lobe's samples and the side-lobe peaks."""
    peaks = find_peaks(profile.level, prominence, wraps=profile.wraps)
    axis = int(np.abs(profile.angle).argmin())
    if not rule.main_lobe or abs(profile.angle[axis]) > rule.mask.extent[0]:
        return np.zeros(profile.level.shape, dtype=np.bool_), peaks
    return split_lobes(profile.level, peaks, axis, prominence)
