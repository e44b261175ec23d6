"""Everything between the terminal and the analyser, changed by command or by hand."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ...campaign.bench import Bench, MeasuringPath
from ...common import display
from ...common.errors import BenchError
from .link import Port, filled, repeated

_DONE = ("1", "+1")


@dataclass(frozen=True)
class Arrangement:
    path: MeasuringPath
    angle_deg: float = 0.0
    is_cross_polar: bool = False
    plane_deg: float = 0.0
    source_hz: float | None = None
    """The range's own source, for receive patterns."""


class Rig:
    """An instruction stands for a setting: it is carried out only when it differs from the last."""

    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self.port = Port("rig", bench.rig, bench) if bench.rig else None
        self._done: dict[str, str] = {}
        self._commanded: set[str] = set()
        if not bench.pattern and not (bench.rig and bench.rig.plane):
            self._done["plane"] = _plane_instruction(0.0)  # nothing here ever turns it
        if not any(each.direction == "receive" for each in bench.pattern):
            self._done["source"] = _source_instruction(None)

    def arrange(self, wanted: Arrangement, by_hand: Callable[[str], None]) -> None:
        """All but the positioner's move. `by_hand` is given what has no command."""
        repeated(lambda: self._arrange(wanted, by_hand))

    def needs_hands(self, wanted: Arrangement) -> bool:
        return not all(command for _, command in self._due(wanted).values())

    def _due(self, wanted: Arrangement) -> dict[str, tuple[str, str | None]]:
        return {
            name: (instruction, command)
            for name, (instruction, command) in self._settings(wanted).items()
            if self._done.get(name) != instruction
        }

    def _arrange(self, wanted: Arrangement, by_hand: Callable[[str], None]) -> None:
        due = self._due(wanted)
        self._done = {name: done for name, done in self._done.items() if name not in due}
        if manual := {name: words for name, (words, command) in due.items() if not command}:
            by_hand(" ".join(manual.values()))
        self._done |= manual
        self._commanded = (self._commanded | due.keys()) - manual.keys()
        for _, command in due.values():
            if command:
                self._send(command)
        self._done |= {name: instruction for name, (instruction, _) in due.items()}

    def silence_source(self) -> None:
        command = self._bench.rig and self._bench.rig.source_off
        if command and self._done.get("source") != _source_instruction(None):
            self._send(command)
            self._done["source"] = _source_instruction(None)

    def _settings(self, wanted: Arrangement) -> dict[str, tuple[str, str | None]]:
        def command(name: str, value: float = 0.0) -> str | None:
            template = getattr(self._bench.rig, name, None)
            return template and filled(template, value)

        polarisation = "cross" if wanted.is_cross_polar else "co"
        source = wanted.source_hz
        settings = {
            "source": (
                _source_instruction(source),
                command("source_on", source) if source else command("source_off"),
            ),
            "path": (f'Connect the path "{wanted.path.name}" to the analyser.', wanted.path.select),
            "plane": (_plane_instruction(wanted.plane_deg), command("plane", wanted.plane_deg)),
            "polarisation": (
                f"Set the range's antenna {polarisation}-polar to the terminal's.",
                command(f"{polarisation}_polar"),
            ),
        }
        if self._bench.positioner is None:
            angle = display.degrees(wanted.angle_deg)
            settings["angle"] = f"Point the beam {angle} from the measuring antenna.", None
        if any(self._done.get(name) != settings[name][0] for name in ("path", "plane")):
            self._done.pop("polarisation", None)  # another horn, or a turned feed
        return settings

    def _send(self, command: str) -> None:
        assert self.port is not None and self._bench.rig is not None  # noqa: PT018
        try:
            self.port.send(command)
            query = self._bench.rig.done_query
            if query and (reply := self.port.query(query, expected=_DONE)) not in _DONE:
                raise self.port.nonsense(reply, query)
        except BenchError:
            for name in self._commanded:  # it may have been restarted
                self._done.pop(name, None)
            raise


def _plane_instruction(plane_deg: float) -> str:
    return (
        f"Roll the terminal's antenna so that it is cut in the {display.degrees(plane_deg)} plane."
    )


def _source_instruction(source_hz: float | None) -> str:
    if source_hz is None:
        return "Switch the range's source off."
    return f"Send a steady, unmodulated {display.hertz(source_hz, 9)} from the range's source."
