"""The `[bench]` table: the instruments, the paths to them, and what they are to measure."""

from __future__ import annotations

import datetime
import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, PrivateAttr, model_validator

from . import lab
from .entries import Correction, Direction, Point
from .fields import (
    Angle,
    AngleSize,
    Band,
    Count,
    Decibels,
    Duration,
    Flag,
    Fraction,
    Frequency,
    FrequencyError,
    FrequencyOffset,
    Gain,
    Power,
    Section,
    Text,
    Texts,
    Word,
)

PLACEHOLDER = re.compile(r"\{(hz|khz|mhz|ghz|deg)(?::(0?\d{0,2}\.\df))?\}")


def _command(*placeholders: str) -> AfterValidator:
    def check(text: str) -> str:
        if not text.strip() or not text.isascii():
            raise ValueError("write the command in plain ASCII")
        used = {match[1] for match in PLACEHOLDER.finditer(text)}
        if placeholders and not (used and used <= set(placeholders)):
            raise ValueError(f"mark where the value goes with {{{'}, {'.join(placeholders)}}}")
        return text

    return AfterValidator(check)


def _stop_bits(count: float) -> float:
    if count not in (1, 1.5, 2):
        raise ValueError("give 1, 1.5 or 2")
    return count


Command = Annotated[Text, _command()]
FrequencyCommand = Annotated[Text, _command("hz", "khz", "mhz", "ghz")]
AngleCommand = Annotated[Text, _command("deg")]
Timeout = Annotated[Duration, Field(gt=0)]
AnalyserCheck = Literal["alignment", "reference", "level_offset", "external_gain", "corrections"]


class Connection(Section):
    resource: Text
    baud_rate: Count | None = None
    data_bits: Annotated[int, Field(strict=True, ge=5, le=8)] | None = None
    parity: Annotated[Literal["none", "even", "odd", "mark", "space"], Word] | None = None
    stop_bits: Annotated[float, Field(strict=True), AfterValidator(_stop_bits)] | None = None
    pause: Duration = 0.0
    """Before each command, for a device that loses one that comes too soon."""
    write_termination: Text = "\n"
    read_termination: Text | None = None
    """None for what the driver expects."""


class Calibrated(Connection):
    control: Annotated[Literal["commands", "hook"], Word] = "commands"
    name: Text | None = None
    serial: Text | None = None
    calibrated: datetime.date | None = None
    calibration_due: datetime.date | None = None
    certificate: Text | None = None

    def described(self, role: str, identity: str | None) -> lab.Instrument:
        """As declared, and as it named itself: maker, model, serial number and firmware."""
        parts = [part.strip() for part in (identity or "").split(",")]
        own_serial = parts.pop(2) if len(parts) > 2 else None
        own_name = " ".join(parts)
        name = self.name or role.capitalize()
        return lab.Instrument(
            name=f"{name}: {own_name}" if own_name else name,
            serial=own_serial if own_serial not in (None, "", "0") else self.serial,
            calibrated=self.calibrated,
            calibration_due=self.calibration_due,
            certificate=self.certificate,
        )


class AnalyserSetup(Calibrated):
    attenuation: Annotated[Decibels, Field(le=70)] = 10.0
    most_points: Annotated[int, Field(strict=True, ge=1001, le=100_001)] = 20_001
    newline_after_block: Flag = True
    checked_by_hand: tuple[Annotated[AnalyserCheck, Word], ...] = ()
    """Of no effect unless the analyser does not know the query."""
    fft: Flag = False
    """A hook's analyser that works by FFT, so that no filter has to settle."""

    @model_validator(mode="after")
    def _is_swept_by_us(self) -> Self:
        if self.fft and self.control != "hook":
            raise ValueError('fft is only for control = "hook": remove it')
        return self


