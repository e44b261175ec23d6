"""Directions, and what settles a doubt. The limit is 48 dBpW below 10.7 GHz."""

from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.evidence import Spectrum
from pytest_ets300159.evidence.spectrum import Setup

from .build import CARRIER, GHZ, KHZ, MHZ, K, campaign, db, expect, grid, judge, on_axis, scan, zoom

SPUR = 5 * GHZ
LOUD, QUIET = Setup(10.0), Setup(90.0)


def disabled(*spectra, terminal=None):
    """Judged in both orders, which must agree."""
    result, reverse = (
        judge("6.1a", terminal, off={"disabled": each}) for each in (spectra, spectra[::-1])
    )
    assert (result.verdict, result.margin, result.reasons) == (
        reverse.verdict,
        reverse.margin,
        reverse.reasons,
    )
    return result


def carrier_on(*spectra):
    return judge("6.1b", off={"carrier_on": spectra})


def pre_scan(spurs=None, **settings):
    return scan(spurs, **{"rbw_hz": MHZ, "floor": 30.0} | settings)


def noise(level, width=4 * MHZ, *, detector="rms", floor=20.0, at=SPUR, **settings):
    frequency = grid(at - 12 * MHZ, at + 12 * MHZ, 10 * KHZ)
    dbpw = np.where(np.abs(frequency - at) <= width / 2, level, floor)
    return Spectrum(frequency, dbpw - 120, 100 * KHZ, detector, **settings)


def finals(rows, *, rbw=100 * KHZ, detector="rms", is_finals=True, **settings):
    frequency, level = np.array(sorted(rows.items())).T
    return Spectrum(frequency, level - 120, rbw, detector, is_finals=is_finals, **settings)


@pytest.mark.parametrize("key", Setup._fields)
def test_a_finer_scan_settles_nothing_in_another_direction_or_climate(key):
    here, there = ({"setup": Setup(**{key: value})} for value in (10, 20))
    coarse = pre_scan({SPUR: 50}, **here)
    expect(disabled(coarse, zoom({SPUR: 47.5}, **there)), "inconclusive", -2)
    expect(disabled(coarse, zoom({SPUR: 47.5}, **here)), "pass", 0.5)
    expect(disabled(coarse, zoom({SPUR: 47.5})), "pass", 0.5)


def test_a_quiet_direction_erases_no_loud_one_and_the_reason_names_it():
    result = disabled(pre_scan({SPUR: 57}, setup=LOUD), pre_scan(setup=QUIET))
    expect(result, "inconclusive", -9, saying="[10°]")


def test_a_repeat_with_the_same_settings_settles_nothing():
    expect(disabled(pre_scan({SPUR: 50}), pre_scan({SPUR: 47.5})), "inconclusive", -2)


def test_a_coarser_scan_settles_nothing():
    expect(
        disabled(
            pre_scan({SPUR: 47.5}), zoom({SPUR: 50}, rbw=MHZ, step=100 * KHZ, detector="peak")
        ),
        "inconclusive",
    )


def test_a_wider_filter_settles_only_one_that_is_narrower_than_the_reference():
    """47 dBpW in 10 kHz may be noise of 57 dBpW in 100 kHz."""
    expect(disabled(scan({SPUR: 47}, rbw_hz=10 * KHZ), scan({SPUR: 47})), "pass", 1)
    expect(disabled(scan({SPUR: 49}, rbw_hz=300 * KHZ), pre_scan({SPUR: 47})), "inconclusive", -1)


def test_a_finer_sweep_settles_the_bins_out_to_its_own_ends():
    near = {"span": (SPUR - 50 * MHZ, SPUR + 50 * MHZ), "step": MHZ}
    found = zoom({SPUR: 47}, reach=2 * MHZ)
    expect(disabled(scan(), pre_scan({SPUR: 49}, **near), found), "pass", 1)


def test_each_peak_of_a_scan_in_no_stated_direction_may_be_found_in_its_own():
    found = zoom({SPUR: 47}, setup=LOUD), zoom({6 * GHZ: 47}, setup=QUIET)
    expect(disabled(pre_scan({SPUR: 49, 6 * GHZ: 49}), *found), "pass", 1)


def test_directions_pool_their_coverage():
    low, high = (
        scan(span=(960 * MHZ, 18 * GHZ), setup=LOUD),
        scan(span=(18 * GHZ, 40 * GHZ), setup=QUIET),
    )
    expect(disabled(low, high), "pass", 28)


