"""The pages of a report against results.json, and against the hashes noted as they were written.

Each page prints the SHA-256 of results.json, and those of the photographs and attachments.
"""

from __future__ import annotations

from pathlib import Path, PurePosixPath

from ...campaign import Campaign
from ...common.files import sha256_of_bytes, sha256_of_file
from ...report.attachments import attachments_of
from ...report.campaigns import unit_folders
from ...report.folder import PDF, REPORT, RESULTS, read_ledger
from ...results import RunResult
from .audit import Audit


class Pages:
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
