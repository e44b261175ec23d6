"""The bench while it is in use: its instruments, their arrangement, and making them safe."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..campaign import Equipment
from ..campaign.bench import Bench, MeasuringPath
from ..campaign.entries import State
from ..common import display
from ..common.errors import BenchError
from ..evidence.corrections import Chain
from ..readers import load_chain
from .drivers.analyser import ScpiAnalyser
from .drivers.link import Dropped, Link, Port, repeated
from .drivers.own import OwnAnalyser
from .drivers.positioner import Turntable
from .drivers.protocols import InstrumentFault, Surroundings, SweepSettings, Trace
from .drivers.rig import Arrangement, Rig
from .drivers.sweeper import Sweeper
from .drivers.terminals import CONTROLS
from .safety import interrupts
from .safety.guardian import Guardian
from .safety.lock import lock_bench
from .safety.mark import Mark
from .safety.transmitter import Transmitter

_MORE_ATTENUATION_DB = (0, 10, 20, 30)
_MOST_ATTENUATION_DB = 70


def chain_of(path: MeasuringPath) -> Chain:
    """Raises `EvidenceError` unless its corrections lead from dBm to EIRP."""
    chain = load_chain(path.corrections)
    chain.check("dBm")
    return chain


class Instruments:
    """Holds the bench's lock, and keeps its guardian, until it is closed."""

    def __init__(self, bench: Bench, equipment: Equipment, surroundings: Surroundings) -> None:
        self.bench, self.equipment, self._ask = bench, equipment, surroundings.ask
        # A bad table is found before anything transmits.
        self.chains = {path.name: chain_of(path) for path in bench.path if path.point != "receive"}
        self.analyser = _analyser(bench, surroundings)
        self.positioner = None
        if bench.positioner:
            self.positioner = Turntable(bench.positioner, bench, surroundings.find_positioner)
        self._rig = Rig(bench)
        port = self._port = Port("terminal", bench.terminal, bench)
        terminal = CONTROLS[bench.terminal.control](port, bench, surroundings)
        self.arrangement: Arrangement | None = None
        """None while it is not known."""
        self.see_off: Callable[[], None] | None = None
        """While a carrier is being measured: disables it, with the analyser watching if it can."""
        self._may_be_moving = False
        self._reached: float | None = None
        self._held = lock_bench(bench)
        self._held.enter_context(interrupts.as_interrupts())
        self._held.callback(self.analyser.close)  # which may be slow, so after all that is unsafe
        mark = Mark(bench, equipment)
        self.transmitter = Transmitter(terminal, bench, equipment, mark)
        self.guardian, self._is_safe = Guardian(bench, mark), True
        self._held.callback(lambda: self.guardian.end(dismissed=self._is_safe))
        for link in filter(None, (port, self._rig.port)):
            self._held.callback(link.close)
        if self.positioner:
            self._held.callback(self.positioner.controller.close)

    def identify(self) -> dict[str, str]:
        """What each measuring instrument calls itself."""
        named = {"analyser": self.analyser.identify()}
        if self.positioner:
            named["positioner"] = self.positioner.controller.identify()
        return named

    def identify_terminal(self) -> str | None:
        """None if it has no `identity_query`, or does not answer it."""
        if self.bench.terminal.control == "commands":
            with contextlib.suppress(BenchError):
                return repeated(self._port.identify)
        return None

    def arrange(self, wanted: Arrangement, state: State, carrier_hz: float | None) -> None:
        """With no carrier, the terminal stays disabled."""
        self._guard()
        if self.see_off and self._rig.needs_hands(wanted):
            self.see_off()
        before, self.arrangement = self.arrangement, None
        self._rig.arrange(wanted, self._by_hand)
        if self.positioner and (before is None or before.angle_deg != wanted.angle_deg):
            self.turn(wanted.angle_deg)
        if carrier_hz is None:
            self.transmitter.disable()
        else:
            self.transmitter.enter(state, carrier_hz)
        self.arrangement = wanted

    def turn(self, angle_deg: float) -> float:
        """Move the positioner alone, and return the angle that it reads."""
        assert self.positioner is not None
        self._guard()
        before, self.arrangement, self._may_be_moving = self.arrangement, None, True
        start, self._reached = self._reached, None
        try:
            reached = self.positioner.move(angle_deg)
        except Dropped:
            reached = repeated(lambda: self._turn_on(start, angle_deg))
        self._reached = reached
        self.arrangement = before and replace(before, angle_deg=angle_deg)
        self._may_be_moving = False
        return reached

    def attenuation(self, arrangement: Arrangement) -> float:
        own = arrangement.path.attenuation
        return self.bench.analyser.attenuation if own is None else own

    def sweep(self, wanted: SweepSettings) -> Trace:
        """A sound trace, with more attenuation if it needs that. No other is ever returned."""
        for more in _MORE_ATTENUATION_DB:
            attenuation = min(wanted.attenuation_db + more, _MOST_ATTENUATION_DB)
            settings = replace(wanted, attenuation_db=attenuation) if more else wanted
            trace = repeated(partial(self.analyser.sweep, settings))
            if not trace.overloaded:
                break
        if not trace.overloaded and not trace.uncalibrated:
            return trace
        where = display.span(wanted.start_hz, wanted.stop_hz)
        if trace.overloaded:
            raise BenchError(
                f"the analyser is overloaded from {where}, even with {attenuation:g} dB of "
                "attenuation: add a pad or a filter to the path, and to its corrections"
            )
        raise BenchError(f"the analyser flags its sweep of {where} as uncalibrated: align it")

    def make_safe(self) -> list[str]:
        """Disable the terminal, and stop whatever moves. Returns what could not be done."""
        problems = []
        steps: list[tuple[str, Callable[[], None]]] = [
            ("the terminal may still be transmitting", self.transmitter.disable),
            ("the positioner may still be moving", self._stop),
            ("the range's source may still be on", self._silence_source),
        ]
        for danger, step in steps:
            try:
                _twice(step)
            except BenchError as error:
                problems.append(f"{danger}: {error}")
        self._is_safe = not problems
        return problems

    def close(self) -> None:
        """If the bench could not be made safe, the guardian goes on trying."""
        self._held.close()

    def _guard(self) -> None:
        """Before anything radiates or moves."""
        self.guardian.ensure()
        self._is_safe = False

    def _turn_on(self, start_deg: float | None, end_deg: float) -> float:
        """After a dropped connection. A controller that was restarted may have lost its zero."""
        assert self.positioner is not None and self.bench.positioner is not None  # noqa: PT018
        angle, slack = self.positioner.angle(), self.bench.positioner.tolerance
        if start_deg is not None:
            low, high = sorted((start_deg, end_deg))
            if not low - slack <= angle <= high + slack:
                raise InstrumentFault(
                    f"the positioner's connection dropped at {display.degrees(start_deg)}, and it "
                    f"now reads {display.degrees(angle)}: check its zero"
                )
        return self.positioner.move(end_deg)

    def _stop(self) -> None:
        if self.positioner and self._may_be_moving:
            self.positioner.stop()
            self._may_be_moving = False

    def _silence_source(self) -> None:
        if self.arrangement is None or self.arrangement.source_hz is not None:
            self._rig.silence_source()

    def _by_hand(self, instruction: str) -> None:
        """Nobody is sent to the antenna while it radiates."""
        self.transmitter.disable_for_operator()
        if self.transmitter.is_seen_off:
            self._ask(f"The analyser saw the carrier go off. {instruction}")
        else:
            self._ask(
                "First check that the terminal is not transmitting: it was told to stop, but the "
                f"analyser cannot show that. {instruction}"
            )


def _analyser(bench: Bench, surroundings: Surroundings) -> Sweeper:
    if bench.analyser.control == "hook":
        return OwnAnalyser(surroundings.find_analyser, bench.analyser, bench)
    return ScpiAnalyser(Link("analyser", bench.analyser, bench), bench.analyser)


def _twice(step: Callable[[], None]) -> None:
    """A link that has failed is opened afresh for the second try."""
    with contextlib.suppress(BenchError):
        return step()
    return step()
