"""Expected values are the figures of 47 CFR 25.209 and 25.218(f), worked by hand."""

from math import log10

import numpy as np
import pytest

from pytest_ets300159.evidence import Cut, MemorySource, Pattern, PatternKey, Raster

from .synthetic import CARRIER, PEAK_DBI, carrier, cut, judged, source

FCC = '[[limit]]\nbuiltin = "FCC 25.209"\n[[limit]]\nbuiltin = "FCC 25.218(f)"\n'
SPILLOVER = 'spillover = [["100 deg", "140 deg"]]\n'
ALONG, ACROSS = "fcc-25.209-co-along", "fcc-25.209-co-across"
DENSITY = PEAK_DBI - 14
"""With -14 dBW in 4 kHz into the antenna, the masks of 25.218(f) fall on those of 25.209."""


def result(id, *, declared="", **shape):
    evidence = source(cut(0 if "along" in id else 90, **shape), on_axis=carrier(DENSITY))
    return judged(declared + FCC, evidence, id)


@pytest.mark.parametrize("section", ["25.209", "25.218f"])
@pytest.mark.parametrize(
    ("mask", "angle", "ceiling"),
    [
        ("co-along", 1.5, 29 - 25 * log10(1.5)),
        ("co-along", -7.0, 29 - 25 * log10(7)),
        ("co-along", 7.1, 8 + 3),
        ("co-along", 9.2, 8 + 3),
        ("co-along", 9.3, 32 - 25 * log10(9.3) + 3),
        ("co-along", 19.1, 32 - 25 * log10(19.1) + 3),
        ("co-along", 180, 0 + 3),
        ("co-across", 3.1, 32 - 25 * log10(3.1) + 6),
        ("co-across", -19.2, 0 + 6),
        ("cross-along", 1.9, 19 - 25 * log10(1.9)),
        ("cross-across", 7.0, 19 - 25 * log10(7)),
    ],
)
def test_one_sample_may_reach_its_ceiling_and_no_more(section, mask, angle, ceiling):
    polarisation = mask.partition("-")[0]
    for over, verdict in ((0, "pass"), (0.01, "fail")):
        found = result(f"fcc-{section}-{mask}", **{polarisation: [(angle, angle, ceiling + over)]})
        assert (found.verdict, found.at) == (verdict, angle)
        assert found.margin == pytest.approx(-over, abs=1e-6)


@pytest.mark.parametrize(
    ("mask", "angle", "gain", "density"),
    [
        ("co-along", 1.4, "pass", "pass"),
        ("co-across", 3.0, "pass", "fail"),
        ("cross-along", 1.8, "pass", "fail"),
        ("cross-across", 1.5, "pass", "fail"),
        ("cross-across", 3.0, "pass", "fail"),
        ("cross-along", 7.1, "pass", "pass"),
    ],
)
def test_where_each_mask_starts_and_ends(mask, angle, gain, density):
    shape = {mask.partition("-")[0]: [(angle, angle, 35)]}
    assert result(f"fcc-25.209-{mask}", **shape).verdict == gain
    assert result(f"fcc-25.218f-{mask}", **shape).verdict == density


def test_the_allowance_of_25_218_across_the_orbit_includes_3_degrees():
    found = result("fcc-25.218f-co-across", co=[(3, 3, 32 - 25 * log10(3) + 5)])
    assert (found.verdict, found.margin) == ("pass", pytest.approx(1))


@pytest.mark.parametrize("id", [ALONG, "fcc-25.218f-co-along"])
def test_a_tenth_of_the_range_is_34_6_degrees_on_either_side(id):
    exactly = result(id, co=[(30, 49.9, 2), (-64.5, -50, 2)])
    assert (exactly.verdict, exactly.margin) == ("pass", pytest.approx(1))
    figures = {each.key: each.value for each in exactly.cases[0].figures}
    assert figures["exceeded_share"] == pytest.approx(0.1)
    assert "largest_n" not in figures
    more = result(id, co=[(30, 50, 2), (-64.5, -50, 2)])
    assert (more.verdict, more.margin) == ("fail", pytest.approx(-2))
    assert "34.7° of 346°" in more.reasons[0]


