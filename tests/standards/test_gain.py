"""Clauses 6.6 and 6.8: gain masks, peaks and what is enough to pass."""

from dataclasses import replace
from math import log10

import numpy as np
import pytest

from pytest_ets300159.evidence import Pattern, Raster

from ..judge.build import (
    ALL_CLAIMS,
    CARRIER,
    GAIN,
    GHZ,
    RECEIVED,
    antenna,
    beam,
    campaign,
    cut,
    expect,
    figures,
    judge,
    pattern,
    raster,
)

CLAIMING = campaign(optional=ALL_CLAIMS)
MARKED = {"marked": True, "alignable": True, "accuracy": "0.5 deg"}


def sloping(level, *angles):
    return {angle: level - 25 * log10(angle) for angle in angles}


MEAN_CO = sloping(29, 2.8, 7) | {7.1: 8, 9.2: 8} | sloping(32, 9.3, 48) | {48.1: -10, 180: -10}
MEAN_CROSS = sloping(19, 2.9, 7) | {7.1: -2, 9.2: -2}
LIMITS = {
    "6.6-1-co": MEAN_CO | sloping(29, 2.5),
    "6.6-1-cross": MEAN_CROSS | sloping(19, 2.6),
    "6.6-2-co": sloping(32, 2.5, 7) | {7.1: 11, 12: 11} | sloping(38, 12.1, 33) | {33.1: 0, 180: 0},
    "6.6-2-cross": sloping(22, 2.5, 7) | {7.1: 1, 9.2: 1},
    "6.8-1-co": MEAN_CO,
    "6.8-1-cross": MEAN_CROSS,
}


def lobes_of(requirement, lobes, terminal=CLAIMING):
    """`lobes` in the polarisation and direction that `requirement` judges."""
    given = {"cross" if requirement.endswith("cross") else "co": lobes}
    if requirement.startswith("6.8"):
        return judge(requirement, terminal, receive=antenna(**given, frequency=RECEIVED))
    return judge(requirement, terminal, transmit=antenna(**given))


def mean_co(*cuts, terminal=None):
    return judge("6.6-1-co", terminal, transmit=pattern(*cuts))


def back_lobes(over, count=20):
    """Lobes on both sides: `over` of them 2 dB over −10 dBi, and the rest 3 dB under."""
    return {(-1) ** n * (60 + n): -8 if n < over else -13 for n in range(count)}


@pytest.mark.parametrize(("excess", "verdict"), [(0, "pass"), (0.01, "fail")])
@pytest.mark.parametrize(
    ("requirement", "angle", "limit"),
    [(name, *row) for name, table in LIMITS.items() for row in table.items()],
)
def test_the_tables(requirement, angle, limit, excess, verdict):
    result = lobes_of(requirement, {angle: limit + excess})
    expect(result, verdict, -excess, at=angle, within=1e-6)


@pytest.mark.parametrize(
    ("requirement", "angle"),
    [
        *[(name, 2.4) for name in ("6.6-1-co", "6.6-2-co", "6.6-2-cross")],
        *[(name, 9.3) for name in ("6.6-1-cross", "6.6-2-cross", "6.8-1-cross")],
        ("6.6-1-cross", 2.5),
        ("6.8-1-co", 2.7),
        ("6.8-1-cross", 2.8),
    ],
)
def test_angles_outside_a_table(requirement, angle):
    expect(lobes_of(requirement, {angle: 30, 5: -10}), "pass")


@pytest.mark.parametrize(
    ("over", "count", "verdict", "margin"),
    [(2, 20, "pass", 3), (3, 20, "fail", -2), (2, 19, "fail", -2)],
)
def test_exactly_90_per_cent_of_both_sides_together_passes(over, count, verdict, margin):
    expect(lobes_of("6.6-1-co", back_lobes(over, count)), verdict, margin)


def test_cross_polar_peaks_have_the_same_allowance_in_table_6_but_none_in_table_8():
    lobes = {side * (7.2 + 0.4 * n): -5 for side in (1, -1) for n in range(5)} | {7.2: 2}
    expect(lobes_of("6.6-1-cross", lobes), "pass", 3)
    expect(lobes_of("6.6-2-cross", lobes), "fail", -1)


def test_the_share_is_counted_per_cut():
    expect(mean_co(cut(back_lobes(3)), cut(back_lobes(0, 100), plane=90.0)), "fail", -2)


