"""Links as they really behave: they drop, echo, and need their own framing."""

import contextlib
import logging
import sys
import time

import numpy as np
import pytest
import pyvisa

from pytest_ets300159.bench.drivers import link as link_module
from pytest_ets300159.bench.drivers.exchanges import LOGGER, redactor
from pytest_ets300159.bench.drivers.link import Dropped, Link, Port
from pytest_ets300159.bench.drivers.terminals import CommandedTerminal
from pytest_ets300159.campaign.bench import Bench
from pytest_ets300159.common.errors import BenchError, CampaignError
from pytest_ets300159.evidence import PatternKey
from pytest_ets300159.simulator.server import Device, Habits, Server

from .helpers import MID, OFF_AXIS_ON, ON_AXIS_DISABLED

ROLES = ["analyser", "positioner", "terminal", "rig"]
SPOT = [(13e9, 13.001e9)]


class Scripted(Device):
    def __init__(self, replies):
        super().__init__()
        self.replies, self.heard = replies, []

    def answer(self, line):
        self.heard.append(line)
        return self.replies.get(line)


def bench_with(**terminal):
    commands = {"tune": "F {hz}", "carrier_on": "ON", "disabled": "OFF", "eirp": "46 dBW"}
    path = {"name": "receive", "point": "receive", "range": ["11 GHz", "12 GHz"]}
    return Bench(
        analyser={"resource": "unused"}, terminal=commands | terminal, path=[path], timeout="0.3 s"
    )


@pytest.fixture
def port(monkeypatch):
    """Makes a port, with the server of a device that gives `replies`, and their bench."""
    monkeypatch.setattr(link_module, "_GREETING_S", 0.05)
    with contextlib.ExitStack() as stack:

        def make(replies, kind=Port, **keys):
            server = stack.enter_context(contextlib.closing(Server(Scripted(replies))))
            bench = bench_with(**{"resource": server.resource} | keys)
            made = stack.enter_context(contextlib.closing(kind("terminal", bench.terminal, bench)))
            return made, server, bench

        yield make


def once_at_sweep(made, number, act):
    due = [act]
    made.before_sweeps(lambda _: due and made.chamber.sweeps >= number and due.pop()())


@pytest.mark.parametrize("role", ROLES)
def test_a_port_that_hangs_up_during_a_measurement_loses_nothing(lab, role):
    made = lab()
    server = made.bench.servers[role]
    server.habits.one_at_a_time = True
    once_at_sweep(made, 1, server.hang_up)
    assert made.live.probe(MID, SPOT).errors == ()
    assert server.connections == 2
    made.assert_safe()


def test_closing_the_shared_manager_loses_nothing(lab):
    made = lab()
    assert made.live.logs(MID).items
    pyvisa.ResourceManager("@py").close()
    assert made.live.probe(MID, SPOT).errors == ()
    made.assert_safe()


def test_a_command_is_not_lost_in_a_connection_that_has_gone(port):
    made, server, _ = port({"Q?": "1"})
    made.query("Q?", expected=["1"])
    server.hang_up()
    with pytest.raises(Dropped):
        made.send("ON")
    assert server.device.heard == ["Q?"]  # nor is it repeated unasked


def test_a_port_that_times_out_while_the_terminal_settles_still_works(lab):
    made = lab(change=lambda tables: tables["bench"]["terminal"].update(settle="0.15 s"))
    made.bench.servers["terminal"].habits.idle_s = 0.1
    assert made.live.logs(MID).errors == ()
    made.assert_safe()


def test_devices_that_were_restarted_are_set_up_again(lab):
    made = lab()
    assert made.live.logs(MID).items
    made.chamber.carrier_hz, made.chamber.plane_deg = 13.8e9, 90
    made.bench.servers["analyser"].device.answer("*RST")
    for server in made.bench.servers.values():
        server.hang_up()
    assert made.live.probe(MID, SPOT).errors == ()
    assert ("carrier_on", 13.8e9) not in made.bench.terminal_port.history
    assert made.chamber.plane_deg == 0


def test_a_state_that_did_not_survive_spoils_the_measurement(lab):
    def restart():
        made.chamber.state = "carrier_off"
        made.bench.servers["terminal"].hang_up()

    made = lab()
    once_at_sweep(made, 3, restart)
    (error,) = made.live.spectra(ON_AXIS_DISABLED).errors
    assert "dropped in the disabled state, and it is now carrier_off" in error
    made.assert_safe()


