"""Fragile passes: the smallest shift within the declared uncertainty that breaks a limit."""

import math
import re

import numpy as np
import pytest

from pytest_ets300159.evidence import (
    Cut,
    FrequencyLog,
    MemorySource,
    Pattern,
    PatternKey,
    Spectrum,
    SpectrumKey,
)
from pytest_ets300159.judge import judging
from pytest_ets300159.probes.fragility.search import find_fragile_passes
from pytest_ets300159.probes.self_test import figure_trials
from pytest_ets300159.probes.self_test.declaration import Declaration
from pytest_ets300159.results import Verdict
from pytest_ets300159.standards.ets300159 import ETS_300_159

from .helpers import campaign


def examined(name, source, declared=None):
    declared, requirement = declared or campaign(), ETS_300_159.by_id[name]
    cases = judging.plan(requirement, declared, source.inventory())
    planned = [(requirement, case, None) for case in cases]
    result = find_fragile_passes(declared, source, planned, seed=0, effort=1)
    assert result.verdict is Verdict.PASS
    return result


def spur(hz, dbpw, **uncertainty):
    """A disabled terminal with one spur, in 10 kHz bins around 10.7 GHz."""
    fine = 10.7e9 + np.arange(-500, 501) * 10e3
    parts = (np.linspace(960e6, 10.695e9, 2000), fine, np.linspace(10.705e9, 40e9, 6000))
    levels = (np.where(part == hz, dbpw, 20.0) - 120 for part in parts)
    spectra = [
        Spectrum(part, level, 100e3, "peak", **uncertainty)
        for part, level in zip(parts, levels, strict=True)
    ]
    return MemorySource({SpectrumKey("off_axis", "disabled", 14.25e9): spectra})


def lobe(angle, dbi, **uncertainty):
    grid = np.arange(-1800, 1801) / 10
    co = np.where(grid == 0, 43, np.where(grid == angle, dbi, -30.0))
    cuts = (Cut(grid, co, None, 0.0), Cut(grid, co, None, 90.0))
    pattern = Pattern(14.25e9, cuts, **uncertainty)
    return MemorySource({}, {PatternKey("transmit", 14.25e9): [pattern]})


def test_a_spur_beside_a_transition():
    (warning,) = examined("6.1a", spur(10.7002e9, 51, frequency_uncertainty_hz=1e6)).warnings
    assert warning.startswith("6.1a [disabled-14.25GHz] passes by 3.0 dB, but 200 kHz lower in")
    assert warning.endswith("3.0 dB over the limit at 10.700 GHz")


@pytest.mark.parametrize(
    "source",
    [
        spur(10.7002e9, 51, frequency_uncertainty_hz=150e3, uncertainty_db=2.9),
        spur(10.7002e9, 44, frequency_uncertainty_hz=1e6, uncertainty_db=3.0),
        spur(10.7002e9, 53.9),
        spur(10.7002e9, 55, frequency_uncertainty_hz=1e6, uncertainty_db=4.0),
    ],
    ids=["out of reach", "under both limits", "nothing declared", "not a pass"],
)
def test_what_is_not_a_fragile_pass(source):
    assert examined("6.1a", source).warnings == ()


def test_a_margin_inside_the_level_uncertainty():
    (warning,) = examined("6.1a", spur(10.703e9, 53, uncertainty_db=4.0)).warnings
    assert warning.endswith("passes by 1.0 dB, but the levels are uncertain by up to 4.0 dB")


def test_a_shift_and_a_rise_that_flip_it_only_together():
    source = spur(10.7002e9, 47, frequency_uncertainty_hz=1e6, uncertainty_db=2.0)
    (warning,) = examined("6.1a", source).warnings
    assert "passes by 7.0 dB, but 200 kHz lower" in warning
    assert "only 1.0 dB under the limit" in warning


@pytest.mark.parametrize("angle", [4.0, -4.0])
def test_a_lobe_on_the_slope_of_the_mask(angle):
    level = 32 - 25 * math.log10(4.0) - 0.3
    (warning,) = examined("6.6-2-co", lobe(angle, level, angle_uncertainty_deg=0.2)).warnings
    shift = float(re.search(r"but ([\d.]+)° further from the axis", warning)[1])
    assert shift == pytest.approx(4 * (10 ** (0.3 / 25) - 1), abs=0.002)
    assert examined("6.6-2-co", lobe(angle, level, angle_uncertainty_deg=0.1)).warnings == ()


def test_a_drift_margin_inside_the_logs_uncertainty():
    trial = next(figure_trials.drift_trials(Declaration.of(campaign())))
    ((carrier, (log,)),) = trial.source.logs_by_carrier.items()
    for hz, count in ((1e3, 0), (300e3, 1)):  # the emission has 200 kHz to spare, at most
        logs = {carrier: [FrequencyLog(log.time_s, log.frequency_hz, uncertainty_hz=hz)]}
        source = MemorySource(trial.source.spectra_by_key, {}, logs)
        assert len(examined("6.3", source).warnings) == count
