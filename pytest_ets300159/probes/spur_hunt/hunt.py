"""Hunting a live terminal for a carrier at which an off-axis spur breaks 6.1b."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol

from ...campaign import Campaign
from ...common import display
from ...evidence import Found, MemorySource, Spectrum, SpectrumKey
from ...judge import judging, planning
from ...results import CaseResult, ProbeResult, Verdict
from ...standards.ets300159 import ETS_300_159
from .next_measurement import (
    CLEARANCE_HZ,
    DIAL_HZ,
    STEPS_HZ,
    Measurement,
    least_margin,
    next_measurements,
)
from .tracks import STEEPEST, Sighting, Track, fit_tracks, sightings_in

NAME = "Spurs that move with the carrier"
REQUIREMENT = "6.1b"
MEASUREMENTS, MEASUREMENTS_BY_HAND = 48, 12
"""The budget at an effort of 1, on an automatic bench and on one that needs an operator."""
_ROUND_HZ = (10e6, 5e6, DIAL_HZ)
_CHANNEL_HZ = 5e6
_ROAMED_TRACKS = 4
_AROUND_STEP_HZ = 10e6
_NEAR_DB = 3.0
"""A spur that comes this near to a limit is worth measuring closely, and an operator's time."""


class Quarry(Protocol):
    """A terminal on a bench. Its carrier is on for each measurement."""

    @property
    def is_automatic(self) -> bool:
        """Whether a measurement needs no operator."""

    def can_tune(self, carrier_hz: float) -> bool:
        """Whether the bench can transmit there safely, and confirm that it does."""

    def measure(self, carrier_hz: float, span_hz: tuple[float, float]) -> Found[Spectrum]:
        """The off-axis sweeps of one narrow span."""


def spot_key(carrier_hz: float) -> SpectrumKey:
    return SpectrumKey("off_axis", "carrier_on", carrier_hz, probe=True)


