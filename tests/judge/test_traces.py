"""From a trace to the power in any 100 kHz, seen through clause 6.1a (48 dBpW below 10.7 GHz)."""

from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.evidence import Spectrum, SpectrumKey
from pytest_ets300159.judge.spectrum.rescan import to_rescan
from pytest_ets300159.standards.ets300159 import ETS_300_159

from .build import CARRIER, GHZ, KHZ, MHZ, K, campaign, db, expect, judge, scan, zoom

PATCH = (4.99 * GHZ, 5.01 * GHZ)


def disabled(*spectra, terminal=None):
    return judge("6.1a", terminal, off={"disabled": spectra})


def bounds(*spectra):
    """The lower and upper bound in dBpW."""
    result = disabled(*spectra)
    return 48 - result.best_margin, 48 - result.margin


def patch(spurs=None, **settings):
    return scan(spurs, span=PATCH, **settings)


def rows(spectrum, index):
    return replace(
        spectrum, frequency_hz=spectrum.frequency_hz[index], eirp_dbw=spectrum.eirp_dbw[index]
    )


@pytest.mark.parametrize(
    ("detector", "step"), [("peak", 1 * MHZ), ("rms", 100 * KHZ / 3), ("sample", 100 * KHZ / 3)]
)
def test_at_the_reference_bandwidth_the_reading_stands(detector, step):
    trace = patch({5 * GHZ: 45}, detector=detector, step=step, is_power_averaged=True)
    assert bounds(trace) == pytest.approx((45, 45))


def test_single_samples_of_noise_may_read_8_db_low():
    assert bounds(patch({5 * GHZ: 45}, detector="sample", step=25 * KHZ)) == pytest.approx((45, 53))


@pytest.mark.parametrize(("level", "is_warned"), [(45.3, False), (45.4, True)])
def test_rms_near_the_limit_warns_of_several_lines(level, is_warned):
    (case,) = disabled(scan(), zoom({5 * GHZ: level})).cases
    assert case.verdict == "pass"
    assert any("several lines" in each for each in case.warnings) == is_warned


@pytest.mark.parametrize(
    ("apart", "verdict"), [(3, "fail"), (4, "inconclusive"), (5, "inconclusive"), (6, "pass")]
)
def test_two_lines_that_may_share_a_window_are_added(apart, verdict):
    """Bins of 25 kHz. Lines on the near edges of bins five apart are 100 kHz from each other."""
    lines = {5 * GHZ + n * 25 * KHZ: 46.5 - db(25 / 3 / K) for n in (0, apart)}
    fine = patch(lines, rbw_hz=3 * KHZ, step=25 * KHZ, detector="rms", floor=-20.0)
    expect(disabled(scan(), fine), verdict, 1.5 - (0 if verdict == "pass" else db(2)))


@pytest.mark.parametrize(("count", "counted"), [(6, 6), (7, 4)])
def test_like_bins_are_noise_only_if_they_outlast_what_a_window_can_touch(count, counted):
    """B + 3 RBW touches six bins of 25 kHz, and B holds four."""
    bins = {5 * GHZ + n * 25 * KHZ: 40 - db(25 / 3 / K) for n in range(count)}
    fine = patch(bins, rbw_hz=3 * KHZ, step=25 * KHZ, detector="rms", floor=-20.0)
    assert bounds(fine)[1] == pytest.approx(40 + db(counted), abs=0.01)


@pytest.mark.parametrize(("detector", "step"), [("rms", 25 * KHZ), ("sample", 10 * KHZ)])
@pytest.mark.parametrize("factor", [K, 1.2])
def test_narrow_readings_of_noise_are_summed_over_the_window(detector, step, factor):
    trace = patch(
        floor=30, rbw_hz=10 * KHZ, detector=detector, step=step, noise_bandwidth_factor=factor
    )
    assert bounds(trace) == pytest.approx((40 - db(factor),) * 2)


def test_the_window_slides():
    """Two lines 80 kHz apart, either side of a multiple of 100 kHz, add up."""
    lines = {5 * GHZ - 40 * KHZ: 46, 5 * GHZ + 40 * KHZ: 46}
    expect(disabled(zoom(lines, rbw=3 * KHZ, step=KHZ, reach=MHZ)), "fail", 2 - db(2), within=0.2)


def test_a_window_is_never_less_than_its_highest_reading():
    assert bounds(zoom({5 * GHZ: 45}, rbw=75 * KHZ)) == pytest.approx((45, 45), abs=0.05)


