"""`ets300159 verify`: check a report against the evidence that it was drawn from."""

from __future__ import annotations

import argparse
from pathlib import Path

from ...common.display import counted

HELP = "check that a report's evidence is unchanged and, judged again, gives the same results"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "report", type=Path, metavar="REPORT_DIR", help="a report's folder, or a results.json"
    )
    parser.add_argument(
        "--root",
        type=Path,
        metavar="DIR",
        help="where the project folder (pytest's rootdir) is now, if it moved without the report",
    )


def run(arguments: argparse.Namespace) -> int:
    from ...standards.ets300159 import ETS_300_159
    from .report import verify

    differences = overturned = 0
    for audit in verify(arguments.report, ETS_300_159, arguments.root):
        differences += len(audit.differences)
        overturned += bool(audit.overturned)
        print(f"{audit.name}: {'DIFFERS' if audit.differences else audit.agreement}")
        for text in (*audit.differences, *audit.overturned):
            print(f"  {text}")
        for text in audit.notes:
            print(f"  Note: {text}")
    if differences:
        print(f"NOT VERIFIED. Differences: {differences}")
    if overturned:
        print(
            f"NOT VERIFIED. The rules changed, and with them verdicts of "
            f"{counted(overturned, 'campaign')}: run pytest again for a report under the new rules"
        )
    if differences or overturned:
        return 1
    print("Verified")
    return 0
