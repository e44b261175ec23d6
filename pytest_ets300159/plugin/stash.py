"""State that the plugin's parts share through `config.stash`. Imported in every pytest run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from ..results import RunResult

RUN_RESULT: pytest.StashKey[RunResult] = pytest.StashKey()
"""The final results; set before pytest-html writes its report."""

BLOCKERS = pytest.StashKey[dict[Path, list[str]]]()
"""By campaign file: reasons that keep it from passing, and that fail the run."""

HTML_REPORT = pytest.StashKey[Any]()
"""pytest-html's report data. Its header is made before we know whether there is a campaign."""


def block(config: pytest.Config, campaign: Path, reason: str) -> None:
    """Keep a campaign from passing."""
    config.stash.setdefault(BLOCKERS, {}).setdefault(campaign, []).append(reason)
