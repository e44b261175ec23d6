"""Where a finer scan could settle a verdict; for planning live measurements."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...campaign import Campaign
from ...evidence import Spectrum, SpectrumKey
from ...rf.intervals import Interval, merged
from .requirement import SpectrumRequirement
from .reservations import unswept
from .rule import SpectrumRule

if TYPE_CHECKING:
    from ..standard import Standard


def rules_for(
    standard: Standard, campaign: Campaign, key: SpectrumKey, spectra: Sequence[Spectrum] = ()
) -> list[SpectrumRule]:
    """Every mask that such spectra will be judged against."""
    return [
        each.rule(campaign.equipment, key, spectra)
        for each in standard.requirements
        if isinstance(each, SpectrumRequirement) and each.point == key.point
        if key.state in each.states + each.if_given
    ]


def to_rescan(
    standard: Standard, campaign: Campaign, key: SpectrumKey, spectra: Sequence[Spectrum]
) -> list[Interval]:
    """Where the upper bound from `spectra` breaks a limit, or rests on part of a bin.

    Not where there is no bound at all.
    """
    judgement, rules = campaign.judgement, rules_for(standard, campaign, key, spectra)
    sense = 1.0 if judgement.decision_rule == "guard_band" else 0.0
    margins = [(rule, rule.margins_of(spectra, judgement, sense)) for rule in rules]
    return merged(
        each for rule, found in margins for each in (*found.doubtful, *unswept(rule, found))
    )
