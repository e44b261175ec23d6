"""A broken check takes away the passes that rest on that evidence, and no others."""

from dataclasses import replace

import pytest

from pytest_ets300159.evidence import Cut, MemorySource, SpectrumKey
from pytest_ets300159.standards.ets300159 import ETS_300_159

from ...standards.synthetic import judged
from ..build import (
    CARRIER,
    GHZ,
    MHZ,
    NEAR,
    beam,
    cut,
    expect,
    judge,
    on_axis,
    pattern,
    scan,
    source,
)
from .laboratory import (
    BESIDE,
    CHANNEL,
    QUIET,
    SENDING,
    WIDE,
    checks,
    dish,
    evidence,
    spoilt,
    terminal,
    through,
)

CARRIER_ON = {"6.2-1", "6.3", "6.4-co", "6.4-cross"}
GAIN_MASKS = {"6.6-1-co", "6.6-1-cross", "6.6-3"}
COUPLER, SHORT = (("loss", 10.0), ("terminal_gain", 43.0)), ("distance", 3.0)
UNCORRECTED = through(scan(), is_stated=False)


def changed(change):
    return pattern(*(change(cut) for cut in dish()[0].cuts))


SLIPS = {
    "no_corrections": ({"off": {"disabled": [UNCORRECTED]}}, {"6.1a"}),
    "below_thermal_noise": ({"off": {"disabled": [scan(floor=-50)]}}, {"6.1a"}),
    "carrier_power": ({"on": {"carrier_on": [on_axis(power=20, **WIDE)]}}, CARRIER_ON),
    "carrier_unseen": ({"off": {"carrier_on": [scan()]}}, {"6.1b"}),
    "unmodulated": (
        {"on": {"carrier_on": [on_axis({CARRIER: 40}, power=None, **WIDE)]}},
        {"6.2-1", "6.3"},
    ),
    "near_field": ({"on": {"carrier_on": [through(SENDING, SHORT)]}}, CARRIER_ON),
    "terminal_gain": (
        {"on": {"carrier_off": [through(QUIET, ("terminal_gain", 34.0))]}},
        {"6.2-2"},
    ),
    "antenna_gain": (
        {
            "transmit": changed(
                lambda c: Cut(c.angle_deg, c.co_dbi - 9, c.cross_dbi - 9, c.plane_deg)
            )
        },
        GAIN_MASKS,
    ),
    "cross_polar_reference": (
        {"transmit": changed(lambda cut: replace(cut, cross_dbi=cut.cross_dbi - 43))},
        {"6.4-cross", "6.6-1-cross", "6.6-3", "6.7-1"},
    ),
    "side_lobe_spur": (
        {"on": {"carrier_on": [on_axis({14.3 * GHZ: 3.5, 14.31 * GHZ: 3.5}, **WIDE)]}},
        {"6.1b"},
    ),
}


def test_the_honest_campaign_passes():
    assert spoilt() == set()


@pytest.mark.parametrize("name", SLIPS)
def test_each_slip_spoils_its_own_requirements_unless_waived(name):
    changes, expected = SLIPS[name]
    assert spoilt(**changes) == expected
    assert spoilt(terminal(waive=[name]), expected, **changes) == set()
    found = checks(given=evidence(**changes))
    assert [each.name for each in found.values() if each.status == "broken"] == [name]
    is_eased = name in ("no_corrections", "carrier_unseen", "near_field")
    old = ETS_300_159.judge(min(expected), terminal(format=1), evidence(**changes))
    assert old.verdict == ("pass" if is_eased else "inconclusive")
    assert any(name in each for each in old.cases[-1].warnings) == is_eased


def test_a_waiver_is_a_deviation_of_the_results_that_need_it():
    waived, given = terminal(waive=["no_corrections"]), evidence(off={"disabled": [UNCORRECTED]})
    deviations = [
        ETS_300_159.judge(id, waived, given).cases[0].deviations for id in ("6.1a", "6.1b")
    ]
    assert deviations == [("the cross-check no_corrections is waived: Explained",), ()]
    found = checks(waived, given)["no_corrections"]
    assert (found.status, found.waiver) == ("waived", "Explained")


def test_a_fail_stands_with_the_check_as_a_warning():
    loud = through(scan({5 * GHZ: 60}), is_stated=False)
    result = judge("6.1a", terminal(), off={"disabled": [loud]})
    expect(result, "fail", -12)
    assert "no_corrections" in result.cases[0].warnings[-1]


def test_a_wrong_calibration_spoils_the_scans_that_share_it():
    weak = through(on_axis(power=20, **WIDE), *COUPLER)
    shared = [through(each, *COUPLER[::-1]) for each in (on_axis(power=None, **WIDE), CHANNEL)]
    assert "6.5" in spoilt(on={"carrier_on": [weak], "disabled": shared})
    assert "6.5" not in spoilt(among=["6.5"], on={"carrier_on": [weak]})


