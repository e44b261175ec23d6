"""Logging the carrier's frequency: its centroid, since no counter follows a modulated carrier."""

from __future__ import annotations

import time
from collections.abc import Callable

import numpy as np

from ...evidence import Spectrum
from ..instruments import Instruments
from ..recording.reader import RawEntry
from ..recording.writer import Writer, optional
from .carrier_check import CarrierCheck

READING_S = 5.0
_INTERVALS = 20
_SKIRT_DB = 20.0


def log_frequency(
    instruments: Instruments, writer: Writer, carrier_hz: float, advance: Callable[[float], None]
) -> None:
    bench, check = instruments.bench, CarrierCheck(instruments, writer, carrier_hz)
    intervals = _INTERVALS if bench.plan.log_duration else 1
    rows = []
    with check.holding("carrier_on"):
        started = time.monotonic()
        for count in range(intervals + 1):
            due = started + bench.plan.log_duration * count / intervals
            time.sleep(max(due - time.monotonic(), 0))
            spectrum = check.look("carrier_on", READING_S)
            check.judge("carrier_on", spectrum)
            rows.append(f"{time.monotonic() - started:.6f},{_centroid(spectrum):.0f}\n")
            advance(count / intervals)
    ageing = bench.terminal.ageing
    entry = {
        "carrier": f"{carrier_hz!r} Hz",
        **optional(None if ageing is None else round(ageing * 1e6, 12), "ageing", "ppm"),
        **optional(bench.plan.frequency_uncertainty, "uncertainty", "Hz"),
    }
    settings: RawEntry = {"frequency_reference": instruments.analyser.reference}
    writer.add_table("log", "Time (s),Frequency (Hz)\n" + "".join(rows), settings, entry)


def _centroid(spectrum: Spectrum) -> float:
    level = spectrum.eirp_dbw - spectrum.eirp_dbw.max()
    power = np.where(level > -_SKIRT_DB, 10 ** (level / 10), 0)
    return float(np.average(spectrum.frequency_hz, weights=power))
