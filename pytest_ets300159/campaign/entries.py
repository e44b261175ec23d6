"""The entries that name measurement files: spectra, patterns and frequency logs."""

from __future__ import annotations

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from . import quantities
from .fields import (
    Angle,
    AngleSize,
    Band,
    Count,
    Decibels,
    File,
    FileRef,
    Files,
    Flag,
    Fraction,
    Frequency,
    FrequencyError,
    FrequencyOffset,
    Gain,
    Length,
    Section,
    Temperature,
    Text,
    Voltage,
    Word,
    value_or_file,
)
from .quantities import Level

Point = Literal["off_axis", "on_axis"]
State = Literal["carrier_on", "carrier_off", "disabled"]
Direction = Literal["transmit", "receive"]

OFF_AXIS_BEYOND_DEG = 7.0
"""What `point = "off_axis"` means. An entry that states a smaller angle is left out."""


def _level_unit(value: object) -> str:
    unit = quantities.level_unit(value) if isinstance(value, str) else None
    if unit is None:
        raise ValueError(f"use one of {', '.join(quantities.LEVEL_UNITS)}, not {value!r}")
    return unit


def _pattern_unit(value: object) -> str:
    unit = {"dbi": "dBi", "db": "dB"}.get(quantities.fold_unit(str(value)))
    if unit is None:
        raise ValueError(f'use "dBi", or "dB" for relative levels, not {value!r}')
    return unit


def _pattern_level(value: object) -> Level:
    """In any unit of decibels, since it is on the scale of the pattern's file."""
    parts = quantities.split_quantity(value) if isinstance(value, str) else None
    if not parts or not quantities.fold_unit(parts[1]).startswith("db"):
        raise ValueError(f'write it as the file would show it, like "-65 dB", not {value!r}')
    unit = quantities.fold_unit(parts[1])
    return Level(float(parts[0]), {"dbi": "dBi", "db": "dB"}.get(unit, parts[1]))


def _elevation(value: object) -> float:
    degrees = quantities.ANGLE.parse(value)
    if not 0 <= degrees < 90:
        raise ValueError(f"write the angle above the horizon, under 90 deg, not {value!r}")
    return degrees


def _spelling_of(dimension: quantities.Dimension) -> BeforeValidator:
    return BeforeValidator(dimension.spelling)


def _loss(value: object) -> float:
    loss = quantities.DECIBELS.parse(value)
    if loss < 0:
        raise ValueError(
            f'a loss is written as a positive number, "{-loss:g} dB"; an amplifier goes under gain'
        )
    return loss


def _duty_cycle(value: object) -> float:
    """As a share of the time."""
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    share = float(str(value)) if is_number else quantities.PERCENTAGE.parse(value) / 100
    if not 0 < share <= 1:
        raise ValueError(f'write a share of the time, like "25 %" or 0.25, not {value!r}')
    return share


LossTerm = Annotated[float | FileRef, PlainValidator(value_or_file(_loss))]
GainTerm = Annotated[float | FileRef, PlainValidator(value_or_file(quantities.parse_gain))]
FactorTerm = Annotated[
    float | FileRef, PlainValidator(value_or_file(quantities.ANTENNA_FACTOR.parse))
]
NoiseFloor = Annotated[Level | FileRef, PlainValidator(value_or_file(Level.parse))]


class Columns(Section):
    """Which column holds what: its heading, its number from 1, or its spreadsheet letter."""

    frequency: Count | Text | None = None
    level: Count | Text | None = None
    time: Count | Text | None = None
    angle: Count | Text | None = None
    plane: Count | Text | None = None
    azimuth: Count | Text | None = None
    elevation: Count | Text | None = None
    co: Count | Text | None = None
    cross: Count | Text | None = None
    temperature: Count | Text | None = None
    supply_voltage: Count | Text | None = None


class TableKeys(Section):
    """What a plain table may leave unsaid."""

    sheet: Count | Text | None = None
    columns: Columns | None = None
    frequency_unit: Annotated[str, _spelling_of(quantities.FREQUENCY)] | None = None
    decimal: Annotated[Literal["point", "comma"], Word] | None = None


class Correction(TableKeys):
    """One step from a reading towards EIRP: a value in dB (metres for `distance`), or a table."""

    loss: LossTerm | None = None
    gain: GainTerm | None = None
    antenna_factor: FactorTerm | None = None
    terminal_gain: GainTerm | None = None
    distance: Length | None = None

    @model_validator(mode="after")
    def _says_something(self) -> Self:
        if not self.model_fields_set - set(TableKeys.model_fields):
            raise ValueError("give loss, gain, antenna_factor, terminal_gain or distance")
        return self


class Entry(TableKeys):
    """What every entry has."""

    file: Annotated[Files, Field(min_length=1)]
    note: Text | None = None


class SpectrumEntry(Entry):
    point: Annotated[Point, Word]
    state: Annotated[State, Word]
    carrier: Frequency | None = None
    rbw: Frequency | None = None
    detector: Annotated[Literal["peak", "rms", "sample"], Word] | None = None
    unit: Annotated[str, BeforeValidator(_level_unit)] | None = None
    noise_bandwidth_factor: Annotated[float, Field(strict=True, ge=0.7, le=1.3)] | None = None
    trace: Count | Text | None = None
    angle: Angle | None = None
    frequency_offset: FrequencyOffset = 0.0
    corrections: tuple[Correction, ...] = ()
    noise_floor: NoiseFloor | None = None
    intermodulation: tuple[Band, ...] = ()
    uncertainty: Decibels | None = None
    frequency_uncertainty: FrequencyError | None = None
    probe: Flag = False
    polarisation: Text | None = None
    temperature: Temperature | None = None
    supply_voltage: Voltage | None = None
    finals: Flag = False
    notch: Flag = False
    duty_cycle: Annotated[float, BeforeValidator(_duty_cycle)] | None = None

    @model_validator(mode="after")
    def _has_carrier(self) -> Self:
        if self.point == "on_axis" and self.carrier is None:
            raise ValueError(
                'an on-axis spectrum needs the centre of the nominated band: carrier = "14.25 GHz"'
            )
        return self


class PatternEntry(Entry):
    direction: Annotated[Direction, Word]
    frequency: Frequency
    plane: Angle | None = None
    gain: Gain | None = None
    cross_file: File | None = None
    set: Count | None = None
    unit: Annotated[str, BeforeValidator(_pattern_unit)] | None = None
    angle_unit: Annotated[Literal["deg", "rad"], Word] | None = None
    co_polar: Annotated[Literal["x", "y"], Word] | None = None
    align: Flag = True
    uncertainty: Decibels | None = None
    angle_uncertainty: AngleSize | None = None
    noise_floor: Annotated[Level, PlainValidator(_pattern_level)] | None = None
    elevation: Annotated[float, BeforeValidator(_elevation)] | None = None


class LogEntry(Entry):
    carrier: Frequency
    ageing: Fraction | None = None
    time_unit: Annotated[str, _spelling_of(quantities.DURATION)] | None = None
    date_order: Annotated[Literal["dmy", "mdy", "ymd"], Word] | None = None
    uncertainty: FrequencyError | None = None
