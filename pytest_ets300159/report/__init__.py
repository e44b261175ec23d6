"""Every output that people read, all drawn from the same results.

The console summary is imported in every run with a campaign, so nothing heavy is imported here.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..common.errors import EtsError
from ..common.files import sha256_of_bytes
from ..results import RunResult, to_json

if TYPE_CHECKING:
    from ..campaign import Campaign
    from ..judge.standard import Standard


def write_reports(
    folder: Path,
    run: RunResult,
    campaigns: Mapping[str, Campaign],
    standard: Standard,
    *,
    pdf: bool,
) -> list[Path]:
    """Write results.json and one report, or an index and a report for each unit; return the paths.

    `campaigns` is keyed by `CampaignResult.path`. If a file cannot be written, the others still
    are, and then an `EtsError` says what went wrong.
    """
    from .document import Document
    from .folder import INDEX, PDF, REPORT, RESULTS, SPREADSHEET, ReportFolder
    from .lot import Lot, lot_csv
    from .pages import render
    from .pdf import to_pdf

    lot = Lot(run, campaigns)
    results = to_json(run)
    digest = sha256_of_bytes(results.encode())
    page_of = partial(render, run=run, standard=standard)
    with ReportFolder(folder, [unit.folder for unit in lot.units]) as files:
        files.write(RESULTS, results)
        if lot.size > 1:
            files.write(INDEX, page_of("index.html", lot=lot))
            files.write(SPREADSHEET, lot_csv(run))
        elif not lot.units:
            files.write(REPORT, page_of("index.html", lot=lot))
        for unit in lot.units:
            document = Document(run, unit, standard, digest)
            page = page_of("report.html", doc=document, unit=unit, result=unit.result)
            files.write(unit.file(REPORT), page)
            if pdf:
                files.write(unit.file(PDF), to_pdf(page))
            if unit.is_formal:
                files.problems += document.attachment_problems
    if files.problems:
        raise EtsError("\n".join(files.problems))
    return files.written
