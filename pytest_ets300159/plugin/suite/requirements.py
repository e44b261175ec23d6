"""One test for each requirement of the run's standard, run once for each of its cases."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

import pytest

from ...judge import judging
from ..campaigns import OpenCampaign, Planned
from ..run.recorder import Recorder
from ..run.run import Run

Test = Callable[..., None]


def tests_for(opened: OpenCampaign) -> Iterator[tuple[str, Test]]:
    for each in opened.standard.requirements:
        # `-m` can match only keywords, so the clause is one too.
        mark = pytest.mark.ets_clause(each.clause, clause=each.clause, requirement=each.id)
        name = "test_" + (each.test or re.sub(r"\W+", "_", each.id))
        yield name, mark(_test(name, each.title))
    if opened.other_limits:
        doc = "A mask from `[[limit]]`, reported apart from the standard's requirements."
        yield "test_other_limit", _test("test_other_limit", doc)


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """One test for each planned case of the marked requirement, or of the other limits."""
    if "case" not in metafunc.fixturenames:
        return
    opened = Run.of(metafunc.config).campaigns.valid(metafunc.definition.path)
    marker = metafunc.definition.get_closest_marker("ets_clause")
    names = [marker.kwargs["requirement"]] if marker else opened.other_limits
    cases = [Planned(opened.requirements[n], case) for n in names for case in opened.cases[n]]
    metafunc.parametrize("case", cases, ids=[case.id for case in cases])


def _test(name: str, doc: str) -> Test:
    def test(case: Planned, record: Recorder) -> None:
        opened = record.opened
        result = judging.judge_case(case.requirement, opened.campaign, opened.source, case.case)
        # pytest keeps a failed test's frames, so none may still hold the plot's arrays.
        result = record.case(result)
        record.conclude(result.requirement, result.verdict, result.reasons)

    test.__name__, test.__doc__ = name, doc
    return test
