"""Clause 6.3: what a log must show, and how several logs and their ageing add up."""

import itertools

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
        ((log(0, 400e3), climate(0, 50e3, **AGEING)), "pass", 100e3),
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
