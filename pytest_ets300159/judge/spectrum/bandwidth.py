"""The nominated bandwidth against the occupied one, measured where a sweep resolves it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...campaign import Campaign, Equipment
from ...evidence import Inventory, Source
from ...rf.intervals import Interval
from ...rf.spectrum.occupancy import Occupancy, occupied_bandwidth
from ..decision import compared, in_doubt, with_errors
from ..findings import Finding, Outcome
from ..planning import full_scans, spectrum_case
from ..requirement import Case, Requirement
from .carrier import carrier_of
from .requirement import OnAxisRequirement
from .rule import sweeps

_BINS_ACROSS = 5
"""A carrier is resolved if it is this many RBWs and steps wide."""
_LINE_BINS = 3.5
"""No detector makes a line look wider than this."""


@dataclass(frozen=True, kw_only=True, eq=False)
class BandwidthRequirement(Requirement):
    times_occupied: float
    occupied_share: float
    spurious: OnAxisRequirement
    """The carrier is sought in its near-in band, whose width the declaration sets."""

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        return [*map(spectrum_case, full_scans(inventory, "on_axis", "carrier_on"))] or [Case()]

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        equipment, near_in = campaign.equipment, self.spurious.near_in
        if case.spectrum is None or near_in is None:
            return self._compare(equipment, equipment.occupied_bandwidth, "declared")
        found, carrier = source.spectra(case.spectrum), carrier_of(case.spectrum)
        span, half = near_in.emission_band(equipment, carrier), equipment.occupied_bandwidth / 2
        scans = sweeps(found.items, campaign.judgement)

        def showing(needed: Interval) -> list[Occupancy]:
            widths = (occupied_bandwidth(each, needed, span, self.occupied_share) for each in scans)
            return [*filter(None, widths)]

        # A sweep narrower than the declared band can still show that the declaration is too wide.
        seen = showing((carrier - half, carrier + half)) or showing((carrier, carrier))
        finest = min(seen, key=lambda each: (each.resolution, each.width), default=None)
        if finest and finest.width >= _BINS_ACROSS * finest.resolution:
            outcome = self._measured(equipment, finest)
        else:
            outcome = self._unresolved(equipment, finest)
        assumed = Finding("assumes_resolved", bins=_BINS_ACROSS)
        return with_errors(replace(outcome, assumptions=(assumed,)), found.errors)

    def _compare(self, equipment: Equipment, occupied: float, basis: str) -> Outcome:
        nominated = equipment.nominated_bandwidth
        margin = round(self.times_occupied * occupied - nominated, 3)
        figure = Finding("occupied_bandwidth_hz", value=occupied, basis=basis)
        reason = Finding(
            "bandwidth", nominated=nominated, holds=margin >= 0, rule=self, **figure.facts
        )
        return replace(compared(margin >= 0, reason, margin, "Hz"), figures=(figure,))

    def _measured(self, equipment: Equipment, occupancy: Occupancy) -> Outcome:
        outcome, declared = (
            self._compare(equipment, occupancy.width, "measured"),
            equipment.occupied_bandwidth,
        )
        outcome = replace(outcome, evidence=occupancy.sweep.spectra)
        if occupancy.width < 0.9 * declared:
            wider = Finding("declared_wider", declared=declared, id=self.spurious.id)
            outcome = replace(outcome, warnings=(wider,))
        # The filter makes a carrier look wider, by up to about its own width.
        if self._is_too_narrow(equipment, occupancy.width - (occupancy.sweep.rbw or 0)):
            return in_doubt(outcome, Finding("within_filter_width"))
        return outcome

    def _unresolved(self, equipment: Equipment, occupancy: Occupancy | None) -> Outcome:
        outcome = self._compare(equipment, equipment.occupied_bandwidth, "declared")
        warning = Finding("carrier_unresolved")
        if occupancy and self._is_too_narrow(equipment, occupancy.width + occupancy.resolution):
            warning = Finding("carrier_narrow", width=occupancy.width)
            # A bare line is an unmodulated carrier; anything wider contradicts the declaration.
            if occupancy.width > _LINE_BINS * occupancy.resolution:
                return in_doubt(outcome, warning)
        return replace(outcome, warnings=(warning,))

    def _is_too_narrow(self, equipment: Equipment, occupied: float) -> bool:
        return self.times_occupied * occupied < equipment.nominated_bandwidth

    def demands(self, equipment: Equipment) -> Iterator[Finding]:
        share = 100 * self.occupied_share
        yield Finding(
            "demands_bandwidth", rule=self, nominated=equipment.nominated_bandwidth, percent=share
        )
