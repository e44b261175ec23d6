"""The `ets300159` command.

Each module or folder here is a subcommand. It has `HELP`, `add_arguments(parser)` and
`run(arguments) -> int`, and imports anything heavy inside `run`.
"""

from __future__ import annotations

import argparse
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence

from .. import __version__
from ..common.errors import EtsError


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand. A refusal goes to standard error, with status 2."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks some of our signs
            stream.reconfigure(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except EtsError as error:
        print(f"ets300159: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # as under `| head`; Python would complain again on flushing
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="ets300159",
        description="Tools around an ETS 300 159 campaign. To judge one, run pytest on its folder.",
    )
    parser.add_argument("--version", action="version", version=f"pytest-ets300159 {__version__}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for found in pkgutil.iter_modules(__path__):
        command = importlib.import_module(f"{__name__}.{found.name}")
        subparser = subparsers.add_parser(found.name, help=command.HELP, description=command.HELP)
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    return parser
