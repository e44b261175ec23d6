"""Clauses 4, 6.2, 6.3 and 6.5, which rest on the on-axis spectrum."""

import numpy as np
import pytest

from pytest_ets300159.evidence import FrequencyLog, MemorySource, Spectrum, SpectrumKey
from pytest_ets300159.standards.ets300159 import ETS_300_159

from ..judge.build import (
    CARRIER,
    GHZ,
    KHZ,
    MHZ,
    NEAR,
    campaign,
    db,
    expect,
    figures,
    grid,
    judge,
    log,
    on_axis,
    scan,
)

QUIET = on_axis(power=None)
SENDING = on_axis(span=NEAR)
BIN = 6 * KHZ
"""An emission's edge is known to half a step of 10 kHz."""


def carrier_on(requirement, trace, terminal=None, **more):
    return judge(requirement, terminal, on={"carrier_on": [trace]}, **more)


@pytest.mark.parametrize(("nominated", "verdict"), [(5000, "pass"), (5001, "fail")])
def test_4_uses_the_declared_bandwidth_without_a_spectrum(nominated, verdict):
    result = judge("4", campaign(nominated_bandwidth=f"{nominated} kHz"))
    expect(result, verdict, (5000 - nominated) * KHZ, saying="declared")
    assert result.margin_unit == "Hz"


@pytest.mark.parametrize(("width", "verdict"), [(1 * MHZ, "pass"), (300 * KHZ, "fail")])
def test_4_measures_the_99_per_cent_bandwidth(width, verdict):
    result = carrier_on("4", on_axis(width=width, span=NEAR, step=KHZ))
    expect(result, verdict, 5 * 0.99 * width - 2 * MHZ, within=KHZ, saying="measured")


@pytest.mark.parametrize(
    "trace",
    [
        on_axis(step=2 * MHZ),
        on_axis({CARRIER: 50}, power=None, span=NEAR),
        on_axis(span=(CARRIER, CARRIER + 3 * MHZ)),
        QUIET,
    ],
    ids=["coarse", "unmodulated", "one flank", "no carrier"],
)
def test_4_says_so_when_the_carrier_is_not_resolved(trace):
    result = carrier_on("4", trace)
    expect(result, "pass", 3 * MHZ, saying="declared")
    assert result.cases[0].warnings


def test_4_does_not_trust_a_declaration_that_the_spectrum_contradicts():
    expect(carrier_on("4", on_axis(width=30 * KHZ + 5 * KHZ, span=NEAR)), "inconclusive")


@pytest.mark.parametrize(("nominated", "verdict"), [(4930, "pass"), (4940, "inconclusive")])
def test_4_does_not_pass_by_the_width_that_the_filter_adds(nominated, verdict):
    """Five times 990 kHz is 4950 kHz, and 4935 kHz without the RBW."""
    terminal = campaign(nominated_bandwidth=f"{nominated} kHz")
    expect(carrier_on("4", on_axis(span=NEAR, step=KHZ), terminal), verdict)


@pytest.mark.parametrize(("down", "basis"), [(20, "measured"), (19.9, "declared")])
def test_4_needs_both_flanks_20_db_down(down, basis):
    frequency = grid(*NEAR, KHZ)
    level = np.where(np.abs(frequency - CARRIER) < 500 * KHZ, 0.0, -down)
    expect(carrier_on("4", Spectrum(frequency, level, 3 * KHZ, "rms")), "pass", saying=basis)


def test_4_seeks_the_flanks_in_all_of_the_nominated_band():
    terminal = campaign(occupied_bandwidth="100 kHz", nominated_bandwidth="1.2 MHz")
    result = carrier_on("4", on_axis(span=NEAR, step=KHZ), terminal)
    expect(result, "pass", (5 * 0.99 - 1.2) * MHZ, within=KHZ)


def test_4_counts_no_power_beyond_five_occupied_bandwidths():
    trace = on_axis({CARRIER + 2.6 * MHZ: 40}, span=NEAR, step=KHZ)
    expect(carrier_on("4", trace), "pass", (5 * 0.99 - 2) * MHZ, within=KHZ)


@pytest.mark.parametrize("side", [1, -1])
def test_4_does_not_take_a_line_in_a_finer_sweep_for_the_carrier(side):
    whole = on_axis(width=300 * KHZ, span=NEAR, step=5 * KHZ)
    span = sorted((CARRIER + side * 300 * KHZ, CARRIER + side * MHZ))
    beside = on_axis({CARRIER + side * 400 * KHZ: 0}, power=None, span=span, step=KHZ)
    result = judge("4", on={"carrier_on": [whole, beside]})
    expect(result, "fail", 5 * 297 * KHZ - 2 * MHZ, within=25 * KHZ)


