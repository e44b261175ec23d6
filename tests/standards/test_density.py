"""Clause 6.4: off-axis EIRP density, and the headroom that it leaves."""

from dataclasses import replace
from math import log10

import numpy as np
import pytest

from pytest_ets300159.evidence import Inventory, PatternKey, SpectrumKey
from pytest_ets300159.standards.ets300159.clause_6_4 import CO

from ..judge.build import (
    CARRIER,
    GAIN,
    GHZ,
    KHZ,
    NEAR,
    antenna,
    beam,
    campaign,
    cut,
    db,
    expect,
    figures,
    judge,
    on_axis,
    pattern,
    raster,
    scan,
)

DENSITY = 36.0
"""dBW in 40 kHz, on the axis."""
SENDING = on_axis(power=DENSITY + db(25), span=NEAR)
TABLE_3 = {
    **{angle: 33 - 25 * log10(angle) for angle in (2.5, 7)},
    **{angle: 36 - 25 * log10(angle) for angle in (9.3, 48)},
    **{7.1: 12, 9.2: 12, 48.1: -6, 180: -6},
}
TABLE_4 = {angle: 23 - 25 * log10(angle) for angle in (2.5, 7)} | {7.1: 2, 9.2: 2}


def gain_for(eirp):
    return eirp - DENSITY + GAIN


def density(patterns, polarisation="co", terminal=None, trace=SENDING):
    return judge(f"6.4-{polarisation}", terminal, on={"carrier_on": [trace]}, transmit=patterns)


@pytest.mark.parametrize(("excess", "verdict"), [(0, "pass"), (0.01, "fail")])
@pytest.mark.parametrize(
    ("polarisation", "angle", "limit"),
    [("co", *row) for row in TABLE_3.items()] + [("cross", *row) for row in TABLE_4.items()],
)
def test_the_tables_less_ten_log_n(polarisation, angle, limit, excess, verdict):
    patterns = antenna(**{polarisation: {angle: gain_for(limit - db(4) + excess)}})
    result = density(patterns, polarisation, campaign(simultaneous_transmitters=4))
    expect(result, verdict, -excess, at=angle, within=1e-6)


def test_there_is_no_allowance_for_one_peak_in_ten():
    lobes = {60 + n: gain_for(-9) for n in range(30)} | {-100: gain_for(-5)}
    expect(density(antenna(lobes)), "fail", -1, at=-100)


def test_the_flank_of_a_lobe_is_judged():
    expect(
        density(antenna({2.4: gain_for(26), 2.5: gain_for(25), 5: 0})), "fail", TABLE_3[2.5] - 25
    )


def test_the_highest_density_inside_the_nominated_band_counts():
    lines = {CARRIER + 800 * KHZ: DENSITY + 3, CARRIER + 1500 * KHZ: DENSITY + 10}
    trace = on_axis(lines, power=DENSITY + db(25), span=NEAR)
    expect(density(antenna({60: gain_for(-10)}), trace=trace), "pass", 1)


def test_under_shared_risk_the_spectrums_uncertainty_moves_nothing():
    trace = replace(SENDING, uncertainty_db=2.0)
    expect(density(antenna({60: gain_for(-7)}), trace=trace), "pass", 1)


def test_every_pattern_in_the_band_is_used():
    near, far = (
        antenna({60: gain_for(eirp)}, frequency=f * GHZ) for eirp, f in ((-8, 14.3), (0, 14))
    )
    assert [(case.case, case.verdict) for case in density(far + near).cases] == [
        ("carrier_on-14.25GHz", "pass"),
        ("carrier_on-14.25GHz-pattern-14GHz", "fail"),
    ]


def test_each_carrier_and_each_pattern_has_its_nearest():
    scans = [SpectrumKey("on_axis", "carrier_on", f * GHZ) for f in (14.0, 14.05, 14.4)]
    patterns = [PatternKey("transmit", f * GHZ) for f in (14.0, 14.25, 14.5)]
    cases = CO.plan(campaign(), Inventory(tuple(scans), tuple(patterns)))
    pairs = [(case.spectrum.carrier_hz / GHZ, case.pattern.frequency_hz / GHZ) for case in cases]
    assert pairs == [(14.0, 14.0), (14.05, 14.0), (14.4, 14.5), (14.4, 14.25)]


def test_a_cut_without_the_axis_takes_the_lowest_gain_that_the_others_show():
    lower = cut(plane=90.0, main=lambda angle: beam(angle) - 2)
    outer = cut({60: gain_for(-7)}, span=(30, 90), plane=45.0)
    expect(density(pattern(cut(), lower, outer)), "fail", -1, at=60)


@pytest.mark.parametrize(("floor", "verdict"), [(-1, "inconclusive"), (-1.1, "fail")])
def test_the_ranges_floor_is_on_the_scale_of_the_gain(floor, verdict):
    expect(density(pattern(cut({60: 5}), cut(plane=90.0), noise_floor_dbi=floor)), verdict, -4)


