import re

from pytest_ets300159 import load_results
from pytest_ets300159.cli import main
from pytest_ets300159.simulator import VirtualBench

from ..standards.test_user_limits import GAIN


def test_a_live_run_and_its_replay_are_verified_from_the_recording(pytester, capsys):
    only = ("-k", "test_carrier_suppression")
    with VirtualBench() as bench:
        campaign = bench.write_campaign(pytester.path / "bench")
        campaign.write_bytes(campaign.read_bytes() + GAIN.encode())
        pytester.runpytest(
            "bench", "--ets-live", "--ets-record=kept", "--ets-json=live.json", *only
        )
    pytester.runpytest("kept", "--ets-json=replay.json", *only)
    live, replay = (load_results(f"{n}.json").campaigns[0].extent for n in ("live", "replay"))
    assert (live, len(live.on_axis_carriers_hz)) == (replay, 3)
    for results in ("live.json", "replay.json"):
        capsys.readouterr()
        assert main(["verify", results]) == 0
        assert int(re.search(r"(\d+) files unchanged", capsys.readouterr().out)[1]) > 1
    copy = pytester.path / "kept/ets300159.toml"
    sealed = copy.read_bytes()
    copy.write_bytes(sealed.replace(b"format = 2", b"format = 1"))  # which has laxer checks
    assert "format has changed since" in pytester.runpytest("kept", *only).stdout.str()
    copy.write_bytes(sealed)
    for file in (pytester.path / "kept").rglob("*.csv"):
        file.write_bytes(file.read_bytes() + b"\n")
    for results in ("live.json", "replay.json"):
        assert main(["verify", results]) == 1
        assert ".csv has changed" in capsys.readouterr().out
