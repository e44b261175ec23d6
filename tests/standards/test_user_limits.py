from dataclasses import replace
from math import log10

import numpy as np
import pytest

from pytest_ets300159.evidence import MemorySource, Spectrum, SpectrumKey

from .synthetic import CARRIER, PEAK_DBI, carrier, cut, judged, source

GAIN = """
[[limit]]
name = "Operator"
kind = "gain"
segments = [
  { from = "2 deg", to = "10 deg", level = "27 - 25 log phi dBi" },
  { from = "10 deg", to = "40 deg", level = "-5 dBi" },
]
"""
DENSITY = """
[[limit]]
name = "Operator"
kind = "eirp_density"
bandwidth = "4 kHz"
segments = [{ from = "2 deg", to = "10 deg", level = "50 - 25 log phi - 10 log N dBm" }]
"""
SPECTRUM = """
[[limit]]
name = "Operator"
kind = "spectrum"
point = "off_axis"
state = "disabled"
bandwidth = "100 kHz"
segments = [
  { from = "14.2 GHz", to = "14.28 GHz", level = "40 dBpW" },
  { from = "14.28 GHz", to = "14.3 GHz", level = "-60 - 10 log N dBW" },
]
"""
DISCRIMINATION = """
[[limit]]
name = "Operator"
kind = "discrimination"
more_than = "35 dB"
contour = "-1 dB"
"""


def outcome(found):
    return found.verdict, pytest.approx(found.margin, abs=1e-6), found.at


def test_a_gain_mask_holds_at_every_angle_in_every_plane():
    found = judged(GAIN, source(cut(0), cut(90, co=[(-4, -4, 12)])))
    assert outcome(found) == ("fail", 27 - 25 * log10(4) - 12, -4)
    assert "2° ≤ Φ ≤ 10°: 27 − 25 log Φ dBi" in found.limit


def test_the_lower_limit_holds_where_segments_meet():
    assert outcome(judged(GAIN, source(cut(0, co=[(10, 10, -6)]), cut(90)))) == ("pass", 1, 10)


def test_one_cut_is_enough_only_for_a_mask_of_its_plane():
    assert judged(GAIN, source(cut(0))).verdict == "inconclusive"
    assert judged(GAIN + 'plane = "0 deg"', source(cut(0))).verdict == "pass"
    assert judged(GAIN + 'plane = "0 deg"', source(cut(0, reach=30))).verdict == "inconclusive"


def test_a_segment_between_two_samples_is_not_passed():
    notch = '  { from = "5.02 deg", to = "5.08 deg", level = "-50 dBi" },\n]'
    found = judged(GAIN.replace("\n]", "\n" + notch), source(cut(0), cut(90)))
    assert found.verdict == "inconclusive"
    assert "no sample lies in 5.02°" in found.reasons[0]


def test_a_share_of_the_peaks():
    def lobes(high):
        return source(cut(0, co=[(20 + n, 20 + n, 0 if n < high else -8) for n in range(10)]))

    text = GAIN + 'plane = "0 deg"\npeaks = "90 %"'
    assert (judged(text, lobes(1)).verdict, judged(text, lobes(1)).margin) == ("pass", 3)
    assert (judged(text, lobes(2)).verdict, judged(text, lobes(2)).margin) == ("fail", -5)


def test_polarisation_and_direction_choose_the_evidence():
    text = GAIN + 'polarisation = "Cross-polar"\ndirection = "receive"'
    cuts = cut(0, co=[(20, 20, 9)], cross=[(30, 30, -7)]), cut(90)
    received = source(*cuts, direction="receive", frequency=11e9)
    assert outcome(judged(text, received)) == ("pass", 2, 30)
    assert judged(text, source(*cuts)).verdict == "not_tested"
    assert judged("receive_bands = []\n" + text, source()).verdict == "not_applicable"


def test_a_density_mask_takes_off_ten_log_n():
    found = judged(DENSITY, source(cut(0, co=[(10, 10, 0)]), cut(90), on_axis=carrier(24)))
    assert outcome(found) == ("pass", (20 - 25 - 10) - (24 - PEAK_DBI), 10)
    assert {each.key: each.value for each in found.cases[0].figures}["largest_n"] == 25


def scan(lines=(), low=14.2e9, high=14.3e9, rbw=100e3):
    frequency = np.arange(low, high + 1, 50e3)
    level = np.full(frequency.shape, -100.0)
    for at, dbw in lines:
        level[frequency == at] = dbw
    return Spectrum(frequency, level, rbw, "peak")


def off_axis(spectrum, tuned=CARRIER):
    return MemorySource({SpectrumKey("off_axis", "disabled", tuned): [spectrum]})


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ((14.21e9, -80), ("pass", 0, 14.21e9)),
        ((14.28e9, -79), ("fail", -1, 14.28e9)),
        ((14.29e9, -72), ("pass", 2, 14.29e9)),
    ],
)
def test_a_mask_over_frequency(line, expected):
    assert outcome(judged(SPECTRUM, off_axis(scan([line])))) == expected


def test_the_nominated_band_is_left_out_unless_asked_for():
    leak = scan([(CARRIER, -70)])
    assert judged(SPECTRUM, off_axis(leak)).verdict == "pass"
    assert judged(SPECTRUM + "include_nominated_band = true", off_axis(leak)).verdict == "fail"
    assert judged(SPECTRUM, off_axis(leak, tuned=None)).verdict == "inconclusive"


@pytest.mark.parametrize("spectrum", [scan(high=14.29e9), scan(rbw=None)])
def test_a_short_or_unknown_scan_never_passes(spectrum):
    assert judged(SPECTRUM, off_axis(spectrum)).verdict == "inconclusive"


def test_a_silent_terminal_does_not_pass_a_carrier_on_mask():
    text = SPECTRUM.replace("off_axis", "on_axis").replace("disabled", "carrier_on")
    key = SpectrumKey("on_axis", "carrier_on", CARRIER)
    assert (
        judged(
            text, MemorySource({key: [scan([(CARRIER + n * 50e3, 30) for n in range(-10, 11)])]})
        ).verdict
        == "pass"
    )
    assert judged(text, MemorySource({key: [scan()]})).verdict == "inconclusive"


def test_a_spot_check_counts_only_inside_the_mask():
    key = SpectrumKey("off_axis", "disabled", CARRIER)

    def verdict(at, with_scan=True):
        spot = {replace(key, probe=True): [scan([(at, -50)], at - 1e6, at + 1e6)]}
        return judged(SPECTRUM, MemorySource(({key: [scan()]} if with_scan else {}) | spot)).verdict

    assert (verdict(10e9), verdict(14.21e9), verdict(10e9, False)) == ("pass", "fail", "not_tested")


@pytest.mark.parametrize(("below", "verdict"), [(36, "pass"), (35, "fail"), (31, "fail")])
def test_a_higher_discrimination(below, verdict):
    cuts = [cut(plane, cross=[(-2, 2, PEAK_DBI - below)], reach=2) for plane in (0, 45, 90)]
    found = judged(DISCRIMINATION, source(*cuts))
    assert (found.verdict, found.margin) == (verdict, pytest.approx(below - 35))
    assert judged(DISCRIMINATION, source(*cuts[:2])).verdict != "pass"
