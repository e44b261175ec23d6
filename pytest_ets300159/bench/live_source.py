"""Evidence that is measured when it is first asked for, saved, and then read like any other."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Never

from .. import __version__
from ..campaign import Campaign, load_campaign
from ..campaign.bench import PatternPlan
from ..campaign.entries import Point, State
from ..common.errors import BenchError
from ..common.files import CAMPAIGN_FILE
from ..evidence import Found, FrequencyLog, Pattern, PatternKey, Source, Spectrum, SpectrumKey
from ..judge.standard import Standard
from ..rf.intervals import Interval, merged, within
from .drivers.protocols import Surroundings
from .events import Schedule
from .instruments import Instruments
from .measure import cuts, drift, scans
from .plan import WHOLE, Key, describe, obstacle, planes, planned
from .recording.declaration import Copy, fingerprints, given, start_failed
from .recording.index import INDEX_FILE, Index, Planned, now
from .recording.reader import Recording
from .recording.replay import ReplaySource
from .recording.transcript import Transcript, narrate
from .recording.writer import Writer
from .session import Session


class LiveSource(ReplaySource):
    """Connects at the first measurement, and stays connected until `release()`.

    `path` is the campaign's file, and `files` serves the evidence that it names. `folder` is
    where to record, or a function that says so when there is something to record. With
    `resume`, the recording that is already there is taken up.
    """

    def __init__(
        self,
        path: Path,
        campaign: Campaign,
        standard: Standard,
        files: Source,
        folder: Path | Callable[[], Path],
        surroundings: Surroundings,
        *,
        resume: bool = False,
    ) -> None:
        assert campaign.bench is not None
        self._campaign, self._bench, self._standard = campaign, campaign.bench, standard
        self._copy = Copy(path, campaign)
        self._parts = planned(campaign, self._bench)
        super().__init__(files, self._parts)
        self._folder: Callable[[], Path] = (lambda: folder) if isinstance(folder, Path) else folder
        self._schedule = Schedule(surroundings.events)
        self.session = Session(campaign, surroundings)
        self._tried: dict[tuple[Key, str], str | None] = {}
        """In this run, each with the error that could not be recorded, if any."""
        self._transcript = Transcript()
        surroundings.events.subscribe(narrate)
        self._begins_again = resume and start_failed(self._folder())
        if resume and not self._begins_again:
            self.recording = Recording.open(self._folder() / INDEX_FILE, campaign)
            self._bench.note_earlier(self.recording.index.instruments)
        self._at_hand = ReplaySource(files, self._parts, self.recording)

    def at_hand(self) -> Source:
        """What a replay would serve now: asking it measures nothing."""
        return self._at_hand

    def expect(self, keys: Iterable[Key]) -> None:
        """Say what will be asked for, so that the time left can be shown."""
        wanted = [key for key in keys if key in self._parts]
        jobs = [(key, part) for key in wanted for part in self._parts[key]]
        self._schedule.expect({job: self._estimate_s(*job) for job in jobs if self._is_due(*job)})

    def spectra(self, key: SpectrumKey) -> Found[Spectrum]:
        if key.probe and self.recording:  # a resumed run repeats the spot checks that failed
            failed = [part for part, each in self.recording.parts(key).items() if each.error]
            return self._obtain(key, failed) or super().spectra(key)
        is_served = any(path.point == key.point for path in self._bench.path)
        can_be_measured = is_served and key.carrier_hz is not None and not key.probe
        parts = self._wanted(key, (WHOLE,) if can_be_measured else ())
        return self._obtain(key, parts) or super().spectra(key)

    def patterns(self, key: PatternKey) -> Found[Pattern]:
        plan = self._pattern_plan(key)
        parts = self._wanted(key, tuple(planes(plan)) if plan else ())
        return self._obtain(key, parts) or super().patterns(key)

    def logs(self, carrier_hz: float) -> Found[FrequencyLog]:
        key = float(carrier_hz)
        return self._obtain(key, self._wanted(key, (WHOLE,))) or super().logs(key)

    def probe(
        self,
        carrier_hz: float,
        spans: Sequence[Interval],
        point: Point = "off_axis",
        state: State = "carrier_on",
    ) -> Found[Spectrum]:
        """Sweep only `spans`, and record that as a spot check. Returns these sweeps alone.

        They join `SpectrumKey(point, state, carrier_hz, probe=True)`. The same request is
        measured once. What lies outside every path is left out.
        """
        key = SpectrumKey(point, state, float(carrier_hz), probe=True)
        ranges = [path.range for path in self._bench.path if path.point == point]
        swept = within(merged((math.floor(low), math.ceil(high)) for low, high in spans), ranges)
        if not swept:
            return Found()
        part = ", ".join(f"{low:.0f}-{high:.0f} Hz" for low, high in swept)
        if refusal := self._obtain(key, (part,)):
            return refusal
        assert self.recording is not None
        return self.recording.spectra(key, part)

    def release(self) -> None:
        with self._transcript.listening():
            self.session.close()
        super().release()

    def _why_unmeasured(self, key: Key) -> None:
        return None

    def _wanted(self, key: Key, unplanned: tuple[str, ...]) -> tuple[str, ...]:
        """The parts to measure. What was not planned is measured only if no file has it."""
        own = self._files.inventory()
        is_in_files = key in (*own.spectra, *own.patterns, *own.log_carriers_hz)
        return self._parts.get(key, () if is_in_files else unplanned)

    def _is_due(self, key: Key, part: str) -> bool:
        earlier = self.recording and self.recording.parts(key).get(part)
        return (key, part) not in self._tried and (not earlier or bool(earlier.error))

    def _obtain(self, key: Key, parts: Sequence[str]) -> Found[Never] | None:
        """Measure what is missing. Returns the error of what could not even be recorded."""
        if parts and (problem := obstacle(self._campaign.equipment, self._bench, key)):
            return Found(errors=(problem,))
        for part in parts:
            if self._is_due(key, part):
                with self._transcript.listening():
                    self._tried[key, part] = self._record(key, part)
                self._at_hand = ReplaySource(self._files, self._parts, self.recording)
            if unrecorded := self._tried.get((key, part)):
                return Found(errors=(unrecorded,))
        return None

    def _record(self, key: Key, part: str) -> str | None:
        is_cut = isinstance(key, PatternKey)
        self._schedule.start((key, part), describe(key) + (f", {part}" if is_cut else ""))
        writer: Writer | None = None

        def attempt(instruments: Instruments) -> None:
            nonlocal writer
            writer = self._writer(key, part)
            self._require_same_terminal()
            self._measure(instruments, writer, key, part)

        unrecorded = None
        try:
            error = self.session.run(attempt)
            if self.recording and (identities := self.session.identities):
                self.recording.index.instruments = list(self._bench.instruments())
                (writer or self._writer(key, part)).finish(identities["analyser"], error)
            else:
                unrecorded = error  # the bench was never ours, so there is nothing to keep
        except OSError as problem:
            unrecorded = error = (
                f"the recording cannot be written ({problem}): mend that and add --ets-resume, "
                "or give --ets-record another folder"
            )
            self.session.halt(error)
        self._schedule.finish(error, is_timed=not unrecorded)
        return unrecorded

    def _require_same_terminal(self) -> None:
        assert self.recording is not None
        index, present = self.recording.index, self.session.terminal_identity
        index.terminal = index.terminal or present
        if present not in (index.terminal, None):
            raise BenchError(
                f"the recording is of the terminal {index.terminal!r}, but this one calls itself "
                f"{present!r}: connect that one, or measure afresh without --ets-resume"
            )

    def _writer(self, key: Key, part: str) -> Writer:
        self.recording = self.recording or self._begin()
        self._transcript.save_in(self.recording.folder)
        return Writer(self.recording, self._copy.corrections, key, part)

    def _begin(self) -> Recording:
        folder = self._folder()
        folder.mkdir(parents=True, exist_ok=True)
        if not (self._begins_again and start_failed(folder)):
            if self._copy.would_overwrite(folder):
                raise FileExistsError(f"{folder} is not empty")
            (folder / INDEX_FILE).touch(exist_ok=False)  # of two runs that race, one loses here
        files = self._copy.write(folder)
        index = Index(
            software=f"pytest-ets300159 {__version__}",
            started=now(),
            declaration=fingerprints(self._campaign),
            copied=given(load_campaign(folder / CAMPAIGN_FILE)),
            files=files,
            plan=[Planned(key=key, parts=parts) for key, parts in self._parts.items()],
        )
        index.save(folder / INDEX_FILE)
        return Recording(folder / INDEX_FILE, index)

    def _measure(self, instruments: Instruments, writer: Writer, key: Key, part: str) -> None:
        if isinstance(key, SpectrumKey):
            spans = [(float(low), float(high)) for low, high in re.findall(r"(\d+)-(\d+) Hz", part)]
            scans.Scanner(self._campaign, self._standard, instruments, writer, key).measure(spans)
        elif isinstance(key, PatternKey):
            plan = self._pattern_plan(key)
            assert plan is not None
            cuts.Cutter(instruments, writer, plan, planes(plan)[part], self._advance).measure()
        else:
            drift.log_frequency(instruments, writer, key, self._advance)

    def _advance(self, share: float) -> None:
        self._transcript.check()  # a cut saves nothing else until its end
        self._schedule.advance(share)

    def _pattern_plan(self, key: PatternKey) -> PatternPlan | None:
        """Between planned frequencies, the gain goes as that of an aperture, 4πA/λ²."""
        plans = [each for each in self._bench.pattern if each.direction == key.direction]
        if not plans or self._bench.path_at(key.frequency_hz, plans[0].point) is None:
            return None
        nearest = min(plans, key=lambda each: abs(each.frequency - key.frequency_hz))
        gain = nearest.gain + 20 * math.log10(key.frequency_hz / nearest.frequency)
        return nearest.model_copy(update={"frequency": key.frequency_hz, "gain": gain})

    def _estimate_s(self, key: Key, part: str) -> float:
        if isinstance(key, SpectrumKey):
            return scans.estimate_s(self._campaign, self._bench, key)
        if isinstance(key, PatternKey) and (plan := self._pattern_plan(key)):
            return cuts.estimate_s(self._campaign.equipment, plan, planes(plan)[part])
        return self._bench.plan.log_duration + 2 * drift.READING_S
