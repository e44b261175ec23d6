"""Each plot is read back by its own axes, and compared with the data that went in."""

import numpy as np
import pytest

from pytest_ets300159.report.plots import draw
from pytest_ets300159.report.plots.chart import EXCLUDED, LIMIT, UNMEASURED
from pytest_ets300159.report.plots.panel import thin
from pytest_ets300159.report.plots.svg import INK
from pytest_ets300159.results import CaseResult, Verdict
from pytest_ets300159.results.views import (
    Curve,
    CutView,
    DiscriminationView,
    DriftView,
    PatternView,
    RasterView,
    SpectrumView,
)

from .samples import AWKWARD, Picture

FIRST_TRACE = "#1565a8"
NOTHING = Curve("", np.zeros(0), np.zeros(0))


def curve(x, y, label="trace"):
    return Curve(label, np.array(x, dtype=float), np.array(y, dtype=float))


def pictures(*views):
    return [Picture(plot) for plot in draw(CaseResult(Verdict.PASS, views=views))]


def spectrum(trace, worst=None, **more):
    limit = curve([1e9, 10.7e9, 10.7e9, 40e9], [48, 48, 54, 54], "limit")
    return SpectrumView("dBpW in 100 kHz", (1e9, 40e9), (trace,), (limit,), worst, **more)


@pytest.mark.parametrize(("peak", "is_explained"), [(47, False), (52, True)])
def test_finals_are_dots_and_a_settled_peak_over_its_own_limit_is_explained(peak, is_explained):
    scan = curve([1e9, 2e9, 3e9, 40e9], [30, peak, 30, 53])  # 52 is under the highest limit
    view = spectrum(scan, (40e9, 53), finals=(curve([2e9], [40]),))
    (plot,) = draw(CaseResult(Verdict.PASS, views=(view,)))
    assert ("a final reading or a finer one decides" in plot.caption) == is_explained
    (without,) = pictures(spectrum(scan, (40e9, 53)))
    assert "final reading" in Picture(plot).texts
    assert (len(Picture(plot).strokes(INK)), len(without.strokes(INK))) == (1, 0)


@pytest.mark.parametrize("seed", range(5))
def test_thinning_keeps_the_extremes_of_every_column(seed):
    random = np.random.default_rng(seed)
    x = np.sort(random.uniform(0, 50, 5000))
    y = np.where(random.random(x.size) < 0.2 * seed, np.nan, random.normal(size=x.size))
    thin_x, thin_y, _ = thin(x, y)
    assert thin_x.size <= 100
    for column in range(50):
        before, after = y[x.astype(int) == column], thin_y[thin_x.astype(int) == column]
        assert (after.min(), after.max()) == (np.nanmin(before), np.nanmax(before))


def test_one_sample_in_a_million_shows_at_its_level_in_a_small_plot():
    x = np.linspace(1e9, 40e9, 1_000_001)
    y = np.random.default_rng(1).normal(25, 1, x.size)
    spurs = {0: 41.0, 200_000: 45.0, 654_321: 57.0, 1_000_000: 43.0}
    y[list(spurs)] = list(spurs.values())
    view = spectrum(Curve("scan", x, y), (x[654_321], 57.0))
    (plot,) = draw(CaseResult(Verdict.FAIL, views=(view,)))
    drawn = np.concatenate(Picture(plot).strokes(FIRST_TRACE))
    for index, level in spurs.items():
        near = drawn[np.abs(drawn[:, 0] - x[index] / 1e9) < 0.1]
        assert near[:, 1].max() == pytest.approx(level, abs=0.1)
    assert Picture(plot).ring() == pytest.approx((x[654_321] / 1e9, 57), abs=0.02)
    assert len(plot.data_uri) < 30_000


def test_the_close_view_shows_which_side_of_a_transition_a_spur_is_on():
    x = np.arange(10e9, 11e9, 1e5)
    y = np.where(np.abs(x - 10.7002e9) < 1, 51.0, 25.0)
    (picture,) = pictures(spectrum(Curve("scan", x, y), (10.7002e9, 51.0)))
    drawn = np.concatenate(picture.strokes(FIRST_TRACE, panel=1))
    assert drawn[drawn[:, 1].argmax(), 0] == pytest.approx(10.7002, abs=3e-5)
    limit = np.concatenate(picture.strokes(LIMIT.colour, panel=1))
    step = limit[np.abs(limit[:, 0] - 10.7) < 3e-5, 1]
    assert sorted(step) == pytest.approx([48, 54], abs=0.1)


def test_a_gap_is_not_bridged_and_a_lone_reading_shows():
    trace = curve([2e9, 5e9, 6e9, 20e9, 21e9, 30e9, 35e9], [30, 30, np.nan, 44, np.nan, 30, 30])
    (picture,) = pictures(spectrum(trace))
    reaches = [(each[0, 0], each[-1, 0]) for each in picture.strokes(FIRST_TRACE)]
    assert np.array(reaches) == pytest.approx(np.array([(2, 5), (20, 20), (30, 35)]), abs=0.02)


def test_unmeasured_and_excluded_intervals_show_however_narrow():
    view = spectrum(
        curve([1e9, 26e9], [30, 30]),
        excluded=(("nominated band", (14.249e9, 14.251e9)),),
        unmeasured=((5e9, 5.0001e9), (26e9, 40e9)),
    )
    (picture,) = pictures(view)
    expected = np.array([(5, 5.1), (26, 40)])
    assert np.array(picture.bands(UNMEASURED)) == pytest.approx(expected, abs=0.04)
    assert picture.bands(EXCLUDED) == [pytest.approx((14.25, 14.35), abs=0.04)]
    assert "excluded: nominated band" in picture.texts


