"""The analysers' driver against each virtual model and its habits."""

import contextlib
import logging
import re
from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.bench.drivers import dialects
from pytest_ets300159.bench.drivers.analyser import ScpiAnalyser
from pytest_ets300159.bench.drivers.link import Link
from pytest_ets300159.bench.drivers.protocols import SweepSettings
from pytest_ets300159.common.errors import BenchError
from pytest_ets300159.evidence import PatternKey
from pytest_ets300159.simulator.analysers import ANALYSERS

from .helpers import MID, ON_AXIS_DISABLED

SWEEP = SweepSettings(14e9, 14.001e9, 1001, 3e3, "rms")
# The disabled terminal leaks -15 dBW, 2 kHz high: less 99.05 dB over 150 m, plus horn, less cable.
LEAK_HZ, LEAK_DBM = 14.250002e9, -15 + 30 - 99.05 + 20.2 - 4.1


def analyser_of(made):
    bench = made.campaign.bench
    driver = ScpiAnalyser(Link("analyser", bench.analyser, bench), bench.analyser)
    return made.stack.enter_context(contextlib.closing(driver))


def answer_with(made, header, reply):
    """Make the virtual analyser answer one query in its own way, or not know it."""
    device = made.bench.analyser
    if reply is None:
        device.commands.pop(next(each for each in device.commands if header in each))
    else:
        device._known[header] = lambda _: reply


@pytest.mark.parametrize(
    ("identity", "dialect"),
    [
        ("Agilent Technologies,N9020A,MY1,A.13.15", dialects.KEYSIGHT),
        ("Keysight Technologies,N9040B,US2,A.19.55", dialects.KEYSIGHT),
        ("Agilent Technologies, E4440A, US1, A.11.21", dialects.PSA),
        ("Rohde&Schwarz,FSW-26,1331.5003K26/1,6.20SP1", dialects.ROHDE_SCHWARZ),
        ("Rohde&Schwarz,ESW-44,1328.4100K44/1,2.20", dialects.ROHDE_SCHWARZ),
        ("Rohde&Schwarz,FSVA3044,1/1,1.50SP1", replace(dialects.ROHDE_SCHWARZ, centres_bins=True)),
        ("Rohde&Schwarz,FSV-30,1321.3008K30/1,3.40", dialects.FSV),
        ("Rohde&Schwarz,ESR-26,1316.3003K26/1,3.48", dialects.FSV),
        ("Rohde&Schwarz,FSQ-40,1/040,4.75", dialects.FSU),
        ("Rohde&Schwarz,ESU-40,1/040,4.73", dialects.FSU),
        ("Rohde&Schwarz,FSPN26,1/1,1.0", None),
        ("Keysight Technologies,N5183B,MY3,B.01", None),
        ("ANRITSU,MS2830A,1,7.03.00", None),
    ],
)
def test_the_dialect_follows_the_identity(identity, dialect):
    assert dialects.dialect_of(identity) == dialect


@pytest.mark.parametrize("model", ANALYSERS)
def test_each_model_shows_a_line_and_noise_as_they_are(lab, model):
    made = lab(analyser=model)
    made.bench.analyser.span_error = 0
    analyser = analyser_of(made)
    line = analyser.sweep(SweepSettings(14.2499e9, 14.2501e9, 101, 3e3, "peak", count=3))
    step = 200e3 / (line.settings.points - 1)
    assert line.frequency_hz[line.level_dbm.argmax()] == pytest.approx(LEAK_HZ, abs=step / 2 + 1)
    assert line.level_dbm.max() == pytest.approx(LEAK_DBM, abs=0.1)
    assert line.settings.count == 3

    # -150 dBm/Hz in 1.0645 MHz. Averaged decibels or an extended floor would read lower.
    most = analyser.most_points
    noise = analyser.sweep(SweepSettings(5e9, 6e9, most, 1e6, "rms", 0.1))
    assert noise.level_dbm.size == most > 8000
    assert 10 * np.log10(np.mean(10 ** (noise.level_dbm / 10))) == pytest.approx(-89.73, abs=0.05)


def test_an_fsv3000s_points_are_its_bins_centres(lab):
    made = lab(analyser="fsv3000")
    trace = analyser_of(made).sweep(SWEEP)
    assert trace.frequency_hz == pytest.approx(made.bench.analyser.frequencies(), abs=0.01, rel=0)
    assert trace.frequency_hz[0] == pytest.approx(14e9 + 1e6 / 1001 / 2, abs=0.01, rel=0)


@pytest.mark.parametrize("model", ["keysight", "rohde-schwarz"])
def test_a_sweep_is_never_faster_than_its_filter_allows(lab, model):
    analyser = analyser_of(lab(analyser=model))
    analyser.sweep(replace(SWEEP, sweep_time_s=50))  # which a query out of turn would still read
    for asked, taken in ((1e-3, 2 * 1e6 / 3e3**2), (5, 5)):
        settings = analyser.sweep(replace(SWEEP, sweep_time_s=asked)).settings
        assert settings.sweep_time_s == pytest.approx(taken)


