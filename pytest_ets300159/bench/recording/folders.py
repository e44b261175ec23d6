"""Which folder each live campaign is recorded in."""

from __future__ import annotations

import datetime
import itertools
from functools import cached_property
from pathlib import Path

import pytest

from ..bench.recording.index import INDEX_FILE
from ..bench.recording.writer import slug
from ..common.errors import CampaignError
from ..common.files import CAMPAIGN_FILE, sha256_of_bytes
from . import names
from .live_options import RECORDINGS
from .options import Options


class Folders:
    """One campaign takes the run's folder itself. Several each take a folder inside it."""

    def __init__(self, config: pytest.Config) -> None:
        self._config, self._options = config, Options.of(config)
        self._campaigns: list[Path] = []

    def enrol(self, path: Path) -> Path | None:
        """Check where the campaign will be recorded. Returns the recording to resume, if any."""
        self._campaigns.append(path)
        root = self._options.ets_record
        if root is None or not self._was_used:
            return None
        if not self._options.ets_resume:
            raise CampaignError(
                f"{root} is not empty, and a recording overwrites nothing: "
                "give --ets-record a new folder, or add --ets-resume"
            )
        if not any(root.glob(INDEX_FILE)) and not any(root.glob(f"*/{INDEX_FILE}")):
            raise CampaignError(f"{root} holds no recording to resume: correct --ets-record")
        own = (each for each in (root / self._name(path), root) if (each / INDEX_FILE).is_file())
        return next(own, None)

    def new(self, path: Path) -> Path:
        is_alone = self._campaigns == [path] and not self._was_used
        return self._root if is_alone else self._root / self._name(path)

    @cached_property
    def _was_used(self) -> bool:
        root = self._options.ets_record
        if root is None or not root.is_dir():
            return root is not None and root.exists()
        own: set[Path] = set()
        if html := self._config.getoption("htmlpath", None):  # pytest-html writes at the start
            page = (self._config.invocation_params.dir / html).resolve()
            own = {page, page.with_name("assets"), *page.parents}
        return any(each.resolve() not in own for each in root.iterdir())

    @cached_property
    def _root(self) -> Path:
        if self._options.ets_record:
            return self._options.ets_record
        parent = self._config.invocation_params.dir / RECORDINGS
        stamp = f"{datetime.datetime.now():%Y-%m-%d_%H%M%S}"
        folders = (parent / (f"{stamp}-{n}" if n > 1 else stamp) for n in itertools.count(1))
        return next(folder for folder in folders if not folder.exists())

    def _name(self, path: Path) -> str:
        """Its own, whichever other campaigns are selected with it."""
        where = names.relative(path, self._root).encode(errors="replace")
        stem = path.name.lower().removesuffix(CAMPAIGN_FILE) or path.parent.name
        return f"{slug(stem)}-{sha256_of_bytes(where)[:6]}".lstrip("-")
