"""The hunt, on the simulator's physical model with no sockets between. It is told of no fault."""

import math
import re
from dataclasses import dataclass, field

import numpy as np
import pytest

from pytest_ets300159.evidence import Found, Spectrum
from pytest_ets300159.probes.spur_hunt.hunt import MEASUREMENTS, Hunt
from pytest_ets300159.results import Verdict
from pytest_ets300159.simulator import MovingSpur, TerminalModel, swept_levels
from pytest_ets300159.simulator.terminal import Spur

from .helpers import campaign

DEFAULT_CARRIERS = (14.005e9, 14.25e9, 14.495e9)
NOISE_W_PER_HZ = 1e-12 * 10 ** (20 / 10) / 100e3  # 20 dBpW in 100 kHz


@dataclass
class Model:
    terminal: TerminalModel = field(default_factory=TerminalModel)
    is_automatic: bool = True
    reach_hz: tuple = (0, math.inf)
    jitter_db: float = 0.2
    breaks_after: float = math.inf
    asked: list = field(default_factory=list)
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))

    def sweep(self, carrier, hz, rbw):
        truth = self.terminal.leaked("carrier_on", carrier)
        watts = swept_levels(
            truth, hz, rbw, "peak", noise_per_hz=NOISE_W_PER_HZ, samples=10, random=self.random
        )
        return Spectrum(
            hz, 10 * np.log10(watts) + self.random.normal(0, self.jitter_db), rbw, "peak"
        )

    def can_tune(self, carrier_hz):
        return self.reach_hz[0] <= carrier_hz <= self.reach_hz[1]

    def measure(self, carrier_hz, span_hz):
        self.asked.append((carrier_hz, span_hz))
        if len(self.asked) > self.breaks_after:
            return Found(errors=("the analyser timed out",))
        hz = np.arange(span_hz[0], span_hz[1] + 1, 50e3)
        return Found((self.sweep(carrier_hz, hz, 100e3),))

    def hunted(self, carriers=DEFAULT_CARRIERS, seed=0, effort=1.0, **equipment):
        hz = np.linspace(960e6, 40e9, 20_001)
        scans = {carrier: [self.sweep(carrier, hz, 1e6)] for carrier in carriers}
        return Hunt(campaign(**equipment), self, seed, effort).run(scans)


def named_carrier(result):
    assert result.verdict is Verdict.FAIL, result.summary
    return round(
        float(re.search(r"6.1b fails with the carrier at ([\d.]+) GHz", result.summary)[1]) * 1e9
    )


@pytest.mark.parametrize("carriers", [DEFAULT_CARRIERS, (14.25e9,)], ids=["three scans", "one"])
def test_twenty_random_moving_spurs(carriers):
    found = 0
    for seed in range(20):
        spur = MovingSpur.from_seed(seed)
        result = Model(TerminalModel(moving_spur=spur)).hunted(carriers)
        if result.verdict is Verdict.FAIL:
            low, high = spur.failing_carriers_hz
            assert low <= named_carrier(result) <= high
            assert named_carrier(result) % 1e6 == 0
            found += 1
    assert found >= 18


@pytest.mark.parametrize("seed", range(2))
def test_a_compliant_terminal_passes_every_measurement_within_the_budget(seed):
    model = Model()
    hunt = Hunt(campaign(), model, seed, 1.0)
    hz = np.linspace(960e6, 40e9, 20_001)
    result = hunt.run({each: [model.sweep(each, hz, 1e6)] for each in DEFAULT_CARRIERS})
    assert result.verdict is Verdict.PASS
    assert {each.verdict for each in hunt.results.values()} == {Verdict.PASS}
    assert MEASUREMENTS / 2 < result.examples == len(set(model.asked)) == len(model.asked)
    assert result.examples <= MEASUREMENTS
    assert all(14.001e9 <= carrier <= 14.499e9 for carrier, _ in model.asked)


