"""Every exchange of one run, in a text file. It is for diagnosis: no evidence, and not sealed."""

from __future__ import annotations

import contextlib
import datetime
import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from ... import __version__
from ..drivers import exchanges
from ..events import Alarm, Begun, Caution, Done, Event, Prompt, Recovered
from .index import now

TRANSCRIPTS = "transcripts"
_HEADING = "# A transcript by pytest-ets300159"


class Transcript:
    """Lines wait in memory until there is a file. From then on, a crash loses none."""

    def __init__(self) -> None:
        self.path: Path | None = None
        self._waiting = [f"{_HEADING} {__version__}, begun {now():%Y-%m-%d %H:%M:%S %z}\n"]
        self._file: TextIO | None = None
        self._failure: OSError | None = None

    @contextlib.contextmanager
    def listening(self) -> Iterator[None]:
        try:
            with exchanges.heard_by(self._add):
                yield
        finally:
            file, self._file = self._file, None
            with contextlib.suppress(OSError):
                if file:
                    file.close()

    def save_in(self, recording: Path) -> None:
        """Each run of a recording gets a file of its own."""
        names = (recording / TRANSCRIPTS / f"transcript-{n}.txt" for n in itertools.count(1))
        self.save_as(self.path or next(path for path in names if not path.exists()))

    def save_as(self, path: Path) -> None:
        """An earlier transcript is added to, and any other file is refused."""
        if self.path is None and path.is_file():
            with path.open("rb") as earlier:
                if not _HEADING.encode().startswith(earlier.read(len(_HEADING))):
                    raise FileExistsError(f"{path} holds something else")
        path.parent.mkdir(parents=True, exist_ok=True)
        self.path = path
        self._write()
        self.check()

    def check(self) -> None:
        """Raises if it could not be written. That waits until now, so as to stop no command."""
        if self._failure:
            raise self._failure

    def _add(self, line: str) -> None:
        self._waiting.append(f"{datetime.datetime.now().time().isoformat('milliseconds')} {line}\n")
        self._write()

    def _write(self) -> None:
        if self.path is None:
            return
        text, self._waiting = "".join(self._waiting), []
        try:
            self._file = self._file or self.path.open("a", encoding="utf-8", errors="replace")
            self._file.write(text)
            self._file.flush()
        except OSError as error:
            self._failure = error


def narrate(event: Event) -> None:
    """The subscriber that sets the exchanges in their context."""
    match event:
        case Begun(title):
            exchanges.note("bench", "-", f"measuring {title}")
        case Prompt(instruction):
            exchanges.note("operator", ">", instruction)
        case Recovered(text):
            exchanges.note("bench", "-", text)
        case Alarm(text) | Caution(text) | Done(_, str(text)):
            exchanges.note("bench", "!", text)