@pytest.mark.parametrize("n", [1, 4])
@pytest.mark.parametrize(("excess", "verdict"), [(-0.1, "pass"), (0.1, "fail")])
@pytest.mark.parametrize(
    ("offset", "limit"),
    [(-250, 4), (-2.51, 4), (-2.5, 18), (1.01, 18), (2.5, 18), (2.51, 4), (250, 4)],
)
def test_6_2_1_limits(offset, limit, excess, verdict, n):
    at = CARRIER + round(offset * MHZ)
    trace = on_axis({at: limit - db(n) + excess})
    expect(
        carrier_on("6.2-1", trace, campaign(simultaneous_transmitters=n)), verdict, -excess, at=at
    )


def test_6_2_1_leaves_out_the_nominated_band_and_all_beyond_the_transmit_band():
    lines = {CARRIER + MHZ: 40, 14.51 * GHZ: 40, 14.1 * GHZ: 0}
    expect(carrier_on("6.2-1", on_axis(lines, span=(13.98 * GHZ, 14.52 * GHZ))), "pass", 4)


def test_6_2_1_needs_the_whole_band():
    expect(carrier_on("6.2-1", SENDING), "inconclusive", saying="14 to 14.247 GHz")


def test_6_2_1_leaves_out_and_lists_intermodulation():
    trace = on_axis({14.205 * GHZ: 30, 14.1 * GHZ: 0}, intermodulation_hz=((14.2e9, 14.21e9),))
    result = carrier_on("6.2-1", trace)
    expect(result, "pass", 4)
    assert result.cases[0].warnings == ("14.2 to 14.21 GHz is left out as intermodulation",)
    expect(judge("6.2-2", on={"disabled": [trace]}), "fail", -51)


def test_6_2_lists_an_rbw_other_than_3_khz():
    carrier = dict.fromkeys(CARRIER + 500 * KHZ * np.arange(-1, 2), 160)
    wide = scan(carrier, span=(14 * GHZ, 14.5 * GHZ), step=500 * KHZ, floor=100)
    result = carrier_on("6.2-1", wide)
    expect(result, "pass", 24)
    assert "100 kHz, not 3 kHz" in result.cases[0].deviations[0]
    assert not carrier_on("6.2-1", SENDING).cases[0].deviations


def test_6_2_1_needs_the_carrier_to_show_in_one_sweep():
    expect(carrier_on("6.2-1", QUIET), "inconclusive", saying="under 10 mW")
    notched = judge("6.2-1", on={"carrier_on": [QUIET, on_axis(span=NEAR)]})
    expect(notched, "pass")
    assert "unless a notch filter" in notched.cases[0].warnings[0]


@pytest.mark.parametrize("state", ["disabled", "carrier_off"])
@pytest.mark.parametrize(("level", "verdict"), [(-21.1, "pass"), (-20.9, "fail")])
def test_6_2_2_has_no_n_and_no_near_in_band(state, level, verdict):
    on = {"disabled": [QUIET], "carrier_off": [QUIET]}
    on[state] = [on_axis({CARRIER + 2 * MHZ: level, CARRIER: 0}, power=None)]
    expect(judge("6.2-2", campaign(simultaneous_transmitters=10), on=on), verdict, -21 - level)


@pytest.mark.parametrize(
    ("has_carrier_off", "given", "verdict"),
    [
        (True, "disabled", "inconclusive"),
        (True, "carrier_off", "inconclusive"),
        (False, "disabled", "pass"),
    ],
)
def test_6_2_2_needs_each_state_that_the_terminal_has(has_carrier_off, given, verdict):
    expect(
        judge("6.2-2", campaign(carrier_off_state=has_carrier_off), on={given: [QUIET]}), verdict
    )


@pytest.mark.parametrize(
    ("errors", "verdict"),
    [
        ((0, 100e3), "pass"),
        ((-300e3, 100e3), "pass"),
        ((600e3, 600e3), "fail"),
        ((0, -600e3), "fail"),
    ],
)
def test_6_3_shifts_the_emission_by_the_worst_error_from_nominal(errors, verdict):
    result = carrier_on("6.3", SENDING, logs=[log(*errors)])
    expect(result, verdict, 500 * KHZ - max(map(abs, errors)), within=BIN)
    assert result.margin_unit == "Hz"


@pytest.mark.parametrize(("n", "edge"), [(1, 500 * KHZ), (4, 800 * KHZ)])
def test_6_3_takes_the_edges_from_the_near_in_limit_and_shifts_each_way(n, edge):
    """15 dBW below the carrier is over 18 − 10 log 4, and the drift is upwards."""
    trace = on_axis({CARRIER - 800 * KHZ: 15}, span=NEAR)
    result = carrier_on("6.3", trace, campaign(simultaneous_transmitters=n), logs=[log(0, 100e3)])
    expect(result, "pass", 900 * KHZ - edge, within=BIN)


def test_6_3_fails_an_emission_wider_than_the_nominated_band():
    result = carrier_on("6.3", on_axis(width=2.4 * MHZ, span=NEAR), logs=[log(0, 0)])
    expect(result, "fail", -200 * KHZ, within=BIN)


