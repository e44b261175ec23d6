"""How the judge asks for evidence, whether it lies in files or is still to be measured."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, Protocol, TypeVar

from ..campaign.entries import Direction, Point, State
from .frequency_log import FrequencyLog
from .pattern import Pattern
from .spectrum import Spectrum

T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class SpectrumKey:
    """Spectra with one key pool their coverage."""

    point: Point
    state: State
    carrier_hz: float | None
    probe: bool = False
    """A spot check: it can fail its requirement, but need not cover the range."""


@dataclass(frozen=True)
class PatternKey:
    direction: Direction
    frequency_hz: float


@dataclass(frozen=True)
class Inventory:
    """What a source has or can get. Each key stands once."""

    spectra: tuple[SpectrumKey, ...] = ()
    patterns: tuple[PatternKey, ...] = ()
    log_carriers_hz: tuple[float, ...] = ()
    too_near_axis: tuple[SpectrumKey, ...] = ()
    """Off-axis entries that were left out because of their angle."""
    unmeasured: Mapping[SpectrumKey | PatternKey | float, str] = field(default_factory=dict)
    """Keys and log carriers that a bench plans but this run cannot get, each with the reason."""


@dataclass(frozen=True)
class Found(Generic[T_co]):
    """The evidence that could be had, and a message for each piece that could not."""

    items: tuple[T_co, ...] = ()
    errors: tuple[str, ...] = ()


class Source(Protocol):
    """Evidence is read or measured when first asked for, and once only. Nothing here raises."""

    def inventory(self) -> Inventory:
        """Opens no measurement file and touches no instrument."""

    def spectra(self, key: SpectrumKey) -> Found[Spectrum]: ...

    def patterns(self, key: PatternKey) -> Found[Pattern]: ...

    def logs(self, carrier_hz: float) -> Found[FrequencyLog]: ...

    def release(self) -> None:
        """Free the memory of whatever can be read again."""


def at_hand(source: Source) -> Source:
    """What `source` can serve without measuring; the same object until it has measured more.

    A source that measures on demand has a method of this name.
    """
    own: Callable[[], Source] = getattr(source, "at_hand", lambda: source)
    return own()


@dataclass(frozen=True)
class MemorySource:
    """A `Source` that serves what it was given. Logs are keyed by their carrier in hertz."""

    spectra_by_key: Mapping[SpectrumKey, Sequence[Spectrum]] = field(default_factory=dict)
    patterns_by_key: Mapping[PatternKey, Sequence[Pattern]] = field(default_factory=dict)
    logs_by_carrier: Mapping[float, Sequence[FrequencyLog]] = field(default_factory=dict)

    def inventory(self) -> Inventory:
        return Inventory(
            tuple(self.spectra_by_key), tuple(self.patterns_by_key), tuple(self.logs_by_carrier)
        )

    def spectra(self, key: SpectrumKey) -> Found[Spectrum]:
        return Found(tuple(self.spectra_by_key.get(key, ())))

    def patterns(self, key: PatternKey) -> Found[Pattern]:
        return Found(tuple(self.patterns_by_key.get(key, ())))

    def logs(self, carrier_hz: float) -> Found[FrequencyLog]:
        return Found(tuple(self.logs_by_carrier.get(carrier_hz, ())))

    def release(self) -> None:
        """Nothing here can be read again."""
