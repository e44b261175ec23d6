import json
from pathlib import Path

import jsonschema
import pytest

from pytest_ets300159.common.errors import EtsError
from pytest_ets300159.results import CaseResult, Verdict, WorstPoint, load_results, to_json
from pytest_ets300159.results.storage import json_schema, plain

from .campaigns import judge

PUBLISHED = Path(__file__).parents[2] / "docs" / "results.schema.json"


def test_results_meet_the_published_schema_and_read_back_whole(pytester, passing):
    _, results = judge(pytester)
    jsonschema.validate(results, json.loads(PUBLISHED.read_text()))
    assert json.loads(to_json(load_results(pytester.path / "results.json"))) == results


def test_the_published_schema_names_every_field():
    def fields(schema):
        parts = {"": schema, **schema["$defs"]}
        return {name: [*part.get("properties", ())] for name, part in parts.items()}

    assert fields(json.loads(PUBLISHED.read_text())) == fields(json_schema())


def test_numbers_that_json_lacks_are_left_out():
    endless = WorstPoint(1e9, "Hz", float("inf"), 48, "dBpW", float("-inf"))
    stored = plain(CaseResult(Verdict.INCONCLUSIVE, margin=float("nan"), worst_points=(endless,)))
    assert (stored["margin"], stored["worst_points"]) == (None, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<html>", "is not JSON"),
        ("[]", "has no format number"),
        ('{"format": 2}', "upgrade"),
        ('{"format": 1}', "created: Field required"),
    ],
)
def test_other_files_are_refused(tmp_path, text, message):
    (tmp_path / "results.json").write_text(text)
    with pytest.raises(EtsError, match=message):
        load_results(tmp_path / "results.json")
