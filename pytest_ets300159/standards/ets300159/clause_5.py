"""Clause 5: safety."""

from __future__ import annotations

import math
from dataclasses import replace

from ...campaign.inspection import Bonding, WindSurvival
from ...common import display
from ...judge import tables
from ...judge.decision import compared
from ...judge.inspections import inspected
from ...judge.requirement import Requirement
from ...results import CaseResult, Verdict


def _wind_survival(test: WindSurvival) -> CaseResult:
    """Wind load goes as density times speed squared, and density as pressure over temperature."""
    limit = tables.SURVIVAL_WIND_KMH
    speed, air = test.speed, "in air that was not stated"
    if test.temperature and test.pressure:
        density = test.pressure / tables.STANDARD_PRESSURE_HPA
        density *= tables.STANDARD_TEMPERATURE_K / test.temperature
        speed, air = round(speed * math.sqrt(density), 9), "referred to standard air"
    wind = f"{display.number(speed, 2)} km/h, {air}"
    if test.parts_torn_away:
        if speed <= limit:
            return CaseResult(Verdict.FAIL, (f"parts were torn away at {wind}",))
        return _unsettled(
            f"parts were torn away at {wind}, which is harsher: test at {limit:g} km/h"
        )
    if not (test.temperature and test.pressure):
        return _unsettled(
            "the speed cannot be referred to standard air: add temperature and pressure"
        )
    result = compared(True, f"nothing was torn away at {wind}", speed - limit, "km/h")
    if speed < limit:
        reason = f"the test reached only {wind}: test at {limit:g} km/h"
        return replace(result, verdict=Verdict.INCONCLUSIVE, reasons=(reason,))
    return result


def _unsettled(reason: str) -> CaseResult:
    return CaseResult(Verdict.INCONCLUSIVE, (reason,))


def _bonding(finding: Bonding) -> CaseResult:
    if finding.takes_conductor:
        return CaseResult(Verdict.PASS, ("the bonding terminal takes the conductor",))
    return CaseResult(Verdict.FAIL, ("the bonding terminal does not take the conductor",))


REQUIREMENTS = (
    Requirement(
        "5.1",
        "5.1",
        "Wind survival",
        lambda equipment: (
            f"Nothing torn away at {tables.SURVIVAL_WIND_KMH:g} km/h, referred to "
            f"{tables.STANDARD_TEMPERATURE_K:g} K and {tables.STANDARD_PRESSURE_HPA:g} hPa"
        ),
        inspected("wind_survival", _wind_survival),
    ),
    Requirement(
        "5.2",
        "5.2",
        "Lightning bonding",
        lambda equipment: "A bonding conductor sized as in EN 50083-1, 10.2.3 can be attached",
        inspected("bonding", _bonding),
    ),
)
