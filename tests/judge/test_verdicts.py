"""Verdicts, margins and decision rules, which every requirement shares."""

from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159 import EtsError
from pytest_ets300159.evidence import Found, MemorySource, Origin, SpectrumKey
from pytest_ets300159.judge.judging import campaign_verdict
from pytest_ets300159.results import Verdict, worst_of
from pytest_ets300159.standards.ets300159 import ETS_300_159

from .build import (
    ALL_CLAIMS,
    CARRIER,
    GHZ,
    MHZ,
    NEAR,
    antenna,
    campaign,
    expect,
    judge,
    log,
    main_beam,
    on_axis,
    scan,
)

GUARDED = campaign(judgement={"decision_rule": "guard_band"})
IDS = (
    "1 4 5.1 5.2 6.1a 6.1b 6.1c 6.2-1 6.2-2 6.3 6.4-co 6.4-cross 6.5 6.6-1-co 6.6-1-cross 6.6-2-co "
    "6.6-2-cross 6.6-3 6.7-1 6.7-2 6.7-3 6.8-1-co 6.8-1-cross 6.8-2 6.9 7.1 7.2 7.3-1 7.3-2 8"
)


def disabled(*spectra, terminal=None):
    return judge("6.1a", terminal, off={"disabled": spectra})


def test_there_are_thirty_requirements_in_the_standards_order():
    assert " ".join(ETS_300_159.by_id) == IDS


@pytest.mark.parametrize("requirement", ETS_300_159.by_id)
def test_without_evidence_only_the_declaration_is_judged(requirement):
    result = judge(requirement, campaign(optional=ALL_CLAIMS))
    declared = {"1": "pass", "4": "pass", "8": "not_applicable"}
    assert result.verdict == declared.get(requirement, "not_tested")
    assert result.reasons
    assert result.limit


@pytest.mark.parametrize(
    ("cases", "worst"),
    [
        ("pass inconclusive error fail", "fail"),
        ("pass inconclusive error", "error"),
        ("pass inconclusive", "inconclusive"),
        ("pass not_tested", "inconclusive"),
        ("pass pass", "pass"),
    ],
)
def test_a_requirement_takes_the_worst_of_its_cases(cases, worst):
    assert worst_of(map(Verdict, cases.split())) == worst


@pytest.mark.parametrize(
    ("verdicts", "whole"),
    [
        ("pass not_applicable", "pass"),
        ("pass error fail", "fail"),
        ("pass not_tested", "incomplete"),
        ("pass inconclusive", "incomplete"),
        ("pass error", "incomplete"),
        ("", "incomplete"),
    ],
)
def test_campaign_verdict(verdicts, whole):
    assert campaign_verdict(map(Verdict, verdicts.split())) == whole


def test_each_carrier_is_a_case_and_the_worst_is_named():
    spectra = {
        SpectrumKey("off_axis", "disabled", carrier): [scan({5 * GHZ: level})]
        for carrier, level in ((14.1 * GHZ, 40), (14.4 * GHZ, 50))
    }
    result = ETS_300_159.judge("6.1a", campaign(), MemorySource(spectra))
    assert [case.verdict for case in result.cases] == ["pass", "fail"]
    expect(result, "fail", -2, saying="14.4GHz")


def test_a_level_over_the_limit_fails_although_other_parts_were_not_measured():
    expect(disabled(scan({5 * GHZ: 50}, span=(4 * GHZ, 6 * GHZ))), "fail", -2, at=5 * GHZ)


def test_an_inconclusive_result_says_what_to_measure():
    result = disabled(scan(span=(960 * MHZ, 26.5 * GHZ)))
    expect(result, "inconclusive", saying="no data from 26.5 to 40 GHz")


@pytest.mark.parametrize(
    ("trace", "reason"),
    [
        (scan({5 * GHZ: np.nan}), "no data from 4.995 to 5.005 GHz"),
        (scan({5 * GHZ: np.inf}), "no data from 4.995 to 5.005 GHz"),
        (scan({40 * GHZ: np.nan}, gap_reason="cable.csv ends"), "cable.csv ends"),
        (scan(may_read_high=True), "overloaded"),
        (scan({5 * GHZ: 90}, may_read_high=True), "overloaded"),
        (scan(rbw_hz=None), "RBW is unknown"),
        (scan(detector=None), "detector is unknown"),
        (scan(detector="average"), "can read low"),
        (scan(origin=Origin(doubts=("the preselector was off",))), "preselector"),
        (scan(floor=-np.inf), "zero watts"),
        (scan(floor=np.nan), "no data from 960 MHz to 40 GHz"),
    ],
)
def test_evidence_without_an_upper_bound_is_inconclusive(trace, reason):
    expect(disabled(trace), "inconclusive", saying=reason)


