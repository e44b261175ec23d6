"""A user's own `[[limit]]`, as a requirement."""

from __future__ import annotations

from functools import partial

from ..campaign import Campaign, Equipment
from ..campaign.limit import Limit, Segment
from ..common import display
from ..evidence import Inventory, Source
from ..evidence.spectrum import DBPW_AT_ONE_WATT
from ..judge import planning
from ..judge.pattern import density, discrimination
from ..judge.pattern.over_angle import judge_over_angle
from ..judge.pattern.rule import GainRule
from ..judge.requirement import Case, Requirement, ten_log_n
from ..judge.spectrum.over_frequency import judge_over_frequency
from ..judge.spectrum.rule import SpectrumRule
from ..judge.wording.limits import signed
from ..judge.wording.records import plane_name
from ..results import CaseResult
from ..rf.masks import Mask, Row

_TO_DBW = {"dBi": 0.0, "dBW": 0.0, "dBm": -30.0, "dBpW": -DBPW_AT_ONE_WATT}


def requirement(limit: Limit) -> Requirement:
    return Requirement(
        limit.id,
        "other",
        str(limit.name),
        partial(_text, limit),
        partial(_judge, limit),
        partial(_plan, limit),
        partial(_ruled_out, limit),
    )


def _ruled_out(limit: Limit, equipment: Equipment) -> str | None:
    if limit.direction == "receive" and not equipment.receive_bands:
        return "the terminal is transmit-only"
    return None


def _plan(limit: Limit, campaign: Campaign, inventory: Inventory) -> list[Case]:
    if limit.point and limit.state:
        return planning.spectrum_cases(inventory, limit.point, [limit.state])
    plan = density.plan if limit.bandwidth else planning.per_pattern(limit.direction)
    return plan(campaign, inventory)


def _judge(limit: Limit, campaign: Campaign, source: Source, case: Case) -> CaseResult:
    if limit.more_than is not None and limit.contour:
        assert case.pattern
        found = source.patterns(case.pattern)
        return discrimination.judge_discrimination(campaign, found, limit.more_than, limit.contour)
    mask = _mask(limit, campaign.equipment)
    if limit.kind == "spectrum":
        assert limit.bandwidth
        unit = "dBpW" if all(each.level.unit == "dBpW" for each in limit.segments) else "dBW"
        pieces = SpectrumRule(tuple(mask.pieces()), limit.bandwidth, unit)
        return judge_over_frequency(
            campaign, source, case, pieces, whole=limit.include_nominated_band
        )
    peaks = None if limit.peaks is None else int(limit.peaks)
    rule = GainRule(mask, limit.polarisation, peaks, plane_deg=limit.plane)
    is_shared = all(each.level.is_shared for each in limit.segments)
    return judge_over_angle(campaign, source, case, rule, limit.bandwidth, depends_on_n=is_shared)


def _mask(limit: Limit, equipment: Equipment) -> Mask:
    """In dBi or dBW, for this equipment's N."""

    def row(segment: Segment) -> Row:
        level = segment.level
        constant = level.constant + _TO_DBW[level.unit] - level.is_shared * ten_log_n(equipment)
        return Row(
            segment.start.value, segment.to.value, constant, level.slope, includes_start=True
        )

    unit = "dBi" if limit.kind == "gain" else "dBW"
    return Mask(str(limit.name), unit, tuple(map(row, limit.segments)))


def _text(limit: Limit, equipment: Equipment) -> str:
    if limit.more_than is not None and limit.contour:
        text = discrimination.limit_text(limit.more_than, limit.contour)
        return f"{text} ({limit.direction})"
    lines = [_heading(limit), *map(_segment_text, limit.segments)]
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
    plane = "every plane" if limit.plane is None else f"the {plane_name(limit.plane)}"
    lobes = "the main lobe and " if limit.polarisation == "co" else ""
    samples = "at every angle" if limit.peaks is None else f"{lobes}{limit.peaks:g} % of the peaks"
    return f"{limit.polarisation.capitalize()}-polar {quantity}, in {plane}: {samples}"


def _segment_text(segment: Segment) -> str:
    start, end, level = segment.start.value, segment.to.value, segment.level
    angles = f"{display.degrees(start)} ≤ Φ ≤ {display.degrees(end)}"
    terms = [signed(level.constant)]
    if level.slope:
        terms.append(f"{'−' if level.slope > 0 else '+'} {signed(abs(level.slope))} log Φ")
    if level.is_shared:
        terms.append("− 10 log N")
    reach = angles if segment.to.is_angle else display.span(start, end)
    return f"{reach}: {' '.join(terms)} {level.unit}"