def test_across_the_orbit_only_25_218_counts_each_side_alone():
    one_sided = {"co": [(30, 47.7, 5)]}  # 17.8°, over a tenth of 177°
    assert result(ACROSS, **one_sided).verdict == "pass"
    assert result("fcc-25.218f-co-across", **one_sided).verdict == "fail"
    even = {"co": [(30, 47.6, 5), (-47.6, -30, 5)]}
    assert result("fcc-25.218f-co-across", **even).verdict == "pass"
    assert result(ACROSS, co=[(30, 65.3, 5)]).verdict == "pass"
    assert result(ACROSS, co=[(30, 65.4, 5)]).verdict == "fail"


@pytest.mark.parametrize("full", [(30, 47.6, 5), (-47.6, -30, 5)])
def test_the_back_direction_draws_on_the_share_of_both_sides(full):
    assert result("fcc-25.218f-co-across", co=[full, (180, 180, 5)]).verdict == "fail"


def test_the_back_direction_draws_on_it_once():
    over = [(30, 47.5, 5), (180, 180, 5), (-180, -180, 5)]
    assert result("fcc-25.218f-co-across", co=over).verdict == "pass"


def test_spillover_has_6_db_of_its_own_only_where_declared():
    wide = [(100, 140, 5.5), (-140, -100, 5.5), (30, 60, 2)]
    assert result(ALONG, co=wide).verdict == "fail"
    declared = result(ALONG, declared=SPILLOVER, co=wide)
    assert (declared.verdict, declared.margin) == ("pass", pytest.approx(0.5))
    assert result(ALONG, declared=SPILLOVER, co=[(120, 120, 6.1)]).verdict == "fail"
    assert result(ALONG, declared=SPILLOVER, co=[(140.1, 140.1, 5)]).verdict == "fail"


def test_25_218_takes_its_tenth_of_what_is_not_spillover():
    id = "fcc-25.218f-co-across"  # a tenth of 177° - 40° is 13.7°
    assert result(id, declared=SPILLOVER, co=[(30, 43.6, 1)]).verdict == "pass"
    assert result(id, declared=SPILLOVER, co=[(30, 43.7, 1)]).verdict == "fail"


@pytest.mark.parametrize("seed", range(5))
def test_the_margin_is_how_far_all_levels_can_rise(seed):
    base = cut()
    rough = np.random.default_rng(seed).uniform(-12, -1, base.angle_deg.size)
    level = np.where(np.abs(base.angle_deg) > 1.4, rough, base.co_dbi)

    def raised(decibels):
        return judged(FCC, source(Cut(base.angle_deg, level + decibels, None, 0.0)), ALONG)

    margin = raised(0).margin
    assert margin == pytest.approx(2.1, abs=0.3)  # nine tenths of the samples lie under -2.1 dBi
    assert (raised(margin - 1e-6).verdict, raised(margin + 1e-6).verdict) == ("pass", "fail")


@pytest.mark.parametrize(
    ("cuts", "reason"),
    [
        ([cut(reach=90)], "no cut has data from"),
        ([cut(step=0.5)], "too coarse"),
        ([cut(step=20, co=[(40, 80, 2)])], "too coarse"),
        ([cut(co=[(50, 50, np.nan)])], "no level at 50°"),
        ([cut(90), cut(45)], "no cut in the 0° plane"),
        ([cut(None)], "does not state its plane"),
        ([cut(0), cut(None, co=[(5, 5, 30)])], "does not state its plane"),
    ],
)
def test_too_little_evidence_never_passes(cuts, reason):
    found = judged(FCC, source(*cuts), ALONG)
    assert found.verdict == "inconclusive"
    assert reason in " ".join(found.reasons)


def test_a_short_cut_can_fail_and_other_planes_cannot():
    assert judged(FCC, source(cut(reach=9, co=[(5, 5, 20)])), ALONG).verdict == "fail"
    assert judged(FCC, source(cut(180), cut(45, co=[(5, 5, 20)])), ALONG).verdict == "pass"


