"""Clauses 6.7 and 6.9: polarisation discrimination, transmitting and receiving."""

from __future__ import annotations

from dataclasses import replace

from ...campaign import Campaign, Equipment
from ...campaign.entries import Direction
from ...evidence import Source
from ...judge import tables
from ...judge.pattern import discrimination
from ...judge.planning import per_pattern
from ...judge.requirement import Case, Requirement, unless_claimed
from ...results import CaseResult


def _requirement(id: str, title: str, direction: Direction) -> Requirement:
    def judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
        assert case.pattern is not None
        found = source.patterns(case.pattern)
        return discrimination.judge_discrimination(campaign, found, *tables.DISCRIMINATION[id])

    def limit(equipment: Equipment) -> str:
        return discrimination.limit_text(*tables.DISCRIMINATION[id])

    return Requirement(id, id.partition("-")[0], title, limit, judge, per_pattern(direction))


TRANSMIT = (
    _requirement("6.7-1", "Transmit discrimination, −1 dB", "transmit"),
    _requirement("6.7-2", "Transmit discrimination, −10 dB", "transmit"),
    replace(
        _requirement("6.7-3", "Transmit discrimination, higher", "transmit"),
        ruled_out=unless_claimed("6.7-3"),
    ),
)
RECEIVE = (
    replace(
        _requirement("6.9", "Receive discrimination, −1 dB", "receive"),
        ruled_out=unless_claimed("6.9", receives=True),
    ),
)
