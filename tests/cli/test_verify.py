import json
import shutil
import subprocess
import sys

import pytest

from pytest_ets300159 import __version__
from pytest_ets300159.cli import main

from ..plugin.campaigns import DECLARATION, judge, spectrum_entry, spurious_scan, write_campaign
from ..plugin.conftest import EXAMPLE

NO_PROBES = ("-m", "not ets_probe")
PHOTOGRAPH = '[inspection]\nbonding = { takes_conductor = true, attachments = "bond.txt" }\n'
LIMIT = '[[limit]]\nbuiltin = "FCC 25.209"\n'


@pytest.fixture
def verify(capsys):
    def run(*arguments):
        capsys.readouterr()
        status = main(["verify", *map(str, arguments)])
        return status, "".join(capsys.readouterr())

    return run


@pytest.fixture(scope="module")
def _reports():
    return {}


@pytest.fixture
def project(pytester, tmp_path, _reports):
    """A copy of a lot of two with its report, so every test is also of a project that moved."""
    if not _reports:
        pytester.makeini("[pytest]")
        (pytester.path / "shared.toml").write_text(DECLARATION + PHOTOGRAPH + LIMIT)
        (pytester.path / "bond.txt").write_text("16 mm²", encoding="utf-8")
        for name, spurs in (("a", None), ("b", {10.7e9: 51})):
            spurious_scan(pytester.path / name / "scan", spurs)
            text = 'extends = "../shared.toml"\n' + spectrum_entry("scan_*.csv")
            (pytester.path / name / "ets300159.toml").write_text(text)
        pytester.runpytest("--ets-report=report", *NO_PROBES)
        _reports["lot"] = pytester.path
    return shutil.copytree(_reports["lot"], tmp_path / "moved")


def replace_in(path, old, new):
    content = path.read_bytes()
    assert old.encode() in content
    path.write_bytes(content.replace(old.encode(), new.encode(), 1))


def test_an_untouched_lot_verifies_even_though_a_unit_fails(project, verify):
    status, output = verify(project / "report")
    assert status == 0, output
    assert "a/ets300159.toml: 4 files unchanged" in output
    assert "The verdict is fail" in output
    assert "Note" not in output


def test_it_needs_no_pytest(project):
    code = "import sys; sys.modules['pytest'] = None; import pytest_ets300159.__main__"
    done = subprocess.run([sys.executable, "-c", code, "verify", project / "report"], check=False)
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("file", "old", "new", "messages"),
    [
        ("a/scan_wide.csv", "30.00", "30.000", ["scan_wide.csv has changed"]),
        ("b/scan_fine.csv", "51.00", "41.00", ["fine.csv has changed", "fail, now inconclusive"]),
        ("a/scan_fine.csv", "30.00", "40.00", ["6.1a disabled-14.25GHz: reported a margin of 18"]),
        ("shared.toml", "KU-120", "KU-121", ["../shared.toml has changed", "model: reported"]),
        ("shared.toml", LIMIT[:9], "[[limits]]", ["cannot be judged again"]),
        ("bond.txt", "16", "25", ["bond.txt is not the file that a/report.html lists"]),
        ("report/b/report.html", "KU-120", "KU-121", ["b/report.html has changed"]),
        ("report/results.json", '"created": "2', '"created": "1', ["was not written with this"]),
    ],
)
def test_each_change_is_named(project, verify, file, old, new, messages):
    replace_in(project / file, old, new)
    status, output = verify(project / "report")
    assert status == 1
    assert [message for message in messages if message not in output] == []


def test_files_that_went_or_came(project, verify):
    (project / "a/scan_fine.csv").rename(project / "a/scan_other.csv")
    (project / "b/ets300159.toml").unlink()
    status, output = verify(project / "report")
    assert status == 1
    assert "scan_fine.csv is gone" in output
    assert "scan_other.csv is evidence now" in output
    assert "ets300159.toml cannot be opened" in output


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda unit, rule: unit.update(verdict="pass"), "its results make it fail"),
        (lambda unit, rule: rule.update(verdict="pass"), "6.1a does not follow from its cases"),
        (lambda unit, rule: rule["cases"][0].update(reasons=["fine"]), "differs in reasons"),
        (lambda unit, rule: rule["cases"][0].update(at=1e9), "differs in at"),
        (lambda unit, rule: rule["cases"].clear(), "disabled-14.25GHz is missing"),
        (lambda unit, rule: unit["requirements"].pop("6.1a"), "6.1a is missing"),
        (lambda unit, rule: unit["other_limits"].clear(), "fcc-25.209-co-along is missing"),
    ],
)
def test_edited_results_are_caught_by_judging_again(project, verify, edit, message):
    file = project / "report/results.json"
    results = json.loads(file.read_text())
    edit(unit := results["campaigns"][1], unit["requirements"]["6.1a"])
    file.write_text(json.dumps(results))
    status, output = verify(file)
    assert status == 1
    assert message in output


