"""Clause 7: the mount."""

from __future__ import annotations

from ...campaign.inspection import Pointing, PointingStability, Polarisation
from ...common import display
from ...judge import tables
from ...judge.decision import compared
from ...judge.inspections import inspected, not_inspected
from ...judge.requirement import Requirement
from ...results import CaseResult, Verdict


def _wind(speed: float, gust: float, seconds: float) -> str:
    speeds = f"{display.number(speed, 1)} km/h with {display.number(gust, 1)} km/h gusts"
    return f"{speeds} of {display.number(seconds)} s"


def _stability(test: PointingStability) -> CaseResult:
    wanted = (tables.STEADY_WIND_KMH, tables.GUST_KMH, tables.GUST_S)
    applied = (test.speed, test.gust, test.gust_duration)
    excess = [round(got - want, 9) for got, want in zip(applied, wanted, strict=True)]
    harms = (
        (test.permanent_distortion, "permanent distortion"),
        (test.repointing_needed, "a need to re-point"),
    )
    harm = " and ".join(name for happened, name in harms if happened)
    seen = f"{_wind(*applied)} left {harm or 'no distortion and no need to re-point'}"
    if harm and max(excess) <= 0:
        return CaseResult(Verdict.FAIL, (seen,))
    if not harm and min(excess) >= 0:
        return CaseResult(Verdict.PASS, (seen,))
    reason = f"{seen}, but is {'harsher' if harm else 'gentler'}: test at {_wind(*wanted)}"
    return CaseResult(Verdict.INCONCLUSIVE, (reason,))


def _pointing(finding: Pointing) -> CaseResult:
    margin = round(tables.POINTING_DEG - finding.accuracy, 9)
    reason = (
        f"the beam can be fixed to {display.number(finding.accuracy)}°, which is "
        f"{'' if margin > 0 else 'not '}better than {tables.POINTING_DEG:g}°"
    )
    return compared(margin > 0, reason, margin, "deg")


def _polarisation_range(finding: Polarisation) -> CaseResult:
    if finding.continuous is False:
        return CaseResult(Verdict.FAIL, ("the polarisation angle is not continuously adjustable",))
    if finding.range is None:
        return not_inspected("polarisation.range")
    margin = round(finding.range - tables.POLARISATION_RANGE_DEG, 9)
    if margin >= 0 and finding.continuous is None:
        reason = "it is not stated whether the adjustment is continuous: add continuous"
        return CaseResult(Verdict.INCONCLUSIVE, (reason,))
    reason = (
        f"the polarisation angle is adjustable over {display.number(finding.range)}°, "
        f"and {tables.POLARISATION_RANGE_DEG:g}° is needed"
    )
    return compared(margin >= 0, reason, margin, "deg")


def _polarisation_accuracy(finding: Polarisation) -> CaseResult:
    if finding.accuracy is None:
        return not_inspected("polarisation.accuracy")
    margin = round(tables.POLARISATION_ACCURACY_DEG - finding.accuracy, 9)
    reason = (
        f"the polarisation angle can be fixed to {display.number(finding.accuracy)}°, "
        f"and {tables.POLARISATION_ACCURACY_DEG:g}° or better is needed"
    )
    return compared(margin >= 0, reason, margin, "deg")


REQUIREMENTS = (
    Requirement(
        "7.1",
        "7.1",
        "Pointing stability",
        lambda equipment: (
            "No permanent distortion and no re-pointing after "
            + _wind(tables.STEADY_WIND_KMH, tables.GUST_KMH, tables.GUST_S)
        ),
        inspected("pointing_stability", _stability),
    ),
    Requirement(
        "7.2",
        "7.2",
        "Pointing accuracy",
        lambda equipment: f"The beam can be fixed to better than {tables.POINTING_DEG:g}°",
        inspected("pointing", _pointing),
    ),
    Requirement(
        "7.3-1",
        "7.3",
        "Polarisation range",
        lambda equipment: (
            f"Continuously adjustable over at least {tables.POLARISATION_RANGE_DEG:g}°"
        ),
        inspected("polarisation", _polarisation_range),
    ),
    Requirement(
        "7.3-2",
        "7.3",
        "Polarisation accuracy",
        lambda equipment: f"Can be fixed to {tables.POLARISATION_ACCURACY_DEG:g}° or better",
        inspected("polarisation", _polarisation_accuracy),
    ),
)
