"""Ansys HFSS report CSV: with a column to each trace or in long form."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ....common.errors import EvidenceError
from ....evidence import Cut
from ....evidence.base import Floats
from ...axes import HERTZ_IN
from ...content import Content, Hints, PatternSet, Scale, highest
from ...text.document import Document
from ...text.rows import Rows
from . import shapes
from .fields import NULL_DB, Complexes, Grid, decibels, phasor

NAME = "HFSS report"
_PARTS = ("re", "im", "ang_deg", "cang_deg", "ang_rad", "cang_rad")
"""HFSS's functions that give a part of a complex number, and so no level by themselves."""
Parts = dict[tuple[str, str], Floats]
"""By function and component, like ("re", "theta"). Volts, or degrees for "ang"."""
_HEADING = re.compile(r"([^\[\s]*)\s*(?:\[([^\]]*)\])?(.*)")
_VARIABLE = re.compile(r"(?!axialratio|polarization)[$\w]+\s*\[[^\]]*\]")
_QUANTITY = re.compile(
    rf"(?:(db\w*|mag|abs|normalize|{'|'.join(_PARTS)})\()?(realizedgain|gain|dir|re)"
    r"(total|theta|phi|l3x|l3y|x|y|z|lhcp|rhcp|copolar|crosspolar)\)?(?:_\d+)?"
)
_VOLTS_IN = {"kv": 1e3, "mv": 1e-3, "uv": 1e-6, "μv": 1e-6, "nv": 1e-9}
_CARTESIAN_REACH_DEG = 10.0


@dataclass(frozen=True, eq=False)
class _Sweep:
    """Directions, and the level of each component there, in decibels."""

    theta: Floats
    phi: Floats
    levels: dict[str, Floats]
    parts: Parts


def recognises(document: Document) -> bool:
    return any(map(_is_header, document.opening[:5]))


def _is_header(line: str) -> bool:
    is_swept = re.search(r"(?i)\b(theta|phi) ?\[(deg|rad)\]", line)
    return bool(
        is_swept
        and re.search(rf"(?i)\b{_QUANTITY.pattern}(?!\w)", line)
        and re.search(r"\[\]|\w\(", line)
    )


def read(document: Document, hints: Hints) -> Content:
    top = next(at for at, line in enumerate(document.head) if _is_header(line.replace('"', "")))
    cells = document.dialect.split(document.head[top].lower())
    titles = [_HEADING.fullmatch(cell[:500]) for cell in cells]
    headings = [title.groups("") if title else ("", "", "") for title in titles]
    traces = {at: m for at, (name, _, _) in enumerate(headings) if (m := _QUANTITY.fullmatch(name))}
    if not traces:
        raise document.error("holds no gain that we know: export dB(GainL3X) and dB(GainL3Y)", top)
    swept = [at for at, cell in enumerate(cells) if _VARIABLE.fullmatch(cell) and at not in traces]
    used = [*swept, *traces]
    numbers = Rows(document, used, len(headings)).read(document.pieces(top + 1))
    columns = dict(zip(used, numbers, strict=True))
    variables = {headings[at][0]: _in_base_unit(columns[at], headings[at][1]) for at in swept}
    scale, wanted = _best_scale(traces)
    sweeps: dict[tuple[float | None, str], dict[str, _Sweep]] = {}
    for at, quantity in traces.items():
        if at not in wanted and quantity[2] != "re":
            continue
        values = columns[at] * _VOLTS_IN.get(headings[at][1], 1.0)
        for key, theta, phi, rows in _groups(document, top, variables, headings[at][2]):
            angles = "".join(re.findall(r"\b(?:phi|theta)='[^']*'", headings[at][2]))
            sweep = sweeps.setdefault(key, {}).setdefault(angles, _Sweep(theta, phi, {}, {}))
            _add(sweep, quantity, values[rows], is_level=at in wanted)
    sets = [
        replace(_pattern(list(each.values()), scale, hints.co_polar), frequency_hz=key[0])
        for key, each in sweeps.items()
    ]
    if not sets:
        raise document.error("has a header but no data: export it again", top)
    return Content("pattern", NAME, document.digest, sets=tuple(sets))


