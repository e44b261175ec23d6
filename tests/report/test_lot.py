"""The index, the spreadsheet and the Markdown summary of several units."""

import csv
from urllib.parse import unquote

import pytest

from pytest_ets300159.judge.standard import Standard
from pytest_ets300159.report.campaigns import folder_names
from pytest_ets300159.report.markdown import summary
from pytest_ets300159.results import GateFinding, InvalidCampaign
from pytest_ets300159.standards.ets300159 import ETS_300_159

from .samples import AWKWARD, Page, campaign, requirement, run_of, unit


def lot(**fields):
    """Margins of -1, 2 and 8 dB: their mean is 3 and their variance (16 + 1 + 25) / 2 = 21."""
    return run_of(
        unit("lot/a/ets300159.toml", "pass", [requirement(margin=2.0)], serial="0001"),
        unit("lot/é #2/ets300159.toml", "fail", [requirement(verdict="fail", margin=-1.0)]),
        unit("lot/c.ets300159.toml", "incomplete", [requirement("6.1a", "inconclusive", 8.0)]),
        invalid_campaigns=(InvalidCampaign("lot/d/ets300159.toml", "model is missing"),),
        **fields,
    )


def read_csv(folder, **dialect):
    with (folder / "lot.csv").open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream, **dialect))


def test_the_index_has_yield_units_and_spread(publish, tmp_path):
    page = publish(lot())
    assert "Yield 25 % 1 of 4 units pass; 1 fail; 1 incomplete; 1 invalid." in page.text
    assert "Invalid campaign, not judged: lot/d/ets300159.toml Model is missing" in page.text
    assert ["a", "KU-120 0001", "pass", "✓"] in page.rows
    assert ["é-2", "KU-120", "fail", "✗"] in page.rows
    spread = ["1 of 3", "−1.0 dB", "+2.0 dB", "+8.0 dB", "4.6 dB", "", "é-2"]
    assert ["6.1a", "Title of 6.1a", *spread] in page.rows
    for link in page.values("href"):
        file, _, anchor = link.partition("#")
        assert (tmp_path / unquote(file)).is_file()
        assert not anchor or anchor in Page(tmp_path / unquote(file)).values("id")


def test_a_yield_never_rounds_up_to_all():
    units = [unit(f"{n}/ets300159.toml", "pass" if n else "fail") for n in range(3000)]
    text = summary(run_of(*units), ETS_300_159)
    assert "Yield 99.9 %" in text
    assert "| 0/ets300159.toml |  | ❌ fail |" in text
    assert len(text.encode()) < 2**20


def test_units_that_share_a_report_id_get_their_own_and_their_own_marking(publish, tmp_path):
    overdue = GateFinding("formal", "lot/c.ets300159.toml", None, "a calibration ran out")
    index = publish(lot(formal=True, gates=(overdue,)), campaign(lab={"report_id": "EX-1"}))
    assert "1 of the 3 reports here cannot serve" in index.text
    assert Page(tmp_path / "a/report.html").text.startswith("Test report EX-1/a:")
    assert Page(tmp_path / "c/report.html").text.startswith("Pre-compliance report EX-1/c:")


def test_folder_names_are_distinct_and_legal_everywhere():
    stems = ["", "../../up/", "A/", "a/", "a.", "con/", "index.html/", 'x:*?"/', "x" * 300 + "/"]
    names = folder_names([f"{stem}ets300159.toml" for stem in stems])
    assert names == ["campaign", "up", "A", "a-2", "a-3", "con-unit", "index-html", "x", "x" * 60]


def test_the_spreadsheet_has_a_row_for_each_unit_with_margins_as_numbers(publish, tmp_path):
    publish(lot())
    assert (tmp_path / "lot.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    assert [row[3:] for row in read_csv(tmp_path)] == [
        ["Serial", "Verdict", "Note", "6.1a verdict", "6.1a margin (dB)"],
        ["0001", "pass", "", "pass", "2.0"],
        ["", "fail", "", "fail", "-1.0"],
        ["", "incomplete", "", "inconclusive", "8.0"],
        ["", "invalid", "model is missing", "", ""],
    ]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+2", "@SUM(1)", " =1", "\t=1", "a;=1", "a\n=1"])
@pytest.mark.parametrize("delimiter", [",", ";"])
def test_no_cell_is_a_formula(publish, tmp_path, text, delimiter):
    publish(run_of(unit("a/ets300159.toml", model=text), unit("b/ets300159.toml", serial=text)))
    cells = [cell for row in read_csv(tmp_path, delimiter=delimiter) for cell in row]
    assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]
    assert read_csv(tmp_path)[1][2].replace("'", "") == text


def test_markdown_has_verdicts_gates_and_invalid_campaigns():
    gate = GateFinding("min_margin", "lot/a/ets300159.toml", "6.1a", "1 dB short")
    lines = summary(lot(gates=(gate,)), ETS_300_159).splitlines()
    for line in (
        "Pre-compliance results: not a formal test report.",
        "**Yield 25 %** of 4 units: 1 pass, 1 fail, 1 incomplete, 1 invalid",
        "| lot/a/ets300159.toml | 0001 | ✅ pass | +2.0 dB (6.1a) |  |",
        "| 6.1a | ❌ fail | -1.0 dB |  | the reason for 6.1a |",
        "- lot/d/ets300159.toml: model is missing",
        "- min margin: lot/a/ets300159.toml: 6.1a: 1 dB short",
    ):
        assert line in lines


def test_users_text_stays_text_in_the_index_and_in_markdown(publish):
    model = AWKWARD + " a|b\n![c](d) *e* `f`"
    run = run_of(unit("a/ets300159.toml", model=model), unit("b/ets300159.toml", serial=model))
    page = publish(run)
    assert AWKWARD in page.text
    assert "script" not in dict(page.elements)
    text = summary(run, ETS_300_159)
    assert r"\$x^2\$&lt;/b&gt; &amp;amp; Ωμέγα é" in text
    assert r"a\|b !\[c\](d) \*e\* \`f\`" in text
    assert "<" not in text


@pytest.mark.parametrize("run", [run_of(), run_of(unit()), lot()], ids=["none", "one", "lot"])
def test_only_the_standard_that_was_handed_is_named(publish, run):
    standard = Standard("made_up", "XY 1 <b>", ())
    assert "## XY 1 &lt;b&gt;" in summary(run, standard)
    text = publish(run, standard=standard).text
    assert "XY 1 <b>" in text
    assert "ETS" not in text
