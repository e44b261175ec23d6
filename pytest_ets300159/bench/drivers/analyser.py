"""The driver of every analyser that has a dialect."""

from __future__ import annotations

import contextlib
import logging
from collections.abc import Callable
from typing import TypeVar

from ...campaign.bench import AnalyserCheck, AnalyserSetup
from ...common import display
from ...common.errors import BenchError
from .dialects import DIALECTS, Dialect, dialect_of
from .link import Link, TimedOut, repeated
from .protocols import InstrumentFault, SweepSettings, Trace
from .sweeper import Sweeper

T = TypeVar("T")
_PRESET_S = 20.0
_SWEEP_ALLOWANCE = 2.5
"""The sweep time that an analyser states leaves out retracing and processing."""
_RETRACE_S = 0.1
_ALIGNMENT_TIMEOUTS = 12
_MIXER_DBM = -10.0
_HIGHEST_REFERENCE_DBM = 20.0
_LONGEST_QUEUE = 50
_RAW = "since the path's corrections are applied to raw readings"
_UNFIT: dict[AnalyserCheck, str] = {
    "alignment": "is unaligned ({}): run its self-alignment",
    "reference": "has a frequency reference that is unlocked, missing or cold ({}): "
    "connect the reference or select the internal one, and let it warm up",
    "level_offset": f"has a reference level offset ({{}}): set it to 0 dB, {_RAW}",
    "external_gain": f"allows for external gain ({{}}): set that to 0 dB, {_RAW}",
    "corrections": f"applies a correction set or transducer factor ({{}}): switch it off, {_RAW}",
}


