"""The languages of the positioners' controllers. Angles are the controller's own."""

from __future__ import annotations

import time

from ...campaign.bench import Bench, PositionerSetup
from .link import Link, address
from .protocols import Registry

CONTROLLERS: Registry[type[Controller]] = Registry()
"""By the `model` of `[bench.positioner]`."""

_2090_ERRORS = {
    1: "settings lost",
    2: "stuck",
    3: "not stopping",
    4: "wrong direction",
    5: "hard limit",
    7: "link lost",
    9: "encoder fault",
}
_BUSY_WITHIN_S = 1.0
_LONGEST_DUMP = 40


class Controller:
    resolution_deg = 0.1
    socket_reply_end = "\n"

    def __init__(self, setup: PositionerSetup, bench: Bench) -> None:
        is_socket = address(setup.resource).upper().endswith("SOCKET")
        self.link = Link("positioner", setup, bench, self.socket_reply_end if is_socket else "\n")
        self.setup = setup

    def identify(self) -> str:
        return self.link.query("*IDN?")

    def prepare(self) -> tuple[float, float]:
        """Make it ready, without moving it. Returns the limits that are set in the controller."""
        raise NotImplementedError

    def seek(self, target: float, present: float) -> None:
        raise NotImplementedError

    def position(self) -> float:
        raise NotImplementedError

    def is_busy(self) -> bool:
        raise NotImplementedError

    def stop(self) -> None:
        raise NotImplementedError

    def complaint(self) -> str:
        """What the controller says is wrong, if it can say."""
        return ""


@CONTROLLERS.add("ets_2090")
class Ets2090(Controller):
    def prepare(self) -> tuple[float, float]:
        self.link.write("N2")  # or decimals are dropped
        self.complaint()  # an unread error blocks all motion
        return self.link.number("CL?"), self.link.number("WL?")

    def seek(self, target: float, present: float) -> None:
        # Plain SK takes the shortest way round, which would wind up the cables.
        direction = "" if abs(target - present) < 180 else "P" if target > present else "N"
        self.link.write(f"SK{direction} {target:.1f}")

    def position(self) -> float:
        return self.link.number("CP?")

    def is_busy(self) -> bool:
        return not self.link.number("*OPC?")

    def stop(self) -> None:
        self.link.write("ST")

    def complaint(self) -> str:
        bits = int(self.link.number("ERR?"))
        return ", ".join(_2090_ERRORS.get(n, f"error bit {n}") for n in range(16) if bits >> n & 1)


@CONTROLLERS.add("maturo")
class Maturo(Controller):
    socket_reply_end = "\0"

    def prepare(self) -> tuple[float, float]:
        self._send(f"LD {self.setup.axis} DV")
        return self.link.number("CL"), self.link.number("WL")

    def seek(self, target: float, present: float) -> None:
        self._send(f"LD {target:.1f} DG NP GO")
        deadline = time.monotonic() + _BUSY_WITHIN_S  # just after GO it is not yet busy
        while not self.is_busy() and time.monotonic() < deadline:
            time.sleep(self.setup.poll)

    def position(self) -> float:
        return self.link.number("CP")

    def is_busy(self) -> bool:
        return bool(self.link.number("BU"))

    def stop(self) -> None:
        self._send("ST")

    def _send(self, command: str) -> None:
        self.link.write(command)


@CONTROLLERS.add("innco")
class Innco(Maturo):
    """Answers every line."""

    socket_reply_end = "\n"

    def _send(self, command: str) -> None:
        if (reply := self.link.query(command)).startswith("E"):
            raise self.link.fault(f"refused {command} ({reply}): check its axis and limits")


@CONTROLLERS.add("rotctld")
class Rotctld(Controller):
    """Turns in azimuth, and keeps the elevation that it finds."""

    resolution_deg = 0.01
    _elevation = 0.0

    def identify(self) -> str:
        return self.link.query("_")

    def prepare(self) -> tuple[float, float]:
        lines = [self.link.query("\\dump_state")]
        while lines[-1] != "done" and len(lines) < _LONGEST_DUMP:
            lines.append(self.link.read())
        state = dict(line.split("=", 1) for line in lines if "=" in line)
        low, high = (self.link.as_number(state.get(key, ""), key) for key in ("min_az", "max_az"))
        self._elevation = self._pointing()[1]
        return low, high

    def seek(self, target: float, present: float) -> None:
        self._send(f"P {target:.2f} {self._elevation:.2f}")

    def position(self) -> float:
        return self._pointing()[0]

    def is_busy(self) -> bool:
        """It cannot say: two equal readings stand in for this."""
        return False

    def stop(self) -> None:
        self._send("S")

    def _pointing(self) -> tuple[float, float]:
        return self.link.number("p"), self.link.as_number(self.link.read(), "p")

    def _send(self, command: str) -> None:
        if (reply := self.link.query(command)) != "RPRT 0":
            raise self.link.fault(f"refused {command} ({reply}): check its limits")
