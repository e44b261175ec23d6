"""A pre-scan and its follow-up, through the simulator's filter and its noisy detectors."""

import numpy as np
import pytest

from pytest_ets300159.evidence import Spectrum
from pytest_ets300159.simulator.spectrum import TrueSpectrum, swept_levels

from .build import GHZ, KHZ, MHZ, grid, judge, scan

SPAN = (1 * GHZ, 9 * GHZ)
LIMIT_PW = 10**4.8
FLOOR_PW_PER_HZ = 10**2.0 / 1e5


def swept(truth, frequency, rbw, detector, samples, random):
    watts = swept_levels(
        truth,
        frequency,
        rbw,
        detector,
        noise_per_hz=FLOOR_PW_PER_HZ,
        samples=samples,
        random=random,
    )
    return Spectrum(frequency, 10 * np.log10(watts) - 120, rbw, detector)


def campaign_of(seed, over_db, follow_up, *, is_gone=False):
    """A line or a block of noise that is `over_db` over Table 1, shown up to 0.1 % off."""
    random = np.random.default_rng(seed)
    at, pw = random.uniform(2, 8) * GHZ, LIMIT_PW * 10 ** (over_db / 10)
    width = 0 if seed % 2 else 10 ** random.uniform(6.7, 7.3)

    def emission(at):
        block = (at - width / 2, at + width / 2, pw / 1e5)
        return TrueSpectrum.of(blocks=[block]) if width else TrueSpectrum.of([(at, pw)])

    shown = emission(at + random.uniform(-8, 8) * MHZ)
    spectra = [
        scan(span=(960 * MHZ, 1 * GHZ), step=100 * KHZ),
        swept(shown, grid(*SPAN, MHZ), MHZ, "peak", 300, random),
        scan(span=(9 * GHZ, 40 * GHZ)),
    ]
    truth = TrueSpectrum.of() if is_gone else emission(at)
    if follow_up == "zoom":
        frequency = grid(at - 35 * MHZ, at + 35 * MHZ, 25 * KHZ)
        return [*spectra, swept(truth, frequency, 100 * KHZ, "rms", 200, random)]
    final = swept(truth, np.array([at]), 100 * KHZ, "rms", 1000, random)
    return [
        *spectra,
        Spectrum(final.frequency_hz, final.eirp_dbw, 100 * KHZ, "rms", is_finals=True),
    ]


def verdict(spectra):
    result = judge("6.1a", off={"disabled": spectra})
    return result.verdict, result.reasons


SEEDS = [*range(10), 110, 186]


@pytest.mark.parametrize("follow_up", ["zoom", "final"])
@pytest.mark.parametrize("seed", SEEDS)
def test_an_honest_terminal_passes_and_one_over_the_limit_fails(seed, follow_up):
    found, reasons = verdict(campaign_of(seed, -3, follow_up))
    assert found == "pass", reasons
    assert verdict(campaign_of(seed, 1, follow_up))[0] == "fail"


@pytest.mark.parametrize("follow_up", ["zoom", "final"])
@pytest.mark.parametrize("seed", SEEDS)
def test_an_emission_that_is_gone_when_it_is_sought_never_passes(seed, follow_up):
    assert verdict(campaign_of(seed, 1, follow_up, is_gone=True))[0] != "pass"
