"""The carrier's frequency over time, or against temperature and supply."""

from __future__ import annotations

from dataclasses import dataclass, field

import numpy as np

from .base import Floats, Origin, freeze, require_shape

SECONDS_A_DAY = 86400


@dataclass(frozen=True, eq=False)
class FrequencyLog:
    """Readings of the carrier's centre frequency. A NaN is a gap."""

    time_s: Floats
    """Seconds since the first reading; all NaN in a climate table, which has no times."""
    frequency_hz: Floats
    ageing_per_month: float | None = None
    """As a fraction of the frequency: 1e-7 for 0.1 ppm."""
    uncertainty_hz: float | None = None
    origin: Origin = field(default_factory=Origin)
    temperature_k: Floats | None = None
    supply_v: Floats | None = None
    """With `temperature_k`: at each reading, if the table gives them; NaN where a row does not."""
    row: Floats | None = None
    """Each reading's row under the table's headings, from 1, if that is not its place here."""
    resolution_hz: float | None = None
    """What the last digit of the readings is worth, where the file shows it."""

    def __post_init__(self) -> None:
        columns = "frequency_hz", "temperature_k", "supply_v", "row"
        freeze(self, "time_s", *columns)
        require_shape(self.time_s.shape, **{name: getattr(self, name) for name in columns})

    @property
    def is_timed(self) -> bool:
        return bool(np.isfinite(self.time_s).any())
