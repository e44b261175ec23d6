"""The file that says "this terminal may be transmitting", and outlasts a crash or a power cut."""

from __future__ import annotations

import contextlib
import datetime
import os
import sys
import tempfile
from pathlib import Path

from pydantic import BaseModel

from ...campaign import Equipment
from ...campaign.bench import Bench
from ...common.errors import BenchError
from ...common.files import write_atomically
from .lock import device_name

_PREFIX = "ets300159-on-air-"


class Entry(BaseModel):
    """What a mark holds. No address is in it."""

    unit: str = "a terminal"
    since: str = "an unknown time"
    analyser: str = ""
    was_seen_on: bool = False
    """By the analyser, when it should have been silent. Its own word no longer clears the mark."""
    guardian: str | None = None
    """What the guardian did after the run's death."""
    guardian_saw_it_off: bool = False


class Mark:
    """Of one bench's terminal. Use it only while holding that bench's lock."""

    def __init__(self, bench: Bench, equipment: Equipment) -> None:
        terminal, analyser = bench.terminal, bench.resources().get("analyser")
        self._unit = " ".join(filter(None, (equipment.model, equipment.serial)))
        self._analyser = device_name(analyser) if analyser else ""
        # A terminal that has no address is known by the analyser that measures it.
        has_address = terminal.control == "commands" and terminal.resource
        name = device_name(has_address, by_port=True) if has_address else self._analyser
        self._places = [folder / f"{_PREFIX}{name}.json" for folder in _folders()]
        self.own: dict[Path, Entry] = {}
        self.others: dict[Path, Entry] = {}
        """Those of other terminals that were measured with this analyser."""
        for path in (each for folder in _folders() for each in _marks_in(folder)):
            entry = _read(path)
            is_here = entry.analyser == self._analyser
            if path in self._places or (is_here and entry.unit == self._unit):
                self.own[path] = entry
            elif is_here and not entry.guardian_saw_it_off:
                self.others[path] = entry

    @property
    def was_seen_on(self) -> bool:
        return any(entry.was_seen_on for entry in self.own.values())

    def set(self, *, was_seen_on: bool = False) -> None:
        """It is on the disk when this returns."""
        entry = Entry(
            unit=self._unit,
            since=f"{datetime.datetime.now():%Y-%m-%d %H:%M}",
            analyser=self._analyser,
            was_seen_on=was_seen_on or self.was_seen_on,
        )
        for path in self._places:
            try:
                write_atomically(path, entry.model_dump_json(indent=1))
            except OSError as error:
                problem = error
            else:
                self.own[path] = entry
                return
        raise BenchError(
            f"nothing may transmit, since a crash would leave no mark ({problem}): "
            f"make room in {self._places[0].parent}"
        )

    def clear(self) -> None:
        """One that cannot be deleted costs only a warning."""
        for path in self.own:
            with contextlib.suppress(OSError):
                path.unlink()
        self.own = {}

    def add_guardians_word(self, what_it_did: str, saw_it_off: bool) -> None:
        """The mark stays, since the guardian has no other way to tell anyone."""
        for path in filter(Path.is_file, self._places):
            entry = _read(path)
            entry.guardian = what_it_did
            entry.guardian_saw_it_off = saw_it_off and not entry.was_seen_on
            with contextlib.suppress(OSError):
                write_atomically(path, entry.model_dump_json(indent=1))


def _folders() -> list[Path]:
    """The user's own, since a restart may empty the temporary one. A service may have no other."""
    folders = [Path(tempfile.gettempdir())]
    with contextlib.suppress(RuntimeError):
        named = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_STATE_HOME")
        folders.insert(0, Path(named or Path.home() / ".local/state", "ets300159"))
    return folders


def _marks_in(folder: Path) -> list[Path]:
    try:
        return sorted(folder.glob(f"{_PREFIX}*.json"))
    except OSError:
        return []


def _read(path: Path) -> Entry:
    """A mark that cannot be read is still a mark."""
    try:
        return Entry.model_validate_json(path.read_bytes())
    except (OSError, ValueError):
        return Entry()
