import pytest

from pytest_ets300159.plugin.suite import probes
from pytest_ets300159.report import plots
from pytest_ets300159.results import CaseResult, Verdict

from .campaigns import judge, spectrum_entry, verdicts, write_campaign


def test_a_failure_reads_like_a_note(pytester):
    write_campaign(pytester.path, {10.7e9: 51})
    outcome, results = judge(pytester)
    assert outcome.ret == 1
    outcome.stdout.fnmatch_lines(
        [
            "6.1a: 51.0 dBpW at 10.700 GHz is 3.0 dB over Table 1 (48 dBpW; the lower limit*",
            "*Requirement*Verdict*Margin*Where",
            "  6.1a*fail*-3.0 dB  10.700 GHz",
            "Verdict: FAIL*",
        ]
    )
    outcome.stdout.no_fnmatch_line("*.py:*")
    result = results["campaigns"][0]["requirements"]["6.1a"]
    assert (result["margin"], result["margin_unit"]) == (-3, "dB")
    assert (result["at"], result["at_unit"]) == (10.7e9, "Hz")


def test_inconclusive_is_a_skip_that_says_what_to_measure(pytester):
    write_campaign(pytester.path, stop=26.5e9)
    outcome, _ = judge(pytester, "-k", "6.1a")
    outcome.assert_outcomes(skipped=1)
    outcome.stdout.fnmatch_lines(["  6.1a*inconclusive*", "*no data from 26.5 to 40 GHz*"])


def test_an_unreadable_file_spoils_only_its_own_requirement(pytester):
    write_campaign(pytester.path, more=spectrum_entry("absent.csv", "carrier_on"))
    outcome, results = judge(pytester)
    found = verdicts(results["campaigns"][0])
    assert (found["6.1a"], found["6.1b"], outcome.ret) == ("pass", "error", 1)
    assert list(found.values()).count("error") == 1
    outcome.stdout.fnmatch_lines(["6.1b error: *absent.csv*"])


def test_a_whole_run_passes_and_a_partial_one_does_not(pytester, passing):
    assert judge(pytester)[1]["campaigns"][0]["verdict"] == "pass"
    outcome, results = judge(pytester, "-k", "not 7.2")
    assert outcome.ret == 0
    assert results["campaigns"][0]["verdict"] == "incomplete"
    assert verdicts(results["campaigns"][0])["7.2"] == "not_tested"


def test_one_deselected_case_leaves_its_requirement_inconclusive(pytester):
    write_campaign(pytester.path, more=spectrum_entry("scan_*.csv", carrier="14.005 GHz"))
    _, results = judge(pytester, "-k", "not 14.005GHz")
    assert verdicts(results["campaigns"][0])["6.1a"] == "inconclusive"


def test_last_failed_runs_only_the_failure_and_passes_nothing_else(pytester):
    write_campaign(pytester.path / "a", {5e9: 49})
    write_campaign(pytester.path / "b")
    judge(pytester)
    write_campaign(pytester.path / "a")
    outcome, results = judge(pytester, "--lf")
    outcome.assert_outcomes(passed=1)
    assert [verdicts(each)["6.1a"] for each in results["campaigns"]] == ["pass", "not_tested"]


def test_a_run_interrupted_among_the_probes_does_not_pass(pytester, passing):
    pytester.makeconftest(
        """
        import pytest

        def pytest_runtest_setup(item):
            if item.get_closest_marker("ets_probe"):
                pytest.exit("stopped")
        """
    )
    (campaign,) = judge(pytester, probes=True)[1]["campaigns"]
    assert set(verdicts(campaign).values()) == {"pass", "not_applicable"}
    assert campaign["verdict"] == "incomplete"
    assert "still to do" in campaign["reasons"][0]


def test_a_test_that_breaks_down_is_an_error(pytester):
    write_campaign(pytester.path)
    pytester.makeconftest(
        """
        import pytest

        @pytest.fixture(autouse=True)
        def broken():
            raise OSError("no power")
        """
    )
    result = judge(pytester, "-k", "6.1a")[1]["campaigns"][0]["requirements"]["6.1a"]
    assert result["verdict"] == "error"
    assert "no power" in result["reasons"][0]


def test_a_hunt_that_breaks_down_after_a_spot_check_does_not_pass(pytester, passing, monkeypatch):
    def hunt(record):
        record.case(CaseResult(Verdict.PASS, (), "6.1b", "carrier_on-14.1GHz-spot"))
        raise RuntimeError("lost the bench")

    monkeypatch.setattr(probes, "test_hunt_moving_spurs", hunt)
    monkeypatch.setattr(probes, "_scans_off_axis", lambda _: True)
    (campaign,) = judge(pytester)[1]["campaigns"]
    assert set(verdicts(campaign).values()) == {"pass", "not_applicable"}
    assert campaign["verdict"] == "incomplete"
    assert "lost the bench" in campaign["reasons"][0]


def test_a_plot_that_breaks_down_is_an_error_and_not_a_test_left_out(pytester, monkeypatch):
    write_campaign(pytester.path)
    monkeypatch.setattr(plots, "draw", lambda case: 1 / 0)
    _, results = judge(pytester, "-k", "6.1a", "--ets-report=report")
    assert verdicts(results["campaigns"][0])["6.1a"] == "error"


def test_asking_for_results_where_there_is_no_campaign_fails_the_run(pytester):
    pytester.makepyfile("def test_sum(): assert 1 + 1 == 2")
    outcome, results = judge(pytester)
    assert (outcome.ret, results["campaigns"]) == (1, [])
    outcome.stdout.fnmatch_lines(["*no campaign was found*"])


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ("--ets-min-margin=nan", "*--ets-min-margin: give a number of dB*"),
        ("--ets-json=.", "*is a folder: name a file*"),
        ("--ets-json=ets300159.toml", "*would overwrite the campaign*"),
        ("--ets-report=scan_wide.csv", "*is a file: name a folder*"),
        ("--ets-pdf", "*add --ets-report*"),
        ("--ets-baseline=absent.json", "*absent.json: cannot be opened*"),
    ],
)
def test_a_bad_option_stops_the_run_before_any_test(pytester, argument, message):
    write_campaign(pytester.path)
    outcome = pytester.runpytest(argument)
    assert outcome.ret == pytest.ExitCode.USAGE_ERROR
    outcome.stderr.fnmatch_lines([message])


def test_an_output_that_cannot_be_written_fails_the_run_and_costs_no_other(pytester):
    write_campaign(pytester.path)
    outcome, results = judge(pytester, "--ets-markdown=scan_wide.csv/summary.md")
    assert (outcome.ret, len(results["campaigns"])) == (1, 1)
    outcome.stdout.fnmatch_lines(["ERROR*summary.md was not written*"])


def test_a_path_in_the_ini_file_is_relative_to_it(pytester, monkeypatch):
    write_campaign(pytester.path / "unit")
    pytester.makeini("[pytest]\nets_json = out/results.json")
    monkeypatch.chdir("unit")
    pytester.runpytest("-m", "not ets_probe")
    assert (pytester.path / "out" / "results.json").is_file()


def test_the_summary_suits_a_console_without_unicode(pytester, monkeypatch):
    write_campaign(pytester.path, more='[inspection]\npointing = { accuracy = "0.4 deg" }')
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    outcome = pytester.runpytest_subprocess("-k", "7.2")
    outcome.stdout.fnmatch_lines(["  7.2*fail*-0.1 deg"])