class PositionerSetup(Calibrated):
    model: Annotated[Literal["ets_2090", "emcenter", "maturo", "innco", "rotctld"], Word] | None = (
        None
    )
    limits: tuple[Angle, Angle]
    """Of its travel, from the beam axis."""
    boresight: Angle = 0.0
    """What it reads when the beam points at the measuring antenna."""
    axis: Annotated[Text, Field(pattern=r"^[A-Z0-9]{1,4}$")] = "1"
    tolerance: Annotated[AngleSize, Field(gt=0)] = 0.05
    poll: Duration = 0.1

    @model_validator(mode="after")
    def _can_be_driven(self) -> Self:
        if self.control == "commands" and self.model is None:
            raise ValueError('add its model, or set control = "hook"')
        if not self.limits[0] <= 0 <= self.limits[1]:
            raise ValueError('limits are angles from the beam axis, like ["-180 deg", "180 deg"]')
        return self


class CommandPort(Connection):
    resource: Text | None = None  # type: ignore[assignment]
    identity_query: Command | None = None
    accepted: Texts = ()
    """For a device that answers every command: a good answer contains one of these."""


class StateReplies(Section):
    carrier_on: Text = "carrier_on"
    carrier_off: Text = "carrier_off"
    disabled: Text = "disabled"


class TerminalSetup(CommandPort):
    control: Annotated[Literal["commands", "operator", "hook"], Word] = "commands"
    eirp: Power
    """Of the carrier on the beam axis, in dBW."""
    eirp_tolerance: Annotated[Decibels, Field(le=6)] = 3.0
    ageing: Fraction | None = None
    settle: Duration = 1.0
    oscillator: FrequencyOffset = 0.0
    """Taken off the carrier for a modem that is tuned at its intermediate frequency."""
    tune: FrequencyCommand | None = None
    carrier_on: Command | None = None
    carrier_off: Command | None = None
    disabled: Command | None = None
    state_query: Command | None = None
    state_replies: StateReplies = Field(default_factory=StateReplies)

    @model_validator(mode="after")
    def _can_be_controlled(self) -> Self:
        needed = ("resource", "tune", "carrier_on", "disabled")
        missing = [key for key in needed if getattr(self, key) is None]
        if self.control == "commands" and missing:
            raise ValueError(f'add {", ".join(missing)}, or set control to "operator" or "hook"')
        return self


class RigSetup(CommandPort):
    """Switches, rotators and the range's source. What has no command is asked of the operator."""

    resource: Text
    plane: AngleCommand | None = None
    co_polar: Command | None = None
    cross_polar: Command | None = None
    source_on: FrequencyCommand | None = None
    source_off: Command | None = None
    done_query: Command | None = None


class MeasuringPath(Section):
    """A horn, amplifiers and cables, and the frequencies that they serve."""

    name: Text
    point: Annotated[Literal["off_axis", "on_axis", "receive"], Word]
    range: Band
    corrections: tuple[Correction, ...] = ()
    select: Command | None = None
    notch: Flag = False
    """A filter takes the carrier out, so its absence is no sign of a loose cable."""
    attenuation: Annotated[Decibels, Field(le=70)] | None = None
    noise_in_1_hz: Power | None = None
    """At the analyser's input with the terminal unpowered, in dBW."""
    uncertainty: Decibels | None = None

    @model_validator(mode="after")
    def _leads_to_eirp(self) -> Self:
        if self.point != "receive" and not self.corrections:
            raise ValueError("give the corrections that lead from the analyser's reading to EIRP")
        return self


class PatternPlan(Section):
    direction: Annotated[Direction, Word]
    frequency: Frequency
    gain: Gain
    """On the beam axis: cuts are relative."""
    planes: Annotated[tuple[Angle, ...], Field(min_length=1)] = (0.0, 45.0, 90.0)
    whole_planes: Count = 1
    """How many of them, from the first, are cut over the positioner's whole travel."""
    step: Annotated[AngleSize, Field(ge=0.01)] | None = None
    uncertainty: Decibels | None = None

    @property
    def point(self) -> str:
        """That of the path which it is measured through."""
        return "on_axis" if self.direction == "transmit" else "receive"

    def is_whole(self, plane_deg: float) -> bool:
        return plane_deg in self.planes[: self.whole_planes]