@pytest.mark.parametrize("fault", [{"may_read_high": True}, {"detector": None}, {"rbw_hz": None}])
def test_a_scan_with_no_bound_is_made_good_only_in_its_own_direction(fault):
    useless = scan(setup=LOUD, **fault)
    expect(disabled(useless, scan(setup=QUIET)), "inconclusive", saying="no upper bound")
    expect(disabled(useless, scan(setup=LOUD)), "pass", 28)


def test_what_a_scan_with_no_bound_shows_must_be_found_again():
    shown = scan({SPUR: 50}, rbw_hz=None)
    expect(disabled(shown, scan()), "inconclusive", saying="RBW is unknown")
    expect(disabled(shown, scan(), zoom({SPUR: 47.5})), "pass", 0.5)


@pytest.mark.parametrize(
    ("second", "verdict", "margin"),
    [(LOUD, "fail", 2 - db(2)), (Setup(), "fail", 2 - db(2)), (QUIET, "pass", 2)],
)
def test_the_sum_is_taken_in_each_direction(second, verdict, margin):
    one, other = {14.6 * GHZ: 76}, {14.615 * GHZ: 76}
    spectra = [
        each
        for lines, setup in ((one, LOUD), (other, second))
        for each in (
            scan(lines, step=5 * MHZ, setup=setup),
            zoom(lines, reach=3 * MHZ, setup=setup),
        )
    ]
    for order in (spectra, spectra[::-1]):
        expect(carrier_on(*order), verdict, margin)


@pytest.mark.parametrize(
    ("line", "verdict"), [(47, "pass"), (46.9, "inconclusive"), (20, "inconclusive")]
)
def test_a_line_is_found_again_to_within_3_db(line, verdict):
    result = disabled(pre_scan({SPUR: 50}), zoom({SPUR: line}))
    expect(result, verdict, 1 if verdict == "pass" else -2)
    assert ("may be intermittent" in result.reasons[0]) == (verdict != "pass")


def test_several_lines_account_for_one_reading():
    lines = {SPUR + n * 250 * KHZ: 44 for n in range(4)}
    expect(
        disabled(pre_scan({SPUR: 50}), zoom(lines, rbw=10 * KHZ, step=2 * KHZ)),
        "pass",
        4,
        within=0.15,
    )


@pytest.mark.parametrize(
    ("detector", "level", "verdict"),
    [
        ("rms", 35, "pass"),
        ("rms", 34.9, "inconclusive"),
        ("peak", 44, "pass"),
        ("peak", 43.9, "inconclusive"),
    ],
)
def test_noise_is_found_again_by_its_bandwidth_and_its_crest(detector, level, verdict):
    expect(disabled(pre_scan({SPUR: 57}), noise(level, detector=detector)), verdict)


def test_a_peak_must_show_as_a_signal_and_not_as_floor():
    expect(disabled(pre_scan({SPUR: 57}), noise(45, floor=45)), "inconclusive")


def test_a_floor_over_the_limit_is_settled_by_a_floor_that_accounts_for_it():
    high = pre_scan(span=(4.9 * GHZ, 5.1 * GHZ), step=MHZ, floor=52.0)
    finer = scan(span=(4.8 * GHZ, 5.2 * GHZ), step=25 * KHZ, detector="rms", floor=33.0)
    expect(disabled(scan(), high, finer), "pass", 15)
    quieter = replace(finer, eirp_dbw=finer.eirp_dbw - 10)
    expect(disabled(high, quieter), "inconclusive", -4)
    own_noise = replace(high, noise_floor_dbw=high.eirp_dbw)
    expect(disabled(scan(), own_noise, quieter), "pass", 25)


@pytest.mark.parametrize(("level", "verdict"), [(47, "pass"), (38, "inconclusive")])
def test_a_diluted_line_is_accounted_for_by_its_power(level, verdict):
    """A line of 49 dBpW reads 29.3 in an RMS bin of 10 MHz."""
    coarse = scan({SPUR: 49 - db(100 / K)}, detector="rms", floor=0.0)
    expect(disabled(coarse, zoom({SPUR: level})), verdict)


@pytest.mark.parametrize(
    ("beside", "verdict"), [(40, "pass"), (-90, "pass"), (110, "inconclusive")]
)
def test_a_signal_may_lie_a_quarter_per_cent_of_the_span_beside_where_it_showed(beside, verdict):
    search = zoom({SPUR + beside * MHZ: 47}, reach=120 * MHZ, step=25 * KHZ)
    expect(disabled(pre_scan({SPUR: 49}), search), verdict)


