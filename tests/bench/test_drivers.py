"""The drivers, each against one virtual instrument."""

import contextlib
import inspect
import os
import sys
import threading
from dataclasses import replace
from typing import get_args

import pytest

from pytest_ets300159.bench import drivers
from pytest_ets300159.bench.drivers import dialects
from pytest_ets300159.bench.drivers.analyser import ScpiAnalyser
from pytest_ets300159.bench.drivers.controllers import CONTROLLERS
from pytest_ets300159.bench.drivers.dialects import KEYSIGHT, ROHDE_SCHWARZ, dialect_of
from pytest_ets300159.bench.drivers.link import Link, Port, filled
from pytest_ets300159.bench.drivers.positioner import Turntable
from pytest_ets300159.bench.drivers.protocols import Registry, SweepSettings
from pytest_ets300159.bench.drivers.terminals import CONTROLS, CommandedTerminal
from pytest_ets300159.bench.measure.sweeps import QUICK
from pytest_ets300159.campaign.bench import PositionerSetup, TerminalSetup
from pytest_ets300159.common.errors import BenchError, CampaignError

SWEEP = SweepSettings(14e9, 14.001e9, 1001, 4e3, "rms")


def analyser_of(made):
    bench = made.campaign.bench
    link = made.stack.enter_context(contextlib.closing(Link("analyser", bench.analyser, bench)))
    return ScpiAnalyser(link, bench.analyser)


def turntable_of(made):
    table = Turntable(made.campaign.bench.positioner, made.campaign.bench)
    made.stack.callback(table.controller.link.close)
    return table


@pytest.mark.parametrize(
    ("identity", "dialect"),
    [
        ("Agilent Technologies,N9020A,MY1,A.13.15", KEYSIGHT),
        ("Keysight Technologies,N9040B,US2,A.19.55", KEYSIGHT),
        ("Rohde&Schwarz,FSW-26,1331.5003K26/1,6.20SP1", ROHDE_SCHWARZ),
        ("Rohde&Schwarz,FSVA3044,1330.5000K44/1,1.50SP1", ROHDE_SCHWARZ),
        ("Rohde&Schwarz,FSV-40,1321.3008K40/1,3.40", replace(ROHDE_SCHWARZ, uncalibrated=None)),
        ("Keysight Technologies,N5183B,MY3,B.01", None),
        ("ANRITSU,MS2830A,1,7.03.00", None),
    ],
)
def test_the_dialect_follows_the_identity(identity, dialect):
    assert dialect_of(identity) == dialect


@pytest.mark.parametrize(("make", "rbw"), [("keysight", 3.9e3), ("rohde-schwarz", 5e3)])
def test_settings_are_as_read_back(lab, make, rbw):
    settings = analyser_of(lab(analyser=make)).sweep(replace(SWEEP, sweep_time_s=1e-3)).settings
    assert settings.rbw_hz == rbw
    assert settings.sweep_time_s == pytest.approx(2 * 1e6 / rbw**2)  # not too fast for the filter


def test_a_setting_that_is_refused_is_an_error(lab):
    analyser = analyser_of(lab())
    with pytest.raises(BenchError, match="-222"):
        analyser.sweep(replace(SWEEP, stop_hz=50e9))
    assert analyser.sweep(SWEEP).level_dbm.size == 1001


def test_the_wrong_byte_order_is_noticed(lab, monkeypatch):
    made = lab()
    monkeypatch.setattr(made.bench.servers["analyser"].device, "is_little_endian", lambda: False)
    with pytest.raises(BenchError, match="plausible levels"):
        analyser_of(made).sweep(SWEEP)


def test_a_setting_changed_by_someone_else_is_noticed(lab):
    made = lab()
    analyser = analyser_of(made)
    analyser.sweep(SWEEP)
    made.bench.servers["analyser"].device.answer("BAND 10 kHz")
    with pytest.raises(BenchError, match="changed its settings"):
        analyser.sweep(SWEEP)
    assert analyser.sweep(SWEEP).settings.rbw_hz == 3.9e3


def test_a_trace_that_is_flagged_stale_is_refused(lab):
    made = lab()
    made.bench.servers["analyser"].device._known[":STAT:QUES:INT:COND?"] = lambda _: 4096
    with pytest.raises(BenchError, match="stale"):
        analyser_of(made).sweep(SWEEP)


def test_a_link_that_drops_in_a_long_sweep_is_not_waited_for(lab):
    made = lab(pace=1.0)
    made.before_sweeps(lambda _: made.bench.servers["analyser"].close())
    with pytest.raises(BenchError, match="closed the connection"):
        analyser_of(made).sweep(replace(SWEEP, sweep_time_s=10))


def test_the_time_out_grows_with_the_sweep(lab):
    analyser = analyser_of(lab(pace=1.0, timeout_s=0.4))
    assert analyser.sweep(replace(SWEEP, sweep_time_s=0.6)).settings.sweep_time_s == 0.6


def test_segments_cover_the_span_and_share_their_ends():
    segments = QUICK.segments((0.96e9, 40e9), 10_001)
    assert (segments[0].start_hz, segments[-1].stop_hz, len(segments)) == (0.96e9, 40e9, 4)
    assert [each.stop_hz for each in segments[:-1]] == [each.start_hz for each in segments[1:]]
    assert all((s.stop_hz - s.start_hz) / (s.points - 1) <= 1e6 for s in segments)


