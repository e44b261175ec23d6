"""Every output that people read, all drawn from the same results.

The terminal summary is imported in every run with a campaign, so nothing heavy is imported here.
"""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..campaign import Campaign
    from ..judge.standard import Standard
    from ..results import RunResult

__all__ = ["write_reports"]


def write_reports(
    folder: Path,
    run: RunResult,
    campaigns: Mapping[str, Campaign],
    standard: Standard,
    *,
    pdf: bool,
) -> list[Path]:
    """Write results.json and the pages of `run`, and return their paths.

    `campaigns` is keyed by `CampaignResult.path`. If a file cannot be written, the others still
    are, and then an `EtsError` says what went wrong.
    """
    from .publish import publish

    return publish(folder, run, campaigns, standard, pdf=pdf)
