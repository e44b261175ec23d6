"""What is demanded, as data: the figures of each standard, given to the judge's kinds of rule."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..campaign import Campaign
    from ..judge.requirement import Requirement

__all__ = ["other_requirements"]


def other_requirements(campaign: Campaign) -> dict[str, Requirement]:
    """The campaign's `[[limit]]` entries by id, to be planned and judged like any other."""
    if not campaign.limit:
        return {}
    from . import fcc_part25, user_limits

    return {
        requirement.id: requirement
        for limit in campaign.limit
        for requirement in (
            fcc_part25.SETS[limit.builtin]
            if limit.builtin
            else [user_limits.requirement(limit, campaign.equipment)]
        )
    }
