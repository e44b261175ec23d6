"""Each check on both sides of its threshold, and the honest evidence that it must let through."""

from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.campaign.declaration import Waivers
from pytest_ets300159.evidence import Cut, MemorySource, Spectrum, SpectrumKey
from pytest_ets300159.evidence.spectrum import Setup
from pytest_ets300159.judge.checks.cross_checks import CHECKS
from pytest_ets300159.judge.wording.checks import LACKS, TITLES

from ..build import (
    CARRIER,
    GAIN,
    GHZ,
    KHZ,
    MHZ,
    NEAR,
    K,
    beam,
    cut,
    db,
    grid,
    main_beam,
    on_axis,
    pattern,
    raster,
    scan,
    zoom,
)
from .laboratory import BESIDE, checks, dish, evidence, status, terminal, through

APERTURE = 45.0665
"""20 log(π · 1.2 m / 21.038 mm)."""
FAR_FIELD = 136.895
"""2 · (1.2 m)² / 21.038 mm."""
RADIATED = ("gain", 12.0, True), ("distance", 3.0)


def word(is_broken):
    return "broken" if is_broken else "passed"


def test_every_check_can_be_waived_and_named():
    assert [*CHECKS] == [*Waivers.model_fields] == [*TITLES] == [*LACKS]


def test_a_check_without_its_evidence_is_not_made():
    assert {each.status for each in checks().values()} == {"not_made"}
    honest = {name: each.status for name, each in checks(given=evidence()).items()}
    unmade = {"near_field": "not_made", "terminal_gain": "not_made"}
    assert honest == dict.fromkeys(CHECKS, "passed") | unmade


@pytest.mark.parametrize(
    ("unit", "is_stated", "is_broken"),
    [
        *((unit, False, True) for unit in ("dBm", "dBuV", "dBmV", "W", "mW")),
        *(("dBm", True, False), ("dBW", False, False), ("dBpW", False, False)),
    ],
)
def test_no_corrections(unit, is_stated, is_broken):
    trace = through(scan(), unit=unit, is_stated=is_stated)
    assert status("no_corrections", off={"disabled": [trace]}) == word(is_broken)


@pytest.mark.parametrize(("other", "expected"), [(40.0, "broken"), (20.0, "passed")])
def test_a_coupler_is_no_calibrated_path_if_another_entry_adds_the_gain_to_it(other, expected):
    silent = through(scan(), ("loss", 40.0), unit="dBm")
    sending = through(scan(), ("loss", other), ("terminal_gain", 10.0), unit="dBm")
    assert status("no_corrections", off={"disabled": [silent], "carrier_on": [sending]}) == expected


def test_corrections_that_stop_short_of_the_terminal():
    cable, whole = (through(scan(), ("loss", 3.0), *rest, unit="dBm") for rest in ([], RADIATED))
    assert status("no_corrections", off={"disabled": [whole]}) == "passed"
    assert status("no_corrections", off={"disabled": [cable]}) == "warning"
    assert status("no_corrections", off={"disabled": [cable], "carrier_on": [whole]}) == "broken"


@pytest.mark.parametrize(("wide", "expected"), [(20, "broken"), (94.9, "broken"), (95, "passed")])
def test_a_scan_that_lacks_the_carrier_that_its_zoom_shows(wide, expected):
    scans = [
        scan({14.25 * GHZ: wide}),
        scan({14.25 * GHZ: 110}, span=(14.24 * GHZ, 14.26 * GHZ), step=1e4),
    ]
    assert status("carrier_unseen", off={"carrier_on": scans}) == expected


def test_a_wide_scan_may_show_the_carrier_off_its_place():
    zoomed = scan({14.25 * GHZ: 110}, span=(14.24 * GHZ, 14.26 * GHZ), step=1e4)
    scans = [scan({14.29 * GHZ: 110}), zoomed]
    assert status("carrier_unseen", off={"carrier_on": scans}) == "passed"


