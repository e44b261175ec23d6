"""Moving the antenna: within its limits, confirmed by read-back, and stopped on any error."""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable

from ...campaign.bench import Bench, PositionerSetup
from ...common import display
from ...common.errors import BenchError
from .controllers import CONTROLLERS
from .own import OwnController

_ROUNDING_DEG = 1e-6
_STILL_DEG = 0.02
_NEAR_MISS_DEG = 0.5
"""A table that stops this near is sent again, once: it may have landed a count off."""


class Turntable:
    """Angles are from the beam axis; the controller's own differ by `boresight`."""

    def __init__(
        self, setup: PositionerSetup, bench: Bench, find_own: Callable[[], object] = lambda: None
    ) -> None:
        self.controller = (
            CONTROLLERS[setup.model](setup, bench)
            if setup.control == "commands" and setup.model
            else OwnController(find_own, setup, bench)
        )
        self.resolution_deg = self.controller.resolution_deg
        self._setup, self._timeout_s = setup, bench.timeout
        self._own_limits: tuple[float, float] | None = None
        self._reading: float | None = None
        """The controller's, if it is known to stand still."""

    def limits(self) -> tuple[float, float]:
        """The travel that both the campaign and the controller allow."""
        if self._own_limits is None or not self.controller.is_connected:
            self._own_limits = self._reading = None
            self._own_limits = self.controller.prepare()
        low, high = (limit - self._setup.boresight for limit in self._own_limits)
        return max(low, self._setup.limits[0]), min(high, self._setup.limits[1])

    def angle(self) -> float:
        self.limits()
        return self._from_axis(self.controller.position())

    def move(self, angle_deg: float) -> float:
        """Returns once it stands there, with the angle that it reads back."""
        low, high = self.limits()
        if not low - _ROUNDING_DEG <= angle_deg <= high + _ROUNDING_DEG:
            raise BenchError(
                f"{display.degrees(angle_deg)} is beyond the positioner's travel, "
                f"{display.degrees(low)} to {display.degrees(high)}: change the plan or the limits"
            )
        steps = round((angle_deg + self._setup.boresight) / self.resolution_deg)
        target = steps * self.resolution_deg
        present, self._reading = self._reading, None
        try:
            self.controller.seek(target, self.controller.position() if present is None else present)
            self._reading = self._await_arrival(target)
        except BaseException:
            with contextlib.suppress(BenchError):
                self.stop()
            raise
        return self._from_axis(self._reading)

    def stop(self) -> None:
        """Returns once it is seen to stand still."""
        self.limits()
        self._reading = None
        self.controller.stop()
        deadline, before = time.monotonic() + self._timeout_s, math.inf
        while time.monotonic() < deadline:
            is_busy, reading = self.controller.is_busy(), self.controller.position()
            if not is_busy and abs(reading - before) < _STILL_DEG:
                return
            before = reading
            time.sleep(self._setup.poll)
        raise self.controller.link.fault("does not stop: switch it off")

    def _await_arrival(self, target: float) -> float:
        """Not busy, and on target, on two polls running. It may take any time while it nears."""
        nearest, deadline, settled_at, may_retry = math.inf, 0.0, math.inf, True
        while True:
            is_busy, reading = self.controller.is_busy(), self.controller.position()
            distance = abs(reading - target)
            is_there = not is_busy and distance <= self._setup.tolerance + _ROUNDING_DEG
            if is_there and abs(reading - settled_at) < _STILL_DEG:
                return reading
            settled_at = reading if is_there else math.inf
            if distance < nearest:
                nearest, deadline = distance, time.monotonic() + self._timeout_s
            elif time.monotonic() > deadline:
                if is_busy or distance > _NEAR_MISS_DEG or not may_retry:
                    raise self._stuck(reading, target)
                self.controller.seek(target, reading)
                nearest, may_retry = math.inf, False
            if self._setup.poll:
                time.sleep(self._setup.poll)

    def _stuck(self, reading: float, target: float) -> BenchError:
        at, wanted = (display.degrees(self._from_axis(each)) for each in (reading, target))
        complaint = self.controller.complaint()
        return self.controller.link.fault(
            f"stands at {at}, not {wanted}{f' ({complaint})' if complaint else ''}: "
            "free it, or widen its tolerance"
        )

    def _from_axis(self, reading: float) -> float:
        return round(reading - self._setup.boresight, 6)
