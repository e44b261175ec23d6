"""What the live options demand of a run before collection. Imported in every pytest run."""

from __future__ import annotations

from pathlib import Path

import pytest

from .options import Options

RECORDINGS = "ets300159-recordings"
"""Holds the dated folders of the runs that name none."""
_INDEX = "recording.json"  # as in `bench`, which is too heavy to import here


def check(config: pytest.Config) -> None:
    options = Options.of(config)
    if options.ets_live and (config.getoption("numprocesses", 0) or config.getoption("tx", None)):
        raise pytest.UsageError("--ets-live drives a bench from one process: add -n 0")
    if options.ets_resume and not (options.ets_live and options.ets_record):
        raise pytest.UsageError("--ets-resume needs --ets-live, and the folder in --ets-record")


def is_recording(path: Path, config: pytest.Config) -> bool:
    """Whether `path` holds earlier runs that are to be collected only when they are named.

    In a live run that is any recording: its old verdict would stand beside the new one.
    """
    if path.name == RECORDINGS:
        return True
    return (
        Options.of(config).ets_live and (path / _INDEX).is_file() and (path / "measured").is_dir()
    )
