"""No fault of the bench gives a pass, a hang, or a transmitter left on."""

import io
import os
import re
import select
import signal

import pytest

from pytest_ets300159.bench.console import ask_at_console
from pytest_ets300159.common.errors import BenchError, CampaignError
from pytest_ets300159.evidence import SpectrumKey
from pytest_ets300159.simulator import FAULTS

from .helpers import MID, OFF_AXIS_ON, ON_AXIS_DISABLED, ON_AXIS_ON

BENCH_FAULTS = {
    "timeout": "did not answer",
    "late-reply": "did not answer",
    "dropped-link": "closed the connection",
    "overload": "overloaded",
    "uncalibrated": "uncalibrated",
    "external-gain": "external gain",
    "unaligned": "unaligned",
    "stuck-positioner": "stands at 3°, not 10°",
    "dead-transmitter": "not the declared 46 dBW",
    "dying-transmitter": "not the declared 46 dBW",
    "loose-cable": r"shows 1(6\.[01]|5\.9) dBW",
}


class OwnTerminal:
    """A laboratory's class, which reaches straight into the virtual chamber."""

    def __init__(self, chamber, *, reports=True, on_disable=None):
        self.chamber, self.reports, self.on_disable = chamber, reports, on_disable

    def tune(self, carrier_hz):
        assert self.chamber.state == "disabled"
        self.chamber.carrier_hz = carrier_hz

    def set_state(self, state):
        is_stopping = (self.chamber.state, state) == ("carrier_on", "disabled")
        if is_stopping and self.on_disable and self.on_disable() == "ignore":
            return
        self.chamber.state = state

    def state(self):
        return self.chamber.state if self.reports else None


def by_hook(tables):
    tables["bench"]["terminal"] = {"control": "hook", "eirp": "46 dBW", "settle": "0 s"}


def test_every_bench_fault_is_tried():
    assert set(BENCH_FAULTS) == {name for name, fault in FAULTS.items() if not fault.fails}


@pytest.mark.parametrize(("fault", "words"), BENCH_FAULTS.items())
def test_a_bench_fault_is_an_error(lab, fault, words):
    made = lab(fault, timeout_s=0.5)
    found = made.live.spectra(OFF_AXIS_ON)
    assert found.items == ()
    assert re.search(words, found.errors[0])
    made.assert_safe()
    judge = made.replay if made.chamber.sweeps else made.judge  # or nothing was recorded
    assert judge("6.1b").verdict == "error"


def test_a_loose_cable_does_not_pass_for_silence(lab):
    made = lab("loose-cable")
    assert made.judge("6.5").verdict == "error"


def test_a_cable_that_falls_off_during_a_silent_scan_is_noticed(lab):
    def pull(_):
        if made.chamber.sweeps == 3:  # both states have been confirmed
            made.chamber.fault = "loose-cable"

    made = lab()
    made.before_sweeps(pull)
    assert made.judge("6.5").verdict == "error"
    made.assert_safe()


@pytest.mark.parametrize("state", ["carrier_on", "carrier_off", "disabled"])
def test_a_path_that_is_not_connected_is_noticed(lab, state):
    def miswire(tables):
        tables["bench"]["path"][1]["select"] = "ROUTE receive"

    (error,) = lab(change=miswire).live.probe(MID, [(13e9, 13.001e9)], state=state).errors
    assert 'does not show through the path "ku"' in error


def test_a_carrier_that_comes_back_is_told_to_stop_again(lab):
    def switch_on(_):
        if made.chamber.sweeps == 1:  # the disabled state is about to be confirmed
            made.chamber.state = "carrier_on"

    made = lab()
    made.before_sweeps(switch_on)
    assert made.judge("6.5").verdict == "error"
    assert (made.chamber.state, len(made.alarms)) == ("disabled", 1)


def test_a_path_without_its_amplifiers_noise_is_noticed(lab):
    def amplified(tables):
        tables["bench"]["path"][0]["noise_in_1_hz"] = "-135 dBm"

    (error,) = lab(change=amplified).live.spectra(OFF_AXIS_ON).errors
    assert "quieter than its noise_in_1_hz" in error


def test_a_late_reply_does_not_answer_the_next_question(lab):
    made = lab("late-reply", timeout_s=0.5)
    assert made.live.logs(MID).errors
    made.chamber.fault = None
    assert made.judge("6.5").verdict == "pass"


def test_after_two_faults_nothing_more_is_transmitted(lab):
    made = lab("stuck-positioner", timeout_s=0.3)
    for state in ("disabled", "carrier_on"):
        made.live.spectra(SpectrumKey("off_axis", state, MID))
    commands = len(made.bench.terminal_port.history)
    assert made.live.spectra(ON_AXIS_ON).errors[0].startswith("not measured, since the positioner")
    assert len(made.bench.terminal_port.history) == commands


@pytest.mark.parametrize("carrier", [14.0009e9, 14.4991e9, 13.75e9, float("nan")])
def test_the_nominated_band_stays_inside_the_transmit_band(lab, carrier):
    made = lab()
    asked = made.live.spectra(SpectrumKey("on_axis", "carrier_on", carrier))
    for found in (asked, made.live.probe(carrier, [(1e9, 1.01e9)]), made.live.logs(carrier)):
        assert "outside the declared transmit band" in found.errors[0]
    assert not any(server.connections for server in made.bench.servers.values())


