"""A fine near cut and a coarse wide one in one plane, and what the wide step costs."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_ets300159.evidence import Cut

from ..standards import synthetic
from .build import CARRIER, NEAR, beam, cut, expect, grid, judge, on_axis, pattern

LOBE_DEG = math.degrees(299_792_458 / CARRIER / 1.2)
"""λ/D."""
ADDED = -20 * math.log10(math.cos(math.pi * 0.5 / LOBE_DEG / 2))
"""2.98 dB, for a step of 0.5°."""
SEEDED = settings(max_examples=25, derandomize=True, database=None, deadline=None)
SENDING = {"carrier_on": [on_axis(span=NEAR)]}


def near(lobes=None, **shape):
    return cut(lobes, **{"span": (-20, 20)} | shape)


def wide(lobes=None, **shape):
    return cut(lobes, **{"step": 0.5} | shape)


def judged(requirement, *cuts):
    patterns = [each for one in (*cuts, near(plane=90.0)) for each in pattern(one)]
    return judge(requirement, on=SENDING, transmit=patterns)


def lobes(angles, level):
    return {side * angle: level for angle in angles for side in (1, -1)}


@pytest.mark.parametrize(("spare", "verdict"), [(3, "pass"), (2.9, "inconclusive"), (-1, "fail")])
@pytest.mark.parametrize(
    ("requirement", "limit"), [("6.6-1-co", -10), ("6.6-2-co", 0), ("6.4-co", -6 - 36.02 + 43)]
)
def test_the_wide_step_adds_to_the_upper_bound_only(requirement, limit, spare, verdict):
    result = judged(requirement, near(), wide({60: limit - spare}))
    expect(result, verdict, spare - ADDED, at=60, saying="2.98 dB added" * (spare > 0))
    assert result.best_margin == pytest.approx(spare, abs=0.01)


@pytest.mark.parametrize("side", [1, -1])
def test_the_wider_of_a_samples_two_steps_counts_on_either_side(side):
    whole = cut({side * 60: -1})
    is_kept = np.abs(whole.angle_deg - side * 60.25) > 0.2
    holed = Cut(whole.angle_deg[is_kept], whole.co_dbi[is_kept], None, 0.0)
    expect(judged("6.6-2-co", holed), "inconclusive", 1 - ADDED, at=side * 60)


@pytest.mark.parametrize(
    ("cuts", "reason"),
    [
        ((near(), wide(step=0.6)), "0.502° beyond 20°"),
        ((near(span=(-15, 15)), wide()), "15° to 20°"),
        ((near(plane=10.0), wide()), "too coarse"),
        ((near(), wide(main=lambda angle: beam(angle) - 2)), "differ by 2 dB"),
    ],
)
def test_what_the_two_do_not_make_up(cuts, reason):
    expect(judged("6.6-2-co", *cuts), "inconclusive", saying=reason)


def test_nothing_is_added_up_to_20_degrees():
    expect(judged("6.6-3", near({20: -1}), wide()), "pass", 33 - 25 * math.log10(20))


@pytest.mark.parametrize(("found", "verdict"), [({60: -1}, "pass"), ({}, "inconclusive")])
def test_a_fine_cut_settles_the_addition_if_it_finds_the_lobe_again(found, verdict):
    expect(judged("6.6-2-co", near(), wide({60: -1}), cut(found, span=(55, 65))), verdict)


@pytest.mark.parametrize(("far", "verdict"), [(5, "pass"), (4, "fail")])
def test_a_lobe_that_both_cuts_show_counts_once(far, verdict):
    """Ten near lobes, of which two are over, and ten or eight far ones."""
    inner = lobes(range(10, 15), -5) | {10: 9, 11: 8}
    outer = lobes(range(60, 60 + far), -20)
    expect(judged("6.6-1-co", near(inner), wide(inner | outer)), verdict)


@pytest.mark.parametrize("requirement", ["6.6-1-co", "6.6-2-co", "6.4-co"])
def test_neither_cut_erases_the_others_lobe(requirement):
    expect(judged(requirement, near({10: 20}), wide()), "fail", at=10)
    expect(judged(requirement, near(), wide({10: 20})), "fail", at=10)


def test_a_shoulder_that_only_the_coarse_cut_shows_stands():
    def shouldered(angle):
        return np.maximum(beam(angle), np.where(np.abs(angle) <= 3, 22 - np.abs(angle), -40))

    quiet = lobes(range(60, 80), -20)
    expect(judged("6.6-1-co", near(), wide(quiet, main=shouldered)), "fail", at=-3)


@pytest.mark.parametrize("quiet", [cut, wide])
def test_a_quiet_repeat_does_not_dilute_a_loud_cut(quiet):
    loud = wide(lobes(range(60, 70), -20) | {60: -8, 61: -8, 62: -8})
    result = judged("6.6-1-co", near(), loud, quiet(lobes(range(80, 170), -20)))
    assert (result.verdict, result.best_margin) == ("fail", -2)


def test_a_cut_measured_again_fills_a_blank():
    holed = cut({30: np.nan})
    expect(judged("6.6-2-co", holed), "inconclusive", saying="no level at 30°")
    expect(judged("6.6-2-co", holed, cut(span=(29, 31))), "pass")
    coarse = cut(span=(27, 33), step=1.0)
    expect(judged("6.6-2-co", cut({30: np.nan, 30.1: np.nan}), coarse), "inconclusive")


@pytest.mark.parametrize("start", [21, 60])
@pytest.mark.parametrize(("width", "verdict"), [(30, "pass"), (36, "fail")])
def test_a_wide_step_does_not_shrink_the_fccs_share_of_the_angles(start, width, verdict):
    """Across the orbit, 35.4° may be up to 6 dB over."""
    over = [(start, start + width, 1.0)]
    cuts = synthetic.cut(90.0, reach=20), synthetic.cut(90.0, over, step=0.5)
    limit = '[[limit]]\nbuiltin = "FCC 25.209"'
    result = synthetic.judged(limit, synthetic.source(*cuts), "fcc-25.209-co-across")
    assert result.verdict == verdict


@SEEDED
@given(st.floats(0.26, 0.502), st.floats(0, 1), st.floats(-3, 3))
def test_the_top_of_true_lobes_lies_between_the_bounds(step, phase, top):
    """The side lobes are cos², λ/D wide. Table 7 is 0 dBi out there."""
    angle = np.round(grid(-179.5, 179.4, step), 6)
    field = np.abs(np.cos(np.pi * (angle / LOBE_DEG + phase))).clip(1e-3)
    level = np.where(np.abs(angle - 60) < LOBE_DEG, top + 20 * np.log10(field), -40)
    result = judged("6.6-2-co", near(), Cut(angle, np.maximum(level, beam(angle)), None, 0.0))
    assert result.margin - 1e-6 <= -top <= result.best_margin + 1e-6


@st.composite
def entries(draw):
    """Pieces and repeats in a few planes, with lobes about the limits."""
    random = np.random.default_rng(draw(st.integers(0, 2**16)))
    spans = [(-180, 180), (-20, 20), (0, 180), (-180, 0), (-30, 60), (15, 180)]
    made = pattern(near(plane=45.0)) + pattern(near(plane=90.0))
    for _ in range(4):
        span, step = spans[random.integers(6)], random.choice([0.1, 0.25, 0.5, 1.0])
        angles = random.uniform(*span, 30)
        loud = np.maximum(29 - 25 * np.log10(np.abs(angles) + 1), -10) + random.normal(-5, 3, 30)
        co = {at: level for at, level in zip(angles, loud, strict=True) if abs(at) > 2}
        cross = {random.uniform(-1, 1): random.uniform(5, 17)}
        one = cut(co, cross, plane=random.choice([0.0, 0.0, 180.0]), span=span, step=step)
        made += pattern(one, noise_floor_dbi=random.choice([-60, -12]))
    return made


@SEEDED
@given(
    entries(),
    st.permutations(range(6)),
    st.sampled_from(["6.6-1-co", "6.6-2-co", "6.4-co", "6.7-2"]),
)
def test_the_order_of_entries_never_matters(patterns, order, requirement):
    one, other = (
        judge(requirement, on=SENDING, transmit=each)
        for each in (patterns, [patterns[n] for n in order])
    )
    for name in ("verdict", "margin", "best_margin", "at"):
        assert getattr(one, name) == getattr(other, name)


@SEEDED
@given(entries(), st.integers(0, 5), st.sampled_from(["6.6-2-co", "6.4-co"]))
def test_a_failure_that_one_cut_proves_stands_beside_any_others(patterns, which, requirement):
    alone = judge(requirement, on=SENDING, transmit=[patterns[which]])
    together = judge(requirement, on=SENDING, transmit=patterns)
    if alone.best_margin is not None:
        assert together.best_margin <= alone.best_margin + 1e-6
