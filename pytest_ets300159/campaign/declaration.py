"""What is declared rather than measured: the equipment, the conditions and how to judge."""

from __future__ import annotations

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from .fields import (
    Band,
    Count,
    Decibels,
    Flag,
    Frequency,
    Length,
    OffAxis,
    Percentage,
    Power,
    Section,
    Sector,
    Temperature,
    Text,
    Texts,
    Voltage,
    Word,
    ascending,
)


def _claim(value: object, info: ValidationInfo) -> object:
    """A misspelt claim would leave its requirement unjudged, as not applicable."""
    claims = (info.context or {}).get("claims")
    if claims is None or value in claims:
        return value
    if not claims:
        raise ValueError("the standard has no optional specification: remove it")
    *others, last = map(repr, claims)
    choices = f"{', '.join(others)} or {last}" if others else last
    raise ValueError(f"must be {choices}, not {value!r}".replace("'", '"'))


class Equipment(Section):
    """The manufacturer's declaration, in hertz, metres and degrees."""

    manufacturer: Text
    model: Text
    antenna_diameter: Length
    simultaneous_transmitters: Count
    nominated_bandwidth: Frequency
    occupied_bandwidth: Frequency
    serial: Text | None = None
    description: Text | None = None
    transmit_band: Band = (14.0e9, 14.5e9)
    receive_bands: tuple[Band, ...] = ((10.7e9, 11.7e9), (12.5e9, 12.75e9))
    carrier_off_state: Flag = True
    spillover: tuple[Sector, ...] = ()
    orbit_plane_antenna: Flag = False
    optional: tuple[Annotated[str, BeforeValidator(_claim)], ...] = ()
    eirp: Power | None = None
    """Of the carrier on the axis, in dBW."""
    temperature_range: (
        Annotated[tuple[Temperature, Temperature], AfterValidator(ascending)] | None
    ) = None
    humidity_range: Annotated[tuple[Percentage, Percentage], AfterValidator(ascending)] | None = (
        None
    )
    supply_range: Annotated[tuple[Voltage, Voltage], AfterValidator(ascending)] | None = None
    ancillary: Texts = ()

    def nominated_band(self, carrier_hz: float) -> tuple[float, float]:
        """The edges of the nominated band when the terminal is tuned to `carrier_hz`."""
        half = self.nominated_bandwidth / 2
        return carrier_hz - half, carrier_hz + half


class Conditions(Section):
    """The operating conditions of the test, in metres, kelvin, per cent and volts."""

    cable_length: Length | None = None
    temperature: Temperature | None = None
    humidity: Percentage | None = None
    supply_voltage: Voltage | None = None
    note: Text | None = None


def _reason(value: object) -> str | None:
    """`false` withdraws the waiver of a file that this one extends."""
    if value is False:
        return None
    if not isinstance(value, str) or not value.strip():
        raise ValueError('say in quotes why the check does not hold here, like "A compact range"')
    return value.strip()


Reason = Annotated[str | None, BeforeValidator(_reason)]


class Waivers(Section):
    """For each cross-check, the laboratory's reason for setting it aside."""

    no_corrections: Reason = None
    below_thermal_noise: Reason = None
    carrier_power: Reason = None
    carrier_unseen: Reason = None
    unmodulated: Reason = None
    near_field: Reason = None
    terminal_gain: Reason = None
    antenna_gain: Reason = None
    cross_polar_reference: Reason = None
    side_lobe_spur: Reason = None


class Judgement(Section):
    """The decision rule, and the readings of the standard that a user may set."""

    decision_rule: Annotated[Literal["shared_risk", "guard_band"], Word] = "shared_risk"
    peak_prominence: Annotated[Decibels, Field(gt=0)] = 2.0
    peak_windows: tuple[OffAxis, ...] = ()
    noise_floor_clearance: Decibels = 6.0
    waive: Waivers = Waivers()
