"""Clause 1: the terminal is one that the standard covers."""

from __future__ import annotations

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Source
from ...judge import tables
from ...judge.requirement import Case, Requirement
from ...results import CaseResult, Verdict
from ...rf.intervals import without


def _limit(equipment: Equipment) -> str:
    receive = " or ".join(display.span(*band) for band in tables.RECEIVE_BANDS)
    return (
        f"Transmit band inside {display.span(*tables.TRANSMIT_BAND)}\n"
        f"Receive bands inside {receive}\n"
        f"Antenna diameter at most {tables.LARGEST_DIAMETER_M} m"
    )


def _judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    equipment = campaign.equipment
    outside = []
    if without([equipment.transmit_band], [tables.TRANSMIT_BAND]):
        outside.append(f"the transmit band, {display.span(*equipment.transmit_band)},")
    for band in equipment.receive_bands:
        if without([band], tables.RECEIVE_BANDS):
            outside.append(f"the receive band {display.span(*band)}")
    if equipment.antenna_diameter > tables.LARGEST_DIAMETER_M:
        outside.append(f"a diameter of {display.number(equipment.antenna_diameter)} m")
    if outside:
        return CaseResult(Verdict.FAIL, tuple(f"{each} is outside the scope" for each in outside))
    return CaseResult(Verdict.PASS, ("the declared bands and diameter are within the scope",))


REQUIREMENTS = (Requirement("1", "1", "Scope", _limit, _judge),)
