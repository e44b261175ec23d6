"""The central promise: whatever the analyser's settings, the truth lies within our bounds."""

import math
from dataclasses import dataclass

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_ets300159.evidence import Spectrum
from pytest_ets300159.rf.masks import Piece, SignalSum
from pytest_ets300159.rf.spectrum.margins import margins_of
from pytest_ets300159.rf.spectrum.sweep import sweeps_of
from pytest_ets300159.simulator.spectrum import TrueSpectrum, swept_levels

SEEDED = settings(max_examples=150, derandomize=True, database=None, deadline=None)
B = 100e3
CENTRE = 13.8e9
FLOOR = 1e-13
"""Watts per hertz: 80 dB under the signals."""

LINE_DB = 0.45
"""A third of an RBW off tune, an RMS bin reads a line 0.42 dB low."""
NOISE_DB = 1.5
"""A filter 3/4 B wide spreads 2σ/(B·√2π) of a block B wide, 1.3 dB, out of the window."""
CLUSTER_DB = 3.1
"""Two lines B apart fit in one window, but a filter of that width passes half of each."""
HIGH_DB = 0.35
"""Noise reads 0.27 dB high, by the filter's noise-bandwidth factor."""


@dataclass(frozen=True)
class Analyser:
    rbw: float
    step: float
    detector: str

    def sweep(self, truth):
        count = math.ceil(max(4e6, 12 * self.rbw, 8 * self.step) / self.step)
        frequency = CENTRE + self.step * np.arange(-count, count + 1)
        watts = swept_levels(truth, frequency, self.rbw, self.detector, noise_per_hz=FLOOR)
        return Spectrum(frequency, 10 * np.log10(watts), self.rbw, self.detector)


@st.composite
def analysers(draw):
    rbw = draw(st.sampled_from([3e3, 10e3, 30e3, 50e3, 75e3, 90e3, B, B, 300e3, 1e6]))
    ratio = draw(st.sampled_from([0.1, 0.25, 1 / 3, 0.5, 0.8, 1, 1.5, 3, 10, 40]))
    return Analyser(rbw, max(rbw * ratio, 2e3), draw(st.sampled_from(["peak", "rms", "sample"])))


PLACES = st.floats(-1e6, 1e6).map(lambda offset: CENTRE + offset)
WATTS = st.floats(0.3, 3)
LINES = st.tuples(PLACES, WATTS)


@st.composite
def blocks(draw):
    middle, width = draw(PLACES), 10 ** draw(st.floats(4, 6.5))
    return middle - width / 2, middle + width / 2, draw(WATTS) / min(width, B)


def fullest_window(truth):
    """The fullest window has a line, or the edge of a block, on one of its own edges."""
    corners = np.append(truth.lines[:, 0], truth.blocks[:, :2])
    return max(truth.power(low, low + B) for low in np.append(corners, corners - B))


def bounds(spectra, signal_sum=None):
    """In dBW, from the margins to a limit of 0 dBW."""
    low, high = spectra[0].frequency_hz[[0, -1]]
    found = margins_of(sweeps_of(spectra, 6), [Piece(low, high, 0, "", signal_sum=signal_sum)], B)
    return -found.certain[0].margin, math.inf if found.unbounded else -found.possible[0].margin


def assert_within(spectra, watts, low_by, signal_sum=None):
    lower, upper = bounds(spectra, signal_sum)
    assert lower - HIGH_DB <= 10 * math.log10(watts) <= upper + low_by


@SEEDED
@given(analysers(), LINES)
def test_a_line(analyser, line):
    assert_within([analyser.sweep(TrueSpectrum.of([line]))], line[1], LINE_DB)


@SEEDED
@given(analysers(), blocks())
def test_a_block_of_noise(analyser, block):
    truth = TrueSpectrum.of(blocks=[block])
    assert_within([analyser.sweep(truth)], fullest_window(truth), NOISE_DB)


@SEEDED
@given(analysers(), st.lists(LINES, min_size=1, max_size=4), st.lists(blocks(), max_size=2))
def test_any_mixture(analyser, lines, noise):
    truth = TrueSpectrum.of(lines, noise)
    _, upper = bounds([analyser.sweep(truth)])
    assert 10 * math.log10(fullest_window(truth)) <= upper + CLUSTER_DB


@SEEDED
@given(analysers(), analysers(), LINES)
def test_two_sweeps_pooled(first, second, line):
    truth = TrueSpectrum.of([line])
    assert_within([first.sweep(truth), second.sweep(truth)], line[1], LINE_DB)


@SEEDED
@given(analysers(), st.lists(LINES, min_size=1, max_size=4))
def test_the_sum_of_signals(analyser, lines):
    """Every line is at least 20 dB over the threshold, and all lie within one window."""
    rule = SignalSum(-25, 20e6, 0, "")
    spectra = [analyser.sweep(TrueSpectrum.of(lines))]
    assert_within(spectra, sum(watts for _, watts in lines), LINE_DB, rule)
