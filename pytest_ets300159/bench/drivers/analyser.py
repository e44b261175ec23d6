"""The driver of every analyser that has a dialect."""

from __future__ import annotations

import numpy as np

from ...campaign.bench import AnalyserSetup
from ...common import display
from ...common.errors import BenchError
from ...evidence.base import Floats
from .dialects import DIALECTS, Dialect, dialect_of
from .link import Link
from .protocols import SweepSettings, Trace

_PRESET_S = 20.0
_SWEEP_ALLOWANCE = 2.5
"""The sweep time that an analyser states leaves out retracing and processing."""
_MIXER_DBM = -10.0
_HIGHEST_REFERENCE_DBM = 30.0
_PLAUSIBLE_DBM = (-300.0, 100.0)
_LONGEST_QUEUE = 50


class ScpiAnalyser:
    def __init__(self, link: Link, setup: AnalyserSetup) -> None:
        self._link, self._setup = link, setup
        self._dialect: Dialect | None = None
        self._applied: tuple[SweepSettings, SweepSettings] | None = None
        """What was last asked for, and what was read back."""

    def identify(self) -> str:
        """Changes no setting."""
        if not self._link.is_open:
            self._dialect = None
        identity = self._link.query("*IDN?")
        if dialect_of(identity) is None:
            self._link.close()
            known = ", or ".join(dict.fromkeys(each.family for each in DIALECTS.values()))
            raise self._link.fault(f"calls itself {identity[:80]!r}: use {known}")
        return identity

    def prepare(self) -> Dialect:
        """Put it in a known state, unless it is in one."""
        if self._dialect is None or not self._link.is_open:
            dialect = dialect_of(self.identify())
            assert dialect is not None
            self._dialect = self._applied = None
            self._link.write(":ABOR;*CLS")
            for line in dialect.preset:
                self._complete(line, _PRESET_S)
            self._check_errors("its preset")
            self._dialect = dialect
        return self._dialect

    def sweep(self, wanted: SweepSettings) -> Trace:
        dialect = self.prepare()
        if self._applied is None or self._applied[0] != wanted:
            self._applied = None
            self._apply(dialect, wanted)
            self._applied = wanted, self._read_back(dialect, wanted)
        actual = self._applied[1]
        overloaded, uncalibrated = self._run(dialect, _SWEEP_ALLOWANCE * actual.sweep_time_s)
        levels = self._levels(actual.points)
        # A cut's thousands of zero-span readings are vouched for by its repeat on the axis.
        if actual.start_hz != actual.stop_hz and self._read_back(dialect, wanted) != actual:
            self._link.close()
            raise self._link.fault(
                "changed its settings during a sweep: check that nothing else is using it"
            )
        return Trace(actual, levels, overloaded, uncalibrated)

    def _complete(self, command: str, seconds: float, *queries: str) -> list[str]:
        """Returns the replies to `queries`, which *OPC? holds back until the command is done."""
        done, *replies = self._ask(f"{command};*OPC?", *queries, extra_s=seconds)
        if done.lstrip("+") != "1":
            raise self._link.nonsense(done, "*OPC?")
        return replies

    def _apply(self, dialect: Dialect, wanted: SweepSettings) -> None:
        start, stop = f"{wanted.start_hz:.3f}", f"{wanted.stop_hz:.3f}"
        tuning = f":FREQ:STAR {start};:FREQ:STOP {stop}"
        if start == stop:
            tuning = f":FREQ:SPAN 0;:FREQ:CENT {start}"
        reference = min(wanted.attenuation_db + _MIXER_DBM, _HIGHEST_REFERENCE_DBM)
        commands = [
            tuning,
            f":BAND {wanted.rbw_hz:.0f};:BAND:VID {3 * wanted.rbw_hz:.0f}",
            f":SWE:POIN {wanted.points}",
            *(f"{header} {word}" for header, word in dialect.detectors[wanted.detector].items()),
            f"{dialect.attenuation} {wanted.attenuation_db:g}",
            f":DISP:WIND:TRAC:Y:RLEV {reference:g}",
        ]
        self._link.write(";".join(commands))
        # Zero span has no automatic sweep time.
        automatic_s = 0.0 if start == stop else self._link.number(":SWE:TIME:AUTO ON;:SWE:TIME?")
        if wanted.sweep_time_s > automatic_s:
            self._link.write(f":SWE:TIME {wanted.sweep_time_s:.6f}")
        self._check_errors(f"a sweep of {display.span(wanted.start_hz, wanted.stop_hz)}")

    def _read_back(self, dialect: Dialect, wanted: SweepSettings) -> SweepSettings:
        words = {f"{header}?": word for header, word in dialect.detectors[wanted.detector].items()}
        words[dialect.unit_query] = "DBM"
        for (query, word), reply in zip(words.items(), self._ask(*words), strict=True):
            if reply.upper() != word:
                raise BenchError(
                    f"the analyser answers {query} with {reply}, not {word}: preset it"
                )
        queries = [":FREQ:STAR?", ":FREQ:STOP?", ":SWE:POIN?", ":BAND?", ":SWE:TIME?"]
        queries += [f"{dialect.attenuation}?", ":BAND:VID?", ":DISP:WIND:TRAC:Y:RLEV?"]
        start, stop, points, rbw, *others = map(self._link.as_number, self._ask(*queries), queries)
        return SweepSettings(start, stop, round(points), rbw, wanted.detector, *others)

    def _ask(self, *queries: str, extra_s: float = 0.0) -> list[str]:
        """One round trip. The last reply may hold semicolons of its own."""
        line = ";".join(queries)
        reply = self._link.query(line, extra_s)
        parts = [part.strip() for part in reply.split(";", len(queries) - 1)]
        if len(parts) != len(queries):
            raise self._link.nonsense(reply, line)
        return parts

    def _run(self, dialect: Dialect, seconds: float) -> tuple[bool, bool]:
        """Sweep once. Returns whether that was overloaded, and whether it was uncalibrated."""
        registers = dict(filter(None, (dialect.overload, dialect.uncalibrated)))
        *values, error = self._complete(":INIT:IMM", seconds, *registers, ":SYST:ERR?")
        status = [int(each) for each in map(self._link.as_number, values, registers)]
        flags = [bool(value & bits) for value, bits in zip(status, registers.values(), strict=True)]
        errors = self._errors(error)
        if errors and not any(flags):  # an overload is also announced in the queue
            raise BenchError(f"the analyser reports {errors} after a sweep: see its manual")
        if status[0] & dialect.stale and not any(flags):
            raise BenchError("the analyser flags its trace as stale: let nothing else use it")
        return flags[0], any(flags[1:])

    def _check_errors(self, doing: str) -> None:
        if errors := self._errors(self._link.query(":SYST:ERR?")):
            raise BenchError(
                f"the analyser refused {doing} ({errors}): check that the paths' ranges, "
                "attenuation and most_points are within its reach"
            )

    def _errors(self, reply: str) -> str:
        """Empty the error queue, whose first entry is `reply`."""
        errors: list[str] = []
        while self._link.as_number(reply.partition(",")[0], ":SYST:ERR?"):
            errors.append(reply)
            if len(errors) == _LONGEST_QUEUE:
                break
            reply = self._link.query(":SYST:ERR?")
        return "; ".join(dict.fromkeys(errors))

    def _levels(self, points: int) -> Floats:
        levels = self._link.floats(":TRAC:DATA? TRACE1", self._setup.newline_after_block)
        low, high = _PLAUSIBLE_DBM
        # Numbers in the wrong byte order are huge or tiny, and raise no error.
        is_plausible = (levels > low) & (levels < high) & ((np.abs(levels) > 1e-20) | (levels == 0))
        if levels.size != points or not is_plausible.all():
            self._link.close()
            raise self._link.fault(
                f"sent {int(is_plausible.sum())} plausible levels for a sweep of {points} points: "
                "check that nothing else is using it"
            )
        return levels
