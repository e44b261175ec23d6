"""The extent of the test, gathered from the cases that were judged, and where it is narrow.

It reads no evidence: each case brings its own `Basis`, from whichever process judged it.
"""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from ..campaign import Campaign
from ..results import CaseResult
from ..results.extent import Condition, Extent, Finals, Measured, PatternPlanes, Span
from ..rf.intervals import merged
from . import wording
from .findings import Finding

T = TypeVar("T")

WIDEST_SPILLOVER_DEG = 40.0
"""The standard sets no width. A feed's spill-over past the rim is seldom wider than this."""
_WIDEST_GAP_DEG = 60.0
"""Cross-polar lobes come two or four to a turn, so a wider gap between planes can hold one."""
_PRINCIPAL_DEG = 10.0
_REACHED = 0.011
"""Entries' temperatures are rounded to 0.01 K."""


def extent_of(campaign: Campaign, cases: Iterable[CaseResult]) -> Extent:
    """`cases` are those of the standard's requirements: other limits add nothing to a pass."""
    bases = [case.basis for case in cases]
    entries: Counter[Measured] = Counter()
    for basis in bases:
        entries |= Counter(basis.measured)
    measured, equipment, conditions = list(entries), campaign.equipment, campaign.conditions
    directions = {each for basis in bases for each in basis.directions}
    extent = Extent(
        equipment.transmit_band,
        equipment.receive_bands,
        _frequencies(measured, "off_axis"),
        _frequencies(measured, "on_axis"),
        _frequencies(measured, "log"),
        tuple(sorted(directions, key=lambda each: _order(*vars(each).values()))),
        tuple(_finals(measured)),
        tuple(_patterns(measured)),
        _condition(equipment.temperature_range, conditions.temperature, measured, "temperatures_k"),
        _condition(equipment.humidity_range, conditions.humidity, measured),
        _condition(equipment.supply_range, conditions.supply_voltage, measured, "supplies_v"),
        equipment.ancillary,
    )
    warnings = (
        *_few_frequencies(extent),
        *_few_directions(extent),
        *_few_planes(measured),
        *_unreached(extent),
        *_wide_spillover(equipment.spillover),
        *_identical(entries),
    )
    trusted = []
    if equipment.eirp is None and any(
        m.kind == "on_axis" and m.state == "carrier_on" for m in measured
    ):
        trusted.append(Finding("no_eirp_declared"))
    if any(basis.rests_on_ageing for basis in bases):
        trusted.append(Finding("ageing_on_trust"))
    return replace(
        extent,
        summary="; ".join([wording.extent.summary(extent), *map(wording.say, trusted)]),
        rows=wording.extent.rows(extent),
        warnings=tuple(map(wording.say, warnings)),
    )


def _order(*values: Any) -> list[tuple[bool, Any]]:
    """What is unstated comes last."""
    return [(value is None, value) for value in values]


def _distinct(values: Iterable[T]) -> tuple[T, ...]:
    return tuple(sorted(set(values), key=_order))


def _frequencies(measured: Sequence[Measured], kind: str) -> tuple[float | None, ...]:
    return _distinct(each.frequency_hz for each in measured if each.kind == kind)


def _finals(measured: Sequence[Measured]) -> Iterator[Finals]:
    counts: Counter[tuple[str, float | None]] = Counter()
    for each in measured:
        if each.finals and each.kind == "off_axis":
            counts[each.state, each.frequency_hz] += each.finals
    return (Finals(*key, counts[key]) for key in sorted(counts, key=lambda key: _order(*key)))


def _patterns(measured: Sequence[Measured]) -> Iterator[PatternPlanes]:
    for direction in ("transmit", "receive"):
        for frequency in filter(None, _frequencies(measured, direction)):
            own = [m for m in measured if (m.kind, m.frequency_hz) == (direction, frequency)]
            planes = _distinct(plane for each in own for plane in each.planes_deg)
            yield PatternPlanes(direction, frequency, planes, any(m.has_raster for m in own))