def test_a_neighbour_does_not_stand_in_for_a_peak_that_is_gone():
    search = zoom({SPUR + 40 * MHZ: 47}, reach=120 * MHZ, step=25 * KHZ)
    expect(disabled(pre_scan({SPUR: 49, SPUR + 40 * MHZ: 47}), search), "inconclusive", at=SPUR)
    expect(disabled(pre_scan({SPUR: 49, SPUR + 60 * MHZ: 49}), search), "inconclusive", at=SPUR)


def test_a_signal_does_not_stand_in_for_one_in_its_skirt():
    coarse = zoom({SPUR: 49, SPUR + 2 * MHZ: 49}, rbw=MHZ, step=250 * KHZ, detector="peak")
    expect(disabled(scan(), coarse, zoom({SPUR: 47})), "inconclusive", at=SPUR + 2 * MHZ)


def test_finding_the_carrier_does_not_clear_the_rest_of_its_bin():
    coarse = scan({CARRIER: 110})
    expect(carrier_on(coarse, zoom({CARRIER: 110}, reach=2 * MHZ)), "inconclusive")
    expect(carrier_on(coarse, zoom({CARRIER: 110}, reach=6 * MHZ)), "pass")


@pytest.mark.parametrize(
    ("peak", "width", "verdict", "margin"),
    [
        (55, 4000, "pass", 3),
        (57, 4000, "pass", 3),
        (56, 500, "pass", 3),
        (57.1, 4000, "fail", -9.1),
        (55, 250, "fail", -7),
    ],
)
def test_rms_replaces_peak_only_for_broad_noise(peak, width, verdict, margin):
    first = noise(peak, width * KHZ, detector="peak", floor=30)
    expect(disabled(scan({SPUR: peak}), first, noise(45, width * KHZ)), verdict, margin)


@pytest.mark.parametrize("floor", [20, 44])
def test_a_line_that_reads_lower_with_rms_is_pulsed(floor):
    again = zoom({SPUR: 46})
    again = replace(again, eirp_dbw=np.maximum(again.eirp_dbw, floor - 120))
    expect(disabled(scan({SPUR: 55}), again), "fail", -7)


def test_a_pulsed_line_on_broad_noise_stands():
    first = noise(46, detector="peak")
    first = replace(first, eirp_dbw=np.maximum(first.eirp_dbw, zoom({SPUR: 54}).eirp_dbw))
    expect(disabled(scan(), first, noise(43)), "fail", -6)


@pytest.mark.parametrize("beside", [250, 300, 450])
def test_broad_noise_does_not_stand_in_for_a_line_beside_it(beside):
    """The noise is allowed at 10.7 GHz and above. The line, just below, is not there again."""
    at, line = 10.7021 * GHZ, 10.7001 * GHZ - beside * KHZ
    first = np.maximum(
        noise(54, at=at).eirp_dbw,
        scan({line: 50}, span=(at - 12 * MHZ, at + 12 * MHZ), step=10 * KHZ).eirp_dbw,
    )
    again = noise(53, at=at)
    expect(disabled(scan(), replace(again, eirp_dbw=first, detector="peak"), again), "fail", -2)


def test_a_guard_band_does_not_undo_what_was_found():
    guarded = campaign(judgement={"decision_rule": "guard_band"})
    coarse, fine = pre_scan({SPUR: 48}, uncertainty_db=6.0), zoom({SPUR: 46}, uncertainty_db=1.0)
    expect(disabled(coarse, fine, terminal=guarded), "pass", 2)


@pytest.mark.parametrize(
    ("level", "verdict"), [(42, "pass"), (30, "pass"), (29.9, "inconclusive"), (48.1, "fail")]
)
def test_a_final_settles_its_peak_unless_it_is_far_too_low(level, verdict):
    expect(disabled(pre_scan({SPUR: 52}), finals({SPUR: level})), verdict)


def test_a_final_gives_the_margin_but_a_proven_level_stands():
    expect(disabled(pre_scan({SPUR: 52}), finals({SPUR + MHZ: 46})), "pass", 2, at=SPUR + MHZ)
    expect(disabled(pre_scan({SPUR: 52}), finals({SPUR: 35})), "pass", 48 - 42)


@pytest.mark.parametrize(
    ("beside", "verdict"), [(103, "pass"), (-103, "pass"), (104, "inconclusive")]
)
def test_a_final_lies_within_the_bin_an_rbw_and_the_frequency_error(beside, verdict):
    """5 MHz, 1 MHz and 0.25 % of 39.04 GHz."""
    expect(disabled(pre_scan({SPUR: 52}), finals({SPUR + beside * MHZ: 45})), verdict)


