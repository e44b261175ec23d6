"""NSI2000 far-field text: a long header, then the principal and the cross polarisation."""

from __future__ import annotations

import itertools
import re
from dataclasses import replace

import numpy as np

from ....evidence.base import Floats
from ...content import Content, Hints, Scale
from ...text.document import Document
from ...text.rows import Rows
from .fields import (
    Complexes,
    Field,
    Grid,
    Pair,
    frequencies_in,
    pattern_sets,
    phasor,
    purest,
    spaced,
)

NAME = "NSI2000"
_BLOCK = r".{0,200}data starts on next line"
# Real exports show that the axes of this basis are not those of the grid, so it is not turned.
_LUDWIG_2 = "the components are the file's Ludwig-2, equal to Ludwig-3 in the principal planes"
_NUMBER = r"-?\d+(?:[.,]\d+)?"


def recognises(document: Document) -> bool:
    return any(re.match(rf"nsi ?2000 v|{_BLOCK}", line) for line in document.opening[:150])


def read(document: Document, hints: Hints) -> Content:
    tops = document.find_all(_BLOCK)
    if not tops:
        raise document.no_data()
    header = "\n".join(document.lines[: tops[0]]).lower()
    if re.search(r"(?m)^\W*near-field amplitude", header):
        raise document.error("holds a near field: export the far field", 0)
    if len(tops) > 2 or "x-pol" in document.lines[tops[0]].lower():
        raise document.error(
            "does not hold one P-pol block and one X-pol: export one beam", tops[-1]
        )
    setup = header.partition("far-field display setup")[2].partition("far-field transform")[0]
    blocks = [
        _block(document, *ends, setup) for ends in itertools.pairwise([*tops, len(document.lines)])
    ]
    if not np.array_equal(blocks[0][:2], blocks[-1][:2]):
        raise document.error(
            "has its two polarisations on different grids: export it again", tops[-1]
        )
    grid = _grid(document, tops[0], setup, *blocks[0][:2])
    parts = [phasor(10 ** (level / 20), phase) for _, _, level, phase in blocks]
    pair = _ludwig_3(document, grid, header, parts)
    frequencies = frequencies_in(header.partition("selected beam")[2].partition("near-field")[0])
    field = Field.of(grid, pair, frequencies[0] if len(frequencies) == 1 else None, "relative")
    (found,) = pattern_sets([field], hints.co_polar)
    found = replace(found, stated_peak=_stated_peak(header))
    if re.match(r"l2 (az|el)", _basis(header)):
        found = replace(found, notes=(_LUDWIG_2,))
    return Content("pattern", NAME, document.digest, sets=(found,), instrument="NSI2000")


def _value(text: str, key: str) -> float | None:
    """The first counts, even if it is "None": an operator's remarks follow it."""
    match = re.search(rf"\b{key}\s*=\s*({_NUMBER})?", text)
    return float(match[1].replace(",", ".")) if match and match[1] else None


def _basis(header: str) -> str:
    match = re.search(r"polarization:\s*([^,\n]*)", header)
    return match[1] if match else ""


def _stated_peak(header: str) -> tuple[Scale, float] | None:
    for key in ("gain", "directivity"):
        if (value := _value(header, key)) is not None:
            return key, value
    return None


def _block(document: Document, top: int, stop: int, setup: str) -> list[Floats]:
    columns = Rows(document, range(4), 4, dialect=spaced(document)).between(top + 1, stop)
    counts = [int(count) for count in re.findall(r"#pts\s*=\s*(\d{1,9})", setup)]
    allowed = [*counts, counts[0] * counts[1]] if len(counts) == 2 else counts  # a cut, or the grid
    if allowed and not (
        columns[0].size == allowed[-1] or (columns[0].size in allowed and _is_cut(columns))
    ):
        raise document.error(
            f"declares {allowed[-1]} points but holds {columns[0].size}: export it again", top
        )
    return columns


def _is_cut(columns: list[Floats]) -> bool:
    return any(np.unique(angle).size == 1 and abs(angle[0]) < 5 for angle in columns[:2])


def _grid(document: Document, top: int, setup: str, first: Floats, second: Floats) -> Grid:
    names = tuple(re.findall(r"(?i)\b(az|el|th|ph)[a-z]*\s*\(deg", document.lines[top].lower()))
    if names in (("el", "az"), ("ph", "th")):
        first, second = second, first
    if set(names) == {"th", "ph"}:
        return Grid("theta_phi", first, second)
    if set(names) == {"az", "el"}:
        return Grid("el_az" if re.search(r"system:\s*el/az", setup) else "az_el", first, second)
    raise document.error("is on a grid that we do not know: export Az/El or Th-Phi", top)


def _ludwig_3(document: Document, grid: Grid, header: str, parts: list[Complexes]) -> Pair:
    if re.search(r"eprincipal:\s*(?!\s|linear)", header):
        raise document.error("is not in linear polarisation: export with Eprincipal Linear", 0)
    is_spherical = "eth" in _basis(header)
    if len(parts) == 1:
        if is_spherical:
            raise document.error("holds only one of Eθ and Eφ: export both polarisations")
        return parts[0], np.full_like(parts[0], np.nan)
    principal, cross = parts
    if is_spherical:
        return purest([grid.from_theta_phi(principal, sign * cross) for sign in (1, -1)])
    return principal, cross
