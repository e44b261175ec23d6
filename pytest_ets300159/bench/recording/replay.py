"""A recording and the campaign's own files, served as one source of evidence."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from ...campaign import Campaign
from ...evidence import (
    Found,
    FrequencyLog,
    Inventory,
    Pattern,
    PatternKey,
    Source,
    Spectrum,
    SpectrumKey,
)
from ..plan import Key, describe, planned
from .reader import Recording

T = TypeVar("T")


class ReplaySource:
    """What is planned but not measured stays in the inventory, so that it is missed."""

    def __init__(
        self, files: Source, plan: Iterable[Key], recording: Recording | None = None
    ) -> None:
        self._files, self._plan, self.recording = files, tuple(plan), recording

    def inventory(self) -> Inventory:
        own = self._files.inventory()
        done = [each.key for each in self.recording.index.measurements] if self.recording else []
        probed = [key for key in done if isinstance(key, SpectrumKey) and key.probe]
        in_files: list[Key] = [*own.spectra, *own.patterns, *own.log_carriers_hz]
        keys = dict.fromkeys([*in_files, *self._plan, *probed])
        waiting = (key for key in self._plan if key not in done and key not in in_files)
        return replace(
            own,
            spectra=tuple(key for key in keys if isinstance(key, SpectrumKey)),
            patterns=tuple(key for key in keys if isinstance(key, PatternKey)),
            log_carriers_hz=tuple(key for key in keys if isinstance(key, float)),
            unmeasured={key: reason for key in waiting if (reason := self._why_unmeasured(key))},
        )

    def spectra(self, key: SpectrumKey) -> Found[Spectrum]:
        return self._pooled(lambda each: each.spectra(key))

    def patterns(self, key: PatternKey) -> Found[Pattern]:
        return self._pooled(lambda each: each.patterns(key))

    def logs(self, carrier_hz: float) -> Found[FrequencyLog]:
        return self._pooled(lambda each: each.logs(carrier_hz))

    def release(self) -> None:
        self._files.release()
        if self.recording:
            self.recording.release()

    def _pooled(self, ask: Callable[[Source | Recording], Found[T]]) -> Found[T]:
        first, second = ask(self._files), ask(self.recording) if self.recording else Found[T]()
        return Found(first.items + second.items, first.errors + second.errors)

    def _why_unmeasured(self, key: Key) -> str | None:
        if self.recording is None:
            return f"the {describe(key)} needs the bench: run with --ets-live"
        return (
            f"the recording has no {describe(key)}: "
            "run the campaign that has the [bench] with --ets-live --ets-record=DIR --ets-resume"
        )


def replay_source(campaign: Campaign, recorded: Source) -> Source:
    """All the evidence to be had without instruments. `recorded` serves the campaign's files."""
    if campaign.recording:
        recording = Recording.open(campaign.recording.index.path, campaign)
        return ReplaySource(recorded, recording.plan, recording)
    return ReplaySource(recorded, planned(campaign, campaign.bench)) if campaign.bench else recorded
