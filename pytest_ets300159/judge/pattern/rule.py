"""A mask over the off-axis angle, and one cut measured against it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ...campaign.declaration import Judgement
from ...evidence import Cut
from ...evidence.base import Floats
from ...judge import tables
from ...rf.decibels import DECIMALS
from ...rf.intervals import Flags, Indices, Interval
from ...rf.masks import Mask
from ...rf.pattern.cuts import Polarisation, Profile, off_plane, plane_separation, profile_of
from ...rf.pattern.peaks import at_strictest, find_peaks, split_lobes

SAME_PLANE_DEG = 1.0


@dataclass(frozen=True)
class GainRule:
    """Which samples of a cut must meet `mask`, and where it is eased."""

    mask: Mask
    polarisation: Polarisation
    peaks_percent: int | None
    """The share of peaks that must meet the mask (with the main lobe, if co-polar).

    None: every sample must.
    """
    spillover: tuple[Interval, ...] = ()
    spillover_limit: float = -np.inf
    orbit_plane_only: bool = False
    """Whether, near the axis, only directions near the marked plane are judged."""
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
        for low, high in self.spillover:
            is_eased = (
                (off_axis >= low) & (off_axis <= high) & (off_axis > tables.SPILLOVER_BEYOND_DEG)
            )
            limit = np.where(is_eased, np.maximum(limit, self.spillover_limit), limit)
        if self.orbit_plane_only:
            # A cut in an unstated plane may lie across the orbit, so it proves no failure there.
            aside = off_plane(angle, 90.0 if plane is None else plane)
            is_aside = aside > tables.ORBIT_PLANE_HALF_WIDTH_DEG
            limit = np.where(is_aside & (off_axis <= tables.ADJACENT_SATELLITES_DEG), np.inf, limit)
        return limit

    def up_to(self, end: float) -> GainRule:
        return replace(self, mask=self.mask.up_to(end))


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
    """The main lobe's samples and the side-lobe peaks. Only a co-polar cut has a main lobe."""
    peaks = find_peaks(profile.level, prominence, wraps=profile.wraps)
    axis = int(np.abs(profile.angle).argmin())
    if rule.polarisation == "cross" or abs(profile.angle[axis]) > rule.mask.extent[0]:
        return np.zeros(profile.level.shape, dtype=np.bool_), peaks
    return split_lobes(profile.level, peaks, axis, prominence)