def test_a_pass_beside_a_failed_probe_is_caught(pytester, verify):
    shutil.copytree(EXAMPLE / "data", pytester.path / "data")
    shutil.copy(EXAMPLE / "ets300159.toml", pytester.path)
    _, results = judge(pytester)
    failed = {"kind": "validation", "name": "Table 1", "verdict": "fail", "summary": "wrong"}
    results["campaigns"][0]["probes"] = [failed]
    (pytester.path / "results.json").write_text(json.dumps(results))
    status, output = verify("results.json")
    assert status == 1
    assert "given as pass, but its results make it incomplete" in output


def test_another_release_may_word_things_otherwise(project, verify):
    file = project / "report/results.json"
    results = json.loads(file.read_text())
    results["software"]["pytest-ets300159"] = "0.0"
    results["campaigns"][0]["requirements"]["6.1a"]["cases"][0]["reasons"] = ["worded otherwise"]
    file.write_text(json.dumps(results))
    status, output = verify(file)
    assert status == 0
    assert "not their wording" in output


def as_written_by(release, project, edit):
    """Results that other rules drew from the same files. `edit` gets unit b, and its 6.1a."""
    file = project / "report/results.json"
    results = json.loads(file.read_text())
    results["software"]["pytest-ets300159"] = release
    edit(unit := results["campaigns"][1], unit["requirements"]["6.1a"])
    file.write_text(json.dumps(results))
    return file


def passed(unit, rule):
    unit.update(verdict="incomplete")
    for each in (rule, *rule["cases"]):
        each.update(verdict="pass")


def passed_in_another_case(unit, rule):
    passed(unit, rule)
    rule["cases"][0].update(case="disabled")


def had_another_margin(unit, rule):
    for each in (rule, *rule["cases"]):
        each.update(margin=-2.5)


def had_another_case(unit, rule):
    rule["cases"][0].update(case="disabled")


def used_another_file(unit, rule):
    rule["cases"][0]["evidence"][0]["files"].append(unit["files"][1])


RULES_CHANGED = f"the evidence is unchanged, but the rules changed between 0.1.0 and {__version__}"


@pytest.mark.parametrize(
    ("edit", "status", "messages"),
    [
        (passed, 1, ["\n  6.1a disabled-14.25GHz: reported pass, now fail (51.0 dBpW"]),
        (passed, 1, ["\n  the campaign: reported incomplete, now fail", "no longer hold"]),
        (passed_in_another_case, 1, ["\n  6.1a: reported pass, now fail", "is planned now: fail"]),
        (had_another_margin, 0, ["Note: 6.1a disabled-14.25GHz: reported a margin of -2.5 dB"]),
        (had_another_case, 0, ["Note: 6.1a disabled is in the results, but is no longer planned"]),
        (used_another_file, 0, ["Note: ../shared.toml is unchanged, but no longer used"]),
    ],
)
def test_new_rules_are_told_apart_from_new_evidence(project, verify, edit, status, messages):
    file = as_written_by("0.1.0", project, edit)
    got, output = verify(file)
    assert (got, "NOT VERIFIED" in output) == (status, bool(status))
    assert [text for text in (RULES_CHANGED, *messages) if text not in output] == []
    assert "DIFFERS" not in output

    got, output = verify(as_written_by(__version__, project, lambda unit, rule: None))
    assert (got, "DIFFERS" in output, "rules" in output) == (1, True, False)


@pytest.mark.parametrize("file", ["b/scan_fine.csv", "b/ets300159.toml"])
def test_a_changed_file_is_never_put_down_to_the_rules(project, verify, file):
    (project / file).write_bytes((project / file).read_bytes() + b"\n")
    status, output = verify(as_written_by("0.1.0", project, had_another_margin))
    assert (status, f"{file[2:]} has changed" in output) == (1, True)
    assert RULES_CHANGED not in output


def test_a_report_that_moved_alone_needs_the_root(project, verify, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    report = (project / "report").rename(tmp_path / "elsewhere/report")
    status, output = verify(report)
    assert (status, "--root=DIR" in output) == (2, True)
    assert verify(report, f"--root={project}")[0] == 0


def test_refusals(project, verify):
    assert verify(project / "nowhere")[0] == 2
    assert verify(project / "report/index.html")[0] == 2
    status, output = verify(project / "report/a")
    assert (status, "for a unit of a lot" in output) == (2, True)


def test_a_partial_run_says_what_it_left_out(pytester, verify):
    write_campaign(pytester.path, {10.7e9: 51})
    pytester.runpytest("--ets-json=out/results.json", "-k", "test_scope")
    status, output = verify("out/results.json")
    assert status == 0
    assert "1 case judged alike" in output
    assert "not compared: 4, 6.1a disabled-14.25GHz" in output