@pytest.mark.parametrize("other", [52, 40])
def test_a_final_settles_one_peak_only(other):
    peaks = pre_scan({SPUR: 52, SPUR + 30 * MHZ: other})
    expect(
        disabled(peaks, finals({SPUR + 30 * MHZ: 38})), "inconclusive", at=SPUR, saying="no final"
    )
    expect(disabled(peaks, finals({SPUR: 45, SPUR + 30 * MHZ: 38})), "pass", 3)


def test_a_final_settles_the_skirts_but_not_the_peak_past_the_dip():
    def wide(lines):
        return zoom(lines, rbw=MHZ, step=200 * KHZ, detector="peak")

    expect(disabled(scan(), wide({SPUR: 57}), finals({SPUR: 47})), "pass", 1)
    both = wide({SPUR: 57, SPUR + 2 * MHZ: 53})
    expect(disabled(scan(), both, finals({SPUR: 47})), "inconclusive", -5, at=SPUR + 2 * MHZ)


@pytest.mark.parametrize(("dip", "verdict"), [(3, "inconclusive"), (2.9, "pass")])
def test_a_dip_of_3_db_parts_two_peaks(dip, verdict):
    readings = zip(
        SPUR + 10 * MHZ * np.arange(-2, 5), (40, 45, 57, 52 - dip, 52, 45, 40), strict=True
    )
    expect(disabled(pre_scan(dict(readings)), finals({SPUR: 47})), verdict)


def test_a_final_settles_a_peak_over_the_limit_that_barely_leaves_the_floor():
    expect(disabled(pre_scan({SPUR: 49}, floor=45.0), finals({SPUR: 45})), "pass", 3)


def test_a_final_settles_a_peak_in_the_last_bin():
    ending = pre_scan({SPUR: 52}, span=(1 * GHZ, SPUR))
    expect(disabled(scan(), ending, finals({SPUR: 45})), "pass", 3)


def test_a_final_does_not_settle_a_floor():
    expect(disabled(pre_scan({SPUR: 57}, floor=50.0), finals({SPUR: 45})), "inconclusive", -2)


def test_a_final_serves_both_polarisations_but_only_for_its_own_emission():
    level = pre_scan({SPUR: 52}, setup=Setup(polarisation="h"))
    row = finals({SPUR: 45}, setup=Setup(33.0, "h"))
    for at, verdict in ((SPUR, "pass"), (SPUR + 50 * MHZ, "inconclusive")):
        expect(disabled(level, pre_scan({at: 50}, setup=Setup(polarisation="v")), row), verdict)


def test_a_final_elsewhere_must_bear_out_that_it_is_the_maximum():
    for level, verdict in ((44, "pass"), (43.9, "inconclusive")):
        expect(
            disabled(pre_scan({SPUR: 57}, setup=LOUD), finals({SPUR: level}, setup=QUIET)), verdict
        )


def test_a_final_in_another_climate_or_with_no_bound_settles_nothing():
    cold = pre_scan({SPUR: 52}, setup=Setup(temperature_k=243.15))
    expect(disabled(cold, finals({SPUR: 45}, setup=Setup(temperature_k=296.15))), "inconclusive")
    expect(disabled(cold, finals({SPUR: 45}, detector="average")), "inconclusive")


def test_a_final_replaces_a_failing_peak_only_if_that_is_broad():
    broad = pre_scan({SPUR + n * 10 * MHZ: 62 for n in (-1, 0, 1)})
    expect(disabled(broad, finals({SPUR: 45})), "pass", 3)
    expect(disabled(pre_scan({SPUR: 62}), finals({SPUR: 45})), "inconclusive", saying="pulsed")
    expect(disabled(scan({SPUR: 52}), finals({SPUR: 45})), "fail", -4)
    expect(disabled(broad, finals({SPUR: 45}, detector="peak")), "fail")


def test_finals_cover_nothing():
    rows = finals(dict.fromkeys(grid(960 * MHZ, 40 * GHZ, 10 * MHZ), 20))
    expect(disabled(rows), "inconclusive", saying="no data from 960 MHz to 40 GHz")


def test_a_final_with_a_wide_filter_is_itself_in_doubt():
    expect(disabled(pre_scan({SPUR: 52}), finals({SPUR: 50}, rbw=MHZ)), "inconclusive", -2)


@pytest.mark.parametrize(("apart", "verdict", "margin"), [(20, "fail", 2 - db(2)), (30, "pass", 2)])
def test_finals_are_summed(apart, verdict, margin):
    lines = {14.6 * GHZ: 76, 14.6 * GHZ + apart * MHZ: 76}
    expect(carrier_on(pre_scan(lines), finals(lines)), verdict, margin)


