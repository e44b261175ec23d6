"""`--ets-min-margin`: every margin in decibels leaves the headroom that was asked for."""

from __future__ import annotations

from collections.abc import Iterator

from ..common import display
from ..results import CampaignResult, GateFinding, RunResult
from ..rf.decibels import rounded

_GATE = "min_margin"


def check_min_margin(run: RunResult, least_db: float) -> Iterator[GateFinding]:
    """A run with no such margin at all fails too: it shows no headroom."""
    least = f"{display.number(least_db, 9)} dB"
    nothing_shown = not any(_margins(result) for result in run.campaigns)
    if not run.campaigns:
        yield GateFinding(_GATE, "", None, f"no campaign was judged, so none shows {least}")
    for result in run.campaigns:
        margins = _margins(result)
        if not margins:
            message = f"no result has a margin in dB to hold against {least}: add measurements"
            yield GateFinding(_GATE, result.path, None, message, fails_run=nothing_shown)
        for id, margin in margins.items():
            if (shortfall := rounded(least_db - margin)) > 0:
                message = (
                    f"the margin of {display.margin(margin, 'dB')} is "
                    f"{display.decibels(shortfall)} dB short of the {least} demanded"
                )
                yield GateFinding(_GATE, result.path, id, message)


def _margins(result: CampaignResult) -> dict[str, float]:
    return {
        id: each.margin
        for id, each in (result.requirements | result.other_limits).items()
        if each.margin is not None and each.margin_unit == "dB"
    }
