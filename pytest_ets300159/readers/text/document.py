"""A file as lines of text, read in pieces so that a large one is never held whole."""

from __future__ import annotations

import hashlib
import io
import re
import unicodedata
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import TextIO

from ...common.errors import ReadError
from ...evidence import FileDigest
from . import limits, spreadsheet
from .cells import Dialect, sniff
from .encoding import encoding_of

_PIECE = 2**18
_TEXT = r"(?!nan\b|inf|n/a|#n/a)[a-z\[#!<]"
_TYPOGRAPHY = {"-": "−–‐‒—", " ": "\x85\u2028\u2029", "": "\ufeff\u200b\u200e\u200f"}


class Document:
    """A text file, or one sheet of a spreadsheet as tab-separated text.

    Lines are indexed from 0 here, and numbered from 1 in messages.
    """

    def __init__(
        self, path: Path, name: str, sheet: int | str | None = None, decimal: str | None = None
    ) -> None:
        self.path, self.name = path, name
        self._decimal = decimal
        self._sheet_text: str | None = None
        start = self._start()
        self.digest = FileDigest(name, self._sha256())
        if spreadsheet.recognises(start):
            self._sheet_text = spreadsheet.as_text(path, name, sheet)
            return
        self._encoding = encoding_of(start)
        text = start[:4096].decode(self._encoding, "replace").rstrip("\0")
        if len(re.findall(r"[\x00-\x08\x0e-\x19\x1c-\x1f]", text)) > 4 + len(text) / 20:
            raise self.error(
                "is a binary file of an unknown format: export the data as text or CSV"
            )

    def error(self, problem: str, index: int | None = None) -> ReadError:
        return ReadError(self.name, problem, None if index is None else index + 1)

    @cached_property
    def head(self) -> list[str]:
        """The first lines: enough to tell the format by."""
        return next(self.pieces(), (0, []))[1]

    @cached_property
    def opening(self) -> list[str]:
        """The first lines that say anything, in lower case and without quotes or padding."""
        lines = (line.replace('"', "").strip(" \t,;").lower() for line in self.head[:400])
        return [line for line in lines if line and not line.startswith("sep=")]

    @cached_property
    def lines(self) -> list[str]:
        return [line for _, lines in self.pieces() for line in lines]

    @cached_property
    def dialect(self) -> Dialect:
        return sniff(self.head, self._decimal)

    def pieces(self, start: int = 0) -> Iterator[tuple[int, list[str]]]:
        """The lines from `start` on, some thousands at a time, each lot with its first index."""
        index = 0
        with self._open() as stream:
            while text := stream.read(_PIECE):
                rest = stream.readline(limits.LONGEST_LINE)
                lines = _plain(text + rest).removesuffix("\n").split("\n")
                if len(rest) == limits.LONGEST_LINE:
                    problem = "is over a million characters long: write one point to a line"
                    raise self.error(problem, index + len(lines) - 1)
                if index + len(lines) > start:
                    yield max(index, start), lines[max(start - index, 0) :]
                index += len(lines)

    def find(self, pattern: str, start: int = 0, stop: int | None = None) -> int | None:
        """The index of the first line that begins with `pattern`, in any case."""
        match, lines = re.compile(rf'[\s"]*(?:{pattern})', re.IGNORECASE).match, self.lines
        return next((at for at in range(start, stop or len(lines)) if match(lines[at])), None)

    def find_all(self, pattern: str) -> list[int]:
        match = re.compile(rf'[\s"]*(?:{pattern})', re.IGNORECASE).match
        return [at for at, line in enumerate(self.lines) if match(line)]

    def require(self, pattern: str, start: int = 0, stop: int | None = None) -> int:
        """As `find`, for the line that announces the data."""
        index = self.find(pattern, start, stop)
        if index is None:
            raise self.no_data()
        return index

    def no_data(self) -> ReadError:
        return self.error("has a header but no data: export it again", len(self.lines) - 1)

    def end_of_rows(self, start: int) -> int:
        """The index of the first line of text from `start` on."""
        index = self.find(_TEXT, start)
        return len(self.lines) if index is None else index

    def first_row(self, start: int) -> list[str]:
        return self.dialect.split(self.lines[self.require(r"[^\s,;\"]", start)])

    def _open(self) -> TextIO:
        if self._sheet_text is not None:
            return io.StringIO(self._sheet_text)
        return self.path.open(encoding=self._encoding, errors="replace")

    def _start(self) -> bytes:
        if self.path.is_dir():
            raise self.error(f'is a folder: name its files, like "{self.name.rstrip("/")}/*.csv"')
        if not self.path.is_file():
            raise self.error("there is no such file: correct the path")
        size = self.path.stat().st_size
        if size > limits.LARGEST_FILE:
            raise self.error("is larger than 1 GiB, the most that is read: split it into files")
        if not size:
            raise self.error("is empty: save the measurement again")
        with self.path.open("rb") as stream:
            return stream.read(_PIECE)

    def _sha256(self) -> str:
        """Lines are counted on the way, so that too many are refused before any is parsed."""
        digest, lines = hashlib.sha256(), 0
        is_large = self.path.stat().st_size > limits.MOST_POINTS
        with self.path.open("rb") as stream:
            while piece := stream.read(_PIECE):
                digest.update(piece)
                lines += (piece.count(b"\n") or piece.count(b"\r")) if is_large else 0
                if lines > limits.MOST_POINTS + 1000:
                    raise self.error(limits.TOO_MANY_POINTS)
        return digest.hexdigest()


def _plain(text: str) -> str:
    """`text` without padding bytes, and with ordinary digits, signs and spaces."""
    if "`" in text:  # pasted from a chat or a README with its fence
        text = re.sub(r"(?m)^```\w*$", "", text)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.replace("º", "°").replace("˚", "°"))
        for plain, signs in _TYPOGRAPHY.items():
            for sign in signs:
                text = text.replace(sign, plain)
    return re.sub("[\0\x1a]", "", text) if "\0" in text or "\x1a" in text else text
