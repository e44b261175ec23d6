"""Which cases a requirement has, from what the campaign offers. No evidence is read here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ..campaign import Equipment
from ..campaign.entries import OFF_AXIS_BEYOND_DEG, Direction, Point, State
from ..common import display
from ..evidence import Inventory, PatternKey, SpectrumKey
from ..results import Verdict
from .findings import Finding, Outcome
from .requirement import Case


def label(*parts: str | float | None) -> str:
    """A case's label, fit for a test id: "disabled-14.25GHz"."""
    words = (display.hertz(p, 9).replace(" ", "") if isinstance(p, float) else p for p in parts)
    return "-".join(filter(None, words))


def not_tested(name: str, reason: Finding) -> Case:
    return Case(name, settled=Outcome(Verdict.NOT_TESTED, (reason,)))


def spectrum_case(key: SpectrumKey) -> Case:
    carrier = None if key.carrier_hz is None else float(key.carrier_hz)
    return Case(label(key.state, carrier, "spot" if key.probe else None), spectrum=key)


def full_scans(inventory: Inventory, point: Point, state: State) -> list[SpectrumKey]:
    keys = inventory.spectra
    return [key for key in keys if (key.point, key.state, key.probe) == (point, state, False)]


def lone_spot_checks(inventory: Inventory) -> list[SpectrumKey]:
    """Those of a carrier on the axis that has no full scan to judge them with."""
    keys = (key for key in inventory.spectra if (key.point, key.state) == ("on_axis", "carrier_on"))
    return [key for key in keys if replace(key, probe=False) not in inventory.spectra]


def spectrum_cases(
    inventory: Inventory, point: Point, required: Sequence[State], optional: Sequence[State]
) -> list[Case]:
    """A case for each state and carrier on offer, and one not tested for each state missing."""
    cases: list[Case] = []
    for state in (*required, *optional):
        keys = [key for key in inventory.spectra if (key.point, key.state) == (point, state)]
        cases += map(spectrum_case, keys)
        if state in required and not full_scans(inventory, point, state):
            reason = Finding("no_spectrum", point=point, state=state)
            if any((key.point, key.state) == (point, state) for key in inventory.too_near_axis):
                reason = Finding("too_near_axis", angle=OFF_AXIS_BEYOND_DEG)
            cases.append(not_tested(state, reason))
    # Spot checks come last, as in the live run that added them.
    return sorted(cases, key=lambda case: bool(case.spectrum and case.spectrum.probe))


def bands_of(equipment: Equipment, direction: Direction) -> Sequence[tuple[float, float]]:
    return (equipment.transmit_band,) if direction == "transmit" else equipment.receive_bands


def patterns_in_band(
    equipment: Equipment, inventory: Inventory, direction: Direction
) -> list[PatternKey]:
    bands = bands_of(equipment, direction)
    keys = (key for key in inventory.patterns if key.direction == direction)
    return [key for key in keys if any(low <= key.frequency_hz <= high for low, high in bands)]


def no_pattern(inventory: Inventory, direction: Direction) -> Case:
    if outside := [key.frequency_hz for key in inventory.patterns if key.direction == direction]:
        return not_tested("", Finding("pattern_out_of_band", at=outside, direction=direction))
    return not_tested("", Finding("no_pattern", direction=direction))


def unmeasured_bands(
    equipment: Equipment, keys: Sequence[PatternKey], direction: Direction
) -> list[Case]:
    """A case that is not tested for each declared band that has none of `keys`."""
    return [
        not_tested(
            label(direction, float(low), "to", float(high)),
            Finding("no_pattern_in_band", band=(low, high), direction=direction),
        )
        for low, high in bands_of(equipment, direction)
        if not any(low <= key.frequency_hz <= high for key in keys)
    ]


def pattern_case(key: PatternKey) -> Case:
    return Case(label(key.direction, float(key.frequency_hz)), pattern=key)


def nearest(frequencies: Iterable[float], to: float) -> list[float]:
    """The nearest of `frequencies`; both, if two are equally near."""
    candidates = sorted(frequencies)
    least = min((abs(each - to) for each in candidates), default=0)
    return [each for each in candidates if abs(each - to) == least]
