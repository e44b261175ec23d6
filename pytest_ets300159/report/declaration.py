"""The declaration and the conditions of test in words, as clause 4 asks a report to give them."""

from __future__ import annotations

from collections.abc import Callable

from ..campaign import Equipment
from ..campaign.declaration import Conditions
from ..common import display

Rows = list[tuple[str, str]]

_ZERO_CELSIUS = 273.15


def equipment_rows(equipment: Equipment) -> Rows:
    receive = [display.span(*band) for band in equipment.receive_bands]
    spillover = [" to ".join(map(display.degrees, sector)) for sector in equipment.spillover]
    return [
        ("Antenna diameter", f"{display.number(equipment.antenna_diameter)} m"),
        ("Transmit band", display.span(*equipment.transmit_band)),
        ("Receive bands", "; ".join(receive) or "none: transmit-only"),
        ("Nominated bandwidth", display.hertz(equipment.nominated_bandwidth)),
        ("Occupied bandwidth", display.hertz(equipment.occupied_bandwidth)),
        ("Simultaneous transmitters, N", str(equipment.simultaneous_transmitters)),
        ("Has a carrier-off state", "yes" if equipment.carrier_off_state else "no"),
        ("Spill-over ranges", "; ".join(spillover) or "none"),
        ("Orbit-plane relaxation", "claimed" if equipment.orbit_plane_antenna else "not claimed"),
        ("Optional specifications claimed", ", ".join(equipment.optional) or "none"),
    ]


def condition_rows(conditions: Conditions) -> Rows:
    rows = [
        ("Cable between the units", _quantity(conditions.cable_length, "m")),
        ("Temperature", _quantity(conditions.temperature, "°C", lambda k: k - _ZERO_CELSIUS)),
        ("Relative humidity", _quantity(conditions.humidity, "%")),
        ("Supply voltage", _quantity(conditions.supply_voltage, "V")),
    ]
    return rows + ([("Note", conditions.note)] if conditions.note else [])


def _quantity(value: float | None, unit: str, convert: Callable[[float], float] = float) -> str:
    return "" if value is None else f"{display.number(convert(value), 2)} {unit}"
