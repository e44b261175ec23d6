"""A campaign file, collected as a test module."""

from __future__ import annotations

import types
from collections.abc import Callable, Iterator

import pytest

from ...common.errors import EtsError
from ..run.run import Run
from ..unit import Unit
from . import harness, probes, requirements


class CampaignFile(pytest.Module):
    """Its tests are the suite's, so each campaign has module-scoped fixtures of its own."""

    @property
    def unit(self) -> Unit:
        return Run.of(self.config).units.valid(self.path)

    def _getobj(self) -> types.ModuleType:
        module = types.ModuleType(harness.__name__)
        vars(module).update({name: getattr(harness, name) for name in harness.FOR_PYTEST})
        module.__file__ = str(self.path)
        return module

    def funcnamefilter(self, name: str) -> bool:
        """The suite is collected whatever `python_functions` says."""
        return name.startswith("test_")

    def collect(self) -> Iterator[pytest.Item | pytest.Collector]:
        try:
            unit = self.unit
        except EtsError as error:
            raise self.CollectError(str(error)) from None
        super().collect()  # registers the fixtures
        for name, function in _tests_for(unit):
            setattr(self.obj, name, function)
            items = self.ihook.pytest_pycollect_makeitem(collector=self, name=name, obj=function)
            for item in items:
                item.location = (unit.name, 0, item.name)  # the campaign, not our source
                yield item


def _tests_for(unit: Unit) -> Iterator[tuple[str, Callable[..., None]]]:
    """Each test's name and function. One that has an `applies` attribute may bow out."""
    for module in (requirements, probes):
        for name, function in vars(module).items():
            if name.startswith("test_") and getattr(function, "applies", lambda _: True)(unit):
                yield name, function
