"""The manual's snippets and commands work, and its links lead somewhere."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

import pytest_ets300159
from pytest_ets300159 import cli, load_campaign

from .plugin.campaigns import DECLARATION

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", read(page))


def commands(page):
    return [shlex.split(line) for block in blocks(page, "console") for line in block.splitlines()]


@pytest.mark.parametrize(
    "snippet",
    [
        pytest.param(snippet, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, snippet in enumerate(blocks(page, "toml"), 1)
    ],
)
def test_each_campaign_snippet_loads(snippet, tmp_path):
    tables = tomllib.loads(snippet)
    path = tmp_path / "ets300159.toml"
    path.write_text(snippet if "equipment" in tables else DECLARATION + snippet, encoding="utf-8")
    assert load_campaign(path).model_fields_set >= set(tables)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", read(page)):
        target = page.parent / file if file else page
        assert target.is_file()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", read(target))
            assert anchor in [
                re.sub(r"[^\w -]", "", it).lower().replace(" ", "-") for it in headings
            ]


def test_the_options_in_the_manual_are_the_plugins(pytester):
    offered = set(re.findall(r"--ets-[a-z-]+", pytester.runpytest("--help").stdout.str()))
    assert set(re.findall(r"--ets-[a-z-]+", " ".join(map(read, PAGES)))) == offered


def test_the_first_campaign_goes_as_told(pytester):
    page = "first-campaign.md"
    unit = pytester.mkdir("unit")
    for name in re.findall(r"`((?:off_axis|corrections)/.*?)`", read(page)):
        shutil.copy(ROOT / "example_suite" / "data" / name, unit)
    show, init, judge = commands(page)
    assert (cli.main(show[1:]), cli.main(init[1:])) == (0, 0)

    started = tomllib.loads((unit / "ets300159.toml").read_text(encoding="utf-8"))
    text = ""
    for step, output in zip(blocks(page, "toml"), blocks(page, "text"), strict=True):
        text += step
        (unit / "ets300159.toml").write_text(text, encoding="utf-8")
        outcome = pytester.runpytest(*judge[1:], "-m", "not ets_probe")
        assert outcome.ret == 0
        assert output in outcome.stdout.str()
    ended = tomllib.loads(text)
    assert started["format"] == ended["format"] == 2
    assert [set(entry) - {"angle", "polarisation", "finals"} for entry in ended["spectrum"]] == [
        set(entry) for entry in started["spectrum"]
    ]
    assert (pytester.path / "scan.png").is_file()
    assert (pytester.path / "reports" / "report.html").is_file()


@pytest.fixture
def example(pytester):
    return shutil.copytree(ROOT / "example_suite", pytester.path / "example_suite")


def test_the_readmes_output_is_the_faulty_terminals(pytester, example):
    lines = pytester.runpytest(example / "faulty", "-k", "6.1").outlines
    assert set(blocks(ROOT / "README.md", "text")[0].splitlines()) <= set(lines)


def test_the_python_page_runs(pytester, example):
    own_test, notebook = blocks("python-api.md", "python")
    exec(notebook, {})
    (example / "test_from_the_manual.py").write_text(own_test)
    pytester.runpytest(example / "test_from_the_manual.py").assert_outcomes(passed=1)
    for command in commands("python-api.md"):
        assert pytester.runpytest(*command[1:], "--collect-only").ret == 0


def test_the_python_page_names_the_whole_api():
    page = read("python-api.md")
    assert [name for name in pytest_ets300159.__all__ if name not in page] == []
    assert not hasattr(pytest_ets300159, "RecordedSource")
