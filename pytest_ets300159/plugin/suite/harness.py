"""The fixtures and the parametrisation behind the suite's tests."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import pytest

from ...judge import judging
from ...standards.ets300159 import ETS_300_159
from ..run.planned import Planned
from ..run.recorder import Recorder
from ..run.run import Run
from ..unit import Unit

FOR_PYTEST = ("pytest_generate_tests", "unit", "record", "judge")

Judge = Callable[[Planned], None]


def judges(requirement: str) -> pytest.MarkDecorator:
    """Mark a test with its clause. `-m` can match only keywords, so the clause is one too."""
    clause = ETS_300_159.by_id[requirement].clause
    return pytest.mark.ets_clause(clause, clause=clause, requirement=requirement)


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """One test for each planned case of the marked requirement, or of the other limits."""
    if "case" not in metafunc.fixturenames:
        return
    unit = Run.of(metafunc.config).units.valid(metafunc.definition.path)
    marker = metafunc.definition.get_closest_marker("ets_clause")
    names = [marker.kwargs["requirement"]] if marker else unit.other_limits
    cases = [Planned(unit.requirements[name], case) for name in names for case in unit.cases[name]]
    metafunc.parametrize("case", cases, ids=[case.id for case in cases])


@pytest.fixture(scope="module")
def unit(request: pytest.FixtureRequest) -> Iterator[Unit]:
    opened = Run.of(request.config).units.valid(request.path)
    yield opened
    opened.source.release()


@pytest.fixture(scope="module")
def record(request: pytest.FixtureRequest, unit: Unit) -> Recorder:
    return Recorder(Run.of(request.config), unit)


@pytest.fixture(scope="module")
def judge(unit: Unit, record: Recorder) -> Judge:
    def judge(planned: Planned) -> None:
        result = judging.judge_case(planned.requirement, unit.campaign, unit.source, planned.case)
        record.case(result)
        name, verdict, reasons = result.requirement, result.verdict, result.reasons
        del result  # pytest keeps a failed test's frames, and with them the plot's arrays
        record.conclude(name, verdict, reasons)

    return judge
