"""A campaign's files as the judge's source of evidence."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from ..campaign import Campaign
from ..campaign.entries import SpectrumEntry
from ..evidence import Found, FrequencyLog, Inventory, Pattern, PatternKey, Spectrum, SpectrumKey
from .file_cache import FileCache
from .to_evidence.logs import load_logs
from .to_evidence.patterns import load_patterns
from .to_evidence.spectra import load_spectra

_NEAREST_OFF_AXIS_DEG = 7.0
"""Clause 6.1 holds only beyond this. Readers may not import it from `standard/tables.py`."""

K = TypeVar("K", bound=Hashable)
E = TypeVar("E")
T = TypeVar("T")


class _Pool(Generic[K, E, T]):
    """The entries of one kind by key, and the evidence of those that were asked for."""

    def __init__(
        self, entries: Iterable[tuple[K, E]], load: Callable[[E, FileCache], Found[T]]
    ) -> None:
        self.entries: dict[K, list[E]] = {}
        for key, entry in entries:
            self.entries.setdefault(key, []).append(entry)
        self.loaded: dict[K, Found[T]] = {}
        self._load = load

    def get(self, key: K, cache: FileCache) -> Found[T]:
        if key not in self.loaded:
            found = [self._load(entry, cache) for entry in self.entries.get(key, ())]
            self.loaded[key] = Found(
                tuple(item for each in found for item in each.items),
                tuple(dict.fromkeys(error for each in found for error in each.errors)),
            )
        return self.loaded[key]


class RecordedSource:
    """A `Source` that reads each file when its evidence is first asked for."""

    def __init__(self, campaign: Campaign) -> None:
        spectra = [(_key(entry), entry) for entry in campaign.spectrum]
        self._too_near = tuple(dict.fromkeys(key for key, entry in spectra if _is_too_near(entry)))
        self._spectra = _Pool((each for each in spectra if not _is_too_near(each[1])), load_spectra)
        self._patterns = _Pool(
            ((PatternKey(entry.direction, entry.frequency), entry) for entry in campaign.pattern),
            load_patterns,
        )
        self._logs = _Pool(((entry.carrier, entry) for entry in campaign.frequency_log), load_logs)
        self._cache = FileCache()

    def inventory(self) -> Inventory:
        return Inventory(
            tuple(self._spectra.entries),
            tuple(self._patterns.entries),
            tuple(self._logs.entries),
            self._too_near,
        )

    def spectra(self, key: SpectrumKey) -> Found[Spectrum]:
        return self._spectra.get(key, self._cache)

    def patterns(self, key: PatternKey) -> Found[Pattern]:
        return self._patterns.get(key, self._cache)

    def logs(self, carrier_hz: float) -> Found[FrequencyLog]:
        return self._logs.get(carrier_hz, self._cache)

    def release(self) -> None:
        self._cache = FileCache()
        for pool in (self._spectra, self._patterns, self._logs):
            pool.loaded.clear()


def _key(entry: SpectrumEntry) -> SpectrumKey:
    return SpectrumKey(entry.point, entry.state, entry.carrier, entry.probe)


def _is_too_near(entry: SpectrumEntry) -> bool:
    if entry.point != "off_axis" or entry.angle is None:
        return False
    return round(abs((entry.angle + 180) % 360 - 180), 9) <= _NEAREST_OFF_AXIS_DEG
