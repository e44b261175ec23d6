"""The whole virtual bench, served from threads of this process."""

from __future__ import annotations

from pathlib import Path
from typing import Self

from ..common.errors import EtsError
from .campaign_file import write_campaign
from .chamber import Chamber
from .controls import RigPort, TerminalPort
from .dialects import ANALYSERS
from .faults import FAULTS
from .positioners import POSITIONERS
from .server import Server
from .terminal import TerminalModel


class VirtualBench:
    """Serves from the moment it is made until `close()`, or the end of a `with` block.

    `fault` is a key of `FAULTS`; `terminal` replaces the model of the terminal. `pace` is the
    share of real sweep and travel times that is waited for: 0 is instant and 1 is realistic.
    `timeout_s` is the time-out that the written campaign gives the instruments.
    """

    def __init__(
        self,
        fault: str | None = None,
        *,
        terminal: TerminalModel | None = None,
        analyser: str = "keysight",
        positioner: str = "ets_2090",
        pace: float = 0.0,
        seed: int = 0,
        timeout_s: float = 3.0,
    ) -> None:
        for kind, name, known in (
            ("fault", fault, FAULTS),
            ("analyser", analyser, ANALYSERS),
            ("positioner", positioner, POSITIONERS),
        ):
            if name is not None and name not in known:
                raise EtsError(f'there is no {kind} "{name}": choose from {", ".join(known)}')
        terminal = terminal or (FAULTS[fault].terminal if fault else TerminalModel())
        self.chamber = Chamber(terminal, fault, pace)
        self.terminal_port = TerminalPort(self.chamber)
        self._positioner, self._timeout_s = positioner, timeout_s
        self.servers = {
            "analyser": Server(ANALYSERS[analyser](self.chamber, seed, timeout_s + 0.3)),
            "positioner": Server(POSITIONERS[positioner](self.chamber.turntable)),
            "terminal": Server(self.terminal_port),
            "rig": Server(RigPort(self.chamber)),
        }

    @property
    def resources(self) -> dict[str, str]:
        """The VISA resource of each role."""
        return {role: server.resource for role, server in self.servers.items()}

    @property
    def instrument_time_s(self) -> float:
        """How long the sweeps and moves so far would have taken on a real bench."""
        return self.chamber.clock.total_s

    def write_campaign(self, folder: str | Path) -> Path:
        """Write a complete campaign that points at this bench, and return its path."""
        pace = self.chamber.clock.pace
        return write_campaign(Path(folder), self.resources, self._positioner, self._timeout_s, pace)

    def close(self) -> None:
        for server in self.servers.values():
            server.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
