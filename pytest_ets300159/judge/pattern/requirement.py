"""The kinds of limit on an antenna's pattern."""

from __future__ import annotations

import math
from abc import abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...campaign import Campaign, Equipment
from ...campaign.entries import Direction
from ...evidence import Inventory, Pattern, PatternKey, Source, SpectrumKey
from ...results import Verdict
from ...results.views import PatternView
from ...rf.intervals import within
from ...rf.masks import Mask
from ...rf.pattern.cuts import Polarisation
from .. import planning
from ..decision import in_doubt, unique, unreadable, with_errors
from ..findings import Finding, Outcome, Remark
from ..requirement import Case, Requirement
from ..spectrum.carrier import carrier_of
from . import coverage
from .allowance import Allowance, AllowanceRule
from .density import assess_density
from .discrimination import assess_discrimination
from .exceedances import Exceedances, tabulate
from .gain import assess_gain
from .rule import GainRule, OrbitPlane, Spillover
from .tracks import cuts_of


@dataclass(frozen=True, kw_only=True, eq=False)
class PatternRequirement(Requirement):
    """It has a case for each frequency that has a pattern, inside the declared band.

    A specification that is claimed holds for the equipment, so it needs one in each band.
    """

    direction: Direction = "transmit"

    def ruled_out(self, equipment: Equipment) -> Finding | None:
        if self.direction == "receive" and not equipment.receive_bands:
            return Finding("transmit_only")
        return super().ruled_out(equipment)

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        keys = planning.patterns_in_band(campaign.equipment, inventory, self.direction)
        if not keys:
            return [planning.no_pattern(inventory, self.direction)]
        unmeasured = planning.unmeasured_bands(campaign.equipment, keys, self.direction)
        return [*map(planning.pattern_case, keys), *(unmeasured if self.claim else ())]

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        assert case.pattern is not None
        found = source.patterns(case.pattern)
        if not found.items:
            return unreadable(found.errors)
        return with_errors(self._of(found.items, campaign, source, case), found.errors)

    @abstractmethod
    def _of(
        self, patterns: Sequence[Pattern], campaign: Campaign, source: Source, case: Case
    ) -> Outcome: ...


@dataclass(frozen=True, kw_only=True, eq=False)
class DiscriminationRequirement(PatternRequirement):
    """The on-axis co-polar gain over the cross-polar gain, in each direction inside a contour."""

    more_than_db: float
    contour_db: float
    """How far down the main beam."""

    def _of(
        self, patterns: Sequence[Pattern], campaign: Campaign, source: Source, case: Case
    ) -> Outcome:
        return assess_discrimination(campaign, patterns, self.more_than_db, self.contour_db)

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        yield Finding("demands_discrimination", least=self.more_than_db, depth=self.contour_db)


@dataclass(frozen=True, kw_only=True, eq=False)
class GainRequirement(PatternRequirement):
    """The gain in dBi meets `table`. `GainRule` explains the fields that it shares."""

    polarisation: Polarisation
    table: Mask
    peaks_percent: int | None = None
    main_lobe: bool = False
    spillover: Spillover | None = None
    orbit_plane: OrbitPlane | None = None
    plane_deg: float | None = None
    allowance: Allowance | None = None
    exceedances: Exceedances | None = None
    assumed: tuple[str, ...] = ()
    heading: str | None = None
    """Printed above the table, in place of ours."""

    def rule(self, equipment: Equipment, frequency_hz: float) -> GainRule:
        count, spillover = equipment.simultaneous_transmitters, self.spillover
        if spillover and self.table.rows[-1].is_shared:
            spillover = replace(spillover, limit=spillover.limit - 10 * math.log10(count))
        rule = GainRule(
            self.table.shared_among(count),
            self.polarisation,
            self.peaks_percent,
            self.main_lobe,
            spillover,
            equipment.spillover,
            self.orbit_plane if equipment.orbit_plane_antenna else None,
            self.assumed,
            self.plane_deg,
        )
        if self.allowance is None:
            return rule
        sampling = coverage.sampling_for(equipment, frequency_hz)
        return AllowanceRule(**vars(rule), allowance=self.allowance, sampling=sampling)

    def _of(
        self, patterns: Sequence[Pattern], campaign: Campaign, source: Source, case: Case
    ) -> Outcome:
        rule = self.rule(campaign.equipment, patterns[0].frequency_hz)
        doubts = coverage.unstated_planes(rule, patterns)
        if not (cuts := [cut for pattern in patterns for cut in cuts_of(pattern, rule)]):
            reasons = Finding("no_cut_in_plane", plane=rule.plane_deg), *doubts
            return Outcome(
                Verdict.INCONCLUSIVE, reasons, assumptions=self.assumed, evidence=tuple(patterns)
            )
        outcome = self._against(rule, patterns, campaign, source, case)
        if outcome.verdict is Verdict.PASS:
            doubts += coverage.unsampled_rows(rule, cuts)
        if outcome.verdict is not Verdict.NOT_TESTED:
            outcome = in_doubt(outcome, *doubts)
        # What a filing shows is taken from the very levels that were judged.
        views = [view for view in outcome.views if isinstance(view, PatternView)]
        shown = [(cut.curve, view.unit) for view in views for cut in view.cuts]
        if form := self.exceedances:
            tables = (tabulate(form, curve, rule.mask, unit) for curve, unit in shown)
            outcome = replace(outcome, tables=tuple(filter(None, tables)))
        if isinstance(rule, AllowanceRule):
            return rule.with_share(outcome, [curve for curve, _ in shown])
        return outcome

    def _against(
        self,
        rule: GainRule,
        patterns: Sequence[Pattern],
        campaign: Campaign,
        source: Source,
        case: Case,
    ) -> Outcome:
        return assess_gain(campaign, patterns, [rule])

    def demands(self, equipment: Equipment) -> Iterator[Remark]:
        yield self.heading or self._heading(equipment)
        yield from (Finding("gain_row", row=row, unit=self.table.unit) for row in self.table.rows)
        if eased := self.spillover:
            row, unit = replace(self.table.rows[-1], level=eased.limit, slope=0), self.table.unit
            for low, high in equipment.spillover:
                if high > eased.beyond_deg:
                    span = max(low, eased.beyond_deg), high
                    yield Finding("demands_spillover", span=span, row=row, unit=unit)
        if allowance := self.allowance:
            yield Finding("demands_allowance", allowance=allowance)
            for span in within(list(equipment.spillover), [(allowance.start, 180.0)]):
                yield Finding("allows_spillover", span=span, allowance=allowance)

    def _heading(self, equipment: Equipment) -> Finding:
        return Finding("demands_gain", rule=self)


