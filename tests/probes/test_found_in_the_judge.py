"""Faults that the probes found in the judge stay mended."""

import numpy as np
import pytest

from pytest_ets300159 import judge
from pytest_ets300159.evidence import MemorySource, Spectrum, SpectrumKey

from .helpers import campaign


@pytest.mark.parametrize(("hole_hz", "verdict"), [(0, "pass"), (3e6, "inconclusive")])
def test_a_hole_between_two_coarse_segments_is_not_bridged(hole_hz, verdict):
    first = np.arange(960e6, 20e9, 40e6)
    second = np.arange(first[-1] + 40e6 + hole_hz, 40.1e9, 40e6)
    scan = [Spectrum(hz, np.full(hz.shape, -100.0), 100e3, "peak") for hz in (first, second)]
    source = MemorySource({SpectrumKey("off_axis", "disabled", 14.25e9): scan})
    assert judge("6.1a", campaign(), source).verdict == verdict