def test_nobody_is_sent_to_a_terminal_that_restarted_on_the_air(lab):
    made = lab(change=lambda tables: tables["bench"]["rig"].pop("co_polar"))
    made.hands = lambda _: None
    assert made.live.logs(MID).items
    made.chamber.state, made.asked = "carrier_on", []
    made.bench.servers["terminal"].hang_up()
    (error,) = made.live.patterns(PatternKey("receive", 11.2e9)).errors
    assert "was disabled, and now reports carrier_on" in error
    assert made.asked == []
    made.assert_safe()


def test_a_positioner_that_lost_its_zero_spoils_the_measurement(lab):
    def restart():
        made.chamber.turntable.seek(-7)
        made.bench.servers["positioner"].hang_up()

    made = lab()
    once_at_sweep(made, 3, restart)
    assert "now reads -7°: check its zero" in made.live.spectra(OFF_AXIS_ON).errors[0]


def test_a_bench_whose_every_port_echoes_works(lab):
    made = lab()
    for server in made.bench.servers.values():
        server.habits.echoes = True
    assert made.live.probe(MID, SPOT).errors == ()
    made.assert_safe()


@pytest.mark.parametrize(
    "reply",
    ["TXO=1\r>TXO*", "TXO=1\n>TXO*", "modem> TXO=1\r\n\r\n>TXO*"],
    ids=["CR", "LF", "prompt"],
)
def test_an_echo_does_not_hide_a_refusal(port, reply):
    made, _, _ = port({"TXO=1": reply}, accepted="=")
    with pytest.raises(BenchError, match=r"answered '>TXO\*'"):
        made.send("TXO=1")


def test_an_echo_is_not_the_terminals_word(port):
    made, server, bench = port({}, disabled="STATE disabled", state_query="STATE?")
    server.habits.echoes = True
    terminal = CommandedTerminal(made, bench)
    terminal.set_state("disabled")
    with pytest.raises(BenchError, match="did not answer STATE"):
        terminal.state()


def test_a_port_that_only_chatters_is_not_waited_for(port):
    made, server, _ = port({"Q?": "1"})
    server.habits.echoes = True
    assert made.query("Q?") == "1"
    made._session.read = lambda: "temperature 41"
    with pytest.raises(BenchError, match="did not answer"):
        made.query("Q?")


def test_an_answer_may_look_like_an_echo(port):
    made, _, bench = port({"Q?": "OFF"}, state_query="Q?", state_replies={"disabled": "OFF"})
    terminal = CommandedTerminal(made, bench)
    terminal.set_state("disabled")
    assert terminal.state() == "disabled"
    made, server, _ = port({"ON": "ON", "OFF": "OFF"}, accepted="O")
    made.send("ON\nOFF")
    assert (server.device.heard, server.connections) == (["ON", "OFF"], 1)


def test_a_banner_and_unasked_lines_answer_nothing(port):
    made, server, _ = port({"ON": "TXO+\nalarm cleared", "Q?": "1"}, accepted=["=", "+"])
    server.habits.greeting = b"Welcome\r\n"
    made.send("ON")
    assert made.query("Q?") == "1"


GREETING = b"\r\nModem, firmware 2.0\r\nLogging is disabled\r\n"


@pytest.mark.parametrize("first", ["identity", "command"])
@pytest.mark.parametrize("late_s", [0, 0.08])
@pytest.mark.parametrize("prompt", [b"", b"[admin@modem ~]$ "])
@pytest.mark.parametrize("echoes", [True, False])
def test_neither_a_greeting_nor_an_echo_is_an_answer(port, echoes, prompt, late_s, first):
    keys = {"identity_query": "WHO?", "state_query": "TX?", "disabled": "TX disabled"}
    made, server, bench = port({"WHO?": "M1", "TX?": "carrier_on"}, **keys)
    server.habits = Habits(echoes=echoes, greeting=GREETING, greets_after_s=late_s, prompt=prompt)
    terminal = CommandedTerminal(made, bench)
    for _ in range(2):
        if first == "identity":
            assert made.identify().removeprefix(prompt.decode()) == "M1"
        terminal.set_state("disabled")  # which it ignores
        assert terminal.state() == "carrier_on"
        made.close()
    assert server.device.heard.count("TX disabled") == 2