def test_a_final_does_not_give_the_sum_of_a_broad_signal():
    expect(carrier_on(pre_scan({14.6 * GHZ: 80}), finals({14.6 * GHZ: 70})), "inconclusive")


def test_a_final_does_not_stand_for_two_wide_bins_of_a_summed_signal():
    bins = {14.6 * GHZ: 74, 14.61 * GHZ: 74}
    expect(carrier_on(scan(bins), finals({14.6 * GHZ: 74})), "inconclusive")
    result = carrier_on(scan(bins), finals(bins))
    expect(result, "pass", 4 - db(2))
    assert "summed as one line" in " ".join(result.cases[0].warnings)


def test_a_final_under_the_threshold_is_not_said_to_be_summed():
    result = carrier_on(pre_scan({14.6 * GHZ: 70}), finals({14.6 * GHZ: 58}))
    assert result.verdict == "pass"
    assert "summed" not in " ".join(result.cases[0].warnings)


@pytest.mark.parametrize("again", [zoom, finals])
@pytest.mark.parametrize(("level", "verdict"), [(76, "inconclusive"), (74, "pass")])
def test_signals_that_one_scan_shows_together_add_wherever_they_were_found(again, level, verdict):
    one, other = {14.6 * GHZ: level}, {14.615 * GHZ: level}
    found = again(one, setup=Setup(10.0, "h")), again(other, setup=Setup(12.0, "v"))
    expect(carrier_on(pre_scan(one | other, step=MHZ), *found), verdict, 78 - level - db(2))


def test_a_pass_says_which_high_reading_a_lower_one_settled():
    (case,) = disabled(pre_scan({SPUR: 57}), finals({SPUR: 39})).cases
    assert "reads 9.0 dB over the limit at 5.000 GHz" in case.warnings[0]
    assert disabled(pre_scan({SPUR: 57}), noise(40)).cases[0].warnings == ()


@pytest.mark.parametrize(("detector", "is_told"), [("peak", True), ("rms", False)])
def test_a_failing_peak_reading_says_that_noise_reads_high(detector, is_told):
    (case,) = disabled(scan(), noise(52, detector=detector)).cases
    assert (case.verdict, any("RMS sweep" in each for each in case.warnings)) == ("fail", is_told)


def test_the_carriers_final_settles_none_of_its_skirts():
    skirts = pre_scan({CARRIER - 10 * MHZ: 70, CARRIER: 100, CARRIER + 10 * MHZ: 70})
    expect(
        carrier_on(skirts, zoom({CARRIER: 100}, reach=5 * MHZ), finals({CARRIER: 100})),
        "inconclusive",
    )


@pytest.mark.parametrize(("points", "verdict"), [(100, "inconclusive"), (101, "pass")])
def test_a_short_table_is_no_sweep(points, verdict):
    frequency = np.linspace(960 * MHZ, 40 * GHZ, points)
    result = disabled(Spectrum(frequency, np.full(points, -100.0), 100 * KHZ, "peak"))
    expect(result, verdict, saying="finals = true" if points < 101 else None)


def test_a_short_table_settles_nothing():
    table = finals({SPUR: 47, 6 * GHZ: 30}, is_finals=False)
    expect(disabled(pre_scan({SPUR: 49}), table), "inconclusive", saying="finals = true")


@pytest.mark.parametrize(
    ("declared", "offset", "verdict"),
    [(1.9, 4, "inconclusive"), (1.9, 2, "pass"), (1.08, 2.6, "pass")],
)
def test_nothing_passes_only_by_an_overstated_occupied_bandwidth(declared, offset, verdict):
    """The carrier is 1 MHz wide, and the spur lies between the two limits of 6.2-1."""
    terminal = campaign(occupied_bandwidth=f"{declared} MHz")
    result = judge("6.2-1", terminal, on={"carrier_on": [on_axis({CARRIER + offset * MHZ: 10})]})
    expect(result, verdict, 8, within=0.05)


@pytest.mark.parametrize(
    ("above", "dbpw", "warns"), [(20, 52, True), (20, 47, False), (500, 52, False)]
)
def test_a_wide_scan_cannot_place_a_signal_beside_a_transition(above, dbpw, warns):
    line = {10.7 * GHZ + above * MHZ: dbpw}
    coarse, with_zoom = disabled(scan(line)), disabled(scan(line), zoom(line))
    assert coarse.verdict == with_zoom.verdict == "pass"
    assert ("limit beyond 10.7 GHz" in " ".join(coarse.cases[0].warnings)) == warns
    assert "limit beyond" not in " ".join(with_zoom.cases[0].warnings)
