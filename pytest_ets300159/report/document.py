"""One unit's report: its sections, its declaration, and its numbered evidence and figures."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..campaign import Equipment
from ..campaign.declaration import Conditions
from ..campaign.lab import Lab
from ..common import display
from ..evidence import FileDigest
from ..judge.standard import Standard
from ..results import CaseResult, EvidenceRecord, Plot, RunResult
from . import digest
from .attachments import attachments_of
from .campaigns import ReportedUnit

Rows = list[tuple[str, str]]


class SetUp(NamedTuple):
    """What many measurements have in common, so that it is printed once."""

    corrections: tuple[str, ...]
    instrument: str | None
    uncertainty: str | None

    @classmethod
    def of(cls, record: EvidenceRecord) -> SetUp:
        return cls(record.corrections, record.instrument, record.uncertainty)


class Document:
    def __init__(
        self, run: RunResult, unit: ReportedUnit, standard: Standard, results_sha256: str
    ) -> None:
        self._unit, self._standard = unit, standard
        self._figures: dict[Plot, int] = {}
        campaign = unit.campaign
        self.results_sha256 = results_sha256
        self.lab = campaign.lab or Lab()
        self.issued = self.lab.issued or run.created[:10]
        self.instruments = campaign.instruments()
        self.equipment = _equipment_rows(campaign.equipment)
        self.conditions = _condition_rows(campaign.conditions)
        self.attachments = attachments_of(campaign)
        records = (each for _, case in digest.all_cases(unit.result) for each in case.evidence)
        self.evidence: dict[EvidenceRecord, str] = {
            record: f"E{number}" for number, record in enumerate(dict.fromkeys(records), 1)
        }
        set_ups = dict.fromkeys(map(SetUp.of, self.evidence))
        self.set_ups = {set_up: f"S{number}" for number, set_up in enumerate(set_ups, 1)}
        self.sections = {
            name: (number, title) for number, (name, title) in enumerate(self._sections(), 1)
        }

    def _sections(self) -> Iterator[tuple[str, str]]:
        """Each is the template of that name in templates/sections."""
        result = self._unit.result
        yield "summary", "Summary of results"
        if self._unit.findings:
            yield "gates", "Acceptance gates and baseline"
        yield "item", "Declaration and conditions"
        yield "method", "Method and decision rule"
        yield "results", "Results by requirement"
        if result.other_limits or result.own_results:
            yield "apart", f"Results outside {self._standard.title}"
        if result.checks:
            yield "checks", "Cross-checks of the evidence"
        yield "probes", "Software validation and probes"
        yield "measurements", "Instruments and measurements"
        if any(each.picture or each.problem for each in self.attachments):
            yield "photographs", "Photographs"
        yield "files", "Files and software"
        yield "authorisation", "Authorisation"

    @property
    def files(self) -> list[FileDigest]:
        """The campaign files, then every file that a result rests on."""
        measured = (file for record in self.evidence for file in record.files)
        attached = (FileDigest(each.name, each.sha256) for each in self.attachments if each.sha256)
        return list(dict.fromkeys((*self._unit.result.files, *measured, *attached)))

    @property
    def attachment_problems(self) -> list[str]:
        path = self._unit.result.path
        return [f"{path}: {each.problem}" for each in self.attachments if each.problem]

    def set_up_of(self, record: EvidenceRecord) -> str:
        return self.set_ups[SetUp.of(record)]

    def figure(self, plot: Plot) -> tuple[int, bool]:
        """A plot's number, and whether this is its first use. A repeat only refers back."""
        is_new = plot not in self._figures
        return self._figures.setdefault(plot, len(self._figures) + 1), is_new

    def uncertainties(self, case: CaseResult) -> list[str]:
        stated = (each.uncertainty and f"±{each.uncertainty}" for each in case.evidence)
        return list(dict.fromkeys(each or "not stated" for each in stated))


def _equipment_rows(equipment: Equipment) -> Rows:
    receive = [display.span(*band) for band in equipment.receive_bands]
    spillover = [" to ".join(map(display.degrees, sector)) for sector in equipment.spillover]
    return [
        ("Antenna diameter", f"{display.number(equipment.antenna_diameter)} m"),
        ("Transmit band", display.span(*equipment.transmit_band)),
        ("Receive bands", "; ".join(receive) or "none: transmit-only"),
        ("Nominated bandwidth", display.hertz(equipment.nominated_bandwidth)),
        ("Occupied bandwidth", display.hertz(equipment.occupied_bandwidth)),
        ("EIRP of the carrier", _quantity(equipment.eirp, "dBW")),
        ("Simultaneous transmitters, N", str(equipment.simultaneous_transmitters)),
        ("Has a carrier-off state", "yes" if equipment.carrier_off_state else "no"),
        ("Spill-over ranges", "; ".join(spillover) or "none"),
        ("Orbit-plane relaxation", "claimed" if equipment.orbit_plane_antenna else "not claimed"),
        ("Optional specifications claimed", ", ".join(equipment.optional) or "none"),
        ("Temperature range", " to ".join(map(display.celsius, equipment.temperature_range or ()))),
        ("Humidity range", _range(equipment.humidity_range, "%")),
        ("Supply range", _range(equipment.supply_range, "V")),
        ("Ancillary equipment", "; ".join(equipment.ancillary) or "none"),
    ]


def _condition_rows(conditions: Conditions) -> Rows:
    kelvin = conditions.temperature
    rows = [
        ("Cable between the units", _quantity(conditions.cable_length, "m")),
        ("Temperature", "" if kelvin is None else display.celsius(kelvin)),
        ("Relative humidity", _quantity(conditions.humidity, "%")),
        ("Supply voltage", _quantity(conditions.supply_voltage, "V")),
    ]
    return rows + ([("Note", conditions.note)] if conditions.note else [])


def _quantity(value: float | None, unit: str) -> str:
    return "" if value is None else f"{display.number(value, 2)} {unit}"


def _range(ends: tuple[float, float] | None, unit: str) -> str:
    return " to ".join(_quantity(end, unit) for end in ends or ())
