"""A user's own `[[limit]]`, as a requirement."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ..campaign import Equipment
from ..campaign.limit import Limit, Segment
from ..common import display
from ..evidence.spectrum import DBPW_AT_ONE_WATT
from ..judge.findings import Finding
from ..judge.pattern.requirement import (
    DensityRequirement,
    DiscriminationRequirement,
    GainRequirement,
)
from ..judge.requirement import Requirement
from ..judge.spectrum.requirement import SpectrumRequirement
from ..judge.wording import say
from ..judge.wording.styles import formula, row_range
from ..rf.masks import Mask, Row

_TO_DBW = {"dBi": 0.0, "dBW": 0.0, "dBm": -30.0, "dBpW": -DBPW_AT_ONE_WATT}


def requirement(limit: Limit, equipment: Equipment) -> Requirement:
    named: dict[str, Any] = {"id": limit.id, "clause": "other", "title": str(limit.name)}
    named["restated"] = _text(limit, equipment)
    if limit.more_than is not None and limit.contour:
        return DiscriminationRequirement(
            **named,
            direction=limit.direction,
            more_than_db=limit.more_than,
            contour_db=limit.contour,
        )
    if limit.point and limit.state and limit.bandwidth:
        is_picowatts = all(each.level.unit == "dBpW" for each in limit.segments)
        return SpectrumRequirement(
            **named,
            point=limit.point,
            states=(limit.state,),
            table=_table(limit, "dBpW" if is_picowatts else "dBW"),
            bandwidth=limit.bandwidth,
            nominated_band="included" if limit.include_nominated_band else "left out",
        )
    kind = (
        partial(DensityRequirement, bandwidth=limit.bandwidth)
        if limit.bandwidth
        else GainRequirement
    )
    return kind(
        **named,
        direction=limit.direction,
        polarisation=limit.polarisation,
        table=_table(limit, "dBW" if limit.bandwidth else "dBi"),
        peaks_percent=None if limit.peaks is None else int(limit.peaks),
        main_lobe=limit.polarisation == "co",
        plane_deg=limit.plane,
    )


def _row(segment: Segment) -> Row:
    start, end, level = segment.start.value, segment.to.value, segment.level
    return Row(start, end, level.constant, level.slope, True, True, level.is_shared)


def _table(limit: Limit, unit: str) -> Mask:
    rows = (
        replace(_row(each), level=each.level.constant + (_TO_DBW[each.level.unit] - _TO_DBW[unit]))
        for each in limit.segments
    )
    return Mask(str(limit.name), unit, tuple(rows))


def _text(limit: Limit, equipment: Equipment) -> str:
    """The limit in the user's own units."""
    if limit.contour:
        demand = Finding("demands_discrimination", least=limit.more_than, depth=limit.contour)
        return f"{say(demand)} ({limit.direction})"
    lines = [_heading(limit)]
    for segment in limit.segments:
        row = _row(segment)
        reach = row_range(row) if segment.to.is_angle else display.span(row.start, row.end)
        lines.append(f"{reach}: {formula(row)} {segment.level.unit}")
    if any(each.level.is_shared for each in limit.segments):
        lines.append(f"N = {equipment.simultaneous_transmitters}")
    if len(limit.segments) > 1:
        lines.append("The lower limit holds where segments meet")
    return "\n".join(lines)


def _heading(limit: Limit) -> str:
    bandwidth = display.hertz(limit.bandwidth or 0)
    if limit.point and limit.state:
        band = "including" if limit.include_nominated_band else "outside"
        return (
            f"{limit.point.replace('_', '-').capitalize()} EIRP in any {bandwidth}, "
            f"{limit.state.replace('_', ' ')}, {band} the nominated band"
        )
    quantity = (
        f"EIRP in any {bandwidth} of the nominated band"
        if limit.bandwidth
        else f"{limit.direction} gain"
    )
    plane = "every plane" if limit.plane is None else f"the {display.plane_name(limit.plane)}"
    lobes = "the main lobe and " if limit.polarisation == "co" else ""
    samples = "at every angle" if limit.peaks is None else f"{lobes}{limit.peaks:g} % of the peaks"
    return f"{limit.polarisation.capitalize()}-polar {quantity}, in {plane}: {samples}"
