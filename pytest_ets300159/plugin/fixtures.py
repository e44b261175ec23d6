"""Fixtures for users' own tests, served from the nearest campaign file.

They are module-scoped, so Hypothesis accepts them. Imported in every pytest run.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

from ..common.errors import EtsError
from ..common.files import CAMPAIGN_FILE
from . import names

if TYPE_CHECKING:
    from ..campaign import Equipment
    from .device import Vsat
    from .own_results import Conformance
    from .run.recorder import Recorder


@pytest.fixture(scope="module")
def vsat(request: pytest.FixtureRequest) -> Iterator[Vsat]:
    """The terminal under test: its spectra, patterns and logs, live or recorded."""
    from .device import Vsat

    opened = _recorder(request).opened
    yield Vsat(opened.campaign, opened.source, opened.standard)
    opened.source.release()


@pytest.fixture(scope="module")
def vsat_declaration(request: pytest.FixtureRequest) -> Equipment:
    """The campaign's `[equipment]`, in hertz, metres and degrees."""
    return _recorder(request).opened.campaign.equipment


@pytest.fixture(scope="module")
def conformance(request: pytest.FixtureRequest) -> Conformance:
    """Adds a result of your own to the reports, apart from the standard's verdict."""
    from .own_results import Conformance

    return Conformance(_recorder(request))


def _recorder(request: pytest.FixtureRequest) -> Recorder:
    from .run.recorder import Recorder
    from .run.run import Run

    run = Run.of(request.config)
    try:
        path = _nearest_campaign(request.path)
        run.enrol(path)
        return Recorder(run, run.campaigns.valid(path))
    except EtsError as error:
        problem = str(error)
    pytest.fail(problem, pytrace=False)


def _nearest_campaign(test_file: Path) -> Path:
    for folder in test_file.parents:
        found = sorted(path for path in folder.glob("*.toml") if names.is_campaign(path.name))
        plain = [path for path in found if path.name.lower() == CAMPAIGN_FILE]
        if len(plain or found) == 1:
            return (plain or found)[0]
        if found:
            raise EtsError(
                f"{folder} holds {len(found)} campaigns, so it is unclear which one "
                f"{test_file.name} is about: name that one {CAMPAIGN_FILE}"
            )
    raise EtsError(
        f"no {CAMPAIGN_FILE} lies beside {test_file.name} or in a folder above it: "
        "move the test, or make one with `ets300159 init DIR`"
    )