def test_a_raster_gives_both_planes():
    axis = np.round(np.arange(-8, 8.05, 0.1), 9)
    x, y = np.meshgrid(axis, axis)
    co = np.maximum(PEAK_DBI - 8 * (x**2 + y**2), -40)
    cross = np.where((x == 0) & (y == 5), 10.0, np.maximum(co - 50, -40))
    co[np.hypot(x, y) > 1.25] = -40
    raster = Raster(axis, axis, co, cross)
    key = PatternKey("transmit", CARRIER)
    evidence = MemorySource(patterns_by_key={key: [Pattern(CARRIER, rasters=(raster,))]})
    assert judged(FCC, evidence, "fcc-25.209-cross-along").verdict == "pass"
    across = judged(FCC, evidence, "fcc-25.209-cross-across")
    assert (across.verdict, across.margin) == ("fail", pytest.approx(19 - 25 * log10(5) - 10))


@pytest.mark.parametrize(("fine", "coarse"), [("along", "across"), ("across", "along")])
def test_each_plane_of_a_raster_has_the_step_of_its_own_axis(fine, coarse):
    axes = np.round(np.arange(-8, 8.05, 0.1), 9), np.arange(-8, 8.1, 0.5)
    x, y = axes if fine == "along" else axes[::-1]
    co = np.maximum(PEAK_DBI - 8 * np.hypot(*np.meshgrid(x, y)) ** 2, -40)
    raster = Raster(x, y, co, np.maximum(co - 50, -40))
    evidence = MemorySource(
        {}, {PatternKey("transmit", CARRIER): [Pattern(CARRIER, (), (raster,))]}
    )
    assert judged(FCC, evidence, f"fcc-25.209-cross-{fine}").verdict == "pass"
    assert judged(FCC, evidence, f"fcc-25.209-cross-{coarse}").verdict == "inconclusive"


def test_the_density_needs_a_spectrum_that_bounds_it():
    id, lobe = "fcc-25.218f-co-along", cut(co=[(5, 5, 29 - 25 * log10(5))])
    alone = judged(FCC, source(lobe), id)
    assert alone.verdict == "not_tested"
    headroom = {each.key: each.value for each in alone.cases[0].figures}
    assert headroom["highest_input_density_dbw"] == pytest.approx(-14)
    # In 40 kHz, a reading 5 dB too high is a line that fails or noise that passes.
    wide = source(lobe, on_axis=carrier(DENSITY + 5, rbw=40e3))
    found = judged(FCC, wide, id)
    assert (found.verdict, found.best_margin) == ("inconclusive", pytest.approx(5, abs=1e-6))


def test_a_guard_band_covers_the_share_too():
    guarded = '[judgement]\ndecision_rule = "guard_band"\n' + FCC
    near = cut(co=[(30, 90, -0.5)])
    assert judged(guarded, source(near, uncertainty=0.4), ALONG).verdict == "pass"
    assert judged(guarded, source(near, uncertainty=0.6), ALONG).verdict == "inconclusive"


def test_an_excess_is_tabulated_in_fifths_of_a_degree_to_one_degree_past_it():
    found = result(ALONG, co=[(30.1, 30.4, 1), (30.3, 30.3, 2)])
    assert found.verdict == "pass"
    (table,) = found.cases[0].tables
    rows = {float(row[0]): row[1:] for row in table.rows}
    assert sorted(rows) == sorted([30.3, *(fifths / 5 for fifths in range(145, 158))])
    assert rows[30.3] == ("2.00", "0.00", "2.00")
    assert rows[29.0] == ("-40.00", "0.00", "-40.00")
    assert "25.115(g)" in table.title
    assert result(ALONG).cases[0].tables == ()


def test_results_name_the_edition_even_when_not_tested():
    found = judged(FCC, source(), ALONG)
    assert found.verdict == "not_tested"
    assert "2016" in found.title
    assert "2016" in found.limit
