"""What the bench measures, against the model's truth."""

import math

import numpy as np
import pytest

from pytest_ets300159.evidence import PatternKey, SpectrumKey
from pytest_ets300159.simulator import FAULTS, TerminalModel
from pytest_ets300159.simulator.terminal import Spur

from .helpers import MID, OFF_AXIS_ON, ON_AXIS_ON, edit


def highest(spectra, hertz, within=2e6):
    return max(
        each.eirp_dbpw[abs(each.frequency_hz - hertz) < within].max(initial=-999)
        for each in spectra
    )


def spot_checks_only(tables):
    tables["bench"]["plan"]["points"] = []


def power_dbw(spectrum, low, high):
    step = spectrum.frequency_hz[1] - spectrum.frequency_hz[0]
    inside = spectrum.eirp_dbw[(spectrum.frequency_hz >= low) & (spectrum.frequency_hz < high)]
    return 10 * math.log10((10 ** (inside / 10)).sum() * step / (1.0645 * spectrum.rbw_hz))


@pytest.mark.parametrize("analyser", ["keysight", "rohde-schwarz"])
def test_levels_are_within_0_3_db_of_the_truth(lab, analyser):
    spurs = {3.00037e9: 60, 12.10001e9: 64, 35.5e9: 70}  # one in each path
    model = TerminalModel(extra_spurs=tuple(Spur(*each) for each in spurs.items()))
    made = lab(terminal=model, analyser=analyser)
    off_axis = made.live.spectra(OFF_AXIS_ON).items
    fine = [each for each in off_axis if each.rbw_hz == 100e3]
    for hertz, dbpw in spurs.items():
        assert highest(off_axis, hertz) == pytest.approx(dbpw, abs=0.3)
        assert highest(fine, hertz) == pytest.approx(dbpw, abs=0.3)

    in_band, *outside = made.live.spectra(ON_AXIS_ON).items
    (above,) = (each for each in outside if each.frequency_hz[0] < 14.4e9 < each.frequency_hz[-1])
    assert power_dbw(in_band, MID - 1e6, MID + 1e6) == pytest.approx(46, abs=0.1)
    assert power_dbw(above, MID + 29.7e6, MID + 30.3e6) == pytest.approx(-16, abs=0.3)
    # Per 100 kHz: the terminal's -36 dBW, and the analyser's -130 dBW behind 83 dB of path.
    noise = 10 * math.log10(100 * (10**-3.6 + 10**-4.7))
    assert power_dbw(above, 14.4e9, 14.41e9) == pytest.approx(noise, abs=0.1)
    densest = max(power_dbw(in_band, f, f + 40e3) for f in MID + np.arange(-4e5, 4e5, 2e3))
    assert densest == pytest.approx(46 + 10 * math.log10(40e3 / 0.9e6), abs=0.3)
    assert in_band.origin.instrument.startswith(("Keysight", "Rohde"))


def test_logged_frequency_is_the_carriers(lab):
    made = lab(terminal=TerminalModel(frequency_error_hz=-70e3))
    (log,) = made.live.logs(MID).items
    assert log.frequency_hz == pytest.approx(MID - 70e3, abs=12e3)  # 0.1 % of the span
    assert log.ageing_per_month == pytest.approx(1e-7)


@pytest.mark.parametrize(
    ("positioner", "key"),
    [
        ("ets_2090", PatternKey("transmit", MID)),
        ("maturo", PatternKey("receive", 11.2e9)),
        ("innco", PatternKey("receive", 11.2e9)),
        ("rotctld", PatternKey("transmit", 14.4e9)),  # not in the plan
    ],
)
def test_cuts_are_within_0_3_db_of_the_truth(lab, positioner, key):
    def narrow(tables):
        tables["bench"]["positioner"]["limits"] = ["-3 deg", "10 deg"]
        for pattern in tables["bench"]["pattern"]:
            pattern["planes"] = ["45 deg"]

    made = lab(change=narrow, positioner=positioner)
    (cut,) = made.live.patterns(key).items[0].cuts
    antenna = made.chamber.terminal.transmit_antenna
    assert (cut.angle_deg[0], cut.angle_deg[-1], cut.plane_deg) == (-3, 10, 45)
    assert np.diff(cut.angle_deg).max() <= math.degrees(3e8 / key.frequency_hz / (4 * 1.2))
    for levels, cross in ((cut.co_dbi, False), (cut.cross_dbi, True)):
        gains = [antenna.gain(key.frequency_hz, angle, 45, cross) for angle in cut.angle_deg]
        truth = 10 * np.log10(gains)
        assert levels[truth > -15] == pytest.approx(truth[truth > -15], abs=0.3)
    assert made.chamber.source_hz is None
    made.assert_safe()


