"""Validation passes a sound judge whatever is declared, and says what a bad one got wrong."""

from dataclasses import replace

import pytest

from pytest_ets300159.judge.standard import Standard
from pytest_ets300159.judge.tables import spectrum_table
from pytest_ets300159.probes.self_test.declaration import Declaration
from pytest_ets300159.probes.self_test.validation import TOPICS, run_trials, validate
from pytest_ets300159.results import Verdict
from pytest_ets300159.standards.ets300159.clause_6_6 import TABLE_7

from .helpers import campaign, slip

DECLARATIONS = {
    "eased": campaign(
        {"decision_rule": "guard_band", "peak_windows": ["5 deg", "7 deg", "48 deg"]},
        antenna_diameter="3.8 m",
        simultaneous_transmitters=1000,
        nominated_bandwidth="48 kHz",
        occupied_bandwidth="9.6 kHz",
        transmit_band=["14.47 GHz", "14.8 GHz"],
        receive_bands=[],
        carrier_off_state=False,
        orbit_plane_antenna=True,
        spillover=[["0 deg", "110 deg"], ["100 deg", "180 deg"]],
    ),
    "absurd": campaign(
        {"peak_prominence": "500 dB"},
        antenna_diameter="1 cm",
        simultaneous_transmitters=10**12,
        nominated_bandwidth="2 GHz",
        occupied_bandwidth="33333.33 Hz",
        transmit_band=["5.9 GHz", "6.4 GHz"],
        receive_bands=[["3.7 GHz", "4.2 GHz"]],
    ),
}


@pytest.mark.parametrize("topic", TOPICS)
@pytest.mark.parametrize("declaration", DECLARATIONS)
def test_no_declaration_fails_a_sound_judge(declaration, topic):
    result = validate(TOPICS[topic], DECLARATIONS[declaration], seed=1, effort=1)
    assert result.verdict is Verdict.PASS, result.summary
    assert result.examples >= 20
    assert ("workable value" in result.summary) == (declaration == "absurd")


def test_units_of_one_model_are_validated_once():
    topic = TOPICS["contours"]
    first = validate(topic, campaign(serial="1"), seed=5, effort=0.5)
    assert validate(topic, campaign(serial="2", model="other"), seed=5, effort=0.5) is first
    assert validate(topic, campaign(antenna_diameter="1 m"), seed=5, effort=0.5) is not first
    assert validate(topic, campaign(), seed=6, effort=0.5).seed == 6
    assert validate(topic, campaign(), seed=5, effort=2).examples > first.examples


def test_a_failure_names_the_case_and_both_answers(monkeypatch):
    slip(monkeypatch, "6.5", table=spectrum_table("Wrong", "14 GHz <= f <= 14.5 GHz  4.5 dBW"))
    result = run_trials(TOPICS["on_axis"], Declaration.of(campaign()), seed=0, effort=1)
    assert result.verdict is Verdict.FAIL
    assert "6.5, lines exactly at the limit: expected pass with a margin of 0," in result.summary
    assert "gave pass with a margin of 0.5" in result.summary


def test_a_judge_that_raises_fails_its_validation(monkeypatch):
    monkeypatch.setattr(Standard, "judge", lambda *_: 1 / 0)
    result = run_trials(TOPICS["figures"], Declaration.of(campaign()), seed=0, effort=1)
    assert result.verdict is Verdict.FAIL
    assert "ZeroDivisionError" in result.summary


def test_draws_find_a_fault_that_lies_between_the_corners(monkeypatch):
    *rows, last = TABLE_7.rows
    split = replace(last, end=40), replace(last, start=40, end=100, level=1)
    wrong = replace(TABLE_7, rows=(*rows, *split, replace(last, start=100)))
    slip(monkeypatch, "6.6-2-co", table=wrong)
    whole, subject = TOPICS["gain"], Declaration.of(campaign())
    topic = replace(whole, limits=lambda s: whole.limits(s)[2:3], rules=lambda s: ())
    assert run_trials(topic, subject, seed=0, effort=0).verdict is Verdict.PASS
    assert run_trials(topic, subject, seed=0, effort=75).verdict is Verdict.FAIL
