"""Which files a run writes: one report, or an index of a lot with a report for each unit."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from ..campaign import Campaign
from ..common.errors import EtsError
from ..common.files import sha256_of_bytes
from ..judge.standard import Standard
from ..results import RunResult, to_json
from . import folder as files
from .document import Document
from .folder import ReportFolder
from .lot import Lot
from .pages import render
from .pdf import to_pdf
from .spreadsheet import lot_csv


def publish(
    path: Path, run: RunResult, campaigns: Mapping[str, Campaign], standard: Standard, *, pdf: bool
) -> list[Path]:
    lot = Lot(run, campaigns)
    results = to_json(run)
    digest = sha256_of_bytes(results.encode())
    page_of = partial(render, run=run, standard=standard)
    with ReportFolder(path, [unit.folder for unit in lot.units]) as folder:
        folder.write(files.RESULTS, results)
        if lot.size > 1:
            folder.write(files.INDEX, page_of("index.html", lot=lot))
            folder.write(files.SPREADSHEET, lot_csv(run))
        elif not lot.units:
            folder.write(files.REPORT, page_of("index.html", lot=lot))
        for unit in lot.units:
            document = Document(run, unit, standard, digest)
            page = page_of("report.html", doc=document, unit=unit, result=unit.result)
            folder.write(unit.file(files.REPORT), page)
            if pdf:
                folder.write(unit.file(files.PDF), to_pdf(page))
            if unit.is_formal:
                folder.problems += document.attachment_problems
    if folder.problems:
        raise EtsError("\n".join(folder.problems))
    return folder.written
