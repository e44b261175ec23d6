"""From a campaign's `corrections` to a chain with its tables read and checked."""

from __future__ import annotations

import re
import typing
from collections.abc import Sequence

import numpy as np

from ...campaign.entries import Correction
from ...campaign.fields import FileRef
from ...campaign.quantities import Dbi, fold_unit
from ...common.errors import ReadError
from ...evidence.corrections import Chain, Curve, Kind, Step
from ..axes import ascending
from ..content import Content, Hints, Trace
from ..file_cache import FileCache

_RIPPLE_DB = 0.5
"""How far below zero a measured loss may dip."""
_UNITS: dict[Kind, tuple[str, ...]] = {
    "loss": ("db",),
    "gain": ("db", "dbi"),
    "terminal_gain": ("db", "dbi"),
    "antenna_factor": ("db/m", "db(1/m)", "db1/m", "dbm-1", "db(m-1)", "db"),
}
_HEADINGS: dict[Kind, str] = {
    "loss": r"loss|atten|dämpf",
    "gain": r"gain|gewinn",
    "antenna_factor": r"ant\w*.?fa[ck]tor|\bac?f\b",
}


def load_chain(corrections: Sequence[Correction], cache: FileCache | None = None) -> Chain:
    """Raises `EvidenceError` if a table cannot be used. `Chain.eirp_dbw` corrects readings."""
    cache, steps = cache or FileCache(), []
    for correction in corrections:
        for kind in typing.get_args(Kind):
            value = getattr(correction, kind)
            if isinstance(value, FileRef):
                content = cache.read(value, Hints.of("correction", correction))
                steps.append(
                    Step(kind, _curve(content, kind), _column(content, kind).unit == "dBi")
                )
            elif value is not None:
                steps.append(Step(kind, value, isinstance(value, Dbi)))
    return Chain(tuple(steps))


def _curve(content: Content, kind: Kind) -> Curve:
    name, trace = content.file.name, _column(content, kind)
    if trace.unit and fold_unit(trace.unit).replace("−", "-") not in _UNITS[kind]:
        raise ReadError(
            name, f"is in {trace.unit}, which is no {kind}: check the key that names it"
        )
    is_transmission = trace.name == "S21" and content.format != "plain table"
    if is_transmission and kind == "antenna_factor":
        raise ReadError(name, "holds S-parameters, which are no antenna factor: name a table")
    values = -trace.level if is_transmission and kind == "loss" else trace.level
    _check_sense(name, trace.name, values, kind)
    # Of two rows at one frequency, keep the one that gives the higher EIRP.
    sign = -1.0 if kind == "gain" else 1.0
    frequency, values = ascending(trace.frequency_hz, sign * values)
    return Curve(content.file, frequency, sign * values)


def _says(heading: str) -> list[Kind]:
    return [kind for kind, words in _HEADINGS.items() if re.search(words, heading.lower())]


def _column(content: Content, kind: Kind) -> Trace:
    named = [
        trace for trace in content.traces if kind.removeprefix("terminal_") in _says(trace.name)
    ]
    if len(named or content.traces) > 1:
        found = ", ".join(f'"{trace.name}"' for trace in content.traces)
        raise ReadError(
            content.file.name,
            f"has several columns ({found}): beside {kind}, set columns = {{ level = 2 }}",
        )
    return (named or content.traces)[0]


def _check_sense(name: str, heading: str, values: np.ndarray, kind: Kind) -> None:
    if kind == "loss" and (np.nanmedian(values) < 0 or np.nanmin(values) < -_RIPPLE_DB):
        raise ReadError(
            name,
            f"gives a negative loss ({np.nanmin(values):.2f} dB): a loss is positive, so change "
            "the signs, or name the table under gain if it holds transmission (S21)",
        )
    said = _says(heading)
    if said and kind.removeprefix("terminal_") not in said and np.nanmedian(values) > 0:
        raise ReadError(
            name, f'is headed "{heading}" but named under {kind}: name it under {said[0]}'
        )