@pytest.mark.parametrize(
    ("reading", "verdict"), [(48, "pass"), (58, "inconclusive"), (58.1, "fail")]
)
def test_a_wide_filter_may_have_read_noise_or_a_line(reading, verdict):
    trace = scan({5 * GHZ: reading}, rbw_hz=1 * MHZ)
    assert bounds(trace) == pytest.approx((reading - 10, reading))
    expect(disabled(trace), verdict)


@pytest.mark.parametrize(
    ("reading", "verdict"), [(38, "pass"), (48, "inconclusive"), (48.1, "fail")]
)
def test_a_narrow_peak_reading_may_be_one_line_or_noise(reading, verdict):
    trace = scan({5 * GHZ: reading}, rbw_hz=10 * KHZ)
    assert bounds(trace) == pytest.approx((reading, reading + 10))
    expect(disabled(trace), verdict)


def test_a_wide_rms_bin_dilutes_a_line():
    trace = scan({5 * GHZ: 40}, detector="rms")
    assert bounds(trace) == pytest.approx((40, 40 + db(100 / K)))
    expect(disabled(trace), "inconclusive", saying="measure 4.995 to 5.005 GHz again")


def test_a_line_split_between_two_wide_rms_bins_is_put_together():
    trace = scan({5 * GHZ: 27, 5.01 * GHZ: 27}, detector="rms", floor=-20)
    assert bounds(trace)[1] == pytest.approx(27 + db(200 / K), abs=0.01)


@pytest.mark.parametrize("count", [3, 8])
def test_a_few_wide_rms_bins_that_are_alike_may_still_hold_split_lines(count):
    """Each holds 47 dBpW, which may be half of a line of 50 dBpW."""
    readings = {5 * GHZ + n * 10 * MHZ: 47 - db(100 / K) for n in range(count)}
    expect(disabled(scan(readings, detector="rms", floor=-20)), "inconclusive", 1 - db(2))


@pytest.mark.parametrize(("reading", "verdict"), [(20, "inconclusive"), (49, "fail")])
def test_sparse_samples_leave_the_space_between_them_unmeasured(reading, verdict):
    result = disabled(scan({5 * GHZ: reading}, detector="sample"))
    expect(result, verdict)
    assert (result.margin, result.best_margin) == (-1 if reading > 48 else None, 48 - reading)


@pytest.mark.parametrize("rbw", [75 * KHZ, 100 * KHZ])
@pytest.mark.parametrize("offset", [0, 0.2, 0.5])
def test_a_line_between_samples_is_restored(rbw, offset):
    trace = zoom({5 * GHZ: 47}, rbw=rbw, step=rbw, detector="sample", reach=(20 + offset) * rbw)
    upper = bounds(replace(trace, is_power_averaged=True))[1]
    # A sum of samples one RBW apart is uncertain by 6 % either way.
    assert 47 - 0.03 <= upper <= 47 + (0.01 if rbw == 100 * KHZ else 0.5)


def test_a_window_takes_no_power_from_the_next_piece():
    """53 dBpW in every 100 kHz above 10.7 GHz is within the limit there."""
    fine = scan(span=(10.69 * GHZ + 5 * KHZ, 10.71 * GHZ), step=10 * KHZ, floor=0)
    level = np.where(fine.frequency_hz > 10.7 * GHZ, 53 - db(10 / K) - 120, fine.eirp_dbw)
    fine = Spectrum(fine.frequency_hz, level, 10 * KHZ, "rms")
    expect(disabled(scan(), fine), "pass", 1)


@pytest.mark.parametrize(("inset", "verdict"), [(5 * MHZ, "pass"), (6 * MHZ, "inconclusive")])
def test_a_reading_belongs_to_its_whole_bin(inset, verdict):
    expect(disabled(scan(span=(960 * MHZ + inset, 39.99 * GHZ + inset))), verdict)


def test_rows_missing_from_a_scan_are_a_gap():
    holed = rows(scan(), np.arange(3905) != 1000)
    expect(disabled(holed), "inconclusive", saying="no data from 10.955 to 10.965 GHz")


def test_a_list_of_markers_covers_nothing_between_them():
    expect(disabled(rows(scan(), [0, 1952, 3904])), "inconclusive")


def test_one_file_may_change_its_step():
    frequency = np.append(np.arange(960 * MHZ, 10 * GHZ, 2 * MHZ), np.arange(10, 40.01, 0.02) * GHZ)
    trace = Spectrum(frequency, np.full(frequency.size, -100.0), 100 * KHZ, "peak")
    expect(disabled(trace), "pass", 28)


@pytest.mark.parametrize(("steps", "verdict"), [(3, "inconclusive"), (4, "pass")])
def test_a_wider_step_is_a_row_of_gaps_unless_it_is_kept_up_four_times(steps, verdict):
    is_kept = ~np.isin(np.arange(3905), 1001 + 2 * np.arange(steps))
    expect(disabled(rows(scan(), is_kept)), verdict)