class Plan(Section):
    """What overrides the default plan."""

    carriers: Annotated[tuple[Frequency, ...], Field(min_length=1)] | None = None
    points: tuple[Annotated[Point, Word], ...] = ("off_axis", "on_axis")
    off_axis_angles: Annotated[tuple[Angle, ...], Field(min_length=1)] = (30.0,)
    polarisations: Annotated[tuple[Literal["co", "cross"], ...], Field(min_length=1)] = (
        "co",
        "cross",
    )
    refine: Flag = True
    """False takes the fine scan everywhere, in place of a quick scan first."""
    burst_period: Annotated[Duration, Field(le=3600)] = 0.25
    """The quick scan watches each stretch for at least this long,"""
    burst_sweeps: Annotated[Count, Field(le=1000)] = 10
    """and holds the maximum of this many sweeps."""
    intermodulation: tuple[Band, ...] = ()
    frequency_log: Flag = True
    log_duration: Duration = 600.0
    frequency_uncertainty: FrequencyError | None = None

    @model_validator(mode="after")
    def _is_off_axis(self) -> Self:
        if not all(7 < abs(angle) < 353 for angle in self.off_axis_angles):
            raise ValueError("off_axis_angles must be more than 7 deg from the beam axis")
        return self


class Bench(Section):
    analyser: AnalyserSetup
    terminal: TerminalSetup
    path: Annotated[tuple[MeasuringPath, ...], Field(min_length=1)]
    positioner: PositionerSetup | None = None
    rig: RigSetup | None = None
    pattern: tuple[PatternPlan, ...] = ()
    plan: Plan = Field(default_factory=Plan)
    visa: Text = "@py"
    timeout: Timeout = 10.0

    _identities: dict[str, str] = PrivateAttr(default_factory=dict)
    _earlier: list[lab.Instrument] = PrivateAttr(default_factory=list)

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if len({path.name for path in self.path}) < len(self.path):
            raise ValueError("give each [[bench.path]] a name of its own")
        if not self.rig and any(path.select for path in self.path):
            raise ValueError("a path's select command is sent to [bench.rig]: add that table")
        if self.pattern and not self.positioner:
            raise ValueError("a [[bench.pattern]] needs a [bench.positioner]")
        for each in self.pattern:
            if self.path_at(each.frequency, each.point) is None:
                raise ValueError(
                    f"a {each.direction} pattern needs a [[bench.path]] with "
                    f'point = "{each.point}" whose range holds its frequency'
                )
        return self

    def resources(self) -> dict[str, str]:
        """Of each role that has one, as written."""
        setups = {"analyser": self.analyser, "positioner": self.positioner}
        ports = {"terminal": self.terminal, "rig": self.rig}
        return {role: it.resource for role, it in (setups | ports).items() if it and it.resource}

    def path_at(self, frequency_hz: float, point: str) -> MeasuringPath | None:
        serving = (path for path in self.path if path.range[0] <= frequency_hz <= path.range[1])
        return next((path for path in serving if path.point == point), None)

    def note_identity(self, role: str, identity: str) -> None:
        """Keep what an instrument said of itself, which is not known until it is connected."""
        self._identities[role] = identity

    def note_earlier(self, instruments: list[lab.Instrument]) -> None:
        """Keep the instruments of a recording that is resumed."""
        self._earlier[:] = instruments

    def instruments(self) -> tuple[lab.Instrument, ...]:
        roles = {"analyser": self.analyser, "positioner": self.positioner}
        present = [
            setup.described(role, self._identities.get(role))
            for role, setup in roles.items()
            if setup is not None and (self._identities or not self._earlier)
        ]
        return (*self._earlier, *(each for each in present if each not in self._earlier))
