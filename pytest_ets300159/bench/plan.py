"""Everything that a bench can measure of a declared terminal. No instrument is touched here."""

from __future__ import annotations

from ..campaign import Campaign, Equipment
from ..campaign.bench import Bench, PatternPlan
from ..campaign.entries import State
from ..common import display
from ..common.errors import CampaignError
from ..evidence import PatternKey, SpectrumKey
from .safety.transmitter import tuning_problem

Key = SpectrumKey | PatternKey | float
"""What is measured. A bare number is the frequency log of that carrier."""

WHOLE = "all"
"""The one part of a measurement that is saved in one piece."""
_INSIDE_EDGE_HZ = 5e6


def carriers(equipment: Equipment, bench: Bench) -> tuple[float, ...]:
    """By default mid-band and 5 MHz inside each edge, or further if the nominated band needs it."""
    if bench.plan.carriers:
        return tuple(dict.fromkeys(bench.plan.carriers))
    low, high = equipment.transmit_band
    inside = min(max(_INSIDE_EDGE_HZ, equipment.nominated_bandwidth / 2), (high - low) / 2)
    return tuple(sorted({low + inside, (low + high) / 2, high - inside}))


def planned(campaign: Campaign, bench: Bench) -> dict[Key, tuple[str, ...]]:
    """Each measurement, with the parts in which it is saved."""
    tuned = carriers(campaign.equipment, bench)
    states: list[State] = ["disabled", "carrier_on"]
    if campaign.equipment.carrier_off_state:
        states.append("carrier_off")
    served = {path.point for path in bench.path}
    plan: dict[Key, tuple[str, ...]] = {
        SpectrumKey(point, state, carrier): (WHOLE,)
        for point in bench.plan.points
        if point in served
        for state in states
        for carrier in tuned
    }
    # A month's log in a file says more than any that a run could take.
    if bench.plan.frequency_log and not campaign.frequency_log:
        plan |= dict.fromkeys(tuned, (WHOLE,))
    for pattern in bench.pattern:
        plan[PatternKey(pattern.direction, pattern.frequency)] = tuple(planes(pattern))
    _check(campaign.equipment, bench, plan)
    return plan


def planes(pattern: PatternPlan) -> dict[str, float]:
    return {f"plane {display.number(plane)} deg": plane for plane in pattern.planes}


def carrier_of(key: Key) -> float | None:
    """Where the terminal must transmit for this measurement, if it must."""
    if isinstance(key, PatternKey):
        return key.frequency_hz if key.direction == "transmit" else None
    return key.carrier_hz if isinstance(key, SpectrumKey) else key


def obstacle(equipment: Equipment, bench: Bench, key: Key) -> str | None:
    """Why `key` cannot be measured safely on this bench, if it cannot."""
    if (carrier := carrier_of(key)) is None:
        return None
    if problem := tuning_problem(equipment, carrier):
        return problem
    if bench.path_at(carrier, "on_axis") is None:
        return (
            f"each state is confirmed on the beam axis: add a [[bench.path]] with "
            f'point = "on_axis" whose range holds {display.hertz(carrier)}'
        )
    is_off = isinstance(key, SpectrumKey) and key.state == "carrier_off"
    if is_off and bench.terminal.control == "commands" and not bench.terminal.carrier_off:
        return (
            "add the carrier_off command to [bench.terminal], "
            "or carrier_off_state = false to [equipment]"
        )
    return None


def describe(key: Key) -> str:
    if isinstance(key, PatternKey):
        return f"{key.direction} pattern at {display.hertz(key.frequency_hz)}"
    if not isinstance(key, SpectrumKey):
        return f"frequency log at {display.hertz(key)}"
    kind = f"{key.point.replace('_', '-')} {'spot check' if key.probe else 'scan'}"
    return f"{kind}, {key.state.replace('_', ' ')}, at {display.hertz(key.carrier_hz or 0, 9)}"


def _check(equipment: Equipment, bench: Bench, plan: dict[Key, tuple[str, ...]]) -> None:
    problems = [obstacle(equipment, bench, key) for key in plan]
    if len({(each.direction, each.frequency) for each in bench.pattern}) < len(bench.pattern):
        problems.append("two patterns share a direction and a frequency: list their planes in one")
    if bench.positioner and any(getattr(key, "point", None) == "off_axis" for key in plan):
        low, high = bench.positioner.limits
        if not all(low <= angle <= high for angle in bench.plan.off_axis_angles):
            problems.append("off_axis_angles in [bench.plan] must lie in the positioner's limits")
    if problem := next(filter(None, problems), None):
        raise CampaignError(f"[bench]: {problem}")
