"""Hooks that a laboratory's `conftest.py` may implement. Imported in every pytest run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from ..bench import Analyser, Positioner, Terminal
    from ..campaign import Campaign
    from ..evidence import Source
    from ..judge.standard import Standard


@pytest.hookspec(firstresult=True)
def pytest_ets300159_standard(config: pytest.Config) -> Standard | None:
    """Return the standard that every campaign of the run is judged against.

    Called once, from plugins and the `conftest.py` files that pytest loads before it collects.
    If all return None, it is ETS 300 159.
    """


@pytest.hookspec(firstresult=True)
def pytest_ets300159_source(
    config: pytest.Config, path: Path, campaign: Campaign, files: Source
) -> Source | None:
    """Internal: take over the evidence of a campaign that has a bench or a recording."""


@pytest.hookspec(firstresult=True)
def pytest_ets300159_terminal(campaign: Campaign, path: Path) -> Terminal | None:
    """Return the object that controls the terminal of the campaign file at `path`.

    Called once per campaign whose `[bench.terminal]` has `control = "hook"`, under `--ets-live`
    only, just before the first measurement. Return None to leave it to another plugin.
    """


@pytest.hookspec(firstresult=True)
def pytest_ets300159_analyser(campaign: Campaign, path: Path) -> Analyser | None:
    """Return the analyser of a campaign whose `[bench.analyser]` has `control = "hook"`.

    Called as the terminal's hook is, and again if another campaign has had the bench meanwhile.
    """


@pytest.hookspec(firstresult=True)
def pytest_ets300159_positioner(campaign: Campaign, path: Path) -> Positioner | None:
    """Return the positioner of a campaign whose `[bench.positioner]` has `control = "hook"`.

    Called as the analyser's hook is.
    """
