"""A standard as a value, which the plugin, the reports and `verify` are handed."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ..campaign import Campaign
from ..common.errors import CampaignError
from ..evidence import Source
from ..results import RequirementResult
from . import judging
from .requirement import Requirement


@dataclass(frozen=True, eq=False)
class Standard:
    id: str
    title: str
    """As a report names it: "ETS 300 159"."""
    requirements: tuple[Requirement, ...]
    edition: str = ""
    """The text that was read, to follow "judged against". If empty, the title stands for it."""
    caveats: tuple[str, ...] = ()
    """What every report says of how the text was read."""
    full_title: str = ""
    """Under a report's heading. If empty, the title stands for it."""

    @cached_property
    def by_id(self) -> dict[str, Requirement]:
        return {each.id: each for each in self.requirements}

    @property
    def claims(self) -> tuple[str, ...]:
        """The optional specifications, which `[equipment] optional` may name."""
        return tuple(dict.fromkeys(each.claim for each in self.requirements if each.claim))

    def judge(self, id: str, campaign: Campaign, source: Source) -> RequirementResult:
        """One requirement, such as "6.1a", with all its cases."""
        if unknown := set(campaign.equipment.optional) - set(self.claims):
            raise CampaignError(
                f"equipment.optional: {self.title} has no {min(unknown)!r}: correct it"
            )
        return judging.judge(self.by_id[id], campaign, source)
