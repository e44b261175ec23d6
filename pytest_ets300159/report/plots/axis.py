"""An axis: the values that it spans, and its round-numbered ticks."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...common import display
from ...evidence.base import Floats

_LARGEST = 1e15
"""Beyond this a value is drawn at the edge, like an infinite one."""


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    scale: float = 1.0
    """What one unit of the tick labels is worth: 1e9 for hertz shown in GHz."""

    def __post_init__(self) -> None:
        if self.high - self.low <= 1e-12 * abs(self.high):
            spread = max(1e-6 * abs(self.high), 1.0)
            object.__setattr__(self, "low", self.low - spread)
            object.__setattr__(self, "high", self.high + spread)

    def fraction(self, values: ArrayLike) -> Floats:
        """0 at the low end and 1 at the high one."""
        return (np.asarray(values, dtype=np.float64) - self.low) / (self.high - self.low)

    def ticks(self, most: float) -> list[tuple[float, str]]:
        """Values and their labels, at most `most` steps from end to end."""
        low, high = self.low / self.scale, self.high / self.scale
        is_circle = self.label.endswith("(°)") and high - low > 150
        step = _round_step((high - low) / most, (3, 4.5, 6, 9) if is_circle else (1, 2, 5))
        decimals = max(0, -math.floor(math.log10(step) + 1e-9))
        steps = range(math.ceil(low / step - 1e-6), math.floor(high / step + 1e-6) + 1)
        return [
            (n * step * self.scale, display.number(n * step, decimals, decimals).replace("-", "−"))
            for n in steps
        ]


def _round_step(least: float, multiples: tuple[float, ...]) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    steps = (multiple * power for power in (decade, 10 * decade) for multiple in multiples)
    return next(step for step in steps if step >= least * (1 - 1e-9))


def hertz_axis(name: str, low: float, high: float) -> Axis:
    """An axis in hertz, labelled in the multiple that suits it."""
    unit = display.hertz(max(abs(low), abs(high))).split()[1]
    return Axis(f"{name} ({unit})", low, high, {"GHz": 1e9, "MHz": 1e6, "kHz": 1e3}.get(unit, 1.0))


def extent(arrays: Iterable[ArrayLike]) -> tuple[float, float] | None:
    """The lowest and highest of all the finite values; None if there is none."""
    ends: list[float] = []
    for values in (np.asarray(each, dtype=np.float64) for each in arrays):
        if (finite := (values > -_LARGEST) & (values < _LARGEST)).any():
            ends.append(float(values.min(where=finite, initial=_LARGEST)))
            ends.append(float(values.max(where=finite, initial=-_LARGEST)))
    return (min(ends), max(ends)) if ends else None


def level_axis(
    label: str, levels: Iterable[ArrayLike], limits: Iterable[ArrayLike], depth_db: float
) -> Axis:
    """Holds every limit and the highest level. Nulls over `depth_db` under both are cut off."""
    measured, allowed = extent(levels), extent(limits)
    low, high = measured or allowed or (0.0, 0.0)
    least, most = allowed or (high, high)
    bottom = min(least, max(low, min(least, high) - depth_db))
    top = max(high, most)
    return Axis(label, 5 * math.floor((bottom - 2) / 5), 5 * math.ceil((top + 3) / 5))
