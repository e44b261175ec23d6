"""What the `vsat` fixture gives: the device under test, the same live and recorded."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar, get_args

import pytest

from ..campaign import Campaign, Equipment, quantities
from ..campaign.entries import Direction, Point, State
from ..common import display
from ..evidence import Found, FrequencyLog, Pattern, PatternKey, Source, Spectrum, SpectrumKey
from ..judge.planning import full_scans
from ..judge.standard import Standard
from ..results import RequirementResult
from .campaigns import default_standard

T = TypeVar("T")


class Vsat:
    """Frequencies are hertz, or text such as "14.25 GHz". Leave one out to get all on offer.

    Evidence that is absent skips the test; evidence that cannot be read or acquired fails it.
    """

    def __init__(
        self, campaign: Campaign, source: Source, standard: Standard | None = None
    ) -> None:
        self.campaign = campaign
        self._source, self._standard = source, standard or default_standard()

    @property
    def declaration(self) -> Equipment:
        return self.campaign.equipment

    def carriers(self, point: Point, state: State) -> tuple[float, ...]:
        """The carriers at which the campaign has, or plans, such a spectrum."""
        found = (key.carrier_hz for key in self._spectrum_keys(point, state))
        return tuple(sorted(carrier for carrier in found if carrier is not None))

    def spectra(
        self, point: Point, state: State, carrier: float | str | None = None
    ) -> tuple[Spectrum, ...]:
        """The sweeps of a scan, corrected to EIRP."""
        keys = self._spectrum_keys(point, state)
        if carrier is not None:
            keys = [SpectrumKey(point, state, _hertz(carrier))]
        return _all(map(self._source.spectra, keys), f"{point} {state} spectrum", carrier)

    def patterns(
        self, direction: Direction, frequency: float | str | None = None
    ) -> tuple[Pattern, ...]:
        """Gain patterns in dBi, with the beam axis at zero."""
        _require_one_of(direction, Direction)
        keys = [key for key in self._source.inventory().patterns if key.direction == direction]
        if frequency is not None:
            keys = [PatternKey(direction, _hertz(frequency))]
        return _all(map(self._source.patterns, keys), f"{direction} pattern", frequency)

    def frequency_logs(self, carrier: float | str | None = None) -> tuple[FrequencyLog, ...]:
        carriers = self._source.inventory().log_carriers_hz
        if carrier is not None:
            carriers = (_hertz(carrier),)
        return _all(map(self._source.logs, carriers), "frequency log", carrier)

    def judge(self, requirement: str) -> RequirementResult:
        """The result of one requirement, such as "6.1a". It is not added to the report."""
        return self._standard.judge(requirement, self.campaign, self._source)

    def _spectrum_keys(self, point: Point, state: State) -> list[SpectrumKey]:
        _require_one_of(point, Point)
        _require_one_of(state, State)
        return full_scans(self._source.inventory(), point, state)


def _require_one_of(word: str, words: object) -> None:
    """A misspelt state must not look like missing evidence, which is only a skip."""
    if word not in get_args(words):
        raise ValueError(f"use one of {', '.join(get_args(words))}, not {word!r}")


def _hertz(value: float | str) -> float:
    return quantities.FREQUENCY.parse(value) if isinstance(value, str) else float(value)


def _all(found: Iterable[Found[T]], what: str, at: float | str | None) -> tuple[T, ...]:
    __tracebackhide__ = True
    found = list(found)
    if errors := [error for each in found for error in each.errors]:
        pytest.fail("\n".join(errors), pytrace=False)
    items = tuple(item for each in found for item in each.items)
    if not items:
        where = "" if at is None else f" at {display.hertz(_hertz(at))}"
        pytest.skip(f"not tested: the campaign has no {what}{where}")
    return items
