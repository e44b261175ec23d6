"""The files that a campaign names: found by path or glob, and parsed once each."""

from __future__ import annotations

import glob
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from ..campaign.fields import FileRef
from ..common.errors import EvidenceError, ReadError
from ..evidence import Found
from .content import Content, Hints
from .formats import read_file

T = TypeVar("T")


class FileCache:
    """Keeps what was parsed, and what was refused, for every entry that names the same file."""

    def __init__(self) -> None:
        self._read: dict[tuple[FileRef, Hints], Content | ReadError] = {}

    def read(self, file: FileRef, hints: Hints) -> Content:
        if (file, hints) not in self._read:
            try:
                self._read[file, hints] = read_file(on_disk(file), hints, file.name)
            except ReadError as error:
                self._read[file, hints] = error.with_traceback(None)
        found = self._read[file, hints]
        if isinstance(found, ReadError):
            raise found
        return found


def from_each(files: Sequence[FileRef], load: Callable[[FileRef], Iterable[T]]) -> Found[T]:
    """What `load` makes of each file, and one message for each that it cannot use."""
    items: list[T] = []
    matches = {pattern: matching(pattern) for pattern in files}
    errors = [
        f"{pattern.name}: no file matches: correct the pattern"
        for pattern, found in matches.items()
        if not found
    ]
    for file in dict.fromkeys(each for found in matches.values() for each in found):
        try:
            items += list(load(file))
        except EvidenceError as error:
            errors.append(str(error) if isinstance(error, ReadError) else f"{file.name}: {error}")
        except MemoryError:
            errors.append(f"{file.name}: is too large for this computer's memory: split it")
    return Found(tuple(items), tuple(dict.fromkeys(errors)))


def matching(file: FileRef) -> list[FileRef]:
    """The files of a glob, in any letter case as on Windows; a plain path stands for itself."""
    if not re.search(r"[*?\[]", file.name) or _exists(file.path):
        return [file]
    names = glob.glob(_any_case(file.name), root_dir=file.folder, recursive=True)  # noqa: PTH207
    found = (FileRef(Path(name).as_posix(), file.folder) for name in sorted(names))
    return [each for each in found if each.path.is_file() and not is_litter(each.path.name)]


def _any_case(pattern: str) -> str:
    anchor = len(Path(pattern).anchor)
    return pattern[:anchor] + re.sub(
        r"\[[^\]]*\]|([A-Za-z])",
        lambda match: f"[{match[1].lower()}{match[1].upper()}]" if match[1] else match[0],
        pattern[anchor:],
    )


def is_litter(name: str) -> bool:
    """What Office and Windows leave beside a file."""
    return name.startswith("~$") or name.lower() in ("thumbs.db", "desktop.ini")


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:
        return False


def on_disk(file: FileRef) -> Path:
    """A campaign written on Windows may spell a name in another letter case."""
    if _exists(file.path):
        return file.path
    names = glob.glob(_any_case(glob.escape(file.name)), root_dir=file.folder)  # noqa: PTH207
    return file.folder / names[0] if len(names) == 1 else file.path
