"""`[[limit]]`: a mask or a discrimination figure that is not the standard's."""

from __future__ import annotations

import re
import unicodedata
import zlib
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, model_validator

from . import quantities
from .entries import Direction, Point, State
from .fields import Angle, Decibels, Flag, Frequency, Percentage, Section, Text, Word
from .formula import Formula

Kind = Literal["gain", "eirp_density", "spectrum", "discrimination"]
BUILT_IN = ("FCC 25.209", "FCC 25.218(f)")

_NEEDS: dict[Kind, tuple[str, ...]] = {
    "gain": ("segments",),
    "eirp_density": ("bandwidth", "segments"),
    "spectrum": ("point", "state", "bandwidth", "segments"),
    "discrimination": ("more_than", "contour"),
}
_MAY_HAVE: dict[Kind, tuple[str, ...]] = {
    "gain": ("direction", "polarisation", "plane", "peaks"),
    "eirp_density": ("polarisation", "plane", "peaks"),
    "spectrum": ("include_nominated_band",),
    "discrimination": ("direction",),
}


def _built_in(value: object) -> str:
    def folded(text: object) -> str:
        return re.sub(r"[\W_]", "", str(text)).lower()

    for name in BUILT_IN:
        if folded(value) == folded(name):
            return name
    known = " or ".join(f'"{name}"' for name in BUILT_IN)
    raise ValueError(f"must be {known}, not {value!r}: any other mask is given by its segments")


@dataclass(frozen=True)
class Edge:
    """One end of a segment, in hertz or degrees."""

    value: float
    is_angle: bool

    @classmethod
    def parse(cls, value: object) -> Edge:
        if isinstance(value, str) and "hz" in value.lower():
            return cls(quantities.FREQUENCY.parse(value), is_angle=False)
        try:
            return cls(quantities.ANGLE.parse(value), is_angle=True)
        except ValueError:
            raise ValueError(
                f'write an angle like "2.5 deg" or a frequency like "14 GHz", not {value!r}'
            ) from None


class Segment(Section):
    """An interval of a mask, both its ends included."""

    start: Annotated[Edge, PlainValidator(Edge.parse)] = Field(alias="from")
    to: Annotated[Edge, PlainValidator(Edge.parse)]
    level: Annotated[Formula, PlainValidator(Formula.parse)]

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.start.is_angle != self.to.is_angle:
            raise ValueError("from and to must both be angles, or both be frequencies")
        if not 0 <= self.start.value < self.to.value:
            raise ValueError("from must be less than to, and not negative")
        if self.to.is_angle and self.to.value > 180:
            raise ValueError("an off-axis angle is at most 180 deg; the mask holds on both sides")
        if self.level.slope and not (self.to.is_angle and self.start.value):
            raise ValueError("log phi needs a segment of angles that starts above 0 deg")
        return self


def _whole_percent(value: float) -> float:
    if value < 1 or not value.is_integer():
        raise ValueError('write a whole percentage above zero, like "90 %"')
    return value


def _depth(value: object) -> float:
    return abs(quantities.DECIBELS.parse(value))


def _without(suffix: str) -> Callable[[object], object]:
    return lambda value: value.removesuffix(suffix) if isinstance(value, str) else value


class Limit(Section):
    """Either `builtin` alone, or a `name`, a `kind` and that kind's keys."""

    builtin: Annotated[str, BeforeValidator(_built_in)] | None = None
    name: Text | None = None
    kind: Annotated[Kind, Word] | None = None
    segments: Annotated[tuple[Segment, ...], Field(min_length=1)] = ()
    direction: Annotated[Direction, Word] = "transmit"
    polarisation: Annotated[Literal["co", "cross"], BeforeValidator(_without("_polar")), Word] = (
        "co"
    )
    plane: Angle | None = None
    peaks: Annotated[Percentage, AfterValidator(_whole_percent)] | None = None
    bandwidth: Frequency | None = None
    point: Annotated[Point, Word] | None = None
    state: Annotated[State, Word] | None = None
    include_nominated_band: Flag = False
    more_than: Decibels | None = None
    contour: Annotated[float, Field(gt=0), BeforeValidator(_depth)] | None = None

    @property
    def id(self) -> str:
        """Fit for a test id and a file name. The prefix keeps it apart from the standard's."""
        name = unicodedata.normalize("NFKD", self.name or "")
        words = re.findall(
            r"[a-z0-9]+(?:\.[0-9][a-z0-9]*)*", name.encode("ascii", "ignore").decode().lower()
        )
        if not words or any(each.isalnum() and not each.isascii() for each in name):
            words.append(f"{zlib.crc32(name.encode()):08x}")  # stands for what ASCII cannot spell
        return "-".join(["limit", *words])

    @model_validator(mode="after")
    def _has_the_keys_of_its_kind(self) -> Self:
        given = self.model_fields_set
        if self.builtin:
            if others := sorted(given - {"builtin"}):
                raise ValueError(f"a built-in set cannot be altered: remove {', '.join(others)}")
            return self
        if self.kind is None or not (self.name or "").strip():
            raise ValueError(
                f'give a name and a kind ({", ".join(_NEEDS)}), or builtin = "{BUILT_IN[0]}"'
            )
        if missing := [key for key in _NEEDS[self.kind] if key not in given]:
            raise ValueError(f'kind = "{self.kind}" needs {", ".join(missing)}: add it')
        if others := sorted(given - {"name", "kind", *_NEEDS[self.kind], *_MAY_HAVE[self.kind]}):
            raise ValueError(f'kind = "{self.kind}" takes no {", ".join(others)}: remove it')
        for number, segment in enumerate(self.segments, 1):
            if problem := _misfit(segment, self.kind):
                raise ValueError(f'in segment {number}, kind = "{self.kind}" {problem}')
        return self


def _misfit(segment: Segment, kind: Kind) -> str | None:
    if segment.to.is_angle == (kind == "spectrum"):
        return f"needs {'frequencies' if kind == 'spectrum' else 'angles'} in from and to"
    if (segment.level.unit == "dBi") != (kind == "gain"):
        return f"needs a level in {'dBi' if kind == 'gain' else 'dBW, dBm or dBpW'}"
    if segment.level.is_shared and kind == "gain":
        return "takes no 10 log N: a gain does not depend on N"
    return None


def _named_apart(limits: tuple[Limit, ...]) -> tuple[Limit, ...]:
    counts = Counter(each.id for each in limits if not each.builtin)
    for id, count in counts.items():
        if count > 1:
            raise ValueError(f'the names of {count} limits give the same id, "{id}": rename one')
    return limits


Limits = Annotated[tuple[Limit, ...], AfterValidator(_named_apart)]