@dataclass
class Hunt:
    campaign: Campaign
    quarry: Quarry
    seed: int
    effort: float
    results: dict[tuple[float, tuple[float, float]], CaseResult] = field(default_factory=dict)
    """By carrier and span. Nothing is measured twice, so noise cannot give two answers."""
    _sightings: list[Sighting] = field(default_factory=list)
    _tracks: list[Track] = field(default_factory=list)
    _violation: Measurement | None = None
    _error: str | None = None

    def run(self, scans: Mapping[float, Sequence[Spectrum]]) -> ProbeResult:
        """`scans` holds the full off-axis scan at each planned carrier."""
        if not any(scans.values()):
            reason = "there is no off-axis scan with the carrier on to start from"
            return ProbeResult("hunt", NAME, Verdict.INCONCLUSIVE, reason, 0, self.seed)
        for carrier, spectra in scans.items():
            self._sightings += sightings_in(spectra, carrier, self._own_band(carrier))
        self._follow_strays()
        self._pin_down()
        searching = self._budget - min(4, self._budget // 4)  # the rest is kept for rounding
        self._try_predictions(searching)
        if self.quarry.is_automatic and not self._is_over:
            self._roam(searching)
        if self._violation:
            self._violation = self._rounded(self._violation)
        return self._outcome()

    @property
    def carriers_hz(self) -> list[float]:
        return list(dict.fromkeys(carrier for carrier, _ in self.results))

    def _follow_strays(self) -> None:
        """A spur seen at one carrier only shows its slope when the carrier is nudged."""
        self._tracks, strays = fit_tracks(self._sightings)
        for stray in sorted(strays, key=lambda each: each.headroom_db)[: self._budget // 5]:
            nudge = _CHANNEL_HZ * math.ceil(3 * stray.within_hz / _CHANNEL_HZ)
            anywhere = replace(stray, within_hz=stray.within_hz + STEEPEST * nudge)
            nudge *= 1 if stray.carrier_hz < sum(self._tuning) / 2 else -1
            nudged = Measurement(stray.carrier_hz + nudge, (Track(0, (anywhere,)),))
            self._margin(nudged, self._budget)
        self._tracks, _ = fit_tracks(self._sightings)

    def _pin_down(self) -> None:
        """A quick scan places a spur too roughly to set it just past a step: measure it closely."""
        rough = [
            each
            for each in self._by_threat()
            if each.slope
            and each.within_hz > DIAL_HZ
            and least_margin(each, self._tuning) < _NEAR_DB
        ]
        for track in rough[: self._budget // 12]:
            candidates = (Measurement(each.carrier_hz, (track,)) for each in track.sightings)
            if measurement := next(filter(self._is_sound, candidates), None):
                self._margin(measurement, self._budget)
        self._tracks, _ = fit_tracks(self._sightings)

    def _by_threat(self) -> list[Track]:
        return sorted(self._tracks, key=lambda each: least_margin(each, self._tuning))

    def _try_predictions(self, budget: int) -> None:
        """They may take half of what is left of `budget`."""
        candidates = next_measurements(self._tracks, self._tuning)
        if not self.quarry.is_automatic:
            candidates = [each for each in candidates if each.expected_margin < _NEAR_DB]
        sound = [*filter(self._is_sound, candidates)]
        for measurement in sound[: max((budget - len(self.results)) // 2, 1)]:
            if not self._is_over:
                self._margin(measurement, budget)

    def _roam(self, budget: int) -> None:
        """Hypothesis picks a carrier and what to watch, and climbs towards the least margin."""
        from hypothesis import strategies as st

        from ..engine import search

        low, high = self._tuning
        first, last = math.ceil(low / _CHANNEL_HZ), math.floor(high / _CHANNEL_HZ)
        carriers = sorted({low, high, *(n * _CHANNEL_HZ for n in range(first, last + 1))})
        steps = [Track(0, (Sighting(low, hz, 0, _AROUND_STEP_HZ),)) for hz in STEPS_HZ]
        watched = [*map(st.just, self._by_threat()[:_ROAMED_TRACKS]), st.sampled_from(steps)]

        def margin_of(drawn: tuple[Track, float]) -> float:
            measurement = Measurement(drawn[1], drawn[:1])
            return math.inf if self._is_over else self._margin(measurement, budget)

        # Shrinking would end on the edge of the failing range; `_rounded` reduces a find instead.
        choices = st.tuples(st.one_of(watched), st.sampled_from(carriers))
        examples = budget - len(self.results)
        search(choices, margin_of, seed=self.seed, examples=examples, shrink=False)

    def _rounded(self, violation: Measurement) -> Measurement:
        """The roundest carrier close by that fails by half as much or more, and so will again."""
        clearly = self._margin(violation, self._budget) / 2
        for grid in _ROUND_HZ:
            turns = violation.carrier_hz / grid
            for turn in sorted({math.floor(turns), math.ceil(turns)}, key=lambda n: abs(n - turns)):
                measurement = replace(violation, carrier_hz=turn * grid)
                is_promising = measurement.expected_margin <= violation.expected_margin
                if is_promising and self._margin(measurement, self._budget) <= clearly:
                    return measurement
        return violation

    def _margin(self, measurement: Measurement, budget: int) -> float:
        """Negative only for a failure; infinite for a measurement that was not taken."""
        key = measurement.carrier_hz, measurement.span_hz
        if key not in self.results:
            if len(self.results) >= budget or self._error or not self._is_sound(measurement):
                return math.inf
            if (result := self._measure(*key)) is None:
                return math.inf
            self.results[key] = result
        result = self.results[key]
        if result.verdict is Verdict.FAIL:
            self._violation = self._violation or measurement
            return result.best_margin or -1.0
        return math.inf if result.margin is None else max(result.margin, 0.0)

    def _measure(self, carrier: float, span: tuple[float, float]) -> CaseResult | None:
        """None if no measuring path reaches `span`."""
        found, key = self.quarry.measure(carrier, span), spot_key(carrier)
        if not (found.items or found.errors):
            return None
        self._error = next(iter(found.errors), None)
        self._sightings += sightings_in(found.items, carrier, self._own_band(carrier))
        source, case = MemorySource({key: found.items}), planning.spectrum_case(key)
        result = judging.judge_case(ETS_300_159.by_id[REQUIREMENT], self.campaign, source, case)
        return replace(result, views=())

    def _is_sound(self, measurement: Measurement) -> bool:
        """Whether the carrier may be tuned there, and a clean terminal would clearly pass."""
        carrier, (low, high) = measurement.carrier_hz, measurement.span_hz
        own_low, own_high = self._own_band(carrier)
        is_blurred = any(
            abs(track.at(carrier) - step) < track.within_hz + CLEARANCE_HZ
            for step in STEPS_HZ
            if low < step < high
            for track in self._tracks
        )
        is_tunable = self._tuning[0] <= carrier <= self._tuning[1] and self.quarry.can_tune(carrier)
        return is_tunable and low < high and (high < own_low or low > own_high) and not is_blurred

    def _outcome(self) -> ProbeResult:
        if measurement := self._violation:
            reason = self.results[measurement.carrier_hz, measurement.span_hz].reasons[0]
            carrier = display.hertz(measurement.carrier_hz)
            verdict = Verdict.FAIL
            summary = f"{REQUIREMENT} fails with the carrier at {carrier}: {reason}"
        elif self._error:
            verdict, summary = Verdict.ERROR, f"the hunt was cut short: {self._error}"
        elif not self.results:
            verdict = Verdict.INCONCLUSIVE
            summary = "no carrier could be tried: check the transmit band and the off-axis paths"
        else:
            verdict = Verdict.PASS
            summary = (
                f"no spur broke {REQUIREMENT} in {len(self.results)} narrow measurements at "
                f"{len(self.carriers_hz)} carriers; {len(self._tracks)} spurs were tracked"
            )
        return ProbeResult("hunt", NAME, verdict, summary, len(self.results), self.seed)

    def _own_band(self, carrier: float) -> tuple[float, float]:
        """The carrier and its skirts, which the full scans have judged."""
        equipment = self.campaign.equipment
        half = max(equipment.nominated_bandwidth, 5 * equipment.occupied_bandwidth) / 2
        return carrier - half, carrier + half

    @property
    def _tuning(self) -> tuple[float, float]:
        equipment = self.campaign.equipment
        (low, high), half = equipment.transmit_band, equipment.nominated_bandwidth / 2
        return float(math.ceil(low + half)), float(math.floor(high - half))

    @property
    def _budget(self) -> int:
        usual = MEASUREMENTS if self.quarry.is_automatic else MEASUREMENTS_BY_HAND
        return max(round(usual * self.effort), 1)

    @property
    def _is_over(self) -> bool:
        return bool(self._violation or self._error)
