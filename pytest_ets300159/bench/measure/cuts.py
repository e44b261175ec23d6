"""Measuring a pattern cut: the positioner steps, and the analyser reads the level in zero span."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...campaign import Equipment
from ...campaign.bench import PatternPlan
from ...common import display
from ...common.errors import BenchError
from ...evidence.base import Floats
from ...rf.pattern.cuts import finest_needed_step
from ..drivers.protocols import SweepSettings
from ..drivers.rig import Arrangement
from ..instruments import Instruments
from ..recording.writer import Writer, described, optional
from .carrier_check import CarrierCheck
from .sweeps import rbw_at_most

_NEAR_DEG = 21.0
"""Past the adjacent satellites."""
_CROSS_DEG = 10.0
"""Past the end of every cross-polar table."""
_MAIN_BEAM_STEPS = 8
_SOURCE_RBW_HZ = 100e3
_READING_S = 0.02
_SAMPLES = 10_000
"""A modulated carrier is noise: so many samples steady its level to 0.05 dB."""
_LOWEST_LIMIT_DBI = -10.0
_DRIFT_DB = 0.5
_SEEN_DB = 3.0
_POINT_S = 0.7


def angles(
    equipment: Equipment, plan: PatternPlan, reach: tuple[float, float], resolution_deg: float
) -> list[float]:
    """Steps that the positioner can make, of at most λ/(4D), and half that in the main beam."""
    wanted = plan.step or finest_needed_step(plan.frequency, equipment.antenna_diameter)
    step = max(math.floor(wanted / resolution_deg + 1e-9), 1)
    low = math.ceil(reach[0] / resolution_deg - 1e-9)
    high = math.floor(reach[1] / resolution_deg + 1e-9)
    beam = _MAIN_BEAM_STEPS * step
    ticks = {*range(low + -low % step, high, step), *range(-beam, beam, max(step // 2, 1))}
    return [round(n * resolution_deg, 6) for n in sorted({low, high, *ticks}) if low <= n <= high]


def estimate_s(equipment: Equipment, plan: PatternPlan, plane_deg: float) -> float:
    degrees = 2 * _CROSS_DEG + (360 if plan.is_whole(plane_deg) else 2 * _NEAR_DEG)
    step = plan.step or finest_needed_step(plan.frequency, equipment.antenna_diameter)
    return _POINT_S * degrees / step


class Cutter:
    """One plane in both polarisations. Only a whole plane's co-polar cut goes all the way."""

    def __init__(
        self,
        instruments: Instruments,
        writer: Writer,
        plan: PatternPlan,
        plane_deg: float,
        advance: Callable[[float], None],
    ) -> None:
        self._instruments, self._writer, self._plan, self._advance = (
            instruments,
            writer,
            plan,
            advance,
        )
        transmits = plan.direction == "transmit"
        path = instruments.bench.path_at(plan.frequency, plan.point)
        assert path is not None
        self._carrier_hz = plan.frequency if transmits else None
        source_hz = None if transmits else plan.frequency
        self._on_axis = Arrangement(path, plane_deg=plane_deg, source_hz=source_hz)
        rbw = rbw_at_most(instruments.equipment.occupied_bandwidth) if transmits else _SOURCE_RBW_HZ
        attenuation = instruments.attenuation(self._on_axis)
        reading_s = max(_READING_S, _SAMPLES / rbw if transmits else 0)
        self._settings = self._read_back = SweepSettings(
            plan.frequency, plan.frequency, 101, rbw, "rms", reading_s, attenuation
        )

    def measure(self) -> None:
        with contextlib.ExitStack() as checks:
            if self._carrier_hz is not None:
                plane = self._on_axis.plane_deg
                check = CarrierCheck(self._instruments, self._writer, self._carrier_hz, plane)
                checks.enter_context(check.holding("carrier_on"))
            self._measure()

    def _measure(self) -> None:
        is_whole = self._plan.is_whole(self._on_axis.plane_deg)
        co_angles = self._angles(180 if is_whole else _NEAR_DEG)
        cross_angles = [angle for angle in co_angles if abs(angle) <= _CROSS_DEG]
        before = self._reference()
        noise = self._noise(before)
        share = len(co_angles) / (len(co_angles) + len(cross_angles))
        co = self._cut(False, co_angles, 0, share)
        cross = self._cut(True, cross_angles, share, 1)
        if abs(drift := self._reference() - before) > _DRIFT_DB:
            raise BenchError(
                f"the level on the axis changed by {drift:+.1f} dB during the cut: let the "
                "equipment warm up, and check the transmitter, the cables and the positioner's "
                "backlash"
            )
        if cross[:, 1].max() < noise + _SEEN_DB:
            raise BenchError(
                "the cross-polar cut shows only noise: check the signal and the cables"
            )
        self._save(co, cross, co_angles.index(cross_angles[0]))

    def _angles(self, furthest_deg: float) -> list[float]:
        positioner = self._instruments.positioner
        assert positioner is not None
        low, high = positioner.limits()
        reach = max(low, -furthest_deg), min(high, furthest_deg)
        return angles(self._instruments.equipment, self._plan, reach, positioner.resolution_deg)

    def _reference(self) -> float:
        self._instruments.arrange(self._on_axis, "carrier_on", self._carrier_hz)
        return self._level()

    def _noise(self, on_axis_dbm: float) -> float:
        """Beside the signal. Noise that reached the lowest limit would pass for side lobes."""
        tuned = self._settings
        beside = (
            tuned.start_hz + 3 * self._instruments.equipment.nominated_bandwidth + 20 * tuned.rbw_hz
        )
        self._settings = replace(tuned, start_hz=beside, stop_hz=beside)
        noise, self._settings = self._level(), tuned
        needed = self._plan.gain - _LOWEST_LIMIT_DBI
        if (clear := on_axis_dbm - noise) < needed:
            raise BenchError(
                f"the signal at {display.hertz(tuned.start_hz)} is {clear:.0f} dB above the noise, "
                f"and the pattern needs {needed:.0f} dB: check the source, pointing and path"
            )
        return noise

    def _level(self) -> float:
        trace = self._instruments.sweep(self._settings)
        self._read_back = trace.settings
        # Attenuation that was needed once is kept, to spare the attenuator.
        if trace.settings.attenuation_db > self._settings.attenuation_db:
            self._settings = replace(self._settings, attenuation_db=trace.settings.attenuation_db)
        return float(10 * np.log10(np.mean(10 ** (trace.level_dbm / 10))))

    def _cut(self, is_cross: bool, wanted: list[float], start: float, end: float) -> Floats:
        """Rows of angle as read back, and level. Always in one direction, against backlash."""
        arrangement = replace(self._on_axis, angle_deg=wanted[0], is_cross_polar=is_cross)
        self._instruments.arrange(arrangement, "carrier_on", self._carrier_hz)
        rows = []
        for count, angle in enumerate(wanted):
            rows.append((self._instruments.turn(angle), self._level()))
            self._advance(start + (end - start) * count / len(wanted))
        return np.array(rows)

    def _save(self, co: Floats, cross: Floats, first_cross: int) -> None:
        if (np.diff(co[:, 0]) <= 0).any():
            raise BenchError("the positioner's readings do not advance: narrow its tolerance")
        crossed = {first_cross + row: f"{level:.3f}" for row, level in enumerate(cross[:, 1])}
        rows = (
            f"{angle:.3f},{level:.3f},{crossed.get(row, '')}\n"
            for row, (angle, level) in enumerate(co)
        )
        plan, plane = self._plan, self._on_axis.plane_deg
        assert self._instruments.bench.positioner is not None
        self._writer.add_table(
            f"plane {plane:g}",
            "Angle (deg),Co-polar (dBm),Cross-polar (dBm)\n" + "".join(rows),
            described(self._on_axis, self._read_back),
            {
                "direction": plan.direction,
                "frequency": f"{plan.frequency!r} Hz",
                "plane": f"{plane!r} deg",
                "gain": f"{plan.gain!r} dBi",
                "angle_uncertainty": f"{self._instruments.bench.positioner.tolerance!r} deg",
                **optional(plan.uncertainty, "uncertainty", "dB"),
            },
        )
