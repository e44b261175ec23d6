"""What the first release stored must open, whole, in every later one. Never regenerate it."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest
import tomli_w

import pytest_ets300159 as ets
from pytest_ets300159 import cli
from pytest_ets300159.results import to_json
from pytest_ets300159.simulator import VirtualBench

from ..bench.conftest import _no_waiting_for_the_disk  # noqa: F401 (autouse)

FROZEN = Path(__file__).parent / "format_1"


def judged(folder, requirement):
    campaign = ets.load_campaign(FROZEN / folder / "ets300159.toml")
    return ets.judge(requirement, campaign, ets.open_evidence(campaign)).cases


def holds(read, stored):
    """Whether `read` has all of `stored`. A later release may add fields."""
    if isinstance(stored, dict):
        return all(key in read and holds(read[key], value) for key, value in stored.items())
    if isinstance(stored, list):
        return len(read) == len(stored) and all(map(holds, read, stored))
    return read == stored


def test_the_campaign_is_judged_as_it_was_built():
    (spur,), (lobe,) = judged("campaign", "6.1a"), judged("campaign", "6.6-2-co")
    assert (spur.verdict, spur.margin, spur.at) == ("pass", 48 - 46, 4.96e9)
    assert (lobe.verdict, lobe.margin, lobe.at) == ("fail", 11 - 12, 10)


def test_the_recording_replays():
    (case,) = (case for case in judged("recording", "6.5") if case.case == "disabled-14.25GHz")
    assert case.verdict == "pass"
    assert case.margin == pytest.approx(4 - -15, abs=0.3)  # the simulator leaked -15 dBW


def tables_of(path):
    return tomllib.loads(path.read_text("utf-8"))


def test_the_recording_is_resumed_in_its_own_format(pytester):
    kept = shutil.copytree(FROZEN / "recording", pytester.path / "kept")
    shutil.copytree(kept / "synthetic", pytester.path / "unit/synthetic")
    tables, path = tables_of(kept / "ets300159.toml"), pytester.path / "unit/ets300159.toml"
    del tables["recording"]
    only = ("-k", "6.5 and 14.005GHz")
    resume = ("unit", "--ets-live", "--ets-record=kept", "--ets-resume", *only)
    with VirtualBench() as bench:
        tables["bench"] = tables_of(bench.write_campaign(pytester.path / "new"))["bench"]
        tables["bench"] |= tables_of(FROZEN.parent / "bench_of_format_1.toml")["bench"]
        path.write_text(tomli_w.dumps(tables | {"format": 2}), "utf-8")
        assert "format has changed since" in pytester.runpytest(*resume).stdout.str()
        path.write_text(tomli_w.dumps(tables), "utf-8")
        pytester.runpytest(*resume).assert_outcomes(passed=1)
    pytester.runpytest("kept", *only).assert_outcomes(passed=1)
    assert tables_of(kept / "ets300159.toml")["format"] == 1


def test_the_recordings_seal_still_holds(tmp_path):
    path = shutil.copytree(FROZEN / "recording", tmp_path / "kept") / "ets300159.toml"
    path.write_text(path.read_text().replace('"1.2 m"', '"1.8 m"'))
    with pytest.raises(ets.EtsError, match=r"\[equipment\] has changed"):
        ets.open_evidence(ets.load_campaign(path))


def test_the_results_open_whole():
    read = json.loads(to_json(ets.load_results(FROZEN / "results.json")))
    assert holds(read, json.loads((FROZEN / "results.json").read_text()))


def test_the_results_still_verify_but_for_a_pass_on_impossible_evidence(capsys):
    """The synthetic cut's cross-polar gain is 63 dB down throughout its main beam."""
    assert cli.main(["verify", str(FROZEN / "results.json")]) == 1
    said = capsys.readouterr().out
    assert "the evidence is unchanged, but the rules changed" in said
    (overturned,) = (line for line in said.splitlines() if ", now " in line and "Note:" not in line)
    assert overturned.split()[0] == "fcc-25.209-cross-along"
    assert "now inconclusive (cross-check cross_polar_reference" in overturned


def test_the_test_ids_of_the_first_release_still_exist(pytester):
    campaign = FROZEN / "campaign"
    listed = pytester.runpytest(campaign, f"--rootdir={campaign}", "--collect-only", "-q").outlines
    assert set((FROZEN / "test_ids.txt").read_text().splitlines()) <= set(listed)