def _add(sweep: _Sweep, quantity: re.Match[str], values: Floats, *, is_level: bool) -> None:
    """Of a trace that was plotted twice, the higher level counts."""
    function, component = quantity[1] or "", quantity[3]
    if is_level:
        level = _decibels(values, quantity)
        sweep.levels[component] = np.fmax(sweep.levels.get(component, level), level)
    if quantity[2] != "re" or "norm" in function:
        return
    if "ang" in function:
        sweep.parts["ang", component] = np.degrees(values) if "rad" in function else values
    elif function in _PARTS:
        sweep.parts[function, component] = values
    else:
        sweep.parts["mag", component] = 10 ** (_decibels(values, quantity) / 20)


def _in_base_unit(values: Floats, unit: str) -> Floats:
    scale = math.degrees(1) if unit == "rad" else HERTZ_IN.get(unit, 1.0)
    return np.asarray(np.round(values * scale, 9))


def _best_scale(traces: dict[int, re.Match[str]]) -> tuple[Scale, list[int]]:
    """Traces of different quantities cannot be mixed: gain is preferred, and fields come last."""

    def rank(match: re.Match[str]) -> tuple[bool, int]:
        return "norm" in (match[1] or ""), ["gain", "realizedgain", "dir", "re"].index(match[2])

    traces = {at: match for at, match in traces.items() if match[1] not in _PARTS}
    is_normalised, best = min(map(rank, traces.values()), default=(False, 3))
    wanted = [at for at, match in traces.items() if rank(match) == (is_normalised, best)]
    if is_normalised and len({traces[at][3] for at in wanted}) > 1:
        raise EvidenceError("has each component normalised to its own peak: export dB(Gain…)")
    return (
        "relative" if is_normalised or best == 3 else "directivity" if best == 2 else "gain",
        wanted,
    )


def _decibels(values: Floats, quantity: re.Match[str]) -> Floats:
    function, right = quantity[1] or "", 20 if quantity[2] == "re" else 10
    if not function.startswith("db"):
        return np.asarray(np.maximum(right * np.log10(values), NULL_DB))
    used = 20 if "20" in function else 10 if "10" in function else right
    return np.maximum(values * right / used, NULL_DB)


def _groups(
    document: Document, top: int, variables: dict[str, Floats], fixed: str
) -> Iterator[tuple[tuple[float | None, str], Floats, Floats, np.ndarray]]:
    """The rows of a trace for each frequency and design variation, with their directions."""
    size = next(iter(variables.values()), np.empty(0)).size
    known, variation = dict(variables), []
    for name, value in re.findall(r"([$\w]+)='([^']*)'", fixed):
        number = re.fullmatch(r"(-?\d+\.?\d*(?:e[+-]?\d+)?)\s*(\w*)", value)
        if name in ("freq", "theta", "phi") and number:
            known[name] = _in_base_unit(np.full(size, float(number[1])), number[2])
        else:
            variation.append(f"{name}={value}")
    if "theta" not in known:
        raise document.error("does not give θ: export a report with Theta as its sweep", top)
    theta, phi = known.pop("theta"), known.pop("phi", np.full(size, np.nan))
    others = np.nan_to_num([known.pop("freq", np.zeros(size)), *known.values()]).T
    combinations = np.unique(others, axis=0)
    if len(combinations) > 1000:
        raise document.error("sweeps frequency or a design variable: export angle sweeps", top)
    for values in combinations:
        rows = (others == values).all(axis=1)
        yield (
            (round(float(values[0]), 3) or None, f"{variation}{values[1:]}"),
            theta[rows],
            phi[rows],
            rows,
        )


