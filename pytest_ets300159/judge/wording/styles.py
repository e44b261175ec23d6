"""How a fact is written into a sentence."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

from ...common import display
from ...common.display import degrees, hertz, listed, number
from ...evidence.spectrum import Setup
from ...rf.masks import Row

Sentences = dict[str, str | Callable[..., str]]
"""By kind: a template, or a function that chooses one from the facts."""


def signed(value: float) -> str:
    return number(value, 2).replace("-", "−")


def formula(row: Row) -> str:
    slope = f" {'−' if row.slope > 0 else '+'} {signed(abs(row.slope))} log Φ" if row.slope else ""
    return signed(row.level) + slope + (" − 10 log N" if row.is_shared else "")


def row_range(row: Row) -> str:
    start, end = ("≤" if closed else "<" for closed in (row.includes_start, row.includes_end))
    return f"{degrees(row.start)} {start} Φ {end} {degrees(row.end)}"


def _sector(span: Sequence[float]) -> str:
    return f"{degrees(span[0])} to {degrees(span[1])}"


def _wind(wind: Sequence[float]) -> str:
    return f"{number(wind[0], 1)} km/h with {number(wind[1], 1)} km/h gusts of {number(wind[2])} s"


def setup_text(setup: Setup) -> str:
    angle, polarisation, kelvin, volts = setup
    parts = (
        None if angle is None else degrees(angle),
        polarisation and f"polarisation {polarisation}",
        None if kelvin is None else display.celsius(kelvin),
        None if volts is None else f"{number(volts)} V",
    )
    return ", ".join(filter(None, parts))


STYLES: dict[str, Callable[[Any], str]] = {
    "n": number,
    "n1": lambda value: number(value, 1),
    "n2": lambda value: number(value, 2),
    "level": lambda value: number(value, 1, 1),
    "at_most": lambda value: f"{math.floor(round(value * 100, 6)) / 100:.2f}",
    "percent": lambda share: f"{number(100 * share, 2)} %",
    "size": lambda margin: display.decibels(abs(margin)),
    "side": lambda margin: (
        f"{display.decibels(abs(margin))} dB {'over' if margin < 0 else 'under'}"
    ),
    "margin": lambda margin: display.margin(*margin),
    "hz": hertz,
    "hz1": lambda value: hertz(value, 1),
    "hz3": lambda value: hertz(value, 3),
    "at": lambda value: display.position(value, "Hz"),
    "frequencies": lambda values: listed([*map(hertz, values)]),
    "span": lambda band: display.span(*band),
    "spans": lambda bands: listed([display.span(*band) for band in bands]),
    "either_span": lambda bands: " or ".join(display.span(*band) for band in bands),
    "deg": degrees,
    "angles": lambda values: listed([*map(degrees, values)]),
    "all_angles": lambda values: listed([*map(degrees, values)], 20),
    "sector": _sector,
    "sectors": lambda spans: listed([*map(_sector, spans)]),
    "step": lambda step: f"{number(math.floor(step * 1000) / 1000)}°",  # down, so it is fine enough
    "plane": display.plane_name,
    "range": row_range,
    "formula": formula,
    "wind": _wind,
    "setup": setup_text,
    "hyphens": lambda word: word.replace("_", "-"),
    "states": lambda states: listed(states).replace("_", " ").capitalize(),
}
