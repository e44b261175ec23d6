"""`recording.json`: what a recording holds, sealed so that a change to it shows."""

from __future__ import annotations

import datetime
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ValidationError

from ...campaign.lab import Instrument
from ...common.errors import CampaignError
from ...common.files import sha256_of_bytes, sha256_of_file, write_atomically
from ..plan import Key

INDEX_FILE = "recording.json"


class Planned(BaseModel):
    key: Key
    parts: tuple[str, ...]


class Measurement(BaseModel):
    """One part of one key. It holds either entries or the error that ended it."""

    key: Key
    part: str
    finished: datetime.datetime
    instrument: str | None = None
    entries: list[dict[str, Any]] = []
    """As a campaign file would give them."""
    files: dict[str, str] = {}
    """The SHA-256 of each, also of the sweeps that confirmed the terminal's state."""
    settings: dict[str, dict[str, Any]] = {}
    """By file: when it was taken, the arrangement, and the analyser's settings as read back."""
    error: str | None = None


class Index(BaseModel):
    format: Literal[1] = 1
    software: str
    started: datetime.datetime
    declaration: dict[str, str]
    """The SHA-256 of each table that the measurements depend on."""
    copied: dict[str, str] = {}
    """The same of the tables that are only judged, as the recording's own campaign has them."""
    files: dict[str, str]
    """The SHA-256 of each file that was copied from the campaign."""
    instruments: list[Instrument] = []
    terminal: str | None = None
    """Its answer to `identity_query`."""
    plan: list[Planned]
    measurements: list[Measurement] = []
    """In order. A later one replaces a failed one of the same key and part."""

    def save(self, path: Path) -> None:
        body = self.model_dump_json(indent=1).encode()[1:]
        write_atomically(path, _seal(body) + body)

    @classmethod
    def load(cls, path: Path) -> Index:
        try:
            content = path.read_bytes().replace(b"\r\n", b"\n")
        except OSError as error:
            raise CampaignError(f"{path} cannot be opened ({error.strerror}): restore it") from None
        body = content[len(_seal(b"")) :]
        if content != _seal(body) + body:
            raise CampaignError(changed(path))
        try:
            return cls.model_validate_json(b"{" + body)
        except ValidationError:
            raise CampaignError(f"{path} is from a later release: upgrade this one") from None


def _seal(body: bytes) -> bytes:
    """The start of the file, which holds the SHA-256 of the rest."""
    return b'{"sha256": "%s",' % sha256_of_bytes(body).encode()


def changed(what: object) -> str:
    return f"{what} has changed, or gone, since it was recorded: restore it, or measure afresh"


def sha256_of(path: Path) -> str | None:
    try:
        return sha256_of_file(path)
    except OSError:
        return None


def now() -> datetime.datetime:
    return datetime.datetime.now().astimezone()
