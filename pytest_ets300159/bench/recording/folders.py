"""Which folder each live campaign is recorded in."""

from __future__ import annotations

import datetime
import itertools
from functools import cached_property
from pathlib import Path

from ...common.errors import CampaignError
from ...common.files import CAMPAIGN_FILE, relative, sha256_of_bytes
from .index import INDEX_FILE
from .writer import slug


class Folders:
    """One campaign takes the run's folder itself. Several each take a folder inside it.

    That is `named`, or else a dated one in `parent`. What is in `own` is output of this command.
    """

    def __init__(self, named: Path | None, parent: Path, resume: bool, own: set[Path]) -> None:
        self._named, self._parent, self._resume, self._own = named, parent, resume, own
        self._campaigns: list[Path] = []

    def enrol(self, path: Path) -> Path | None:
        """Check where the campaign will be recorded. Returns the recording to resume, if any."""
        self._campaigns.append(path)
        root = self._named
        if root is None or not self._was_used:
            return None
        if not self._resume:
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
        root = self._named
        if root is None or not root.is_dir():
            return root is not None and root.exists()
        others = (each for each in root.iterdir() if each.resolve() not in self._own)
        return any(not each.is_dir() or any(each.iterdir()) for each in others)

    @cached_property
    def _root(self) -> Path:
        if self._named:
            return self._named
        stamp = f"{datetime.datetime.now():%Y-%m-%d_%H%M%S}"
        folders = (self._parent / (f"{stamp}-{n}" if n > 1 else stamp) for n in itertools.count(1))
        return next(folder for folder in folders if not folder.exists())

    def _name(self, path: Path) -> str:
        """Its own, whichever other campaigns are selected with it."""
        where = relative(path, self._root).encode(errors="replace")
        stem = path.name.lower().removesuffix(CAMPAIGN_FILE) or path.parent.name
        return f"{slug(stem)}-{sha256_of_bytes(where)[:6]}".lstrip("-")
