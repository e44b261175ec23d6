"""Finding the parts of an export."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....evidence.base import Floats
from ...content import Trace
from ...text.document import Document
from .settings import Settings
from .traces import make_trace

_TEXT = r"(?!nan\b|inf|n/a|#n/a)[a-z\[#!<]"


def find(document: Document, pattern: str, start: int = 0, stop: int | None = None) -> int | None:
    """The index of the first line that begins with `pattern`, in any case."""
    match, lines = re.compile(rf'[\s"]*(?:{pattern})', re.IGNORECASE).match, document.lines
    return next((at for at in range(start, stop or len(lines)) if match(lines[at])), None)


def find_all(document: Document, pattern: str) -> list[int]:
    match = re.compile(rf'[\s"]*(?:{pattern})', re.IGNORECASE).match
    return [at for at, line in enumerate(document.lines) if match(line)]


def require(document: Document, pattern: str, start: int = 0, stop: int | None = None) -> int:
    """As `find`, for the line that announces the data."""
    index = find(document, pattern, start, stop)
    if index is None:
        raise no_data(document)
    return index


def no_data(document: Document) -> Exception:
    return document.error("has a header but no data: export it again", len(document.lines) - 1)


def end_of_rows(document: Document, start: int) -> int:
    """The index of the first line of text from `start` on."""
    index = find(document, _TEXT, start)
    return len(document.lines) if index is None else index


def first_row(document: Document, start: int) -> list[str]:
    return document.dialect.split(document.lines[require(document, r"[^\s,;\"]", start)])


def by_range(whole: Trace, settings: Settings, ranges: Sequence[Settings]) -> list[Trace]:
    """A scan whose ranges have settings of their own, as one part to each range.

    Points that lie in no range, or in ranges that disagree, have an unknown RBW.
    """
    frequency = whole.frequency_hz

    def part(own: Settings, rows: np.ndarray) -> Trace:
        return make_trace(
            own, frequency[rows], whole.level[rows], whole.unit, whole.name, whole.number
        )

    owner = np.full(frequency.size, -1)
    for at, each in enumerate(ranges):
        owner[_inside(frequency, each) & (owner < 0)] = at
    for each in ranges:
        rivals = [n for n, other in enumerate(ranges) if other.number("RBW") != each.number("RBW")]
        owner[_inside(frequency, each, edges=False) & np.isin(owner, rivals)] = -1
    parts = [part(settings | each, owner == at) for at, each in enumerate(ranges) if at in owner]
    return [*parts, replace(part(settings, owner < 0), rbw_hz=None)] if -1 in owner else parts


def _inside(frequency: Floats, span: Settings, *, edges: bool = True) -> np.ndarray:
    low, high = span.number("Start", "Start Frequency"), span.number("Stop", "Stop Frequency")
    slack = 0.5 if edges else -0.5
    return (frequency >= (low or 0) - slack) & (frequency <= (high or 0) + slack)