@pytest.mark.parametrize(("offset", "verdict"), [(2.0, "pass"), (0.95, "fail")])
def test_6_3_leaves_out_intermodulation_only_outside_the_nominated_band(offset, verdict):
    at = CARRIER + offset * MHZ
    trace = on_axis({at: 30}, span=NEAR, intermodulation_hz=((at - 40 * KHZ, at + 40 * KHZ),))
    expect(carrier_on("6.3", trace, logs=[log(0, 200e3)]), verdict)


@pytest.mark.parametrize(
    ("drift", "verdict", "margin"),
    [
        (log(0, 100e3, days=29.9), "inconclusive", 400e3),
        (log(0, 600e3, days=1), "fail", -100e3),
        (log(0, 100e3, days=1, ageing_per_month=10e-6), "pass", 400e3 - 142.5e3),
        (log(0, 100e3, days=1, ageing_per_month=40e-6), "fail", 400e3 - 570e3),
        (log(0, 100e3, days=30, ageing_per_month=40e-6), "pass", 400e3),
        (log(0, np.nan, 100e3), "inconclusive", 400e3),
    ],
)
def test_6_3_needs_a_month_or_the_ageing(drift, verdict, margin):
    expect(carrier_on("6.3", SENDING, logs=[drift]), verdict, margin, within=BIN)


@pytest.mark.parametrize(("reach", "verdict"), [(1.5 * MHZ, "pass"), (0.8 * MHZ, "inconclusive")])
def test_6_3_needs_the_nominated_band_covered(reach, verdict):
    trace = on_axis(span=(CARRIER - reach, CARRIER + reach))
    expect(carrier_on("6.3", trace, logs=[log(0, 0)]), verdict)


@pytest.mark.parametrize(("error", "verdict"), [(0, "inconclusive"), (600e3, "fail")])
def test_6_3_cannot_pass_on_a_single_reading(error, verdict):
    reading = FrequencyLog(np.zeros(1), np.array([CARRIER + error]), ageing_per_month=1e-7)
    expect(carrier_on("6.3", SENDING, logs=[reading]), verdict)


def test_6_3_needs_a_carrier():
    expect(carrier_on("6.3", QUIET, logs=[log(0, 0)]), "inconclusive", saying="no carrier shows")


@pytest.mark.parametrize(("error", "verdict"), [(1e6, "not_tested"), (1e6 + 1, "fail")])
def test_6_3_from_a_log_alone_can_only_fail(error, verdict):
    result = judge("6.3", logs=[log(0, error)])
    expect(result, verdict)
    assert figures(result)["frequency_error_hz"] == error


def test_6_3_fails_on_its_log_though_the_spectrum_cannot_be_read():
    expect(judge("6.3", on={"carrier_on": []}, logs=[log(0, 1.1e6)]), "fail", -100 * KHZ)


@pytest.mark.parametrize(("density", "verdict"), [(3.9, "pass"), (4.1, "fail")])
def test_6_5_is_4_dbw_in_4_khz_with_no_n(density, verdict):
    trace = on_axis({CARRIER + 1.1 * MHZ: 30}, power=density + db(250), span=NEAR, step=KHZ)
    result = judge("6.5", campaign(simultaneous_transmitters=4), on={"disabled": [trace]})
    expect(result, verdict, 4 - density, within=1e-6)


def test_6_5_cannot_pass_a_carrier_that_a_coarse_step_may_have_diluted():
    result = judge("6.5", on={"disabled": [on_axis({CARRIER: 5}, power=None, span=NEAR)]})
    expect(result, "inconclusive", -1)
    assert result.best_margin == pytest.approx(-1 + db(10 / 4), abs=0.01)


def test_a_sweep_narrower_than_the_declared_band_still_measures_the_carrier():
    terminal = campaign(nominated_bandwidth="8 MHz", occupied_bandwidth="4 MHz")
    sweep = on_axis(span=(CARRIER - 1.5 * MHZ, CARRIER + 1.5 * MHZ), step=1 * KHZ)
    result = judge("4", terminal, on={"carrier_on": [sweep]})
    expect(result, "fail", (5 * 0.99 - 8) * MHZ, within=10 * KHZ)


def test_a_log_and_a_spectrum_of_different_carriers_cannot_pass():
    elsewhere = FrequencyLog(np.arange(32) * 86400.0, np.full(32, 14.1 * GHZ))
    scans = {SpectrumKey("on_axis", "carrier_on", CARRIER): [on_axis(span=NEAR)]}
    result = ETS_300_159.judge(
        "6.3", campaign(), MemorySource(scans, {}, {14.1 * GHZ: [elsewhere]})
    )
    expect(result, "inconclusive", saying="no carrier has both")


def test_the_flank_of_a_broad_signal_is_not_taken_for_a_split_line():
    """20 dBW over 1 MHz puts 0 dBW in each 10 kHz bin, which may be one line."""
    expect(judge("6.5", on={"disabled": [on_axis(power=20, span=NEAR)]}), "pass", 4)
