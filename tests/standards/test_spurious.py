"""Clause 6.1: off-axis spurious radiation."""

from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.evidence import MemorySource, Spectrum, SpectrumKey
from pytest_ets300159.standards.ets300159 import ETS_300_159

from ..judge.build import (
    CARRIER,
    GHZ,
    KHZ,
    MHZ,
    K,
    both,
    campaign,
    db,
    expect,
    grid,
    judge,
    scan,
    zoom,
)

TABLE_1 = {0.96: 48, 5: 48, 10.7: 48, 10.701: 54, 13.8: 54, 21.2: 54, 21.201: 60, 28.5: 60, 40: 60}
TABLE_2 = {
    **{0.96: 49, 3.4: 49, 3.401: 55, 10.7: 55, 10.701: 61, 21.2: 61, 21.201: 67, 40: 67},
    **{13.599: 61, 13.601: 78, 14.899: 78, 14.901: 61},
    **{27.999: 67, 28.001: 78, 28.999: 78, 29.001: 67},
}


def hertz(gigahertz):
    return float(round(gigahertz * GHZ))


def carrier_on(*spectra):
    return judge("6.1b", off={"carrier_on": spectra})


@pytest.mark.parametrize(("excess", "verdict"), [(0, "pass"), (0.1, "fail")])
@pytest.mark.parametrize(
    ("requirement", "state", "gigahertz", "limit"),
    [("6.1a", "disabled", *row) for row in TABLE_1.items()]
    + [("6.1b", "carrier_on", *row) for row in TABLE_2.items()],
)
def test_the_tables(requirement, state, gigahertz, limit, excess, verdict):
    at = hertz(gigahertz)
    expect(judge(requirement, off={state: both({at: limit + excess})}), verdict, -excess, at=at)


def test_a_failure_reads_like_an_engineers_note():
    assert judge("6.1a", off={"disabled": both({10.7 * GHZ: 51})}).reasons == (
        "51.0 dBpW at 10.700 GHz is 3.0 dB over Table 1 "
        "(48 dBpW; the lower limit holds at a transition)",
    )


@pytest.mark.parametrize(("offset", "verdict"), [(0.8, "pass"), (-0.8, "pass"), (1.3, "fail")])
def test_the_nominated_band_is_left_out(offset, verdict):
    expect(judge("6.1a", off={"disabled": both({CARRIER + offset * MHZ: 80})}), verdict)


def test_a_coarse_bin_that_holds_the_carrier_neither_passes_nor_fails():
    expect(carrier_on(scan({CARRIER: 110})), "inconclusive", saying="nominated band")


@pytest.mark.parametrize(("at", "verdict"), [(14.3 * GHZ, "inconclusive"), (5 * GHZ, "fail")])
def test_without_a_carrier_a_level_in_the_transmit_band_may_be_the_carrier(at, verdict):
    expect(judge("6.1b", off={"carrier_on": both({at: 110})}, carrier=None), verdict)


def test_a_carrier_outside_the_transmit_band_excuses_nothing():
    result = judge("6.1a", off={"disabled": both({5 * GHZ: 60})}, carrier=5 * GHZ)
    expect(result, "inconclusive", saying="outside the declared transmit band")


def test_carrier_off_is_judged_if_given_but_is_not_enough():
    clean, loud = [scan()], [scan({5 * GHZ: 56})]
    expect(judge("6.1b", off={"carrier_on": clean}), "pass", 29)
    expect(judge("6.1b", off={"carrier_on": clean, "carrier_off": loud}), "fail", -1)
    expect(judge("6.1b", off={"carrier_off": clean}), "inconclusive")


@pytest.mark.parametrize(("level", "verdict"), [(40, "pass"), (50, "fail")])
def test_a_spot_check_can_fail_but_opens_no_gap(level, verdict):
    key = SpectrumKey("off_axis", "disabled", CARRIER)
    spot = replace(key, carrier_hz=14.1 * GHZ, probe=True)
    evidence = MemorySource({key: [scan()], spot: [zoom({5 * GHZ: level})]})
    expect(ETS_300_159.judge("6.1a", campaign(), evidence), verdict, 48 - level)


@pytest.mark.parametrize("gigahertz", [13.6, 14.9, 28, 29])
def test_the_allowance_includes_its_edges(gigahertz):
    at = hertz(gigahertz)
    fine = scan({at: 75}, span=(at - 12 * MHZ, at + 12 * MHZ), step=100 * KHZ)
    expect(carrier_on(scan({at: 75}), fine), "pass", 3, at=at)


def test_the_allowance_has_the_standards_bands_to_the_hertz():
    key = SpectrumKey("off_axis", "carrier_on", CARRIER)
    rule = ETS_300_159.by_id["6.1b"].rule(campaign().equipment, key)
    assert rule.bandwidth == 100 * KHZ
    assert [(each.low, each.high) for each in rule.pieces if each.signal_sum] == [
        (13.6e9, CARRIER - MHZ),
        (CARRIER + MHZ, 14.9e9),
        (28e9, 29e9),
    ]


