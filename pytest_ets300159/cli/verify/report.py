"""Checking a report: its files against their hashes, and its results against a new judgement.

Nothing here runs pytest, touches an instrument or writes a file.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from ... import __version__
from ...common.errors import EtsError
from ...judge.standard import Standard
from ...report.folder import RESULTS
from ...results import RunResult, load_results
from .audit import Audit
from .campaigns import check_campaign
from .pages import Pages

__all__ = ["verify"]


def verify(report: Path, standard: Standard, root: Path | None = None) -> Iterator[Audit]:
    """An audit of each campaign, then one of the report's own files.

    `report` is a folder or a results file. `root` replaces the folder that the results name as
    the start of their campaigns' paths. Raises `EtsError` if nothing can be checked.
    """
    file = report / RESULTS if report.is_dir() else report
    if not file.exists() and (report.parent / RESULTS).is_file() and report.is_dir():
        raise EtsError(f"{report} has no {RESULTS}: for a unit of a lot, give {report.parent}")
    run = load_results(file)
    root = root or (file.resolve().parent / run.root).resolve()
    _require_campaigns(run, file, root)
    release = run.software.get("pytest-ets300159")
    pages = Pages(file, run, is_report=report.is_dir())
    for result in run.campaigns:
        audit = Audit(result.path)
        campaign = check_campaign(
            result, root / result.path, standard, audit, words=release == __version__
        )
        pages.check_unit(result.path, campaign, audit)
        yield audit
    whole = pages.check_folder()
    if release != __version__:
        whole.notes.append(
            f"release {release} wrote these results and this is {__version__}, so their figures "
            "were compared but not their wording"
        )
    whole.notes += (
        f"{each.path} was invalid, and has no results" for each in run.invalid_campaigns
    )
    yield whole


def _require_campaigns(run: RunResult, file: Path, root: Path) -> None:
    if not run.campaigns:
        raise EtsError(f"{file} holds no campaign's results, so there is nothing to verify")
    if not any((root / each.path).is_file() for each in run.campaigns):
        first = run.campaigns[0].path
        raise EtsError(
            f"there is no {root / first}: if the project has moved, give the folder that holds "
            f"{first} with --root=DIR"
        )
