"""The extent of the test in words: one line, a table, and the warnings."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

from ...common.display import celsius, counted, degrees, hertz, listed, number, span
from ...results.extent import Condition, Extent, ExtentRow, PatternPlanes, ScannedDirection
from .styles import Sentences

Scan = tuple[str, float | None]
"""A state and a carrier."""

_MOST = 8
_CONDITIONS: dict[str, tuple[str, Callable[[float], str]]] = {
    "temperature_k": ("Temperature", celsius),
    "humidity_percent": ("Humidity", lambda value: f"{number(value, 2)} %"),
    "supply_v": ("Supply voltage", lambda value: f"{number(value, 2)} V"),
}


def _unreached(field: str, extremes: Sequence[float]) -> str:
    name, write = _CONDITIONS[field]
    return f"no entry reaches the declared {name.lower()} of {' or '.join(map(write, extremes))}"


SENTENCES: Sentences = {
    "one_carrier": "only one carrier was tested, {at:hz}",
    "one_carrier_there": "only one carrier was tested {point:hyphens}, {at:hz}",
    "no_carrier_stated": "the off-axis scans state no carrier",
    "one_way_only": "only one off-axis {subject} was scanned{has_more: in full|}{where}",
    "no_way_stated": "the {has_more:full |}off-axis scans state no {subject}{where}",
    "one_pattern_frequency": "the {direction} pattern was taken at one frequency only, {at:hz}",
    "gap_between_planes": "no {direction} cut at {at:frequencies} shows the discrimination "
    "between the planes at {low:deg} and {high:deg}",
    "principal_planes_only": "the {direction} cross-polar side lobes at {at:frequencies} were cut "
    "in the principal planes only, and often peak between them",
    "no_eirp_declared": "no eirp is declared, so the carrier's power was checked only roughly",
    "ageing_on_trust": "frequency stability rests on a stated ageing, not on a month's log",
    "extreme_unreached": _unreached,
    "wide_spillover": "the declared spill-over is {width:deg} wide; over {usual:deg} is unusual",
    "identical_data": "{count} entries hold identical data: {names}",
}


def summary(extent: Extent) -> str:
    """To follow "It rests on": "1 to 3 carriers, 2 off-axis directions, …"."""
    spectra = extent.off_axis_carriers_hz, extent.on_axis_carriers_hz
    carriers = [each for each in spectra if each] or filter(None, [extent.logged_carriers_hz])
    parts = [_how_many(carriers, "carrier")]
    if groups := extent.in_full().values():
        parts += (
            _how_many(
                ([each.angle_deg for each in group] for group in groups), "off-axis direction"
            ),
            _how_many(([each.polarisation for each in group] for group in groups), "polarisation"),
        )
    if emissions := sum(each.emissions for each in extent.finals):
        parts.append(counted(emissions, "maximised final"))
    if count := len(extent.patterns):
        parts.append(f"patterns at {count} frequenc{'y' if count == 1 else 'ies'}")
    if not any(parts):
        return "no spectrum, pattern or frequency log"
    temperature = extent.temperature_k
    parts.append(_how_many([temperature.tested], "temperature"))
    if temperature.logged:
        parts[-1] += f" ({_between(temperature.logged, celsius)} for frequency stability)"
    return listed([*filter(None, parts)], _MOST)


def _how_many(groups: Iterable[Iterable[object]], noun: str) -> str:
    """Where the groups differ, from the fewest to the most."""
    counts = [len(set(group) - {None}) for group in groups]
    if not any(counts):
        return f"an unstated {noun}" if counts else ""
    fewest, most = max(min(counts), 1), max(counts)
    return ("" if fewest == most else f"{fewest} to ") + counted(most, noun)


def rows(extent: Extent) -> tuple[ExtentRow, ...]:
    receive = "; ".join(span(*band) for band in extent.receive_bands_hz) or "transmit-only"
    bands = {"transmit": span(*extent.transmit_band_hz), "receive": receive}
    found = [
        ("Carriers", _carriers(extent), bands["transmit"]),
        ("Off-axis directions", _off_axis(extent), ""),
        *((f"{way.title()} patterns", _patterns(extent, way), bands[way]) for way in bands),
        *(_condition(getattr(extent, field), *how) for field, how in _CONDITIONS.items()),
    ]
    ancillary = ExtentRow("Ancillary equipment", (), "; ".join(extent.ancillary) or "none")
    return (*(ExtentRow(a, tuple(tested) or ("none",), b) for a, tested, b in found), ancillary)


def among(chosen: Collection[Scan], everything: Collection[Scan]) -> str:
    """Which of the scans are meant, in brackets; nothing if all are."""
    if len(chosen) == len(everything):
        return ""
    names = []
    for state in dict.fromkeys(state for state, _ in chosen):
        own, offered = ([hz for s, hz in scans if s == state] for scans in (chosen, everything))
        at = "" if len(own) == len(offered) else f" at {_frequencies(own)}"
        names.append(state.replace("_", " ") + at)
    return f" ({'; '.join(names)})"


def _frequencies(values: Iterable[float | None]) -> str:
    return listed(["an unstated carrier" if hz is None else hertz(hz) for hz in values], _MOST)


def _carriers(extent: Extent) -> list[str]:
    uses = defaultdict(list)
    for use, carriers in (
        ("off axis", extent.off_axis_carriers_hz),
        ("on axis", extent.on_axis_carriers_hz),
        ("frequency log", extent.logged_carriers_hz),
    ):
        uses[carriers].append(use)
    return [f"{_frequencies(each)} ({', '.join(names)})" for each, names in uses.items() if each]


def _off_axis(extent: Extent) -> Iterator[str]:
    """A statement that holds for several states and carriers is made once."""
    scans: dict[Scan, list[ScannedDirection]] = defaultdict(list)
    for direction in extent.directions:
        scans[direction.state, direction.carrier_hz].append(direction)
    statements = defaultdict(list)
    for scan, directions in scans.items():
        for text in _directions(directions):
            statements[text].append(scan)
    for finals in extent.finals:
        scan = finals.state, finals.carrier_hz
        scans.setdefault(scan, [])
        text = f"{counted(finals.emissions, 'final')}, maximised over direction and polarisation"
        statements[text].append(scan)
    return (text + among(chosen, scans) for text, chosen in statements.items())


def _directions(directions: Sequence[ScannedDirection]) -> Iterator[str]:
    """Angles that share their polarisations and their range are listed together."""
    polarisations = defaultdict(list)
    for each in sorted(directions, key=lambda each: not each.is_whole):
        spans = listed([span(*scanned) for scanned in each.scanned_hz], 3)
        reach = "" if each.is_whole else f", only {spans}"
        polarisations[each.angle_deg, reach].append(each.polarisation or "unstated")
    angles = defaultdict(list)
    for (angle, reach), names in polarisations.items():
        text = f"{listed(names, _MOST)} polarisation{reach}"
        angles[text].append("unstated direction" if angle is None else degrees(angle))
    return (f"{listed(names, 2 * _MOST)}, {text}" for text, names in angles.items())


def _patterns(extent: Extent, direction: str) -> list[str]:
    frequencies = defaultdict(list)
    for each in extent.patterns:
        if each.direction == direction:
            frequencies[_planes(each)].append(each.frequency_hz)
    return [f"{_frequencies(each)}: {planes}" for planes, each in frequencies.items()]


def _planes(pattern: PatternPlanes) -> str:
    stated = [degrees(plane) for plane in pattern.planes_deg if plane is not None]
    parts = [f"{listed(stated, _MOST)} plane{'s' * (len(stated) > 1)}"] * bool(stated)
    parts += ["an unstated plane"] * (None in pattern.planes_deg)
    return "; ".join(parts + ["a raster"] * pattern.has_raster)


def _condition(
    condition: Condition, name: str, write: Callable[[float], str]
) -> tuple[str, list[str], str]:
    tested = [listed([*map(write, condition.tested)], _MOST) or "not stated"]
    if condition.logged:
        tested.append(f"{_between(condition.logged, write)} (frequency stability only)")
    declared = _between(condition.declared, write) if condition.declared else "not declared"
    return name, tested, declared


def _between(ends: Iterable[float], write: Callable[[float], str]) -> str:
    return " to ".join(dict.fromkeys(map(write, ends)))
