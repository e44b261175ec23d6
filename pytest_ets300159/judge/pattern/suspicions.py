"""Signs that cuts read too low, or lie at other angles than they say."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...evidence import Pattern
from ...rf.decibels import rounded
from ...rf.intervals import runs
from ...rf.pattern.cuts import plane_separation, profile_of
from ...rf.pattern.sampling import Grade, Sampling
from ..findings import Finding
from . import coverage
from .rule import GainRule
from .tracks import Track, pooled

_DISAGREE_DB = 10.0
_FEWEST_SHARED = 8
"""Samples: two lobes or more, so that no one null decides."""
_FILLER_DBI, _FILLER_DEG = -50.0, 5.0
"""No range measures a steady level some 90 dB under the beam."""
_UPRIGHT_DEG = 10.0


class _Dispute(NamedTuple):
    lower: Track
    finding: Finding
    matters: bool
    """Whether `lower`, raised to the other's level, is over the mask where it stands alone."""


def disputes(
    rule: GainRule,
    patterns: Sequence[Pattern],
    groups: Sequence[Sequence[Track]],
    sampling: Sampling,
) -> tuple[list[Finding], list[Finding]]:
    """Where cuts of one plane contradict each other: what blocks a pass, and what only warns.

    A pass is blocked if the cuts are not enough without those that may be hiding an excess.
    """
    pairs = (pair for group in groups for pair in itertools.permutations(group, 2))
    found = [each for pair in pairs if (each := _dispute(rule, *pair, sampling))]
    found.sort(key=lambda each: sorted(each.finding.facts.items()))
    hiding = [each.lower for each in found if each.matters]
    is_relied_on = False
    if hiding:
        rest = pooled(([each for each in g if each not in hiding] for g in groups), sampling)
        rest = [each for each in rest if not each.is_superseded]
        is_relied_on = not rest or bool(coverage.shortfalls(rule, patterns, rest, sampling))
    blocking = [each.finding for each in found if each.matters and is_relied_on]
    return blocking, [each.finding for each in found if each.finding not in blocking]


def _dispute(rule: GainRule, lower: Track, higher: Track, sampling: Sampling) -> _Dispute | None:
    """The general level is the median over the overlap, less where `higher` reads only noise."""
    own, other = lower.profile, higher.profile
    grade = sampling.grades(other, own.angle)[1]
    is_noise = np.interp(own.angle, other.angle, other.is_noise) > 0
    shared = (grade <= Grade.RESOLVED) & ~is_noise
    if shared.sum() < _FEWEST_SHARED:
        return None
    angle = own.angle[shared]
    by = rounded(np.median(np.interp(angle, other.angle, other.level) - own.level[shared]))
    if by < _DISAGREE_DB:
        return None
    is_over = own.level + by > rule.limit(own.angle, lower.plane)
    span = float(angle[0]), float(angle[-1])
    facts = {"polarisation": rule.polarisation, "plane": lower.plane, "span": span, "by": by}
    matters = bool((is_over & ~sampling.is_enough(grade, own.angle)).any())
    return _Dispute(lower, Finding("overlap_disagrees", **facts), matters)


def fillers(rule: GainRule, patterns: Sequence[Pattern]) -> Iterator[Finding]:
    """The widest stretch of each cut that holds one impossibly low level, where it is judged."""
    for pattern in patterns:
        for cut in filter(rule.judges, pattern.cuts):
            if not (profile := profile_of(cut, rule.polarisation, -np.inf)):
                continue
            angle, level = profile.angle, profile.level
            is_flat = (level[1:] == level[:-1]) & (level[1:] <= _FILLER_DBI)
            if not is_flat.any():
                continue
            first, last = runs(is_flat & (rule.limit(angle[1:], cut.plane_deg) < np.inf))
            if (widths := angle[last] - angle[first]).max(initial=0) >= _FILLER_DEG:
                start, end = first[widths.argmax()], last[widths.argmax()]
                name, span = pattern.origin.name, (angle[start], angle[end])
                yield Finding("filler", name=name, level=level[start], span=span)


def upright_azimuths(rule: GainRule, patterns: Sequence[Pattern]) -> Iterator[Finding]:
    """Right for an antenna that was turned on its side. An elevation cut's lobes move inwards."""
    for pattern in patterns:
        for cut in filter(rule.judges, pattern.cuts):
            if cut.elevation_deg and plane_separation(cut.plane_deg or 0, 90) <= _UPRIGHT_DEG:
                yield Finding("elevation_on_upright", name=pattern.origin.name, plane=cut.plane_deg)
