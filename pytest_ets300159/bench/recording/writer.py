"""One measurement on its way into a recording: each file is saved as soon as it is taken."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import asdict

import numpy as np

from ...common.errors import EvidenceError
from ...common.files import sha256_of_bytes, write_atomically
from ...evidence import Spectrum
from ...evidence.spectrum import GAUSSIAN_NOISE_BANDWIDTH
from ..drivers.protocols import SweepSettings, Trace
from ..drivers.rig import Arrangement
from ..plan import Key, describe
from .declaration import MEASURED
from .index import Measurement, now
from .reader import RawEntry, Recording


def slug(text: str) -> str:
    """Fit for a file's name on any system."""
    return re.sub(r"[^A-Za-z0-9.]+", "-", text).strip("-.")[:60]


def optional(value: float | None, key: str, unit: str) -> RawEntry:
    return {} if value is None else {key: f"{value!r} {unit}"}


class Writer:
    """It counts as evidence only once it is finished and in the index."""

    def __init__(
        self, recording: Recording, corrections: Mapping[str, object], key: Key, part: str
    ) -> None:
        """`corrections` are those of each path, as the recording's campaign would write them."""
        self._recording, self._corrections = recording, corrections
        self._measurement = Measurement(key=key, part=part, finished=now())
        title = slug(describe(key).replace(" at ", " ").replace(" GHz", "GHz"))
        self._folder = f"{MEASURED}/{len(recording.index.measurements) + 1:03}-{title}"

    def add_table(
        self, name: str, content: str, settings: RawEntry, entry: RawEntry | None = None
    ) -> str:
        """Save a file. With an `entry` it is evidence; without, it is only kept."""
        own = self._measurement
        file = f"{self._folder}/{len(own.files) + 1:02}-{slug(name)}.csv"
        write_atomically(self._recording.folder / file, content)
        own.files[file] = sha256_of_bytes(content.encode())
        own.settings[file] = {"time": now().isoformat(), **settings}
        if entry is not None:
            own.entries.append({"file": file, **entry})
        return file

    def add_check(self, name: str, trace: Trace, arrangement: Arrangement) -> None:
        """Keep a trace that is no evidence itself."""
        self.add_table(name, _as_csv(trace), described(arrangement, trace.settings))

    def add_sweep(
        self, trace: Trace, arrangement: Arrangement, entry: RawEntry, extra_attenuation_db: float
    ) -> Spectrum:
        """Save a trace's raw readings, and return them as the readers correct them to EIRP."""
        path, settings = arrangement.path, trace.settings
        entry = {
            **entry,
            "rbw": f"{settings.rbw_hz!r} Hz",
            "detector": settings.detector,
            "corrections": self._corrections[path.name],
            **optional(path.uncertainty, "uncertainty", "dB"),
        }
        if path.notch:
            entry["notch"] = True
        if path.noise_in_1_hz is not None:
            floor = path.noise_in_1_hz + max(extra_attenuation_db, 0) + noise_gain_db(settings)
            entry["noise_floor"] = f"{floor + 30:.2f} dBm"
        name = f"{path.name} {'cross' if arrangement.is_cross_polar else 'co'}"
        file = self.add_table(name, _as_csv(trace), described(arrangement, settings), entry)
        found = self._recording.read_spectra({"file": file, **entry})
        if found.errors:
            raise EvidenceError(found.errors[0])
        return found.items[0]

    def finish(self, instrument: str | None, error: str | None) -> None:
        own = self._measurement
        own.finished, own.instrument, own.error = now(), instrument, error
        if error:
            own.entries.clear()
        index = self._recording.index
        longer = index.model_copy(update={"measurements": [*index.measurements, own]})
        longer.save(self._recording.index_path)
        self._recording.index = longer


def described(arrangement: Arrangement, settings: SweepSettings) -> RawEntry:
    return {
        "path": arrangement.path.name,
        "angle_deg": arrangement.angle_deg,
        "polarisation": "cross" if arrangement.is_cross_polar else "co",
        "plane_deg": arrangement.plane_deg,
        **asdict(settings),
    }


def noise_gain_db(settings: SweepSettings) -> float:
    """How far noise reads above its power in 1 Hz: the filter's noise bandwidth, and the detector.

    The highest of N exponential powers averages ln N + 0.58 times their mean; 2 allows for scatter.
    """
    samples = max(settings.sweep_time_s * settings.count / settings.points * settings.rbw_hz, 1)
    peaking = math.log(samples) + 2 if settings.detector == "peak" else 1
    return 10 * math.log10(GAUSSIAN_NOISE_BANDWIDTH * settings.rbw_hz * peaking)


def _as_csv(trace: Trace) -> str:
    """Whole hertz, where the points allow, are much quicker to write and to read."""
    frequency = trace.frequency_hz.round(2)
    is_whole = not (frequency % 1).any()
    numbers: list[float] = [0.0] * (2 * frequency.size)
    numbers[::2] = (frequency.astype(np.int64) if is_whole else frequency).tolist()
    numbers[1::2] = trace.level_dbm.tolist()
    row = "%d,%.3f\n" if is_whole else "%.2f,%.3f\n"
    return "Frequency (Hz),Level (dBm)\n" + row * frequency.size % tuple(numbers)
