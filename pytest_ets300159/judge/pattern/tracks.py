"""The cuts that a rule judges: the patterns' own, pooled by plane, and cuts through rasters."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...campaign.declaration import Judgement
from ...evidence import Cut, Pattern, Raster
from ...evidence.base import Floats
from ...rf.pattern.cuts import Profile, in_plane, on_axis_gain, profile_of
from ...rf.pattern.pooling import completed, found_again
from ...rf.pattern.rasters import grid_step, on_axis_level, radial_cut
from ...rf.pattern.sampling import Sampling
from . import rasters
from .rule import GainRule, noise_ceiling

SAME_GAIN_DB = 1.5
"""Cuts that differ by more on the axis were not measured against the same reference."""

Offset = Callable[[Pattern, float | None], float]
"""The decibels to add to levels before they meet the mask, given their own on-axis gain."""


@dataclass(frozen=True, eq=False)
class Track:
    """One polarisation along one plane, in the mask's unit."""

    profile: Profile
    plane: float | None
    on_axis_dbi: float | None
    missed: Floats
    """What the step adds to each sample's upper bound."""
    covers: bool
    """Not so for data that already counts under another name: it can only fail."""
    is_superseded: bool = False
    """A finer cut stands for part of it. Its levels still count, but not its lobes."""


def cuts_of(pattern: Pattern, rule: GainRule) -> Iterator[Cut]:
    """The pattern's own cuts, and the principal ones of its rasters."""
    yield from filter(rule.judges, pattern.cuts)
    for raster in pattern.rasters:
        yield from _principal_cuts(raster, rule)


def _principal_cuts(raster: Raster, rule: GainRule) -> Iterator[Cut]:
    planes = rasters.PLANES if rule.plane_deg is None else [rule.plane_deg % 180]
    return filter(None, (radial_cut(raster, plane) for plane in planes))


def tracks_of(
    patterns: Sequence[Pattern],
    rule: GainRule,
    offset: Offset,
    sampling: Sampling,
    judgement: Judgement,
) -> Iterator[Track]:
    """Each cut by itself."""
    for pattern in patterns:
        ceiling, covers = (
            noise_ceiling(pattern, judgement),
            rule.polarisation not in pattern.repeated,
        )
        for cut, gain, step in _pieces(pattern, rule, ceiling):
            if profile := profile_of(cut, rule.polarisation, ceiling):
                level = profile.level + offset(pattern, gain)
                profile = replace(profile, level=level, grid_step=step)
                yield Track(profile, cut.plane_deg, gain, sampling.missed(profile), covers)


def by_plane(tracks: Iterable[Track]) -> list[list[Track]]:
    """Those that may complete each other, as seen from one side. Each of the rest is alone."""
    alone: list[list[Track]] = []
    groups: dict[float, list[Track]] = {}
    for track in tracks:
        if track.plane is None or track.profile.grid_step or not track.covers:
            alone.append([track])
        else:
            groups.setdefault(round(track.plane % 180, 2) % 180, []).append(track)
    return [*alone, *map(_from_one_side, groups.values())]


def _from_one_side(group: Sequence[Track]) -> list[Track]:
    plane = min(each.plane or 0.0 for each in group)
    return [
        replace(each, profile=in_plane(each.profile, (each.plane or 0.0) - plane), plane=plane)
        for each in group
    ]


def pooled(groups: Iterable[Sequence[Track]], sampling: Sampling) -> list[Track]:
    return [each for group in groups for each in _pooled(group, sampling)]


def _pieces(
    pattern: Pattern, rule: GainRule, ceiling: float
) -> Iterator[tuple[Cut, float | None, float | None]]:
    """Each cut with its on-axis gain and, if it runs across a raster's grid, that grid's step."""
    yield from ((cut, on_axis_gain(cut), None) for cut in filter(rule.judges, pattern.cuts))
    for raster in pattern.rasters:
        gain, step = on_axis_level(raster), grid_step(raster)
        for cut in _principal_cuts(raster, rule):
            yield cut, gain, None if cut.plane_deg in (0, 90) else step
        yield from ((cut, gain, step) for cut in rasters.cuts_through_worst(raster, rule, ceiling))


def _pooled(group: Sequence[Track], sampling: Sampling) -> Iterator[Track]:
    """Each track of one plane, completed by the rest. Those that come out alike stand once."""
    if len(group) == 1:
        yield from group
        return
    seen = set()
    for track in group:
        fellows = [each.profile for each in group if agree(track, each)]
        own = track.profile
        whole = completed(own, [each for each in fellows if each is not own], sampling)
        missed = sampling.missed(whole)
        for other in fellows if missed.any() else ():
            missed = np.where(found_again(whole, other, sampling), 0.0, missed)
        columns = whole.angle, whole.level, whole.is_noise, whole.blanks, missed
        if (data := tuple(each.tobytes() for each in columns)) not in seen:
            seen.add(data)
            yield replace(track, profile=whole, missed=missed)
        if (np.interp(own.angle, whole.angle, whole.level) < own.level).any():
            yield replace(track, missed=np.zeros(own.angle.shape), is_superseded=True)


def agree(one: Track, other: Track) -> bool:
    if one.on_axis_dbi is None or other.on_axis_dbi is None:
        return True
    return abs(one.on_axis_dbi - other.on_axis_dbi) <= SAME_GAIN_DB
