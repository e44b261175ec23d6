"""`ets300159 init`: start a campaign from the files in a folder."""

from __future__ import annotations

import argparse
from pathlib import Path

from ...common.errors import EtsError
from ...common.files import CAMPAIGN_FILE

HELP = "write a commented campaign to fill in, with an entry for each measurement file found"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")


def run(arguments: argparse.Namespace) -> int:
    from .starter import starter_for

    path = arguments.folder / CAMPAIGN_FILE
    if path.exists():
        raise EtsError(f"{path}: exists already and was left as it is: choose another folder")
    starter = starter_for(arguments.folder)
    try:
        arguments.folder.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as stream:
            stream.write(starter.text)
    except OSError as error:
        raise EtsError(
            f"{path}: cannot be written ({error.strerror}): choose another folder"
        ) from None
    for refusal in starter.refused:
        print(f"Not read: {refusal}")
    print(f"Wrote {path} with {starter.entries} {'entry' if starter.entries == 1 else 'entries'}.")
    print('Replace each "FILL IN" value in it, then run pytest on its folder.')
    return 0
