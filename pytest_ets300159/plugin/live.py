"""`--ets-live`: measuring on a bench. Imported in every pytest run, so the bench is loaded late."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from ..common.errors import BenchError
from .options import Options, OptionSet, option, switch

if TYPE_CHECKING:
    from ..bench import LiveSource
    from ..bench.drivers.protocols import Surroundings
    from ..campaign import Campaign
    from ..evidence import Source

_NAME = "ets300159-live"
_RECORDINGS = "ets300159-recordings"
"""Holds the dated folders of the runs that name none."""
_INDEX = "recording.json"  # as in `bench`, which is too heavy to import here


@dataclass(frozen=True)
class LiveOptions(OptionSet):
    ets_live: bool = switch("connect to the instruments in [bench], and transmit")
    ets_record: Path | None = option(
        "save live evidence to this folder (default: a new dated one)", "DIR"
    )
    ets_resume: bool = switch("go on with the unfinished recording in --ets-record")


def pytest_addoption(parser: pytest.Parser) -> None:
    LiveOptions.add_to(parser)


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    options = LiveOptions.of(config)
    if options.ets_live and (config.getoption("numprocesses", 0) or config.getoption("tx", None)):
        raise pytest.UsageError("--ets-live drives a bench from one process: add -n 0")
    if options.ets_resume and not (options.ets_live and options.ets_record):
        raise pytest.UsageError("--ets-resume needs --ets-live, and the folder in --ets-record")


def pytest_ignore_collect(collection_path: Path, config: pytest.Config) -> bool | None:
    """Earlier runs are collected only when they are named.

    In a live run that is any recording: its old verdict would stand beside the new one.
    """
    path, is_live = collection_path, LiveOptions.of(config).ets_live
    return path.name == _RECORDINGS or (is_live and _is_recording(path)) or None


def _is_recording(folder: Path) -> bool:
    """Also one that has measured nothing yet, or whose start failed and left its index empty."""
    try:
        with (folder / _INDEX).open("rb") as index:
            return b'{"sha256"'.startswith(index.read(9)) or (folder / "measured").is_dir()
    except OSError:
        return False


def pytest_ets300159_source(
    config: pytest.Config, path: Path, campaign: Campaign, files: Source
) -> Source | None:
    if not (campaign.bench and LiveOptions.of(config).ets_live):
        return None
    if not isinstance(live := config.pluginmanager.get_plugin(_NAME), LiveRun):
        config.pluginmanager.register(live := LiveRun(config), _NAME)
    return live.source(path, campaign, files)


class LiveRun:
    """The plugin object of a run that has a bench to drive."""

    def __init__(self, config: pytest.Config) -> None:
        from ..bench.recording.folders import Folders

        options, here = LiveOptions.of(config), config.invocation_params.dir
        self._config, own = config, _outputs(config)
        self._folders = Folders(options.ets_record, here / _RECORDINGS, options.ets_resume, own)
        self._sources: dict[Path, LiveSource] = {}
        self._mounted: dict[str, tuple[str, str | None]] = {}
        """By the analyser's resource: the model and serial number that it last measured."""
        self._benches: list[tuple[Campaign, Surroundings]] = []
        """Also of a campaign whose folder is refused: its terminal may have been left on."""
        self._dangers: list[str] = []
        self._warnings: list[str] = []

    def source(self, path: Path, campaign: Campaign, files: Source) -> Source:
        """Nothing is connected or written here."""
        from ..bench import LiveSource, console, events
        from ..bench.drivers.protocols import Surroundings
        from .run.run import Run

        def block(event: events.Event) -> None:
            if isinstance(event, events.Alarm):
                self._dangers.append(event.danger)
                run.block(path, event.danger)

        def ask(instruction: str) -> None:
            with self._uncaptured():
                console.ask_at_console(instruction)

        run = Run.of(self._config)
        surroundings = Surroundings(
            ask,
            partial(self._own, "terminal", path, campaign),
            partial(self._take_bench, path, campaign),
            find_analyser=partial(self._own, "analyser", path, campaign),
            find_positioner=partial(self._own, "positioner", path, campaign),
        )
        surroundings.events.subscribe(block)
        surroundings.events.subscribe(console.ConsoleLines(self._say, self._alarm, self._warn))
        self._benches.append((campaign, surroundings))
        resumed = self._folders.enrol(path)
        folder = resumed or partial(self._folders.new, path)
        self._sources[path] = LiveSource(
            path,
            campaign,
            run.campaigns.standard,
            files,
            folder,
            surroundings,
            resume=bool(resumed),
        )
        return self._sources[path]

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        from ..bench.safety.recovery import recover
        from .campaigns import planned_for

        for campaign, surroundings in () if self._config.option.collectonly else self._benches:
            for event in recover(campaign, surroundings):
                surroundings.events.publish(event)
        for item in session.items:
            if (source := self._sources.get(item.path)) and (planned := planned_for(item)):
                case = planned.case
                source.expect(filter(None, (case.spectrum, case.pattern, case.log_carrier_hz)))

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionfinish(self) -> None:
        with contextlib.ExitStack() as each_in_turn:
            for source in self._sources.values():
                each_in_turn.callback(source.release)

    def pytest_unconfigure(self) -> None:
        self.pytest_sessionfinish()  # in case the session did not end in order

    @pytest.hookimpl(trylast=True)
    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        for source in self._sources.values():
            if source.recording:
                terminalreporter.write_line(f"Recording: {source.recording.folder}")
        for warning in self._warnings:
            terminalreporter.write_line(warning, yellow=True, bold=True)
        for danger in dict.fromkeys(self._dangers):
            _shout(terminalreporter, danger)

    def _own(self, role: str, path: Path, campaign: Campaign) -> Any:
        session = self._config.pluginmanager.get_plugin("session")
        hooks = session.gethookproxy(path) if session else self._config.hook
        return getattr(hooks, f"pytest_ets300159_{role}")(campaign=campaign, path=path)

    def _take_bench(self, path: Path, campaign: Campaign, surroundings: Surroundings) -> None:
        """One terminal must not be measured twice under two serial numbers.

        An alarm ends the measuring of every unit, since another bench may share the same room.
        """
        assert campaign.bench is not None
        for other, source in self._sources.items():
            if other != path:
                source.session.close()
        if self._dangers:
            raise BenchError(f"not measured, since {self._dangers[0]}")
        bench, equipment = campaign.bench, campaign.equipment
        terminal = equipment.model, equipment.serial
        is_another = self._mounted.get(bench.analyser.resource, terminal) != terminal
        if is_another and bench.terminal.control != "hook":
            surroundings.ask(f"Put {' '.join(filter(None, terminal))} on the bench.")
        self._mounted[bench.analyser.resource] = terminal

    def _alarm(self, danger: str) -> None:
        with self._reporter() as reporter:
            if reporter:
                _shout(reporter, danger)

    def _warn(self, text: str) -> None:
        if text not in self._warnings:
            self._warnings.append(text)
            with self._reporter() as reporter:
                if reporter:
                    reporter.ensure_newline()
                    reporter.write_line(text, yellow=True, bold=True)

    def _say(self, text: str) -> None:
        with self._reporter() as reporter:
            if reporter and self._config.get_verbosity() >= 0:
                writer = self._config.get_terminal_writer()
                start = "\n" if writer.width_of_current_line else ""
                writer.line(start + text)

    @contextlib.contextmanager
    def _reporter(self) -> Iterator[Any]:
        """The console may have gone away, as after a hang-up."""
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


def _outputs(config: pytest.Config) -> set[Path]:
    """What this command writes even if it never reaches the bench, with the folders above."""
    ours, here = Options.of(config), config.invocation_params.dir
    html, junit = (config.getoption(name, None) for name in ("htmlpath", "xmlpath"))
    assets = html and Path(html).with_name("assets")
    named = (ours.ets_report, ours.ets_json, ours.ets_markdown, junit, html, assets)
    paths = [(here / each).resolve() for each in named if each]
    return {each for path in paths for each in (path, *path.parents)}


def _shout(reporter: pytest.TerminalReporter, danger: str) -> None:
    reporter.ensure_newline()
    reporter.write_sep("!", "THE BENCH IS NOT CONFIRMED SAFE", red=True, bold=True)
    reporter.write_line(f"{danger}. Switch it off by hand before going near.", red=True, bold=True)