@dataclass(frozen=True, kw_only=True, eq=False)
class DensityRequirement(GainRequirement):
    """The EIRP in any `bandwidth` of the nominated band meets `table`, which is in dBW."""

    bandwidth: float

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        """Each carrier with its nearest pattern, and each pattern with its nearest carrier."""
        keys = planning.patterns_in_band(campaign.equipment, inventory, "transmit")
        frequencies = [key.frequency_hz for key in keys]
        scans = planning.full_scans(inventory, "on_axis", "carrier_on")

        def cases_of(scan: SpectrumKey) -> Iterator[Case]:
            carrier = carrier_of(scan)
            own = planning.nearest(frequencies, carrier)
            rivals = [carrier, *map(carrier_of, scans)]
            served = [f for f in frequencies if carrier in planning.nearest(rivals, f)]
            for frequency in unique(own, sorted(served)):
                case = replace(
                    planning.spectrum_case(scan), pattern=PatternKey("transmit", frequency)
                )
                name = planning.label(case.label, "pattern", float(frequency))
                yield case if own == [frequency] else replace(case, label=name)

        cases = [case for scan in scans for case in cases_of(scan)]
        spots = [case for scan in planning.lone_spot_checks(inventory) for case in cases_of(scan)]
        return (cases or super().plan(campaign, inventory)) + spots

    def _against(
        self,
        rule: GainRule,
        patterns: Sequence[Pattern],
        campaign: Campaign,
        source: Source,
        case: Case,
    ) -> Outcome:
        return assess_density(campaign, patterns, case.spectrum, source, rule, self.bandwidth)

    def _heading(self, equipment: Equipment) -> Finding:
        return Finding("demands_density", rule=self, n=equipment.simultaneous_transmitters)


@dataclass(frozen=True, kw_only=True, eq=False)
class NearAxisRequirement(PatternRequirement):
    """All of `parts` are met as far as `up_to_deg`."""

    parts: tuple[GainRequirement, ...]
    up_to_deg: float
    orbit_plane: OrbitPlane | None = None
    """If given, an antenna that claims the relaxation has its inspection as one more case."""

    @property
    def _shortened(self) -> list[GainRequirement]:
        end = self.up_to_deg
        return [replace(each, table=each.table.up_to(end), spillover=None) for each in self.parts]

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        is_claimed = self.orbit_plane and campaign.equipment.orbit_plane_antenna
        return super().plan(campaign, inventory) + ([Case("orbit_plane")] if is_claimed else [])

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        if self.orbit_plane and case.pattern is None:
            return self.orbit_plane.inspection.outcome(campaign)
        return super().assess(campaign, source, case)

    def _of(
        self, patterns: Sequence[Pattern], campaign: Campaign, source: Source, case: Case
    ) -> Outcome:
        rules = [
            each.rule(campaign.equipment, patterns[0].frequency_hz) for each in self._shortened
        ]
        return assess_gain(campaign, patterns, rules)

    def demands(self, equipment: Equipment) -> Iterator[Remark]:
        return (line for each in self._shortened for line in each.demands(equipment))
