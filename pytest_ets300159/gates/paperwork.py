"""What a formal report needs besides results: the `[lab]` details and valid calibrations."""

from __future__ import annotations

import datetime
import itertools
from collections.abc import Iterator

from ..campaign import Campaign
from ..campaign.lab import Instrument, Lab
from ..common import display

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


def paperwork_problems(campaign: Campaign, live_on: datetime.date | None) -> Iterator[str]:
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