@pytest.mark.parametrize("start", [13.815 * GHZ, 28.515 * GHZ])
@pytest.mark.parametrize(
    ("apart", "margin"), [(5, 2 - db(2)), (19.9, 2 - db(2)), (20, 2 - db(2)), (20.1, 2)]
)
def test_signals_within_a_sliding_20_mhz_add_in_watts(start, apart, margin):
    result = carrier_on(*both({start: 76, start + apart * MHZ: 76}))
    expect(result, "pass" if margin > 0 else "fail", margin)


def test_the_sum_passes_at_equality():
    expect(carrier_on(*both({13.8 * GHZ: 78 - db(2), 13.81 * GHZ: 78 - db(2)})), "pass", 0)


def test_the_sum_reaches_across_the_nominated_band():
    lines = {CARRIER - 5 * MHZ: 76, CARRIER: 110, CARRIER + 5 * MHZ: 76}
    expect(carrier_on(*both(lines)), "fail", 2 - db(2))


def test_signals_seen_by_separate_fine_scans_add():
    first, second = {13.8 * GHZ: 76}, {13.812 * GHZ: 76}
    fine = zoom(first, reach=6 * MHZ), zoom(second, reach=6 * MHZ)
    expect(carrier_on(scan(first | second), *fine), "fail", 2 - db(2))


@pytest.mark.parametrize(("start", "limit"), [(13.8 * GHZ, 61), (28.5 * GHZ, 67)])
@pytest.mark.parametrize(("excess", "verdict"), [(-0.5, "pass"), (0, "pass"), (0.05, "fail")])
def test_signals_at_or_under_the_limit_do_not_count(start, limit, excess, verdict):
    """Fifteen of them would break the sum, so the margin is their distance from the limit."""
    lines = {start + n * MHZ: limit + excess for n in range(1, 16)} | {start: 77}
    expect(carrier_on(*both(lines)), verdict, -excess)


@pytest.mark.parametrize(
    ("detector", "rbw", "step"),
    [("rms", 100, 2), ("peak", 100, 10), ("peak", 100, 100), ("sample", 100, 25), ("rms", 10, 2)],
)
def test_a_line_counts_once_however_many_samples_it_spans(detector, rbw, step):
    lines = {13.8 * GHZ: 74, 13.805 * GHZ: 74}
    fine = zoom(lines, detector=detector, rbw=rbw * KHZ, step=step * KHZ, is_power_averaged=True)
    expect(carrier_on(scan(lines), fine), "pass", 4 - db(2), at=13.8 * GHZ)


def test_a_line_held_in_two_peak_bins_counts_once():
    """On the edge between two bins it fills both, and is 12 dB down at their far edges."""
    readings = dict(zip(13.8 * GHZ + np.arange(4) * 100 * KHZ, (64.96, 77, 77, 64.96), strict=True))
    fine = scan(readings, span=(13.79 * GHZ, 13.81 * GHZ), step=100 * KHZ)
    expect(carrier_on(scan(), fine), "pass", 1)


def test_the_sum_takes_the_tighter_bound_and_not_always_the_narrower_filter():
    """70 dBpW in 10 kHz may be noise of 80 dBpW, until a filter of 100 kHz reads the same."""
    line, near = {13.8 * GHZ: 70}, {"span": (13.79 * GHZ, 13.81 * GHZ), "step": 100 * KHZ}
    expect(carrier_on(scan(), scan(line, rbw_hz=10 * KHZ, **near), scan(line, **near)), "pass", 8)


@pytest.mark.parametrize(("width", "counted"), [(2, 2), (5, 5), (30, 20)])
def test_a_broad_signal_counts_by_its_integral(width, counted):
    frequency = grid(13.79 * GHZ, 13.85 * GHZ, 20 * KHZ)
    is_inside = (frequency >= 13.8 * GHZ) & (frequency < 13.8 * GHZ + width * MHZ)
    fine = Spectrum(frequency, np.where(is_inside, 64, 20) - 120, 100 * KHZ, "rms")
    margin = max(78 - 64 - db(10 * counted / K), 61 - 64)
    expect(carrier_on(scan(), fine), "pass" if margin > 0 else "fail", margin)


@pytest.mark.parametrize(("level", "verdict"), [(61, "pass"), (75, "inconclusive"), (79, "fail")])
def test_a_coarse_bin_may_hide_several_signals(level, verdict):
    expect(carrier_on(scan({13.8 * GHZ: level})), verdict)


@pytest.mark.parametrize(("length", "verdict"), [("10 m", "pass"), ("9.9 m", "inconclusive")])
def test_a_short_cable_is_the_set_ups_fault(length, verdict):
    expect(judge("6.1c", campaign(conditions={"cable_length": length})), verdict)


@pytest.mark.parametrize("reach", [1 * MHZ, 4 * MHZ])
def test_a_signal_is_not_counted_again_in_the_rest_of_its_coarse_bin(reach):
    line = {13.8 * GHZ: 76}
    result = judge("6.1b", off={"carrier_on": [scan(line), zoom(line, reach=reach)]})
    expect(result, "pass", 2)
    assert result.best_margin == pytest.approx(2, abs=0.01)
    assert "could hide" in result.cases[0].warnings[0]


def test_a_worst_point_without_an_upper_bound_says_so():
    def note(detector):
        result = judge("6.1a", off={"disabled": [scan({5 * GHZ: 40}, detector=detector)]})
        return result.cases[0].worst_points[0].note

    assert "lower bound only" in note("sample")
    assert "lower bound" not in note("peak")
