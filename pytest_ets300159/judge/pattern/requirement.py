"""What clauses 6.6 and 6.8 share: a requirement made of gain masks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from ...campaign import Campaign, Equipment
from ...campaign.entries import Direction
from ...evidence import Source
from ...judge import tables
from ...results import CaseResult
from ...rf.masks import Mask
from ...rf.pattern.cuts import Polarisation
from ..planning import per_pattern
from ..requirement import Case, Requirement
from ..wording import limits
from .gain import judge_gain
from .rule import GainRule

Rules = Callable[[Equipment], list[GainRule]]


def mean_rule(equipment: Equipment, mask: Mask, polarisation: Polarisation) -> GainRule:
    """Nine peaks in ten must meet `mask`; spill-over eases a co-polar one."""
    return GainRule(
        mask,
        polarisation,
        tables.PEAKS_PERCENT,
        spillover=equipment.spillover if polarisation == "co" else (),
        spillover_limit=tables.SPILLOVER_DBI,
        orbit_plane_only=equipment.orbit_plane_antenna,
    )


def towards_adjacent_satellites(*rules: GainRule) -> list[GainRule]:
    eased = (replace(rule, spillover=()) for rule in rules)
    return [rule.up_to(tables.ADJACENT_SATELLITES_DEG) for rule in eased]


def gain_requirement(id: str, title: str, direction: Direction, rules: Rules) -> Requirement:
    def judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
        assert case.pattern is not None
        return judge_gain(campaign, source.patterns(case.pattern), rules(campaign.equipment))

    def limit(equipment: Equipment) -> str:
        return "\n".join(line for rule in rules(equipment) for line in _lines(rule, equipment))

    return Requirement(id, id.partition("-")[0], title, limit, judge, per_pattern(direction))


def _lines(rule: GainRule, equipment: Equipment) -> list[str]:
    peaks = "every peak" if rule.peaks_percent == 100 else f"{rule.peaks_percent} % of the peaks"
    lobes = f"the main lobe and {peaks}" if rule.polarisation == "co" else peaks
    eased = limits.spillover(equipment, f"{rule.spillover_limit:g} dBi") if rule.spillover else []
    heading = f"{rule.mask.name}: {rule.polarisation}-polar gain of {lobes}"
    return [heading, limits.over_angle(rule.mask), *eased]
