"""The whole virtual bench, served from threads of this process, and the campaign that uses it."""

from __future__ import annotations

import datetime
import math
from importlib import resources
from pathlib import Path
from string import Template
from typing import Self

from ..common.errors import EtsError
from ..common.files import CAMPAIGN_FILE, write_atomically
from .analysers import ANALYSERS, NOISE_DBM_PER_HZ
from .antenna import Antenna
from .chamber import ROUTES, Chamber, Route
from .controls import RigPort, TerminalPort
from .faults import FAULTS
from .positioners import POSITIONERS
from .server import Server
from .terminal import TerminalModel

_PATH = """
[[bench.path]]
name = "{name}"
point = "{route.point}"
range = ["{low:g} GHz", "{high:g} GHz"]
select = "ROUTE {name}"
noise_in_1_hz = "{noise:g} dBm"
uncertainty = "1 dB"
corrections = [
  {{ distance = "{route.distance_m:g} m" }},
  {{ gain = "synthetic/{name}-horn.csv" }},
  {{ loss = "synthetic/{name}-cable.csv" }},{amplifier}
]
"""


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
        self._positioner, self._timeout_s = POSITIONERS[positioner].model, timeout_s
        self.analyser = ANALYSERS[analyser](self.chamber, seed, timeout_s + 0.3)
        self.servers = {
            "analyser": Server(self.analyser),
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
        template = resources.files(__package__).joinpath("campaign.toml.in").read_text("utf-8")
        today = datetime.date.today()
        text = Template(template).substitute(
            self.resources,
            positioner_model=self._positioner,
            timeout=f"{self._timeout_s:g}",
            poll=f"{0.005 * self.chamber.clock.pace:g}",
            today=today,
            calibrated=today - datetime.timedelta(days=30),
            due=today + datetime.timedelta(days=335),
            transmit_gain=_gain_dbi(14.25e9),
            receive_gain=_gain_dbi(11.2e9),
            paths="".join(_path(name, route) for name, route in ROUTES.items()),
        )
        path = Path(folder, CAMPAIGN_FILE)
        try:
            if path.exists() and not path.read_bytes().startswith(text.partition("\n")[0].encode()):
                raise EtsError(
                    f"{path} is not the simulator's own, so it stays: name another folder"
                )
            for name, route in ROUTES.items():
                _table(
                    path.parent / f"synthetic/{name}-horn.csv", "Gain (dBi)", route, route.horn_dbi
                )
                _table(
                    path.parent / f"synthetic/{name}-cable.csv", "Loss (dB)", route, route.cable_db
                )
            write_atomically(path, text)
        except OSError as error:
            raise EtsError(f"cannot write {path} ({error.strerror}): name another folder") from None
        return path

    def close(self) -> None:
        for server in self.servers.values():
            server.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _gain_dbi(frequency_hz: float) -> str:
    return f"{10 * math.log10(Antenna().peak_gain(frequency_hz)):.2f}"


def _path(name: str, route: Route) -> str:
    low, high = (hertz / 1e9 for hertz in route.range_hz)
    amplifier = f'\n  {{ gain = "{route.amplifier_db:g} dB" }},' if route.amplifier_db else ""
    noise = NOISE_DBM_PER_HZ + 10  # at the default attenuation
    return _PATH.format(
        name=name, route=route, low=low, high=high, noise=noise, amplifier=amplifier
    )


def _table(path: Path, column: str, route: Route, values: tuple[float, float]) -> None:
    rows = (f"{hz / 1e6:g},{value:g}\n" for hz, value in zip(route.range_hz, values, strict=True))
    write_atomically(path, f"Frequency (MHz),{column}\n{''.join(rows)}")
