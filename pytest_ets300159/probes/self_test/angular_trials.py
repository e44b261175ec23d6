"""Trials of the limits on a pattern: clauses 6.4 and 6.6 to 6.9."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...evidence import Cut, MemorySource, PatternKey, Spectrum, SpectrumKey
from ...results import Verdict
from .. import reference_limits, synthetic
from ..reference_limits import NO_LIMIT
from ..synthetic import JUST_DB, with_neighbours
from .declaration import Declaration
from .trial import DOES_NOT_FAIL, FAILS, PASSES, UNDECIDED, Trial, between

_SPARSE_STEP_DEG = 10.0
"""Too coarse to pass, and judged sooner. Around each lobe it is fine, so that the lobe can fail."""
_LEAST_DENSITY_DBW = 40.0
_LOUD_DB = 26.0
"""Over every table, and under every main beam: a lobe where no limit should apply."""
_STEPS_TO_CONTOUR = 12
_WIDEST_CARRIER_HZ = 20e6


@dataclass(frozen=True)
class AngularLimit:
    declaration: Declaration
    requirement: str
    table: Callable[[float], float]
    edges: tuple[float, ...]
    cross_polar: bool = False
    spillover: float = -math.inf
    """What the table may rise to in a declared spill-over range."""

    def at(self, angle: float, plane: float = 0.0) -> float:
        equipment, phi = self.declaration.equipment, abs(angle)
        aside = math.asin(math.sin(math.radians(phi)) * math.sin(math.radians(plane)))
        is_eased = equipment.orbit_plane_antenna and self.requirement != "6.4-cross"
        if phi > self.edges[-1] or (is_eased and phi <= 20 and round(math.degrees(aside), 9) > 3):
            return NO_LIMIT
        limit = self.table(phi)
        if phi > 70 and any(low <= phi <= high for low, high in equipment.spillover):
            limit = max(limit, self.spillover)
        return limit - self.declaration.ten_log_n if self._is_density else limit

    def corners(self) -> Iterator[Trial]:
        at_limit = {phi: self.at(phi) for phi in self.edges if self.at(phi) < NO_LIMIT}
        yield self.lobes("lobes exactly at the limit", at_limit, PASSES, 0.0)
        yield self.lobes("a clean but coarse cut", {}, UNDECIDED, None, is_complete=False)
        yield from self._coverage(at_limit)
        for phi in with_neighbours(self.edges):
            if phi <= 180:
                yield self.just_over(phi)
        for phi in between(self.edges):
            yield self.just_over(-phi)

    def _coverage(self, lobes: Mapping[float, float]) -> Iterator[Trial]:
        """A second cut must reach 20°, or the table's end."""
        whole, second = self.cut(lobes, 0.0, True), self.cut({}, 90.0, True)
        needed = min(self.edges[-1], 20)
        for reach, verdicts in ((needed + 0.3, PASSES), (needed - 0.3, UNDECIDED)):
            near = np.abs(second.angle_deg) <= reach
            levels = second.co_dbi[near], np.full(near.sum(), second.co_dbi.min())
            cuts = [whole, Cut(second.angle_deg[near], *levels, 90.0)]
            yield self.given(f"a second cut to ±{reach:g}°", cuts, verdicts, 0.0)

    def just_over(self, angle: float, plane: float = 0.0) -> Trial:
        return self.trial(angle, JUST_DB, plane, is_complete=False)

    def trial(
        self, position: float, excess_db: float, plane: float = 0.0, is_complete: bool = True
    ) -> Trial:
        limit = self.at(position, plane)
        level = limit + excess_db if limit < NO_LIMIT else _LOUD_DB
        what = f"a lobe of {level:.4f} dB at {position!r}° in the {plane:g}° plane"
        verdicts = FAILS if level > limit else PASSES if is_complete else DOES_NOT_FAIL
        margin = -excess_db if limit < NO_LIMIT else None
        return self.lobes(what, {position: level}, verdicts, margin, plane, is_complete)

    def lobes(
        self,
        what: str,
        lobes: Mapping[float, float],
        verdicts: tuple[Verdict, ...],
        margin: float | None,
        plane: float = 0.0,
        is_complete: bool = True,
    ) -> Trial:
        """`lobes` maps angles to levels in the table's own unit."""
        cuts = [self.cut(lobes, plane, is_complete)]
        if is_complete:
            cuts.append(self.cut({}, 0.0 if plane else 90.0, is_complete))
        return self.given(what, cuts, verdicts, margin)

    def cut(self, lobes: Mapping[float, float], plane: float, is_complete: bool) -> Cut:
        dish = self._key.frequency_hz, self.declaration.equipment.antenna_diameter
        gain = synthetic.dish_gain(*dish)
        to_dbi = gain - self._density_dbw if self._is_density else 0.0
        return synthetic.cut(
            {angle: level + to_dbi for angle, level in lobes.items()},
            cross_polar=self.cross_polar,
            plane_deg=plane,
            step_deg=synthetic.fine_step(*dish) if is_complete else _SPARSE_STEP_DEG,
            gain_dbi=gain,
            floor_dbi=-160.0,
            beside_deg=None if is_complete else synthetic.fine_step(*dish),
        )

    def given(
        self, what: str, cuts: list[Cut], verdicts: tuple[Verdict, ...], margin: float | None
    ) -> Trial:
        patterns = {self._key: [synthetic.pattern(self._key.frequency_hz, *cuts)]}
        source = MemorySource(self._carrier() if self._is_density else {}, patterns)
        return Trial(what, self.requirement, self.declaration.campaign, verdicts, source, margin)

    def declaring(self, **keys: object) -> AngularLimit:
        return replace(self, declaration=self.declaration.declaring(**keys))

    def _carrier(self) -> dict[SpectrumKey, list[Spectrum]]:
        """A flat carrier in the nominated band, read in the 40 kHz of clause 6.4."""
        carrier, width = self.declaration.carrier_hz, self.declaration.equipment.nominated_bandwidth
        offset = (np.arange(-60, 60) + 0.5) / 40
        occupied = max(self.declaration.equipment.occupied_bandwidth, width / 20)
        level = self._density_dbw - 60 * (
            np.abs(offset * width) > min(width, occupied, _WIDEST_CARRIER_HZ) / 2
        )
        spectrum = synthetic.sweep(carrier + offset * width, level, 40e3)
        return {SpectrumKey("on_axis", "carrier_on", carrier): [spectrum]}

    @property
    def _density_dbw(self) -> float:
        """Over every table, and what a transmitter can give through this dish."""
        return max(_LEAST_DENSITY_DBW, round(self.declaration.carrier_dbw) - 10)

    @property
    def _is_density(self) -> bool:
        return self.requirement.startswith("6.4")

    @property
    def _key(self) -> PatternKey:
        return self.declaration.pattern_key(is_receive=self.requirement.startswith("6.8"))


