"""The plugin object of a run that has a campaign with a bench or a recording."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pytest

from ..bench import LiveSource, Terminal, replay_source
from ..bench.drivers.operator import ConsoleOperator
from ..bench.plan import Key
from ..bench.session import Surroundings
from ..campaign import Campaign
from ..common.errors import CampaignError
from ..evidence import Source
from ..standards.ets300159 import ETS_300_159
from .live_folders import Folders
from .options import Options
from .run.planned import planned_for
from .stash import block


class LiveRun:
    def __init__(self, config: pytest.Config) -> None:
        self._config, self._options = config, Options.of(config)
        self._folders = Folders(config)
        self._operator = ConsoleOperator(self._uncaptured)
        self._sources: dict[Path, LiveSource] = {}
        self._mounted: dict[str, tuple[str, str | None]] = {}
        """By the analyser's resource: the model and serial number that it last measured."""

    def source(self, path: Path, campaign: Campaign, recorded: Source) -> Source:
        """Nothing is connected or written here."""
        try:
            if not (campaign.bench and self._options.ets_live):
                return replay_source(campaign, recorded)
            surroundings = Surroundings(
                self._operator,
                self._say,
                partial(self._alarm, path),
                partial(self._own_terminal, path, campaign),
                partial(self._take_bench, path, campaign),
            )
            resumed = self._folders.enrol(path)
            folder = resumed or partial(self._folders.new, path)
            self._sources[path] = LiveSource(
                path,
                campaign,
                ETS_300_159,
                recorded,
                folder,
                resume=bool(resumed),
                surroundings=surroundings,
            )
        except CampaignError as error:
            raise CampaignError(f"{path}: {error}") from None
        return self._sources[path]

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        for item in session.items:
            if source := self._sources.get(item.path):
                source.expect(_needs(item))

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self) -> None:
        self._release()

    def pytest_unconfigure(self) -> None:
        self._release()

    @pytest.hookimpl(trylast=True)
    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        for source in self._sources.values():
            if source.recording:
                terminalreporter.write_line(f"Recording: {source.recording.folder}")
        for source in self._sources.values():
            for danger in source.session.dangers:
                _shout(terminalreporter, danger)

    def _release(self) -> None:
        with contextlib.ExitStack() as each_in_turn:
            for source in self._sources.values():
                each_in_turn.callback(source.release)

    def _own_terminal(self, path: Path, campaign: Campaign) -> Terminal | None:
        session = self._config.pluginmanager.get_plugin("session")
        hooks = session.gethookproxy(path) if session else self._config.hook
        terminal: Terminal | None = hooks.pytest_ets300159_terminal(campaign=campaign, path=path)
        return terminal

    def _take_bench(self, path: Path, campaign: Campaign) -> None:
        """One terminal must not be measured twice under two serial numbers."""
        assert campaign.bench is not None
        for other, source in self._sources.items():
            if other != path:
                source.session.close()
        bench, equipment = campaign.bench, campaign.equipment
        unit = equipment.model, equipment.serial
        is_another = self._mounted.get(bench.analyser.resource, unit) != unit
        if is_another and bench.terminal.control != "hook":
            self._operator.ask(f"Put {' '.join(filter(None, unit))} on the bench.")
        self._mounted[bench.analyser.resource] = unit

    def _alarm(self, path: Path, danger: str) -> None:
        block(self._config, path, danger)
        with self._reporter() as reporter:
            if reporter:
                _shout(reporter, danger)

    def _say(self, text: str) -> None:
        with self._reporter() as reporter:
            if reporter and self._config.get_verbosity() >= 0:
                writer = self._config.get_terminal_writer()
                start = "\n" if writer.width_of_current_line else ""
                writer.line(f"{start}measuring {text}")

    @contextlib.contextmanager
    def _reporter(self) -> Iterator[Any]:
        """A console that has gone away must not keep the bench from being made safe."""
        with contextlib.suppress(OSError), self._uncaptured():
            yield self._config.pluginmanager.get_plugin("terminalreporter")
            self._config.get_terminal_writer().flush()

    @contextlib.contextmanager
    def _uncaptured(self) -> Iterator[None]:
        capture = self._config.pluginmanager.get_plugin("capturemanager")
        if capture is None:
            yield
            return
        with capture.global_and_fixture_disabled():
            capture.suspend_global_capture(in_=True)
            yield


def _needs(item: pytest.Item) -> list[Key]:
    case = planned.case if (planned := planned_for(item)) else None
    keys = (case.spectrum, case.pattern, case.log_carrier_hz) if case else ()
    return [key for key in keys if key is not None]


def _shout(reporter: pytest.TerminalReporter, danger: str) -> None:
    reporter.ensure_newline()
    reporter.write_sep("!", "THE BENCH IS NOT CONFIRMED SAFE", red=True, bold=True)
    reporter.write_line(f"{danger}. Switch it off by hand before going near.", red=True, bold=True)
