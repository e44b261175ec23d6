"""Live runs as a user starts them."""

import json
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

from pytest_ets300159.bench.recording.index import Index
from pytest_ets300159.bench.safety.mark import Mark
from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.cli import main
from pytest_ets300159.simulator import VirtualBench

from ..bench.conftest import _ctrl_c_works, _no_waiting_for_the_disk  # noqa: F401 (autouse)
from ..bench.helpers import edit, shorten

NO_PROBES = ("-m", "not ets_probe")
SUPPRESSION = ("-k", "6.5", *NO_PROBES)


@pytest.fixture
def bench(pytester):
    with VirtualBench() as virtual:
        virtual.path = edit(virtual.write_campaign(pytester.path / "unit"), shorten)
        yield virtual


def connections(bench):
    return sum(server.connections for server in bench.servers.values())


def campaign_in(path):
    (campaign,) = json.loads(path.read_text("utf-8"))["campaigns"]
    return campaign


def test_the_simulators_campaign_passes_and_replays_alike(pytester):
    command = [sys.executable, "-m", "pytest_ets300159", "simulate", "--write", "unit"]
    command += ["--positioner", "rotctld"]  # the fewest exchanges to a point; each is tried alone
    with subprocess.Popen(command, stdout=subprocess.PIPE) as simulator:
        try:
            resources = json.loads(simulator.stdout.readline())
            options = "--ets-live", "--ets-record=saved", "--ets-json=live.json"
            live = pytester.runpytest("unit", "--ets-formal", *NO_PROBES, *options)
        finally:
            simulator.terminate()
    assert set(resources) == {"analyser", "positioner", "terminal"}
    assert live.ret == 0
    live.stdout.fnmatch_lines(["measuring [[]27/27[]] * left)", "Recording: *saved"])
    shutil.rmtree("unit")
    assert pytester.runpytest("saved", "--ets-formal", *NO_PROBES, "--ets-json=again.json").ret == 0
    first, again = (campaign_in(pytester.path / name) for name in ("live.json", "again.json"))
    assert first["verdict"] == "pass"
    assert (first["requirements"], first["checks"]) == (again["requirements"], again["checks"])
    unpassed = [
        (each["name"], each["status"]) for each in first["checks"] if each["status"] != "passed"
    ]
    assert unpassed == [("terminal_gain", "not_made")]  # the bench is radiated
    carriers = [case["case"] for case in first["requirements"]["6.5"]["cases"]]
    assert carriers == ["disabled-14.005GHz", "disabled-14.25GHz", "disabled-14.495GHz"]


def test_nothing_connects_unless_live_or_while_collecting(pytester, bench):
    assert pytester.runpytest("--ets-json=out.json", *NO_PROBES).ret == 0
    requirements = campaign_in(pytester.path / "out.json")["requirements"]
    assert requirements["5.1"]["verdict"] == "pass"
    for name in ("4", "6.1a", "6.3", "6.4-co", "6.9"):
        assert requirements[name]["verdict"] == "not_tested"
        assert "--ets-live" in requirements[name]["reasons"][0]
    assert pytester.runpytest("--ets-live", "--collect-only").ret == 0
    assert connections(bench) == 0
    assert not list(pytester.path.rglob("recording.json"))


def test_a_run_measures_what_is_selected_into_a_new_folder(pytester, bench):
    for _ in range(2):  # the first recording is not collected by the second run
        result = pytester.runpytest("--ets-live", *SUPPRESSION)
        result.assert_outcomes(passed=1)
        result.stdout.fnmatch_lines(["measuring [[]1/1[]] on-axis scan, disabled, at 14.25 GHz *"])
    first, second = pytester.path.glob("ets300159-recordings/*")
    assert len([*first.glob("measured/*")]) == len([*second.glob("measured/*")]) == 1
    pytester.runpytest(first, *SUPPRESSION).assert_outcomes(passed=1)


def test_a_used_folder_needs_resume_and_stays_out_of_later_live_runs(pytester, bench):
    options = "--ets-live", "--ets-record=unit/saved", *SUPPRESSION
    assert pytester.runpytest(*options, "--html=unit/saved/page.html").ret == 0
    before = connections(bench)
    pytester.runpytest(*options).stdout.fnmatch_lines(["*not empty*--ets-resume*"])
    pytester.runpytest(*options, "--ets-resume").assert_outcomes(passed=1)
    assert connections(bench) == before
    pytester.runpytest("unit", "--ets-live", *SUPPRESSION).assert_outcomes(passed=1)


