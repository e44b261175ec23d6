"""A recording on disk, and the evidence in it. A live run reads its own the same way."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from ... import readers
from ...campaign import Campaign
from ...campaign.entries import Entry, LogEntry, PatternEntry, SpectrumEntry
from ...campaign.fields import located
from ...common.errors import CampaignError
from ...evidence import Found, FrequencyLog, Pattern, PatternKey, Spectrum, SpectrumKey
from ...readers.file_cache import FileCache
from ..plan import Key, describe
from .declaration import fingerprints, given, sealed_by, start_failed
from .index import Index, Measurement, changed, sha256_of

Evidence = TypeVar("Evidence", Spectrum, Pattern, FrequencyLog)
E = TypeVar("E", bound=Entry)
RawEntry = dict[str, Any]


class Recording:
    def __init__(self, index_path: Path, index: Index) -> None:
        self.index_path, self.index = index_path, index
        self.folder = index_path.parent
        self._read: dict[str, Found[Any]] = {}
        self._served: dict[str, Found[Any]] = {}
        """The same, with the instrument named."""
        self._cache = FileCache()

    @classmethod
    def open(cls, index_path: Path, campaign: Campaign) -> Recording:
        """Refuses a recording that was made of another declaration, or has been changed."""
        if start_failed(index_path.parent):
            raise CampaignError(
                f"the recording in {index_path.parent} failed at its start, and holds nothing: run "
                "the campaign that has the [bench] with --ets-live --ets-record=DIR --ets-resume"
            )
        recording = cls(index_path, Index.load(index_path))
        if problems := recording._damage(recording.index.files):
            raise CampaignError(f"in {recording.folder}, {problems[0]}")
        sealed = sealed_by(recording.index)
        tables = [name for name, sha in fingerprints(campaign).items() if sealed[name] != sha]
        if not campaign.bench:
            present = given(campaign)
            tables += [
                name for name, sha in recording.index.copied.items() if present.get(name) != sha
            ]
        if tables:
            name = "format" if tables[0] == "format" else f"[{tables[0]}]"
            raise CampaignError(
                f"{name} has changed since the recording in {recording.folder} was begun: "
                "restore it, or start a new recording"
            )
        return recording

    @property
    def plan(self) -> dict[Key, tuple[str, ...]]:
        return {each.key: each.parts for each in self.index.plan}

    def parts(self, key: Key) -> dict[str, Measurement]:
        """The latest attempt at each."""
        return {each.part: each for each in self.index.measurements if each.key == key}

    def spectra(self, key: SpectrumKey, part: str | None = None) -> Found[Spectrum]:
        return self._found(key, self.read_spectra, part)

    def patterns(self, key: PatternKey) -> Found[Pattern]:
        return self._found(key, partial(self._once, PatternEntry, readers.load_patterns))

    def logs(self, carrier_hz: float) -> Found[FrequencyLog]:
        return self._found(carrier_hz, partial(self._once, LogEntry, readers.load_logs))

    def read_spectra(self, entry: RawEntry) -> Found[Spectrum]:
        return self._once(SpectrumEntry, readers.load_spectra, entry)

    def release(self) -> None:
        self._read, self._served, self._cache = {}, {}, FileCache()

    def _once(
        self, kind: type[E], load: Callable[[E, FileCache], Found[Evidence]], entry: RawEntry
    ) -> Found[Evidence]:
        if entry["file"] not in self._read:
            checked = kind.model_validate(located(entry, self.folder))
            self._read[entry["file"]] = load(checked, self._cache)
        return self._read[entry["file"]]

    def _found(
        self, key: Key, read: Callable[[RawEntry], Found[Evidence]], part: str | None = None
    ) -> Found[Evidence]:
        parts = self.parts(key)
        items: list[Evidence] = []
        errors: list[str] = []
        for each in parts.values() if part is None else [parts[part]]:
            if problems := [each.error] if each.error else self._damage(each.files):
                errors += problems
                continue
            for entry in each.entries:
                if (found := self._served.get(entry["file"])) is None:
                    found = self._served[entry["file"]] = _from(each, read(entry))
                items += found.items
                errors += found.errors
        if parts and not errors and not set(self.plan.get(key, ())) <= set(parts):
            errors.append(f"the {describe(key)} was cut short: finish it with --ets-resume")
        return Found(tuple(items), tuple(errors))

    def _damage(self, files: dict[str, str]) -> list[str]:
        return [
            changed(name) for name, sha in files.items() if sha256_of(self.folder / name) != sha
        ]


def _from(measurement: Measurement, found: Found[Evidence]) -> Found[Evidence]:
    named = (
        replace(item, origin=replace(item.origin, instrument=measurement.instrument))
        for item in found.items
    )
    return Found(tuple(named), found.errors)
