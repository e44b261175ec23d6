import xml.etree.ElementTree as ET

import pytest

from .campaigns import DECLARATION, judge, spectrum_entry, verdicts, write_campaign

IDS = """1 4 5.1 5.2 6.1a 6.1b 6.1c 6.2-1 6.2-2 6.3 6.4-co 6.4-cross 6.5 6.6-1-co 6.6-1-cross
6.6-2-co 6.6-2-cross 6.6-3 6.7-1 6.7-2 6.7-3 6.8-1-co 6.8-1-cross 6.8-2 6.9 7.1 7.2 7.3-1 7.3-2 8"""


def collected(pytester, *arguments):
    lines = pytester.runpytest("--collect-only", "-q", *arguments).outlines
    return [line for line in lines if "::" in line]


def test_all_thirty_requirements_are_reported_even_without_evidence(pytester):
    pytester.makefile(".toml", ets300159=DECLARATION)
    outcome, results = judge(pytester)
    (campaign,) = results["campaigns"]
    assert list(campaign["requirements"]) == IDS.split()
    assert campaign["verdict"] == "incomplete"
    assert outcome.ret == 0


def test_a_test_id_shows_state_and_carrier_and_no_data_path(pytester):
    write_campaign(pytester.path, more=spectrum_entry("scan_*.csv", carrier="14.005 GHz"))
    assert collected(pytester, "-k", "6.1a") == [
        "ets300159.toml::test_off_axis_spurious_disabled[6.1a-disabled-14.25GHz]",
        "ets300159.toml::test_off_axis_spurious_disabled[6.1a-disabled-14.005GHz]",
    ]


def test_markers_select_by_clause(pytester):
    write_campaign(pytester.path)
    found = collected(pytester, "--strict-markers", "-m", "ets_clause(clause='7.3')")
    assert [line.partition("[")[2] for line in found] == ["7.3-1]", "7.3-2]"]


def test_one_test_can_be_run_by_its_id(pytester):
    write_campaign(pytester.path)
    write_campaign(pytester.path, name="other.ets300159.toml")
    (node_id,) = collected(pytester, "ets300159.toml", "-k", "6.1a")
    outcome, results = judge(pytester, node_id)
    outcome.assert_outcomes(passed=1)
    assert [campaign["path"] for campaign in results["campaigns"]] == ["ets300159.toml"]


def test_named_campaigns_are_collected_and_other_files_are_not(pytester):
    for name in ("a.ets300159.toml", "base.toml", "._a.ets300159.toml", "notets300159.toml"):
        write_campaign(pytester.path, name=name)
    _, results = judge(pytester)
    assert [campaign["path"] for campaign in results["campaigns"]] == ["a.ets300159.toml"]


def test_the_projects_own_collection_settings_do_not_hide_the_suite(pytester):
    write_campaign(pytester.path)
    usual = collected(pytester)
    pytester.makeini("[pytest]\npython_functions = check_*\ncollect_imported_tests = false")
    assert len(usual) >= 30
    assert collected(pytester) == usual


def test_listing_tests_leaves_earlier_results_alone(pytester):
    write_campaign(pytester.path)
    earlier = pytester.makefile(".json", results="earlier")
    pytester.runpytest("--collect-only", f"--ets-json={earlier}")
    assert earlier.read_text() == "earlier"


def test_an_invalid_campaign_is_a_collection_error_that_names_the_key(pytester):
    write_campaign(pytester.path / "good")
    write_campaign(pytester.path / "bad", more='detecter = "peak"\n')
    outcome, results = judge(pytester, "--continue-on-collection-errors")
    outcome.stdout.fnmatch_lines(["*ERROR collecting bad*", "*detecter*detector*"])
    outcome.stdout.no_fnmatch_line("*Traceback*")
    assert outcome.ret == 1
    assert [each["path"] for each in results["invalid_campaigns"]] == ["bad/ets300159.toml"]
    assert verdicts(results["campaigns"][0])["6.1a"] == "pass"


def test_junit_carries_clause_verdict_and_margin(pytester):
    write_campaign(pytester.path, {5e9: 45})
    judge(pytester, "--junitxml=junit.xml", "-k", "6.1a")
    properties = ET.parse(pytester.path / "junit.xml").iterfind(".//testcase//property")
    assert {each.get("name"): each.get("value") for each in properties} == {
        "clause": "6.1",
        "requirement": "6.1a",
        "verdict": "pass",
        "margin": "3.0",
        "margin_unit": "dB",
    }


@pytest.mark.parametrize("arguments", [(), ("--html=page.html",)])
def test_a_run_without_a_campaign_is_unchanged_and_light(pytester, arguments):
    pytester.makeconftest(
        """
        import sys

        def pytest_unconfigure():
            print("heavy:", sorted({"numpy", "matplotlib", "pyvisa", "pydantic"} & {*sys.modules}))
        """
    )
    pytester.makepyfile("def test_sum(): assert 1 + 1 == 2")
    pytester.makeini("[pytest]\nets_report = reports")
    outcome = pytester.runpytest_subprocess(*arguments)
    outcome.assert_outcomes(passed=1)
    assert "heavy: []" in outcome.outlines
    assert "ETS 300 159" not in outcome.stdout.str()
    assert not (pytester.path / "reports").exists()
    if arguments:
        assert "Verdict" not in (pytester.path / "page.html").read_text(encoding="utf-8")


def test_it_works_with_pytest_html_disabled(pytester):
    write_campaign(pytester.path)
    outcome, _ = judge(pytester, "-p", "no:html", "-p", "no:xdist", "--ets-report=out")
    assert outcome.ret == 0
    assert (pytester.path / "out" / "report.html").is_file()


def test_nothing_is_written_beside_the_evidence(pytester):
    write_campaign(pytester.path / "unit")
    before = sorted((pytester.path / "unit").rglob("*"))
    judge(pytester, "unit", "-p", "no:cacheprovider", probes=True)
    assert sorted((pytester.path / "unit").rglob("*")) == before


def test_campaigns_outside_the_rootdir_keep_their_own_test_ids(pytester):
    for unit in "ab":
        write_campaign(pytester.path / unit)
    ids = collected(pytester, f"--rootdir={pytester.mkdir('project')}", "a", "b", "-k", "6.1a")
    assert [each.partition("::")[0] for each in ids] == [
        "../a/ets300159.toml",
        "../b/ets300159.toml",
    ]


def test_a_standard_that_is_chosen_during_collection_is_refused(pytester):
    write_campaign(pytester.path / "a")
    (pytester.path / "a/conftest.py").write_text("def pytest_ets300159_standard(): ...")
    outcome = pytester.runpytest("--collect-only")
    assert outcome.ret == pytest.ExitCode.INTERRUPTED
    outcome.stdout.fnmatch_lines(["*conftest.py is loaded too late*name its folder*"])
    assert pytester.runpytest("--collect-only", "a").ret == 0
