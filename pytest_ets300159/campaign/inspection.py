"""What an inspector found. Speeds are in km/h, pressure in hPa, temperature in kelvin."""

from __future__ import annotations

from .fields import AngleSize, Duration, Files, Flag, Pressure, Section, Speed, Temperature, Text


class Observation(Section):
    """What any inspection may add to its result."""

    method: Text | None = None
    by: Text | None = None
    date: Text | None = None
    note: Text | None = None
    attachments: Files = ()


class WindSurvival(Observation):
    speed: Speed
    parts_torn_away: Flag
    temperature: Temperature | None = None
    pressure: Pressure | None = None


class Bonding(Observation):
    takes_conductor: Flag


class PointingStability(Observation):
    speed: Speed
    gust: Speed
    gust_duration: Duration
    permanent_distortion: Flag
    repointing_needed: Flag


class Pointing(Observation):
    accuracy: AngleSize


class Polarisation(Observation):
    range: AngleSize | None = None
    continuous: Flag | None = None
    accuracy: AngleSize | None = None


class OrbitPlane(Observation):
    marked: Flag
    alignable: Flag
    accuracy: AngleSize


class ControlAndMonitoring(Observation):
    reference: Text


class Inspection(Section):
    wind_survival: WindSurvival | None = None
    bonding: Bonding | None = None
    pointing_stability: PointingStability | None = None
    pointing: Pointing | None = None
    polarisation: Polarisation | None = None
    orbit_plane: OrbitPlane | None = None
    control_and_monitoring: ControlAndMonitoring | None = None
