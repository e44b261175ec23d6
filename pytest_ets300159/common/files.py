"""Writing files so that a crash never leaves half of one, and their fingerprints.

Imported in every pytest run.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import time
from pathlib import Path

CAMPAIGN_FILE = "ets300159.toml"
_PAUSES_S = (0.05, 0.2, 0.5, 1.0, 2.0)


def write_atomically(path: Path, content: str | bytes) -> None:
    """Write aside, then move into place. Text is UTF-8, with its line ends as given."""
    path.parent.mkdir(parents=True, exist_ok=True)
    aside = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with aside.open("wb") as stream:
            stream.write(content.encode() if isinstance(content, str) else content)
            stream.flush()
            os.fsync(stream.fileno())
        _replace_patiently(aside, path)
    finally:
        aside.unlink(missing_ok=True)


def _replace_patiently(source: Path, target: Path) -> Path:
    """Windows replaces no file while a virus scanner or a backup has it open."""
    for pause_s in _PAUSES_S:
        with contextlib.suppress(PermissionError):
            return source.replace(target)
        time.sleep(pause_s)
    return source.replace(target)


def sha256_of_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def sha256_of_file(path: Path) -> str:
    with path.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def relative(path: Path, start: Path) -> str:
    """`path` from `start` with forward slashes; absolute if it is on another drive."""
    try:
        return Path(os.path.relpath(path, start)).as_posix()
    except ValueError:
        return path.as_posix()