def test_a_filter_may_be_rounded_a_little(lab):
    assert analyser_of(lab()).sweep(replace(SWEEP, rbw_hz=4e3)).settings.rbw_hz == 3.9e3


@pytest.mark.parametrize(
    ("query", "reply", "words"),
    [
        (":FREQ:STOP?", 14.0009e9, "a stop of 14.0009 GHz, not 14.001 GHz"),
        (":SWE:POIN?", 601, "601 points, not 1001: lower most_points"),
        (":BAND?", 5e3, "an RBW of 5 kHz, not 3 kHz"),
        (":BAND:VID?", 1e3, "a VBW of 1 kHz"),
        (":SWE:TIME?", 0.5, "a sweep time of 0.5 s, not 1 s"),
        (":POW:ATT?", 30, "30 dB of attenuation, not 10"),
        (":TRAC1:TYPE?", "AVER", "with AVER, not WRIT"),
        (":INIT:CONT?", 1, "INIT:CONT. with 1, not 0"),
        (":CORR:NOIS:FLO?", 1, "NOIS:FLO. with 1, not 0"),
        (":STAT:QUES:INT:COND?", 4096, "stale"),
    ],
)
def test_what_is_read_back_must_be_what_was_asked(lab, query, reply, words):
    made = lab()
    answer_with(made, query, reply)
    with pytest.raises(BenchError, match=words):
        analyser_of(made).sweep(replace(SWEEP, sweep_time_s=1))


def test_a_setting_that_is_refused_is_an_error(lab):
    analyser = analyser_of(lab())
    with pytest.raises(BenchError, match="-222"):
        analyser.sweep(replace(SWEEP, stop_hz=50e9))
    assert analyser.sweep(replace(SWEEP, attenuation_db=50)).settings.reference_dbm == 20


def test_the_wrong_byte_order_is_noticed(lab, monkeypatch):
    made = lab()
    monkeypatch.setattr(made.bench.analyser, "is_little_endian", lambda: False)
    with pytest.raises(BenchError, match="plausible levels"):
        analyser_of(made).sweep(SWEEP)


def test_a_setting_changed_by_someone_else_is_noticed(lab):
    made = lab()
    analyser = analyser_of(made)
    analyser.sweep(SWEEP)
    made.bench.analyser.answer("BAND 10 kHz")
    with pytest.raises(BenchError, match="changed its settings"):
        analyser.sweep(SWEEP)
    assert analyser.sweep(SWEEP).settings.rbw_hz == 3e3


def test_a_link_that_drops_in_a_long_sweep_is_not_waited_for(lab):
    made = lab(pace=1.0)
    made.before_sweeps(lambda _: made.bench.servers["analyser"].close())
    with pytest.raises(BenchError, match="closed the connection"):
        analyser_of(made).sweep(replace(SWEEP, sweep_time_s=10))


def test_the_time_out_grows_with_the_sweep_and_its_count(lab):
    made = lab(pace=1.0, timeout_s=0.2)
    analyser_of(made).sweep(replace(SWEEP, stop_hz=14.0001e9, sweep_time_s=0.06, count=8))
    assert made.chamber.sweeps == 1


@pytest.mark.parametrize(
    ("model", "state", "words"),
    [
        ("keysight", "external_gain_db", "external gain"),
        ("psa", "external_gain_db", "external gain"),
        ("keysight", "is_corrected", "correction set"),
        ("fsu", "is_corrected", "transducer factor .*PREAMP"),
        ("psa", "is_unaligned", "unaligned"),
        ("esw", "is_unaligned", "unaligned"),
        ("keysight", "is_unlocked", "reference that is unlocked"),
        ("fsv", "is_unlocked", "reference that is unlocked"),
    ],
)
def test_an_unfit_analyser_is_refused_before_anything_is_transmitted(lab, model, state, words):
    made = lab(analyser=model)
    setattr(made.bench.analyser.lasting, state, True)
    (error,) = made.live.spectra(ON_AXIS_DISABLED).errors
    assert re.search(words, error)
    assert {state for state, _ in made.bench.terminal_port.history} == {"disabled"}
    setattr(made.bench.analyser.lasting, state, False)
    assert made.live.logs(MID).items


@pytest.mark.parametrize(
    ("upset", "words"),
    [
        (lambda it: setattr(it.now, "level_offset_db", -0.5), "level offset"),
        (lambda it: setattr(it.lasting, "is_unlocked", True), "unlocked"),
        (lambda it: setattr(it.lasting, "is_tripped", True), "INP:ATT:PROT:RES"),
    ],
)
def test_an_analyser_that_becomes_unfit_spoils_its_scan(lab, upset, words):
    made = lab(analyser="rohde-schwarz")
    made.before_sweeps(lambda it: made.chamber.sweeps == 3 and upset(it))
    found = made.live.spectra(ON_AXIS_DISABLED)
    assert found.items == ()
    assert words in found.errors[0]
    made.assert_safe()


