"""The co-polar and the cross-polar levels have the same reference.

A null of 60 dB is possible on the axis, or along a plane of symmetry. Throughout the main beam in
every cut it is not: turning the range's horn by 0.06° already couples −60 dB, as 20 log sin 0.06°.
It is what comes of co-polar levels in dBi beside cross-polar ones relative to the peak.

All cuts share the axis. So one that is that quiet is no plane of symmetry, but has the same slip,
if another shows a far higher level on the axis itself.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from ...evidence import Cut, Pattern
from ...rf.decibels import finite_gain, power_to_db, rounded
from ...rf.pattern.contours import enclose_cut, enclose_raster
from ..findings import Finding
from .observation import Aspect, Observation, Part, broken, names_of
from .records import Records

_CONTOUR_DB = 10.0
_MOST_DB = 60.0
_ON_AXIS_DB = 20.0
_POINTING_DEG = 0.1


def check(records: Records) -> Iterator[Observation]:
    for key, beams in records.beams.items():
        rasters = ((own, raster) for own in records.patterns[key] for raster in own.rasters)
        enclosed = [(own, enclose_cut(cut, _CONTOUR_DB)) for own, cut, _ in beams]
        enclosed += [(own, enclose_raster(raster, _CONTOUR_DB)) for own, raster in rasters]
        if not (seen := [(own, inside) for own, inside in enclosed if inside]):
            continue
        least = rounded(min(-inside.least for _, inside in seen))
        found = Finding(
            "least_discrimination",
            direction=key.direction,
            at=key.frequency_hz,
            least=least,
            depth=_CONTOUR_DB,
        )
        if least > _MOST_DB:
            names = names_of(own for own, _ in seen)
            finding = Finding("references_differ", found=found, most=_MOST_DB, names=names)
            yield broken(finding, [Part(key, Aspect.CROSS_POLAR)])
        elif contradiction := _on_the_axis(beams):
            yield broken(contradiction, [Part(key, Aspect.CROSS_POLAR)])
        else:
            yield Observation(found)


def _on_the_axis(beams: Sequence[tuple[Pattern, Cut, float]]) -> Finding | None:
    bounded = [(own, cut, at) for own, cut, gain in beams if (at := _axial_bounds(cut, gain))]
    highest = max((least for _, _, (least, _) in bounded), default=-np.inf)
    quiet = [
        (own, most)
        for own, cut, (_, most) in bounded
        if rounded(highest - most) > _ON_AXIS_DB
        and (inside := enclose_cut(cut, _CONTOUR_DB))
        and rounded(-inside.least) > _MOST_DB
    ]
    if not quiet:
        return None
    return Finding(
        "axis_disagrees",
        names=names_of(own for own, _ in quiet),
        others=names_of(own for own, _, (least, _) in bounded if least == highest),
        by=highest - max(most for _, most in quiet),
        most=_MOST_DB,
    )


def _axial_bounds(cut: Cut, gain: float) -> tuple[float, float] | None:
    """The least and the most cross-polar level on the axis, in dB from `gain`.

    A slight mispointing reads the flank of a null. The field is linear there, so the least takes
    the field's change around the axis off its lowest sample: beside a null, that leaves nothing.
    """
    if cut.cross_dbi is None:
        return None
    from_axis = np.abs(cut.angle_deg)
    is_beside = np.abs(np.arange(from_axis.size) - from_axis.argmin()) <= 1
    field = 10 ** (
        (finite_gain(cut.cross_dbi[is_beside | (from_axis <= _POINTING_DEG)]) - gain) / 20
    )
    if np.isnan(field).any():
        return None
    least, most = 2 * power_to_db([field.min() - np.ptp(field), field.max()])
    return float(least), float(most)