@pytest.mark.parametrize(("level", "verdict"), [(40, "error"), (50, "fail")])
def test_an_unreadable_file_is_an_error_unless_another_fails(level, verdict):
    key = SpectrumKey("off_axis", "disabled", CARRIER)

    class PartlyUnreadable(MemorySource):
        def spectra(self, key):
            return Found((scan({5 * GHZ: level}),), ("b.csv is empty",))

    result = ETS_300_159.judge("6.1a", campaign(), PartlyUnreadable({key: []}))
    expect(result, verdict, saying="b.csv is empty")


@pytest.mark.parametrize(("excess", "verdict"), [(0, "pass"), (1e-11, "pass"), (1e-8, "fail")])
def test_shall_not_exceed_passes_at_equality_to_a_billionth_of_a_decibel(excess, verdict):
    expect(disabled(scan({5 * GHZ: 48 + excess})), verdict)


def test_where_bounds_differ_the_margin_is_from_the_upper_and_both_are_reported():
    result = disabled(scan({5 * GHZ: 45}, rbw_hz=1 * MHZ))
    assert (result.margin, result.best_margin) == pytest.approx((3, 13))


def test_shared_risk_compares_the_measured_value_and_prints_the_uncertainty():
    result = disabled(scan({5 * GHZ: 47}, uncertainty_db=4.0))
    expect(result, "pass", 1)
    assert result.cases[0].evidence[0].uncertainty == "4 dB"


@pytest.mark.parametrize(
    ("level", "verdict"),
    [(43, "pass"), (44, "pass"), (44.1, "inconclusive"), (51.9, "inconclusive"), (52, "fail")],
)
def test_a_guard_band_reaches_the_uncertainty_either_way(level, verdict):
    expect(
        disabled(scan({5 * GHZ: level}, uncertainty_db=4.0), terminal=GUARDED), verdict, 48 - level
    )


@pytest.mark.parametrize(("level", "verdict"), [(30, "inconclusive"), (49, "fail")])
def test_a_guard_band_without_an_uncertainty_can_fail_but_not_pass(level, verdict):
    expect(disabled(scan({5 * GHZ: level}), terminal=GUARDED), verdict)


@pytest.mark.parametrize(("margin", "verdict"), [(2, "pass"), (-0.5, "inconclusive"), (-2, "fail")])
def test_a_guard_band_applies_to_patterns(margin, verdict):
    lobes = [replace(antenna({60: -margin})[0], uncertainty_db=1.0)]
    expect(judge("6.6-2-co", GUARDED, transmit=lobes), verdict, margin)
    beam = [replace(main_beam(lambda angle, plane: -28 - margin)[0], uncertainty_db=1.0)]
    expect(judge("6.7-1", GUARDED, transmit=beam), verdict, margin)


@pytest.mark.parametrize(("lobe", "verdict"), [(-4.1, "pass"), (-3.9, "inconclusive")])
def test_the_guard_band_of_6_4_combines_both_uncertainties_in_quadrature(lobe, verdict):
    """The carrier puts 36.02 dBW in 40 kHz, so 1 dB is left at a gain of −0.02 dBi."""
    evidence = {
        "on": {"carrier_on": [on_axis(span=NEAR, uncertainty_db=4.0)]},
        "transmit": [replace(antenna({60: lobe})[0], uncertainty_db=3.0)],
    }
    expect(judge("6.4-co", GUARDED, **evidence), verdict, 0.98 - lobe)


def test_a_guard_band_applies_to_the_frequency_log():
    on = {"carrier_on": [on_axis(span=NEAR, uncertainty_db=1.0)]}
    result = judge("6.3", GUARDED, on=on, logs=[log(0, 450e3, uncertainty_hz=100e3)])
    expect(result, "inconclusive", saying="100 kHz")


def test_a_misspelt_claim_is_refused_and_not_taken_for_none():
    with pytest.raises(EtsError, match=r"has no '6\.7\.3'"):
        judge("6.7-3", campaign(optional=["6.7.3"]))