@pytest.mark.parametrize("options", [("--ets-live", "-n2"), ("--ets-live", "--ets-resume")])
def test_options_that_cannot_work_are_refused(pytester, bench, options):
    assert pytester.runpytest(*options).ret == pytest.ExitCode.USAGE_ERROR
    assert connections(bench) == 0


def test_a_second_terminal_must_be_put_on_the_bench(pytester, bench):
    shutil.copytree("unit", "unit2")
    edit(pytester.path / "unit2/ets300159.toml", lambda t: t["equipment"].update(serial="SIM-2"))
    result = pytester.runpytest("--ets-live", "--ets-record=saved", *SUPPRESSION)
    result.assert_outcomes(passed=1, failed=1)
    result.stdout.fnmatch_lines(["*operator is needed*SIM-2 on the bench*"])
    assert len([*pytester.path.glob("saved/unit-*/recording.json")]) == 1


def test_a_terminal_that_cannot_be_disabled_fails_the_run_loudly(pytester, bench):
    edit(bench.path, lambda tables: tables["bench"]["terminal"].update(control="hook"))
    bench.path.with_name("conftest.py").write_text(
        "class Unplugged:\n"
        "    def set_state(self, state):\n"
        "        raise OSError('no modem')\n"
        "def pytest_ets300159_terminal():\n"
        "    return Unplugged()\n"
    )
    result = pytester.runpytest("--ets-live", "--ets-json=out.json", *SUPPRESSION)
    assert result.ret == 1
    result.stdout.fnmatch_lines(["*! THE BENCH IS NOT CONFIRMED SAFE !*", "*no modem*by hand*"])
    assert "may still be transmitting" in campaign_in(pytester.path / "out.json")["reasons"][0]


def test_after_an_alarm_nobody_is_sent_to_mount_the_next_unit(pytester, bench, monkeypatch):
    shutil.copytree("unit", "unit2")
    edit(pytester.path / "unit2/ets300159.toml", lambda t: t["equipment"].update(serial="SIM-2"))
    edit(bench.path, lambda t: t["bench"]["terminal"].update(disabled="*CLS"))
    edit(bench.path, lambda t: t["bench"]["terminal"].pop("state_query"))
    monkeypatch.setattr("pytest_ets300159.bench.console.ask_at_console", (asked := []).append)
    result = pytester.runpytest("--ets-live", *SUPPRESSION)
    result.assert_outcomes(failed=2)
    result.stdout.fnmatch_lines(["*not measured, since the terminal is still transmitting*"])
    assert (asked, bench.chamber.state) == ([], "carrier_on")


def leave_on(bench):
    campaign = load_campaign(bench.path)
    Mark(campaign.bench, campaign.equipment).set()
    bench.chamber.state = "carrier_on"


def test_a_marked_terminal_is_disabled_even_by_a_run_that_is_refused(pytester, bench, marks):
    leave_on(bench)
    pytester.mkdir("used").joinpath("notes.txt").touch()
    pytester.runpytest("--ets-live", "--collect-only")
    assert connections(bench) == 0
    result = pytester.runpytest("--ets-live", "--ets-record=used", "-x", *SUPPRESSION)
    result.stdout.fnmatch_lines(["*not empty*", "WARNING: a run that had *SIM-0001 transmitting*"])
    assert (bench.chamber.state, [*marks.iterdir()]) == ("disabled", [])


def test_a_marked_terminal_out_of_reach_stops_the_run(pytester, bench, marks):
    leave_on(bench)
    bench.servers["terminal"].close()
    result = pytester.runpytest("--ets-live", "-k", "5.1", *NO_PROBES)
    result.stdout.fnmatch_lines(["*! THE BENCH IS NOT CONFIRMED SAFE !*"])
    assert (result.ret, len([*marks.iterdir()])) == (1, 1)


def test_a_run_that_never_reached_the_bench_can_be_resumed(pytester, bench):
    options = "--ets-live", "--ets-record=saved", "--ets-json=saved/out.json", *SUPPRESSION
    bench.servers["analyser"].habits.greeting = b"Not an analyser\n"
    pytester.runpytest(*options).assert_outcomes(failed=1)
    bench.servers["analyser"].habits.greeting = b""
    pytester.runpytest(*options, "--ets-resume").assert_outcomes(passed=1)


