"""Copying a campaign into its recording, with every file that it names."""

from __future__ import annotations

import glob
import json
import shutil
from collections.abc import Iterator
from dataclasses import is_dataclass
from pathlib import Path, PurePosixPath, PureWindowsPath
from typing import Any

from pydantic import BaseModel

from ...campaign import Campaign
from ...campaign.fields import FileRef, Located
from ...campaign.load import read_tables
from ...common.files import CAMPAIGN_FILE, sha256_of_bytes, write_atomically
from ...readers.file_cache import matching
from .index import INDEX_FILE, Index, sha256_of
from .transcript import TRANSCRIPTS

MEASURED = "measured"
_ELSEWHERE = "external"
_JUDGED = ("judgement", "inspection", "spectrum", "pattern", "frequency_log", "limit")
_HEADING = f"""\
# A recording of a live run. `pytest THIS_FOLDER` judges it again, with no instruments.
# Every table but [lab], and the other files here, are sealed by {INDEX_FILE}.
"""


def fingerprints(campaign: Campaign) -> dict[str, str]:
    """What the measurements depend on. An instrument's address is no part of that."""
    tables = {name: getattr(campaign, name) for name in ("equipment", "conditions", "format")}
    if bench := campaign.bench:
        # A resumed run must judge as the replay will, which has only the first run's copy.
        tables |= {name: getattr(campaign, name) for name in _JUDGED}
        tables["bench"] = (
            *(bench.path, bench.pattern, bench.plan),
            *(bench.terminal.eirp, bench.terminal.ageing, bench.terminal.oscillator),
            bench.positioner and bench.positioner.boresight,
        )
    return _hashed(tables)


def sealed_by(index: Index) -> dict[str, str]:
    """The fingerprints that a recording was begun with. One that names no format is of format 1."""
    return _hashed({"format": 1}) | index.declaration


def given(campaign: Campaign) -> dict[str, str]:
    """The fingerprints of those other tables that bear on the verdict, if the campaign has them."""
    return _hashed({n: getattr(campaign, n) for n in _JUDGED if n in campaign.model_fields_set})


def _hashed(tables: dict[str, object]) -> dict[str, str]:
    return {
        name: sha256_of_bytes(json.dumps(_plain(table), sort_keys=True).encode())
        for name, table in tables.items()
    }


def _plain(value: object) -> object:
    """Without defaults, so that a key added by a later release changes nothing."""
    if isinstance(value, BaseModel):
        fields = type(value).model_fields
        return {name: _plain(item) for name, item in value if item != fields[name].default}
    if isinstance(value, tuple):
        return [*map(_plain, value)]
    if isinstance(value, FileRef):
        return [sha256_of(each.path) for each in _on_disk(value)]
    return vars(value) if is_dataclass(value) else value


def start_failed(folder: Path) -> bool:
    """Whether a recording claimed this folder, and got no further than copying its campaign."""
    index = folder / INDEX_FILE
    return index.is_file() and not index.stat().st_size and not (folder / MEASURED).exists()


class Copy:
    """Files keep their names where they can, so that a replay's report reads the same."""

    def __init__(self, path: Path, campaign: Campaign) -> None:
        self._path = path.absolute()
        self._names: dict[FileRef, str] = {}
        """What each path or glob of the campaign is called in the recording."""
        self._sources: dict[str, Path] = {}
        for ref in dict.fromkeys(_file_refs(campaign)):
            self._place(ref)
        self._tables = self._renamed(read_tables(self._path))
        paths = self._tables.pop("bench")["path"]
        self.corrections = {str(each["name"]): each.get("corrections", []) for each in paths}

    def would_overwrite(self, folder: Path) -> bool:
        own = (CAMPAIGN_FILE, INDEX_FILE, MEASURED, TRANSCRIPTS, ".gitattributes", *self._sources)
        return any((folder / name).exists() for name in own)

    def write(self, folder: Path) -> dict[str, str]:
        """Returns the SHA-256 of each file that was copied."""
        import tomli_w

        for name, source in self._sources.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, folder / name)
        tables = self._tables | {"recording": {"index": INDEX_FILE}}
        write_atomically(folder / ".gitattributes", "* -text\n")  # git must not change line ends
        write_atomically(folder / CAMPAIGN_FILE, _HEADING + tomli_w.dumps(tables))
        return {name: str(sha256_of(folder / name)) for name in self._sources}

    def _place(self, ref: FileRef) -> None:
        """Its leading folders, up to the first wildcard, are kept or else replaced."""
        parts = PurePosixPath(ref.name).parts
        is_literal = ref.path.is_file()
        wild = (n for n, part in enumerate(parts) if not is_literal and glob.has_magic(part))
        fixed = min(next(wild, len(parts)), len(parts) - 1)
        if self._stays(ref, parts, fixed):
            prefix, self._names[ref] = PurePosixPath(*parts[:fixed]), ref.name
        else:
            prefix = PurePosixPath(_ELSEWHERE, str(len(self._names) + 1))
            self._names[ref] = str(prefix.joinpath(*parts[fixed:]))
        for found in _on_disk(ref):
            tail = PurePosixPath(found.name).parts[fixed:]
            self._sources[str(prefix.joinpath(*tail))] = found.path

    def _stays(self, ref: FileRef, parts: tuple[str, ...], fixed: int) -> bool:
        """Whether the name means the same in the recording, and cannot match our own files."""
        is_inside = ref.folder == self._path.parent and ".." not in parts
        is_ours = parts[0].lower() in (MEASURED, TRANSCRIPTS, _ELSEWHERE, INDEX_FILE)
        is_wide = (
            fixed == 0 and glob.has_magic(parts[0]) and (len(parts) > 1 or ref.name[-1] == "*")
        )
        return is_inside and not (is_ours or is_wide or PureWindowsPath(ref.name).anchor)

    def _renamed(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self._renamed(item) for key, item in value.items()}
        if isinstance(value, list):
            return [*map(self._renamed, value)]
        if isinstance(value, Located):
            ref = FileRef(value.strip().replace("\\", "/"), value.folder)
            return self._names.get(ref, str(value))
        return value


def _on_disk(ref: FileRef) -> list[FileRef]:
    """The files that the readers would find, in whatever letter case."""
    found = [each for each in matching(ref) if each.path.is_file()]
    return found or matching(
        FileRef(f"{ref.name[:-1]}[{ref.name[-1].swapcase()}{ref.name[-1]}]", ref.folder)
    )


def _file_refs(value: object) -> Iterator[FileRef]:
    if isinstance(value, FileRef):
        yield value
    elif isinstance(value, BaseModel | tuple):
        for item in value:  # a model yields pairs of name and value
            yield from _file_refs(item)