def test_every_sample_of_a_raster_is_judged():
    def flank(x, y):
        return gain_for(TABLE_3[2.5]) + 1 - 5 * np.hypot(x - 2.4, y - 0.7)

    lobed = raster(lambda x, y: -60, co=flank, reach=4, step=0.1)
    x, y = np.meshgrid(*[np.arange(-40, 41) / 10] * 2)
    phi = np.degrees(np.arccos(np.cos(np.radians(x)) * np.cos(np.radians(y))))
    margins = (gain_for(33 - 25 * np.log10(phi + 1e-12)) - flank(x, y))[phi >= 2.5]
    expect(density(antenna() + lobed), "fail", margins.min(), within=1e-6)


def test_two_equally_near_patterns_are_both_used():
    low, high = (
        antenna({60: gain_for(eirp)}, frequency=f * GHZ) for eirp, f in ((-8, 14), (0, 14.5))
    )
    expect(density(low + high), "fail", -6)


@pytest.mark.parametrize(("angle", "margin"), [(100, 1), (70, -9), (130, -9)])
def test_spill_over_raises_table_3_to_4_dbw(angle, margin):
    terminal = campaign(spillover=[["60 deg", "120 deg"]], simultaneous_transmitters=2)
    result = density(antenna({angle: gain_for(3 - db(2))}), terminal=terminal)
    expect(result, "pass" if margin > 0 else "fail", margin)


@pytest.mark.parametrize(("polarisation", "verdict"), [("co", "pass"), ("cross", "fail")])
def test_the_orbit_plane_eases_table_3_but_not_table_4(polarisation, verdict):
    finding = {"marked": True, "alignable": True, "accuracy": "0.5 deg"}
    terminal = campaign(orbit_plane_antenna=True, inspection={"orbit_plane": finding})
    lobe = {8: gain_for(15)}
    expect(density(pattern(cut(), cut(lobe, lobe, plane=90.0)), polarisation, terminal), verdict)


@pytest.mark.parametrize(("eirp", "verdict"), [(-7, "pass"), (0, "inconclusive"), (5, "fail")])
def test_a_wide_filter_leaves_the_density_between_bounds(eirp, verdict):
    wide = scan({CARRIER: DENSITY + 120}, span=NEAR, step=100 * KHZ, rbw_hz=400 * KHZ)
    result = density(antenna({60: gain_for(eirp)}), trace=wide)
    expect(result, verdict, -6 - eirp)
    assert result.best_margin == pytest.approx(4 - eirp)


@pytest.mark.parametrize(
    ("trace", "reason"),
    [
        (on_axis(span=(CARRIER - 600 * KHZ, CARRIER + 600 * KHZ)), "no data from 14.249 to"),
        (on_axis(power=None, span=NEAR), "no carrier shows"),
    ],
)
def test_the_carrier_and_the_whole_nominated_band_must_be_seen(trace, reason):
    expect(density(antenna(), trace=trace), "inconclusive", saying=reason)


def test_a_cut_without_its_main_beam_gives_no_on_axis_gain():
    whole = cut({60: 0})
    is_aside = np.abs(whole.angle_deg) > 2
    hollow = replace(
        whole, angle_deg=whole.angle_deg[is_aside], co_dbi=whole.co_dbi[is_aside], cross_dbi=None
    )
    expect(density(pattern(hollow)), "inconclusive", saying="G(0) is unknown")


@pytest.mark.parametrize(
    ("margin", "n", "largest"), [(7, 1, 5), (db(4), 2, 8), (-2, 4, 2), (-1, 1, 0)]
)
def test_headroom(margin, n, largest):
    gain = gain_for(-6 - db(n) - margin)
    result = density(antenna({-60: gain}), terminal=campaign(simultaneous_transmitters=n))
    assert figures(result) == pytest.approx(
        {
            "density_dbw": DENSITY,
            "highest_density_dbw": DENSITY + margin,
            "largest_n": largest,
            "highest_input_density_dbw": DENSITY + margin - GAIN,
            "limiting_angle_deg": -60,
        }
    )


def test_headroom_from_a_pattern_alone():
    result = judge("6.4-co", transmit=antenna({8: 5}))
    expect(result, "not_tested", saying="no spectrum")
    assert figures(result) == {"highest_input_density_dbw": 12 - 5, "limiting_angle_deg": 8}
    assert result.cases[0].figures[0].text == "7.00 dBW in 40 kHz"


def test_headroom_from_too_little_pattern_says_so():
    result = judge("6.4-co", transmit=pattern(cut({8: 5}, span=(-10, 10))))
    assert "not enough to rely on" in result.cases[0].figures[0].text


@pytest.mark.parametrize(
    ("width", "margin", "verdict"),
    [(1.2e6, 0.1, "pass"), (2e6, 2.9, "inconclusive"), (2e6, 3.1, "pass"), (2e6, -1, "fail")],
)
def test_nothing_passes_only_because_the_carrier_was_wider_than_declared(width, margin, verdict):
    trace = on_axis(power=DENSITY + db(width / 40e3), width=width, span=NEAR)
    result = density(antenna({60: gain_for(-6 - margin)}), trace=trace)
    expect(result, verdict, margin, saying="3 dB denser" if verdict == "inconclusive" else None)
