"""Hooks that a laboratory's `conftest.py` may implement. Imported in every pytest run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from ..bench import Terminal
    from ..campaign import Campaign


@pytest.hookspec(firstresult=True)
def pytest_ets300159_terminal(campaign: Campaign, path: Path) -> Terminal | None:
    """Return the object that controls the terminal of the campaign file at `path`.

    Called once per campaign whose `[bench.terminal]` has `control = "hook"`, under `--ets-live`
    only, just before the first measurement. Return None to leave it to another plugin.
    """
