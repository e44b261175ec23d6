"""Photographs of the set-up and inspectors' attachments: fingerprinted, and shown if pictures."""

from __future__ import annotations

import base64
import glob
import io
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from ..campaign import Campaign
from ..campaign.fields import FileRef
from ..common.files import sha256_of_file

_BYTES_FOR_ALL = 900_000
"""Pictures share this much, so that a report stays small enough to send."""
_LONGEST_SIDES = (1400, 1100, 850, 640, 480, 320)
_PICTURES = {".jpg", ".jpeg", ".png", ".gif", ".bmp", ".tif", ".tiff", ".webp"}


@dataclass(frozen=True)
class Attachment:
    name: str
    caption: str
    sha256: str | None = None
    picture: str | None = None
    """A data URI."""
    problem: str | None = None


def attachments_of(campaign: Campaign) -> list[Attachment]:
    named = [
        (match, caption, is_photograph or match.path.suffix.lower() in _PICTURES)
        for file, caption, is_photograph in _named(campaign)
        for match in _matches(file)
    ]
    allowance = _BYTES_FOR_ALL // max(sum(is_picture for _, _, is_picture in named), 1)
    return [_load(file, caption, allowance if shown else None) for file, caption, shown in named]


def _named(campaign: Campaign) -> Iterator[tuple[FileRef, str, bool]]:
    for photograph in campaign.lab.photograph if campaign.lab else ():
        yield photograph.file, photograph.caption or "Test set-up", True
    for key, finding in campaign.inspection:
        for file in finding.attachments if finding else ():
            yield file, f"Inspection of {key.replace('_', ' ')}", False


def _matches(file: FileRef) -> list[FileRef]:
    """The files that a glob stands for. One that matches nothing stands for itself."""
    if file.path.is_file():
        return [file]
    names = sorted(glob.glob(file.name, root_dir=file.folder))  # noqa: PTH207 - may be absolute
    return [FileRef(Path(name).as_posix(), file.folder) for name in names] or [file]


def _load(file: FileRef, caption: str, allowance: int | None) -> Attachment:
    try:
        sha256 = sha256_of_file(file.path)
    except OSError as error:
        problem = f"{file.name} cannot be opened ({error.strerror}): correct its path"
        return Attachment(file.name, caption, problem=problem)
    if allowance is None:
        return Attachment(file.name, caption, sha256)
    picture = _embedded(file.path.resolve(), sha256, allowance)
    unreadable = f"{file.name} cannot be read as a picture: save it as JPEG or PNG"
    return Attachment(file.name, caption, sha256, picture, None if picture else unreadable)


@lru_cache(maxsize=32)
def _embedded(path: Path, sha256: str, allowance: int) -> str | None:
    """An upright JPEG without the camera's metadata. The units of a lot share the work."""
    from PIL import Image, ImageOps

    try:
        with Image.open(path) as original:
            original.draft("RGB", (_LONGEST_SIDES[0],) * 2)
            upright = (ImageOps.exif_transpose(original) or original).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    picture = Image.new("RGB", upright.size, "white")
    picture.paste(upright, mask=upright)
    for side in _LONGEST_SIDES:
        picture.thumbnail((side, side))
        picture.save(saved := io.BytesIO(), "JPEG", quality=82)
        if saved.tell() <= allowance:
            break
    return "data:image/jpeg;base64," + base64.b64encode(saved.getvalue()).decode()