def _components(sweep: _Sweep, scale: Scale) -> tuple[Floats, Floats, Floats]:
    """Ludwig-3 x and y where the file gives them, and the total for where they do not."""
    levels, blank = sweep.levels, np.full(sweep.theta.shape, np.nan)
    total = levels.get("total", blank)
    for pair in (("theta", "phi"), ("lhcp", "rhcp")):
        if "total" not in levels and set(pair) <= set(levels):
            total = _power_sum(*(levels[each] for each in pair))
    fields = _from_phase(sweep.theta, sweep.phi, sweep.parts)
    if fields and not np.isnan(total).all():
        offset = total - _power_sum(*fields)
        return fields[0] + offset, fields[1] + offset, total
    if fields and scale == "relative" and not {"l3x", "l3y"} & set(levels):
        return *fields, total
    for x, y in (("l3x", "l3y"), ("copolar", "crosspolar")):
        if {x, y} <= set(levels) or ({x, y} & set(levels) and "total" not in levels):
            return levels.get(x, blank), levels.get(y, blank), total
    if {"theta", "phi"} <= set(levels):
        planes = [np.round(sweep.phi, 6) % 180 == each for each in (0, 90)]
        parts = [levels["theta"], levels["phi"]]
        return np.select(planes, parts, np.nan), np.select(planes, parts[::-1], np.nan), total
    if "total" in levels:
        return blank, blank, total
    return levels.get("x", blank), levels.get("y", blank), total


def _power_sum(first: Floats, second: Floats) -> Floats:
    return np.asarray(10 * np.log10(10 ** (first / 10) + 10 ** (second / 10)))


def _pattern(sweeps: list[_Sweep], scale: Scale, co_polar: str | None) -> PatternSet:
    theta, phi, x, y, total = np.hstack([[s.theta, s.phi, *_components(s, scale)] for s in sweeps])
    is_y = co_polar == "y" if co_polar else np.isnan(highest(x)) or highest(y) > highest(x)
    co, cross = (y, x) if is_y else (x, y)
    notes, doubts = [], []
    if (np.isnan(co) & ~np.isnan(total)).any():
        notes.append("the total gain stands for the co-polar one where the file has no phase")
    co = np.asarray(np.where(np.isnan(co), total, co), dtype=np.float64)
    if np.isnan(co).all():
        raise EvidenceError("gives no co-polar gain: export dB(GainL3X) and dB(GainL3Y)")
    if any(sweep.levels and set(sweep.levels) <= {"x", "y", "z"} for sweep in sweeps):
        notes.append("GainX and GainY are Cartesian: they equal Ludwig-3 only near the axis")
        if np.nanmax(np.abs(shapes.wrapped(theta)), initial=0) > _CARTESIAN_REACH_DEG:
            doubts.append("a Cartesian component reads low beyond 10°: export GainL3X and GainL3Y")
    if np.isnan(phi).all():
        cuts: tuple[Cut, ...] = (shapes.cut(theta, co, cross, None),)
    else:
        cuts = shapes.polar_cuts(theta, phi, co, cross)
    return PatternSet(cuts, scale=scale, notes=tuple(notes), doubts=tuple(doubts))


def _from_phase(theta: Floats, phi: Floats, parts: Parts) -> tuple[Floats, Floats] | None:
    """The levels of x and y in dBV; None unless both components are there with their phase."""
    e_theta, e_phi = _complex(parts, "theta"), _complex(parts, "phi")
    x, y = _complex(parts, "l3x"), _complex(parts, "l3y")
    if e_theta is not None and e_phi is not None and not np.isnan(phi).all():
        x, y = Grid("theta_phi", theta, phi).from_theta_phi(e_theta, e_phi)
    return None if x is None or y is None else (decibels(x), decibels(y))


def _complex(parts: Parts, component: str) -> Complexes | None:
    own = {function: values for (function, of), values in parts.items() if of == component}
    if {"re", "im"} <= set(own):
        return np.asarray(own["re"] + 1j * own["im"], dtype=np.complex128)
    return phasor(own["mag"], own["ang"]) if {"mag", "ang"} <= set(own) else None
