"""Clauses 1, 5, 7 and 8: what is declared or inspected."""

import math

import pytest

from ..judge.build import campaign, expect, judge


def inspect(requirement, **findings):
    return judge(requirement, campaign(inspection=findings))


@pytest.mark.parametrize(
    "declared",
    [
        {"antenna_diameter": "3.8 m"},
        {"transmit_band": ["14 GHz", "14.25 GHz"]},
        {"receive_bands": []},
        {"receive_bands": [["10.95 GHz", "11.7 GHz"]]},
    ],
)
def test_within_the_scope(declared):
    expect(judge("1", campaign(**declared)), "pass")


@pytest.mark.parametrize(
    "declared",
    [
        {"antenna_diameter": "3.81 m"},
        {"transmit_band": ["13.75 GHz", "14.5 GHz"]},
        {"transmit_band": ["14 GHz", "14.51 GHz"]},
        {"receive_bands": [["10.7 GHz", "12.75 GHz"]]},
        {"receive_bands": [["10.69 GHz", "11.7 GHz"]]},
        {"receive_bands": [["12.5 GHz", "12.76 GHz"]]},
    ],
)
def test_outside_the_scope(declared):
    expect(judge("1", campaign(**declared)), "fail", saying="outside the scope")


@pytest.mark.parametrize(
    ("speed", "kelvin", "hectopascal", "torn", "verdict"),
    [
        (180, 293, 1013, False, "pass"),
        (179, 293, 1013, False, "inconclusive"),
        (185, 313, 900, False, "inconclusive"),
        (175, 263, 1013, False, "pass"),
        (180, 293, 1013, True, "fail"),
        (150, 293, 1013, True, "fail"),
        (220, 293, 1013, True, "inconclusive"),
    ],
)
def test_wind_is_referred_to_standard_air(speed, kelvin, hectopascal, torn, verdict):
    finding = {
        "speed": f"{speed} km/h",
        "temperature": f"{kelvin} K",
        "pressure": f"{hectopascal} hPa",
        "parts_torn_away": torn,
    }
    referred = speed * math.sqrt(hectopascal / 1013 * 293 / kelvin)
    expect(inspect("5.1", wind_survival=finding), verdict, None if torn else referred - 180)


def test_wind_in_unstated_air_cannot_pass():
    result = inspect("5.1", wind_survival={"speed": "185 km/h", "parts_torn_away": False})
    expect(result, "inconclusive", saying="add temperature and pressure")


@pytest.mark.parametrize(("takes", "verdict"), [(True, "pass"), (False, "fail")])
def test_bonding(takes, verdict):
    expect(inspect("5.2", bonding={"takes_conductor": takes}), verdict)


@pytest.mark.parametrize(
    ("change", "verdict"),
    [
        ({}, "pass"),
        ({"speed": "120 km/h"}, "pass"),
        ({"speed": "99 km/h"}, "inconclusive"),
        ({"gust": "129 km/h"}, "inconclusive"),
        ({"gust_duration": "2.9 s"}, "inconclusive"),
        ({"permanent_distortion": True}, "fail"),
        ({"repointing_needed": True}, "fail"),
        ({"repointing_needed": True, "speed": "80 km/h"}, "fail"),
        ({"repointing_needed": True, "gust": "160 km/h"}, "inconclusive"),
    ],
)
def test_pointing_stability(change, verdict):
    wind = {"speed": "100 km/h", "gust": "130 km/h", "gust_duration": "3 s"}
    harm = {"permanent_distortion": False, "repointing_needed": False}
    expect(inspect("7.1", pointing_stability=wind | harm | change), verdict)


@pytest.mark.parametrize(("accuracy", "verdict"), [(0.29, "pass"), (0.3, "fail")])
def test_pointing_must_be_better_than_the_limit(accuracy, verdict):
    expect(
        inspect("7.2", pointing={"accuracy": f"{accuracy} deg"}),
        verdict,
        0.3 - accuracy,
        within=1e-9,
    )


@pytest.mark.parametrize(
    ("requirement", "finding", "verdict"),
    [
        ("7.3-1", {"range": "180 deg", "continuous": True}, "pass"),
        ("7.3-1", {"range": "179 deg", "continuous": True}, "fail"),
        ("7.3-1", {"range": "360 deg", "continuous": False}, "fail"),
        ("7.3-1", {"range": "180 deg"}, "inconclusive"),
        ("7.3-1", {"accuracy": "1 deg"}, "not_tested"),
        ("7.3-2", {"accuracy": "1 deg"}, "pass"),
        ("7.3-2", {"accuracy": "1.01 deg"}, "fail"),
        ("7.3-2", {"range": "180 deg"}, "not_tested"),
    ],
)
def test_polarisation(requirement, finding, verdict):
    expect(inspect(requirement, polarisation=finding), verdict)


def test_clause_8_prints_the_manufacturers_reference():
    result = inspect("8", control_and_monitoring={"reference": "Report CM-12"})
    expect(result, "not_applicable", saying="Report CM-12")