def test_the_default_fault_is_reduced_to_a_round_carrier():
    result = Model(TerminalModel(moving_spur=MovingSpur())).hunted()
    assert named_carrier(result) == 14.125e9  # it fails from 14.115 to 14.13 GHz, least at 14.115


@pytest.mark.parametrize("effort", [0.01, 0.05, 0.1])
def test_the_budget_covers_the_reduction_too(effort):
    model = Model(TerminalModel(moving_spur=MovingSpur()))
    assert model.hunted(effort=effort).verdict is Verdict.FAIL
    assert len(model.asked) <= max(1, round(MEASUREMENTS * effort))


def test_a_spur_that_leaves_the_allowance_only_at_the_band_edge():
    spur = Spur(14.9e9 - 247e6, 70, slope=1)  # past 14.9 GHz for carriers above 14.497 GHz
    assert named_carrier(Model(TerminalModel(extra_spurs=(spur,))).hunted()) > 14.497e9


def test_two_allowed_spurs_that_meet():
    spurs = (Spur(28.3e9, 76), Spur(28.4e9, 76, slope=-1))  # they coincide at 14.35 GHz
    assert abs(named_carrier(Model(TerminalModel(extra_spurs=spurs)).hunted()) - 14.35e9) <= 20e6


class Resonance(Spur):
    """Over the limit only within 10 MHz of one carrier, and crossing no step."""

    def line(self, carrier_hz):
        return self.mid_band_hz, 62 - min(abs(carrier_hz - 14.37e9) / 10e6, 8)


def test_the_search_climbs_to_a_resonance_that_nothing_predicts():
    terminal = TerminalModel(extra_spurs=(Resonance(16e9, 0),))
    verdicts = [Model(terminal, jitter_db=0).hunted(seed=seed).verdict for seed in range(5)]
    assert verdicts.count(Verdict.FAIL) >= 3


def test_readings_that_scatter_across_the_limit_end_in_a_verdict():
    model = Model(TerminalModel(extra_spurs=(Spur(16e9, 61),)), jitter_db=1.5)
    assert model.hunted().verdict is Verdict.FAIL
    assert len(set(model.asked)) == len(model.asked)


def test_a_bench_error_ends_the_hunt_at_once():
    model = Model(breaks_after=2)
    result = model.hunted()
    assert (result.verdict, len(model.asked)) == (Verdict.ERROR, 3)
    assert "timed out" in result.summary


def test_an_operator_is_asked_only_for_the_predicted_carriers():
    assert Model(is_automatic=False).hunted().examples <= 5
    faulty = Model(TerminalModel(moving_spur=MovingSpur()), is_automatic=False)
    assert faulty.hunted().verdict is Verdict.FAIL


def test_a_seed_repeats_its_hunt():
    asked = []
    for seed in (1, 1, 2):
        (model := Model()).hunted(seed=seed, effort=0.5)
        asked.append(model.asked)
    assert asked[0] == asked[1] != asked[2]


def test_no_carrier_is_tuned_outside_a_narrow_declared_band():
    model = Model(TerminalModel(moving_spur=MovingSpur()))
    band = ["14.2 GHz", "14.3 GHz"]
    result = model.hunted((14.25e9,), effort=0.5, transmit_band=band, nominated_bandwidth="5 MHz")
    assert result.verdict is Verdict.PASS
    assert all(14.2025e9 <= carrier <= 14.2975e9 for carrier, _ in model.asked)


def test_no_carrier_is_asked_for_that_the_bench_cannot_confirm():
    model = Model(reach_hz=(14.1e9, 14.4e9))
    assert model.hunted((14.25e9,), effort=0.5).verdict is Verdict.PASS
    assert model.asked
    assert all(14.1e9 <= carrier <= 14.4e9 for carrier, _ in model.asked)


def test_a_hunt_that_could_measure_nothing_is_no_pass():
    result = Model(reach_hz=(0, 1)).hunted()
    assert (result.verdict, result.examples) == (Verdict.INCONCLUSIVE, 0)
