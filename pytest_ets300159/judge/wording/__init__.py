"""The one place where findings become sentences.

Each kind of finding has a template over its facts. After a colon comes one of `styles.STYLES`, a
format of Python's, or "if true|if false". A fact that is itself a finding is worded in its place.
"""

from __future__ import annotations

import math
from string import Formatter
from typing import Any

from ...common import display
from ...results import CaseResult, Figure, Table, WorstPoint
from ..findings import Finding, Outcome, Remark
from . import checks, extent, general, pattern, spectrum
from .records import records_of
from .styles import STYLES

SENTENCES = (
    general.SENTENCES | spectrum.SENTENCES | pattern.SENTENCES | extent.SENTENCES | checks.SENTENCES
)
LABELS = general.LABELS | spectrum.LABELS | pattern.LABELS
"""Each figure's name, and each table's columns. Their sentence is the text, or the title."""


class _Wording(Formatter):
    def format_field(self, value: Any, style: str) -> str:
        if "|" in style:
            return style.split("|")[not value]
        if style in STYLES:
            return STYLES[style](value)
        if isinstance(value, tuple):
            return display.listed([*map(say, value)], int(style or 4))
        return (
            ""
            if value is None
            else say(value)
            if isinstance(value, Finding)
            else format(value, style)
        )


_fill = _Wording().format


def say(remark: Remark) -> str:
    if isinstance(remark, str):
        return remark
    sentence = SENTENCES[remark.kind]
    return _fill(
        sentence if isinstance(sentence, str) else sentence(**remark.facts), **remark.facts
    )


def case_result(outcome: Outcome, requirement: str, case: str) -> CaseResult:
    def said(remarks: tuple[Remark, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(map(say, remarks)))

    return CaseResult(
        outcome.verdict,
        said(outcome.reasons),
        requirement,
        case,
        outcome.margin,
        outcome.best_margin,
        outcome.margin_unit,
        outcome.at,
        outcome.at_unit,
        tuple(WorstPoint(*each[:-1], say(each.note)) for each in outcome.worst_points),
        tuple(map(_figure, outcome.figures)),
        said(outcome.warnings),
        said(outcome.assumptions),
        said(outcome.deviations),
        records_of(outcome.evidence),
        tuple(map(_table, outcome.tables)),
        outcome.views,
    )


def _figure(found: Finding) -> Figure:
    label = _fill(LABELS[found.kind], **found.facts)
    return Figure(found.facts.get("key", found.kind), label, found.facts["value"], say(found))


def _table(found: Finding) -> Table:
    columns = tuple(_fill(each, **found.facts) for each in LABELS[found.kind].split(";"))
    rows = (
        tuple(display.number(each, 2, 2) if math.isfinite(each) else "" for each in row)
        for row in found.facts["rows"]
    )
    return Table(say(found), columns, tuple(rows))