def test_a_pattern_has_the_whole_cut_and_a_near_view_with_peaks_marked():
    angle = np.linspace(-180, 180, 3601)
    cut = CutView(
        Curve("0° plane", angle, 40 - np.minimum(10 * np.abs(angle), 55)),
        curve([5, 100], [14, -15]),
        curve([5], [14]),
    )
    limit = curve([-180, -2.5, 0, 2.5, 180], [-10, 19, np.nan, 19, -10], "Table 5")
    (picture,) = pictures(PatternView("Table 5", "dBi", (2.5, 180), (cut,), limit, (5, 14)))
    assert {"Whole cut", "Near the axis", "peak over the limit"} <= set(picture.texts)
    whole, near = (picture.strokes(FIRST_TRACE, panel) for panel in (0, 1))
    assert (whole[0][0, 0], whole[0][-1, 0]) == pytest.approx((-180, 180), abs=0.5)
    assert np.concatenate(whole[1:]) == pytest.approx(np.array([(5, 14), (100, -15)]), abs=0.3)
    assert near[0][-1, 0] < 15
    assert picture.strokes(LIMIT.colour, 1)[-1][0] == pytest.approx((5, 14), abs=0.15)


def test_a_raster_shows_the_contour_and_keeps_one_hot_cell():
    axis = np.linspace(-2, 2, 801)
    radius = np.hypot(*np.meshgrid(axis, axis))
    cross = np.full(radius.shape, -50.0)
    cross[421, 363] = -20
    raster = RasterView("az_el", axis, axis, -4 * radius**2, cross, (axis[363], axis[421]))
    (picture,) = pictures(DiscriminationView(-1, -28, (), (), None, None, (raster,)))
    (contour,) = picture.strokes("#1c2733")
    assert np.hypot(*contour.T) == pytest.approx(0.5, abs=0.005)
    (hot,) = picture.strokes("#e4736c", paint="fill")
    assert hot.mean(axis=0) == pytest.approx((-0.185, 0.105), abs=0.025)


def test_the_discrimination_limit_spans_the_contour():
    angle = np.linspace(-2, 2, 81)
    co, cross = curve(angle, -4 * angle**2), curve(angle, np.full(81, -35))
    (picture,) = pictures(DiscriminationView(-1, -28, (co,), (cross,), (-0.5, 0.5), (0, -35)))
    (limit,) = picture.strokes(LIMIT.colour)
    assert limit[[0, -1]] == pytest.approx(np.array([(-0.5, -28), (0.5, -28)]), abs=0.05)


def test_a_small_drift_is_shown_both_alone_and_against_its_allowance():
    log = curve([0, 15, 30], [0, 2000, -1000])
    (picture,) = pictures(DriftView((log,), 400e3, (15, 2000)))
    assert picture.ring() == pytest.approx((15, 2), abs=0.01)
    allowed = [each[0, 1] for each in picture.strokes(LIMIT.colour, panel=1)]
    assert allowed == pytest.approx([-400, 400], abs=1)


def test_a_label_stays_text():
    label = AWKWARD[:30] + "Ω\x00\udce9"
    (picture,) = pictures(spectrum(curve([1e9, 2e9], [30, 30], label.replace("/", ""))))
    assert AWKWARD[:30].replace("/", "") + "Ω\ufffd\ufffd" in picture.texts


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "trace",
    [
        NOTHING,
        curve([2], [30]),
        curve([1, 2], [np.nan, np.nan]),
        curve([1, 2, 3], [-np.inf, np.inf, 9.9e37]),
        curve([3, 1, 2], [0, 0, 0]),
    ],
    ids=["empty", "one point", "blank", "infinite", "out of order"],
)
@pytest.mark.parametrize("worst", [None, (2.0, 30.0), (2.0, np.inf)])
def test_odd_data_still_gives_every_plot(trace, worst):
    grid = np.full((2, 2), trace.y[0] if trace.y.size else np.nan)
    raster = RasterView("uv", np.array([0.1, 0.2]), np.array([-0.1, 0.0]), grid, grid, worst)
    drawn = pictures(
        SpectrumView("dBW", (2, 2), (trace,), (NOTHING,), worst),
        SpectrumView("dBW", (0, 4000), (trace,), (), worst),
        PatternView("mask", "dBi", (2.5, 9.2), (CutView(trace, trace, NOTHING),), NOTHING, worst),
        DiscriminationView(-1, -28, (trace,), (trace,), None, worst, (raster,)),
        DriftView((trace,), None, worst),
    )
    assert len(drawn) == 6
    for picture in drawn:
        values = " ".join(value for each in picture.root.iter() for value in each.attrib.values())
        assert "nan" not in values
        assert "inf" not in values


@pytest.mark.parametrize(("coarse_level", "is_explained"), [(100, True), (40, False)])
def test_a_coarse_trace_over_the_limit_of_a_pass_is_explained(coarse_level, is_explained):
    traces = (curve([14e9, 15e9], [30, coarse_level], "wide"), curve([14e9, 15e9], [30, 40]))
    view = SpectrumView("dBpW", (1e9, 40e9), traces, (curve([1e9, 40e9], [54, 54]),), (15e9, 40))
    (plot,) = draw(CaseResult(Verdict.PASS, views=(view,)))
    assert ("a finer one decides" in plot.caption) == is_explained