@pytest.mark.parametrize(
    ("reading", "verdict"),
    [(48, "pass"), (48.1, "inconclusive"), (54, "inconclusive"), (54.1, "fail")],
)
def test_a_wide_bin_on_a_boundary_may_hold_its_power_on_either_side(reading, verdict):
    expect(disabled(scan({10.7 * GHZ: reading})), verdict, 48 - reading)


@pytest.mark.parametrize(("side", "verdict", "margin"), [(1, "pass", 3), (-1, "fail", -3)])
def test_a_fine_scan_settles_the_side(side, verdict, margin):
    spur = {10.7 * GHZ + side * 2 * MHZ: 51}
    expect(disabled(scan(spur), zoom(spur)), verdict, margin, at=next(iter(spur)))


def test_a_fine_scan_gives_the_frequency_of_a_coarse_scans_level():
    at = 5.003 * GHZ
    expect(disabled(scan({at: 50}), zoom({at: 49})), "fail", -2, at=at)


def test_entries_pool_their_coverage():
    low, high = scan(span=(960 * MHZ, 18 * GHZ)), scan(span=(18 * GHZ, 40 * GHZ), step=20 * MHZ)
    expect(disabled(low, high), "pass", 28)


def test_a_fail_in_any_entry_is_a_fail():
    expect(disabled(scan({5 * GHZ: 50}), zoom({5 * GHZ: 30})), "fail", -2)


@pytest.mark.parametrize("overlap", [0, 1, 5])
def test_a_window_spans_the_join_of_two_segments(overlap):
    whole = patch(
        {5 * GHZ - 30 * KHZ: 46, 5 * GHZ + 30 * KHZ: 46},
        rbw_hz=KHZ,
        step=10 * KHZ,
        detector="rms",
        floor=-60,
    )
    parts = rows(whole, slice(1000 + overlap)), rows(whole, slice(1000, None))
    assert bounds(*parts) == pytest.approx((46 + db(20 / K),) * 2)


def test_the_upper_bound_spans_the_join_of_unlike_segments():
    settings = {"step": 10 * KHZ, "detector": "rms", "floor": -60}
    below = scan({5 * GHZ - 30 * KHZ: 36}, span=(4.99 * GHZ, 5 * GHZ), rbw_hz=KHZ, **settings)
    above = scan({5 * GHZ + 30 * KHZ: 39}, span=(5 * GHZ, 5.01 * GHZ), rbw_hz=2 * KHZ, **settings)
    assert bounds(below, above)[1] == pytest.approx(36 + db(20 / K), abs=0.01)


@pytest.mark.parametrize("side", [1, -1])
def test_a_summed_window_takes_in_what_a_wider_filter_read_past_the_join(side):
    def span(way):
        return sorted((5 * GHZ, 5 * GHZ + way * MHZ))

    settings = {"step": 10 * KHZ, "floor": -60}
    line = {5 * GHZ + side * 30 * KHZ: 46 - db(10 / K)}
    summed = scan(line, span=span(side), rbw_hz=KHZ, detector="rms", **settings)
    beyond = scan(span=span(-side), step=10 * KHZ, floor=46)
    assert bounds(summed, beyond)[1] == pytest.approx(46 + db(2), abs=0.01)


@pytest.mark.parametrize(
    ("floor", "clearance", "verdict"),
    [(44, "6 dB", "inconclusive"), (43.9, "6 dB", "fail"), (44, "3 dB", "fail")],
)
def test_a_reading_near_the_noise_floor_cannot_fail(floor, clearance, verdict):
    trace = scan({5 * GHZ: 50}, noise_floor_dbw=np.full(3905, floor - 120))
    result = disabled(trace, terminal=campaign(judgement={"noise_floor_clearance": clearance}))
    expect(result, verdict, -2)
    assert clearance in result.cases[0].assumptions[0]


def test_a_reading_near_the_noise_floor_can_pass():
    expect(disabled(scan(floor=40, noise_floor_dbw=np.full(3905, -80))), "pass", 8)


def test_the_intervals_in_doubt_are_those_to_scan_again():
    terminal, key = campaign(), SpectrumKey("off_axis", "carrier_on", CARRIER)
    coarse = scan({10.7 * GHZ: 58, 13.8 * GHZ: 70, 20 * GHZ: 60})
    assert to_rescan(ETS_300_159, terminal, key, [coarse]) == [
        (10.695 * GHZ, 10.7 * GHZ),
        (13.795 * GHZ, 13.805 * GHZ),
    ]