@pytest.mark.parametrize(("under", "is_broken"), [(9.9, False), (10.1, True)])
@pytest.mark.parametrize(
    ("steps", "to_dbpw"),
    [
        ([], 90),
        # At 10 GHz: 61.99 dB over 3 m. The reading is 32 dB higher than at the horn's terminals.
        ([("loss", 3.0), ("gain", 35.0), *RADIATED], 90 + 61.99 - 12),
        # The reading itself, behind a loss of 40 dB.
        ([("loss", 40.0), ("terminal_gain", 43.0)], 90 + 83),
        # dBµV = dBm + 106.99, and dBpW = dBµV/m + 20 log 3 − 14.77.
        ([("gain", 30.0), ("antenna_factor", 38.0), ("distance", 3.0)], 106.99 + 38 - 5.229),
    ],
)
def test_below_thermal_noise(steps, to_dbpw, under, is_broken):
    floor = -174 + 50 - under + to_dbpw
    trace = scan({10 * GHZ: floor + 60}, span=(9.999 * GHZ, 10.001 * GHZ), step=1e4, floor=floor)
    found = status("below_thermal_noise", off={"disabled": [through(trace, *steps)]})
    assert found == word(is_broken)


@pytest.mark.parametrize(("under", "is_broken"), [(9.9, False), (10.1, True)])
def test_what_was_added_for_bursts_is_taken_off_the_floor(under, is_broken):
    trace = through(scan(floor=-174 + 50 - under + 90 + 6), added_db=6.0)
    assert status("below_thermal_noise", off={"disabled": [trace]}) == word(is_broken)


def test_a_field_strength_is_not_taken_for_a_reading_in_a_cable():
    field = through(scan(floor=0), ("gain", 0.0), ("distance", 30.0), unit="dBuV/m")
    assert status("below_thermal_noise", off={"disabled": [field]}) == "passed"


def carrier_status(*spectra, transmit=(), **declared):
    return status(
        "carrier_power", terminal(**declared), on={"carrier_on": spectra}, transmit=transmit
    )


@pytest.mark.parametrize("width", [1 * MHZ, 10 * KHZ])
@pytest.mark.parametrize(("off_by", "is_broken"), [(2.9, False), (3.1, True)])
@pytest.mark.parametrize("sense", [1, -1])
def test_the_carrier_against_the_declared_eirp(width, off_by, sense, is_broken):
    trace = on_axis(power=46 + sense * off_by, width=width, span=NEAR)
    assert carrier_status(trace, eirp="46 dBW") == word(is_broken)


@pytest.mark.parametrize(("transmit", "gain"), [((), APERTURE + db(0.6)), (dish(), GAIN)])
@pytest.mark.parametrize(
    ("watts", "is_broken"), [(0.0099, True), (0.0101, False), (990, False), (1010, True)]
)
def test_the_carrier_against_any_transmitter(transmit, gain, watts, is_broken):
    trace = on_axis(power=gain + db(watts), span=NEAR)
    assert carrier_status(trace, transmit=transmit) == word(is_broken)


def swept(rbw, step, detector, crest=0.0, width=1 * MHZ):
    """A flat carrier of 46 dBW through a Gaussian filter, by numerical convolution."""
    frequency, parts = CARRIER + step * np.arange(-200, 201), np.linspace(-0.5, 0.5, 401) * width
    across = np.linspace(-0.5, 0.5, 21) * step if detector != "sample" else np.zeros(1)
    offset = (frequency - CARRIER)[:, None, None] + across[:, None] - parts
    watts = (0.5 ** np.minimum((2 * offset / rbw) ** 2, 33)).mean(axis=2)
    reading = watts.max(axis=1) if detector == "peak" else watts.mean(axis=1)
    return Spectrum(frequency, 46 + 10 * np.log10(reading) + crest, rbw, detector)


@pytest.mark.parametrize(
    "settings",
    [
        (100 * KHZ, 30 * KHZ, "peak", 10.0),
        (100 * KHZ, 500 * KHZ, "peak", 10.0),
        (10 * KHZ, 5 * KHZ, "peak", 10.0),
        (3 * MHZ, 1 * MHZ, "peak", 5.0),
        (10 * KHZ, 5 * KHZ, "peak", 0.0, 0.0),
        (3 * MHZ, 1 * MHZ, "rms"),
        (30 * KHZ, 100 * KHZ, "rms"),
        (100 * KHZ, 50 * KHZ, "sample"),
    ],
)
def test_the_carriers_power_through_any_filter(settings):
    trace = swept(*settings)
    assert carrier_status(trace, eirp="46 dBW") == "passed"
    assert carrier_status(trace, eirp="70 dBW") == carrier_status(trace, eirp="30 dBW") == "broken"