def density_limits(declaration: Declaration) -> list[AngularLimit]:
    limit = partial(AngularLimit, declaration)
    return [
        limit("6.4-co", reference_limits.table_3, (2.5, 7, 9.2, 48, 180), spillover=4),
        limit("6.4-cross", reference_limits.table_4, (2.5, 7, 9.2), cross_polar=True),
    ]


def gain_limits(declaration: Declaration) -> list[AngularLimit]:
    limit = partial(AngularLimit, declaration)
    return [
        limit("6.6-1-co", reference_limits.table_5, (2.5, 7, 9.2, 48, 180), spillover=0),
        limit("6.6-1-cross", reference_limits.table_6, (2.5, 7, 9.2), cross_polar=True),
        limit("6.6-2-co", reference_limits.table_7, (2.5, 7, 12, 33, 180)),
        limit("6.6-2-cross", reference_limits.table_8, (2.5, 7, 9.2), cross_polar=True),
        limit("6.8-1-co", reference_limits.table_9, (2.8, 7, 9.2, 48, 180), spillover=0),
        limit("6.8-1-cross", reference_limits.table_10, (2.8, 7, 9.2), cross_polar=True),
    ]


def relaxation_trials(limit: AngularLimit) -> Iterator[Trial]:
    """Spill-over and the orbit plane: as declared, and as if they were, or were not, claimed."""
    if limit.spillover > -math.inf:
        declared = {edge for sector in limit.declaration.equipment.spillover for edge in sector}
        yield from (limit.just_over(phi) for phi in with_neighbours(declared) if 70 < phi <= 180)
        spilling = limit.declaring(spillover=((60.0, 120.0),))
        yield from map(spilling.just_over, (70.0, math.nextafter(70, 180), 120.0, 120.001))
    elif not limit.cross_polar:
        yield limit.declaring(spillover=((60.0, 120.0),)).just_over(100.0)
    eased = limit.declaring(orbit_plane_antenna=True)
    yield limit.declaring(orbit_plane_antenna=False).just_over(5.0, 90.0)
    yield eased.just_over(3.000001, 90.0)
    if limit.requirement in ("6.4-co", "6.6-1-co"):  # the other tables share these edges
        yield from (eased.just_over(phi, 90.0) for phi in (3.0, 20.0, math.nextafter(20, 180)))
        yield from (eased.just_over(10.0, plane) for plane in (17.5, 17.6))  # 2.99° and 3.01°


