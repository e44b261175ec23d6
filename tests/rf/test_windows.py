"""Against the plainest loop, and against scipy."""

import numpy as np
import pytest
from scipy import ndimage

from pytest_ets300159.rf.windows import opened, range_max

RANDOM = np.random.default_rng(1)
VALUES = RANDOM.normal(size=200)


def test_the_highest_of_each_range():
    first, stop = RANDOM.integers(0, 201, (2, 500))
    expected = [VALUES[a:b].max(initial=-np.inf) for a, b in zip(first, stop, strict=True)]
    assert range_max(VALUES, first, stop).tolist() == expected


@pytest.mark.parametrize("count", [1, 2, 3, 7, 8, 33])
@pytest.mark.parametrize("beyond", [None, -np.inf])
def test_the_opening(count, beyond):
    padded = np.pad(VALUES, 99, constant_values=VALUES[[0, -1]] if beyond is None else beyond)
    assert (
        opened(VALUES, count, beyond).tolist()
        == ndimage.grey_opening(padded, count)[99:-99].tolist()
    )
