"""`ets300159 bench`: check the connections of a campaign's bench, without transmitting."""

from __future__ import annotations

import argparse
import contextlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ..common.errors import CampaignError, EtsError
from ..common.files import CAMPAIGN_FILE

if TYPE_CHECKING:
    from ..bench.connection_check import Finding

HELP = "identify each instrument of a campaign's [bench]; never transmits or moves anything"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "campaign", type=Path, nargs="?", default=Path(), help="its file or folder (default: here)"
    )
    parser.add_argument(
        "--sweep", action="store_true", help="preset the analyser, and sweep with each detector"
    )
    parser.add_argument(
        "--transcript", type=Path, metavar="FILE", help="save every exchange in this text file"
    )


def run(arguments: argparse.Namespace) -> int:
    from ..bench.connection_check import contact, earlier_runs
    from ..bench.plan import describe, planned
    from ..bench.recording.transcript import Transcript
    from ..campaign import load_campaign
    from ..standards.ets300159 import ETS_300_159

    path: Path = arguments.campaign
    path = path / CAMPAIGN_FILE if path.is_dir() else path
    campaign = load_campaign(path, ETS_300_159.claims)
    if campaign.bench is None:
        raise CampaignError(f"{path} declares no instruments: add a [bench] table")
    transcript = Transcript()
    with transcript.listening():
        all_well = _show(earlier_runs(campaign))  # before anything else can go wrong
        plan = planned(campaign, campaign.bench)
        if arguments.transcript:
            with _saving():
                transcript.save_as(arguments.transcript)
        all_well &= _show(contact(campaign.bench, sweep=arguments.sweep))
    print("\nA whole live run measures:", *map(describe, plan), sep="\n  ")
    with _saving():
        transcript.check()
    return 0 if all_well else 1


def _show(findings: Iterable[Finding]) -> bool:
    from ..bench.drivers.exchanges import note

    all_well = True
    for name, is_well, found in findings:
        note("bench", "-" if is_well else "!", f"{name}: {found}")
        print(f"{'ok' if is_well else 'FAILED':7}{name}: {found}", flush=True)
        all_well &= is_well
    return all_well


@contextlib.contextmanager
def _saving() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise EtsError(f"the transcript cannot be saved ({error}): name another file") from None
