"""Clause 6.8: the receive gain pattern, where the manufacturer claims it."""

from __future__ import annotations

from dataclasses import replace

from ...campaign import Equipment
from ...judge import tables
from ...judge.pattern.requirement import (
    Rules,
    gain_requirement,
    mean_rule,
    towards_adjacent_satellites,
)
from ...judge.pattern.rule import GainRule
from ...judge.requirement import Requirement, unless_claimed


def _co(equipment: Equipment) -> list[GainRule]:
    return [mean_rule(equipment, tables.TABLE_9, "co")]


def _cross(equipment: Equipment) -> list[GainRule]:
    return [mean_rule(equipment, tables.TABLE_10, "cross")]


def _adjacent(equipment: Equipment) -> list[GainRule]:
    return towards_adjacent_satellites(*_co(equipment), *_cross(equipment))


def _optional(id: str, claim: str, title: str, rules: Rules) -> Requirement:
    requirement = gain_requirement(id, title, "receive", rules)
    return replace(requirement, ruled_out=unless_claimed(claim, receives=True))


REQUIREMENTS = (
    _optional("6.8-1-co", "6.8-1", "Receive mean gain, co-polar", _co),
    _optional("6.8-1-cross", "6.8-1", "Receive mean gain, cross-polar", _cross),
    _optional("6.8-2", "6.8-2", "Receive gain, adjacent satellites", _adjacent),
)
