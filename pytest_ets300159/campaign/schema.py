"""The whole campaign file."""

from __future__ import annotations

import datetime
import json
from typing import Literal, Self

from pydantic import Field, model_validator

from .bench import Bench
from .declaration import Conditions, Equipment, Judgement
from .entries import LogEntry, PatternEntry, SpectrumEntry
from .fields import File, Section
from .inspection import Inspection
from .lab import Instrument, Lab
from .limit import Limits


class Recording(Section):
    """What a live run writes into the campaign that it leaves behind."""

    index: File
    """Lists each measurement, with its settings and its SHA-256."""

    def days(self) -> set[datetime.date]:
        """On which something was measured, by the bench's own clock."""
        try:
            measurements = json.loads(self.index.path.read_bytes())["measurements"]
            return {datetime.date.fromisoformat(each["finished"][:10]) for each in measurements}
        except (OSError, ValueError, LookupError, TypeError):
            return set()

    def instruments(self) -> tuple[Instrument, ...]:
        """Empty if the index is damaged; replaying it says so."""
        try:
            listed = json.loads(self.index.path.read_bytes())["instruments"]
            return tuple(map(Instrument.model_validate, listed))
        except (OSError, ValueError, LookupError, TypeError):
            return ()


class Campaign(Section):
    """One terminal: its declaration, and where its evidence is."""

    format: Literal[1, 2]
    equipment: Equipment
    conditions: Conditions = Field(default_factory=Conditions)
    judgement: Judgement = Field(default_factory=Judgement)
    inspection: Inspection = Field(default_factory=Inspection)
    spectrum: tuple[SpectrumEntry, ...] = ()
    pattern: tuple[PatternEntry, ...] = ()
    frequency_log: tuple[LogEntry, ...] = ()
    limit: Limits = ()
    lab: Lab | None = None
    bench: Bench | None = None
    recording: Recording | None = None

    @model_validator(mode="after")
    def _is_live_or_recorded(self) -> Self:
        if self.bench and self.recording:
            raise ValueError("a recording cannot have a [bench]: to add to it, use --ets-resume")
        return self

    def instruments(self) -> tuple[Instrument, ...]:
        """Those that `[lab]` lists, then those of the bench or the recording."""
        measuring = (table for table in (self.bench, self.recording) if table is not None)
        listed = self.lab.instrument if self.lab else ()
        return (*listed, *(each for table in measuring for each in table.instruments()))
