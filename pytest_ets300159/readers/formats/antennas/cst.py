"""CST Studio's ASCII far field: two angles, the total, two components with phase, axial ratio."""

from __future__ import annotations

import re

import numpy as np

from ....evidence.base import Floats
from ...content import Content, Hints, Scale
from ...text.document import Document
from ...text.rows import Rows
from .fields import (
    Complexes,
    Field,
    Grid,
    GridKind,
    Pair,
    from_circular,
    pattern_sets,
    phasor,
    purest,
    spaced,
)

NAME = "CST ASCII"
_HEADING = re.compile(r"([a-z][^\[\]]*)\[([^\]]*)\]")
# The names of the two angles, in the order that `Grid` takes them.
_GRIDS: dict[tuple[str, str], GridKind] = {
    ("theta", "phi"): "theta_phi",
    ("azim", "elev"): "az_el",
    ("alpha", "epsil"): "el_az",
}


def recognises(document: Document) -> bool:
    return any(map(_is_header, document.opening[:5]))


def _is_header(line: str) -> bool:
    return bool(re.search(r"(?i)\]\W*abs\(.*\]\W*phase\(", line[:1000]))


def read(document: Document, hints: Hints) -> Content:
    top = next(at for at, line in enumerate(document.head) if _is_header(line))
    headings = _HEADING.findall(re.sub(r'[\s"]', "", document.head[top].lower()))
    if len(headings) < 7:
        raise document.error("lacks the two components and their phases: export it again", top)
    names = [re.sub(r"^(abs|phase)\(|\W", "", name)[:5] for name, _ in headings]
    rule = next(
        (at for at, line in enumerate(document.head[top : top + 4], top) if "----" in line), top
    )
    rows = Rows(document, range(7), len(headings), dialect=spaced(document))
    first, second, _, *parts = rows.read(document.pieces(rule + 1))
    if not first.size:
        raise document.error("has a header but no data: export it again", top)
    grid = _grid(document, top, dict(zip(names, (first, second), strict=False)))
    scale = _scale(document, top, names[2], headings[3][1])
    components = {
        names[at]: phasor(_amplitude(parts[at - 3], names[2], headings[at][1]), parts[at - 2])
        for at in (3, 5)
    }
    pair = _ludwig_3(grid, components)
    if pair is None:
        raise document.error(
            f"has components ({', '.join(components)}) that we cannot convert: export Ludwig 3", top
        )
    sets = pattern_sets([Field.of(grid, pair, None, scale)], hints.co_polar)
    return Content("pattern", NAME, document.digest, sets=sets)


def _grid(document: Document, top: int, angles: dict[str, Floats]) -> Grid:
    for names, kind in _GRIDS.items():
        if set(names) == set(angles):
            return Grid(kind, angles[names[0]], angles[names[1]])
    raise document.error("is on a grid that we do not know: export over θ and φ", top)


def _scale(document: Document, top: int, quantity: str, unit: str) -> Scale:
    if quantity == "rcs":
        raise document.error("holds a radar cross-section: export the gain", top)
    if quantity in ("dir", "gain", "grlz", "reali") and unit in ("", "db", "dbi"):
        return "directivity" if quantity == "dir" else "gain"
    return "relative"


def _amplitude(values: Floats, quantity: str, unit: str) -> Floats:
    """Gains and power densities are powers; fields are amplitudes already."""
    if unit.startswith("db"):
        return np.asarray(10 ** (values / 20))
    return values if quantity in ("e", "h", "v") else np.sqrt(values)


def _ludwig_3(grid: Grid, parts: dict[str, Complexes]) -> Pair | None:
    def both(first: str, second: str) -> Pair | None:
        return (parts[first], parts[second]) if {first, second} == set(parts) else None

    if pair := both("theta", "phi"):
        return grid.from_theta_phi(*pair)
    is_ludwig_2 = grid.kind != "theta_phi"
    if is_ludwig_2 and (pair := both("azimu", "eleva") or both("alpha", "epsil")):
        return grid.from_ludwig_2(*pair)
    if pair := both("right", "left"):
        # The header does not say which pair of axes the two senses refer to.
        linear = from_circular(*pair)
        if is_ludwig_2:
            return grid.from_ludwig_2(*linear)
        return purest([linear, grid.from_theta_phi(*linear)])
    return both("horiz", "verti") or both("cross", "copol")
