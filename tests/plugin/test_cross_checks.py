"""The cross-checks in a run: its outputs, under xdist, live, replayed and verified."""

import json

import pytest

from pytest_ets300159.cli import main
from pytest_ets300159.judge.checks.cross_checks import CHECKS
from pytest_ets300159.readers import file_cache
from pytest_ets300159.simulator import VirtualBench

from ..bench.conftest import _ctrl_c_works, _no_waiting_for_the_disk  # noqa: F401 (autouse)
from ..bench.helpers import edit, shorten
from .campaigns import judge, verdicts, write_campaign

WAIVERS = '[judgement]\nwaive = { no_corrections = "<b>EIRP</b>", near_field = "Compact" }\n'


def uncorrected(folder, format=2, more=""):
    """Readings of −60 dBm, which would pass 6.1a by 18 dB as EIRP."""
    path = write_campaign(folder, more=more)
    path.write_text(path.read_text().replace("format = 1", f"format = {format}"))
    for scan in folder.glob("*.csv"):
        scan.write_text(scan.read_text().replace("dBpW", "dBm").replace(",30.00", ",-60"))


def statuses(campaign):
    return {each["name"]: each["status"] for each in campaign["checks"]}


def reported(pytester):
    outcome, results = judge(pytester, "--ets-report=report", "--ets-markdown=summary.md")
    pages = (pytester.path / name for name in ("report/report.html", "summary.md"))
    return outcome, results["campaigns"][0], *(each.read_text("utf-8") for each in pages)


@pytest.mark.parametrize(
    ("format", "more", "verdict", "status"),
    [
        (2, "", "inconclusive", "broken"),
        (2, "corrections = []\n", "pass", "passed"),
        (2, WAIVERS, "pass", "waived"),
        (1, "", "pass", "warning"),
    ],
)
def test_every_output_tells_of_a_check(pytester, format, more, verdict, status):
    uncorrected(pytester.path, format, more)
    outcome, campaign, page, markdown = reported(pytester)
    assert (verdicts(campaign)["6.1a"], statuses(campaign)["no_corrections"]) == (verdict, status)
    line = "2 passed, 8 not made" if status == "passed" else f"1 {status} (no_corrections)"
    assert line in outcome.stdout.str()
    assert line in markdown.replace("\\", "")
    cover, body = page.split("</header>")
    assert ("no_corrections" in cover) == (status != "passed")
    assert all(f'id="check-{name}"' in body for name in CHECKS)
    warned = outcome.stdout.str().count("Warning: cross-check no_corrections")
    assert (warned, "may have been forgotten" in cover) == (format == 1, format == 1)
    for waiver in ("no_corrections is waived: &lt;b&gt;EIRP", "near_field is waived: Compact"):
        assert (waiver in body.partition("Deviations from the method")[2]) == (more == WAIVERS)
    assert main(["verify", "report"]) == 0


def test_verify_sees_a_check_that_was_edited(pytester, capsys):
    uncorrected(pytester.path)
    _, results = judge(pytester)
    results["campaigns"][0]["checks"][0]["status"] = "passed"
    (pytester.path / "results.json").write_text(json.dumps(results))
    assert main(["verify", "results.json"]) == 1
    assert "no_corrections: reported passed, now broken" in capsys.readouterr().out


def test_each_file_is_parsed_once_and_each_check_made_once(pytester, monkeypatch):
    uncorrected(pytester.path)
    calls, check, read = [], CHECKS["near_field"], file_cache.read_file
    monkeypatch.setitem(CHECKS, "near_field", lambda given: calls.append("check") or check(given))
    monkeypatch.setattr(file_cache, "read_file", lambda *a: calls.append(a[0].name) or read(*a))
    _, alone = judge(pytester)
    assert sorted(calls) == ["check", "scan_fine.csv", "scan_wide.csv"]
    calls.clear()
    _, shared = judge(pytester, "-n", "1")
    assert (calls, shared["campaigns"]) == ([], alone["campaigns"])
    _, unread = judge(pytester, "-k", "7.2")
    assert (calls, {*statuses(unread["campaigns"][0]).values()}) == ([], {"not_made"})
    assert main(["verify", "results.json"]) == 0


def live_and_replayed(pytester, change, selection):
    with VirtualBench() as bench:
        edit(edit(bench.write_campaign(pytester.path / "unit"), shorten), change)
        _, live = judge(pytester, "unit", "--ets-live", "--ets-record=saved", "-k", selection)
    assert main(["verify", "results.json"]) == 0
    _, replayed = judge(pytester, "saved", "-k", selection)
    (first,), (again,) = live["campaigns"], replayed["campaigns"]
    assert (first["checks"], first["requirements"]) == (again["checks"], again["requirements"])
    index = json.loads((pytester.path / "saved" / "recording.json").read_text("utf-8"))
    return first, [each["key"] for each in index["measurements"]]


@pytest.mark.parametrize(
    ("selection", "verdict", "status", "measurements"),
    [("6.2-2", "pass", "not_made", 2), ("6.2-2 or 6.3", "inconclusive", "broken", 4)],
)
def test_a_later_measurement_takes_a_live_pass_away(
    pytester, selection, verdict, status, measurements
):
    campaign, measured = live_and_replayed(
        pytester, lambda tables: tables["equipment"].update(eirp="56 dBW"), selection
    )
    assert (verdicts(campaign)["6.2-2"], statuses(campaign)["carrier_power"]) == (verdict, status)
    assert len(measured) == measurements


def test_a_notched_path_need_not_show_the_carrier(pytester):
    def notched(tables):
        paths = [each for each in tables["bench"]["path"] if each["name"] in ("low", "boresight")]
        tables["bench"]["path"], tables["bench"]["pattern"] = paths, []
        paths[0] |= {"notch": True, "range": ["2 GHz", "3 GHz"]}

    campaign, _ = live_and_replayed(pytester, notched, "6.1b and carrier_on")
    assert statuses(campaign)["carrier_unseen"] == "warning"
    assert statuses(campaign)["no_corrections"] == "passed"
