"""Controllers for the virtual turntable, each with the habits of the real one."""

from __future__ import annotations

import re

from .chamber import Turntable
from .server import Device

TRAVEL_DEG = (-180.0, 180.0)
_ANGLE = r"([+-]?\d+(?:\.\d*)?)"


class Controller(Device):
    model: str
    """As a campaign names it."""

    def __init__(self, table: Turntable) -> None:
        super().__init__()
        self.table = table

    def seek(self, angle_deg: float) -> bool:
        is_allowed = TRAVEL_DEG[0] <= angle_deg <= TRAVEL_DEG[1]
        if is_allowed:
            self.table.seek(angle_deg)
        return is_allowed


class Ets2090(Controller):
    """Drops decimals until it is sent N2, and refuses to move while an error is unread."""

    model = "ets_2090"
    decimals = 0
    errors = 0

    def answer(self, line: str) -> str | None:
        line = line.upper()
        if match := re.fullmatch(rf"SK([PN]?) {_ANGLE}", line):
            target = float(match[2]) if self.decimals else int(float(match[2]))
            if match[1] == ("N" if target > self.table.angle_deg else "P"):
                self.errors |= 1 << 4
            if not self.errors and not self.seek(target):
                self.errors |= 1 << 5
        elif line in ("N1", "N2"):
            self.decimals = int(line == "N2")
        elif line == "ST":
            self.table.stop()
        elif line == "ERR?":
            errors, self.errors = self.errors, 0
            return str(errors)
        return {
            "*IDN?": "EMCO,2090-TT,SIMULATED,REV 3.11",
            "*OPC?": "0" if self.table.moving else "1",
            "CP?": f"{self.table.angle_deg:.{self.decimals}f}",
            "CL?": f"{TRAVEL_DEG[0]:.0f}",
            "WL?": f"{TRAVEL_DEG[1]:.0f}",
        }.get(line)


class EmCenter(Controller):
    """An EMControl card in slot 1, with a turntable on port A. Every command is answered.

    A move begins late, and until then the card says that it is done.
    """

    model = "emcenter"
    command_end = b"\r"
    errors = 1 << 1
    """At first, that it has lost its settings. Nothing moves until that is read."""
    tells_limits = True
    _target: float | None = None
    _polls_until_moving = 0

    def answer(self, line: str) -> str:
        if line == "*IDN?":
            return "ETS-Lindgren EMCenter version SIMULATED"
        if not (match := re.fullmatch(r"(\d[AB]):?(.+)", line)):
            return "ERROR 3"
        if match[1] != "1A":
            return "ERROR 21"
        if seek := re.fullmatch(rf"SK([PN]?) {_ANGLE}", command := match[2]):
            return self._accept(seek[1], float(seek[2]))
        if command == "ST":
            self._target = None
            self.table.stop()
            return "OK"
        if command == "ERR?":
            errors, self.errors = self.errors, 0
            return str(errors)
        replies = {
            "*IDN?": "ETS-Lindgren, EMControl 7006-001, 1.5.0",
            "*OPC?": "0" if self.table.moving else "1",
            "DIR?": f"{self.table.direction:+d}" if self.table.moving else "0",
            "CP?": f"{self.table.angle_deg:.1f} DEGREES",
            "CL?": f"{TRAVEL_DEG[0]:.0f}" if self.tells_limits else "ERROR 1",
            "WL?": f"{TRAVEL_DEG[1]:.0f}" if self.tells_limits else "ERROR 1",
        }
        self._polls_until_moving -= command == "CP?"
        if self._target is not None and self._polls_until_moving <= 0:
            self.table.seek(self._target)
            self._target = None
        return replies.get(command, "ERROR 3")

    def _accept(self, way: str, target: float) -> str:
        if self.errors:
            return "ERROR 8"
        if not TRAVEL_DEG[0] <= target <= TRAVEL_DEG[1]:
            return "ERROR 6" if target > 0 else "ERROR 7"
        if way != ("N" if target > self.table.angle_deg else "P"):
            self._target, self._polls_until_moving = target, 1
        return "OK"


class Maturo(Controller):
    """Pads its replies and ends them in NUL. After GO it is at first not busy, then always is."""

    model = "maturo"
    terminator = b"\0"

    def __init__(self, table: Turntable) -> None:
        super().__init__(table)
        self._next_busy: list[str] = []

    def answer(self, line: str) -> str | None:
        if match := re.fullmatch(rf"LD {_ANGLE} DG NP GO", line):
            self.seek(float(match[1]))
            self._next_busy = ["1", "0"]
        elif line == "ST":
            self.table.stop()
            self._next_busy = []
        elif line == "BU":
            return f"{self._next_busy.pop() if self._next_busy else int(self.table.moving):>5}"
        return {
            "*IDN?": "maturo,NCD,SIMULATED",
            "CP": f"{self.table.angle_deg:5.0f}",
            "RP": f"{self.table.angle_deg:5.1f}",
            "CL": f"{TRAVEL_DEG[0]:5.0f}",
            "WL": f"{TRAVEL_DEG[1]:5.0f}",
        }.get(line)


class Innco(Maturo):
    """The same language, but every line is answered, and CP has decimals."""

    model = "innco"
    terminator = b"\n"

    def answer(self, line: str) -> str:
        if line == "*IDN?":
            return "innco systems,CO3000,SIMULATED"
        if line in ("CP", "RP"):
            return f"{self.table.angle_deg:.1f}" if line == "CP" else "E - S"
        is_setting = re.fullmatch(r"ST|LD \w+ DV|LD \S+ DG NP GO", line)
        return super().answer(line) or ("1" if is_setting else "E - S")


class Rotctld(Controller):
    model = "rotctld"
    dump = "1\n1\nmin_az={:f}\nmax_az={:f}\nmin_el=0.000000\nmax_el=90.000000\ndone"

    def answer(self, line: str) -> str:
        if match := re.fullmatch(rf"P {_ANGLE} {_ANGLE}", line):
            return "RPRT 0" if self.seek(float(match[1])) else "RPRT -1"
        if line == "S":
            self.table.stop()
        return {
            "S": "RPRT 0",
            "_": "SIMULATED rotator",
            "p": f"{self.table.angle_deg:.2f}\n0.00",
            "\\dump_state": self.dump.format(*TRAVEL_DEG),
        }.get(line, "RPRT -1")


class OldRotctld(Rotctld):
    """Before Hamlib 4.5.1: bare numbers, and nothing to say that they have ended."""

    dump = "0\n1\n{:f}\n{:f}\n0.000000\n90.000000"


POSITIONERS: dict[str, type[Controller]] = {
    "ets_2090": Ets2090,
    "emcenter": EmCenter,
    "maturo": Maturo,
    "innco": Innco,
    "rotctld": Rotctld,
    "rotctld-old": OldRotctld,
}