@pytest.mark.parametrize("model", ["ets_2090", "maturo", "innco", "rotctld"])
def test_a_positioner_arrives_and_keeps_to_its_limits(lab, model):
    def offset(tables):
        tables["bench"]["positioner"] |= {"boresight": "20 deg", "limits": ["-190 deg", "170 deg"]}

    made = lab(change=offset, positioner=model, pace=0.001)
    table = turntable_of(made)
    for angle in (-170.3, 150.0):
        assert table.move(angle) == angle
        assert made.chamber.turntable.angle_deg == pytest.approx(angle + 20)
    for beyond in (-191, 161):  # the campaign's limit, and the controller's
        with pytest.raises(BenchError, match="beyond the positioner's travel"):
            table.move(beyond)
    assert made.chamber.turntable.angle_deg == 170


@pytest.mark.parametrize(
    ("template", "command"),
    [
        ("FREQ {hz}", "FREQ 1200500000"),
        ("<0/TFQ={mhz:09.4f}", "<0/TFQ=1200.5000"),
        ('{"f": {ghz}} {hz.real}', '{"f": 1.2005} {hz.real}'),
    ],
)
def test_templates_fill_only_their_placeholders(template, command):
    assert filled(template, 1200.5e6) == command


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda bench: bench["terminal"].update(tune="FREQ {f}"), "mark where the value goes"),
        (lambda bench: bench["terminal"].pop("disabled"), "add disabled"),
        (lambda bench: bench["terminal"].pop("carrier_off"), "add the carrier_off command"),
        (lambda bench: bench["path"][0].pop("corrections"), "give the corrections"),
        (lambda bench: bench["plan"].update(off_axis_angles=["7 deg"]), "more than 7 deg"),
        (lambda bench: bench.pop("positioner"), "needs a .bench.positioner"),
        (lambda bench: bench["analyser"].update(resorce="x"), "resource"),
    ],
)
def test_a_bench_that_cannot_work_is_refused(lab, change, words):
    with pytest.raises(CampaignError, match=words):
        lab(change=lambda tables: change(tables["bench"]))


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
def test_a_modem_on_a_serial_port(lab):
    near, far = os.openpty()
    heard = []
    replies = [b"TFQ=", b"TXO=", b"TXO=4", b"TXO=1", b"TXO*"]  # 4: the up-converter is warming up

    def modem():
        for reply in replies:
            line = b""
            while not line.endswith(b"\r"):
                line += os.read(near, 1)
            heard.append(line.decode().strip())
            os.write(near, b">0000/" + reply + b"\r\n")

    def serial(tables):
        tables["bench"]["terminal"] |= {
            "resource": f"ASRL{os.ttyname(far)}::INSTR",
            "baud_rate": 19200,
            "write_termination": "\r",
            "oscillator": "13.05 GHz",
            "tune": "<0/TFQ={mhz:09.4f}",
            "carrier_on": "<0/TXO=1",
            "disabled": "<0/TXO=0",
            "accepted": "=",
            "state_query": "<0/TXO?",
            "state_replies": {"carrier_on": "TXO=1", "disabled": "TXO=0"},
        }

    made = lab(change=serial)
    bench = made.campaign.bench
    port = Port("terminal", bench.terminal, bench)
    for close in (lambda: os.close(near), lambda: os.close(far), port.close):
        made.stack.callback(close)
    threading.Thread(target=modem, daemon=True).start()
    terminal = CommandedTerminal(port, bench)
    terminal.tune(14.25e9)
    terminal.set_state("carrier_on")
    assert terminal.state() == "carrier_on"
    with pytest.raises(BenchError, match=r"TXO\*"):
        terminal.set_state("disabled")
    assert heard == ["<0/TFQ=1200.0000", "<0/TXO=1", "<0/TXO?", "<0/TXO?", "<0/TXO=0"]


def test_a_campaign_can_name_every_driver_and_no_other():
    assert set(get_args(PositionerSetup.model_fields["model"].annotation)) == set(CONTROLLERS)
    assert set(get_args(TerminalSetup.model_fields["control"].annotation)) == set(CONTROLS)


def test_a_new_module_is_all_that_a_dialect_needs(tmp_path, monkeypatch):
    (tmp_path / "made_up.py").write_text(
        "from .dialects import DIALECTS, KEYSIGHT\nDIALECTS.add('Made Up,SA1')(KEYSIGHT)\n"
    )
    monkeypatch.setattr(drivers, "__path__", [*drivers.__path__, str(tmp_path)])
    monkeypatch.setattr(dialects, "DIALECTS", Registry(dialects.DIALECTS))
    assert dialect_of("Made Up,SA1,1,1") is None
    exec(inspect.getsource(drivers), vars(drivers))  # as on its first import
    del sys.modules[f"{drivers.__name__}.made_up"]
    assert dialect_of("Made Up,SA1,1,1") is KEYSIGHT


def test_two_drivers_cannot_share_a_name():
    with pytest.raises(ValueError, match="two drivers"):
        CONTROLLERS.add("maturo")(object)
