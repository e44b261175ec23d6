"""The central promise: whatever the analyser's settings, the truth lies within our bounds."""

import math
from dataclasses import dataclass

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pytest_ets300159.campaign.declaration import Judgement
from pytest_ets300159.evidence import Spectrum
from pytest_ets300159.judge.spectrum.rule import SpectrumRule
from pytest_ets300159.rf.masks import Piece, SignalSum
from pytest_ets300159.simulator.spectrum import TrueSpectrum, swept_levels

SEEDED = settings(max_examples=150, derandomize=True, database=None, deadline=None)
B = 100e3
CENTRE = 13.8e9
FLOOR = 1e-13
"""Watts per hertz: 80 dB under the signals."""

EXACT_DB = 0.02
OFF_TUNE_DB = 0.45
"""Assumed away at RBW = B: a third of an RBW off tune, an RMS bin reads a line 0.42 dB low."""
HIGH_DB = 0.35
"""Noise reads 0.27 dB high, by the filter's noise-bandwidth factor."""


@dataclass(frozen=True)
class Analyser:
    rbw: float
    step: float
    detector: str

    def assumed_db(self, *, is_one_line=False):
        """What the truth may exceed the upper bound by, where the reading is an assumed one."""
        is_sparse_peak = self.detector == "peak" and self.step > self.rbw
        if is_one_line:
            return OFF_TUNE_DB if self.rbw == B and self.detector != "peak" else EXACT_DB
        if self.rbw == B and (self.detector == "peak" or self.step <= B):
            return 10 * math.log10(2)  # two lines B apart, of which the filter passes half each
        if self.detector == "peak" and self.rbw > B:
            return EXACT_DB + 10 * math.log10(2) * (B / self.rbw) ** 2  # the same, further up
        if is_sparse_peak:  # lines an RBW or more apart, and one on each edge
            return EXACT_DB + 10 * math.log10((B // self.rbw + 1) / max(B / self.rbw, 2))
        return EXACT_DB

    def hidden_at_an_edge_db(self, truth):
        """A line's skirt on the edge of a block looks like up to an RBW more of that block."""
        apart = np.abs(truth.lines[:, :1] - truth.blocks[:, :2].ravel())
        is_on_an_edge = self.rbw < B and (apart <= 3 * self.rbw + self.step).any()
        return 10 * math.log10(1 + self.rbw / B) if is_on_an_edge else 0

    def sweep(self, truth):
        count = math.ceil(max(4e6, 12 * self.rbw, 50 * self.step) / self.step)
        frequency = CENTRE + self.step * np.arange(-count, count + 1)
        watts = swept_levels(truth, frequency, self.rbw, self.detector, noise_per_hz=FLOOR)
        return Spectrum(
            frequency, 10 * np.log10(watts), self.rbw, self.detector, is_power_averaged=True
        )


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
    rule = SpectrumRule((Piece(low, high, 0, "", signal_sum=signal_sum),), B, "dBW")
    found = rule.margins_of(spectra, Judgement())
    return -found.certain[0].margin, math.inf if found.unbounded else -found.possible[0].margin


def assert_within(spectra, watts, low_by, signal_sum=None, high_by=HIGH_DB):
    lower, upper = bounds(spectra, signal_sum)
    assert lower - high_by <= 10 * math.log10(watts) <= upper + low_by


@SEEDED
@given(analysers(), LINES)
def test_a_line(analyser, line):
    assert_within(
        [analyser.sweep(TrueSpectrum.of([line]))], line[1], analyser.assumed_db(is_one_line=True)
    )


@SEEDED
@given(analysers(), blocks())
def test_a_block_of_noise(analyser, block):
    truth = TrueSpectrum.of(blocks=[block])
    assert_within([analyser.sweep(truth)], fullest_window(truth), analyser.assumed_db())


@SEEDED
@given(analysers(), st.lists(LINES, min_size=1, max_size=4), st.lists(blocks(), max_size=2))
def test_any_mixture(analyser, lines, noise):
    truth = TrueSpectrum.of(lines, noise)
    _, upper = bounds([analyser.sweep(truth)])
    assumed = analyser.assumed_db() + analyser.hidden_at_an_edge_db(truth)
    assert 10 * math.log10(fullest_window(truth)) <= upper + assumed


@SEEDED
@given(analysers(), PLACES, st.floats(0.5, 1.5), st.lists(WATTS, min_size=2, max_size=5))
def test_lines_spread_over_about_one_window(analyser, start, spread, watts):
    truth = TrueSpectrum.of(zip(start + np.linspace(0, spread * B, len(watts)), watts, strict=True))
    lower, upper = bounds([analyser.sweep(truth)])
    fullest = 10 * math.log10(fullest_window(truth))
    assert fullest <= upper + analyser.assumed_db()
    if analyser.rbw <= B / 10:  # a wider filter blurs the window's edges
        assert lower - HIGH_DB <= fullest


@SEEDED
@given(analysers(), analysers(), LINES)
@example(Analyser(3e3, 4.5e3, "sample"), Analyser(3e3, 120e3, "rms"), (CENTRE + 1100, 1.0))
def test_two_sweeps_pooled(first, second, line):
    truth = TrueSpectrum.of([line])
    assert_within([first.sweep(truth), second.sweep(truth)], line[1], OFF_TUNE_DB)


@SEEDED
@given(analysers(), st.lists(LINES, min_size=1, max_size=4))
def test_the_sum_of_signals(analyser, lines):
    """Every line is at least 20 dB over the threshold, and all lie within one window."""
    rule = SignalSum(-25, 20e6, 0, "")
    spectra = [analyser.sweep(TrueSpectrum.of(lines))]
    merging_db = 1.0 * (analyser.detector == "peak")  # it widens lines whose skirts overlap
    total = sum(watts for _, watts in lines)
    assert_within(spectra, total, OFF_TUNE_DB, rule, HIGH_DB + merging_db)
