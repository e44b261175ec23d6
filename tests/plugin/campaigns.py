"""Small synthetic campaigns whose margins follow from how they are built."""

import json

import numpy as np

DECLARATION = """\
format = 1
[equipment]
manufacturer = "Example Satcom"
model = "KU-120"
antenna_diameter = "1.2 m"
simultaneous_transmitters = 1
nominated_bandwidth = "2 MHz"
occupied_bandwidth = "1 MHz"
"""


def spurious_scan(path, spurs=None, stop=40e9):
    """30 dBpW everywhere, with a fine interval at 10.7 GHz; `spurs` maps hertz to dBpW."""
    path.parent.mkdir(parents=True, exist_ok=True)
    for name, hertz in (
        ("wide", np.arange(960e6, stop + 1, 20e6)),
        ("fine", np.arange(10.68e9, 10.72e9 + 1, 1e5)),
    ):
        level = np.full(hertz.size, 30.0)
        for at, dbpw in (spurs or {}).items():
            level[np.argmin(abs(hertz - at))] = dbpw if hertz[0] <= at <= hertz[-1] else 30
        np.savetxt(
            path.with_name(f"{path.name}_{name}.csv"),
            np.column_stack([hertz, level]),
            fmt="%.0f,%.2f",
            header="Frequency (Hz),Level (dBpW)",
            comments="",
        )


def spectrum_entry(file, state="disabled", carrier="14.25 GHz"):
    return (
        f'[[spectrum]]\npoint = "off_axis"\nstate = "{state}"\ncarrier = "{carrier}"\n'
        f'file = "{file}"\nrbw = "100 kHz"\ndetector = "peak"\n'
    )


def write_campaign(folder, spurs=None, stop=40e9, more="", name="ets300159.toml"):
    """A campaign with evidence for 6.1a alone. With no spur its margin is 48 - 30 = 18 dB."""
    spurious_scan(folder / "scan", spurs, stop)
    path = folder / name
    path.write_text(DECLARATION + spectrum_entry("scan_*.csv") + more, encoding="utf-8")
    return path


def judge(pytester, *arguments, probes=False):
    """pytest's outcome, and the results.json that it wrote."""
    results = pytester.path / "results.json"
    selection = () if probes or "-m" in arguments else ("-m", "not ets_probe")
    outcome = pytester.runpytest(f"--ets-json={results}", *selection, *arguments)
    return outcome, json.loads(results.read_text())


def verdicts(campaign):
    return {name: result["verdict"] for name, result in campaign["requirements"].items()}