class ScpiAnalyser(Sweeper):
    """A setting and its query never share a line, since an R&S may run them in any order."""

    def __init__(self, link: Link, setup: AnalyserSetup) -> None:
        super().__init__(setup)
        self._link = link
        self._dialect: Dialect | None = None
        self._applied: tuple[SweepSettings, SweepSettings] | None = None
        """What was last asked for, and what was read back."""
        self._checks: dict[AnalyserCheck, tuple[str, int]] = {}
        """Those of the dialect that this one can answer. With no bits, the whole reply counts."""
        self._lasting: dict[str, str] = {}
        """Likewise."""
        self._found: dict[str, str] = {}
        """The lasting settings that we changed, as they were before. The last is put back first."""

    @property
    def most_points(self) -> int:
        counts = (self._dialect or self._patiently(self._ready)).points
        most = self.setup.most_points
        return most if most in counts else max(each for each in counts if each < most)

    def identify(self, extra_s: float = 0.0) -> str:
        if not self._link.is_open:
            self._dialect = None
        identity = self._link.query("*IDN?", extra_s)
        if dialect_of(identity) is None:
            known = "; ".join(dict.fromkeys(each.family for each in DIALECTS.values()))
            raise self.fault(
                f'calls itself {identity[:80]!r}: use {known}; or your own, with control = "hook"'
            )
        return identity

    def prepare(self) -> None:
        def check() -> None:
            self._ready()
            if queries := [query for query, _ in self._checks.values()]:
                self._require_fit(self._ask(*queries))

        self._patiently(lambda: repeated(check))

    def close(self) -> None:
        def put_back() -> None:
            self._link.write(":ABOR;*CLS")
            for header, word in reversed(self._found.copy().items()):
                self._complete(f"{header} {word}", _PRESET_S)
                self._check_errors(f"{header} {word}")
                del self._found[header]

        try:
            if self._found:
                repeated(put_back)
        except BenchError as error:
            left = ", ".join(f"{header} {word}" for header, word in reversed(self._found.items()))
            logging.getLogger(__name__).warning("%s. Put back by hand: %s", error, left)
        finally:
            self._link.close()

    def fault(self, problem: str) -> InstrumentFault:
        self._link.close()
        return self._link.fault(problem)

    def _sweep(self, wanted: SweepSettings) -> Trace:
        return self._patiently(lambda: self._sweep_once(wanted))

    def _patiently(self, step: Callable[[], T]) -> T:
        """An analyser may align itself at any moment, and answers nothing until it has done."""
        with contextlib.suppress(TimedOut):
            return step()
        self.identify((_ALIGNMENT_TIMEOUTS - 1) * self._link.timeout_s)
        return step()

    def _ready(self) -> Dialect:
        """Put it in a known state, unless it is in one."""
        if self._dialect is None or not self._link.is_open:
            dialect = dialect_of(self.identify())
            assert dialect is not None
            self._dialect = self._applied = None
            self._link.write(":ABOR;*CLS")
            self._set_lasting(dialect)
            for line in dialect.preset:
                self._complete(line, _PRESET_S)
            self._check_errors("its preset")
            self._find_checks(dialect)
            self.reference = self._if_known(":ROSC:SOUR?")
            self._dialect = dialect
        return self._dialect

    def _set_lasting(self, dialect: Dialect) -> None:
        """One that it does not know is a feature that it lacks."""
        self._lasting = {}
        for header, word in dialect.lasting.items():
            if (found := self._if_known(f"{header}?")) is None:
                continue
            self._lasting[header] = word
            if _word(found) != word:
                if (other := dialect.coupled.get(header)) and (was := self._if_known(f"{other}?")):
                    self._remember(other, was)
                self._remember(header, found)
                self._complete(f"{header} {word}", _PRESET_S)
                self._check_errors(f"{header} {word}")

    def _remember(self, header: str, reply: str) -> None:
        if not _word(reply).isalnum():
            raise self._link.nonsense(reply, f"{header}?")
        self._found.setdefault(header, _word(reply))

    def _find_checks(self, dialect: Dialect) -> None:
        self._checks = {}
        for name, check in dialect.checks.items():
            query, bits = (check, 0) if isinstance(check, str) else check
            if self._if_known(query) is not None:
                self._checks[name] = query, bits
            elif name not in self.setup.checked_by_hand:
                raise BenchError(
                    f"the analyser does not know {query}, so its {name.replace('_', ' ')} cannot "
                    f'be checked: do that on its panel, and add "{name}" to checked_by_hand in '
                    "[bench.analyser]"
                )

    def _if_known(self, query: str) -> str | None:
        """An unknown query gets no reply, so one that does goes before it."""
        done, more, reply = self._link.query(f"*OPC?;{query}").partition(";")
        if _word(done) != "1":
            raise self._link.nonsense(done, "*OPC?")
        errors = self._errors(self._link.query(":SYST:ERR?"))  # which may be of something else
        return reply.strip() if reply.strip() or (more and not errors) else None

    def _require_fit(self, replies: list[str]) -> None:
        for (name, (query, bits)), reply in zip(self._checks.items(), replies, strict=True):
            is_unfit = int(self._link.as_number(reply, query)) & bits if bits else _is_set(reply)
            if is_unfit:
                raise BenchError(f"the analyser {_UNFIT[name].format(f'{query} is {reply[:80]}')}")

    def _sweep_once(self, wanted: SweepSettings) -> Trace:
        dialect = self._ready()
        if self._applied is None or self._applied[0] != wanted:
            self._applied = None
            self._apply(dialect, wanted)
            self._applied = wanted, self._read_back(dialect, wanted)
        actual = self._applied[1]
        seconds = _SWEEP_ALLOWANCE * actual.sweep_time_s * actual.count
        overloaded, uncalibrated = self._run(dialect, seconds + _RETRACE_S * (actual.count - 1))
        levels = self._link.floats(":TRAC:DATA? TRACE1", self.setup.newline_after_block)
        # A cut's thousands of zero-span readings are vouched for by its repeat on the axis.
        if actual.start_hz != actual.stop_hz and self._read_back(dialect, wanted) != actual:
            raise self.changed()
        return Trace(actual, levels, overloaded, uncalibrated)

    def _complete(self, command: str, seconds: float, *queries: str) -> list[str]:
        """Returns the replies to `queries`, which *OPC? holds back until the command is done."""
        done, *replies = self._ask(f"{command};*OPC?", *queries, extra_s=seconds)
        if _word(done) != "1":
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
            f":SWE:POIN {dialect.points_for(wanted.points)}",
            *(f"{header} {word}" for header, word in _words(dialect, wanted).items()),
            *([f"{dialect.count} {wanted.count}"] if dialect.count else []),
            f"{dialect.attenuation} {wanted.attenuation_db:g}",
            f":DISP:WIND:TRAC:Y:RLEV {reference:g}",
        ]
        if start != stop:  # zero span has no automatic sweep time
            commands.append(":SWE:TIME:AUTO ON")
        self._link.write(";".join(commands))
        if wanted.sweep_time_s > (0.0 if start == stop else self._link.number(":SWE:TIME?")):
            self._link.write(f":SWE:TIME {wanted.sweep_time_s:.6f}")
        self._check_errors(f"a sweep of {display.span(wanted.start_hz, wanted.stop_hz)}")

    def _read_back(self, dialect: Dialect, wanted: SweepSettings) -> SweepSettings:
        """In one round trip, with the checks."""
        settings = _words(dialect, wanted) | self._lasting | {":INIT:CONT": "0"}
        words = {f"{header}?": word for header, word in settings.items()}
        words[dialect.unit_query] = "DBM"
        queries = [":FREQ:STAR?", ":FREQ:STOP?", ":SWE:POIN?", ":BAND?", ":SWE:TIME?"]
        queries += [f"{dialect.attenuation}?", ":BAND:VID?", ":DISP:WIND:TRAC:Y:RLEV?"]
        queries += [f"{dialect.count}?"] if dialect.count else []
        replies = iter(self._ask(*words, *queries, *(each for each, _ in self._checks.values())))
        for query, word in words.items():
            if _word(reply := next(replies)) != word:
                raise self.fault(
                    f"answers {query} with {reply[:80]}, not {word}: "
                    "check that nothing else is using it"
                )
        numbers = [self._link.as_number(next(replies), query) for query in queries]
        self._require_fit([*replies])
        start, stop, points, rbw, time_s, attenuation, vbw, reference, *count = numbers
        inside = (stop - start) / max(points, 1) / 2 if dialect.centres_bins else 0.0
        return SweepSettings(
            start + inside,
            stop - inside,
            round(points),
            rbw,
            wanted.detector,
            time_s,
            attenuation,
            vbw,
            reference,
            round(count[0]) if count else 1,
        )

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
        if status[0] & dialect.tripped:
            raise BenchError(
                "the analyser's input protection has tripped: take away the strong signal, then "
                "reconnect the input on its panel or with INP:ATT:PROT:RES"
            )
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


def _words(dialect: Dialect, wanted: SweepSettings) -> dict[str, str]:
    """The trace mode goes first, since a detector may follow it."""
    mode = "MAXH" if wanted.count > 1 and dialect.count else "WRIT"
    return {dialect.trace_mode: mode, **dialect.detectors[wanted.detector]}


def _word(reply: str) -> str:
    word = reply.strip(" +'\"").upper()
    return {"OFF": "0", "ON": "1"}.get(word, word)


def _is_set(reply: str) -> bool:
    """Anything but zero, OFF or an empty name."""
    try:
        return float(_word(reply) or 0) != 0
    except ValueError:
        return True
