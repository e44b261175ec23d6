"""The public strategies keep to their ranges, reach their corners and build what they say."""

import math

import pytest

from pytest_ets300159 import judge, strategies
from pytest_ets300159.evidence import MemorySource, Pattern, PatternKey, SpectrumKey
from pytest_ets300159.probes.engine import search

from .helpers import campaign


def sample(strategy, count):
    seen = []

    def keep(value):
        seen.append(value)
        return len(seen)

    search(strategy.map(keep), lambda _: math.inf, seed=0, examples=count)
    return seen


def test_angles_reach_the_breaks_and_the_intervals_between():
    angles = sample(strategies.off_axis_angles(2.5, 48), 200)
    assert all(2.5 <= angle <= 48 for angle in angles)
    assert {7.0, 9.2, math.nextafter(7, 8)} <= set(angles)
    assert any(21 < angle < 32 for angle in angles)


def test_carriers_keep_the_nominated_band_inside_the_transmit_band():
    carriers = sample(strategies.carriers(campaign().equipment), 50)
    assert (min(carriers), max(carriers)) == (14.001e9, 14.499e9)


def test_impossible_ranges_are_explained():
    with pytest.raises(ValueError, match="does not fit in the transmit band"):
        strategies.carriers(campaign(nominated_bandwidth="501 MHz").equipment)
    with pytest.raises(ValueError, match="must not be above"):
        strategies.frequencies(2e9, 1e9)


def test_a_spur_scan_is_complete_and_shows_its_spur():
    levels = strategies.excesses().map(lambda db: 48 + db)
    for _, dbpw, scan in sample(
        strategies.spur_scans(strategies.frequencies(high=10e9), levels), 15
    ):
        source = MemorySource({SpectrumKey("off_axis", "disabled", 14.25e9): scan})
        result = judge("6.1a", campaign(), source)
        assert result.verdict == ("fail" if dbpw > 48 else "pass")
        assert result.margin == pytest.approx(48 - dbpw, abs=1e-6)


def test_lobe_cuts_are_enough_to_pass_and_show_their_lobe():
    angles, equipment = strategies.off_axis_angles(34), campaign().equipment
    for _, dbi, cuts in sample(strategies.lobe_cuts(equipment, angles, strategies.excesses()), 15):
        source = MemorySource({}, {PatternKey("transmit", 14.25e9): [Pattern(14.25e9, cuts)]})
        result = judge("6.6-2-co", campaign(), source)
        assert result.verdict == ("fail" if dbi > 0 else "pass")
        assert result.margin == pytest.approx(-dbi, abs=1e-6)
