"""The evidence behind a result, as the report lists it."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...common import display
from ...evidence import FrequencyLog, Origin, Pattern, Spectrum
from ...evidence.frequency_log import SECONDS_A_DAY
from ...results import EvidenceRecord
from .styles import setup_text


def records_of(evidence: Iterable[Spectrum | Pattern | FrequencyLog]) -> tuple[EvidenceRecord, ...]:
    return tuple(dict.fromkeys(map(_record, evidence)))


def _record(item: Spectrum | Pattern | FrequencyLog) -> EvidenceRecord:
    if isinstance(item, FrequencyLog):
        days = display.number(float(np.ptp(np.nan_to_num(item.time_s))) / SECONDS_A_DAY, 2)
        uncertainty = None if item.uncertainty_hz is None else display.hertz(item.uncertainty_hz)
        span = f"over {days} days" if item.is_timed else "with no times"
        return _of(item.origin, f"{item.time_s.size} readings {span}", uncertainty)
    summary = _spectrum_summary(item) if isinstance(item, Spectrum) else _pattern_summary(item)
    decibels = item.uncertainty_db
    return _of(item.origin, summary, None if decibels is None else f"{display.number(decibels)} dB")


def _of(origin: Origin, summary: str, uncertainty: str | None) -> EvidenceRecord:
    notes = origin.notes + origin.doubts
    return EvidenceRecord(
        origin.name,
        summary,
        origin.files,
        origin.instrument,
        origin.corrections,
        uncertainty,
        notes,
    )


def _spectrum_summary(spectrum: Spectrum) -> str:
    frequency = spectrum.frequency_hz
    rbw = "unknown" if spectrum.rbw_hz is None else display.hertz(spectrum.rbw_hz)
    detector = (spectrum.detector or "unknown").replace("_", " ").replace("rms", "RMS")
    reach = display.span(frequency[0], frequency[-1])
    rows = f"{frequency.size} points"
    if spectrum.is_finals:
        rows = f"a table of {display.counted(frequency.size, 'final')}"
    summary = f"{reach}, {rows}, RBW {rbw}, {detector} detector"
    return "; ".join(filter(None, (summary, setup_text(spectrum.setup))))


def _pattern_summary(pattern: Pattern) -> str:
    parts = [
        f"{display.plane_name(cut.plane_deg)} from {display.degrees(cut.angle_deg[0])} to "
        f"{display.degrees(cut.angle_deg[-1])}, {cut.angle_deg.size} points"
        for cut in pattern.cuts
    ]
    parts += [f"raster of {each.x.size} × {each.y.size} points" for each in pattern.rasters]
    return f"{display.hertz(pattern.frequency_hz)}: {display.listed(parts, 3)}"