def share_trials(limit: AngularLimit) -> Iterator[Trial]:
    """One peak in ten may be over Tables 5, 6, 9 and 10; none may be over the others."""
    is_shared = limit.requirement.startswith(("6.6-1", "6.8-1"))
    windows = limit.declaration.judgement.peak_windows
    edges = sorted({3.0, 9.0, *(edge for edge in windows if 3 < edge < 9)})
    widest = int(np.diff(edges).argmax())
    angles = np.linspace(edges[widest], edges[widest + 1], 12)[1:-1].tolist()
    for count, over in ((10, 1), (9, 1), (10, 2)) if is_shared else ((10, 1),):
        lobes = {phi: limit.at(phi) + (n < over) for n, phi in enumerate(angles[:count])}
        passes = is_shared and 10 * over <= count
        what = f"{over} of {count} peaks 1 dB over the limit"
        yield limit.lobes(what, lobes, PASSES if passes else FAILS, 0.0 if passes else -1.0)
    if is_shared and not limit.cross_polar:
        yield _shoulder(limit, angles)


def _shoulder(limit: AngularLimit, angles: list[float]) -> Trial:
    """The main lobe has no share in the allowance, however many peaks are under the limit."""
    start = limit.edges[0]
    cut = limit.cut({phi: limit.at(phi) - 3 for phi in (start, *angles)}, 0.0, is_complete=True)
    is_main = (cut.angle_deg > 0) & (cut.angle_deg <= start)
    level = np.where(is_main, limit.at(start) + JUST_DB, cut.co_dbi)
    what = f"a main lobe just over the limit at {start}°"
    return limit.given(what, [replace(cut, co_dbi=level)], FAILS, -JUST_DB)


def adjacent_satellite_trials(declaration: Declaration) -> Iterator[Trial]:
    """6.6-3 and 6.8-2 repeat the mean tables up to 20°. A lone lobe meets those first."""
    for requirement, start, co, cross in (
        ("6.6-3", 2.5, reference_limits.table_5, reference_limits.table_6),
        ("6.8-2", 2.8, reference_limits.table_9, reference_limits.table_10),
    ):
        limit = AngularLimit(declaration, requirement, co, (start, 20))
        yield from map(limit.just_over, with_neighbours(limit.edges))
        yield replace(limit, table=cross, cross_polar=True).just_over(8.0)
        yield limit.trial(20.0, 0.0)


@dataclass(frozen=True)
class ContourLimit:
    """Discrimination inside a contour. Positions are angles as a fraction of the contour's."""

    declaration: Declaration
    requirement: str
    edges: tuple[float, ...] = (0.0, 1.0)

    def corners(self) -> Iterator[Trial]:
        for position in (0.0, 1.0):
            yield from (self.trial(position, excess) for excess in (-JUST_DB, 0.0))
        yield self.trial(1.01, 10.0)

    def trial(self, position: float, excess_db: float) -> Trial:
        """A beam that is a parabola in dB, with one strong cross-polar sample."""
        least, depth = reference_limits.DISCRIMINATION_DB[self.requirement]
        key = self.declaration.pattern_key(is_receive=self.requirement == "6.9")
        dish = key.frequency_hz, self.declaration.equipment.antenna_diameter
        gain = synthetic.dish_gain(*dish)
        contour_deg = synthetic.beamwidth(*dish) * math.sqrt(depth / 12)
        grid = np.arange(-2 * _STEPS_TO_CONTOUR, 2 * _STEPS_TO_CONTOUR + 1) / _STEPS_TO_CONTOUR
        # A quiet sample close beside the strong one keeps it from being spread by interpolation.
        place = np.unique(np.round([*grid, position, position - 0.005, position + 0.005], 6))
        co, quiet = (
            gain - depth * place**2,
            np.full(place.shape, gain - synthetic.DISCRIMINATION_DB),
        )
        strong = np.where(place == np.round(position, 6), gain - least + excess_db, quiet)
        cuts = (
            Cut(place * contour_deg, co, cross, plane)
            for plane, cross in ((0.0, quiet), (45.0, strong), (90.0, quiet))
        )
        source = MemorySource({}, {key: [synthetic.pattern(key.frequency_hz, *cuts)]})
        is_inside = position <= 1
        return Trial(
            f"{least - excess_db:.4f} dB discrimination at {position:g} × the contour's angle",
            self.requirement,
            self.declaration.campaign,
            FAILS if is_inside and excess_db >= 0 else PASSES,  # it must exceed the figure
            source,
            -excess_db if is_inside else None,
        )


def contour_limits(declaration: Declaration) -> list[ContourLimit]:
    return [ContourLimit(declaration, id) for id in reference_limits.DISCRIMINATION_DB]
