"""The drivers, each against one virtual instrument."""

import contextlib
import inspect
import os
import sys
import threading
from typing import get_args

import pytest

from pytest_ets300159.bench import drivers
from pytest_ets300159.bench.drivers import dialects
from pytest_ets300159.bench.drivers.controllers import CONTROLLERS
from pytest_ets300159.bench.drivers.dialects import KEYSIGHT, dialect_of
from pytest_ets300159.bench.drivers.link import Port, filled
from pytest_ets300159.bench.drivers.positioner import Turntable
from pytest_ets300159.bench.drivers.protocols import Registry
from pytest_ets300159.bench.drivers.terminals import CONTROLS, CommandedTerminal
from pytest_ets300159.campaign.bench import PositionerSetup, TerminalSetup
from pytest_ets300159.common.errors import BenchError, CampaignError
from pytest_ets300159.simulator.positioners import POSITIONERS


def turntable_of(made):
    table = Turntable(made.campaign.bench.positioner, made.campaign.bench)
    made.stack.callback(table.controller.link.close)
    return table


@pytest.mark.parametrize("model", POSITIONERS)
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


def test_an_emcenter_is_addressed_by_slot_and_port(lab):
    made = lab(change=lambda it: it["bench"]["positioner"].update(axis="3B"), positioner="emcenter")
    with pytest.raises(BenchError, match=r"refused 3B:ERR\? \(ERROR 21\).*slot and port"):
        turntable_of(made).move(1)


def test_where_a_controller_hides_its_limits_the_campaigns_hold(lab):
    made = lab(positioner="emcenter")
    made.bench.servers["positioner"].device.tells_limits = False
    table = turntable_of(made)
    assert (table.limits(), table.move(0.1)) == ((-10, 10), 0.1)


def test_a_maturo_that_does_not_know_rp_is_read_with_cp(lab, monkeypatch):
    made = lab(positioner="maturo", timeout_s=0.2)
    device = made.bench.servers["positioner"].device
    answer = device.answer
    monkeypatch.setattr(device, "answer", lambda line: None if line == "RP" else answer(line))
    assert turntable_of(made).move(3) == 3


@pytest.mark.parametrize("misses", [1, 2])
def test_a_table_that_lands_a_count_off_is_sent_again_once(lab, monkeypatch, misses):
    made, errors = lab(timeout_s=0.1), [0.1] * misses
    seek = made.chamber.turntable.seek
    monkeypatch.setattr(
        made.chamber.turntable, "seek", lambda deg: seek(deg + (errors.pop() if errors else 0))
    )
    with (
        pytest.raises(BenchError, match=r"stands at 5\.1°")
        if misses > 1
        else contextlib.nullcontext()
    ):
        assert turntable_of(made).move(5) == 5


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
        (lambda bench: bench["positioner"].pop("model"), "add its model"),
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
    assert set(
        get_args(get_args(get_args(PositionerSetup.model_fields["model"].annotation)[0])[0])
    ) == set(CONTROLLERS)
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
