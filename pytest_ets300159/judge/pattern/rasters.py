"""A raster against a mask: its samples themselves, and the cuts that its peaks are counted on."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...evidence import Cut, Raster
from ...evidence.base import Floats
from ...rf.decibels import DECIMALS, finite_gain
from ...rf.intervals import Flags
from ...rf.pattern.rasters import directions, grid_step, main_lobe, radial_cut, summits
from ...rf.pattern.sampling import Sampling
from .rule import Bounds, Cause, GainRule, Reading

PLANES = (0.0, 45.0, 90.0, 135.0)


def _against(raster: Raster, rule: GainRule) -> tuple[Floats, Floats, Floats, Floats] | None:
    """Each sample's level, limit, signed angle and plane. None if the rule has no use for them."""
    level = raster.co_dbi if rule.polarisation == "co" else raster.cross_dbi
    if level is None or rule.plane_deg is not None or not (level < np.inf).any():
        return None
    x, y = np.meshgrid(raster.x, raster.y)
    off_axis, plane = directions(raster, x, y)
    limit = rule.limit(off_axis, plane)
    if raster.coordinates == "uv":
        limit = np.where(np.hypot(x, y) > 1, np.inf, limit)  # the corners are no directions
    angle = np.where((plane >= 0) & (plane < 180), off_axis, -off_axis)
    return finite_gain(level), limit, angle, plane % 180


def cuts_through_worst(raster: Raster, rule: GainRule, ceiling: float) -> Iterator[Cut]:
    """Through the worst lobe, and through the worst one above the noise if that is another."""
    if (found := _against(raster, rule)) is None:
        return
    level, limit, angle, plane = found
    excess = level - limit
    counts = np.isfinite(excess) & (summits(level) | (rule.peaks_percent is None))
    among = (each for each in (counts, counts & (level > ceiling)) if each.any())
    for worst in sorted({np.where(each, excess, -np.inf).argmax() for each in among}):
        if cut := radial_cut(raster, float(plane.flat[worst]), float(angle.flat[worst])):
            yield cut


def blanks(raster: Raster, rule: GainRule) -> Floats:
    """The off-axis angles at which a judged direction has no level."""
    if (found := _against(raster, rule)) is None:
        return np.empty(0)
    level, limit, angle, _ = found
    return np.sort(np.abs(angle[np.isnan(level) & (limit < np.inf)]))


def measure_raster(
    rule: GainRule,
    raster: Raster,
    offset: float,
    ceiling: float,
    sampling: Sampling,
    prominence: float,
) -> Bounds | None:
    """The samples that must each meet the mask: all of them, or those of the main lobe."""
    if (found := _against(raster, rule)) is None or (rule.peaks_percent and not rule.main_lobe):
        return None
    level, limit, angle, plane = found
    is_judged = np.isfinite(level - limit)
    if rule.peaks_percent and is_judged.any():
        is_judged &= main_lobe(raster, prominence)
    if not is_judged.any():
        return None
    step = grid_step(raster)
    missed = np.where(np.abs(angle) > sampling.near, sampling.loss(step), 0.0)
    is_resolved = not rule.excuses_peaks or step <= 2 * sampling.fine

    def worst(added: Floats, among: Flags) -> Reading:
        margins = np.where(among, np.round(limit - (level + offset + added), DECIMALS), np.inf)
        at = margins.argmin()
        return Reading(
            *(
                float(each.flat[at])
                for each in (angle, level + offset + added, limit, margins, plane)
            ),
            basis="main lobe" if rule.peaks_percent else "sample",
            missed=float(added.flat[at]),
        )

    proves = is_judged & (level > ceiling) & is_resolved
    upper = worst(missed, is_judged)
    is_noise = upper.level - upper.missed - offset <= ceiling + 1e-9
    cause: Cause = "noise" if is_noise else "step" if is_resolved else "lobes"
    return Bounds(upper, worst(np.zeros(level.shape), proves) if proves.any() else None, cause)