def test_a_carrier_may_be_split_between_sweeps_or_left_out():
    low = on_axis(span=(NEAR[0], CARRIER))
    high = on_axis(span=(CARRIER + 6 * KHZ, NEAR[1]), step=2 * KHZ)
    assert carrier_status(low, high, eirp="52.5 dBW") == "passed"
    assert carrier_status(low, high, eirp="53.5 dBW") == "broken"
    assert carrier_status(low, eirp="53.5 dBW") == "not_made"


def test_each_sweep_of_the_carrier_is_checked_but_a_cross_polar_one():
    right, weak = on_axis(span=NEAR), on_axis(power=20, span=NEAR)
    assert carrier_status(right, weak) == "broken"
    assert carrier_status(right, replace(weak, setup=Setup(polarisation="cross"))) == "passed"


def test_a_sweep_of_part_of_the_carrier_does_not_excuse_a_wrong_one():
    part = on_axis(span=(NEAR[0], CARRIER))
    assert carrier_status(on_axis(span=NEAR), on_axis(power=20, span=NEAR), part) == "broken"


def test_a_weak_carrier_that_nearly_fills_its_sweep_is_not_put_down_to_a_notch():
    weak = on_axis(power=20, width=1.9 * MHZ, span=(CARRIER - 1.2 * MHZ, CARRIER + 1.2 * MHZ))
    assert carrier_status(on_axis(span=NEAR), weak) == "broken"


@pytest.mark.parametrize(("level", "is_broken"), [(30.0, False), (29.9, True)])
@pytest.mark.parametrize("carrier", [CARRIER + 4 * MHZ, None])
def test_carrier_unseen(level, carrier, is_broken):
    off = {"carrier_on": [scan({CARRIER: level, 5 * GHZ: 45})]}
    assert status("carrier_unseen", off=off, carrier=carrier) == word(is_broken)


def test_carrier_unseen_spares_a_notch_and_spot_checks_but_not_another_carrier():
    assert status("carrier_unseen", off={"carrier_on": [through(scan(), has_notch=True)]}) == (
        "warning"
    )
    seen = {SpectrumKey("off_axis", "carrier_on", CARRIER): [BESIDE]}
    for is_spot_check in (True, False):
        other = {SpectrumKey("off_axis", "carrier_on", 14.1 * GHZ, is_spot_check): [scan()]}
        assert status("carrier_unseen", given=MemorySource(seen | other)) == word(not is_spot_check)


@pytest.mark.parametrize(("width", "is_broken"), [(1e3, True), (500e3, True), (510e3, False)])
def test_unmodulated(width, is_broken):
    trace = on_axis(width=width, span=NEAR, step=1 * KHZ)  # 99 % of 505 kHz is half a megahertz
    assert status("unmodulated", on={"carrier_on": [trace]}) == word(is_broken)


def test_a_filter_wider_than_the_carrier_cannot_tell_its_modulation():
    assert status("unmodulated", on={"carrier_on": [swept(1 * MHZ, 1e5, "rms")]}) == "not_made"


@pytest.mark.parametrize(
    ("share", "expected"),
    [(0.499, "broken"), (0.501, "warning"), (0.999, "warning"), (1.001, "passed")],
)
def test_near_field(share, expected):
    trace = through(on_axis(span=NEAR), ("distance", share * FAR_FIELD))
    assert status("near_field", on={"disabled": [trace]}, off={"disabled": [trace]}) == expected
    assert status("near_field", off={"disabled": [trace]}) == "not_made"


@pytest.mark.parametrize(
    ("stated", "is_broken"), [(41.4, True), (41.5, False), (44.5, False), (44.6, True)]
)
def test_terminal_gain(stated, is_broken):
    trace = through(on_axis(span=NEAR), ("terminal_gain", stated))
    side_lobe = through(scan(), ("terminal_gain", 8.0))
    further = pattern(cut(main=lambda angle: beam(angle) - 3), frequency=14.5 * GHZ)
    given = {"on": {"carrier_on": [trace]}, "off": {"disabled": [side_lobe]}}
    assert status("terminal_gain", transmit=dish() + further, **given) == word(is_broken)


