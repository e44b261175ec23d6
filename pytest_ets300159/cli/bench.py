"""`ets300159 bench`: check the connections of a campaign's bench, without transmitting."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..common.errors import CampaignError
from ..common.files import CAMPAIGN_FILE

HELP = "identify each instrument of a campaign's [bench]; never transmits or moves anything"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "campaign", type=Path, nargs="?", default=Path(), help="its file or folder (default: here)"
    )


def run(arguments: argparse.Namespace) -> int:
    from ..bench.connection_check import contact
    from ..bench.plan import describe, planned
    from ..campaign import load_campaign
    from ..standards.ets300159 import ETS_300_159

    path: Path = arguments.campaign
    path = path / CAMPAIGN_FILE if path.is_dir() else path
    campaign = load_campaign(path, ETS_300_159.claims)
    if campaign.bench is None:
        raise CampaignError(f"{path} declares no instruments: add a [bench] table")
    plan = planned(campaign, campaign.bench)
    all_well = True
    for name, is_well, found in contact(campaign.bench):
        print(f"{'ok' if is_well else 'FAILED':7}{name}: {found}", flush=True)
        all_well &= is_well
    print("\nA whole live run measures:", *map(describe, plan), sep="\n  ")
    return 0 if all_well else 1
