"""A recording is a campaign of its own: it replays, shows changes, and can be resumed."""

import json
import re
import shutil
from pathlib import Path
from unittest.mock import Mock

import pytest

from pytest_ets300159.campaign import load_campaign
from pytest_ets300159.common.errors import CampaignError
from pytest_ets300159.evidence import PatternKey, SpectrumKey

from .helpers import MID, ON_AXIS_DISABLED, edit

LOG = "Time (d),Frequency (Hz)\n0,14250001000\n" + "".join(
    f"{day},14249997000\n" for day in range(1, 32)
)


def summary(result):
    return (
        result.verdict,
        result.margin,
        result.at,
        result.reasons,
        [c.evidence for c in result.cases],
    )


def two_carriers(tables):
    tables["bench"]["plan"]["carriers"] = ["14.25 GHz", "14.3 GHz"]


@pytest.mark.parametrize("name", ["logs/*.CSV", "logs/Drift.csv", "../campaign/logs/drift.csv"])
def test_it_replays_alone_with_the_file_evidence_that_it_was_mixed_with(lab, name):
    made = lab()
    (made.path.parent / "logs").mkdir()
    (made.path.parent / "logs/drift.csv").write_text(LOG)
    edit(made.path, lambda t: t.update(frequency_log=[{"carrier": "14.25 GHz", "file": name}]))
    made.source()
    live = made.judge("6.3")
    shutil.rmtree(made.path.parent)
    sweeps = made.chamber.sweeps
    replayed = made.replay("6.3")
    assert live.verdict == "pass"
    assert "a drift of 3 kHz" in live.reasons[0]
    compared = 4 if name.startswith("..") else 5  # a file from outside gets a new name
    assert summary(replayed)[:compared] == summary(live)[:compared]
    assert made.chamber.sweeps == sweeps


def test_it_holds_the_settings_as_read_back_and_the_instruments(lab):
    made = lab("high-power")
    made.live.logs(MID)
    (measurement,) = json.loads((made.folder / "recording.json").read_text())["measurements"]
    first = next(iter(measurement["settings"].values()))
    assert first["attenuation_db"] == 20  # 10 was planned, and overloaded the analyser
    assert (first["rbw_hz"], first["detector"], first["path"]) == (30e3, "rms", "boresight")
    analyser, positioner = load_campaign(made.folder / "ets300159.toml").instruments()
    assert (analyser, positioner) == made.campaign.instruments()
    assert ("N9030B" in analyser.name, analyser.serial) == (True, "SIMULATED")
    assert analyser.calibrated < analyser.calibration_due


def test_what_was_planned_and_not_measured_is_missed(lab):
    made = lab(change=two_carriers)
    made.live.spectra(ON_AXIS_DISABLED)
    result = made.replay("6.5")
    assert [case.verdict for case in result.cases] == ["pass", "not_tested"]
    assert result.verdict == "inconclusive"
    assert "--ets-resume" in result.reasons[0]


def test_a_carrier_outside_the_plan_is_recorded_but_adds_no_case(lab):
    made = lab()
    assert made.live.spectra(SpectrumKey("on_axis", "disabled", 14.3e9)).items
    assert summary(made.judge("6.5")) == summary(made.replay("6.5"))
    assert len(made.replay("6.5").cases) == 1


def test_a_change_to_any_file_is_detected(lab):
    made = lab()
    made.judge("6.5")
    sweep = next(made.folder.glob("measured/*/*boresight*"))
    for file, old, new in [
        (sweep, b",-", b",-1"),
        (made.folder / "synthetic/boresight-horn.csv", b",20", b",30"),
        (made.folder / "recording.json", b"150 m", b"15 m"),
        (made.folder / "ets300159.toml", b'"2 MHz"', b'"4 MHz"'),
        (made.folder / "ets300159.toml", b"185 km/h", b"285 km/h"),
    ]:
        original = file.read_bytes()
        file.write_bytes(original.replace(old, new, 1))
        try:
            result = made.replay("6.5")
            problem = result.reasons[0] if result.verdict == "error" else ""
        except CampaignError as error:
            problem = str(error)
        assert "has changed" in problem, file
        file.write_bytes(original)
    edit(made.folder / "ets300159.toml", lambda tables: tables["lab"].update(customer="Another"))
    assert made.replay("6.5").verdict == "pass"
    sweep.unlink()
    assert made.replay("6.5").verdict == "error"


