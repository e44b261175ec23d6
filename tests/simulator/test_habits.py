"""The virtual analysers' habits, seen without our driver."""

import math

import numpy as np
import pytest

from pytest_ets300159.simulator import TerminalModel, TrueSpectrum
from pytest_ets300159.simulator.analysers import ANALYSERS
from pytest_ets300159.simulator.analysers.front_end import Mixer, burst_share
from pytest_ets300159.simulator.chamber import Chamber
from pytest_ets300159.simulator.terminal import Burst


def analyser(model, seed=0):
    device = ANALYSERS[model](Chamber(TerminalModel(), None, 0), seed, 0)
    return lambda line: (device.answer(line) or b"").decode()


@pytest.mark.parametrize("seed", range(4))
def test_a_signal_shows_up_to_a_thousandth_of_the_span_away(seed):
    ask = analyser("keysight", seed)
    ask("INIT:CONT OFF;:FREQ:CENT 14.25 GHz;SPAN 100 MHz;:SWE:POIN 20001;:BAND 10 kHz;:INIT")
    share = (float(ask("CALC:MARK:MAX;X?")) - 14.250002e9) / 100e6
    assert 0.00045 < share * (-1) ** seed < 0.00105


def test_an_extended_floor_survives_a_preset_and_is_8_db_lower():
    def noise():
        ask("*RST;:FREQ:STAR 5 GHz;STOP 6 GHz;:DET AVER;:AVER:TYPE RMS")
        return np.median(np.array(ask("TRAC? TRACE1").split(","), float))

    ask = analyser("keysight")
    extended = noise()
    ask("CORR:NOIS:FLO OFF")
    assert noise() - extended == pytest.approx(8, abs=0.1)


def test_switching_the_extension_on_ends_its_adaptive_mode():
    ask = analyser("keysight")
    assert ask("*RST;:CORR:NOIS:FLO:ADAP?") == "1"
    assert ask(":CORR:NOIS:FLO ON;:CORR:NOIS:FLO:ADAP?") == "0"


@pytest.mark.parametrize(
    ("model", "setting", "query", "reply"),
    [
        ("psa", "DET RMS", "DET?", "AVER"),
        ("psa", "SWE:POIN 10001", "SWE:POIN?", "8192"),
        ("fsu", "SWE:POIN 1001", "SWE:POIN?", "1251"),
        ("fsu", "INP:ATT 12", "INP:ATT?", "10"),
        ("fsu", "SWE:TYPE SWE", "SYST:ERR?", "-113"),
        ("esw", "*RST;FREQ:STAR 1 GHz", "SYST:ERR?", "-221"),
        ("rohde-schwarz", "*RST", "SWE:POIN 201;:SWE:POIN?", "1001"),
        ("keysight", "*RST", "SWE:POIN 201;:SWE:POIN?", "201"),
    ],
)
def test_each_model_has_its_own_ways(model, setting, query, reply):
    ask = analyser(model)
    ask(setting)
    assert ask(query).split(",")[0] == reply


def test_a_mixers_harmonic_follows_the_attenuator_and_its_gain_is_1_db_down_where_stated():
    def dbm(input_dbm, attenuation_db):
        truth = TrueSpectrum.of([(14e9, 10 ** (input_dbm / 10 - 3))])
        shown = Mixer(intercept_dbm=40, compression_dbm=5).output(truth, attenuation_db)
        return [10 * math.log10(shown.power(hz, hz)) + 30 for hz in (14e9, 28e9)]

    assert dbm(-30, 0) == pytest.approx([-30, 2 * -30 - 40], abs=0.01)
    assert dbm(-30, 10)[1] == pytest.approx(-110)
    assert dbm(15, 10)[0] == pytest.approx(14)


@pytest.mark.parametrize(
    ("passing_s", "in_filter_s", "is_peak", "share"),
    [
        ([0.1], 1e-3, True, 1),
        ([0.5], 1e-3, True, 0),
        ([0.5, 1.1], 1e-3, True, 1),  # held
        ([0.3], 0.1, True, 0.5),  # it ended half an RBW earlier
        ([0.5], 3, False, 0.25),  # the mean of three whole periods
    ],
)
def test_a_burst_shows_as_far_as_it_is_on_in_the_filter(passing_s, in_filter_s, is_peak, share):
    burst = Burst(period_s=1, duty=0.25)
    assert burst_share(burst, np.array(passing_s), in_filter_s, is_peak) == pytest.approx(share)
