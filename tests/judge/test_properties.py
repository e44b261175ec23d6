"""What must hold for any scan, whatever its settings."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_ets300159.evidence import Spectrum
from pytest_ets300159.evidence.spectrum import Setup

from .build import CARRIER, GHZ, KHZ, MHZ, antenna, both, grid, judge, scan, zoom

SEEDED = settings(max_examples=40, derandomize=True, database=None, deadline=None)
SEEDS = st.integers(0, 2**16).map(np.random.default_rng)


@st.composite
def patches(draw):
    """A noisy stretch with spurs, across a boundary of clause 6.1b."""
    random = draw(SEEDS)
    step = draw(st.sampled_from([10 * KHZ, 25 * KHZ, 60 * KHZ, 100 * KHZ, 1 * MHZ]))
    start = draw(st.sampled_from([10.7 * GHZ, 13.6 * GHZ, CARRIER])) - 200.3 * step
    frequency = grid(start, start + 400 * step, step)
    level = random.normal(-85, 2, frequency.size)
    level[random.integers(0, 401, 6)] = random.uniform(-65, -42, 6)
    rbw = draw(st.sampled_from([10 * KHZ, 100 * KHZ, 1 * MHZ]))
    detectors = ["peak", "rms", "sample"] if step <= rbw else ["peak", "rms"]
    return Spectrum(frequency, level, rbw, draw(st.sampled_from(detectors)))


def carrier_on(*spectra):
    return judge("6.1b", off={"carrier_on": spectra})


def rows(spectrum, index):
    return replace(
        spectrum, frequency_hz=spectrum.frequency_hz[index], eirp_dbw=spectrum.eirp_dbw[index]
    )


@SEEDED
@given(patches(), st.floats(0, 20))
def test_raising_all_levels_takes_as_much_from_the_margin(trace, rise):
    before, after = carrier_on(trace), carrier_on(replace(trace, eirp_dbw=trace.eirp_dbw + rise))
    assert after.margin == pytest.approx(before.margin - rise, abs=1e-6)


@SEEDED
@given(patches(), SEEDS)
def test_raising_some_levels_never_improves_the_margin(trace, random):
    rise = random.uniform(0, 25, 401) * (random.random(401) < random.choice([0.01, 0.3]))
    raised = replace(trace, eirp_dbw=trace.eirp_dbw + rise)
    assert carrier_on(raised).margin <= carrier_on(trace).margin + 1e-6


@SEEDED
@given(
    patches(), st.lists(st.integers(1, 19), min_size=1, max_size=4, unique=True), st.integers(0, 3)
)
def test_splitting_a_scan_into_files_changes_nothing(trace, cuts, overlap):
    edges = [0, *sorted(20 * cut for cut in cuts), 401]
    parts = [rows(trace, slice(low, high + overlap)) for low, high in itertools.pairwise(edges)]
    whole, split = carrier_on(trace), carrier_on(*reversed(parts))
    assert (split.verdict, split.at) == (whole.verdict, whole.at)
    assert (split.margin, split.best_margin) == pytest.approx((whole.margin, whole.best_margin))


@SEEDED
@given(st.integers(0, 3904), st.integers(1, 3000), st.booleans())
def test_cutting_a_stretch_out_of_the_only_trace_never_passes(first, count, as_blanks):
    trace = scan()
    is_kept = (np.arange(3905) < first) | (np.arange(3905) >= first + count)
    blanked = replace(trace, eirp_dbw=np.where(is_kept, trace.eirp_dbw, np.nan))
    assert carrier_on(blanked if as_blanks else rows(trace, is_kept)).verdict == "inconclusive"


@SEEDED
@given(st.integers(2, 40))
def test_thinning_a_peak_scan_unevenly_never_passes(period):
    """Rows lost at regular intervals look like a pattern, but are holes all the same."""
    is_kept = np.arange(3905) % (period + 1) != period
    assert carrier_on(rows(scan(), is_kept)).verdict == "inconclusive"


@settings(SEEDED, max_examples=25)
@given(st.dictionaries(st.integers(0, 40), st.floats(55, 77), min_size=1, max_size=12))
def test_the_margin_of_the_sum_is_the_rise_that_breaks_it(levels):
    lines = {13.8 * GHZ + n * 900 * KHZ: level for n, level in levels.items()}
    margin = carrier_on(*both(lines)).margin

    def is_broken(rise):
        over = {at: level + rise for at, level in lines.items() if level + rise > 61}
        windows = ([over[at] for at in over if 0 <= at - start <= 20 * MHZ] for start in over)
        return any(np.sum(10 ** (np.array(each) / 10)) > 10**7.8 for each in windows)

    assert is_broken(margin + 1e-6)
    assert not is_broken(margin - 1e-6)


@settings(SEEDED, max_examples=25)
@given(st.lists(st.floats(-25, -5), min_size=1, max_size=45))
def test_the_margin_of_the_90_per_cent_rule_is_the_rise_that_breaks_it(peaks):
    margin = judge("6.6-1-co", transmit=antenna(dict(enumerate(peaks, 60)))).margin

    def is_broken(rise):
        return 10 * sum(peak + rise <= -10 for peak in peaks) < 9 * len(peaks)

    assert is_broken(margin + 1e-6)
    assert not is_broken(margin - 1e-6)


@st.composite
def laboratories(draw):
    """Scans, zooms and finals of a few spurs, in any directions, that need not agree."""
    random = draw(SEEDS)
    places = random.choice([5e9, 5.02e9, 10.7e9, 14.6e9, 14.61e9, 14.615e9], 3, replace=False)
    levels = np.where(places > 14e9, 74, 54) + random.uniform(-6, 4, 3)

    def seen():
        return dict(zip(places, levels - random.choice([0, 0, 1, 2.5, 9], 3), strict=True))

    def setup():
        return Setup(random.choice([None, 10.0, 90.0]), random.choice([None, None, "h", "v"]))

    spectra = [scan(seen(), rbw_hz=random.choice([1e5, 1e6]), setup=setup()) for _ in range(2)]
    for at, level in [*seen().items(), *seen().items()][: random.integers(7)]:
        rbw, detector = random.choice([1e4, 1e5]), random.choice(["rms", "peak"])
        spectra.append(
            zoom(
                {at: level}, rbw=rbw, step=rbw / 2, reach=6 * MHZ, detector=detector, setup=setup()
            )
        )
    if random.random() < 0.5:
        frequency, level = np.array(sorted(seen().items())).T
        spectra.append(Spectrum(frequency, level - 120, 1e5, "rms", is_finals=True))
    return spectra


@settings(SEEDED, max_examples=20)
@given(laboratories(), SEEDS)
def test_the_order_of_entries_never_matters(spectra, random):
    shuffled = [spectra[each] for each in random.permutation(len(spectra))]
    one, other = carrier_on(*spectra), carrier_on(*shuffled)
    assert replace(one, cases=()) == replace(other, cases=())


@settings(SEEDED, max_examples=20)
@given(laboratories(), SEEDS)
def test_raising_a_level_never_turns_a_fail_into_a_pass(spectra, random):
    """One entry is raised, as a whole or at its highest reading."""
    worse = [replace(each, eirp_dbw=each.eirp_dbw + 5) for each in spectra]
    if carrier_on(*worse).verdict == "fail":
        for index in random.choice(len(worse), 2, replace=False):
            each = worse[index]
            where = (each.eirp_dbw == each.eirp_dbw.max()) | (random.random() < 0.5)
            raised = replace(each, eirp_dbw=each.eirp_dbw + where * random.uniform(0, 15))
            assert carrier_on(*worse[:index], raised, *worse[index + 1 :]).verdict != "pass"
