"""What a check returns."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from ...evidence import Pattern, PatternKey, Spectrum, SpectrumKey
from ...results import CheckStatus
from ...rf.decibels import rounded
from ...rf.intervals import Interval
from ..findings import Finding

EVERYWHERE: Interval = (0.0, float("inf"))


class Aspect(Enum):
    """What a slip can spoil in a measurement, while the rest stays good."""

    LEVELS = auto()
    """A spectrum's absolute EIRP."""
    CARRIER = auto()
    """That the carrier is in it at all."""
    MODULATION = auto()
    GAIN = auto()
    """A pattern's absolute dBi."""
    SHAPE = auto()
    """G(Φ) − G(0)."""
    CROSS_POLAR = auto()


class Part(NamedTuple):
    """One aspect of some evidence: what a check doubts, and what a case rests on."""

    key: SpectrumKey | PatternKey
    aspect: Aspect
    span: Interval = EVERYWHERE

    def meets(self, other: Part) -> bool:
        overlaps = self.span[0] <= other.span[1] and other.span[0] <= self.span[1]
        return overlaps and (self.key, self.aspect) == (other.key, other.aspect)


@dataclass(frozen=True)
class Observation:
    """One comparison. `status` is passed, warning or broken, before waivers and the format."""

    finding: Finding
    status: CheckStatus = CheckStatus.PASSED
    doubted: tuple[Part, ...] = ()
    only_for: str | None = None
    """The one requirement that it bears on, where its limit was part of the comparison."""
    can_be_waived: bool = True
    at_most_db: float | None = None
    """The most by which the doubted levels read low, if known. So large a margin is safe."""

    def spares(self, margin: float | None) -> bool:
        if self.at_most_db is None or margin is None:
            return False
        return rounded(margin - self.at_most_db) >= 0

    def doubts(self, parts: Sequence[Part]) -> bool:
        return any(own.meets(other) for own in self.doubted for other in parts)


def broken(finding: Finding, doubted: Iterable[Part]) -> Observation:
    return Observation(finding, CheckStatus.BROKEN, tuple(doubted))


def warning(finding: Finding, doubted: Iterable[Part]) -> Observation:
    return Observation(finding, CheckStatus.WARNING, tuple(doubted))


def levels_of(key: SpectrumKey, spectra: Iterable[Spectrum]) -> list[Part]:
    spans = ((float(each.frequency_hz[0]), float(each.frequency_hz[-1])) for each in spectra)
    return [Part(key, Aspect.LEVELS, span) for span in spans]


def names_of(evidence: Iterable[Spectrum | Pattern]) -> tuple[str, ...]:
    """Sorted, so that the order of entries changes no word."""
    return tuple(sorted({each.origin.name for each in evidence}))