def test_a_plan_outside_the_band_is_refused(lab):
    with pytest.raises(CampaignError, match="outside the declared transmit band"):
        lab(change=lambda tables: tables["bench"]["plan"].update(carriers=["14 GHz"]))


@pytest.mark.parametrize(
    ("upset", "raised"),
    [
        (lambda: signal.raise_signal(signal.SIGTERM), KeyboardInterrupt),
        (lambda: signal.raise_signal(signal.SIGINT), KeyboardInterrupt),
        (lambda: 1 / 0, ZeroDivisionError),
    ],
    ids=["SIGTERM", "Ctrl-C", "exception"],
)
def test_whatever_ends_a_move_leaves_the_bench_safe(lab, monkeypatch, upset, raised):
    made = lab("stuck-positioner", lambda tables: tables["bench"]["positioner"].update(poll="1 ms"))
    handler = signal.getsignal(signal.SIGTERM)

    def sleep(seconds):
        if made.chamber.turntable.moving and made.chamber.state == "carrier_on" and not upsets:
            upsets.append(upset)
            upset()

    upsets = []
    monkeypatch.setattr("time.sleep", sleep)
    with pytest.raises(raised):
        made.live.spectra(OFF_AXIS_ON)
    made.assert_safe()
    made.live.release()
    assert signal.getsignal(signal.SIGTERM) == handler


def test_a_second_interrupt_does_not_keep_the_carrier_on(lab):
    made = lab(change=by_hook)
    made.terminal = OwnTerminal(made.chamber, on_disable=lambda: signal.raise_signal(signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        made.live.logs(MID)
    made.assert_safe()


def test_the_analyser_confirms_a_terminal_that_cannot_report(lab):
    made = lab(change=by_hook)
    made.terminal = OwnTerminal(made.chamber, reports=False)
    assert made.judge("6.2-1").verdict == "pass"
    made.assert_safe()


def test_a_terminal_that_nothing_confirms_off_raises_the_alarm(lab):
    made = lab("dropped-link", by_hook)
    made.terminal = OwnTerminal(made.chamber, reports=False)
    assert made.live.logs(MID).errors
    (alarm,) = made.alarms
    assert "the analyser could not confirm it" in alarm
    assert made.live.spectra(ON_AXIS_ON).errors[0].startswith("not measured")


@pytest.mark.parametrize("reports", [True, False])
def test_a_terminal_that_stays_on_raises_the_alarm(lab, reports):
    made = lab(change=by_hook, timeout_s=0.3)
    made.terminal = OwnTerminal(made.chamber, reports=reports, on_disable=lambda: "ignore")
    assert made.live.spectra(ON_AXIS_DISABLED).items == ()
    assert "transmitting" in made.alarms[0]
    assert made.live.logs(MID).errors[0].startswith("not measured")


def test_a_terminal_left_on_is_disabled_before_it_is_tuned(lab):
    made = lab()
    made.chamber.state = "carrier_on"
    made.live.logs(14.3e9)
    assert made.bench.terminal_port.history[:2] == [("disabled", MID), ("carrier_on", 14.3e9)]


def test_the_lock_keeps_a_second_run_off_the_bench(lab):
    made = lab()
    first = made.live
    first.logs(MID)
    commands, elsewhere = len(made.bench.terminal_port.history), made.folder.with_name("second")
    assert "another run is using" in made.source(folder=elsewhere).logs(MID).errors[0]
    assert len(made.bench.terminal_port.history) == commands
    assert not elsewhere.exists()
    first.release()
    assert made.source(folder=elsewhere).logs(MID).items


def test_an_operator_does_what_has_no_command_with_the_carrier_off(lab):
    def by_hand(tables):
        bench = tables["bench"]
        bench["terminal"] = {"control": "operator", "eirp": "46 dBW", "settle": "0 s"}
        del bench["rig"], bench["positioner"], bench["pattern"]
        for path in bench["path"]:
            del path["select"]

    def hands(instruction):
        if found := re.search(r'path "(\w+)"', instruction):
            made.chamber.route = found[1]
        if found := re.search(r"Point the beam (\d+)°", instruction):
            made.chamber.turntable.seek(float(found[1]))
        if "carrier on" in instruction or instruction.startswith("Disable"):
            made.chamber.state = "carrier_on" if "carrier on" in instruction else "disabled"

    made = lab(change=by_hand)
    made.hands = hands
    assert made.live.spectra(OFF_AXIS_ON).errors == ()
    states = [state for instruction, state in made.asked if "Connect the path" in instruction]
    assert states == ["disabled"] * 5
    made.assert_safe()


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_an_earlier_enter_does_not_answer_a_prompt(monkeypatch):
    keyboard, console = os.openpty()

    class Screen(io.StringIO):
        def flush(self):
            os.write(keyboard, b"done\n")

    with os.fdopen(console) as stdin, os.fdopen(keyboard):
        os.write(keyboard, b"\n")
        select.select([stdin], [], [])
        monkeypatch.setattr("sys.stdin", stdin)
        monkeypatch.setattr("sys.stdout", Screen())
        ask_at_console("Change the horn.")
        os.write(keyboard, b"next\n")
        assert stdin.readline() == "next\n"  # so the prompt took "done", not the bare Enter


def test_an_operator_without_a_console_is_an_error(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n"))
    with pytest.raises(BenchError, match=r"Turn the feed.*no console is attached"):
        ask_at_console("Turn the feed.")
