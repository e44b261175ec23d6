"""The report folder: nothing stale stays in it, and nothing that is not ours is lost.

A small ledger in the folder holds the SHA-256 of each file that we wrote. The next run deletes
those that still match. Any other file under one of our names, such as a report that was signed
since, is renamed.
"""

from __future__ import annotations

import contextlib
import itertools
import json
import re
from collections.abc import Iterable
from pathlib import Path, PurePosixPath
from typing import Self

from ..common.files import sha256_of_bytes, sha256_of_file, write_atomically

RESULTS = "results.json"
REPORT = "report.html"
PDF = "report.pdf"
INDEX = "index.html"
SPREADSHEET = "lot.csv"

_LEDGER = ".ets300159-files.json"
_OUR_NAME = re.compile(r"([\w-]+/)?report\.(html|pdf)|index\.html|lot\.csv")
_OUR_RESULTS = re.compile(rb'\{\s*"format":.{0,200}"pytest-ets300159"', re.DOTALL)
_OUR_PAGE = b'<meta name="generator" content="pytest-ets300159'
_REMEDY = "close any program that has it open, and run again"


class ReportFolder:
    """On entry the earlier run's files go; on exit the new ones are noted in the ledger."""

    def __init__(self, path: Path, unit_folders: Iterable[str]) -> None:
        self._path = path
        self._unit_folders = unit_folders
        self._ledger: dict[str, str] = {}
        self.written: list[Path] = []
        self.problems: list[str] = []

    def __enter__(self) -> Self:
        self._path.mkdir(parents=True, exist_ok=True)
        self._ledger = read_ledger(self._path)
        reports = itertools.product(self._unit_folders, (REPORT, PDF))
        stale = {*self._ledger, *(str(PurePosixPath(*parts)) for parts in reports)}
        # Without the ledger, which a copy may have dropped, our pages are known by their mark.
        if marked := {name for name in (REPORT, INDEX) if _OUR_PAGE in self._head(name)}:
            stale |= {*marked, PDF if REPORT in marked else SPREADSHEET}
        for name in sorted(stale):
            try:
                self._clear(name)
            except OSError as error:
                self.problems.append(
                    f"{self._path / name} is from an earlier run and could not be removed "
                    f"({error.strerror}): {_REMEDY}"
                )
        return self

    def __exit__(self, *_: object) -> None:
        write_atomically(self._path / _LEDGER, json.dumps(self._ledger, indent=1))

    def write(self, name: str, content: str | bytes) -> None:
        """A file that cannot be written becomes one of `problems`."""
        data = content.encode() if isinstance(content, str) else content
        path = self._path / name
        try:
            if not (name == RESULTS and _OUR_RESULTS.match(self._head(name))):
                self._clear(name)
            write_atomically(path, data)
        except OSError as error:
            self.problems.append(f"{path} was not written ({error.strerror}): {_REMEDY}")
        else:
            self._ledger[name] = sha256_of_bytes(data)
            self.written.append(path)

    def _clear(self, name: str) -> None:
        path = self._path / name
        if path.is_file():
            if sha256_of_file(path) == self._ledger.get(name):
                path.unlink()
            else:
                path.rename(_unused_name(path))
        if self._ledger.pop(name, None) and path.parent != self._path:
            with contextlib.suppress(OSError):  # It stays if anything else is in it.
                path.parent.rmdir()

    def _head(self, name: str) -> bytes:
        try:
            with (self._path / name).open("rb") as stream:
                return stream.read(1024)
        except OSError:
            return b""


def read_ledger(folder: Path) -> dict[str, str]:
    """Only names that we could have written: the ledger is a file that anyone may edit."""
    try:
        listed = json.loads((folder / _LEDGER).read_bytes()).items()
    except (OSError, ValueError, AttributeError):
        return {}
    return {name: digest for name, digest in listed if _OUR_NAME.fullmatch(name)}


def _unused_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.superseded-{n}") for n in itertools.count(1))
    return next(name for name in names if not name.exists())