@pytest.mark.parametrize(("start", "expected"), [(1.5 * MHZ, {"6.3"}), (3 * MHZ, set())])
def test_the_emissions_edges_rest_on_the_sweeps_in_the_near_in_band(start, expected):
    beside = through(on_axis(span=(CARRIER + start, CARRIER + 4 * MHZ)), SHORT)
    assert spoilt(among=["6.3", "6.4-co"], on={"carrier_on": [SENDING, beside]}) == expected


def test_a_dead_off_axis_path_spoils_its_disabled_scan_too():
    dead = through(scan(), ("gain", 12.0, True), SHORT)
    both = {"6.1a", "6.1b"}
    assert spoilt(among=both, off={"carrier_on": [dead], "disabled": [dead]}) == both


def test_no_waiver_lets_an_absent_carrier_pass_as_one():
    waived = terminal(waive=["carrier_power"])
    assert spoilt(waived, CARRIER_ON, on={"carrier_on": [QUIET]}) == CARRIER_ON - {"6.2-1"}


def test_wrong_angles_spoil_the_density_too():
    narrow = dish(main=lambda angle: beam(2 * angle))
    assert spoilt(transmit=narrow) == GAIN_MASKS | {"6.4-co", "6.4-cross"}


@pytest.mark.parametrize(("error", "verdict"), [(0, "fail"), (9, "inconclusive")])
def test_a_wrong_gain_does_not_cancel_beside_a_segment_that_misses_the_axis(error, verdict):
    """46 dBW in 1 MHz is 32 dBW in 40 kHz, so 7 dBi at 60° is 2 dB over Table 3."""
    near = {"span": (-20, 20), "main": lambda angle: beam(angle) + error}
    outer = cut({60: 7}, span=(20, 180)), cut(span=(-180, -20))
    pieces = pattern(cut(**near), cut(plane=90.0, **near), *outer)
    result = judge("6.4-co", on={"carrier_on": [on_axis(power=46, span=NEAR)]}, transmit=pieces)
    expect(result, verdict, error - 2.02)
    assert all("antenna_gain" in each for each in result.reasons) == bool(error)


def test_a_wrong_gain_is_a_warning_beside_the_headroom_that_it_gives():
    result = ETS_300_159.judge("6.4-co", terminal(), evidence(**SLIPS["antenna_gain"][0]))
    assert (result.verdict, "antenna_gain" in result.cases[0].warnings[0]) == ("pass", True)


@pytest.mark.parametrize(("band", "verdict"), [((2, 3), "pass"), ((20, 21), "inconclusive")])
def test_a_users_mask_rests_only_on_the_sweeps_in_its_range(band, verdict):
    mask = f"""[[limit]]
        name = "Own"
        kind = "spectrum"
        point = "off_axis"
        state = "disabled"
        bandwidth = "100 kHz"
        segments = [{{ from = "{band[0]} GHz", to = "{band[1]} GHz", level = "40 dBpW" }}]"""
    halves = [scan(span=(1 * GHZ, 18 * GHZ)), scan(span=(18 * GHZ, 40 * GHZ), floor=-50)]
    assert judged(mask, source(off={"disabled": halves})).verdict == verdict


def test_a_side_lobe_spur_at_one_carrier_spoils_the_scan_at_another_that_stands_for_it():
    given = evidence(**SLIPS["side_lobe_spur"][0])
    spectra = dict(given.spectra_by_key)
    own = spectra.pop(SpectrumKey("off_axis", "carrier_on", CARRIER))
    spectra[SpectrumKey("off_axis", "carrier_on", CARRIER + 1e5)] = own
    result = ETS_300_159.judge("6.1b", terminal(), replace(given, spectra_by_key=spectra))
    expect(result, "inconclusive", saying="side_lobe_spur")


def test_the_order_of_the_evidence_changes_no_word():
    quiet = [through(scan(floor=-50), name=name, is_stated=False) for name in "ab"]
    near = [through(on_axis(power=p, **WIDE), SHORT, name=str(p)) for p in (20, 21)]
    given = evidence(
        off={"disabled": quiet, "carrier_on": [*quiet, BESIDE]}, on={"carrier_on": near}
    )
    turned = MemorySource(
        {key: each[::-1] for key, each in reversed(given.spectra_by_key.items())},
        {
            key: [replace(own, cuts=own.cuts[::-1]) for own in each]
            for key, each in given.patterns_by_key.items()
        },
    )
    assert checks(given=given) == checks(given=turned)
    assert sum(each.status == "broken" for each in checks(given=given).values()) == 5


@pytest.mark.parametrize(
    ("stated", "margin", "expected"),
    [(45.0, 1.9, {"6.6-1-co"}), (45.0, 2.0, set()), (41.0, 1.9, set()), (44.5, 1.0, set())],
)
def test_a_pattern_under_the_terminal_gain_must_pass_with_the_difference(stated, margin, expected):
    on = {"carrier_off": [through(QUIET, ("terminal_gain", stated))]}
    assert spoilt(among=GAIN_MASKS, on=on, transmit=dish({60: -10 - margin})) == expected
