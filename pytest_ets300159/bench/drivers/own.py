"""A laboratory's own analyser and positioner. What they return is trusted no more than a reply."""

from __future__ import annotations

import logging
import math
import numbers
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...campaign.bench import AnalyserSetup, Bench, PositionerSetup
from ...common.errors import BenchError
from . import exchanges
from .controllers import Controller
from .protocols import Analyser, InstrumentFault, Positioner, SweepSettings, Trace, swept_s
from .sweeper import Sweeper

_NUMBERS = ("start_hz", "stop_hz", "rbw_hz", "sweep_time_s", "attenuation_db")
_IF_KNOWN = ("vbw_hz", "reference_dbm")


class _Calls:
    """To an object that may lack a method, raise anything, or return anything."""

    def __init__(self, role: str, find: Callable[[], object], protocol: type, bench: Bench) -> None:
        self._role, self._find, self._protocol = role, find, protocol
        self._redacted = exchanges.redactor(bench)
        self._own: object = None

    def _found(self) -> object:
        """At the first call, when the bench is locked and the terminal disabled."""
        try:
            self._own = self._find()
        except Exception as error:
            raise self.fault(f"could not be made ({error!r}): check that it is on") from None
        if self._own is None:
            raise BenchError(
                f'the {self._role} has control = "hook": '
                f"return it from pytest_ets300159_{self._role} in a conftest.py"
            )
        needed = (name for name in vars(self._protocol) if not name.startswith("_"))
        if missing := [name for name in needed if not callable(getattr(self._own, name, None))]:
            self.close()
            raise self.fault(f"lacks {', '.join(missing)}: see {self._protocol.__name__}")
        return self._own

    def __call__(self, method: str, *arguments: object) -> Any:
        own = self._found() if self._own is None else self._own
        exchanges.note(self._role, ">", f"{method}({', '.join(map(repr, arguments))})")
        try:
            result = getattr(own, method)(*arguments)
        except Exception as error:
            raise self.fault(f"raised {error!r} in {method}(): mend it") from None
        shown = result.settings if isinstance(result, Trace) else result
        exchanges.note(self._role, "<", self._redacted(repr(shown))[:300])
        return result

    def identify(self) -> str:
        if not (isinstance(identity := self("identify"), str) and identity.strip()):
            raise self.wrong(identity, "identify()", "its maker, model and serial number")
        return identity.strip()

    def number(self, value: Any, source: str) -> float:
        if (
            isinstance(value, bool)
            or not isinstance(value, numbers.Real)
            or not abs(float(value)) < 1e37
        ):
            raise self.wrong(value, source, "a finite number")
        return float(value)

    def flag(self, value: object, source: str) -> bool:
        """The text "0" would be true, and None false."""
        if not (isinstance(value, numbers.Real | np.bool_) and value in (0, 1)):
            raise self.wrong(value, source, "True or False")
        return bool(value)

    def wrong(self, value: object, source: str, due: str) -> InstrumentFault:
        return self.fault(f"gave {self._redacted(repr(value))[:80]} for {source}: return {due}")

    def fault(self, problem: str) -> InstrumentFault:
        exchanges.note(self._role, "!", problem := self._redacted(problem))
        return InstrumentFault(f"the hook's {self._role} {problem}")

    def close(self) -> None:
        try:
            if hasattr(self._own, "close"):
                self("close")
        except BenchError as error:
            logging.getLogger(__name__).warning("%s", error)
        self._own = None


class OwnAnalyser(Sweeper):
    if_too_quick = (
        "a sweep that is too quick reads low, so have the hook take at least sweep_time_s "
        "(only an analyser that works by FFT may be quicker, with fft = true in [bench.analyser])"
    )

    def __init__(self, find: Callable[[], object], setup: AnalyserSetup, bench: Bench) -> None:
        super().__init__(setup)
        self._call = _Calls("analyser", find, Analyser, bench)

    def identify(self) -> str:
        return self._call.identify()

    def close(self) -> None:
        self._call.close()

    def sweep(self, wanted: SweepSettings) -> Trace:
        """Nothing shows that a hook couples its sweep time, so it is given one that will do."""
        least_s = max(wanted.sweep_time_s, 0.0 if self.setup.fft else swept_s(wanted))
        return super().sweep(replace(wanted, sweep_time_s=least_s))

    def fault(self, problem: str) -> InstrumentFault:
        return self._call.fault(problem)

    def _sweep(self, wanted: SweepSettings) -> Trace:
        call, trace = self._call, self._call("sweep", wanted)
        if not (isinstance(trace, Trace) and isinstance(given := trace.settings, SweepSettings)):
            raise call.wrong(trace, "sweep()", "a Trace with its SweepSettings")
        names = (*_NUMBERS, *(name for name in _IF_KNOWN if getattr(given, name) is not None))
        read: dict[str, Any] = {name: call.number(getattr(given, name), name) for name in names}
        read |= {
            name: round(call.number(getattr(given, name), name)) for name in ("points", "count")
        }
        if read["sweep_time_s"] <= 0:
            raise call.wrong(given.sweep_time_s, "sweep_time_s", "the time that it reads back")
        try:
            levels = np.array(trace.level_dbm, dtype=np.float64)  # its buffer may be used again
        except (TypeError, ValueError):
            raise call.wrong(trace.level_dbm, "level_dbm", "a number for each point") from None
        flags = (call.flag(getattr(trace, name), name) for name in ("overloaded", "uncalibrated"))
        return Trace(replace(given, **read), levels, *flags)


class OwnController(Controller):
    """Its link is never opened."""

    def __init__(self, find: Callable[[], object], setup: PositionerSetup, bench: Bench) -> None:
        super().__init__(setup, bench)
        self._call = _Calls("positioner", find, Positioner, bench)

    @property
    def is_connected(self) -> bool:
        return True

    def identify(self) -> str:
        return self._call.identify()

    def prepare(self) -> tuple[float, float]:
        return -math.inf, math.inf

    def seek(self, target: float, present: float) -> None:
        self._call("seek", round(target, 6))

    def position(self) -> float:
        return self._call.number(self._call("position"), "position()")

    def is_busy(self) -> bool:
        return self._call.flag(self._call("is_busy"), "is_busy()")

    def stop(self) -> None:
        self._call("stop")

    def close(self) -> None:
        self._call.close()
