"""A cut that was recorded in pieces is judged as one."""

from dataclasses import replace

import pytest

from .build import NEAR, beam, campaign, cut, expect, judge, on_axis, pattern

RIGHT, LEFT = (0, 180), (-180, 0)
LOBES = {60: -13}


def entries(*cuts):
    """Each cut from a file of its own, beside a clean one at 90°."""
    return [each for one in (*cuts, cut(plane=90.0)) for each in pattern(one)]


def pieces(*spans, co=LOBES):
    def within(low, high):
        return {at: level for at, level in co.items() if low <= at <= high}

    return [cut(within(*span), span=span) for span in spans]


def alone(*cuts):
    """The second plane is too short to be the cut that spans the table."""
    return [each for one in (*cuts, cut(plane=90.0, span=(-20, 20))) for each in pattern(one)]


@pytest.mark.parametrize(
    "spans",
    [
        (RIGHT, LEFT),
        (RIGHT, (-180, -0.1)),
        ((-2, 180), (-180, 2)),
        ((30, 180), (-180, -30), (-30, 30)),
    ],
)
def test_pieces_of_one_plane_pool_their_coverage(spans):
    expect(judge("6.6-1-co", transmit=alone(*pieces(*spans))), "pass", 3, at=60)


def test_the_half_at_180_degrees_is_the_other_side():
    halves = cut(LOBES, span=RIGHT), cut({70: -12}, span=RIGHT, plane=180.0)
    expect(judge("6.6-1-co", transmit=alone(*halves)), "pass", 2, at=-70)


@pytest.mark.parametrize(
    "other",
    [
        cut(span=RIGHT),
        cut(span=(-180, -5)),
        cut(span=LEFT, plane=10.0),
        cut(span=RIGHT, plane=179.0),
        cut(span=LEFT, plane=None),
        cut(span=LEFT, step=0.5),
        cut(span=LEFT, main=lambda angle: beam(angle) - 1.6),
    ],
    ids=["repeat", "hole", "other plane", "179", "no plane", "coarse", "other reference"],
)
def test_what_does_not_complete_a_cut_leaves_it_short(other):
    expect(judge("6.6-1-co", transmit=alone(cut(LOBES, span=RIGHT), other)), "inconclusive")


def test_peaks_are_counted_over_both_halves():
    lobes = {side * angle: -13 for side in (1, -1) for angle in range(60, 65)} | {60: -8}
    expect(judge("6.6-1-co", transmit=entries(*pieces(RIGHT, LEFT, co=lobes))), "pass", 3)


@pytest.mark.parametrize("order", [1, -1])
def test_an_overlap_erases_no_level(order):
    halves = [cut({40: 2}, span=(-180, 41)), cut(span=(39, 180))]
    expect(judge("6.6-2-co", transmit=entries(*halves[::order])), "fail", -2, at=40)


def test_the_lower_on_axis_gain_is_the_reference():
    lower = cut({-60: -13}, span=LEFT, main=lambda angle: beam(angle) - 0.4)
    result = judge(
        "6.4-co",
        on={"carrier_on": [on_axis(span=NEAR)]},
        transmit=alone(cut(span=RIGHT), lower),
    )
    expect(result, "pass", -6 - (36.02 - 13 - 42.6))


def test_the_guard_band_is_that_of_the_most_uncertain_piece():
    guarded = campaign(judgement={"decision_rule": "guard_band"})
    for widest, verdict in ((2.0, "pass"), (4.0, "inconclusive")):
        stated = zip(alone(*pieces(RIGHT, LEFT)), (widest, 1.0, 1.0), strict=True)
        patterns = [replace(each, uncertainty_db=value) for each, value in stated]
        expect(judge("6.6-1-co", guarded, transmit=patterns), verdict, 3)


@pytest.mark.parametrize(
    ("left", "verdict"),
    [
        ({}, "pass"),
        ({"main": lambda angle: beam(angle) + 0.5}, "pass"),
        ({"main": lambda angle: beam(angle) + 0.6}, "inconclusive"),
        ({"span": (-3, -0.2), "step": 0.2}, "pass"),
        ({"span": (-3, -0.2)}, "inconclusive"),
    ],
    ids=["alike", "0.5 dB higher", "0.6 dB higher", "one step short", "two steps short"],
)
def test_halves_enclose_the_contour_if_they_meet_and_agree(left, verdict):
    cuts = [
        cut(plane=plane, **half)
        for plane in (0.0, 45.0, 90.0)
        for half in ({"cross": {0.2: 8}, "span": (0, 3)}, {"span": (-3, 0)} | left)
    ]
    expect(judge("6.7-1", transmit=pattern(*cuts)), verdict, 43 - 8 - 28)


def test_a_piece_of_two_samples_completes_a_contour():
    spans = (-3, 0.3), (0.3, 0.4)
    cuts = [cut(span=span, plane=plane) for plane in (0.0, 45.0, 90.0) for span in spans]
    expect(judge("6.7-1", transmit=pattern(*cuts)), "pass", 50 - 28)
