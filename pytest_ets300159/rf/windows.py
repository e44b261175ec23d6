"""The highest and lowest values in windows along an array."""

from __future__ import annotations

import numpy as np

from ..evidence.base import Floats
from .intervals import Indices


def range_max(values: Floats, first: Indices, stop: Indices) -> Floats:
    """The highest of each `values[first:stop]`; −∞ where that is empty.

    Two windows of a power of two cover any range, so each size is built once from the last.
    """
    highest, length, size = np.full(first.shape, -np.inf), stop - first, 1
    longest = length.max(initial=0)
    while size <= longest:
        fits = (length >= size) & (length < 2 * size)
        highest[fits] = np.maximum(values[first[fits]], values[stop[fits] - size])
        values, size = np.maximum(values[:-size], values[size:]), 2 * size
    return highest


def opened(values: Floats, count: int, beyond: float | None = None) -> Floats:
    """`values` with every bump that is under `count` wide shaved off: a morphological opening.

    Past the ends lies `beyond`; by default the end values, so that a slope keeps its top.
    """
    ends = values[[0, -1]] if beyond is None else (beyond, beyond)
    values = np.pad(values, count - 1, constant_values=ends)
    for extreme in (np.minimum, np.maximum):
        size = 1
        while size < count:
            stride = min(size, count - size)
            values, size = extreme(values[:-stride], values[stride:]), size + stride
    return values
