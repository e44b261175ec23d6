"""A campaign file, collected as a test module."""

from __future__ import annotations

import types
from collections.abc import Iterator

import pytest

from ...common.errors import EtsError
from ..run.recorder import Recorder
from ..run.run import Run
from . import probes, requirements


@pytest.fixture(scope="module")
def record(request: pytest.FixtureRequest) -> Iterator[Recorder]:
    run = Run.of(request.config)
    opened = run.campaigns.valid(request.path)
    yield Recorder(run, opened)
    opened.source.release()


class CampaignFile(pytest.Module):
    """Its tests are the suite's, so each campaign has module-scoped fixtures of its own."""

    def _getobj(self) -> types.ModuleType:
        module = types.ModuleType(__name__)
        vars(module).update(record=record, pytest_generate_tests=requirements.pytest_generate_tests)
        module.__file__ = str(self.path)
        return module

    def funcnamefilter(self, name: str) -> bool:
        """The suite is collected whatever `python_functions` says."""
        return name.startswith("test_")

    def collect(self) -> Iterator[pytest.Item | pytest.Collector]:
        try:
            opened = Run.of(self.config).campaigns.valid(self.path)
        except EtsError as error:
            raise self.CollectError(str(error)) from None
        super().collect()  # registers the fixtures
        for name, function in (*requirements.tests_for(opened), *probes.tests_for(opened)):
            setattr(self.obj, name, function)
            items = self.ihook.pytest_pycollect_makeitem(collector=self, name=name, obj=function)
            for item in items:
                item.location = (opened.name, 0, item.name)  # the campaign, not our source
                yield item