def test_a_row_under_90_per_cent_is_shown_and_warned_of():
    result = lobes_of("6.6-1-co", back_lobes(0) | {4: 20, 6: 0})
    expect(result, "pass", 3)
    assert figures(result) == {"co_peak_share_row_1": 0.5, "co_peak_share_row_4": 1.0}
    assert "1 of 2 peaks (50 %)" in result.cases[0].warnings[0]


def test_peak_windows_count_apart():
    windowed = campaign(judgement={"peak_windows": ["7 deg"]})
    result = lobes_of("6.6-1-co", back_lobes(0) | {4: 20, 6: 0}, windowed)
    expect(result, "fail", 29 - 25 * log10(4) - 20)


def shoulder(rise):
    """A main lobe that stays at 20 dBi out to 3°, where it rises by `rise`."""

    def main(angle):
        return np.maximum(beam(angle), np.where(np.abs(angle) < 3, 20, -40))

    return antenna(back_lobes(0) | {3: 20 + rise}, main=main)


def test_a_shoulder_belongs_to_the_main_lobe_which_has_no_allowance():
    expect(judge("6.6-1-co", transmit=shoulder(1.9)), "fail", 29 - 25 * log10(3) - 21.9, at=3)


@pytest.mark.parametrize(("prominence", "peaks"), [("2 dB", 21), ("2.1 dB", 20)])
def test_a_peak_stands_out_by_the_prominence(prominence, peaks):
    result = judge(
        "6.6-1-co", campaign(judgement={"peak_prominence": prominence}), transmit=shoulder(2)
    )
    assert result.cases[0].views[0].cuts[0].peaks.x.size == peaks


def test_the_flank_of_a_side_lobe_is_not_judged():
    """48.1° is over its row's limit, but the peak at 47° is under its own."""
    lobe = {round(47 + n / 10, 1): -9.9 - n / 1000 for n in range(12)}
    expect(lobes_of("6.6-1-co", lobe), "pass", 32 - 25 * log10(47) + 9.9, at=47)


def test_cross_polar_gain_has_no_main_lobe():
    flank = {n / 10: 15 - abs(n) / 10 for n in range(-40, 41)}
    expect(lobes_of("6.6-1-cross", flank | {8: -3}), "pass", 1, at=8)


@pytest.mark.parametrize("side", [1, -1])
def test_a_flat_top_meets_the_lowest_limit_along_it(side):
    top = {side * n / 10: 5 for n in range(80, 141)}
    expect(lobes_of("6.6-1-co", top), "fail", 32 - 25 * log10(14) - 5, at=side * 14)


def test_a_back_lobe_on_both_ends_of_a_circle_is_one_peak():
    expect(lobes_of("6.6-1-co", back_lobes(0, 9) | {-180: -8, 180: -8}), "pass", 3)


@pytest.mark.parametrize("side", [1, -1])
def test_of_two_readings_of_the_back_direction_the_higher_stands(side):
    expect(lobes_of("6.6-2-co", {side * 180: 1, -side * 180: -8}), "fail", -1)


def test_a_cut_that_ends_up_a_slope_ends_in_a_peak():
    rising = cut({5: 0, 59.9: -5, 60: 1}, span=(-60, 60))
    expect(judge("6.6-2-co", transmit=pattern(rising)), "fail", -1, at=60)


def test_a_cut_with_no_peak_in_range_is_judged_on_its_samples():
    flat = replace(cut(), cross_dbi=np.full(3601, -1.0))
    expect(judge("6.6-1-cross", transmit=pattern(flat)), "fail", 19 - 25 * log10(7) + 1)


@pytest.mark.parametrize(
    ("requirement", "angle", "margin"),
    [
        ("6.6-1-co", 70.1, 1),
        ("6.6-1-co", -120, 1),
        ("6.8-1-co", 100, 1),
        ("6.6-2-co", 100, 1),
        ("6.6-1-co", 70, -9),
        ("6.6-1-co", 120.1, -9),
    ],
)
def test_spill_over_raises_the_limit_in_declared_ranges_above_70_degrees(
    requirement, angle, margin
):
    terminal = campaign(spillover=[["60 deg", "120 deg"]], optional=ALL_CLAIMS)
    expect(lobes_of(requirement, {angle: -1}, terminal), "pass" if margin > 0 else "fail", margin)


@pytest.mark.parametrize("requirement", ["6.6-3", "6.8-2"])
@pytest.mark.parametrize(("angle", "verdict"), [(20, "fail"), (20.1, "pass")])
def test_adjacent_satellites_are_protected_to_20_degrees(requirement, angle, verdict):
    expect(lobes_of(requirement, {angle: 1}), verdict)


