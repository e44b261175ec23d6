"""Whether patterns are enough to pass a gain mask. With less they can still fail it."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from ...campaign import Equipment
from ...evidence import Cut, Pattern
from ...evidence.base import Floats
from ...rf.decibels import finite_gain
from ...rf.intervals import Interval
from ...rf.pattern.cuts import finest_needed_step, on_axis_gain, plane_separation
from ...rf.pattern.sampling import Sampling
from ..decision import unique
from ..findings import Finding, stated_doubts
from . import rasters
from .rule import SAME_PLANE_DEG, GainRule
from .tracks import Track, agree

_PLANES_APART_DEG = 45.0
_NEAR_DEG = 20.0
"""The second cut reaches this far. Beyond it, a step of λ/(2D) will do."""
_POINTING_DEG = 0.25
"""Aligning a cut to its beam may slide it this far, and it still reaches as far as was planned."""
_OFF_PEAK_DB = 1.0


def sampling_for(equipment: Equipment, frequency: float) -> Sampling:
    return Sampling(finest_needed_step(frequency, equipment.antenna_diameter), _NEAR_DEG)


def assumed_enough(rule: GainRule) -> Iterator[Finding]:
    if rule.plane_deg is None:
        yield Finding("assumes_two_cuts", apart=_PLANES_APART_DEG, near=_NEAR_DEG)
    else:
        yield Finding("assumes_one_cut", within=SAME_PLANE_DEG, plane=rule.plane_deg)
    yield Finding("assumes_step", near=_NEAR_DEG)


def shortfalls(
    rule: GainRule, patterns: Sequence[Pattern], tracks: Sequence[Track], sampling: Sampling
) -> tuple[Finding, ...]:
    """What must still be measured."""
    gaps = [
        Finding("cut_blanks", plane=each.plane, at=blanks[:50].tolist())
        for each in tracks
        if (blanks := _judged_blanks(rule, each)).size
    ]
    gaps += [
        Finding("raster_blanks", name=pattern.origin.name, count=at.size, span=(at[0], at[-1]))
        for pattern in patterns
        for raster in pattern.rasters
        if (at := rasters.blanks(raster, rule)).size
    ]
    counted = [each for each in tracks if each.covers]
    if counted and not (lacking := [*_lacking(rule, patterns, counted, sampling)]):
        return unique(gaps)
    twice = named_twice([each for each in patterns if rule.polarisation in each.repeated])
    return unique(gaps, twice, lacking if counted else ())


def named_twice(patterns: Sequence[Pattern]) -> list[Finding]:
    return [Finding("named_twice", name=each.origin.name) for each in patterns if each.repeated]


def _lacking(
    rule: GainRule, patterns: Sequence[Pattern], tracks: Sequence[Track], sampling: Sampling
) -> Iterator[Finding]:
    start, end = extent = rule.mask.extent
    whole = [each for each in tracks if _spans(each, extent, sampling)]
    if not whole:
        widest = widest_cut(tracks, extent).profile
        if missing := widest.uncovered(extent):
            yield Finding("no_cut_data", where=missing)
        if coarse := sampling.coarse(widest, extent):
            yield Finding("step_coarse", where=coarse, sampling=sampling, wide=2 * sampling.fine)
        yield from _disagreements(tracks)
    # A mask that starts further out than a second cut must reach is still to be reached by it.
    near = start, min(end, max(sampling.near, start + sampling.fine))
    partners = [
        each for each in tracks if reaches(each, near) and not sampling.coarse(each.profile, near)
    ]
    pairs = itertools.product(whole or tracks, partners)
    if rule.plane_deg is None and not any(itertools.starmap(_are_apart, pairs)):
        facts = {"apart": _PLANES_APART_DEG, "reach": near[1], "step": sampling.fine}
        yield Finding("second_cut", **facts, has_planes=all(t.plane is not None for t in tracks))
        yield from _shortened(patterns, near[1])


def reaches(track: Track, extent: Interval) -> bool:
    """Both ways; or nearly so on one side, and as much further on the other."""
    end, angle = extent[1], track.profile.angle
    short, further = np.round([end - min(-angle[0], angle[-1]), max(-angle[0], angle[-1]) - end], 6)
    return bool(short <= min(further, _POINTING_DEG)) or not track.profile.uncovered(extent)


def _shortened(patterns: Sequence[Pattern], reach: float) -> Iterator[Finding]:
    """By Φ = 2 asin(sin(azimuth/2) · cos E), solved for the azimuth that would give `reach`."""
    for cut in (cut for pattern in patterns for cut in pattern.cuts):
        ends = min(-cut.angle_deg[0], cut.angle_deg[-1])
        if cut.elevation_deg and 0 < ends < reach:
            sine = np.sin(np.radians(reach / 2)) / np.cos(np.radians(cut.elevation_deg))
            azimuth = np.ceil(2 * np.degrees(np.arcsin(sine))) if sine <= 1 else None
            yield Finding("shortened_by_elevation", cut=cut, ends=ends, azimuth=azimuth)


def _spans(track: Track, extent: Interval, sampling: Sampling) -> bool:
    return not track.profile.uncovered(extent) and not sampling.coarse(track.profile, extent)


def _disagreements(tracks: Sequence[Track]) -> Iterator[Finding]:
    for one, other in itertools.combinations(tracks, 2):
        if one.plane is not None and one.plane == other.plane and not agree(one, other):
            by = abs((one.on_axis_dbi or 0) - (other.on_axis_dbi or 0))
            yield Finding("cuts_disagree", plane=one.plane, by=by)


def widest_cut(tracks: Sequence[Track], extent: Interval) -> Track:
    def missing(track: Track) -> float:
        return sum(high - low for low, high in track.profile.uncovered(extent))

    return min(tracks, key=missing)


def _judged_blanks(rule: GainRule, track: Track) -> Floats:
    blanks = track.profile.blanks
    return blanks[rule.limit(blanks, track.plane) < np.inf]


def _are_apart(first: Track, second: Track) -> bool:
    if first.plane is None or second.plane is None:
        return False
    return plane_separation(first.plane, second.plane) >= _PLANES_APART_DEG


def has_cut_along_orbit(rule: GainRule, tracks: Sequence[Track], sampling: Sampling) -> bool:
    """Whether a fine cut stays by the marked plane over all the angles where the rule is eased."""
    assert rule.orbit_plane is not None
    start, end = rule.mask.extent
    near = start, min(end, rule.orbit_plane.up_to_deg)
    return any(
        each.covers
        and rule.limit(np.array([near[1]]), each.plane)[0] < np.inf
        and _spans(each, near, sampling)
        for each in tracks
    )


def level_doubts(patterns: Sequence[Pattern], cuts: Sequence[Cut]) -> tuple[Finding, ...]:
    """Signs that the levels or the axis are not what they claim."""
    reasons = [doubt for each in patterns for doubt in stated_doubts(each)]
    for cut in cuts:
        if (gain := on_axis_gain(cut)) is None:
            continue
        level = finite_gain(cut.co_dbi)
        plane, highest = cut.plane_deg, int(np.nanargmax(level))
        if level[highest] > gain + _OFF_PEAK_DB:
            reasons.append(Finding("beam_off_axis", plane=plane, at=cut.angle_deg[highest]))
    return unique(reasons)


def unsampled_rows(rule: GainRule, cuts: Sequence[Cut]) -> list[Finding]:
    """A row of a table may be narrower than a step that is fine enough for the antenna."""
    return [
        Finding("row_unsampled", row=row)
        for row in rule.mask.rows
        if not any(row.holds(abs(cut.angle_deg)).any() for cut in cuts)
    ]


def unstated_planes(rule: GainRule, patterns: Sequence[Pattern]) -> list[Finding]:
    """A cut that does not state its plane may lie in the one that is limited."""
    return [
        Finding("plane_unstated", name=pattern.origin.name)
        for pattern in patterns
        if rule.plane_deg is not None and any(cut.plane_deg is None for cut in pattern.cuts)
    ]
