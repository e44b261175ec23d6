import pytest

from pytest_ets300159.results import InvalidCampaign, Verdict

from ..standards.synthetic import campaign
from .made_up import case, findings, requirement, run, unit

LAB = """
[lab]
name = "Example Laboratory"
address = "1 Example Road"
report_id = "R-1"
customer = "Example Satcom"
item_condition = "New"
received = 2026-03-01
tested = 2026-03-02
tested_until = 2026-03-05
authorised_by = "Head of laboratory"
[[lab.instrument]]
name = "Analyser"
calibrated = 2026-03-02
calibration_due = 2026-03-05
"""


def formal(results, text=LAB):
    found = findings(results, {"ets300159.toml": campaign(text)}, formal=True)
    assert all(each.fails_run and each.gate == "formal" for each in found)
    return found


@pytest.mark.parametrize("verdict", Verdict)
def test_only_pass_and_not_applicable_will_do(verdict):
    result = unit(
        requirement(verdict),
        other_limits={"limit-a": requirement(verdict)},
        own_results=(case(verdict=verdict, requirement="mine"),),
    )
    expected = [] if verdict in ("pass", "not_applicable") else ["6.1a", "limit-a", "mine"]
    assert [each.requirement for each in formal(run(result))] == expected


@pytest.mark.parametrize(
    "results",
    [
        run(unit(verdict="incomplete", reasons=("a probe failed",))),
        run(unit(verdict="incomplete")),
        run(invalid_campaigns=(InvalidCampaign("bad.toml", "no format"),)),
        run(),
    ],
)
def test_a_blocked_invalid_or_absent_campaign(results):
    assert [each.requirement for each in formal(results)] == ["campaign"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('customer = "Example Satcom"', "", "add customer to [lab]"),
        ('"R-1"', '" "', "add report_id to [lab]"),
        ("due = 2026-03-05", "due = 2026-03-04", "ran out on 2026-03-04"),
        ("calibrated = 2026-03-02", "calibrated = 2026-03-03", "after the test of 2026-03-02"),
        ("calibration_due = 2026-03-05", "", "add calibration_due"),
        ("received = 2026-03-01", "received = 2026-04-01", "(2026-03-02) is before received"),
        (LAB[LAB.index("[[") :], "", "no instrument is listed"),
    ],
)
def test_paperwork(old, new, message):
    (found,) = formal(run(unit()), LAB.replace(old, new))
    assert found.requirement is None
    assert message in found.message


def test_no_lab_table_at_all():
    details, instruments = formal(run(unit()), "")
    assert "name, address, report_id" in details.message
    assert "[[lab.instrument]]" in instruments.message


def test_the_bench_instruments_need_their_calibration_too():
    bench = """
    [bench]
    analyser = { resource = "TCPIP::127.0.0.1::1::SOCKET", name = "Bench analyser" }
    terminal = { control = "operator", eirp = "45 dBW" }
    path = [{ name = "Horn", point = "receive", range = ["1 GHz", "18 GHz"] }]
    """
    (found,) = formal(run(unit()), LAB + bench)
    assert "the calibration of Bench analyser is not shown" in found.message


def test_a_calibration_must_hold_on_the_day_that_a_bench_measured(tmp_path):
    (live,) = formal(run(unit(recording="kept")))
    assert "after the test of 202" in live.message
    index = tmp_path / "recording.json"
    index.write_text('{"measurements": [{"finished": "2026-03-06T00:10:00+02:00"}]}')
    (replayed,) = formal(run(unit()), f"{LAB}[recording]\nindex = '{index}'")
    assert "ran out on 2026-03-05, before the test of 2026-03-06" in replayed.message