@pytest.mark.parametrize("requirement", ["6.6-3", "6.8-2"])
def test_adjacent_satellites_need_cuts_to_20_degrees_and_judge_both_polarisations(requirement):
    def judged(cross):
        cuts = [cut(cross=cross, plane=plane, span=(-20, 20)) for plane in (0.0, 90.0)]
        both_ways = {"transmit": pattern(*cuts), "receive": pattern(*cuts, frequency=RECEIVED)}
        return judge(requirement, CLAIMING, **both_ways)

    expect(judged({8: -3}), "pass", 1)
    expect(judged({8: -1}), "fail", -1)


def across_the_orbit(requirement, plane, angle, finding=MARKED):
    inspection = {"orbit_plane": finding} if finding else None
    terminal = campaign(orbit_plane_antenna=True, inspection=inspection)
    lobe = {angle: 25}
    return judge(requirement, terminal, transmit=pattern(cut(), cut(lobe, lobe, plane=plane)))


@pytest.mark.parametrize("requirement", ["6.6-1-co", "6.6-2-co"])
@pytest.mark.parametrize(
    ("plane", "angle", "verdict"),
    [
        (90.0, 3, "fail"),
        (90.0, 3.1, "pass"),
        (45.0, 4.2, "fail"),
        (45.0, -4.3, "pass"),
        (90.0, 20, "pass"),
        (90.0, 20.1, "fail"),
    ],
)
def test_an_orbit_plane_antenna_is_judged_within_3_degrees_of_its_plane(
    requirement, plane, angle, verdict
):
    expect(across_the_orbit(requirement, plane, angle), verdict)


@pytest.mark.parametrize("requirement", ["6.6-1-cross", "6.6-2-cross", "6.6-3"])
def test_the_orbit_plane_eases_cross_polar_gain_too(requirement):
    expect(across_the_orbit(requirement, 90.0, 5), "pass")


@pytest.mark.parametrize(
    ("finding", "verdict"),
    [
        (None, "inconclusive"),
        (MARKED | {"marked": False}, "fail"),
        (MARKED | {"alignable": False}, "fail"),
        (MARKED | {"accuracy": "0.6 deg"}, "fail"),
    ],
)
def test_the_relaxation_needs_its_inspection(finding, verdict):
    expect(across_the_orbit("6.6-3", 90.0, 5, finding), verdict)
    expect(across_the_orbit("6.6-2-co", 90.0, 5, finding), "inconclusive", saying="relaxation")


def test_what_does_not_rely_on_the_relaxation_needs_no_inspection():
    expect(lobes_of("6.6-2-co", {60: -2}, campaign(orbit_plane_antenna=True)), "pass", 2)


def test_the_relaxation_needs_a_cut_along_the_orbit():
    terminal = campaign(orbit_plane_antenna=True, inspection={"orbit_plane": MARKED})
    result = mean_co(cut({10: 20}, plane=45.0), cut(plane=90.0), terminal=terminal)
    expect(result, "inconclusive", saying="in the marked plane")


@pytest.mark.parametrize(
    "cuts",
    [
        (cut(), cut(plane=45.0)),
        (cut(), cut(plane=90.0, span=(-20, 20))),
        (cut(step=0.25), cut(plane=135.0, step=0.25)),
    ],
)
def test_enough_to_pass(cuts):
    """λ/(4D) is 0.2511° for 1.2 m at 14.25 GHz."""
    expect(mean_co(*cuts), "pass")


@pytest.mark.parametrize(
    ("shapes", "reason"),
    [
        ([{}], "a second cut is needed"),
        ([{}, {"plane": 44.0}], "at least 45°"),
        ([{}, {"plane": 170.0}], "at least 45°"),
        ([{}, {"plane": 90.0, "span": (-19.7, 180)}], "reaches ±20°"),
        ([{}, {"plane": None}], "give each cut its plane"),
        ([{}, {"plane": 90.0, "step": 0.5}], "at most 0.251°"),
        ([{"step": 0.3}, {"plane": 90.0, "step": 0.3}], "at most 0.251°"),
        ([{"span": (0, 180)}, {"plane": 90.0, "span": (0, 180)}], "-180° to -2.5°"),
        ([{"span": (-90, 90)}, {"plane": 90.0, "span": (-90, 90)}], "to 180°"),
    ],
)
def test_with_less_a_pattern_can_fail_but_not_pass(shapes, reason):
    expect(mean_co(*(cut(**shape) for shape in shapes)), "inconclusive", saying=reason)
    loud = mean_co(*(cut({60: -8}, **shape) for shape in shapes))
    assert (loud.verdict, loud.best_margin) == ("fail", -2)