def beams(gain, *widths, planes=(0.0, 90.0), **shape):
    cuts = (
        cut(plane=plane, main=lambda angle, width=width: gain - 12 * (angle / width) ** 2, **shape)
        for plane, width in zip(planes, widths, strict=False)
    )
    return status("antenna_gain", transmit=pattern(*cuts))


@pytest.mark.parametrize(
    ("over", "is_broken"), [(-6.01, True), (-5.99, False), (0.49, False), (0.51, True)]
)
def test_the_gain_against_the_aperture(over, is_broken):
    width = (31_000 / 10 ** ((APERTURE + over) / 10)) ** 0.5
    assert beams(APERTURE + over, width, width) == word(is_broken)


@pytest.mark.parametrize(("off_by", "is_broken"), [(2.95, False), (3.05, True)])
@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize("shape", [{}, {"span": (0, 20)}, {"step": 0.25}])
def test_the_gain_against_an_elliptical_beam(off_by, sense, shape, is_broken):
    product = 31_000 / 10 ** ((GAIN + sense * off_by) / 10)
    assert beams(GAIN, (product / 2) ** 0.5, (product * 2) ** 0.5, **shape) == word(is_broken)


def test_one_plane_or_a_coarse_cut_gives_no_beamwidth():
    assert beams(GAIN, 3.0) == beams(GAIN, 1.2, 1.2, step=2.0) == "passed"


@pytest.mark.parametrize(("apart", "is_broken"), [(44.9, False), (45.0, True)])
def test_the_beamwidths_need_planes_45_degrees_apart(apart, is_broken):
    assert beams(GAIN, 3.0, 3.0, planes=(0.0, apart)) == word(is_broken)


def test_of_two_square_pairs_of_planes_the_ellipses_axes_count():
    """They give 43.3 dBi. The diagonals, 0.82° wide, would give 46.6 dBi."""
    diagonal = (2 / (0.6**-2 + 2.4**-2)) ** 0.5
    assert beams(GAIN, 0.6, diagonal, 2.4, diagonal, planes=(0.0, 45.0, 90.0, 135.0)) == "passed"


def test_a_rasters_gain_is_checked():
    honest = raster(lambda x, y: -35)
    assert status("antenna_gain", transmit=honest) == "passed"
    assert status("antenna_gain", terminal(antenna_diameter="0.8 m"), transmit=honest) == "broken"


@pytest.mark.parametrize(
    ("cross", "is_broken"),
    [
        (lambda angle, plane: -60.0, False),
        (lambda angle, plane: -60.1, True),
        (lambda angle, plane: np.where(abs(angle) > 1.2, -30, -70), True),
        (lambda angle, plane: np.where(abs(angle) > 0.9, -30, -70) if plane == 45 else -90, False),
    ],
)
def test_cross_polar_reference(cross, is_broken):
    assert status("cross_polar_reference", transmit=main_beam(cross)) == word(is_broken)


def test_a_cut_without_cross_polar_levels_is_not_checked():
    angle = grid(-2, 2, 0.1)
    assert status("cross_polar_reference", transmit=pattern(Cut(angle, beam(angle)))) == "not_made"


SPUR = 14.3 * GHZ
AROUND = {"span": (14.24 * GHZ, 14.32 * GHZ)}


def side_lobe(lines, state="carrier_on", off=(), trace=None):
    """Through a lobe 48 dB down, 0 dBW on the axis is 72 dBpW."""
    trace = trace or on_axis(lines, power=50 if state == "carrier_on" else None, **AROUND)
    found = checks(on={state: [trace]}, off={state: off}, transmit=dish({20: -5, 7: 10}))
    return found["side_lobe_spur"]


@pytest.mark.parametrize(("over", "is_broken"), [(-0.1, False), (0.1, True)])
@pytest.mark.parametrize(
    ("state", "places", "dbpw"),
    [
        ("carrier_on", [SPUR], 78),
        ("carrier_on", [SPUR, SPUR + 10 * MHZ], 78 - db(2)),
        ("carrier_off", [SPUR], 78),
        ("disabled", [SPUR], 54),
    ],
)
def test_side_lobe_spur(state, places, dbpw, over, is_broken):
    found = side_lobe(dict.fromkeys(places, dbpw + over - 72), state)
    assert found.status == word(is_broken)
    assert "at 20°" in found.findings[0]


