"""The example is what it says it is."""

import json
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

EXAMPLE = Path(__file__).parents[1] / "example_suite"


@pytest.fixture
def judge_example(pytester):
    shutil.copytree(EXAMPLE, pytester.path, dirs_exist_ok=True)

    def judge(*arguments):
        outcome = pytester.runpytest("--ets-json=results.json", *arguments)
        (campaign,) = json.loads((pytester.path / "results.json").read_text())["campaigns"]
        return outcome.ret, campaign

    return judge


def test_the_example_passes_formally_with_the_margins_it_was_built_with(judge_example):
    status, campaign = judge_example("--ets-formal")
    assert (status, campaign["verdict"]) == (0, "pass")
    assert {each["verdict"] for each in campaign["own_results"]} == {"pass"}
    built = {"6.1a": 48 - 41.5, "6.1b": 78 - 71, "6.2-1": 4 + 3.9, "6.5": 4 + 22}
    margins = {name: campaign["requirements"][name]["margin"] for name in built}
    assert margins == pytest.approx(built, abs=0.4)


def test_the_faulty_terminal_fails_where_its_comments_say(judge_example):
    status, campaign = judge_example("faulty", "-m", "not ets_probe")

    def with_verdict(verdict):
        return [name for name, it in campaign["requirements"].items() if it["verdict"] == verdict]

    assert (status, campaign["verdict"]) == (1, "fail")
    assert with_verdict("fail") == ["6.1a", "6.6-2-co", "6.6-3", "6.7-1", "7.2"]
    assert with_verdict("inconclusive") == ["6.1b", "6.1c"]


def test_the_data_are_what_the_script_writes(tmp_path):
    runpy.run_path(str(EXAMPLE / "make_data.py"))["main"](tmp_path)
    written = sorted(path.relative_to(tmp_path) for path in tmp_path.rglob("*.csv"))
    assert written == sorted(path.relative_to(EXAMPLE) for path in EXAMPLE.glob("**/data/**/*.csv"))
    assert sum((EXAMPLE / name).stat().st_size for name in written) < 5e6
    for name in written:
        assert (EXAMPLE / name).read_text().startswith("Synthetic")
        kept, made = (
            np.loadtxt(folder / name, delimiter=",", skiprows=2, usecols=-1)
            for folder in (EXAMPLE, tmp_path)
        )
        np.testing.assert_allclose(kept, made, atol=0.11, rtol=0, err_msg=str(name))
