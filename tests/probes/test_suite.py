"""The probes as a user meets them: in a pytest run, recorded or live."""

import json
import re

import numpy as np

from pytest_ets300159.simulator import MovingSpur, VirtualBench

from .helpers import EQUIPMENT

FRAGILE_SCAN = """
[[spectrum]]
point = "off_axis"
state = "disabled"
carrier = "14.25 GHz"
file = "scan*.csv"
rbw = "100 kHz"
detector = "peak"
frequency_uncertainty = "1 MHz"
"""
WRONG_TABLE = """
from pytest_ets300159.standards.ets300159 import clause_7
vars(clause_7.POINTING)["better_than_deg"] = 0.31
"""
TELL_IMPORTS = """
import sys
def pytest_sessionfinish():  # later, the plugin of Hypothesis itself imports it
    print("hypothesis imported:", "hypothesis" in sys.modules)
"""


def write_campaign(pytester, entries=""):
    keys = "\n".join(f"{key} = {json.dumps(value)}" for key, value in EQUIPMENT.items())
    pytester.makefile(".toml", ets300159=f"format = 1\n[equipment]\n{keys}\n{entries}")


def run(pytester, *arguments):
    outcome = pytester.runpytest_subprocess("--ets-json=results.json", *arguments)
    return outcome, json.loads((pytester.path / "results.json").read_text("utf-8"))["campaigns"][0]


def test_a_recorded_run_validates_warns_and_leaves_nothing_behind(pytester):
    write_campaign(pytester, FRAGILE_SCAN)
    fine = 10.7e9 + np.arange(-500, 501) * 10e3
    parts = (np.linspace(960e6, 10.695e9, 2000), fine, np.linspace(10.705e9, 40e9, 6000))
    for number, hz in enumerate(parts):
        rows = np.column_stack([hz, np.where(hz == 10.7002e9, 51, 20)])
        header = "Frequency (Hz),Level (dBpW)"
        np.savetxt(
            pytester.path / f"scan{number}.csv", rows, "%.0f", ",", header=header, comments=""
        )
    outcome, campaign = run(pytester, "-m", "ets_probe or ets_clause", "--ets-seed=42")
    assert outcome.ret == 0
    assert [probe["kind"] for probe in campaign["probes"]] == ["validation"] * 6 + ["fragility"]
    assert {(probe["verdict"], probe["seed"]) for probe in campaign["probes"]} == {("pass", 42)}
    assert campaign["requirements"]["6.1a"]["verdict"] == "pass"
    outcome.stdout.fnmatch_lines(["*6.1a*passes by 3.0 dB, but 200 kHz lower*"])
    assert not list(pytester.path.rglob(".hypothesis"))


def test_a_wrong_judge_fails_the_run(pytester):
    write_campaign(pytester)
    pytester.makeconftest(WRONG_TABLE)
    outcome, campaign = run(pytester, "-k", "test_judge_figures")
    assert outcome.ret == 1
    assert "7.2, pointing" in campaign["reasons"][0]


def test_without_the_probes_hypothesis_is_not_imported(pytester):
    write_campaign(pytester)
    pytester.makeconftest(TELL_IMPORTS)
    outcome, campaign = run(pytester, "-m", "not ets_probe")
    assert campaign["probes"] == []
    outcome.stdout.fnmatch_lines(["*hypothesis imported: False"])


def test_a_moving_spur_fails_live_and_alike_on_replay(pytester):
    selection = ("-k", "(6.1b and carrier_on) or hunt")
    with VirtualBench("moving-spur") as bench:
        bench.write_campaign(pytester.path / "unit")
        outcome, live = run(pytester, "unit", "--ets-live", "--ets-record=recording", *selection)
        assert bench.chamber.state == "disabled"
    outcome.assert_outcomes(passed=3, failed=1)  # the three default carriers, and the hunt
    low, high = MovingSpur().failing_carriers_hz
    named = re.search(r"6\.1b fails with the carrier at ([\d.]+) GHz", outcome.stdout.str())
    assert low < float(named[1]) * 1e9 < high
    assert live["verdict"] == live["requirements"]["6.1b"]["verdict"] == "fail"

    outcome, replayed = run(pytester, "recording", *selection)
    assert outcome.ret == 1
    assert replayed["requirements"]["6.1b"] == live["requirements"]["6.1b"]
