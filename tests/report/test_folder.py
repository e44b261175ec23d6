"""Nothing stale stays in the report folder, and nothing of the user's is lost."""

import json
from pathlib import Path

import pytest

from pytest_ets300159.common.errors import EtsError
from pytest_ets300159.results import InvalidCampaign, load_results

from .samples import run_of, unit

LEDGER = ".ets300159-files.json"
ONE = run_of(unit())
TWO = run_of(unit("a/ets300159.toml"), unit("b/ets300159.toml"))


@pytest.fixture(autouse=True)
def quick_pdf(monkeypatch):
    monkeypatch.setattr("pytest_ets300159.report.pdf.to_pdf", lambda page: b"%PDF")


def contents(folder):
    names = (path.relative_to(folder).as_posix() for path in folder.rglob("*"))
    return set(names) - {LEDGER}


def test_each_run_leaves_only_its_own_files(publish, tmp_path):
    publish(ONE, pdf=True)
    assert contents(tmp_path) == {"results.json", "report.html", "report.pdf"}
    publish(TWO, pdf=True)
    assert contents(tmp_path) == {"results.json", "index.html", "lot.csv"} | {
        folder + file for folder in "ab" for file in ("", "/report.html", "/report.pdf")
    }
    assert load_results(tmp_path / "results.json") == TWO
    publish(ONE)
    assert contents(tmp_path) == {"results.json", "report.html"}


def test_other_files_are_left_alone(publish, tmp_path):
    publish(TWO)
    others = ["notes.txt", "a/photo.jpg", "last-week/report.html", "report.pdf"]
    for name in others:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("mine")
    publish(run_of(unit("b/ets300159.toml"), unit("c/ets300159.toml")))
    assert [(tmp_path / name).read_text() for name in others] == ["mine"] * 4
    assert not (tmp_path / "a/report.html").exists()


@pytest.mark.parametrize("name", ["report.pdf", "report.html", "results.json"])
def test_a_file_that_was_changed_since_is_set_aside(publish, tmp_path, name):
    for text in ("signed", "signed again"):
        publish(ONE, pdf=True)
        (tmp_path / name).write_text(text)
    publish(ONE)
    kept = [path.read_text() for path in sorted(tmp_path.glob("*.superseded-*"))]
    assert kept == ["signed", "signed again"]
    assert not (tmp_path / "report.pdf").exists()


def test_without_the_ledger_an_old_report_still_does_not_look_current(publish, tmp_path):
    publish(ONE, pdf=True)
    (tmp_path / LEDGER).write_text("[damaged")
    publish(TWO)
    assert not {"report.html", "report.pdf"} & contents(tmp_path)
    assert (tmp_path / "report.superseded-1.pdf").read_bytes() == b"%PDF"


def test_the_ledger_cannot_name_other_files(publish, tmp_path):
    publish(ONE)
    (tmp_path / "report.html").rename(tmp_path / "kept.html")
    digest = json.loads((tmp_path / LEDGER).read_text())["report.html"]
    (tmp_path / LEDGER).write_text(json.dumps({"kept.html": digest}))
    publish(ONE)
    assert (tmp_path / "kept.html").exists()


def test_an_invalid_campaign_replaces_the_report_that_passed(publish, tmp_path):
    publish(ONE, pdf=True)
    page = publish(run_of(invalid_campaigns=(InvalidCampaign("ets300159.toml", "no model"),)))
    assert contents(tmp_path) == {"results.json", "report.html"}
    assert "No campaign was judged" in page.text
    assert "Invalid campaign, not judged: ets300159.toml No model" in page.text


def test_a_pdf_held_open_is_reported_and_costs_no_other_file(publish, tmp_path, monkeypatch):
    publish(ONE, pdf=True)
    unlink = Path.unlink

    def refuse_pdf(path, **options):
        if path.suffix == ".pdf":
            raise PermissionError(13, "in use")
        unlink(path, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", refuse_pdf)
        with pytest.raises(EtsError, match=r"report\.pdf is from an earlier run.*close any"):
            publish(run_of(unit(verdict="fail")))
    assert "does not meet" in (tmp_path / "report.html").read_text(encoding="utf-8")
    publish(ONE)
    assert contents(tmp_path) == {"results.json", "report.html"}
