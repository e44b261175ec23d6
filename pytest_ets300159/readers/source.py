"""A campaign's files as the judge's source of evidence."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from ..campaign import Campaign, Equipment
from ..campaign.entries import OFF_AXIS_BEYOND_DEG, PatternEntry, SpectrumEntry
from ..evidence import Found, FrequencyLog, Inventory, Pattern, PatternKey, Spectrum, SpectrumKey
from .file_cache import FileCache
from .to_evidence.logs import load_logs
from .to_evidence.patterns import load_patterns
from .to_evidence.spectra import load_spectra

E = TypeVar("E")
T = TypeVar("T")
Key = SpectrumKey | PatternKey | float
"""A log's key is its carrier."""


class RecordedSource:
    """A `Source` that reads each file when its evidence is first asked for."""

    def __init__(self, campaign: Campaign) -> None:
        self._spectra = [(_key(e), e) for e in campaign.spectrum if not _is_too_near(e)]
        self._patterns = [(PatternKey(e.direction, e.frequency), e) for e in campaign.pattern]
        self._equipment = campaign.equipment
        self._logs = [(entry.carrier, entry) for entry in campaign.frequency_log]
        too_near = dict.fromkeys(map(_key, filter(_is_too_near, campaign.spectrum)))
        self._inventory = Inventory(
            tuple(dict(self._spectra)),
            tuple(dict(self._patterns)),
            tuple(dict(self._logs)),
            tuple(too_near),
        )
        self.release()

    def inventory(self) -> Inventory:
        return self._inventory

    def spectra(self, key: SpectrumKey) -> Found[Spectrum]:
        return self._pooled(key, self._spectra, load_spectra)

    def patterns(self, key: PatternKey) -> Found[Pattern]:
        return self._pooled(key, self._patterns, self._load_patterns)

    def _load_patterns(self, entry: PatternEntry, cache: FileCache) -> Found[Pattern]:
        rank = _precedence(entry, self._equipment)
        rivals = [each for _, each in self._patterns if _precedence(each, self._equipment) < rank]
        return load_patterns(entry, cache, rivals)

    def logs(self, carrier_hz: float) -> Found[FrequencyLog]:
        return self._pooled(carrier_hz, self._logs, load_logs)

    def release(self) -> None:
        self._cache = FileCache()
        self._loaded: dict[Key, Found[Any]] = {}

    def _pooled(
        self, key: Key, entries: Iterable[tuple[Key, E]], load: Callable[[E, FileCache], Found[T]]
    ) -> Found[T]:
        """The evidence of all the entries that have `key`."""
        if key not in self._loaded:
            found = [load(entry, self._cache) for own, entry in entries if own == key]
            self._loaded[key] = Found(
                tuple(item for each in found for item in each.items),
                tuple(dict.fromkeys(error for each in found for error in each.errors)),
            )
        return self._loaded[key]


def _key(entry: SpectrumEntry) -> SpectrumKey:
    return SpectrumKey(entry.point, entry.state, entry.carrier, entry.probe)


def _precedence(entry: PatternEntry, equipment: Equipment) -> tuple[bool, bool, float, float]:
    """Data that is named twice counts for the lowest of these, whichever entry comes first."""
    is_received = entry.direction == "receive"
    bands = equipment.receive_bands if is_received else (equipment.transmit_band,)
    is_outside = not any(low <= entry.frequency <= high for low, high in bands)
    return (
        is_outside,
        is_received,
        entry.frequency,
        360 if entry.plane is None else entry.plane % 360,
    )


def _is_too_near(entry: SpectrumEntry) -> bool:
    if entry.point != "off_axis" or entry.angle is None:
        return False
    return round(abs((entry.angle + 180) % 360 - 180), 9) <= OFF_AXIS_BEYOND_DEG
