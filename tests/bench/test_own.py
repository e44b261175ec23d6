"""A laboratory's own analyser and positioner, which are trusted no more than ours."""

from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159 import PatternKey, SweepSettings, Trace
from pytest_ets300159.bench.drivers.own import OwnAnalyser
from pytest_ets300159.common.errors import BenchError, CampaignError
from pytest_ets300159.simulator import swept_levels

from .helpers import MID, ON_AXIS_DISABLED


class Analyser:
    """Looks straight into the virtual chamber, and cannot hold."""

    def __init__(self, chamber, spoil=lambda trace: trace):
        self.chamber, self.spoil, self.closed = chamber, spoil, 0

    def identify(self):
        return "Home-made,SA1,007,1.0"

    def sweep(self, wanted):
        hertz = np.linspace(wanted.start_hz, wanted.stop_hz, wanted.points)
        watts = swept_levels(
            self.chamber.sweep(), hertz, wanted.rbw_hz, wanted.detector, noise_per_hz=1e-17
        )
        settings = replace(wanted, count=1, sweep_time_s=wanted.sweep_time_s or 1)
        return self.spoil(Trace(settings, list(10 * np.log10(watts) + 30), False, False))

    def close(self):
        self.closed += 1


class Positioner:
    def __init__(self, chamber):
        self.table = chamber.turntable
        self.seek, self.stop = self.table.seek, self.table.stop

    def identify(self):
        return "Home-made,TT1,008,1.0"

    def position(self):
        return self.table.angle_deg

    def is_busy(self):
        return self.table.moving


@pytest.fixture
def own(lab):
    def by_hook(tables):
        bench = tables["bench"]
        bench["analyser"] = {"control": "hook", "resource": bench["analyser"]["resource"]}
        bench["positioner"]["control"] = "hook"
        del bench["positioner"]["model"]

    def make(*arguments, **options):
        made = lab(*arguments, change=by_hook, **options)
        made.analyser, made.positioner = Analyser(made.chamber), Positioner(made.chamber)
        return made

    return make


def test_own_instruments_measure_and_are_named_and_closed(own):
    made = own("disabled-spur")
    assert made.judge("6.1a").best_margin == pytest.approx(-3, abs=0.3)
    assert made.live.patterns(PatternKey("receive", 11.2e9)).items[0].cuts[0].angle_deg[-1] == 10
    assert [each.serial for each in made.campaign.bench.instruments()] == ["007", "008"]
    made.live.release()
    assert made.analyser.closed == 1
    assert made.bench.servers["analyser"].connections == 0
    made.assert_safe()


def with_settings(**changes):
    return lambda trace: replace(trace, settings=replace(trace.settings, **changes))


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda trace: trace.level_dbm, "return a Trace"),
        (lambda trace: 1 / 0, "raised ZeroDivisionError"),
        (lambda trace: replace(trace, level_dbm=trace.level_dbm[1:]), "1000 plausible levels"),
        (lambda trace: replace(trace, level_dbm=[trace.level_dbm]), "plausible levels"),
        (lambda trace: replace(trace, level_dbm=[None] * 1001), "0 plausible levels"),
        (lambda trace: replace(trace, level_dbm="low"), "a number for each point"),
        (lambda trace: replace(trace, overloaded=None), "overloaded: return True or False"),
        (lambda trace: replace(trace, overloaded=True), "is overloaded"),
        (lambda trace: replace(trace, uncalibrated=np.True_), "uncalibrated"),
        (with_settings(rbw_hz=float("nan")), "rbw_hz: return a finite number"),
        (with_settings(rbw_hz=3e6), "an RBW of 3 MHz"),
        (with_settings(start_hz=14.247), "a start of"),
        (with_settings(detector="sample"), "the detector 'sample'"),
        (with_settings(count=0), "a count of 0"),
    ],
)
def test_a_trace_that_cannot_be_believed_is_an_error(own, spoil, words):
    made = own()
    made.analyser.spoil = spoil
    found = made.live.spectra(ON_AXIS_DISABLED)
    assert found.items == ()
    assert words in found.errors[0]
    made.assert_safe()


def swept(made, wanted, **keys):
    bench = made.campaign.bench
    setup = bench.analyser.model_copy(update=keys)
    return OwnAnalyser(lambda: made.analyser, setup, bench).sweep(wanted).settings


WIDE = SweepSettings(14e9, 14.09e9, 1001, 3e3, "rms")


@pytest.mark.parametrize(
    ("changes", "seconds"),
    [
        ({}, 20),  # 2 × 90 MHz / (3 kHz)²
        ({"sweep_time_s": 30}, 30),
        ({"stop_hz": 19e9, "rbw_hz": 1e6}, 0.2),
        ({"stop_hz": 14e9, "sweep_time_s": 0.01}, 0.01),
    ],
)
def test_a_hook_is_given_time_for_its_filter_to_settle(own, changes, seconds):
    assert swept(own(), replace(WIDE, **changes)).sweep_time_s == pytest.approx(seconds)


def test_only_an_fft_may_outrun_a_swept_filter(own):
    made = own()
    made.analyser.spoil = with_settings(sweep_time_s=0.5)
    with pytest.raises(BenchError, match=r"0\.5 s, not 20 s.*fft = true"):
        swept(made, WIDE)
    assert swept(made, WIDE, fft=True).sweep_time_s == 0.5
    with pytest.raises(BenchError, match=r"0\.5 s, not 2 s"):
        swept(made, replace(WIDE, sweep_time_s=2), fft=True)


def test_fft_is_not_for_our_own_drivers(lab):
    with pytest.raises(CampaignError, match="fft is only for"):
        lab(change=lambda tables: tables["bench"]["analyser"].update(fft=True))


@pytest.mark.parametrize(
    ("role", "method", "replacement", "words"),
    [
        ("analyser", "identify", lambda: None, "its maker, model and serial number"),
        ("positioner", "stop", None, "lacks stop"),
        ("positioner", "seek", lambda _: None, "stands at 5°, not 0°"),
        ("positioner", "position", lambda: "5.0", "position(): return a finite number"),
        ("positioner", "is_busy", lambda: "0", "is_busy(): return True or False"),
    ],
)
def test_a_class_that_breaks_its_protocol_is_an_error(own, role, method, replacement, words):
    made = own(timeout_s=0.1)
    made.chamber.turntable.seek(5)
    setattr(getattr(made, role), method, replacement)
    assert words in made.live.logs(MID).errors[0]
    assert made.chamber.state == "disabled"


@pytest.mark.parametrize("role", ["analyser", "positioner"])
def test_a_missing_hook_is_named(own, role):
    made = own()
    setattr(made, role, None)
    assert f"pytest_ets300159_{role}" in made.live.logs(MID).errors[0]
