"""A device that is driven by the commands written in the campaign."""

from __future__ import annotations

import re

from ...campaign.bench import PLACEHOLDER, Bench, CommandPort
from ...common import display
from ...common.errors import BenchError
from .link import Link

_SCALES = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "deg": 1.0}


def filled(template: str, value: float) -> str:
    """`template` with hertz or degrees in its placeholders. All else in it is sent as it stands."""

    def fill(match: re.Match[str]) -> str:
        scaled = value / _SCALES[match[1]]
        return format(scaled, match[2]) if match[2] else display.number(scaled, 9)

    return PLACEHOLDER.sub(fill, template)


class Port:
    def __init__(self, role: str, setup: CommandPort, bench: Bench) -> None:
        self.link = Link(role, setup, bench)
        self._setup = setup

    def identify(self) -> str | None:
        query = self._setup.identity_query
        return self.link.query(query) if query else None

    def send(self, commands: str) -> None:
        """Each line is one command."""
        for command in filter(None, map(str.strip, commands.split("\n"))):
            if self._setup.accepted is None:
                self.link.write(command)
            elif self._setup.accepted not in (reply := self.link.query(command)):
                raise BenchError(
                    f"the {self.link.role} answered {reply[:80]!r} to {command}: "
                    "check the command, and that it is under remote control"
                )
