"""Opening campaign files, each once."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from ..campaign import Campaign, load_campaign
from ..campaign.load import campaign_files
from ..common.errors import CampaignError, EtsError
from ..common.files import sha256_of_file
from ..evidence import FileDigest, Source
from ..readers import RecordedSource
from ..results import InvalidCampaign
from ..standards.ets300159 import ETS_300_159
from . import names
from .unit import Unit

if TYPE_CHECKING:
    from .live import LiveRun


class Units:
    """The campaigns of a run, by the absolute path of their file."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._opened: dict[Path, Unit | InvalidCampaign] = {}
        self._live: LiveRun | None = None

    def open(self, path: Path) -> Unit | InvalidCampaign:
        if path not in self._opened:
            name = names.relative(path, self._config.rootpath)
            try:
                self._opened[path] = self._load(path, name)
            except EtsError as error:
                self._opened[path] = InvalidCampaign(name, str(error).replace(str(path), name))
        return self._opened[path]

    def valid(self, path: Path) -> Unit:
        unit = self.open(path)
        if isinstance(unit, InvalidCampaign):
            raise CampaignError(unit.problem)
        return unit

    def all(self) -> list[Unit | InvalidCampaign]:
        """In the order of their paths, whichever worker or test met them first."""
        return [self._opened[path] for path in sorted(self._opened)]

    def _load(self, path: Path, name: str) -> Unit:
        campaign = load_campaign(path, ETS_300_159.claims)
        files = tuple(
            FileDigest(names.relative(each, path.parent), sha256_of_file(each))
            for each in campaign_files(path)
        )
        return Unit(path, name, campaign, self._source(path, campaign), files)

    def _source(self, path: Path, campaign: Campaign) -> Source:
        recorded = RecordedSource(campaign)
        if not (campaign.bench or campaign.recording):
            return recorded
        if self._live is None:
            from .live import LiveRun

            self._live = LiveRun(self._config)
            self._config.pluginmanager.register(self._live, "ets300159-live")
        return self._live.source(path, campaign, recorded)
