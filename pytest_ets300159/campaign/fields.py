"""The building blocks of the campaign's schema: sections, quantities and paths."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, PlainValidator

from . import quantities

T = TypeVar("T")
_DBW_AT_ZERO = {"dBW": 0.0, "dBm": -30.0}


class Section(BaseModel):
    """A table of the campaign file. It is immutable, and an unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, defer_build=True, arbitrary_types_allowed=True
    )


class Located(str):
    """A string that remembers the folder of the campaign file that it stood in."""

    folder: Path


def located(value: Any, folder: Path) -> Any:
    """`value` with every string in it, at any depth, `Located` in `folder`."""
    if isinstance(value, dict):
        return {key: located(item, folder) for key, item in value.items()}
    if isinstance(value, list):
        return [located(item, folder) for item in value]
    if isinstance(value, str):
        value = Located(value)
        value.folder = folder
    return value


@dataclass(frozen=True)
class FileRef:
    """A path or a glob as the user wrote it (with forward slashes), and what it is relative to."""

    name: str
    folder: Path = Path()

    @property
    def path(self) -> Path:
        return self.folder / self.name

    @classmethod
    def parse(cls, value: object) -> FileRef:
        if isinstance(value, FileRef):
            return value
        if not isinstance(value, str) or not value.strip():
            raise ValueError(f'write a path in quotes, like "data/scan.csv", not {value!r}')
        if re.search(r"[\x00-\x1f]", value):
            raise ValueError(
                f"{value!r} holds a control character, as a backslash does between double "
                "quotes: use forward slashes or single quotes"
            )
        return cls(value.strip().replace("\\", "/"), getattr(value, "folder", Path()))


def value_or_file(parse: Callable[[object], T]) -> Callable[[object], T | FileRef]:
    """A validator for keys that take a quantity or the path of a table."""

    def validate(value: object) -> T | FileRef:
        is_path = isinstance(value, str) and re.search(r"\.[A-Za-z]\w{1,4}\s*$", value)
        return FileRef.parse(value) if is_path else parse(value)

    return validate


def _as_list(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


def _as_text(value: object) -> object:
    is_plain = isinstance(value, int | datetime.date) and not isinstance(value, bool)
    return str(value) if is_plain or isinstance(value, Located) else value


def _as_word(value: object) -> object:
    return re.sub(r"[\s-]+", "_", value.strip().lower()) if isinstance(value, str) else value


def _power_dbw(value: object) -> float:
    level = quantities.Level.parse(value)
    if level.unit not in _DBW_AT_ZERO:
        raise ValueError(f"give it in dBW or dBm, not {level.unit}")
    return level.value + _DBW_AT_ZERO[level.unit]


def ascending(pair: tuple[float, float]) -> tuple[float, float]:
    if pair[0] >= pair[1]:
        raise ValueError("write the lower edge first, then the upper one")
    return pair


Word = BeforeValidator(_as_word)
"""Lets a keyword be written in any case, with a space or a hyphen for the underscore."""

Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[tuple[Text, ...], BeforeValidator(_as_list)]
Flag = Annotated[bool, Field(strict=True)]
Count = Annotated[int, Field(strict=True, ge=1)]
File = Annotated[FileRef, PlainValidator(FileRef.parse)]
Files = Annotated[tuple[File, ...], BeforeValidator(_as_list)]

FrequencyOffset = Annotated[float, BeforeValidator(quantities.FREQUENCY.parse)]
Frequency = Annotated[float, Field(gt=0), BeforeValidator(quantities.FREQUENCY.parse)]
FrequencyError = Annotated[float, Field(ge=0), BeforeValidator(quantities.FREQUENCY.parse)]
Band = Annotated[tuple[Frequency, Frequency], AfterValidator(ascending)]
Length = Annotated[float, Field(gt=0), BeforeValidator(quantities.LENGTH.parse)]
Angle = Annotated[float, Field(ge=-360, le=360), BeforeValidator(quantities.ANGLE.parse)]
AngleSize = Annotated[float, Field(ge=0), BeforeValidator(quantities.ANGLE.parse)]
OffAxis = Annotated[float, Field(ge=0, le=180), BeforeValidator(quantities.ANGLE.parse)]
Sector = Annotated[tuple[OffAxis, OffAxis], AfterValidator(ascending)]
Decibels = Annotated[float, Field(ge=0), BeforeValidator(quantities.DECIBELS.parse)]
Gain = Annotated[float, BeforeValidator(quantities.GAIN.parse)]
Speed = Annotated[float, Field(ge=0), BeforeValidator(quantities.SPEED.parse)]
Temperature = Annotated[float, Field(gt=0), BeforeValidator(quantities.TEMPERATURE.parse)]
Pressure = Annotated[float, Field(gt=0), BeforeValidator(quantities.PRESSURE.parse)]
Duration = Annotated[float, Field(ge=0), BeforeValidator(quantities.DURATION.parse)]
Percentage = Annotated[float, Field(ge=0, le=100), BeforeValidator(quantities.PERCENTAGE.parse)]
Voltage = Annotated[float, BeforeValidator(quantities.VOLTAGE.parse)]
Power = Annotated[float, PlainValidator(_power_dbw)]
Fraction = Annotated[float, BeforeValidator(quantities.FRACTION.parse)]