@pytest.mark.parametrize("fault", [f for f in FAULTS if FAULTS[f].fails and f != "moving-spur"])
def test_each_fault_of_the_terminal_fails_its_clause(lab, fault):
    def without_millimetre_waves(tables):
        if fault != "harmonic":
            del tables["bench"]["path"][2]

    made = lab(fault, without_millimetre_waves)
    for requirement in FAULTS[fault].fails:
        result = made.judge(requirement)
        assert result.verdict == "fail", (requirement, result.reasons)
    made.assert_safe()


@pytest.mark.parametrize(("offset", "verdict"), [(30e3, "pass"), (-30e3, "fail")])
def test_refining_places_a_spur_beside_a_transition(lab, offset, verdict):
    """58 dBpW is over the 55 that holds up to 10.7 GHz, and under the 61 above."""
    model = TerminalModel(extra_spurs=(Spur(10.7e9 + offset, 58),))
    made = lab(terminal=model, change=spot_checks_only)
    made.live.probe(MID, [(10.6e9, 10.8e9)])
    spot = next(case for case in made.judge("6.1b").cases if "spot" in case.case)
    assert spot.verdict == verdict


def test_quick_scan_first_saves_time_and_gives_the_same_verdict(lab):
    def ku_only(tables):
        tables["bench"]["path"] = [
            p for p in tables["bench"]["path"] if p["name"] not in ("low", "high")
        ]
        tables["bench"]["path"][0]["range"] = ["14.1 GHz", "15.1 GHz"]

    made = lab("spur-pair", ku_only)
    quick, quick_s = made.judge("6.1b").cases[0], made.bench.instrument_time_s
    made.live.release()
    edit(made.path, lambda tables: tables["bench"]["plan"].update(refine=False))
    made.source(folder=made.folder.with_name("fine"))
    before_s = made.bench.instrument_time_s
    fine = made.judge("6.1b").cases[0]
    assert quick.verdict == fine.verdict == "fail"
    assert quick.best_margin == pytest.approx(fine.best_margin, abs=0.3)
    assert made.bench.instrument_time_s - before_s > 3 * quick_s


def test_a_probe_is_narrow_measured_once_and_replayed(lab):
    made = lab("moving-spur", spot_checks_only)
    (sweep, *_) = made.live.probe(14.12e9, [(10.675e9, 10.685e9)]).items
    assert (sweep.frequency_hz[0], sweep.frequency_hz[-1]) == (10.675e9, 10.685e9)
    sweeps = made.chamber.sweeps
    made.live.probe(14.12e9, [(10.675e9, 10.685e9)])
    assert made.chamber.sweeps == sweeps
    assert SpectrumKey("off_axis", "carrier_on", 14.12e9, True) in made.live.inventory().spectra
    assert made.replay("6.1b").verdict == "fail"


def test_only_whole_planes_are_cut_over_the_whole_travel(lab):
    def three_planes(tables):
        tables["bench"]["positioner"]["limits"] = ["-30 deg", "30 deg"]
        planes = ["0 deg", "90 deg", "45 deg"]
        tables["bench"]["pattern"][0] |= {"planes": planes, "whole_planes": 2, "step": "3 deg"}

    patterns = lab(change=three_planes).live.patterns(PatternKey("transmit", MID)).items
    assert [each.cuts[0].angle_deg[-1] for each in patterns] == [30, 30, 21]
