"""From a [[pattern]] entry to patterns in dBi, with the beam at zero.

Relative levels are never taken for a gain.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from ...campaign.entries import PatternEntry
from ...campaign.fields import FileRef
from ...common import display
from ...common.errors import EvidenceError
from ...evidence import Cut, Found, Origin, Pattern, Raster
from ...rf.pattern.cuts import plane_separation
from ..content import Content, Hints, PatternSet, Scale
from ..file_cache import FileCache, from_each, matching, on_disk
from .alignment import aligned, spans_zero
from .cross_file import with_cross
from .elevation import at_elevation

_SAME_FREQUENCY = 1e-3
_SIDE_LOBE_DB = 10.0
Part = TypeVar("Part", Cut, Raster)

_SAME_GAIN_DB = 0.5


def load_patterns(
    entry: PatternEntry, cache: FileCache, rivals: Sequence[PatternEntry] = ()
) -> Found[Pattern]:
    """A pattern for each of the entry's files, and a message for each that cannot be used.

    Data that one of `rivals` names too is marked as repeated.
    """

    def load(file: FileRef) -> list[Pattern]:
        pattern = _pattern(entry, file, cache)
        return [replace(pattern, repeated=_repeated(entry, file, rivals, cache))]

    return from_each(entry.file, load)


def _repeated(
    entry: PatternEntry, file: FileRef, rivals: Sequence[PatternEntry], cache: FileCache
) -> frozenset[str]:
    """A copy in another file is not sought: a symmetric antenna's cuts may truly be alike."""
    own, taken = _places(entry, file, cache), set[object]()
    for rival in rivals:
        for each in (each for named in rival.file for each in matching(named)):
            if _paths(rival, each) & _paths(entry, file):
                with contextlib.suppress(EvidenceError):  # its own case reports that
                    taken.update(_places(rival, each, cache).values())
    return frozenset(polarisation for polarisation, place in own.items() if place in taken)


def _paths(entry: PatternEntry, file: FileRef) -> set[Path]:
    return {on_disk(each).resolve() for each in (file, entry.cross_file) if each}


def _places(entry: PatternEntry, file: FileRef, cache: FileCache) -> dict[str, object]:
    """Where each polarisation's data lies: its file, sheet, set and columns."""
    places: dict[str, object] = {}
    for side, (polarisation, source) in enumerate(
        (("co", file), ("cross", entry.cross_file or file))
    ):
        content = cache.read(source, Hints.of("pattern", entry))
        found = _chosen(content, entry)
        columns = found.columns[side] or (side, found.columns[0])
        place = on_disk(source).resolve(), entry.sheet, content.sets.index(found)
        places[polarisation] = *place, columns
    return places


def _pattern(entry: PatternEntry, file: FileRef, cache: FileCache) -> Pattern:
    hints = Hints.of("pattern", entry)
    contents = [cache.read(file, hints)]
    found = _chosen(contents[0], entry)
    if math.isnan(found.co_peak):
        raise EvidenceError(
            "holds no co-polar levels: name it under cross_file, beside a file that does"
        )
    if entry.cross_file:
        if sum(len(matching(each)) for each in entry.file) > 1:
            raise EvidenceError("cross_file goes with one file: give each cut its own entry")
        contents.append(cache.read(entry.cross_file, hints))
        found = with_cross(found, _chosen(contents[1], entry), entry.cross_file.name)
    in_file = found
    found, corrections = _in_dbi(
        _in_plane(found, entry.plane), entry, _beam_level(found, entry, cache)
    )
    floor = _noise_floor(entry, in_file, found.co_peak - in_file.co_peak)
    if floor is not None:
        found = replace(found, notes=(*found.notes, f"noise floor at {floor:.1f} dBi"))
    if entry.align:
        found = aligned(found)
    if entry.elevation:
        found = at_elevation(found, in_file, entry.elevation)
    origin = Origin(
        file.name
        if len(contents[0].sets) == 1 or not entry.set
        else f"{file.name}, set {entry.set}",
        tuple(content.file for content in contents),
        contents[0].instrument,
        corrections,
        (*found.notes, *filter(None, [entry.note])),
        found.doubts,
    )
    return Pattern(
        entry.frequency,
        found.cuts,
        found.rasters,
        entry.uncertainty,
        entry.angle_uncertainty,
        origin,
        floor,
    )


def _noise_floor(entry: PatternEntry, in_file: PatternSet, offset: float) -> float | None:
    """In dBi. It is given in the file's own levels, to which `offset` has been added."""
    if (floor := entry.noise_floor) is None:
        return None
    is_in_dbi = in_file.scale in ("gain", "directivity") or entry.unit == "dBi"
    if is_in_dbi and floor.unit not in ("dBi", "dB"):
        raise EvidenceError(
            f'its levels are in dBi, but its noise_floor is in {floor.unit}: give it like "-25 dBi"'
        )
    return floor.value + (0.0 if floor.unit == "dBi" and not is_in_dbi else offset)


