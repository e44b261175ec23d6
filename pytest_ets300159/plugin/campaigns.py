"""The run's campaigns, each opened once: its evidence, and the cases planned for it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import pytest

from ..campaign import Campaign, load_campaign
from ..campaign.load import campaign_files
from ..common.errors import CampaignError, EtsError
from ..common.files import relative, sha256_of_file
from ..evidence import FileDigest, Source
from ..evidence.source import at_hand
from ..judge import judging
from ..judge.checks.cross_checks import CrossChecks
from ..judge.requirement import Case, Requirement
from ..judge.standard import Standard
from ..readers import RecordedSource
from ..results import CaseResult, InvalidCampaign
from ..standards import other_requirements


def default_standard() -> Standard:
    from ..standards.ets300159 import ETS_300_159

    return ETS_300_159


@dataclass(frozen=True)
class Planned:
    """The parameter of a requirement's test."""

    requirement: Requirement
    case: Case

    @property
    def id(self) -> str:
        return "-".join(filter(None, (self.requirement.id, self.case.label)))


def planned_for(item: pytest.Item) -> Planned | None:
    """None for a probe."""
    parameter = item.callspec.params.get("case") if hasattr(item, "callspec") else None
    return parameter if isinstance(parameter, Planned) else None


@dataclass(frozen=True, eq=False)
class OpenCampaign:
    path: Path
    name: str
    """Its path as results.json gives it."""
    standard: Standard
    campaign: Campaign
    source: Source
    files: tuple[FileDigest, ...]

    @property
    def recording(self) -> str | None:
        """Where this run saved what it measured, from the campaign's folder."""
        saved = getattr(self.source, "recording", None) if self.campaign.bench else None
        return relative(saved.folder, self.path.parent) if saved else None

    @cached_property
    def other_limits(self) -> dict[str, Requirement]:
        return other_requirements(self.campaign)

    @cached_property
    def requirements(self) -> dict[str, Requirement]:
        return self.standard.by_id | self.other_limits

    @cached_property
    def cases(self) -> dict[str, list[Case]]:
        """By requirement. Planning reads and measures nothing."""
        inventory = self.source.inventory()
        return {
            name: judging.plan(requirement, self.campaign, inventory)
            for name, requirement in self.requirements.items()
        }

    @cached_property
    def checks(self) -> CrossChecks:
        return CrossChecks(self.campaign, self.source, self.requirements.values())

    @property
    def can_measure(self) -> bool:
        """If so, evidence that bears on a case may come after it."""
        return at_hand(self.source) is not self.source

    def checked(self, result: CaseResult) -> CaseResult:
        """`result` under the cross-checks of all the evidence that there is by now."""
        if not result.evidence:
            return result
        requirement = self.requirements[result.requirement]
        cases = self.cases[requirement.id]
        if all(case.label != result.case for case in cases):  # a hunt has added it
            cases = judging.plan(requirement, self.campaign, self.source.inventory())
        case = next(case for case in cases if case.label == result.case)
        return self.checks.applied(requirement, case, result)


class Campaigns:
    """By the absolute path of their file."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._opened: dict[Path, OpenCampaign | InvalidCampaign] = {}

    @cached_property
    def standard(self) -> Standard:
        chosen: Standard | None = self._config.hook.pytest_ets300159_standard(config=self._config)
        return chosen or default_standard()

    def open(self, path: Path) -> OpenCampaign | InvalidCampaign:
        if path not in self._opened:
            name = relative(path, self._config.rootpath)
            try:
                self._opened[path] = self._load(path, name)
            except EtsError as error:
                self._opened[path] = InvalidCampaign(name, str(error).replace(str(path), name))
        return self._opened[path]

    def valid(self, path: Path) -> OpenCampaign:
        opened = self.open(path)
        if isinstance(opened, InvalidCampaign):
            raise CampaignError(opened.problem)
        return opened

    def all(self) -> list[OpenCampaign | InvalidCampaign]:
        """In the order of their paths, whichever worker or test met them first."""
        return [self._opened[path] for path in sorted(self._opened)]

    def _load(self, path: Path, name: str) -> OpenCampaign:
        campaign = load_campaign(path, self.standard.claims)
        files = tuple(
            FileDigest(relative(each, path.parent), sha256_of_file(each))
            for each in campaign_files(path)
        )
        return OpenCampaign(
            path, name, self.standard, campaign, self._source(path, campaign), files
        )

    def _source(self, path: Path, campaign: Campaign) -> Source:
        files = RecordedSource(campaign)
        if not (campaign.bench or campaign.recording):
            return files
        from ..bench import replay_source

        try:
            taken: Source | None = self._config.hook.pytest_ets300159_source(
                config=self._config, path=path, campaign=campaign, files=files
            )
            return taken or replay_source(campaign, files)
        except CampaignError as error:
            raise CampaignError(f"{path}: {error}") from None
