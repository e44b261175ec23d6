"""Plain tables of gain: cuts against an angle, or a raster over two."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ....campaign.quantities import fold_unit
from ....evidence import Cut
from ....evidence.base import Floats
from ...axes import distinct
from ...content import PatternSet, Scale
from ..antennas import shapes
from .headings import ANGLES, RADIAN_SIGNS, Column, unit_role
from .table import Table, axis_of

_EXAMPLE = "columns = { angle = 1, co = 2, cross = 3 }"
_PLANE = re.compile(
    r"(?i)(?:phi|φ|plane|cut)\W{0,3}?(-?\d+(?:\.\d+)?)|(-?\d+(?:\.\d+)?) ?(?:°|deg)"
)
_Numbers = dict[Column, Floats]
_Pair = tuple[Column | None, Column | None]


def read(table: Table) -> tuple[PatternSet, ...]:
    """One set to each frequency in the table."""
    angles, co, cross = _columns(table)
    scale = _scale(table, co + cross)
    used = angles + co + cross + table.having("frequency")[:1]
    numbers = dict(zip(used, table.numbers(used), strict=True))
    for column in angles:
        if fold_unit(table.unit_of(column, "angle_unit") or "") in RADIAN_SIGNS:
            numbers[column] = np.degrees(numbers[column])
    sets = []
    for frequency, rows in _by_frequency(table, numbers):
        chosen = {column: values[rows] for column, values in numbers.items()}
        pairs = _pairs(table, angles, co, cross)
        if _is_grid(angles):
            found = _grid(table, chosen, angles, pairs)
        else:
            found = PatternSet(tuple(_cut(chosen, angles, *pair) for pair in pairs))
        sets.append(
            replace(
                found,
                frequency_hz=frequency,
                scale=scale,
                sweeps_elevation=all(column.role == "elevation" for column in angles),
                columns=(tuple(c.index for c in co), tuple(c.index for c in cross)),
            )
        )
    return tuple(sets)


def _columns(table: Table) -> tuple[list[Column], list[Column], list[Column]]:
    angles, cross, rest = table.having(*ANGLES), table.having("cross"), table.unclaimed()
    co = table.having("co") or table.having("level")
    if not angles and rest and len(rest) + len(co) <= 3 and not table.having("frequency", "time"):
        angles, rest = rest[:1], rest[1:]
    if not angles:
        raise table.lacks("the angle", _EXAMPLE)
    if not co and (len(rest) == 1 or (rest and all(_plane(c) is not None for c in rest))):
        co = rest
    if not co and len(cross) == 1 and not rest:
        return angles, [], cross
    if not co:
        raise table.lacks("the co-polar level", _EXAMPLE)
    return angles, co, cross


def _scale(table: Table, levels: list[Column]) -> Scale:
    units = {fold_unit(column.unit or "") for column in levels} - {""}
    if len(units) > 1:
        raise table.error(
            f"its levels are in different units ({', '.join(sorted(units))}): use one"
        )
    unit = next(iter(units), "")
    if unit and not unit.startswith("db"):
        raise table.error(f"{levels[0]} is not in decibels: give the levels in dBi or dB")
    if unit == "dbi":
        return "directivity" if "directivity" in levels[0].words else "gain"
    return "unknown" if unit in ("", "db") else "relative"


def _by_frequency(
    table: Table, numbers: _Numbers
) -> Iterator[tuple[float | None, np.ndarray | slice]]:
    for column in table.having("frequency")[:1]:
        hertz = table.hertz(column, numbers[column])
        if np.isnan(hertz).any():
            raise table.error(f"{column} is blank in some rows: fill it in")
        yield from ((value, hertz == value) for value in distinct(hertz, "frequencies"))
        return
    yield None, slice(None)


def _pairs(
    table: Table, angles: list[Column], co: list[Column], cross: list[Column]
) -> list[_Pair]:
    """Each co-polar column with its cross-polar one."""
    if not co:
        return [(None, cross[0])]
    if cross and len(cross) != len(co):
        raise table.lacks("co-polar and which cross-polar", _EXAMPLE)
    if not _are_separate_cuts(co, angles):
        raise table.lacks("the co-polar level", _EXAMPLE)
    if len(co) > 1 and cross and all(_plane(column) is not None for column in co + cross):
        co, cross = (sorted(each, key=lambda c: _plane(c) or 0.0) for each in (co, cross))
        if list(map(_plane, co)) != list(map(_plane, cross)):
            raise table.lacks("co-polar and which cross-polar", _EXAMPLE)
    return [(column, cross[at] if cross else None) for at, column in enumerate(co)]


def _are_separate_cuts(co: list[Column], angles: list[Column]) -> bool:
    """Whether each column has an angle column or a plane of its own; co-polar ones may repeat.

    Of two unexplained levels in one plane, such as "GainL3X" and "GainL3Y", one may be cross-polar.
    """
    axes = [axis_of(column, angles) for column in co]
    if len(set(axes)) == len(co):
        return True
    places = list(zip(axes, map(_plane, co), strict=True))
    is_repeat = len(set(places)) < len(co) and any(column.role != "co" for column in co)
    return not is_repeat and all(plane is not None for _, plane in places)


def _plane(column: Column) -> float | None:
    """The plane that a heading names: "Co-polar phi=45 (dBi)", "Elevation (dBi)"."""
    if match := _PLANE.search(column.title):
        return float(match[1] or match[2])
    if unit_role(column.unit or "") == "angle":
        return None
    if re.search(r"\baz", column.words):
        return 0.0
    return 90.0 if re.search(r"\bel", column.words) else None


def _is_grid(angles: list[Column]) -> bool:
    """Two different angles side by side, and not a block of columns to each."""
    return (
        len(angles) == 2
        and angles[0].role != angles[1].role
        and abs(angles[0].index - angles[1].index) == 1
    )


def _levels(
    numbers: _Numbers, co: Column | None, cross: Column | None
) -> tuple[Floats, Floats | None]:
    crossed = numbers[cross] if cross else None
    return numbers[co] if co else np.full_like(next(iter(numbers.values())), np.nan), crossed


def _cut(numbers: _Numbers, angles: list[Column], co: Column | None, cross: Column | None) -> Cut:
    level = co or cross or angles[0]
    axis = axis_of(level, angles)
    plane = _plane(level)
    if plane is None and len(angles) > 1:
        plane = {"azimuth": 0.0, "elevation": 90.0}.get(axis.role or "")
    return shapes.cut(numbers[axis], *_levels(numbers, co, cross), plane)


def _grid(table: Table, numbers: _Numbers, angles: list[Column], pairs: list[_Pair]) -> PatternSet:
    if len(pairs) > 1:
        raise table.lacks("the co-polar level", _EXAMPLE)
    axes = {column.role: numbers[column] for column in angles}
    levels = _levels(numbers, *pairs[0])
    if set(axes) == {"angle", "plane"}:
        return PatternSet(shapes.polar_cuts(axes["angle"], axes["plane"], *levels))
    if set(axes) == {"azimuth", "elevation"}:
        up, stated = axes["elevation"], table.hints.elevation
        if stated and np.fmin.reduce(np.abs(up)) > stated / 2:  # from the horizon, not the beam
            up = up - stated
        return PatternSet(*shapes.az_el(axes["azimuth"], up, *levels))
    if set(axes) == {"u", "v"}:
        return PatternSet(rasters=(shapes.raster(axes["u"], axes["v"], *levels, "uv"),))
    raise table.lacks("the angle", _EXAMPLE)