@pytest.mark.parametrize(("reach", "verdict"), [(9.2, "pass"), (9.1, "inconclusive")])
def test_the_second_cut_need_go_no_further_than_the_table(reach, verdict):
    cuts = cut(), cut(plane=90.0, span=(-reach, reach))
    expect(judge("6.6-2-cross", transmit=pattern(*cuts)), verdict)


@pytest.mark.parametrize("requirement", ["6.6-1-co", "6.6-1-cross"])
def test_a_cut_too_coarse_to_tell_lobes_apart_cannot_fail_the_90_per_cent_rule(requirement):
    """λ/(2D) is 0.502°. Table 7 and Table 8 need no count."""
    for step, verdict in ((0.5, "fail"), (0.6, "inconclusive")):
        patterns = antenna({6: 14}, {6: 4}, step=step) + pattern(cut(plane=45.0))
        expect(judge(requirement, transmit=patterns), verdict)
        expect(judge(requirement.replace("-1", "-2"), transmit=patterns), "fail")
    expect(judge(requirement, transmit=patterns), "inconclusive", saying="one lobe from the next")


def test_lobes_that_a_coarse_cut_runs_together_are_not_taken_for_the_main_lobe():
    def sliding(angle):
        return np.maximum(beam(angle), 20 - np.abs(angle))

    expect(mean_co(cut(main=sliding, step=1.0)), "inconclusive")
    expect(mean_co(cut(main=sliding)), "fail")


def test_a_cut_of_one_sample_cannot_fail_the_90_per_cent_rule():
    expect(mean_co(cut({60: -8}, span=(60, 60))), "inconclusive")


@pytest.mark.parametrize(("floor", "verdict"), [(-14, "inconclusive"), (-14.1, "fail")])
def test_a_level_within_6_db_of_the_ranges_floor_cannot_fail(floor, verdict):
    patterns = pattern(cut({60: -8}), cut(plane=90.0), noise_floor_dbi=floor)
    result = judge("6.6-1-co", transmit=patterns)
    expect(result, verdict, -2, saying="noise floor" if verdict != "fail" else None)
    assert any("noise floor" in each for each in result.cases[0].assumptions)


def test_the_floor_hides_no_lobe_above_it_and_spoils_no_pass():
    def judged(lobes):
        return judge("6.6-2-co", transmit=pattern(cut(lobes), cut(plane=90.0), noise_floor_dbi=0))

    expect(judged({60: -1}), "pass", 1)
    result = judged({60: 5, 10: 12})
    assert (result.verdict, result.margin, result.best_margin) == ("fail", -5, -1)


@pytest.mark.parametrize("requirement", ["6.8-1-co", "6.8-1-cross", "6.8-2"])
def test_a_claim_needs_a_pattern_in_each_receive_band(requirement):
    bands = [["10.7 GHz", "11.7 GHz"], ["12.5 GHz", "12.75 GHz"]]
    terminal, upper = (
        campaign(optional=ALL_CLAIMS, receive_bands=bands),
        antenna(frequency=RECEIVED),
    )
    expect(judge(requirement, terminal, receive=upper), "inconclusive", saying="10.7 to 11.7 GHz")
    for edge in (10.7e9, 11.7e9):
        expect(judge(requirement, terminal, receive=upper + antenna(frequency=edge)), "pass")


@pytest.mark.parametrize(
    ("doubtful", "reason"),
    [
        (cut({30: np.nan}), "no level at 30°"),
        (cut(main=lambda angle: beam(angle) - GAIN), "relative levels taken for dBi"),
        (cut(main=lambda angle: beam(angle - 0.5)), "peaks at 0.5°"),
    ],
)
def test_a_doubtful_cut_cannot_pass(doubtful, reason):
    expect(mean_co(doubtful, cut(plane=90.0)), "inconclusive", saying=reason)


def test_each_frequency_must_be_enough_by_itself():
    result = judge("6.6-1-co", transmit=antenna() + pattern(cut(), frequency=14.0 * GHZ))
    assert [case.verdict for case in result.cases] == ["pass", "inconclusive"]


def test_a_pattern_outside_the_declared_band_does_not_count():
    outside = antenna({60: 10}, frequency=13.9 * GHZ)
    expect(judge("6.6-1-co", transmit=outside), "not_tested", saying="13.9 GHz")
    expect(judge("6.6-1-co", transmit=outside + antenna()), "pass")


