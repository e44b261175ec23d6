"""Clause 6.6: the transmit gain pattern."""

from __future__ import annotations

from dataclasses import replace

from ...campaign import Campaign, Equipment
from ...evidence import Inventory, Source
from ...judge import inspections, tables
from ...judge.pattern.requirement import gain_requirement, mean_rule, towards_adjacent_satellites
from ...judge.pattern.rule import GainRule
from ...judge.requirement import Case, Requirement
from ...results import CaseResult


def _mean_co(equipment: Equipment) -> list[GainRule]:
    return [mean_rule(equipment, tables.TABLE_5, "co")]


def _mean_cross(equipment: Equipment) -> list[GainRule]:
    return [mean_rule(equipment, tables.TABLE_6, "cross")]


def _peak_co(equipment: Equipment) -> list[GainRule]:
    assumed = ("Table 7's first row lacks a sign: 2.5° is taken to be included.",)
    eased = equipment.orbit_plane_antenna
    return [GainRule(tables.TABLE_7, "co", 100, orbit_plane_only=eased, assumptions=assumed)]


def _peak_cross(equipment: Equipment) -> list[GainRule]:
    assumed = ("7° is in both rows of Table 8: the lower limit is taken to hold.",)
    eased = equipment.orbit_plane_antenna
    return [GainRule(tables.TABLE_8, "cross", 100, orbit_plane_only=eased, assumptions=assumed)]


def _adjacent(equipment: Equipment) -> list[GainRule]:
    parts = (_mean_co, _mean_cross, _peak_co, _peak_cross)
    return towards_adjacent_satellites(*(rule for part in parts for rule in part(equipment)))


def _with_orbit_plane(requirement: Requirement) -> Requirement:
    """An antenna that claims the relaxation has one more case: its inspection."""
    inspect = inspections.inspected("orbit_plane", inspections.orbit_plane)

    def plan(campaign: Campaign, inventory: Inventory) -> list[Case]:
        claimed = [Case("orbit_plane")] if campaign.equipment.orbit_plane_antenna else []
        return requirement.plan(campaign, inventory) + claimed

    def judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
        return (requirement.judge if case.pattern else inspect)(campaign, source, case)

    return replace(requirement, plan=plan, judge=judge)


REQUIREMENTS = (
    gain_requirement("6.6-1-co", "Transmit mean gain, co-polar", "transmit", _mean_co),
    gain_requirement("6.6-1-cross", "Transmit mean gain, cross-polar", "transmit", _mean_cross),
    gain_requirement("6.6-2-co", "Transmit peak gain, co-polar", "transmit", _peak_co),
    gain_requirement("6.6-2-cross", "Transmit peak gain, cross-polar", "transmit", _peak_cross),
    _with_orbit_plane(
        gain_requirement("6.6-3", "Transmit gain, adjacent satellites", "transmit", _adjacent)
    ),
)
