"""Clauses 6.7 and 6.9: polarisation discrimination."""

import math
from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.evidence import Raster

from ..judge.build import ALL_CLAIMS, RECEIVED, campaign, expect, judge, main_beam, raster

CLAIMING = campaign(optional=ALL_CLAIMS)
SPECIFICATIONS = [("6.7-1", 28, 1), ("6.7-2", 25, 10), ("6.7-3", 30, 1), ("6.9", 27, 1)]


def edge(depth):
    return 1.2 * math.sqrt(depth / 12)


def discrimination(requirement, cross, **shape):
    if requirement == "6.9":
        return judge("6.9", CLAIMING, receive=main_beam(cross, frequency=RECEIVED, **shape))
    return judge(requirement, CLAIMING, transmit=main_beam(cross, **shape))


@pytest.mark.parametrize(("requirement", "least", "depth"), SPECIFICATIONS)
@pytest.mark.parametrize(("spare", "verdict"), [(0.01, "pass"), (0, "fail"), (-2, "fail")])
def test_the_on_axis_gain_must_exceed_the_cross_polar_gain(
    requirement, least, depth, spare, verdict
):
    """The local ratio would be `depth` dB worse at the contour's edge."""
    result = discrimination(requirement, lambda angle, plane: -least - spare)
    expect(result, verdict, spare, within=1e-6)


@pytest.mark.parametrize(("requirement", "least", "depth"), SPECIFICATIONS)
def test_levels_are_interpolated_to_the_contours_edge(requirement, least, depth):
    result = discrimination(
        requirement, lambda angle, plane: -45 + 10 * angle * (plane == 45), step=0.1
    )
    expect(result, "pass", 45 - 10 * edge(depth) - least, within=0.04)
    assert result.at == pytest.approx(edge(depth))


def test_the_lobe_of_an_offset_dish_is_read_up_its_flank():
    """The cross-polar field rises in proportion to the angle, from a null on the axis."""
    result = discrimination(
        "6.7-1", lambda angle, plane: 20 * np.log10(np.abs(angle) / 10 + 1e-9), step=0.2
    )
    expect(result, "pass", -20 * math.log10(edge(1) / 10) - 28)


def test_a_lobe_between_the_contours_counts_only_for_the_wider():
    def cross(angle, plane):
        return np.where(np.abs(angle + 0.8) < 0.01, -24, -40)

    expect(discrimination("6.7-1", cross), "pass", 12)
    expect(discrimination("6.7-2", cross), "fail", -1, at=-0.8)


@pytest.mark.parametrize(
    ("shape", "reason"),
    [
        ({"planes": (0.0, 90.0)}, "three stated planes"),
        ({"planes": (0.0, 90.0, 180.0)}, "three stated planes"),
        ({"planes": (0.0, 5.0, 90.0)}, "at least 20° apart"),
        ({"planes": (0.0, 90.0, None)}, "three stated planes"),
        ({"reach": 1.0}, "not enclosed"),
        ({"step": 0.5}, "at most 0.251°"),
    ],
)
def test_with_less_than_three_enclosing_planes_it_can_fail_but_not_pass(shape, reason):
    expect(
        discrimination("6.7-2", lambda angle, plane: -40, **shape), "inconclusive", saying=reason
    )
    expect(discrimination("6.7-2", lambda angle, plane: -20, **shape), "fail", -5)


@pytest.mark.parametrize(("floor", "verdict"), [(10, "inconclusive"), (9.9, "fail")])
def test_a_cross_polar_level_within_6_db_of_the_ranges_floor_cannot_fail(floor, verdict):
    (measured,) = main_beam(lambda angle, plane: -27)
    expect(judge("6.7-1", transmit=[replace(measured, noise_floor_dbi=floor)]), verdict, -1)


def test_a_coarse_cut_beside_a_fine_one_adds_its_samples_but_not_its_guess_at_the_edge():
    def cross(angle, plane):
        return np.where(np.abs(angle) > 0.45, -15, -40)

    fine, coarse = main_beam(cross), main_beam(cross, (0.0,), step=0.5)
    expect(judge("6.7-1", transmit=fine + coarse), "pass", 12)
    loud = main_beam(lambda angle, plane: -27, (0.0,), step=0.5)
    expect(judge("6.7-1", transmit=fine + loud), "fail", -1)


@pytest.mark.parametrize("blank", [np.nan, np.inf])
def test_a_gap_inside_the_contour_is_inconclusive(blank):
    result = discrimination("6.7-1", lambda angle, plane: np.where(angle == 0.2, blank, -40))
    expect(result, "inconclusive", saying="gap inside")


@pytest.mark.parametrize(("requirement", "least", "depth"), SPECIFICATIONS[:2])
def test_a_raster_is_searched_all_round_its_contour(requirement, least, depth):
    slope = raster(lambda x, y: -45 + 10 * (0.8 * x + 0.6 * y))
    expect(judge(requirement, transmit=slope), "pass", 45 - 10 * edge(depth) - least, within=0.03)


def test_a_raster_must_enclose_the_contour():
    small = raster(lambda x, y: -40, reach=1.0)
    expect(judge("6.7-1", transmit=small), "pass", 12)
    expect(judge("6.7-2", transmit=small), "inconclusive", saying="not enclosed")


@pytest.mark.parametrize(("rows", "columns"), [(10, 1), (1, 10)])
def test_a_raster_must_be_fine_along_both_axes(rows, columns):
    (whole,) = raster(lambda x, y: -40)
    (fine,), kept = whole.rasters, np.s_[::rows, ::columns]
    thinned = Raster(fine.x[::columns], fine.y[::rows], fine.co_dbi[kept], fine.cross_dbi[kept])
    result = judge("6.7-1", transmit=[replace(whole, rasters=(thinned,))])
    expect(result, "inconclusive", saying="at most 0.251°")


def test_a_side_lobe_that_rises_above_the_contours_level_is_not_inside_it():
    def is_lobe(x, y):
        return np.hypot(x - 1.5, y - 1.5) < 0.2

    lobed = raster(
        lambda x, y: np.where(is_lobe(x, y), -10, -40), co=lambda x, y: 36.0 * is_lobe(x, y)
    )
    expect(judge("6.7-2", transmit=lobed), "pass", 15)


def test_a_level_that_rises_evenly_in_decibels_is_read_at_the_true_edge():
    ramp = main_beam(lambda angle, plane: np.minimum(-40 + 30 * np.abs(angle), -20), step=0.1)
    expect(judge("6.7-1", transmit=ramp), "pass", 12 - 30 * 1.2 / 12**0.5)


def test_a_level_can_fail_between_the_last_sample_and_the_edge():
    """The beam is 0.75 dB down at 0.3° and 4/3 dB at 0.4°: a straight line puts 1 dB at 3/7."""
    ramp = main_beam(lambda angle, plane: np.minimum(-38 + 30 * np.abs(angle), -20), step=0.1)
    result = judge("6.7-1", transmit=ramp)
    assert (result.verdict, result.best_margin) == ("fail", pytest.approx(1 - 3 * 3 / 7))
