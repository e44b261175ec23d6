"""Checking a report: its files against their hashes, and its results against a new judgement.

Nothing here runs pytest, touches an instrument or writes a file.
"""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from ... import __version__
from ...campaign import Campaign
from ...common.errors import EtsError
from ...common.files import sha256_of_bytes, sha256_of_file
from ...judge.standard import Standard
from ...report.attachments import attachments_of
from ...report.campaigns import unit_folders
from ...report.folder import PDF, REPORT, RESULTS, read_ledger
from ...results import RunResult, load_results
from .audit import Audit
from .rejudging import check_campaign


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
    pages = _Pages(file, run, is_report=report.is_dir())
    for result in run.campaigns:
        audit = Audit(result.path)
        campaign = check_campaign(
            result, root / result.path, standard, audit, is_ours=release == __version__
        )
        pages.check_unit(result.path, campaign, audit)
        audit.explain((release, __version__) if release and release != __version__ else None)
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


class _Pages:
    """Each page prints the SHA-256 of results.json, and those of its attachments."""

    def __init__(self, results: Path, run: RunResult, *, is_report: bool) -> None:
        """A results file that was named by itself is checked without any page beside it."""
        self._results, self._folder, self._is_report = results, results.parent, is_report
        self._digest = sha256_of_bytes(results.read_bytes().replace(b"\r\n", b"\n"))
        self._ledger = read_ledger(self._folder) if is_report else {}
        self._names = {
            path: str(PurePosixPath(folder, REPORT)) for path, folder in unit_folders(run).items()
        }

    def check_unit(self, path: str, campaign: Campaign | None, audit: Audit) -> None:
        name = self._names[path]
        if not self._is_report:
            return
        try:
            page = (self._folder / name).read_bytes()
        except OSError:
            audit.notes.append(f"there is no {name} to compare with {RESULTS}")
            return
        if self._digest.encode() not in page:
            audit.differs(f"{name} was not written with this {RESULTS}: one of them has changed")
        for each in attachments_of(campaign) if campaign else ():
            if each.sha256 is None:
                audit.differs(str(each.problem))
            elif each.sha256.encode() not in page:
                audit.differs(f"{each.name} is not the file that {name} lists")

    def check_folder(self) -> Audit:
        if not self._ledger:
            audit = Audit(self._results.name, "no page was checked for edits")
            if self._is_report:
                audit.notes.append(
                    "the folder has no list of its pages' hashes, so an edit to one cannot be seen"
                )
            return audit
        audit = Audit("The report's HTML pages", "unchanged since they were written")
        for name, sha256 in self._ledger.items():
            path = self._folder / name
            if not path.is_file():
                audit.notes.append(f"{name} was written, but is not here")
            elif path.name != PDF:
                audit.check_file(name, path, sha256)
            elif sha256_of_file(path) != sha256:
                audit.notes.append(f"{name} has changed, as signing it would: check its signature")
        return audit