def test_a_check_that_the_analyser_does_not_know_must_be_made_by_hand(lab):
    def by_hand(tables):
        tables["bench"]["analyser"]["checked_by_hand"] = ["corrections", "alignment"]

    made = lab(analyser="fsu")
    answer_with(made, "TRANsducer:ACTive", None)
    with pytest.raises(BenchError, match='add "corrections" to checked_by_hand'):
        analyser_of(made).prepare()

    made.path.unlink()
    made = lab(analyser="fsu", change=by_hand)
    answer_with(made, "TRANsducer:ACTive", None)
    analyser = analyser_of(made)
    assert analyser.sweep(SWEEP).level_dbm.size == 1251
    made.bench.analyser.lasting.is_unaligned = True
    with pytest.raises(BenchError, match="unaligned"):
        analyser.prepare()


def test_an_unrelated_error_does_not_leave_the_noise_floor_extended(lab):
    made = lab()
    device = made.bench.analyser

    def answer(_):
        if device.lasting.extends_floor:
            device.complain(64, "Align Now All required")
        return int(device.lasting.extends_floor)

    device._known[":CORR:NOIS:FLO?"] = answer
    analyser_of(made).prepare()
    assert not device.lasting.extends_floor


@pytest.mark.parametrize("ending", ["in order", "reconnected", "interrupted"])
def test_lasting_settings_are_put_back(lab, monkeypatch, ending):
    def interrupt(*_):
        raise KeyboardInterrupt

    made, during = lab(), set()
    lasting = made.bench.analyser.lasting
    lasting.mode = "BASIC"
    made.before_sweeps(lambda _: during.add((lasting.mode, lasting.extends_floor)))
    made.live.logs(MID)
    if ending == "reconnected":
        made.bench.servers["analyser"].hang_up()
        assert made.live.logs(14.3e9).items
    if ending == "interrupted":
        monkeypatch.setattr("pytest_ets300159.bench.drivers.visa.read_floats", interrupt)
        with pytest.raises(KeyboardInterrupt):
            made.live.logs(14.3e9)
    made.live.release()
    assert during == {("SA", False)}
    assert (lasting.mode, lasting.extends_floor, lasting.adapts_floor) == ("BASIC", True, True)


@pytest.mark.parametrize("knows_adaptive", [True, False])
def test_a_full_extension_is_put_back_as_full(lab, caplog, knows_adaptive):
    made = lab()
    device = made.bench.analyser
    device.lasting.adapts_floor = False
    if not knows_adaptive:
        device.commands = {key: it for key, it in device.commands.items() if "ADAP" not in key}
    analyser = analyser_of(made)
    analyser.prepare()
    assert not device.lasting.extends_floor
    analyser.close()
    assert (device.lasting.extends_floor, device.lasting.adapts_floor) == (True, False)
    assert "Put back" not in caplog.text


def test_what_cannot_be_put_back_is_named(lab, caplog, monkeypatch):
    made = lab()
    analyser = analyser_of(made)
    analyser.prepare()
    made.bench.servers["analyser"].close()
    monkeypatch.setattr("time.sleep", lambda _: None)
    with caplog.at_level(logging.WARNING):
        analyser.close()
    assert "Put back by hand: :CORR:NOIS:FLO 1, :CORR:NOIS:FLO:ADAP 1" in caplog.text


@pytest.mark.parametrize("key", [ON_AXIS_DISABLED, PatternKey("receive", 11.2e9)])
def test_a_sweep_that_an_alignment_holds_up_is_repeated(lab, monkeypatch, key):
    def coarse(tables):
        tables["bench"]["pattern"][1]["step"] = "2 deg"

    monkeypatch.setattr("pytest_ets300159.bench.drivers.analyser._SWEEP_ALLOWANCE", 0)
    made = lab(change=coarse, timeout_s=0.3)
    counts = []
    for folder in ("prompt", "held up"):
        source, before = made.source(folder=made.folder / folder), made.chamber.sweeps
        found = (source.patterns if isinstance(key, PatternKey) else source.spectra)(key)
        source.release()
        assert found.errors == ()
        counts.append((len(found.items), made.chamber.sweeps - before))
        third = made.chamber.sweeps + 2
        made.before_sweeps(lambda it, third=third: made.chamber.sweeps == third and it.align(0.8))
    assert counts[1] == (counts[0][0], counts[0][1] + 1)


def test_the_frequency_references_source_is_recorded_with_a_log(lab):
    made = lab()
    made.live.logs(MID)
    assert '"frequency_reference": "INT"' in (made.folder / "recording.json").read_text()
