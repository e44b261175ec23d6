"""All of a campaign's evidence, with what several checks ask of it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from ...campaign import Campaign
from ...campaign.entries import Point, State
from ...evidence import Cut, Pattern, PatternKey, Source, Spectrum, SpectrumKey
from ...evidence.base import Floats
from ...rf.pattern.cuts import on_axis_gain
from ...rf.pattern.rasters import radial_cut
from ...rf.pattern.segments import whole_cuts
from ..pattern.rasters import PLANES
from ..planning import nearest, patterns_in_band
from ..requirement import Requirement
from .observation import Part, levels_of

_MOST_SAMPLED = 20_000


class Records:
    """What could not be read is left out: its own requirements report that."""

    def __init__(
        self, campaign: Campaign, source: Source, requirements: Iterable[Requirement]
    ) -> None:
        self.campaign, self.equipment = campaign, campaign.equipment
        self.requirements = tuple(requirements)
        self.inventory = inventory = source.inventory()
        self.spectra: dict[SpectrumKey, Sequence[Spectrum]] = {
            key: scans for key in inventory.spectra if (scans := source.spectra(key).items)
        }
        self.patterns: dict[PatternKey, Sequence[Pattern]] = {
            key: items
            for direction in ("transmit", "receive")
            for key in patterns_in_band(self.equipment, inventory, direction)
            if (items := source.patterns(key).items)
        }

    def scans(
        self, point: Point, state: State | None = None
    ) -> Iterator[tuple[SpectrumKey, Sequence[Spectrum]]]:
        """Spot checks too. With no `state`, in every one."""
        for key, spectra in self.spectra.items():
            if key.point == point and state in (None, key.state):
                yield key, spectra

    def through_same_corrections(
        self, suspects: Iterable[Spectrum], keys: Iterable[SpectrumKey]
    ) -> Iterator[Part]:
        """The sweeps of `keys` that share a path with `suspects`, and so any fault in it."""
        paths = {path_of(each) for each in suspects} - {()}
        for key in keys:
            yield from levels_of(key, (e for e in self.spectra[key] if path_of(e) in paths))

    @cached_property
    def beams(self) -> dict[PatternKey, list[tuple[Pattern, Cut, float]]]:
        """The cuts through the axis, a raster's too, each with its gain there."""
        return {key: beams for key, each in self.patterns.items() if (beams := _beams(each))}

    def gain_of(self, key: PatternKey) -> float:
        """On the axis: the median of the cuts, so that one mistyped cut does not decide."""
        return float(np.median([gain for _, _, gain in self.beams[key]]))

    def transmit_near(self, frequency_hz: float, keys: Iterable[PatternKey]) -> list[PatternKey]:
        """Of `keys`, the transmit pattern nearest in frequency; both, if two are equally near."""
        offered = (key.frequency_hz for key in keys if key.direction == "transmit")
        return [PatternKey("transmit", each) for each in nearest(offered, frequency_hz)]


def path_of(spectrum: Spectrum) -> tuple[str, ...]:
    return spectrum.calibration.chain.signature


def sampled(values: Floats) -> Floats:
    """Enough of a long trace for its median."""
    return values[:: 1 + values.size // _MOST_SAMPLED]


def median_of(levels: Floats) -> float | None:
    """Of those that were read."""
    known = np.sort(levels[levels < np.inf])
    return float(known[known.size // 2]) if known.size else None


def _beams(patterns: Sequence[Pattern]) -> list[tuple[Pattern, Cut, float]]:
    cuts = whole_cuts(patterns) + [
        (pattern, cut)
        for pattern in patterns
        for raster in pattern.rasters
        for plane in PLANES
        if (cut := radial_cut(raster, plane))
    ]
    return [(own, cut, gain) for own, cut in cuts if (gain := on_axis_gain(cut)) is not None]