def test_without_cross_polar_levels_their_requirements_are_not_tested():
    co_only = pattern(*(replace(cut(plane=plane), cross_dbi=None) for plane in (0.0, 90.0)))
    for requirement in ("6.6-1-cross", "6.6-2-cross", "6.7-1"):
        expect(judge(requirement, transmit=co_only), "not_tested", saying="no cross-polar levels")
    expect(judge("6.6-3", transmit=co_only), "inconclusive", saying="no cross-polar levels")


def test_a_lobe_between_the_principal_planes_of_a_raster_is_found():
    lobe = raster(
        lambda x, y: -60, co=lambda x, y: 15 - 20 * np.hypot(x - 8, y - 3), reach=10, step=0.2
    )
    expect(judge("6.6-2-co", transmit=lobe), "fail", 11 - 15)


def test_a_rasters_worst_peak_is_sought_and_not_its_worst_flank():
    """Table 8 judges peaks alone. The beam's flank is 6 dB over at 2.5°, and the lobe 1 dB."""

    def cross(x, y):
        flank = 22 - 25 * log10(2.5) + 6 - 30 * (np.hypot(x, y).clip(2) - 2.5)
        lobes = np.maximum(2 - 20 * np.hypot(x - 8, y - 3), -20 - 20 * np.abs(np.hypot(x, y) - 5))
        return np.maximum(flank, lobes) - GAIN

    lobed = raster(cross, reach=10, step=0.2)
    expect(judge("6.6-2-cross", transmit=lobed), "fail", -1)


def spur_of_the_beam(level):
    """A shoulder of the main lobe that falls to `level` at 3.16°, between the principal planes."""

    def co(x, y):
        along, across = np.hypot(x, y), np.hypot(x, y) * np.abs(np.arctan2(y, x) - np.arctan2(1, 3))
        return np.where((across < 0.3) & (along < 3.2), level + 10**0.5 - along, -40)

    return raster(lambda x, y: -60, co=co, reach=4, step=0.1)


def test_a_rasters_main_lobe_is_judged_at_every_sample():
    limit = 29 - 25 * log10(10**0.5)
    cuts = antenna(back_lobes(0))
    expect(judge("6.6-1-co", transmit=cuts + spur_of_the_beam(limit + 1)), "fail", -1, within=0.15)
    expect(judge("6.6-1-co", transmit=cuts + spur_of_the_beam(limit - 1)), "pass", 1, within=0.15)


def test_a_rasters_side_lobes_keep_their_allowance():
    """Rings 0.6° apart, of which the one at 3° is over on one side."""

    def rings(x, y):
        off_axis = np.hypot(x, y)
        return np.where(np.hypot(x - 3, y) < 0.2, 19, -5) - 10 * np.sin(np.pi * off_axis / 0.6) ** 2

    ringed = raster(lambda x, y: -60, co=rings, reach=7, step=0.1)
    expect(judge("6.6-1-co", transmit=antenna() + ringed), "pass")


@pytest.mark.parametrize(("at", "verdict"), [((3, 1), "inconclusive"), ((2, 1), "pass")])
def test_a_blank_in_a_raster_is_a_gap_where_the_table_applies(at, verdict):
    def co(x, y):
        return np.where(np.hypot(x - at[0], y - at[1]) < 0.01, np.nan, -40)

    blank = raster(lambda x, y: -60, co=co, reach=4, step=0.1)
    expect(judge("6.6-2-co", transmit=antenna() + blank), verdict)


def test_a_raster_is_as_coarse_as_its_wider_step():
    x, y = np.round(np.arange(-100, 101) / 10, 1), np.arange(-10.0, 11)
    co = np.maximum(beam(np.hypot(*np.meshgrid(x, y))), -40)
    rows = [Pattern(CARRIER, rasters=(Raster(x, y, co, np.full(co.shape, -40.0)),))]
    expect(judge("6.6-2-cross", transmit=rows), "inconclusive", saying="second cut")


def test_a_rasters_finer_axis_still_gives_one_cut():
    x, y = np.round(np.arange(-100, 101) / 10, 1), np.arange(-20, 21) / 2
    co = np.maximum(beam(np.hypot(*np.meshgrid(x, y))), -40)
    rows = Pattern(CARRIER, (cut(plane=90.0),), (Raster(x, y, co, np.maximum(co - 50, -40)),))
    expect(judge("6.6-2-cross", transmit=[rows]), "pass")


