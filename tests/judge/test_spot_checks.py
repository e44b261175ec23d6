"""An on-axis spot check can fail 6.3 and 6.4, and can pass neither."""

from dataclasses import replace

import pytest

from pytest_ets300159.evidence import SpectrumKey
from pytest_ets300159.standards.ets300159 import ETS_300_159

from .build import CARRIER, KHZ, MHZ, NEAR, antenna, campaign, expect, log, on_axis, scan, source

SENDING = on_axis(span=NEAR)
"""36.02 dBW in 40 kHz, and 500 kHz either side of the carrier."""


def spot(offset, dbw):
    """One line, read in the bandwidth of 6.4."""
    at = CARRIER + offset
    span = at - 600 * KHZ, at + 600 * KHZ
    return scan({at: dbw + 120}, span=span, step=10 * KHZ, rbw_hz=40 * KHZ)


def line(offset, dbw):
    """At the 3 kHz that shows an edge."""
    at = CARRIER + offset
    return on_axis({at: dbw}, power=None, span=(at - 90 * KHZ, at + 90 * KHZ))


def judged(requirement, check, scans=(SENDING,), carrier=CARRIER):
    on = {"carrier_on": scans} if scans else None
    given = source(on=on, transmit=antenna({60: -1}), logs=[log(0, 300e3)])
    spectra = given.spectra_by_key | {SpectrumKey("on_axis", "carrier_on", carrier, True): [check]}
    return ETS_300_159.judge(requirement, campaign(), replace(given, spectra_by_key=spectra))


@pytest.mark.parametrize(
    ("check", "verdict", "margin"),
    [
        (spot(800 * KHZ, 39), "fail", -1),
        (spot(800 * KHZ, 37), "pass", 1),
        (spot(800 * KHZ, 0), "pass", 1.98),
        (spot(2 * MHZ, 45), "pass", 1.98),
    ],
)
def test_a_higher_density_inside_the_nominated_band(check, verdict, margin):
    expect(judged("6.4-co", check), verdict, margin)


@pytest.mark.parametrize(
    ("check", "verdict", "margin"),
    [
        (line(800 * KHZ, 25), "fail", -100e3),
        (line(-600 * KHZ, 25), "pass", 100e3),
        (spot(800 * KHZ, 0), "pass", 200e3),
    ],
)
def test_a_wider_emission(check, verdict, margin):
    expect(judged("6.3", check), verdict, margin, within=6 * KHZ)


@pytest.mark.parametrize("requirement", ["6.3", "6.4-co"])
def test_without_a_full_scan_it_can_only_fail(requirement):
    expect(judged(requirement, SENDING, scans=()), "not_tested")
    expect(judged(requirement, spot(800 * KHZ, 39), scans=()), "fail")


@pytest.mark.parametrize("requirement", ["6.3", "6.4-co"])
def test_it_fills_no_gap_of_the_scan(requirement):
    short = on_axis(span=(CARRIER - 600 * KHZ, CARRIER + 600 * KHZ))
    expect(judged(requirement, SENDING, scans=(short,)), "inconclusive")


@pytest.mark.parametrize("requirement", ["6.3", "6.4-co"])
@pytest.mark.parametrize(("dbw", "verdict"), [(0, "pass"), (39, "fail")])
def test_at_a_carrier_of_its_own(requirement, dbw, verdict):
    check = spot(100 * MHZ + 800 * KHZ, dbw)
    expect(judged(requirement, check, carrier=CARRIER + 100 * MHZ), verdict)
