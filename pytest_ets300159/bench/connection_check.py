"""A first connection: each instrument names itself. Nothing is moved, tuned or switched on."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from functools import partial

from ..campaign.bench import Bench, MeasuringPath, PositionerSetup, RigSetup
from ..common import display
from ..common.errors import EvidenceError
from .drivers.analyser import ScpiAnalyser
from .drivers.link import Link, Port
from .drivers.positioner import Turntable
from .drivers.terminals import CommandedTerminal
from .instruments import chain_of
from .safety.lock import lock_bench


def contact(bench: Bench) -> Iterator[tuple[str, bool, str]]:
    """For each instrument and path: its name, whether all is well, and what was found."""
    checks: dict[str, Callable[[], str]] = {"analyser": partial(_analyser, bench)}
    if bench.positioner:
        checks["positioner"] = partial(_positioner, bench.positioner, bench)
    checks["terminal"] = partial(_terminal, bench)
    if bench.rig:
        checks["rig"] = partial(_rig, bench.rig, bench)
    checks |= {f'path "{path.name}"': partial(_path, path) for path in bench.path}
    with lock_bench(bench):
        for name, check in checks.items():
            try:
                yield name, True, check()
            except EvidenceError as error:
                yield name, False, str(error)


def _analyser(bench: Bench) -> str:
    with contextlib.closing(Link("analyser", bench.analyser, bench)) as link:
        return ScpiAnalyser(link, bench.analyser).identify()


def _positioner(setup: PositionerSetup, bench: Bench) -> str:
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
    found = "; ".join(filter(None, [identity, state and f"its state is {state}"]))
    return found or "not asked, since it has no identity_query or state_query"


def _rig(setup: RigSetup, bench: Bench) -> str:
    with contextlib.closing(Port("rig", setup, bench)) as port:
        return port.identify() or "not asked, since it has no identity_query"


def _path(path: MeasuringPath) -> str:
    if path.point == "receive":
        return display.span(*path.range)
    return "; ".join([display.span(*path.range), *chain_of(path).descriptions])
