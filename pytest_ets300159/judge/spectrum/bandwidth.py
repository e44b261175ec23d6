"""Clause 4: the nominated bandwidth is at most five times the occupied bandwidth."""

from __future__ import annotations

from dataclasses import replace

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Inventory, Source
from ...judge import tables
from ...results import CaseResult, Figure
from ...rf.intervals import Interval
from ...rf.spectrum.occupancy import Occupancy, occupied_bandwidth
from ..decision import compared, in_doubt, with_errors
from ..planning import full_scans, spectrum_case
from ..requirement import Case, Requirement
from ..wording.records import records_of
from .carrier import carrier_of, emission_band
from .rule import sweeps

_BINS_ACROSS = 5
"""A carrier is resolved if it is this many RBWs and steps wide."""
_LINE_BINS = 3.5
"""No detector makes a line look wider than this."""
_RESOLVED = (
    f"A sweep resolves the carrier if it shows both flanks 20 dB down, and the carrier is at least "
    f"{_BINS_ACROSS} RBWs and steps wide. The noise floor is taken off before integrating."
)


def _limit(equipment: Equipment) -> str:
    return (
        f"Nominated bandwidth (declared: {display.hertz(equipment.nominated_bandwidth)}) at most "
        f"{tables.NOMINATED_OVER_OCCUPIED} × the occupied (99 %) bandwidth"
    )


def _plan(campaign: Campaign, inventory: Inventory) -> list[Case]:
    return [*map(spectrum_case, full_scans(inventory, "on_axis", "carrier_on"))] or [Case()]


def _judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    equipment = campaign.equipment
    if case.spectrum is None:
        return _compare(equipment, equipment.occupied_bandwidth, "declared")
    found, carrier = source.spectra(case.spectrum), carrier_of(case.spectrum)
    span = emission_band(equipment, carrier)
    declared = (
        carrier - equipment.occupied_bandwidth / 2,
        carrier + equipment.occupied_bandwidth / 2,
    )
    scans = sweeps(found.items, campaign.judgement)

    def showing(needed: Interval) -> list[Occupancy]:
        widths = (occupied_bandwidth(each, needed, span, tables.OCCUPIED_SHARE) for each in scans)
        return [*filter(None, widths)]

    # A sweep narrower than the declared band can still show that the declaration is too wide.
    seen = showing(declared) or showing((carrier, carrier))
    finest = min(seen, key=lambda each: (each.resolution, each.width), default=None)
    if finest and finest.width >= _BINS_ACROSS * finest.resolution:
        result = _measured(equipment, finest)
    else:
        result = _unresolved(equipment, finest)
    return with_errors(replace(result, assumptions=(_RESOLVED,)), found.errors)


def _compare(equipment: Equipment, occupied: float, basis: str) -> CaseResult:
    margin = round(tables.NOMINATED_OVER_OCCUPIED * occupied - equipment.nominated_bandwidth, 3)
    width = display.hertz(occupied, 3)
    reason = (
        f"the nominated bandwidth, {display.hertz(equipment.nominated_bandwidth)}, is "
        f"{'within' if margin >= 0 else 'more than'} {tables.NOMINATED_OVER_OCCUPIED} × the "
        f"{basis} occupied bandwidth of {width}"
    )
    figure = Figure("occupied_bandwidth_hz", "Occupied bandwidth", occupied, f"{width} ({basis})")
    return replace(compared(margin >= 0, reason, margin, "Hz"), figures=(figure,))


def _measured(equipment: Equipment, occupancy: Occupancy) -> CaseResult:
    result = _compare(equipment, occupancy.width, "measured")
    result = replace(result, evidence=records_of(occupancy.sweep.spectra))
    if occupancy.width < 0.9 * equipment.occupied_bandwidth:
        warning = (
            f"the declared occupied bandwidth, {display.hertz(equipment.occupied_bandwidth)}, is "
            "wider than the measured one, and it sets the width of the near-in band of 6.2-1"
        )
        result = replace(result, warnings=(warning,))
    # The filter makes a carrier look wider, by up to about its own width.
    if _is_too_narrow(equipment, occupancy.width - (occupancy.sweep.rbw or 0)):
        return in_doubt(result, "the margin is within the filter's own width: use a narrower RBW")
    return result


def _unresolved(equipment: Equipment, occupancy: Occupancy | None) -> CaseResult:
    result = _compare(equipment, equipment.occupied_bandwidth, "declared")
    warning = "the on-axis spectrum does not resolve the carrier"
    if occupancy and _is_too_narrow(equipment, occupancy.width + occupancy.resolution):
        warning = (
            f"the carrier is at most about {display.hertz(occupancy.width, 1)} wide, far from its "
            "declared bandwidth: measure it modulated, with a narrower RBW and step"
        )
        # A bare line is an unmodulated test carrier; anything wider contradicts the declaration.
        if occupancy.width > _LINE_BINS * occupancy.resolution:
            return in_doubt(result, warning)
    return replace(result, warnings=(warning,))


def _is_too_narrow(equipment: Equipment, occupied: float) -> bool:
    return tables.NOMINATED_OVER_OCCUPIED * occupied < equipment.nominated_bandwidth


REQUIREMENTS = (Requirement("4", "4", "Nominated bandwidth", _limit, _judge, _plan),)
