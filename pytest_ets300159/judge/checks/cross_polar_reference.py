"""The co-polar and the cross-polar levels have the same reference.

A null of 60 dB is possible on the axis, or along a plane of symmetry. Throughout the main beam in
every cut it is not: turning the range's horn by 0.06° already couples −60 dB, as 20 log sin 0.06°.
It is what comes of co-polar levels in dBi beside cross-polar ones relative to the peak.
"""

from __future__ import annotations

from collections.abc import Iterator

from ...rf.decibels import rounded
from ...rf.pattern.contours import enclose_cut, enclose_raster
from ..findings import Finding
from .observation import Aspect, Observation, Part, broken, names_of
from .records import Records

_CONTOUR_DB = 10.0
_MOST_DB = 60.0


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
        else:
            yield Observation(found)
