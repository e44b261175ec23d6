"""What can fail a run beyond its verdicts: `--ets-formal`, `--ets-min-margin`, `--ets-baseline`.

A gate only reads results. It alters no verdict.
"""

from __future__ import annotations

from collections.abc import Mapping

from ..campaign import Campaign
from ..results import GateFinding, RunResult
from .baseline import check_baseline
from .formal import check_formal
from .min_margin import check_min_margin


def check(
    run: RunResult,
    campaigns: Mapping[str, Campaign],
    *,
    formal: bool,
    min_margin_db: float | None,
    baseline: RunResult | None,
    tolerance_db: float,
) -> tuple[GateFinding, ...]:
    """What the chosen gates find. `campaigns` is keyed by `CampaignResult.path`."""
    findings: list[GateFinding] = []
    if formal:
        findings += check_formal(run, campaigns)
    if min_margin_db is not None:
        findings += check_min_margin(run, min_margin_db)
    if baseline is not None:
        findings += check_baseline(run, baseline, tolerance_db)
    return tuple(findings)
