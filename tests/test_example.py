"""The example is what it says it is."""

import json
import re
import runpy
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pytest

import pytest_ets300159 as ets
from pytest_ets300159.simulator import VirtualBench

EXAMPLE = Path(__file__).parents[1] / "example_suite"
HEADINGS = ("Synthetic", "#", "Frequency", "Angle", "Azimuth", "Time", "Temperature")


def transmit_cut(plane):
    """Angles, and the co-polar gain against that on the axis."""
    file = EXAMPLE / f"data/patterns/transmit_{plane}deg.csv"
    angle, gain, _ = np.loadtxt(file, delimiter=",", skiprows=2, unpack=True)
    return angle, gain - gain[angle == 0]


def highest_side_lobe():
    return max(gain[abs(angle) > 7].max() for angle, gain in map(transmit_cut, (0, 90)))


@pytest.fixture
def judge_example(pytester):
    shutil.copytree(EXAMPLE, pytester.path, dirs_exist_ok=True)

    def judge(*arguments):
        outcome = pytester.runpytest("--ets-json=results.json", *arguments)
        (campaign,) = json.loads((pytester.path / "results.json").read_text())["campaigns"]
        return outcome.ret, campaign

    return judge


def test_the_example_passes_formally_with_the_margins_it_was_built_with(judge_example):
    status, campaign = judge_example("--ets-formal")
    assert (status, campaign["verdict"]) == (0, "pass")
    assert {each["verdict"] for each in campaign["own_results"]} == {"pass"}
    assert [each["status"] for each in campaign["checks"]] == ["passed"] * 10
    assert len(campaign["extent"]["warnings"]) == 6
    # The limit less the true level of make_data.py. Off the axis, dBpW are dBW + 120.
    built = {
        "6.1a": 48 - (-76.5 + 120),
        "6.1b": 78 - (-9 + 120 + highest_side_lobe()),
        "6.2-1": 4 - -9,
        "6.2-2": -21 - 10 * np.log10(10**-2.7 + 10**-3.6),  # a line on the amplifier's noise
        "6.5": 4 - -32,
    }
    for name, margin in built.items():
        result = campaign["requirements"][name]
        assert result["best_margin"] == pytest.approx(margin, abs=0.2), name
        assert result["margin"] == pytest.approx(margin, abs=0.5), name
    # The climate table's worst error is at -25 °C and 207 V.
    (case,) = campaign["requirements"]["6.3"]["cases"]
    figures = {each["key"]: each["value"] for each in case["figures"]}
    assert figures["frequency_error_hz"] == round(900 + 280 * 48 - 0.2 * 48**3 - 2 * 23)


def test_without_its_finals_the_pre_scan_is_in_doubt(pytester, judge_example):
    file = pytester.path / "ets300159.toml"
    finals = r"\[\[spectrum]]\n(?:.+\n)*?finals = true\n(?:.+\n)*"
    text, removed = re.subn(finals, "", file.read_text(encoding="utf-8"))
    assert removed == 2
    file.write_text(text, encoding="utf-8")
    _, campaign = judge_example("-k", "off_axis_spurious")
    for name in ("6.1a", "6.1b"):
        result = campaign["requirements"][name]
        assert result["verdict"] == "inconclusive"
        assert result["at"] == pytest.approx(1.6e9, abs=15e6)


@pytest.mark.parametrize("spur", [14.238e9, 14.262e9])
def test_the_spurs_off_the_axis_are_those_on_it_through_the_side_lobes(spur):
    evidence = ets.open_evidence(ets.load_campaign(EXAMPLE / "ets300159.toml"))

    def level(point, is_wanted):
        sweeps = filter(
            is_wanted, evidence.spectra(ets.SpectrumKey(point, "carrier_on", 14.25e9)).items
        )
        return max(
            it.eirp_dbw[abs(it.frequency_hz - spur) < 1e5].max(initial=-999) for it in sweeps
        )

    # An RMS bin of 25 kHz holds the line for the 3 kHz filter's noise bandwidth.
    on_axis = level("on_axis", lambda it: True) + 10 * np.log10(25 / (3 * 1.065))
    final = level("off_axis", lambda it: it.is_finals)
    scanned = level("off_axis", lambda it: it.rbw_hz == 100e3 and not it.is_finals)
    angle, gain = transmit_cut(0)
    assert final == pytest.approx(on_axis + highest_side_lobe(), abs=0.2)
    assert scanned == pytest.approx(on_axis + gain[angle == 109][0], abs=0.3)


def test_the_faulty_terminal_fails_where_its_comments_say(judge_example):
    status, campaign = judge_example("faulty", "-m", "not ets_probe")

    def with_verdict(verdict):
        return [name for name, it in campaign["requirements"].items() if it["verdict"] == verdict]

    assert (status, campaign["verdict"]) == (1, "fail")
    assert with_verdict("fail") == ["6.1a", "6.6-2-co", "6.6-3", "6.7-1", "7.2"]
    doubted = ["6.6-1-co", "6.6-1-cross", "6.6-2-cross"]
    assert with_verdict("inconclusive") == ["6.1b", "6.1c", *doubted]
    assert [it["name"] for it in campaign["checks"] if it["status"] == "broken"] == ["antenna_gain"]


def test_the_live_example_is_the_simulators_campaign(tmp_path):
    with VirtualBench() as bench:
        bench.write_campaign(tmp_path)

    def campaign(folder):
        """Less what changes with each start of the simulator."""
        text = (folder / "ets300159.toml").read_text(encoding="utf-8")
        tables = tomllib.loads(re.sub(r"(?m)^(resource|calibrated|calibration_due) =.*", "", text))
        corrections = {it.name: it.read_text() for it in folder.glob("synthetic/*")}
        return tables | {"lab": None}, corrections

    assert campaign(EXAMPLE / "live") == campaign(tmp_path)


def test_the_data_are_what_the_script_writes(tmp_path):
    runpy.run_path(str(EXAMPLE / "make_data.py"))["main"](tmp_path)
    written = sorted(path.relative_to(tmp_path) for path in tmp_path.rglob("*.csv"))
    assert written == sorted(path.relative_to(EXAMPLE) for path in EXAMPLE.glob("**/data/**/*.csv"))
    assert sum((EXAMPLE / name).stat().st_size for name in written) < 3.5e6
    for name in written:
        assert (EXAMPLE / name).read_text().startswith("Synthetic")
        kept, made = (
            np.loadtxt(folder / name, delimiter=",", comments=HEADINGS, usecols=-1)
            for folder in (EXAMPLE, tmp_path)
        )
        np.testing.assert_allclose(kept, made, atol=0.11, rtol=0, err_msg=str(name))