def test_a_recording_whose_start_failed_can_be_resumed(pytester, bench, monkeypatch):
    options = "--ets-live", "--ets-record=unit/saved", *SUPPRESSION
    with monkeypatch.context() as patch:
        patch.setattr(Index, "save", Mock(side_effect=OSError("no space left")))
        pytester.runpytest(*options).stdout.fnmatch_lines(["*no space left*--ets-resume*"])
    assert "carrier_on" not in dict(bench.terminal_port.history)
    pytester.runpytest("unit/saved").stdout.fnmatch_lines(["*failed at its start*"])
    pytester.runpytest(*options, "--ets-resume").assert_outcomes(passed=1)
    pytester.runpytest("unit/saved", *SUPPRESSION).assert_outcomes(passed=1)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send SIGTERM")
def test_sigterm_in_a_sweep_disables_the_terminal(pytester):
    with VirtualBench("timeout", timeout_s=60) as bench:
        bench.write_campaign(pytester.path)
        unused = "-pno:hypothesispytest", "-pno:html", "-pno:xdist", "--assert=plain"
        command = [sys.executable, "-m", "pytest", "--ets-live", *SUPPRESSION, *unused]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as run:
            while not bench.chamber.sweeps_on_air:
                with pytest.raises(subprocess.TimeoutExpired):
                    run.wait(0.05)
            run.send_signal(signal.SIGTERM)
        assert run.returncode == pytest.ExitCode.INTERRUPTED
        assert bench.chamber.state == "disabled"


def test_the_example_starts_its_own_bench(pytester):
    shutil.copytree(Path(__file__).parents[2] / "example_suite/live", "live")
    assert pytester.runpytest().ret == pytest.ExitCode.NO_TESTS_COLLECTED
    result = pytester.runpytest("live", "--ets-live", "-k", "6.5 or own_channel")
    result.assert_outcomes(passed=4)


def test_the_connection_check_names_each_instrument_and_changes_nothing(bench, capsys):
    assert main(["bench", "unit"]) == 0
    shown = capsys.readouterr().out
    for words in ("N9030B", "2090-TT", "free from -10° to 10°", "its state is disabled", "rig"):
        assert words in shown
    assert bench.terminal_port.history == []
    assert bench.instrument_time_s == 0

    bench.servers["analyser"].close()
    assert main(["bench", "unit"]) == 1
    shown = capsys.readouterr().out
    assert "FAILED analyser: " in shown
    assert "ok     positioner: " in shown


def test_the_connection_check_disables_only_a_marked_terminal(bench, capsys):
    bench.chamber.state = "carrier_on"
    assert main(["bench", "unit"]) == 1
    assert "FAILED terminal: it is transmitting" in capsys.readouterr().out
    assert bench.chamber.state == "carrier_on"

    leave_on(bench)
    assert main(["bench", "unit", "--transcript", str(bench.path)]) == 2  # which is refused
    assert "It has now been disabled" in capsys.readouterr().out
    assert bench.chamber.state == "disabled"
    assert main(["bench", "unit"]) == 0
    assert "earlier run" not in capsys.readouterr().out


def test_the_connection_check_warns_of_a_marked_terminal_that_it_cannot_reach(bench, capsys):
    edit(bench.path, lambda tables: tables["bench"]["terminal"].update(control="operator"))
    leave_on(bench)
    assert main(["bench", "unit"]) == 1
    assert capsys.readouterr().out.startswith("FAILED earlier run: the terminal may still be")


def test_the_connection_check_sweeps_with_each_detector(bench, capsys):
    assert main(["bench", "unit", "--sweep", "--transcript", "logs/trial.txt"]) == 0
    shown = capsys.readouterr().out
    peak, rms = map(float, re.findall(r"ok +(?:peak|rms) sweep: .*median (\S+) dBm", shown))
    assert peak > rms + 3  # the highest of 20 samples of noise averages 5.6 dB over their mean
    assert (bench.chamber.sweeps, bench.terminal_port.history) == (2, [])
    transcript = Path("logs/trial.txt").read_text("utf-8")
    assert transcript.count("analyser < (a block of 1001 numbers)") == 2
    assert "terminal < disabled" in transcript
