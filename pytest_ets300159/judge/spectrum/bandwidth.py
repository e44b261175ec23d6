"""The nominated bandwidth against the occupied one, measured where a sweep resolves it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...campaign import Campaign, Equipment
from ...evidence import Inventory, Source
from ...rf.spectrum.occupancy import BINS_ACROSS, Occupancy
from ..decision import compared, in_doubt, with_errors
from ..findings import Finding, Outcome
from ..planning import full_scans, spectrum_case
from ..requirement import Case, Requirement
from .carrier import OCCUPIED_SHARE, carrier_of, measured_bandwidth
from .requirement import OnAxisRequirement

_LINE_BINS = 3.5
"""No detector makes a line look wider than this."""


@dataclass(frozen=True, kw_only=True, eq=False)
class BandwidthRequirement(Requirement):
    times_occupied: float
    spurious: OnAxisRequirement
    """The declared bandwidth also sets the width of its near-in band."""

    def plan(self, campaign: Campaign, inventory: Inventory) -> list[Case]:
        return [*map(spectrum_case, full_scans(inventory, "on_axis", "carrier_on"))] or [Case()]

    def assess(self, campaign: Campaign, source: Source, case: Case) -> Outcome:
        equipment = campaign.equipment
        if case.spectrum is None:
            return self._compare(equipment, equipment.occupied_bandwidth, "declared")
        found = source.spectra(case.spectrum)
        finest = measured_bandwidth(campaign, carrier_of(case.spectrum), found.items)
        if finest and finest.is_resolved:
            outcome = self._measured(equipment, finest)
        else:
            outcome = self._unresolved(equipment, finest)
        assumed = Finding("assumes_resolved", bins=BINS_ACROSS)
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
        share = 100 * OCCUPIED_SHARE
        yield Finding(
            "demands_bandwidth", rule=self, nominated=equipment.nominated_bandwidth, percent=share
        )
