"""The judge on campaigns read from disk: units, angles, and real measurement files."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from pytest_ets300159 import EtsError
from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.readers import RecordedSource
from pytest_ets300159.standards.ets300159 import ETS_300_159

from .build import GHZ, expect, scan

SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "samples"
needs_samples = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the real files are not here")

DECLARATION = """
format = 1
[equipment]
manufacturer = "Synthetic"
model = "T-1"
antenna_diameter = "1 m"
simultaneous_transmitters = 1
nominated_bandwidth = "2 MHz"
occupied_bandwidth = "1 MHz"
"""
OFF_AXIS = '[[spectrum]]\npoint = "off_axis"\nstate = "disabled"\ncarrier = "14.25 GHz"\n'
FROM_DBPW = {
    "dBpW": lambda level: level,
    "dBW": lambda level: level - 120,
    "dBm": lambda level: level - 90,
    "W": lambda level: 10 ** (level / 10) * 1e-12,
    "dBµV": lambda level: level + 10 * math.log10(50),
}


def judge_of(folder, entries):
    path = folder / "ets300159.toml"
    path.write_text(DECLARATION + entries, encoding="utf-8")
    campaign = load_campaign(path)
    source = RecordedSource(campaign)
    return lambda requirement: ETS_300_159.judge(requirement, campaign, source)


def table_1(folder, level, unit="dBpW", more=""):
    trace = scan({5 * GHZ: level})
    rows = np.column_stack([trace.frequency_hz, FROM_DBPW[unit](trace.eirp_dbpw)])
    heading = f"Frequency (Hz),Level ({unit})"
    np.savetxt(
        folder / "scan.csv", rows, "%.17g", ",", header=heading, comments="", encoding="utf-8"
    )
    entry = f'{OFF_AXIS}file = "scan.csv"\nrbw = "100 kHz"\ndetector = "peak"\n{more}'
    return judge_of(folder, entry)("6.1a")


@pytest.mark.parametrize("unit", FROM_DBPW)
@pytest.mark.parametrize(("excess", "verdict"), [(0, "pass"), (1e-6, "fail")])
def test_the_unit_does_not_matter_even_on_the_limit(tmp_path, unit, excess, verdict):
    result = table_1(tmp_path, 48 + excess, unit, 'corrections = [{ loss = "0 dB" }]')
    expect(result, verdict, -excess, within=1e-9)


@pytest.mark.parametrize(
    ("angle", "verdict"), [(7, "not_tested"), (-7, "not_tested"), (7.1, "fail")]
)
def test_evidence_at_7_degrees_or_less_does_not_count(tmp_path, angle, verdict):
    expect(table_1(tmp_path, 50, more=f'angle = "{angle} deg"'), verdict)


def test_a_frequency_outside_a_correction_table_has_no_upper_bound(tmp_path):
    (tmp_path / "cable.csv").write_text("Frequency (MHz),Loss (dB)\n900,1\n18000,1\n")
    result = table_1(tmp_path, 40, "dBm", 'corrections = [{ loss = "cable.csv" }]')
    expect(result, "inconclusive", 7, saying="no data from 18 to 40 GHz")


def sample(name):
    return f"file = {json.dumps((SAMPLES / name).as_posix())}\n"


@needs_samples
def test_a_real_offset_dish_fails_discrimination_and_is_too_short_for_a_gain_mask(tmp_path):
    entry = '[[pattern]]\ndirection = "transmit"\nfrequency = "14 GHz"\nset = 3\n'
    judge = judge_of(tmp_path, entry + sample("patterns/offset1m_ku_icomp3_linear.cut"))
    expect(judge("6.7-1"), "fail", -3.3, within=0.15)
    expect(judge("6.7-2"), "fail", -4.1, within=0.15)
    for requirement in ("6.6-1-co", "6.6-1-cross", "6.6-2-co", "6.6-2-cross", "6.6-3"):
        assert judge(requirement).verdict in ("inconclusive", "fail")


@needs_samples
def test_a_real_sparse_scan_does_not_pass(tmp_path):
    result = judge_of(tmp_path, OFF_AXIS + sample("spectra/N9010A_10-26.5GHz.csv"))("6.1a")
    expect(result, "inconclusive", saying="960 MHz to 10 GHz and 26.5 to 40 GHz")
    expect(result, "inconclusive", saying="step of 16.5 MHz and an RBW of 3 MHz")


def entry(folder, name, rows, keys):
    table = "".join(f"{hertz:.0f},{dbpw}\n" for hertz, dbpw in rows)
    (folder / name).write_text("Frequency (Hz),Level (dBpW)\n" + table)
    return f'{OFF_AXIS}file = "{name}"\n{keys}\n'


def swept(folder, name, spurs, keys, **settings):
    trace = scan(spurs, **settings)
    return entry(folder, name, zip(trace.frequency_hz, trace.eirp_dbpw.round(3), strict=True), keys)


PEAK, RMS = 'rbw = "1 MHz"\ndetector = "peak"\n', 'rbw = "100 kHz"\ndetector = "rms"\n'
AROUND = {"span": (4.99 * GHZ, 5.01 * GHZ), "step": 25e3}


@pytest.mark.parametrize(
    ("key", "one", "same", "other"),
    [
        ("angle", "-30 deg", "330 deg", "30 deg"),
        ("polarisation", "Vertical", " VERTICAL", "Horizontal"),
        ("temperature", "-30 degC", "243.15 K", "23 degC"),
        ("supply_voltage", "230 V", "230.0 VAC", "207 V"),
    ],
)
def test_one_set_up_may_be_spelt_in_two_ways(tmp_path, key, one, same, other):
    coarse = swept(tmp_path, "a.csv", {5 * GHZ: 49}, f'{PEAK}{key} = "{one}"')
    for value, verdict in ((same, "pass"), (other, "inconclusive")):
        fine = swept(tmp_path, "b.csv", {5 * GHZ: 47}, f'{RMS}{key} = "{value}"', **AROUND)
        expect(judge_of(tmp_path, coarse + fine)("6.1a"), verdict)


@pytest.mark.parametrize(("finals", "verdict"), [("true", "pass"), ("false", "inconclusive")])
def test_finals_may_be_listed_in_any_order(tmp_path, finals, verdict):
    peaks = {hertz * GHZ: 52 for hertz in (7, 2, 5, 6, 3, 8, 4, 9, 9.5)}
    rows = [(hertz, 45) for hertz in peaks]
    entries = swept(tmp_path, "a.csv", peaks, PEAK) + entry(
        tmp_path, "b.csv", rows, f"{RMS}finals = {finals}"
    )
    expect(judge_of(tmp_path, entries)("6.1a"), verdict)


@pytest.mark.parametrize("duty", ['"25 %"', "0.25"])
@pytest.mark.parametrize(
    ("detector", "verdict", "rise"), [("rms", "fail", 6.02), ("peak", "pass", 0)]
)
def test_a_mean_is_raised_to_the_level_in_a_burst(tmp_path, duty, detector, verdict, rise):
    keys = f'rbw = "100 kHz"\ndetector = "{detector}"\nduty_cycle = {duty}'
    entries = swept(tmp_path, "a.csv", {}, PEAK) + swept(
        tmp_path, "b.csv", {5 * GHZ: 45}, keys, **AROUND
    )
    expect(judge_of(tmp_path, entries)("6.1a"), verdict, 3 - rise)


@pytest.mark.parametrize("duty", ['"0 %"', "25", "true", '"120 %"'])
def test_a_duty_cycle_is_a_share_of_the_time(tmp_path, duty):
    with pytest.raises(EtsError, match="duty_cycle"):
        judge_of(tmp_path, swept(tmp_path, "a.csv", {}, f"{RMS}duty_cycle = {duty}"))


@pytest.mark.parametrize(("level", "verdict"), [(123, "pass"), (125, "fail")])
def test_a_spot_check_can_fail_carrier_suppression(tmp_path, level, verdict):
    keys, band = 'rbw = "4 kHz"\ndetector = "peak"\n', {"step": 1e3}
    whole = swept(tmp_path, "a.csv", {}, keys, span=(14.248 * GHZ, 14.252 * GHZ), **band)
    spot = swept(
        tmp_path,
        "b.csv",
        {14.25 * GHZ: level},
        keys + "probe = true",
        span=(14.2499 * GHZ, 14.2501 * GHZ),
        **band,
    )
    expect(
        judge_of(tmp_path, (whole + spot).replace("off_axis", "on_axis"))("6.5"),
        verdict,
        124 - level,
    )


def test_a_spot_check_with_no_bound_does_not_pass(tmp_path):
    spot = swept(tmp_path, "b.csv", {}, 'rbw = "100 kHz"\nprobe = true\nangle = "9 deg"', **AROUND)
    expect(judge_of(tmp_path, swept(tmp_path, "a.csv", {}, PEAK) + spot)("6.1a"), "inconclusive")
