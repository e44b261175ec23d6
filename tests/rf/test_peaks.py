"""The peak finder against scipy's, and the main lobe."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import signal

from pytest_ets300159.rf.pattern.peaks import find_peaks, split_lobes

SEEDED = settings(max_examples=200, derandomize=True, database=None, deadline=None)
# Quarters of a decibel are exact in binary, and give many ties and flat tops.
LEVELS = st.lists(st.integers(-24, 24), min_size=1, max_size=60).map(lambda n: np.array(n) / 4)
PROMINENCES = st.sampled_from([0.25, 2.0, 5.0])


@SEEDED
@given(LEVELS, PROMINENCES)
def test_between_low_ends_it_agrees_with_scipy(level, prominence):
    level = np.pad(level, 1, constant_values=level.min())
    expected, _ = signal.find_peaks(level, prominence=prominence)
    assert find_peaks(level, prominence).tolist() == expected.tolist()


@SEEDED
@given(LEVELS, PROMINENCES)
def test_past_an_open_end_the_ground_falls_to_the_lowest_level(level, prominence):
    expected, _ = signal.find_peaks(
        np.pad(level, 1, constant_values=level.min()), prominence=prominence
    )
    assert find_peaks(level, prominence).tolist() == (expected - 1).tolist()


@SEEDED
@given(LEVELS, PROMINENCES)
def test_a_circle_agrees_with_scipy_on_the_middle_of_five_turns(level, prominence):
    found, _ = signal.find_peaks(np.tile(level, 5), prominence=prominence)
    expected = found[found // level.size == 2] % level.size
    assert find_peaks(level, prominence, wraps=True).tolist() == expected.tolist()


def test_a_long_noisy_cut_agrees_with_scipy():
    level = np.random.default_rng(1).normal(size=20_000).cumsum()
    level[[0, -1]] = level.min()
    assert np.array_equal(find_peaks(level, 2), signal.find_peaks(level, prominence=2)[0])


@pytest.mark.parametrize(("end", "peaks"), [(2.0, [1, 3]), (1.9, [1])])
def test_an_end_is_a_peak_2_db_up_a_slope(end, peaks):
    assert find_peaks(np.array([0, 10, 0, end]), 2).tolist() == peaks


def test_the_main_lobe_takes_in_shoulders_and_ends_at_the_minimum():
    level = np.array([0, 12, 5, 30, 40, 30, 20, 21, 8, 9, 15, 0], float)
    is_main, side_lobes = split_lobes(level, find_peaks(level, 2), 4, 2)
    assert np.flatnonzero(is_main).tolist() == [2, 3, 4, 5, 6, 7, 8]
    assert side_lobes.tolist() == [1, 10]
