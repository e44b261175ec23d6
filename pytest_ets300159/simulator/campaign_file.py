"""The campaign that describes the virtual terminal and its bench."""

from __future__ import annotations

import datetime
import math
from importlib import resources
from pathlib import Path
from string import Template

from ..common.errors import EtsError
from ..common.files import CAMPAIGN_FILE, write_atomically
from .analyser import NOISE_DBM_PER_HZ
from .antenna import Antenna
from .chamber import ROUTES, Route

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


def write_campaign(
    folder: Path, addresses: dict[str, str], positioner: str, timeout_s: float, pace: float
) -> Path:
    template = resources.files(__package__).joinpath("campaign.toml.in").read_text("utf-8")
    today = datetime.date.today()
    text = Template(template).substitute(
        addresses,
        positioner_model=positioner,
        timeout=f"{timeout_s:g}",
        poll=f"{0.005 * pace:g}",
        today=today,
        calibrated=today - datetime.timedelta(days=30),
        due=today + datetime.timedelta(days=335),
        transmit_gain=_gain_dbi(14.25e9),
        receive_gain=_gain_dbi(11.2e9),
        paths="".join(_path(name, route) for name, route in ROUTES.items()),
    )
    path = folder / CAMPAIGN_FILE
    try:
        if path.exists() and not path.read_bytes().startswith(text.partition("\n")[0].encode()):
            raise EtsError(f"{path} is not the simulator's own, so it stays: name another folder")
        for name, route in ROUTES.items():
            _table(folder / f"synthetic/{name}-horn.csv", "Gain (dBi)", route, route.horn_dbi)
            _table(folder / f"synthetic/{name}-cable.csv", "Loss (dB)", route, route.cable_db)
        write_atomically(path, text)
    except OSError as error:
        raise EtsError(f"cannot write {path} ({error.strerror}): name another folder") from None
    return path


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