def _condition(
    declared: Span | None, general: float | None, measured: Sequence[Measured], field: str = ""
) -> Condition:
    """`general`, from `[conditions]`, holds for each entry that has nothing in `field`."""
    tested: list[float] = []
    logged: list[float] = []
    for each in measured:
        if stated := getattr(each, field, ()):
            (logged if each.kind == "log" else tested).extend(stated)
        elif general is not None:
            tested.append(round(general, 2))
    return Condition(declared, _distinct(tested), (min(logged), max(logged)) if logged else None)


def _few_frequencies(extent: Extent) -> Iterator[Finding]:
    carriers = {"off_axis": extent.off_axis_carriers_hz, "on_axis": extent.on_axis_carriers_hz}
    stated = {point: [*filter(None, each)] for point, each in carriers.items() if each}
    if len(everywhere := {carrier for each in stated.values() for carrier in each}) == 1:
        yield Finding("one_carrier", at=everywhere.pop())
        return
    for point, each in stated.items():
        if not each:
            yield Finding("no_carrier_stated")
        elif len(each) == 1:
            yield Finding("one_carrier_there", point=point, at=each[0])


def _few_directions(extent: Extent) -> Iterator[Finding]:
    groups = extent.in_full()
    for subject, field in (("direction", "angle_deg"), ("polarisation", "polarisation")):
        narrow = defaultdict(list)
        for key, group in groups.items():
            stated = {getattr(each, field) for each in group} - {None}
            if len(stated) < 2:
                narrow[bool(stated)].append(key)
        for is_stated, keys in narrow.items():
            kind = "one_way_only" if is_stated else "no_way_stated"
            scans = [d for d in extent.directions if (d.state, d.carrier_hz) in keys]
            has_more = len(scans) > sum(len(groups[key]) for key in keys)
            where = wording.extent.among(keys, groups)
            yield Finding(kind, subject=subject, has_more=has_more, where=where)
    for direction in ("transmit", "receive"):
        own = [each.frequency_hz for each in extent.patterns if each.direction == direction]
        if len(own) == 1:
            yield Finding("one_pattern_frequency", direction=direction, at=own[0])


def _few_planes(measured: Sequence[Measured]) -> Iterator[Finding]:
    """Frequencies that have the same shortcoming are named together."""
    for direction in ("transmit", "receive"):
        gaps, principal = defaultdict(list), []
        for frequency in _frequencies(measured, direction):
            own = [m for m in measured if (m.kind, m.frequency_hz) == (direction, frequency)]
            if planes := sorted({plane for each in own for plane in each.cross_planes_deg}):
                pairs = itertools.pairwise([*planes, planes[0] + 180])
                low, high = max(pairs, key=lambda pair: pair[1] - pair[0])
                if round(high - low, 6) > _WIDEST_GAP_DEG:
                    gaps[low, high].append(frequency)
            wide = [plane for each in own for plane in each.wide_cross_planes_deg]
            if wide and all(abs((plane + 45) % 90 - 45) <= _PRINCIPAL_DEG for plane in wide):
                principal.append(frequency)
        for (low, high), at in gaps.items():
            yield Finding("gap_between_planes", direction=direction, at=at, low=low, high=high)
        if principal:
            yield Finding("principal_planes_only", direction=direction, at=principal)


def _unreached(extent: Extent) -> Iterator[Finding]:
    for field in ("temperature_k", "humidity_percent", "supply_v"):
        condition: Condition = getattr(extent, field)
        if condition.declared is None:
            continue
        (low, high), tried = condition.declared, (*condition.tested, *(condition.logged or ()))
        missed = [low] * all(each > low + _REACHED for each in tried)
        missed += [high] * all(each < high - _REACHED for each in tried)
        if missed:
            yield Finding("extreme_unreached", field=field, extremes=missed)


def _wide_spillover(sectors: Iterable[Span]) -> Iterator[Finding]:
    width = round(sum(high - low for low, high in merged(sectors)), 6)
    if width > WIDEST_SPILLOVER_DEG:
        yield Finding("wide_spillover", width=width, usual=WIDEST_SPILLOVER_DEG)


def _identical(entries: Counter[Measured]) -> Iterator[Finding]:
    names = defaultdict(list)
    for each in entries.elements():
        names[each.checksum].append(each.name)
    for alike in sorted(sorted(each) for each in names.values() if len(each) > 1):
        yield Finding("identical_data", count=len(alike), names=_distinct(alike))
