"""Scans on an analyser that misplaces signals and makes harmonics, of spurs that come and go."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pytest_ets300159.bench.measure.sweeps import FINE, IN_BAND, NARROW, ON_AXIS, QUICK, Pass
from pytest_ets300159.probes.spur_hunt.tracks import sightings_in
from pytest_ets300159.rf.intervals import without
from pytest_ets300159.simulator import TerminalModel
from pytest_ets300159.simulator.analysers.front_end import Mixer
from pytest_ets300159.simulator.chamber import ROUTES, Route
from pytest_ets300159.simulator.terminal import Burst, Spur

from .helpers import MID, OFF_AXIS_ON

WORST = (-0.0025, 0.0025)


def only(*names, **plan):
    def change(tables):
        bench = tables["bench"]
        bench["path"] = [each for each in bench["path"] if each["name"] in (*names, "boresight")]
        bench["pattern"] = []
        bench["plan"] |= plan

    return change


def outcome(made, requirement, state):
    """With paths left out a clean terminal is inconclusive, so "clean" stands for a pass."""
    (case,) = (each for each in made.judge(requirement).cases if each.case.startswith(state))
    is_clean = case.verdict == "inconclusive" and all("no data" in each for each in case.reasons)
    return "clean" if is_clean and case.margin >= 0 else case.verdict.value, case


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    scan=st.sampled_from([QUICK, FINE, NARROW, ON_AXIS]),
    bins=st.integers(10, 60_000),
    shares=st.lists(st.floats(0, 1), max_size=3),
    most_points=st.sampled_from([625, 8192, 100_001]),
)
def test_no_error_within_the_makers_limit_hides_or_moves_a_signal(scan, bins, shares, most_points):
    low, high = 1e9, 1e9 + bins * scan.step_hz
    edges = [low, high, *(round(low + share * (high - low)) for share in shares)]
    sure = []
    for each in Pass(scan, (low, high), edges).segments(most_points):
        width = each.stop_hz - each.start_hz
        error = 0.0025 * width
        assert low <= each.start_hz < each.stop_hz <= high
        assert 101 <= each.points <= most_points
        assert width / (each.points - 1) <= scan.step_hz * 1.001
        if any(each.start_hz - error < edge < each.stop_hz + error for edge in edges):
            assert error <= 1.5 * scan.placed_hz
        sure.append((each.start_hz + error, each.stop_hz - error))
    assert without([(low + 1.5 * scan.placed_hz, high - 1.5 * scan.placed_hz)], sure) == []


def test_a_wide_nominated_band_has_no_join_at_its_carrier():
    segments = Pass(IN_BAND, (MID - 18e6, MID + 18e6)).segments(20_001)
    assert [(each.start_hz - MID, each.stop_hz - MID) for each in segments] == [
        (-18e6, -6e6),
        (-6e6, 6e6),
        (6e6, 18e6),
    ]


@pytest.mark.parametrize("error", WORST)
@pytest.mark.parametrize(
    ("hertz", "dbpw", "verdict"),
    [
        (7e9, 51, "fail"),
        (7e9, 47, "clean"),  # which the quick scan alone cannot tell
        (10.695e9, 50, "fail"),  # 48 dBpW holds up to 10.7 GHz, and 54 above
        (10.705e9, 53, "clean"),
        (0.962e9, 51, "fail"),  # at the end of the path
    ],
)
def test_a_misplaced_spur_is_judged_where_it_is(lab, error, hertz, dbpw, verdict):
    model = TerminalModel(extra_spurs=(Spur(hertz, dbpw, always=True),))
    made = lab(terminal=model, change=only("low"))
    made.bench.analyser.span_error = error
    found, case = outcome(made, "6.1a", "disabled")
    assert found == verdict, case.reasons
    if verdict == "fail":
        assert case.at == pytest.approx(hertz, abs=150e3)
        assert case.best_margin == pytest.approx(48 - dbpw, abs=0.3)


@pytest.mark.parametrize("error", WORST)
def test_a_misplaced_carrier_or_allowed_spur_fails_no_healthy_terminal(lab, error):
    """77 dBpW is allowed from 13.6 to 14.9 GHz, and 16 dB over the limit outside."""
    model = TerminalModel(extra_spurs=(Spur(13.602e9, 77), Spur(14.4e9, 77.5), Spur(14.898e9, 77)))
    made = lab(terminal=model, change=only("ku"))
    made.bench.analyser.span_error = error
    found, case = outcome(made, "6.1b", "carrier_on")
    assert (found, case.warnings) == ("clean", ()), case.reasons
    assert [made.judge(each).verdict for each in ("6.2-1", "6.2-2", "6.5")] == ["pass"] * 3


@pytest.mark.parametrize("error", WORST)
def test_a_sideband_beside_the_nominated_band_is_not_lost_between_sweeps(lab, error):
    made = lab(terminal=TerminalModel(sidebands=((1.5e6, 20.0),)), change=only())
    made.bench.analyser.span_error = error
    (case,) = made.judge("6.2-1").cases
    assert (case.verdict, case.at) == ("fail", pytest.approx(MID + 1.5e6, abs=0.0025 * 250e6))


@pytest.mark.parametrize("error", WORST)
def test_the_hunt_is_told_of_each_spur_once_and_where_it_is(lab, error):
    made = lab(change=only("low"))
    made.bench.analyser.span_error = error
    seen = sightings_in(made.live.spectra(OFF_AXIS_ON).items, MID, (MID - 3e6, MID + 3e6))
    assert len(seen) == 4
    for each, truth in zip(
        sorted(seen, key=lambda it: it.hz), (1.2e9, 2.5e9, 10.65e9, 11.85e9), strict=True
    ):
        assert abs(each.hz - truth) <= each.within_hz < 1.3e6


@pytest.mark.parametrize(("seed", "model"), [(1, "keysight"), (2, "fsu"), (3, "psa")])
def test_a_burst_fails_at_its_peak(lab, seed, model):
    made = lab("burst", only("low", polarisations=["co", "cross"]), seed=seed, analyser=model)
    found, case = outcome(made, "6.1a", "disabled")
    assert (found, case.best_margin) == ("fail", pytest.approx(48 - 58, abs=0.3))


def test_a_burst_that_never_comes_back_is_inconclusive(lab):
    def end_it(analyser):
        if analyser.rbw == 100e3:
            made.chamber.terminal = TerminalModel()

    made = lab(terminal=TerminalModel(burst=Burst(dbpw=52, duty=1)), change=only("low"))
    made.before_sweeps(end_it)
    found, case = outcome(made, "6.1a", "disabled")
    assert found == "inconclusive"
    assert "7.3" in " ".join(case.reasons)


@pytest.mark.parametrize(("period", "verdict"), [("0.25 s", "clean"), ("2000 s", "fail")])
def test_a_slow_burst_is_caught_by_lengthening_the_period(lab, period, verdict):
    model = TerminalModel(burst=Burst(period_s=2000, duty=0.15))
    made = lab(terminal=model, change=only("low", burst_period=period))
    made.chamber.clock.total_s = 400  # just after a burst
    assert outcome(made, "6.1a", "disabled")[0] == verdict


@pytest.fixture
def wide_horn(lab, monkeypatch):
    """A path that lets the carrier through to a poor mixer."""
    monkeypatch.setitem(ROUTES, "wide", Route("off_axis", (14e9, 29e9), 3, (18, 18), (4, 4), 15))

    def make(intercept_dbm, model):
        def change(tables):
            only("wide")(tables)
            tables["bench"]["path"][-1]["range"] = ["28.2 GHz", "28.8 GHz"]
            tables["judgement"] = {"waive": {"carrier_unseen": "Only the harmonic is swept"}}

        made = lab(terminal=model, change=change)
        made.bench.analyser.mixer = Mixer(intercept_dbm)
        return made

    return make


@pytest.mark.parametrize(("dbpw", "verdict"), [(0, "clean"), (80.5, "fail")])
def test_the_analysers_harmonic_is_told_from_the_terminals(wide_horn, dbpw, verdict):
    made = wide_horn(20, TerminalModel(extra_spurs=(Spur(28.5e9, dbpw, slope=2),)))
    found, case = outcome(made, "6.1b", "carrier_on")
    assert found == verdict, case.reasons


def test_unchecked_that_harmonic_would_fail_a_healthy_terminal(wide_horn, monkeypatch):
    monkeypatch.setattr("pytest_ets300159.bench.measure.scans.clean_attenuation", lambda *_: 10)
    assert outcome(wide_horn(20, TerminalModel()), "6.1b", "carrier_on")[0] == "fail"


def test_a_harmonic_that_no_attenuation_cures_is_an_error(wide_horn):
    (error,) = wide_horn(-30, TerminalModel()).live.spectra(OFF_AXIS_ON).errors
    assert "makes that harmonic itself" in error
