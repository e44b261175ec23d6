"""Every finding that the judge can make has a sentence, and every sentence has its facts."""

import ast
from pathlib import Path
from string import Formatter

import pytest

import pytest_ets300159
from pytest_ets300159.judge.findings import Finding
from pytest_ets300159.judge.wording import SENTENCES, say

SOURCES = [
    ast.parse(path.read_text("utf-8"))
    for folder in ("judge", "standards")
    for path in Path(pytest_ets300159.__file__).with_name(folder).rglob("*.py")
    if "wording" not in path.parts
]
NODES = [node for source in SOURCES for node in ast.walk(source)]


def findings():
    """Each kind that the source spells out, with the names of its facts (None for `**facts`)."""
    for call in (node for node in NODES if isinstance(node, ast.Call)):
        place = {"Finding": 0, "Outcome.of": 1}.get(ast.unparse(call.func))
        if place is not None and isinstance(call.args[place], ast.Constant):
            yield call.args[place].value, {each.arg for each in call.keywords}


def test_each_finding_brings_the_facts_of_its_sentence():
    made = list(findings())
    assert len(made) > 100
    for kind, facts in made:
        if isinstance(sentence := SENTENCES[kind], str) and None not in facts:
            used = {name.split(".")[0] for _, name, _, _ in Formatter().parse(sentence) if name}
            assert used <= facts, kind


def test_no_sentence_is_left_over():
    assert set(SENTENCES) <= {node.value for node in NODES if isinstance(node, ast.Constant)}


@pytest.mark.parametrize("name", ["{0}.csv", "{name.__class__}", "a|b"])
def test_a_users_text_is_never_taken_for_a_template(name):
    assert say(Finding("in_file", name=name, finding=name)) == f"in {name}, {name}"
