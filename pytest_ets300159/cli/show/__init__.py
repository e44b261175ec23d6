"""`ets300159 show`: what a file is read as."""

from __future__ import annotations

import argparse
import json
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...common.errors import EtsError

if TYPE_CHECKING:
    from ...readers import Hints

HELP = "say what a measurement file, a correction table or a campaign is read as"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")
    parser.add_argument("--plot", type=Path, metavar="PATH", help="draw it as .png, .svg or .pdf")
    keys = parser.add_argument_group("what a plain table leaves unsaid, as in a campaign's entry")
    keys.add_argument("--kind", choices=("spectrum", "pattern", "frequency_log", "correction"))
    keys.add_argument("--sheet", help="its name, or its number from 1")
    keys.add_argument("--columns", metavar="ROLE=COLUMN,...", help="like frequency=1,level=C")
    keys.add_argument("--frequency-unit", choices=("Hz", "kHz", "MHz", "GHz"))
    keys.add_argument("--angle-unit", choices=("deg", "rad"))
    keys.add_argument("--time-unit", choices=("ms", "s", "min", "h", "d"))
    keys.add_argument("--date-order", choices=("dmy", "mdy", "ymd"))
    keys.add_argument("--decimal", choices=("point", "comma"))


def run(arguments: argparse.Namespace) -> int:
    from ...campaign import load_campaign
    from ...readers import read_file
    from .summary import summarise, summarise_campaign
    from .wording import lines_of

    path, plot = arguments.file, arguments.plot
    if path.suffix.lower() == ".toml":
        if plot:
            raise EtsError(
                "--plot draws a measurement file: for a campaign, use pytest --ets-report"
            )
        from ...standards.ets300159 import ETS_300_159

        summary = summarise_campaign(load_campaign(path, ETS_300_159.claims))
    else:
        content = read_file(path, _hints(arguments))
        summary = summarise(content)
        if plot:
            from .preview import write_preview

            write_preview(content, plot)
    if arguments.json:
        print(json.dumps(summary, indent=2, allow_nan=False))
    else:
        print("\n".join(lines_of(str(path), summary)))
    return 0


def _hints(arguments: argparse.Namespace) -> Hints:
    from ...campaign.entries import Columns
    from ...readers import Hints

    columns = None
    if arguments.columns:
        pairs = dict(pair.partition("=")[::2] for pair in arguments.columns.split(","))
        if not (set(pairs) <= set(Columns.model_fields) and all(pairs.values())):
            roles = ", ".join(Columns.model_fields)
            raise EtsError(f"--columns takes pairs like frequency=1,level=2; the roles are {roles}")
        columns = Columns.model_validate(pairs)
    sheet = int(arguments.sheet) if (arguments.sheet or "").isdecimal() else arguments.sheet
    return replace(Hints.of(arguments.kind, arguments), sheet=sheet, columns=columns)
