"""`--ets-formal`: nothing is left open, and the laboratory's paperwork is in order."""

from __future__ import annotations

import datetime
import itertools
from collections.abc import Iterator, Mapping

from ..campaign import Campaign
from ..campaign.lab import Instrument, Lab
from ..common import display
from ..results import CampaignResult, CampaignVerdict, GateFinding, RunResult

_GATE = "formal"
_WHOLE_CAMPAIGN = "campaign"
"""Stands for the requirement, since a finding with none is about the paperwork."""
_DETAILS = (
    "name",
    "address",
    "report_id",
    "customer",
    "item_condition",
    "received",
    "tested",
    "authorised_by",
)
_DATES_IN_ORDER = ("received", "tested", "tested_until", "issued")


def check_formal(run: RunResult, campaigns: Mapping[str, Campaign]) -> Iterator[GateFinding]:
    if not run.campaigns and not run.invalid_campaigns:
        message = "no campaign was judged: run pytest on a folder that holds ets300159.toml"
        yield GateFinding(_GATE, "", _WHOLE_CAMPAIGN, message)
    for invalid in run.invalid_campaigns:
        yield GateFinding(_GATE, invalid.path, _WHOLE_CAMPAIGN, "the campaign file is invalid")
    today = datetime.datetime.fromisoformat(run.created).astimezone().date()
    for result in run.campaigns:
        for requirement, message in _left_open(result):
            yield GateFinding(_GATE, result.path, requirement, message)
        live_on = today if result.recording is not None else None
        for message in _paperwork_problems(campaigns[result.path], live_on):
            yield GateFinding(_GATE, result.path, None, message)


def _left_open(result: CampaignResult) -> Iterator[tuple[str, str]]:
    verdicts = [
        *((id, each.verdict) for id, each in (result.requirements | result.other_limits).items()),
        *((each.requirement, each.verdict) for each in result.own_results),
    ]
    for id, verdict in verdicts:
        if not verdict.conforms:
            yield id, f"the verdict is {verdict.label}, and a formal run needs a pass"
    is_explained = not all(each.verdict.conforms for each in result.requirements.values())
    if result.verdict is not CampaignVerdict.PASS:
        for reason in result.reasons or ([] if is_explained else [f"it is {result.verdict}"]):
            yield _WHOLE_CAMPAIGN, f"the campaign does not pass: {reason}"


def _paperwork_problems(campaign: Campaign, live_on: datetime.date | None) -> Iterator[str]:
    """`live_on` is the day of this run, if it measured anything."""
    lab = campaign.lab or Lab()
    if missing := [key for key in _DETAILS if not str(getattr(lab, key) or "").strip()]:
        yield f"a formal report needs more details: add {display.listed(missing, 20)} to [lab]"
    yield from _dates_out_of_order(lab)
    instruments = campaign.instruments()
    if not instruments:
        yield "no instrument is listed: add a [[lab.instrument]] for each, with its calibration"
    # A date left over from an earlier test must not vouch for what a bench measured since.
    recorded = campaign.recording.days() if campaign.recording else ()
    days = [*filter(None, (lab.tested, lab.tested_until, live_on, *recorded))]
    for instrument in instruments:
        yield from _calibration_problems(
            instrument, min(days, default=None), max(days, default=None)
        )


def _dates_out_of_order(lab: Lab) -> Iterator[str]:
    dates = [(key, day) for key in _DATES_IN_ORDER if (day := getattr(lab, key))]
    for (first, early), (second, late) in itertools.pairwise(dates):
        if late < early:
            yield f"in [lab], {second} ({late}) is before {first} ({early}): correct the dates"


def _calibration_problems(
    instrument: Instrument, first_day: datetime.date | None, last_day: datetime.date | None
) -> Iterator[str]:
    name, calibrated, due = instrument.name, instrument.calibrated, instrument.calibration_due
    dates = {"calibrated": calibrated, "calibration_due": due}
    if missing := [key for key, day in dates.items() if day is None]:
        yield f"the calibration of {name} is not shown: add {display.listed(missing)} to it"
    if calibrated and first_day and calibrated > first_day:
        yield (
            f"{name} was calibrated on {calibrated}, after the test of {first_day}: "
            "give the calibration that was valid then"
        )
    if due and last_day and due < last_day:
        yield (
            f"the calibration of {name} ran out on {due}, before the test of {last_day}: "
            "measure again with a calibrated instrument"
        )