def test_an_index_that_is_held_open_for_a_moment_loses_no_measurement(lab, monkeypatch):
    replace, refusals = Path.replace, [PermissionError("in use by another process")]

    def as_on_windows(aside, target):
        if target.name == "recording.json" and refusals:
            raise refusals.pop()
        return replace(aside, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    assert lab().live.logs(MID).items
    assert not refusals


def test_it_overwrites_nothing(lab):
    made = lab()
    made.folder.mkdir()
    (made.folder / "ets300159.toml").write_text("mine")
    assert "is not empty" in made.live.logs(MID).errors[0]
    assert (made.folder / "ets300159.toml").read_text() == "mine"
    assert ("carrier_on", MID) not in made.bench.terminal_port.history


def test_resuming_measures_only_what_is_missing_or_failed(lab):
    made = lab(change=two_carriers)
    made.live.spectra(ON_AXIS_DISABLED)
    made.chamber.fault = "loose-cable"
    assert made.judge("6.5").verdict == "error"
    made.live.release()

    made.path.unlink()
    moved = lab(change=two_carriers)  # the same bench at other addresses
    moved.source(resume=True)
    assert moved.judge("6.5").verdict == moved.replay("6.5").verdict == "pass"
    assert {hz for state, hz in moved.bench.terminal_port.history if state == "carrier_on"} == {
        14.3e9
    }


def test_resuming_repeats_a_spot_check_that_failed(lab):
    made = lab("loose-cable")
    assert made.live.probe(14.3e9, [(1e9, 1.001e9), (2e9, 2.001e9)]).errors
    made.live.release()
    made.chamber.fault = None
    found = made.source(resume=True).spectra(SpectrumKey("off_axis", "carrier_on", 14.3e9, True))
    assert found.errors == ()
    assert [each.frequency_hz[0] for each in found.items] == [1e9, 2e9]


def test_a_pattern_that_was_cut_short_is_an_error_until_resumed(lab):
    def small(tables):
        tables["bench"]["positioner"]["limits"] = ["-1 deg", "1 deg"]
        tables["bench"]["pattern"][0]["planes"] = ["0 deg", "45 deg", "90 deg"]
        tables["bench"]["plan"]["points"] = []

    class Impatient(list):
        def append(self, text):
            if "plane 90" in text:
                raise KeyboardInterrupt

    made = lab(change=small)
    made.said = Impatient()
    with pytest.raises(KeyboardInterrupt):
        made.source().patterns(PatternKey("transmit", MID))
    made.live.release()
    assert "cut short" in made.replay("6.7-1").reasons[0]
    made.said = []
    made.source(resume=True)
    assert made.judge("6.7-1").verdict == "pass"
    assert made.said == ["measuring transmit pattern at 14.25 GHz, plane 90 deg"]


@pytest.mark.parametrize(
    ("table", "change"),
    [
        ("equipment", lambda t: t["equipment"].update(serial="SIM-0002")),
        ("bench", lambda t: t["bench"]["path"][0]["corrections"].pop()),
        ("judgement", lambda t: t.update(judgement={"decision_rule": "guard_band"})),
    ],
)
def test_resuming_refuses_another_declaration(lab, table, change):
    made = lab()
    made.live.logs(MID)
    edit(made.path, change)
    with pytest.raises(CampaignError, match=rf"\[{table}\] has changed"):
        made.source(resume=True)


def test_nothing_more_is_transmitted_once_it_cannot_be_saved(lab, monkeypatch):
    made = lab()
    full = Mock(side_effect=OSError("no space left"))
    monkeypatch.setattr("pytest_ets300159.bench.recording.writer.write_atomically", full)
    assert "no space left" in made.live.logs(MID).errors[0]
    commands = len(made.bench.terminal_port.history)
    assert "no space left" in made.live.spectra(ON_AXIS_DISABLED).errors[0]
    assert len(made.bench.terminal_port.history) == commands
    made.assert_safe()


def test_a_cut_ends_when_its_transcript_cannot_be_saved(lab):
    def fill_the_disk(_):
        if made.chamber.sweeps == 5:
            made.live._transcript._file.write = Mock(side_effect=OSError("no space left"))

    made = lab()
    made.before_sweeps(fill_the_disk)
    assert "no space left" in made.live.patterns(PatternKey("transmit", MID)).errors[0]
    assert made.chamber.sweeps == 6
    made.assert_safe()


def test_an_emptied_index_is_not_taken_for_a_start_that_failed(lab):
    made = lab()
    made.live.logs(MID)
    (made.folder / "recording.json").write_bytes(b"")
    with pytest.raises(CampaignError, match="has changed"):
        made.source(resume=True)


def test_each_run_leaves_a_transcript_without_what_the_environment_gave(lab, monkeypatch):
    made = lab("dropped-link")
    for role, resource in made.bench.resources.items():
        monkeypatch.setenv(role.upper(), resource)
        edit(made.path, lambda t, role=role: t["bench"][role].update(resource=f"${role.upper()}"))
    assert made.source().logs(MID).errors
    made.live.release()
    made.chamber.fault = None
    assert made.source(resume=True).logs(MID).items
    first, second = (each.read_text("utf-8") for each in sorted(made.folder.glob("transcripts/*")))
    assert "bench ! the analyser at $ANALYSER cannot be reached" in first
    commands = re.findall(r"terminal > STATE (\w+)", first + second)
    assert commands == [state for state, _ in made.bench.terminal_port.history]
    files = [each for each in made.folder.rglob("*") if each.is_file()]
    assert [each for each in files if b"127.0.0.1" in each.read_bytes()] == []
