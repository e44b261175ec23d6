"""Scraps of evidence get a verdict with a reason: no crash, no warning and no pass."""

import math

import numpy as np
import pytest

from pytest_ets300159 import REQUIREMENT_IDS, judge
from pytest_ets300159.evidence import Cut, FrequencyLog, Pattern, Raster, Spectrum

from .build import ALL_CLAIMS, CARRIER, RECEIVED, campaign, source

MEASURED = [each for each in REQUIREMENT_IDS if each.startswith("6.") and each != "6.1c"]
STATES = ("carrier_on", "carrier_off", "disabled")


def levels(random, shape, middle):
    values = random.normal(middle, random.choice([0, 20]), shape)
    is_odd = random.random(shape) < random.choice([0, 0.3, 1])
    return np.where(is_odd, random.choice([np.nan, np.inf, -np.inf, 1e30], shape), values)


def axis(random, step, least=1):
    count = random.choice([least, 2, 3, 6])
    return step * np.sort(random.choice(np.arange(-4, 5), count, replace=False))


def spectrum(random):
    frequency = CARRIER + axis(random, random.choice([1.0, 1e4, 1e5]))
    rbw = random.choice([None, 3e3, 1e5])
    detector = random.choice([None, "peak", "rms", "sample"])
    return Spectrum(frequency, levels(random, frequency.shape, -30), rbw, detector)


def pattern(random, frequency):
    angle, x = axis(random, random.choice([0.1, 1, 45])), axis(random, random.choice([0.1, 2]), 2)
    cut = Cut(angle, *levels(random, (2, angle.size), 10), random.choice([None, 0.0, 90.0]))
    raster = Raster(x, x, *levels(random, (2, x.size, x.size), 10))
    return Pattern(frequency, (cut,), (raster,) if random.random() < 0.3 else ())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(20))
def test_scraps(seed):
    random = np.random.default_rng(seed)
    spectra = {state: [spectrum(random), spectrum(random)] for state in STATES}
    time = axis(random, 1e5) + 4e5
    evidence = source(
        off=spectra,
        on=spectra,
        transmit=[pattern(random, CARRIER)],
        receive=[pattern(random, RECEIVED)],
        logs=[FrequencyLog(time, levels(random, time.shape, CARRIER))],
    )
    terminal = campaign(optional=ALL_CLAIMS, orbit_plane_antenna=bool(seed % 2))
    assert judge("4", terminal, evidence).reasons
    for requirement in MEASURED:
        result = judge(requirement, terminal, evidence)
        assert result.verdict != "pass", requirement
        assert result.reasons, requirement
        numbers = (result.margin, result.best_margin, result.at)
        assert all(math.isfinite(each) for each in numbers if each is not None), requirement
