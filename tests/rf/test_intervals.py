"""Interval arithmetic against sets of whole numbers."""

from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_ets300159.rf.intervals import merged, within, without

STRETCHES = st.lists(
    st.tuples(st.integers(0, 30), st.integers(0, 30)).map(sorted).map(tuple), max_size=5
)


def units(stretches):
    return {n for low, high in stretches for n in range(int(low), int(high))}


@settings(max_examples=200, derandomize=True, database=None, deadline=None)
@given(STRETCHES, STRETCHES)
def test_union_difference_and_intersection(first, second):
    assert units(merged(first + second)) == units(first) | units(second)
    assert units(without(first, second)) == units(first) - units(second)
    assert units(within(first, second)) == units(first) & units(second)
    assert without(first, second) == merged(without(first, second))
