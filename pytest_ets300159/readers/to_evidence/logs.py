"""From a [[frequency_log]] entry to logs."""

from __future__ import annotations

import numpy as np

from ...campaign.entries import LogEntry
from ...campaign.fields import FileRef
from ...common import display
from ...common.errors import EvidenceError
from ...evidence import Found, FrequencyLog, Origin
from ...evidence.base import Floats
from ...rf.intervals import Flags
from ..content import Hints
from ..file_cache import FileCache, from_each


def load_logs(entry: LogEntry, cache: FileCache) -> Found[FrequencyLog]:
    """A log for each of the entry's files, and a message for each that cannot be used."""
    return from_each(entry.file, lambda file: [_log(entry, file, cache)])


def _log(entry: LogEntry, file: FileRef, cache: FileCache) -> FrequencyLog:
    content = cache.read(file, Hints.of("frequency_log", entry))
    assert content.log is not None
    frequency, notes = content.log.frequency_hz, [entry.note, *content.log.notes]
    if content.log.in_ppm:
        frequency = frequency * 1e-6 * entry.carrier
    typical = float(np.nanmedian(frequency))
    if content.log.is_offset and abs(typical) < entry.carrier / 2:
        frequency = frequency + entry.carrier
        notes.append(f"the readings are errors from {display.hertz(entry.carrier)}")
    elif not _is_possible(typical, entry.carrier):
        raise EvidenceError(
            f"its readings are about {display.hertz(typical)}, but its entry says carrier = "
            f'"{display.hertz(entry.carrier)}": check their unit, or head a column of errors '
            '"Frequency error (Hz)"'
        )
    is_dropout = np.isfinite(frequency) & ~_is_possible(frequency, entry.carrier)
    if count := int(is_dropout.sum()):
        frequency = np.where(is_dropout, np.nan, frequency)
        notes.append(f"{display.counted(count, 'impossible reading')} taken as blank")
    origin = Origin(file.name, (content.file,), notes=tuple(filter(None, notes)))
    log = content.log
    return FrequencyLog(
        log.time_s,
        frequency,
        entry.ageing,
        entry.uncertainty,
        origin,
        log.temperature_k,
        log.supply_v,
        log.row,
        log.resolution and log.resolution * (1e-6 * entry.carrier if log.in_ppm else 1),
    )


def _is_possible(frequency: Floats | float, carrier: float) -> Flags:
    """No carrier drifts by an octave. A counter that loses it writes 0."""
    return np.asarray((frequency > carrier / 2) & (frequency < 2 * carrier))