@pytest.mark.parametrize("echoes", [True, False])
def test_a_greeting_does_not_answer_for_a_slow_or_silent_device(port, echoes):
    made, server, _ = port({"A?": "a", "B?": "b"})
    server.habits = Habits(echoes=echoes, greeting=GREETING, greets_after_s=0.02)
    server.device.answer = lambda line: time.sleep(0.1) or server.device.replies.get(line)
    assert [made.query("A?"), made.query("B?")] == ["a", "b"]
    made.close()
    with pytest.raises(BenchError, match="did not answer"):
        made.query("C?")


def test_an_expected_answer_is_asked_for_once(port):
    made, server, bench = port({"TX?": "disabled"}, state_query="TX?")
    assert CommandedTerminal(made, bench).state() == "disabled"
    assert server.device.heard == ["TX?"]


def test_a_pause_comes_before_each_command(port, monkeypatch):
    made, _, _ = port({}, pause="1 min")
    monkeypatch.setattr("time.sleep", (waits := []).append)
    made.send("A\nB")
    assert waits[-1] == pytest.approx(60, abs=5)


@pytest.mark.skipif(sys.platform == "win32", reason="pyvisa-py opens only COM ports there")
def test_a_serial_port_gets_its_framing():
    keys = {"baud_rate": 1200, "data_bits": 7, "parity": "Even", "stop_bits": 2}
    bench = bench_with(resource="ASRLloop://::INSTR", **keys)
    with contextlib.closing(Port("terminal", bench.terminal, bench)) as made:
        made.send("OFF")
        wire = made._session.visalib.sessions[made._session.session].interface
        assert (wire.baudrate, wire.bytesize, wire.parity, wire.stopbits) == (1200, 7, "E", 2)
        with pytest.raises(BenchError, match="baud_rate, data_bits, parity and stop_bits"):
            made.query("Q?")  # a loop gives only the echo


@pytest.mark.parametrize("keys", [{"data_bits": 9}, {"parity": "N"}, {"stop_bits": True}])
def test_framing_that_no_port_has_is_refused(lab, keys):
    with pytest.raises(CampaignError, match=next(iter(keys))):
        lab(change=lambda tables: tables["bench"]["terminal"].update(keys))


@pytest.mark.parametrize("sends_newline", [True, False])
def test_the_error_names_newline_after_block(port, sends_newline):
    block = b"#18" + np.array([-50, -60], "<f4").tobytes() + b"\n" * sends_newline
    made, server, _ = port({"TRACE?": block, "Q?": "1\n"}, Link)
    server.device.terminator = b""

    def trace(newline_follows):
        return made.floats("TRACE?", newline_follows).tolist(), made.query("Q?")

    with pytest.raises(BenchError, match=f"newline_after_block = {str(sends_newline).lower()}"):
        trace(not sends_newline)
    assert trace(sends_newline) == ([-50, -60], "1")


def test_the_error_names_the_keys_of_a_silent_port(port):
    made, _, _ = port({}, accepted="OK")
    with pytest.raises(
        BenchError, match=r"write_termination and read_termination.*remove accepted"
    ):
        made.send("OFF")


def test_every_exchange_is_logged_without_what_the_environment_gave(port, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG, LOGGER.name)
    _, server, _ = port({"WHO?": "modem at 127.0.0.1\a"})
    monkeypatch.setenv("MODEM", server.resource)
    made, _, _ = port({}, resource="$MODEM", accepted="OK")
    with pytest.raises(BenchError, match=r"answered 'modem at \$MODEM"):
        made.send("WHO?")
    assert caplog.messages == [
        "terminal - connecting to $MODEM",
        "terminal > WHO?",
        "terminal < modem at $MODEM\\x07",
    ]


def test_a_librarys_error_does_not_give_the_environment_away(monkeypatch, tmp_path):
    monkeypatch.setenv("MODEM", f"ASRL{tmp_path}/hush::INSTR")
    bench = bench_with(resource="$MODEM")
    with pytest.raises(BenchError, match=r"at \$MODEM cannot be reached") as caught:
        Port("terminal", bench.terminal, bench).send("OFF")
    assert "hush" not in str(caught.getrepr(style="short"))


def test_only_whole_parts_of_a_resource_are_left_out(monkeypatch):
    monkeypatch.setenv("MODEM", "TCPIP0::Modem::5025::SOCKET")
    redacted = redactor(bench_with(resource="$MODEM"))
    assert redacted("MODEM:5025 150250 1.5025 socket") == "$MODEM:$MODEM 150250 1.5025 socket"
    assert redacted("$MODEM") == "$MODEM"
