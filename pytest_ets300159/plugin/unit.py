"""One terminal under test: its campaign, its evidence and the cases planned for it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..campaign import Campaign
from ..evidence import FileDigest, Source
from ..judge import judging
from ..judge.requirement import Case, Requirement
from ..standards import other_requirements
from ..standards.ets300159 import ETS_300_159
from . import names


@dataclass(frozen=True, eq=False)
class Unit:
    path: Path
    """The campaign file."""
    name: str
    """Its path as results.json gives it."""
    campaign: Campaign
    source: Source
    files: tuple[FileDigest, ...] = ()

    @property
    def recording(self) -> str | None:
        """Where this run saved what it measured, from the campaign's folder."""
        saved = getattr(self.source, "recording", None) if self.campaign.bench else None
        return names.relative(saved.folder, self.path.parent) if saved else None

    @cached_property
    def other_limits(self) -> dict[str, Requirement]:
        return other_requirements(self.campaign)

    @cached_property
    def requirements(self) -> dict[str, Requirement]:
        """The standard's 30, then the campaign's other limits."""
        return ETS_300_159.by_id | self.other_limits

    @cached_property
    def cases(self) -> dict[str, list[Case]]:
        """By requirement. Planning reads and measures nothing."""
        inventory = self.source.inventory()
        return {
            name: judging.plan(requirement, self.campaign, inventory)
            for name, requirement in self.requirements.items()
        }
