"""The languages of the positioners' controllers. Angles are the controller's own."""

from __future__ import annotations

import contextlib
import math
import time

from ...campaign.bench import Bench, PositionerSetup
from .link import Link, TimedOut, address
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
_NO_LIMITS = (-math.inf, math.inf)
"""Of a controller that does not tell its own. The campaign's still hold."""


class Controller:
    resolution_deg = 0.1
    socket_reply_end = "\n"

    def __init__(self, setup: PositionerSetup, bench: Bench) -> None:
        is_socket = address(setup.resource).upper().endswith("SOCKET")
        self.link = Link("positioner", setup, bench, self.socket_reply_end if is_socket else "\n")
        self.setup = setup

    @property
    def is_connected(self) -> bool:
        """If not, it must be prepared again."""
        return self.link.is_open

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

    def close(self) -> None:
        self.link.close()


@CONTROLLERS.add("ets_2090")
class Ets2090(Controller):
    def prepare(self) -> tuple[float, float]:
        self._send("N2")  # or decimals are dropped
        self.complaint()  # an unread error blocks all motion
        return self._number("CL?"), self._number("WL?")

    def seek(self, target: float, present: float) -> None:
        # Plain SK takes the shortest way round, which would wind up the cables.
        direction = "" if abs(target - present) < 180 else "P" if target > present else "N"
        self._send(f"SK{direction} {target:.1f}")

    def position(self) -> float:
        return self._number("CP?")

    def is_busy(self) -> bool:
        return not self._number("*OPC?")

    def stop(self) -> None:
        self._send("ST")

    def complaint(self) -> str:
        bits = int(self._number("ERR?"))
        return ", ".join(_2090_ERRORS.get(n, f"error bit {n}") for n in range(16) if bits >> n & 1)

    def _send(self, command: str) -> None:
        self.link.write(command)

    def _number(self, query: str) -> float:
        return self.link.number(query)


@CONTROLLERS.add("emcenter")
class EmCenter(Ets2090):
    """An EMControl card: the 2090's language after a slot and port, with every line answered."""

    def __init__(self, setup: PositionerSetup, bench: Bench) -> None:
        if "write_termination" not in setup.model_fields_set:
            setup = setup.model_copy(update={"write_termination": "\r"})
        super().__init__(setup, bench)
        self._prefix = f"{setup.axis}A:" if setup.axis.isdigit() else f"{setup.axis}:"

    def identify(self) -> str:
        return self._ask("*IDN?")

    def prepare(self) -> tuple[float, float]:
        self.complaint()
        replies = {query: self.link.query(self._prefix + query) for query in ("CL?", "WL?")}
        if any(reply.startswith("ERROR") for reply in replies.values()):
            return _NO_LIMITS
        low, high = (self._degrees(reply, query) for query, reply in replies.items())
        return low, high

    def is_busy(self) -> bool:
        """*OPC? alone has been seen to say "done" while it moves."""
        return super().is_busy() or bool(self._number("DIR?"))

    def _send(self, command: str) -> None:
        if (reply := self._ask(command)) != "OK":
            raise self.link.nonsense(reply, command)

    def _number(self, query: str) -> float:
        return self._degrees(self._ask(query), query)

    def _degrees(self, reply: str, query: str) -> float:
        return self.link.as_number(reply.removesuffix("DEGREES"), query)

    def _ask(self, command: str) -> str:
        if (reply := self.link.query(self._prefix + command)).startswith("ERROR"):
            self.link.close()  # so that its errors are read before the next move
            raise self.link.fault(
                f"refused {self._prefix}{command} ({reply}): check its limits, and that axis is "
                'its slot and port, like "1A"'
            )
        return reply


@CONTROLLERS.add("maturo")
class Maturo(Controller):
    socket_reply_end = "\0"
    _position_query: str | None = None
    """CP may give whole degrees, and RP may be unknown. None until that has been tried."""

    def prepare(self) -> tuple[float, float]:
        self._send(f"LD {self.setup.axis} DV")
        return self.link.number("CL"), self.link.number("WL")

    def seek(self, target: float, present: float) -> None:
        self._send(f"LD {target:.1f} DG NP GO")
        deadline = time.monotonic() + _BUSY_WITHIN_S  # just after GO it is not yet busy
        while not self.is_busy() and time.monotonic() < deadline:
            time.sleep(self.setup.poll)

    def position(self) -> float:
        self._position_query = self._position_query or self._finest_query()
        return self.link.number(self._position_query)

    def is_busy(self) -> bool:
        return bool(self.link.number("BU"))

    def stop(self) -> None:
        self._send("ST")

    def _finest_query(self) -> str:
        self.link.number("CP")  # so that silence after RP is not that of a dead link
        with contextlib.suppress(TimedOut, ValueError):
            float(self.link.query("RP"))
            return "RP"
        self.prepare()
        return "CP"

    def _send(self, command: str) -> None:
        self.link.write(command)


@CONTROLLERS.add("innco")
class Innco(Maturo):
    """Answers every line."""

    socket_reply_end = "\n"
    _position_query = "CP"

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
        low, high = self._limits()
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

    def _limits(self) -> tuple[float, float]:
        """After its version and model. Hamlib before 4.5.1 gives bare numbers, and no end."""
        if self.link.query("\\dump_state").startswith("RPRT"):
            return _NO_LIMITS
        lines = [self.link.read() for _ in range(3)][1:]
        if "=" in lines[0]:
            while lines[-1] != "done" and len(lines) < _LONGEST_DUMP:
                lines.append(self.link.read())
            state = dict(line.split("=", 1) for line in lines if "=" in line)
            lines = [state.get(key, "") for key in ("min_az", "max_az")]
        else:
            self.link.close()  # how many more lines follow depends on the version
        low, high = (self.link.as_number(line, "\\dump_state") for line in lines)
        return low, high

    def _pointing(self) -> tuple[float, float]:
        return self.link.number("p"), self.link.as_number(self.link.read(), "p")

    def _send(self, command: str) -> None:
        if (reply := self.link.query(command)) != "RPRT 0":
            raise self.link.fault(f"refused {command} ({reply}): check its limits")