def final(at):
    return Spectrum([at], [-50.0], 100 * KHZ, "rms", is_finals=True)


@pytest.mark.parametrize(("over", "is_broken"), [(0, False), (0.01, True)])
def test_a_signal_that_the_side_lobe_takes_to_the_limit_breaks_nothing(over, is_broken):
    row = replace(final(SPUR), eirp_dbw=np.array([54 + over - 72.0]))
    assert side_lobe({}, "disabled", trace=row).status == word(is_broken)


@pytest.mark.parametrize(
    ("off_axis", "is_broken"),
    [
        (zoom({SPUR: 70}, setup=Setup(21.0)), False),
        (zoom({SPUR: 70}, setup=Setup(-19.0)), False),
        (zoom({SPUR: 70}, setup=Setup(21.1)), True),
        (zoom({SPUR: 70}), True),
        (zoom({SPUR + 15 * MHZ: 70}, setup=Setup(20.0)), True),
        *((final(SPUR + side * 110 * KHZ), False) for side in (1, -1)),  # a step and an RBW
        *((final(SPUR + side * 111 * KHZ), True) for side in (1, -1)),
        (final(SPUR + 5 * MHZ), True),
    ],
)
def test_a_measurement_of_the_signal_decides_instead(off_axis, is_broken):
    assert side_lobe({SPUR: 8}, off=[off_axis]).status == word(is_broken)


def test_a_decided_signal_does_not_excuse_another():
    found = side_lobe({SPUR: 9, SPUR - 30 * MHZ: 8}, off=[final(SPUR)])
    assert (found.status, "14.270 GHz" in found.findings[0]) == ("broken", True)


@pytest.mark.parametrize(("shape", "down"), [({}, 47), ({"span": (10, 90)}, 48)])
def test_a_side_lobe_is_set_against_its_own_cuts_gain_or_else_the_usual(shape, down):
    lobed = pattern(cut({20: -5}, plane=135.0, main=lambda angle: beam(angle) - 1, **shape))
    for over in (-0.1, 0.1):
        trace = on_axis({SPUR: 54 + over + down - 120}, power=None, **AROUND)
        found = status("side_lobe_spur", on={"disabled": [trace]}, transmit=dish(None) + lobed)
        assert found == word(over > 0)


@pytest.mark.parametrize("detector", ["rms", "sample"])
def test_the_analysers_noise_is_no_signal(detector):
    """−10 dBW in 100 kHz would be 62 dBpW, against 54."""
    frequency, averages = grid(*AROUND["span"], 3 * KHZ), 30 if detector == "rms" else 1
    watts = 0.1 * K * 0.03 * np.random.default_rng(1).gamma(averages, 1 / averages, frequency.size)
    noise = Spectrum(frequency, 10 * np.log10(watts), 3 * KHZ, detector)
    assert side_lobe({}, "disabled", trace=noise).status == "passed"


def test_a_wide_filters_skirt_is_no_signal():
    assert side_lobe({}, trace=swept(1 * MHZ, 100 * KHZ, "peak", 6.0)).status == "passed"


@pytest.mark.parametrize(("lower_by", "is_broken"), [(1.5, False), (1.6, True)])
def test_cuts_of_one_frequency_have_one_gain(lower_by, is_broken):
    cuts = cut(), cut(plane=90.0, main=lambda angle: beam(angle) - lower_by)
    assert status("antenna_gain", transmit=pattern(*cuts)) == word(is_broken)


@pytest.mark.parametrize(
    ("quiet", "others", "is_broken"),
    [
        (-70, lambda angle: -49.9, True),
        (-70, lambda angle: -50.0, False),
        (-60, lambda angle: -35.0, False),
        # A plane of symmetry, beside lobes whose null was missed by 0.03°.
        (-90, lambda angle: 20 * np.log10(abs(angle - 0.03)) - 25, False),
    ],
)
def test_cuts_of_one_frequency_have_one_cross_polar_level_on_the_axis(quiet, others, is_broken):
    cuts = main_beam(lambda angle, plane: others(angle) if plane else quiet)
    assert status("cross_polar_reference", transmit=cuts) == word(is_broken)
