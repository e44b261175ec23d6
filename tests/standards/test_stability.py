"""Clause 6.3: what a log must show, and how several logs and their ageing add up."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.evidence import FrequencyLog

from ..judge.build import CARRIER, KHZ, NEAR, campaign, expect, judge, log, on_axis

SENDING = on_axis(span=NEAR, uncertainty_db=0.0)
BIN = 6 * KHZ
AGEING = {"ageing_per_month": 10e-6}
"""142.5 kHz, where the emission leaves 500 kHz of room."""


def stability(*logs, terminal=None):
    return judge("6.3", terminal, on={"carrier_on": [SENDING]}, logs=logs)


def on_days(*days, error=100e3, **settings):
    return FrequencyLog(np.array(days) * 86400.0, np.full(len(days), CARRIER + error), **settings)


def climate(*errors, **settings):
    return FrequencyLog(np.full(len(errors), np.nan), CARRIER + np.array(errors), **settings)


@pytest.mark.parametrize("error", [400e3, -400e3])
@pytest.mark.parametrize("ageing", [10e-6, -10e-6])
def test_ageing_is_added_in_the_worse_sense(error, ageing):
    result = stability(log(0, error, days=1, ageing_per_month=ageing))
    expect(result, "fail", 100e3 - 142.5e3, within=BIN)


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda **keys: on_days(0, 7, 14, 21, 28, **keys), "covers 28 days"),
        (lambda **keys: on_days(0, 7, 14.1, 21, 28, 31, **keys), "a gap of 7.1 days"),
        (lambda error=100e3, **keys: climate(0, -error, **keys), "has no times"),
    ],
)
def test_less_than_a_month_needs_an_ageing_that_is_not_zero(make, reason):
    expect(stability(make()), "inconclusive", saying=reason)
    expect(stability(make(ageing_per_month=0.0)), "inconclusive", saying="never zero")
    expect(stability(make(error=600e3)), "fail", -100e3, within=BIN)
    expect(stability(make(**AGEING)), "pass", 400e3 - 142.5e3, within=BIN)


def test_weekly_readings_over_a_month_need_none():
    expect(stability(on_days(0, 7, 14, 21, 28, 30)), "pass", 400e3, within=BIN)


@pytest.mark.parametrize(
    ("logs", "verdict", "margin"),
    [
        ((log(0, 50e3), climate(0, 400e3, **AGEING)), "fail", 100e3 - 142.5e3),
        ((log(0, 400e3), climate(0, 50e3, **AGEING)), "pass", 50e3),
        ((log(0, 0, days=1, **AGEING), climate(0, 300e3)), "pass", 200e3 - 142.5e3),
        ((log(0, 0, days=20), log(0, 0, days=20)), "inconclusive", 500e3),
        ((log(0, 50e3), climate(0, 300e3)), "pass", 150e3),
        ((log(0, 300e3), climate(0, 300e3)), "inconclusive", -100e3),
        ((log(0, 0), climate(0, 600e3)), "fail", -100e3),
    ],
)
def test_several_logs_of_one_carrier_in_any_order(logs, verdict, margin):
    for ordered in itertools.permutations(logs):
        expect(stability(*ordered), verdict, margin, within=BIN)


@pytest.mark.parametrize(
    ("error", "uncertainty", "verdict"),
    [
        (400e3, None, "inconclusive"),
        (400e3, 50e3, "pass"),
        (400e3, 150e3, "inconclusive"),
        (600e3, None, "fail"),
        (600e3, 50e3, "fail"),
        (600e3, 150e3, "inconclusive"),
    ],
)
def test_a_guard_band_takes_each_logs_own_uncertainty(error, uncertainty, verdict):
    guarded = campaign(judgement={"decision_rule": "guard_band"})
    logs = log(0, error, uncertainty_hz=uncertainty), log(0, 0, uncertainty_hz=300e3)
    expect(stability(*logs, terminal=guarded), verdict)


def test_a_climate_table_is_plotted_apart_from_a_log_over_time():
    (case,) = stability(log(0, 50e3), climate(0, 300e3, **AGEING)).cases
    assert [(view.is_timed, view.worst[1]) for view in case.views] == [(True, 50e3), (False, 300e3)]
    assert case.evidence[1].summary == "2 readings with no times"


def warnings(result):
    return " ".join(result.cases[0].warnings)


@pytest.mark.parametrize(("change", "verdict"), [(100e3, "pass"), (300e3, "inconclusive")])
def test_a_stated_ageing_does_not_override_a_larger_change_over_the_month(change, verdict):
    result = stability(log(0, change), climate(0, 300e3, **AGEING))
    expect(result, verdict, 200e3 - max(change, 142.5e3), within=BIN)
    assert result.best_margin == pytest.approx(200e3 - 142.5e3, abs=2 * BIN)


@pytest.mark.parametrize(
    ("errors", "verdict", "margin"),
    [
        ((-300e3, 0, 250e3), "inconclusive", -50e3),  # zeroed in the room
        ((-50e3, 250e3, 400e3), "pass", 100e3),
        ((-50e3, 240e3, 400e3), "pass", 90e3),
        ((300e3, 350e3, 400e3), "pass", 100e3),  # it holds the log's offset already
    ],
)
def test_a_climate_table_that_lacks_the_logs_offset_has_it_added(errors, verdict, margin):
    table = climate(*errors, temperature_k=np.array([243.0, 293.0, 328.0]))
    expect(stability(log(250e3, 250e3), table), verdict, margin, within=BIN)


@pytest.mark.parametrize(
    ("slope", "swing", "warns"), [(20e3, 1e3, True), (10e3, 1e3, False), (0, 100e3, False)]
)
def test_a_short_logs_steady_slope_is_set_against_the_stated_ageing(slope, swing, warns):
    """Three times the ageing is 14.25 kHz a day."""
    day = np.linspace(0, 1, 25)
    readings = CARRIER + slope * day + swing * np.sin(2 * np.pi * day)
    result = stability(FrequencyLog(day * 86400, readings, **AGEING))
    assert (result.verdict, "drifts steadily" in warnings(result)) == ("pass", warns)


def test_hundreds_of_identical_readings_only_warn():
    frozen, alive = stability(log(*[0] * 30)), stability(log(*range(30)))
    assert frozen.verdict == alive.verdict == "pass"
    assert "300 identical readings" in warnings(frozen)
    assert not warnings(alive)


@pytest.mark.parametrize(("digit", "verdict"), [(100e3, "pass"), (1e6, "inconclusive")])
def test_a_last_digit_that_is_worth_more_than_the_margin_cannot_pass(digit, verdict):
    expect(stability(log(0, 0, resolution_hz=digit)), verdict, 500e3, within=BIN)


def test_a_failure_names_its_row_and_hints_at_another_carrier():
    drifted, other = stability(on_days(0, 30), log(0, 600e3)), stability(log(5e6, 5e6))
    expect(drifted, "fail", saying="data row 11 (day 15.79)")
    expect(other, "fail", saying="at about 14.255 GHz: if it is the log of another carrier")
    assert "another carrier" not in " ".join(drifted.reasons)


def test_a_blank_is_named_by_its_row_in_the_file():
    whole = on_days(0, 6, 12, 18, 24, 25, 30, row=np.arange(7.0, 0, -1))
    holed = replace(whole, frequency_hz=np.where(whole.row == 2, np.nan, whole.frequency_hz))
    expect(stability(whole), "pass")
    expect(stability(holed), "inconclusive", saying="data row 2 (day 25): delete")
