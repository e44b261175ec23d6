"""A virtual bench with a short plan, measured without pytest's plugin."""

import contextlib
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

import tomli_w

from pytest_ets300159.bench import LiveSource, replay_source
from pytest_ets300159.bench.console import ConsoleLines
from pytest_ets300159.bench.drivers.protocols import Surroundings
from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.evidence import SpectrumKey
from pytest_ets300159.readers import RecordedSource
from pytest_ets300159.simulator import VirtualBench
from pytest_ets300159.standards.ets300159 import ETS_300_159

MID = 14.25e9
ON_AXIS_ON = SpectrumKey("on_axis", "carrier_on", MID)
ON_AXIS_DISABLED = SpectrumKey("on_axis", "disabled", MID)
OFF_AXIS_ON = SpectrumKey("off_axis", "carrier_on", MID)


def edit(path, change):
    tables = tomllib.loads(path.read_text("utf-8"))
    change(tables)
    path.write_text(tomli_w.dumps(tables), "utf-8")
    return path


def shorten(tables):
    """One carrier, one polarisation, and cuts to 10°."""
    tables["bench"]["plan"] |= {"carriers": ["14.25 GHz"], "polarisations": ["co"]}
    tables["bench"]["plan"]["off_axis_angles"] = ["10 deg"]
    tables["bench"]["positioner"]["limits"] = ["-10 deg", "10 deg"]
    for pattern in tables["bench"]["pattern"]:
        pattern["planes"] = ["0 deg"]


@dataclass
class Lab:
    """Also the operator, who notes each instruction and leaves the work to `hands`."""

    bench: VirtualBench
    path: Path
    stack: contextlib.ExitStack
    alarms: list = field(default_factory=list)
    said: list = field(default_factory=list)
    asked: list = field(default_factory=list)
    subscribers: list = field(default_factory=list)
    hands: object = None
    terminal: object = None
    analyser: object = None
    positioner: object = None

    @property
    def chamber(self):
        return self.bench.chamber

    @property
    def folder(self):
        return self.path.parent.parent / "recording"

    def ask(self, instruction):
        self.asked.append((instruction, self.chamber.state))
        self.hands(instruction)

    def source(self, resume=False, folder=None):
        self.campaign = load_campaign(self.path)
        surroundings = Surroundings(
            self.ask,
            lambda: self.terminal,
            find_analyser=lambda: self.analyser,
            find_positioner=lambda: self.positioner,
        )
        for subscriber in (*self.subscribers, ConsoleLines(self.said.append, self.alarms.append)):
            surroundings.events.subscribe(subscriber)
        files = RecordedSource(self.campaign)
        self.live = LiveSource(
            self.path,
            self.campaign,
            ETS_300_159,
            files,
            folder or self.folder,
            surroundings,
            resume=resume,
        )
        self.stack.callback(self.live.release)
        return self.live

    def before_sweeps(self, act):
        """Call `act` with the virtual analyser as each of its sweeps begins."""
        sweep, analyser = self.chamber.sweep, self.bench.servers["analyser"].device

        def upset():
            act(analyser)
            return sweep()

        self.chamber.sweep = upset

    def judge(self, requirement):
        return ETS_300_159.judge(requirement, self.campaign, self.live)

    def replay(self, requirement):
        campaign = load_campaign(self.folder / "ets300159.toml")
        source = replay_source(campaign, RecordedSource(campaign))
        return ETS_300_159.judge(requirement, campaign, source)

    def assert_safe(self):
        assert self.chamber.state == "disabled"
        assert not self.chamber.turntable.moving
        assert self.alarms == []