def _beam_level(found: PatternSet, entry: PatternEntry, cache: FileCache) -> float:
    """The level that `gain` stands for. An outer segment of a cut takes it from its fellows."""
    if entry.gain is None or found.rasters or any(map(spans_zero, found.cuts)):
        return found.co_peak
    hints = Hints.of("pattern", entry)
    peaks = from_each(entry.file, lambda file: [_chosen(cache.read(file, hints), entry).co_peak])
    top = max(peak for peak in peaks.items if not math.isnan(peak))
    return top if top > found.co_peak + _SIDE_LOBE_DB else found.co_peak


def _chosen(content: Content, entry: PatternEntry) -> PatternSet:
    sets = content.sets
    if entry.set and entry.set > len(sets):
        raise EvidenceError(
            f"holds {len(sets)} set(s), but its entry says set = {entry.set}: correct it"
        )
    offered = [sets[entry.set - 1]] if entry.set else list(sets)
    fitting = [
        each
        for each in offered
        if each.frequency_hz is None
        or math.isclose(each.frequency_hz, entry.frequency, rel_tol=_SAME_FREQUENCY)
    ]
    if not fitting:
        held = display.listed([display.hertz(each.frequency_hz or 0) for each in offered], 8)
        raise EvidenceError(
            f"the file says {held}, but its entry says "
            f'frequency = "{display.hertz(entry.frequency)}": correct the entry'
        )
    fitting = [each for each in fitting if each.frequency_hz == entry.frequency] or fitting
    if len(fitting) > 1:
        peaks = display.listed([f"{each.co_peak:.1f}" for each in sets], 8)
        raise EvidenceError(
            f"holds {len(sets)} sets (with peaks of {peaks} dB), and does not say which is at "
            f"{display.hertz(entry.frequency)}: choose with set = 1 to {len(sets)}"
        )
    return fitting[0]


def _in_plane(found: PatternSet, plane: float | None) -> PatternSet:
    if plane is None:
        return found
    stated = [cut.plane_deg for cut in found.cuts if cut.plane_deg is not None]
    if stated and not any(plane_separation(each, plane) < 0.01 for each in stated):
        raise EvidenceError(
            f"the file says plane {display.listed([display.degrees(each) for each in stated])}, "
            f'but its entry says plane = "{plane:g} deg": correct the entry, or leave plane out'
        )
    cuts = (replace(cut, plane_deg=plane) if cut.plane_deg is None else cut for cut in found.cuts)
    return replace(found, cuts=tuple(cuts))


def _in_dbi(
    found: PatternSet, entry: PatternEntry, beam_level: float
) -> tuple[PatternSet, tuple[str, ...]]:
    """The set in dBi, and what was done to it. `beam_level` is the peak, on the file's scale."""
    scale, stated = found.stated_peak or (_scale(found.scale, entry.unit), beam_level)
    steps: tuple[str, ...] = ()
    if entry.gain is None:
        if scale in ("relative", "unknown"):
            raise EvidenceError(
                "its levels are not stated in dBi: give the gain at the beam peak, like "
                'gain = "43.1 dBi"' + (', or set unit = "dBi"' if scale == "unknown" else "")
            )
        steps = ("directivity taken as gain",) if scale == "directivity" else ()
    elif scale != "gain":
        stated = entry.gain
    elif abs(stated - entry.gain) > _SAME_GAIN_DB:
        raise EvidenceError(
            f"the file says {stated:.2f} dBi at its peak, but its entry says "
            f'gain = "{entry.gain:g} dBi": leave gain out, or head relative levels "(dB)"'
        )
    if offset := stated - beam_level:
        steps += (f"peak of {display.number(beam_level)} dB set to {stated:g} dBi",)
    cuts = tuple(_raised(cut, offset) for cut in found.cuts)
    rasters = tuple(_raised(raster, offset) for raster in found.rasters)
    return replace(found, cuts=cuts, rasters=rasters, scale="gain"), steps


def _scale(in_file: Scale, unit: str | None) -> Scale:
    if in_file == "unknown":
        return "gain" if unit == "dBi" else "relative" if unit else in_file
    if unit and (unit == "dB") != (in_file == "relative"):
        says = "relative levels" if in_file == "relative" else "dBi"
        raise EvidenceError(
            f'the file says {says}, but its entry says unit = "{unit}": leave unit out'
        )
    return in_file


def _raised(part: Part, offset: float) -> Part:
    cross = None if part.cross_dbi is None else part.cross_dbi + offset
    return replace(part, co_dbi=part.co_dbi + offset, cross_dbi=cross)
