"""From a campaign file on disk to a validated `Campaign`."""

from __future__ import annotations

import codecs
import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..common.errors import CampaignError
from .fields import FileRef, located
from .problems import describe, unfilled
from .schema import Campaign

FORMAT = 2
_LARGEST_FILE = 16 * 2**20
# A Windows path between double quotes, whose single backslashes TOML would take for escapes.
_WINDOWS_PATH = re.compile(r'"((?:[^"\\\n]*\\(?![\\"]))+[^"\\\n]*\.[A-Za-z*][\w*]{0,4})"')
_TEXT_KEY = re.compile(r"\b(note|description|address|caption|method|customer)\s*=\s*$")


def load_campaign(path: str | Path, claims: Sequence[str] | None = None) -> Campaign:
    """Read and check a campaign file. No measurement file is opened.

    Whoever judges it gives the standard's `claims`: all that `[equipment] optional` may name.
    """
    path = Path(path)
    tables = read_tables(path)
    lines = unfilled(tables)
    if not lines:
        try:
            return Campaign.model_validate(tables, context={"claims": claims})
        except ValidationError as error:
            lines = describe(error, Campaign)
    separator = " " if len(lines) == 1 else "\n  "
    raise CampaignError(separator.join([f"{path}:", *lines]))


def read_tables(path: Path, extending: tuple[Path, ...] = ()) -> dict[str, Any]:
    """The file's tables, unchecked, laid over those of the file that it `extends`.

    Every string is `Located`, so a path stays relative to the file that it was written in.
    """
    if path.resolve() in extending:
        raise CampaignError(f"{path}: extends leads back to this file: break the circle")
    tables: dict[str, Any] = located(_parse(path), path.absolute().parent)
    version = tables.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise CampaignError(
            f"{path}: format {version} is newer than this release reads: upgrade pytest-ets300159"
        )
    if "extends" not in tables:
        return tables
    try:
        base = FileRef.parse(tables.pop("extends")).path
    except ValueError as error:
        raise CampaignError(f"{path}: extends: {error}") from None
    if not base.is_file():
        raise CampaignError(f"{path}: extends: there is no file {base}: correct the path")
    return _overlay(read_tables(base, (*extending, path.resolve())), tables)


def campaign_files(path: Path) -> list[Path]:
    """A valid campaign's file, then each file that it extends."""
    base = _parse(path).get("extends")
    return [path, *(campaign_files(path.parent / FileRef.parse(base).name) if base else ())]


def _overlay(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Keys of a table replace the base's; entries such as [[spectrum]] are added to its own.

    So are waivers: one more must not silently undo those of the base.
    """
    merged = dict(base)
    for key, value in own.items():
        if isinstance(value, dict) and isinstance(base.get(key), dict):
            merged[key] = base[key] | value
            if all(isinstance(table.get("waive"), dict) for table in (base[key], value)):
                merged[key]["waive"] = base[key]["waive"] | value["waive"]
        elif isinstance(value, list) and isinstance(base.get(key), list):
            merged[key] = base[key] + value
        else:
            merged[key] = value
    return merged


def _parse(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as stream:
            content = stream.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise CampaignError(
            f"{path}: cannot be opened ({error.strerror}): check the path"
        ) from None
    if len(content) > _LARGEST_FILE:
        raise CampaignError(f"{path}: is over 16 MiB, too large to be a campaign file")
    lines = re.split(r"\r\n|\r|\n", _decode(content, path).rstrip("\x1a\0"))
    try:
        return tomllib.loads("\n".join(map(_with_forward_slashes, map(_with_plain_spaces, lines))))
    except RecursionError:
        raise CampaignError(f"{path}: is not valid TOML: its brackets nest too deeply") from None
    except tomllib.TOMLDecodeError as error:
        where = re.search(r"line (\d+)", str(error))
        line = lines[int(where[1]) - 1].strip() if where else ""
        raise CampaignError(f"{path}: is not valid TOML: {error}{_hint(line)}") from None


def _with_plain_spaces(line: str) -> str:
    """Text pasted from a web page has no-break spaces around its keys."""
    return re.sub(r"^\s*(?:\w+\s*=\s*|(?=\[))", lambda key: key[0].replace("\xa0", " "), line)


def _with_forward_slashes(line: str) -> str:
    def mend(match: re.Match[str]) -> str:
        before = line[: match.start()]
        is_prose = _TEXT_KEY.search(before) or (before.count('"') - before.count('\\"')) % 2
        return match[0] if is_prose else match[0].replace("\\", "/")

    return _WINDOWS_PATH.sub(mend, line) if "\\" in line else line


def _hint(line: str) -> str:
    if re.search("[“”„‘’]", line):
        advice = 'use straight quotes (")'
    elif "\\" in line:
        advice = "write a path with forward slashes, or between single quotes"
    elif "\xa0" in line:
        advice = "replace its no-break space with an ordinary one"
    else:
        advice = 'text and quantities go in quotes, like rbw = "100 kHz"'
    return f". In `{line[:120]}`: {advice}" if line else ""


def _decode(content: bytes, path: Path) -> str:
    """Unicode in any of its forms, or else the Western code page that Windows editors use."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    else:
        # Another alphabet, or damaged UTF-8, would come out as nonsense in the report.
        is_western = not re.search(rb"[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]", content)
        encodings = ["utf-8-sig", "cp1252"] if is_western else ["utf-8-sig"]
    for encoding in encodings:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise CampaignError(f"{path}: its text encoding is unknown: save it as UTF-8")
