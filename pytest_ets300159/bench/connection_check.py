"""A first connection: each instrument names itself. Nothing is moved, tuned or switched on."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from dataclasses import astuple, replace
from functools import partial
from typing import Literal, Never

import numpy as np

from ..campaign import Campaign
from ..campaign.bench import Bench, MeasuringPath, PositionerSetup, RigSetup
from ..common import display
from ..common.errors import BenchError, EvidenceError
from .drivers.analyser import ScpiAnalyser
from .drivers.exchanges import redactor
from .drivers.link import Link, Port
from .drivers.positioner import Turntable
from .drivers.protocols import Surroundings, SweepSettings
from .drivers.terminals import CommandedTerminal
from .events import Recovered
from .instruments import chain_of
from .safety.lock import lock_bench
from .safety.recovery import recover

Finding = tuple[str, bool, str]
"""What was checked, whether all is well, and what was found."""
_SPAN_HZ = 10e6
_BY_HOOK = 'not asked, since its control is "hook"'


def earlier_runs(campaign: Campaign) -> list[Finding]:
    """Disables a terminal that one of them left marked."""

    def out_of_reach(*_: object) -> Never:
        raise BenchError("only a live run reaches an operator or a hook: switch it off by hand")

    events = recover(campaign, Surroundings(out_of_reach, out_of_reach))
    return [("earlier run", isinstance(each, Recovered), astuple(each)[0]) for each in events]


def contact(bench: Bench, *, sweep: bool = False) -> Iterator[Finding]:
    """For each instrument and path. Only `sweep` changes anything: the analyser's settings."""
    redacted = redactor(bench)
    checks: dict[str, Callable[[], str]] = {"analyser": partial(_analyser, bench)}
    if bench.positioner:
        checks["positioner"] = partial(_positioner, bench.positioner, bench)
    checks["terminal"] = partial(_terminal, bench)
    if bench.rig:
        checks["rig"] = partial(_rig, bench.rig, bench)
    checks |= {f'path "{path.name}"': partial(_path, path) for path in bench.path}
    for detector in ("peak", "rms") if sweep else ():
        checks[f"{detector} sweep"] = partial(_sweep, bench, detector)
    with lock_bench(bench):
        for name, check in checks.items():
            try:
                yield name, True, redacted(check())
            except EvidenceError as error:
                yield name, False, redacted(str(error))


def _analyser(bench: Bench) -> str:
    if bench.analyser.control == "hook":
        return _BY_HOOK
    with contextlib.closing(Link("analyser", bench.analyser, bench)) as link:
        return ScpiAnalyser(link, bench.analyser).identify()


def _sweep(bench: Bench, detector: Literal["peak", "rms"]) -> str:
    """In the middle of the on-axis path, of whatever is at the analyser's input."""
    if bench.analyser.control == "hook":
        return _BY_HOOK
    path = next((each for each in bench.path if each.point == "on_axis"), bench.path[0])
    start = round((sum(path.range) - _SPAN_HZ) / 2)
    attenuation = bench.analyser.attenuation if path.attenuation is None else path.attenuation
    wanted = SweepSettings(start, start + _SPAN_HZ, 1001, 100e3, detector, 0.2, attenuation)
    link = Link("analyser", bench.analyser, bench)
    with contextlib.closing(ScpiAnalyser(link, bench.analyser)) as analyser:
        trace = analyser.sweep(replace(wanted, points=min(wanted.points, analyser.most_points)))
    if trace.overloaded:
        raise BenchError("the analyser is overloaded: see what is at its input, or add attenuation")
    if trace.uncalibrated:
        raise BenchError("the analyser flags its sweep as uncalibrated: align it")
    actual, levels = trace.settings, trace.level_dbm
    return (
        f"{display.span(actual.start_hz, actual.stop_hz)}, {actual.points} points, RBW "
        f"{display.hertz(actual.rbw_hz)}; median {np.median(levels):.1f} dBm, "
        f"highest {levels.max():.1f} dBm"
    )


def _positioner(setup: PositionerSetup, bench: Bench) -> str:
    if setup.control == "hook":
        return _BY_HOOK
    table = Turntable(setup, bench)
    with contextlib.closing(table.controller.link):
        identity = table.controller.identify()
        angle, low, high = map(display.degrees, (table.angle(), *table.limits()))
    return f"{identity}; at {angle}, free from {low} to {high}"


def _terminal(bench: Bench) -> str:
    if bench.terminal.control != "commands":
        return f'not asked, since its control is "{bench.terminal.control}"'
    with contextlib.closing(Port("terminal", bench.terminal, bench)) as port:
        identity, state = port.identify(), CommandedTerminal(port, bench).state()
    if state == "carrier_on":
        raise BenchError("it is transmitting: disable it before anyone goes near the antenna")
    found = "; ".join(filter(None, [identity, state and f"its state is {state}"]))
    return found or "not asked, since it has no identity_query or state_query"


def _rig(setup: RigSetup, bench: Bench) -> str:
    with contextlib.closing(Port("rig", setup, bench)) as port:
        return port.identify() or "not asked, since it has no identity_query"


def _path(path: MeasuringPath) -> str:
    if path.point == "receive":
        return display.span(*path.range)
    return "; ".join([display.span(*path.range), *chain_of(path).descriptions])
