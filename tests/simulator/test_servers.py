"""The virtual instruments, over plain sockets."""

import contextlib
import socket
import struct

import pytest

from pytest_ets300159.cli import main
from pytest_ets300159.common.errors import EtsError
from pytest_ets300159.simulator import FAULTS, VirtualBench


@pytest.fixture(scope="module")
def bench():
    with VirtualBench() as virtual:
        yield virtual


@contextlib.contextmanager
def client(bench, role):
    connection = socket.create_connection(bench.servers[role].server_address, timeout=10)
    with connection, connection.makefile("rwb") as stream:

        def ask(line, size=None):
            stream.write(line.encode() + b"\n")
            stream.flush()
            return stream.read(size) if size else stream.readline().decode().strip()

        yield ask


@pytest.mark.parametrize(
    "command",
    ["BAND 30kHz", ":SENSe:BWIDth:RESolution 3e4", "sens:band:res 30000", "BAND:VID 1; RES 30 KHZ"],
)
def test_a_header_may_be_spelt_in_any_legal_way(bench, command):
    with client(bench, "analyser") as ask:
        assert ask(f"*RST;*CLS;{command};:BAND?;:SYST:ERR?") == '30000.0;+0,"No error"'


def test_errors_and_completion_show_in_the_status_byte(bench):
    with client(bench, "analyser") as ask:
        assert ask("*CLS;*ESE 1;FREQ:NONSENSE 1;*STB?") == "4"
        assert ask("SYST:ERR?").startswith("-113,")
        assert ask("*CLS;INIT;*OPC;*STB?;*ESR?;*STB?") == "32;1;0"


@pytest.mark.parametrize(("order", "layout"), [("", ">2f"), ("FORM:BORD SWAP;", "<2f")])
def test_a_keysight_is_big_endian_until_told_otherwise(bench, order, layout):
    with client(bench, "analyser") as ask:
        block = ask(f"*RST;INIT:CONT 0;SWE:POIN 2;FORM REAL,32;{order}INIT;TRAC? TRACE1", 12)
        written = [float(each) for each in ask("FORM ASC;TRAC? TRACE1").split(",")]
    assert (block[:3], block[-1:]) == (b"#18", b"\n")
    assert struct.unpack(layout, block[3:-1]) == pytest.approx(written)


@pytest.mark.parametrize(
    ("make", "setup", "counter"),
    [
        ("keysight", "pow:att:auto off;:band:shap gaus;:det pos;:calc:mark1:fco on", "FCO:X?"),
        ("rohde-schwarz", "INP:ATT:AUTO ON;:AVER:TYPE POW;:CALC1:MARK1:COUN ON", "COUN:FREQ?"),
    ],
)
def test_another_client_counts_the_leaking_carrier(make, setup, counter):
    with VirtualBench(analyser=make) as own, client(own, "analyser") as ask:
        tuning = "INIT:CONT OFF;:FREQ:CENT 14.25 GHz;SPAN 1 MHz;:BAND 10 kHz;:INIT;*WAI"
        assert ask(f"{setup};:{tuning};:FORM?;:SYST:ERR?").replace("+", "") == 'ASC,0;0,"No error"'
        counted = float(ask(f"CALC:MARK:X 14.25 GHz;:CALC:MARK:{counter}"))
    assert counted == pytest.approx(14.25e9 + own.chamber.terminal.frequency_error_hz, abs=5)


def test_several_clients_see_one_terminal(bench):
    with client(bench, "terminal") as first, client(bench, "terminal") as second:
        assert second("STATE?") == "disabled"
        assert first("STATE carrier_off;STATE?") == second("STATE?") == "carrier_off"


def test_instrument_time_is_counted_without_being_waited_for(bench):
    before = bench.instrument_time_s
    with client(bench, "analyser") as analyser, client(bench, "positioner") as positioner:
        assert analyser("*RST;SWE:TIME 100;INIT;*OPC?") == "1"
        assert positioner("SK 60.7\nCP?") == "60"  # a 2090 drops decimals until it is sent N2
    assert bench.instrument_time_s - before == pytest.approx(100 + 60 / 6, abs=0.5)


def test_a_realistic_positioner_takes_its_time():
    with VirtualBench(pace=1.0) as slow, client(slow, "positioner") as ask:
        assert ask("SK 170\n*OPC?") == "0"
        assert ask("ST\n*OPC?") == "1"
        assert float(ask("CP?")) < 170


def test_a_users_campaign_is_not_overwritten(bench, tmp_path):
    bench.write_campaign(tmp_path)
    bench.write_campaign(tmp_path).write_text("format = 1")
    with pytest.raises(EtsError, match="not the simulator's own"):
        bench.write_campaign(tmp_path)


def test_faults_are_listed_and_a_wrong_name_is_refused(tmp_path, capsys):
    assert main(["simulate", "--list-faults"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(FAULTS)
    assert main(["simulate", "--write", str(tmp_path), "--fault", "spurr"]) == 2
    assert "choose from" in capsys.readouterr().err