@pytest.mark.parametrize("requirement", ["6.7-3", "6.8-1-co", "6.8-1-cross", "6.8-2", "6.9"])
def test_optional_specifications_apply_only_if_claimed(requirement):
    others = [claim for claim in ALL_CLAIMS if not requirement.startswith(claim)]
    expect(judge(requirement, campaign(optional=others)), "not_applicable", saying="not claimed")


@pytest.mark.parametrize("requirement", ["6.8-1-co", "6.8-1-cross", "6.8-2", "6.9"])
def test_receive_specifications_do_not_apply_to_a_transmit_only_terminal(requirement):
    terminal = campaign(optional=ALL_CLAIMS, receive_bands=[])
    expect(judge(requirement, terminal), "not_applicable", saying="transmit-only")


def test_worst_points_name_their_table():
    (case,) = judge("6.6-3", transmit=antenna({10: 11.5}, {8: 0})).cases
    named = [(point.note.partition(",")[0], point.limit) for point in case.worst_points[:4]]
    assert named == [("Table 5", 7), ("Table 6", -2), ("Table 7", 11), ("Table 8", 1)]


def test_an_inefficient_antenna_passes_only_with_a_waiver():
    weak = pattern(cut({60: -13}, main=lambda angle: beam(angle) - 15), cut(plane=90.0))
    expect(judge("6.6-1-co", transmit=weak), "inconclusive", saying="antenna_gain")
    explained = campaign(judgement={"waive": {"antenna_gain": "A lossy radome"}})
    expect(judge("6.6-1-co", explained, transmit=weak), "pass", 3)


@pytest.mark.parametrize(("end", "verdict"), [(180, "pass"), (178, "inconclusive")])
def test_a_coarse_circle_still_closes_beside_a_fine_near_cut(end, verdict):
    near = (cut(plane=plane, span=(-20, 20), step=0.05) for plane in (0.0, 90.0))
    expect(mean_co(*near, cut(span=(-180, end), step=0.5)), verdict)


@pytest.mark.parametrize(
    ("span", "verdict"),
    [((-19.8, 20.2), "pass"), ((-19.8, 20.1), "inconclusive"), ((-20.3, 19.7), "inconclusive")],
)
def test_alignment_may_slide_the_second_cut_a_little(span, verdict):
    expect(mean_co(cut(), cut(plane=90.0, span=span)), verdict)


@pytest.mark.parametrize(
    ("reach", "windows", "is_said"), [(25, [], True), (180, [], False), (25, ["20 deg"], False)]
)
def test_a_share_that_fails_over_part_of_the_range_says_so(reach, windows, is_said):
    second = cut({5: 15}, plane=90.0, span=(-reach, reach))
    result = mean_co(cut(), second, terminal=campaign(judgement={"peak_windows": windows}))
    assert (result.verdict, "a whole cut" in " ".join(result.reasons)) == ("fail", is_said)


@pytest.mark.parametrize(
    ("wings", "lobe", "again", "verdict", "warns"),
    [
        (-29, -15, False, "pass", False),
        (-30, -15, False, "inconclusive", False),
        (-30, -21, False, "pass", True),  # 10 dB higher it still meets the mask
        (-30, -15, True, "pass", True),
    ],
)
def test_wings_that_read_low_where_they_overlap_cover_nothing(wings, lobe, again, verdict, warns):
    def on(floor, **shape):
        return cut(main=lambda angle: np.maximum(beam(angle), floor), **shape)

    cuts = [on(-20, span=(-21, 21)), on(-20, plane=90.0, span=(-21, 21))]
    cuts += on(wings, span=(-180, -10)), on(wings, span=(10, 180), co={60: lobe})
    result = mean_co(*cuts, *[on(-20)] * again)
    expect(result, verdict, saying=None if verdict == "pass" else "differ by 10 dB")
    if verdict == "pass":
        assert ("general level" in " ".join(result.cases[0].warnings)) == warns


@pytest.mark.parametrize(("level", "warns"), [(-99, True), (-45, False)])
def test_a_long_stretch_at_a_filler_value_warns(level, warns):
    whole = cut()
    filled = replace(whole, co_dbi=np.where(whole.angle_deg >= 60, level, whole.co_dbi))
    (case,) = mean_co(filled, cut(plane=90.0)).cases
    assert (case.verdict, "from 60° to 179.9°" in " ".join(case.warnings)) == ("pass", warns)
