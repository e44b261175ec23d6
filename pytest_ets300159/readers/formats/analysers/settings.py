"""The settings that an export lists above its data."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ....campaign.quantities import fold_unit
from ...axes import HERTZ_IN
from ...text.cells import Dialect
from ...text.document import Document

_NUMBER_AND_UNIT = re.compile(r"([+-]?[\d.,]*\d(?:[eE][+-]?\d+)?)\s*([A-Za-z]*)")
_PROSE = re.compile(
    r"(?i)\b(rbw|vbw|resolution bandwidth|video bandwidth)\b\s*(?:[(\[](\w+)[)\]])?[\s:=,;\"]*"
    r"(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)[\s,;\"]*([kMG]?Hz)?"
)
_PROSE_WORD = re.compile(
    r"(?i)\b(detector|trace mode|trace type)\"?\s*[:=,;\t][\s,;\"]*([\w +/-]+)"
)


def fold(text: str) -> str:
    """Letters and digits only, in lower case: how keys and keywords are compared."""
    return re.sub(r"[\W_]+", "", text.lower())


@dataclass
class Settings:
    """Keys, each with the cells after it. Of several names, the first found counts."""

    document: Document
    cells: dict[str, list[str]] = field(default_factory=dict)
    lines: dict[str, int] = field(default_factory=dict)

    @classmethod
    def between(cls, document: Document, start: int, stop: int, column: int = 0) -> Settings:
        """From lines of a key and its values. Where a key is repeated, the first counts."""
        settings = cls(document)
        for index in reversed(range(start, min(stop, start + 5000, len(document.lines)))):
            if cells := document.dialect.split(document.lines[index])[column:]:
                settings.put(cells[0], cells[1:], index)
        return settings

    @classmethod
    def of_prose(cls, document: Document, lines: Sequence[str]) -> Settings:
        """From remarks above a plain table, like "# RBW: 100 kHz" and "Detector = peak"."""
        settings = cls(document)
        for index, line in enumerate(lines):
            for key, unit_first, number, unit in _PROSE.findall(line):
                values = [number, unit or unit_first]
                if settings.values(key) not in ([], values):
                    raise document.error(f"gives a second {key}: keep one sweep to a file", index)
                if fold_unit(values[1]) in HERTZ_IN:
                    settings.put(key, values, index)
            for key, word in _PROSE_WORD.findall(line):
                settings.put(key, [word.strip()], index)
        return settings

    def put(self, key: str, values: list[str], index: int | None = None) -> None:
        self.cells[fold(key)] = values
        if index is not None:
            self.lines[fold(key)] = index

    def __or__(self, other: Settings) -> Settings:
        return Settings(self.document, self.cells | other.cells, self.lines | other.lines)

    def values(self, *keys: str) -> list[str]:
        return next((self.cells[fold(key)] for key in keys if self.cells.get(fold(key))), [])

    def text(self, *keys: str) -> str | None:
        """The first value; None if the setting is absent or marked as unset."""
        value = next(filter(None, self.values(*keys)), "")
        return value if fold(value) else None

    def line(self, *keys: str) -> int | None:
        return next((self.lines[fold(key)] for key in keys if fold(key) in self.lines), None)

    def number(self, *keys: str) -> float | None:
        """A number, scaled to hertz if a frequency unit follows it."""
        values = [*filter(None, self.values(*keys)), "", ""]
        match = _NUMBER_AND_UNIT.fullmatch(values[0])
        value = Dialect(decimal="either").number(match[1]) if match else None
        if match is None or value is None or not abs(value) < 1e30:
            return None
        value *= HERTZ_IN.get(fold_unit(match[2] or values[1]), 1.0)
        return round(value, 6) if math.isfinite(value) else None

    def identity(self, maker: str, model_key: str, serial_key: str) -> str:
        model, serial = self.text(model_key), self.text(serial_key)
        return " ".join(filter(None, [maker, model])) + (f", serial {serial}" if serial else "")

    def check_count(self, found: int, *keys: str) -> None:
        """Refuse a trace that has lost or gained rows."""
        declared = self.number(*keys)
        if declared is not None and declared != found:
            raise self.document.error(
                f"declares {declared:.0f} points but holds {found}: the file is cut short or was "
                "edited, so export it again",
                self.line(*keys),
            )
