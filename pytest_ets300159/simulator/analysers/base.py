"""What the virtual analysers of both makes have in common: settings, sweeps and traces."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import ClassVar

import numpy as np

from .antenna import ratio
from .chamber import Chamber
from .scpi import ScpiDevice, ScpiError, keyword, number, one_of, switch
from .server import HangUp
from .spectrum import Floats, TrueSpectrum, swept_levels

NOISE_DBM_PER_HZ = -160.0
"""With no attenuation."""
_MIXER_LIMIT_DBM = 0.0
_HIGHEST_HZ = 44e9
_WIDE_SPAN_HZ = 50e6
_RETRACE_S = 0.02
_evenly = lru_cache(maxsize=1)(np.linspace)


@dataclass
class Settings:
    """As after a preset. None is a setting that is coupled to the others."""

    start: float = 10e6
    stop: float = _HIGHEST_HZ
    rbw: float | None = None
    vbw: float | None = None
    sweep_time: float | None = None
    points: int = 1001
    attenuation: int = 10
    reference: float = 0.0
    detector: str = "POS"
    averaging: str = "LOG"
    trace_mode: str = "WRIT"
    count: int = 1
    continuous: bool = True
    bits: int = 0
    """Of each number in a binary trace; 0 is ASCII."""
    byte_order: str = "NORM"
    sweep_type: str = "SWE"
    """This and what follows is remembered, and changes no level."""
    switches: dict[str, bool] = field(default_factory=dict)


class Analyser(ScpiDevice):
    filters_hz: ClassVar[Floats]
    fewest_points: ClassVar[int]
    preset_count: ClassVar[int]

    def __init__(self, identity: str, chamber: Chamber, seed: int, late_s: float) -> None:
        super().__init__(identity)
        self._chamber, self._late_s = chamber, late_s
        self._random = np.random.default_rng(seed)
        self.preset()
        self._define_frequencies()
        self._define_sweep()

    def physical_detector(self) -> str:
        raise NotImplementedError

    def is_little_endian(self) -> bool:
        raise NotImplementedError

    def preset(self, _: str = "") -> None:
        self.now = Settings(count=self.preset_count)
        self.overloaded = self.uncalibrated = False
        self._trace: Floats | None = None
        self._truth = TrueSpectrum.of()
        self._marker = 0
        self._abort()

    def setting(self, header: str, name: str, parse: Callable[[str], object]) -> None:
        """Define a command and its query. A coupled setting answers with its present value."""

        def read(_: str) -> object:
            value = getattr(self.now, name)
            value = getattr(self, name) if value is None else value
            return int(value) if isinstance(value, bool) else value

        self.commands[header] = lambda text: setattr(self.now, name, parse(text))
        self.commands[f"{header}?"] = read

    def fixed(self, header: str, *spellings: str) -> None:
        """A setting of which only one value is modelled. Any other is refused."""
        self.commands[header] = one_of(*spellings)
        self.commands[f"{header}?"] = lambda _: keyword(spellings[0], *spellings)

    def remembered(self, header: str) -> None:
        """A switch that makes no difference to the model."""
        self.commands[header] = lambda text: self.now.switches.update({header: switch(text)})
        self.commands[f"{header}?"] = lambda _: int(self.now.switches.get(header, False))

    def counted(self, _: str) -> float:
        """The marker's counter: the mean frequency of what passes the filter there."""
        centre = float(self.frequencies().take(self._marker, mode="clip"))
        return self._truth.centroid(centre - self.rbw, centre + self.rbw)

    def within(self, low: float, high: float) -> Callable[[str], float]:
        def parse(text: str) -> float:
            if not low <= (value := number(text)) <= high:
                self.complain(-222, "Data out of range; value clipped, see the data sheet")
            return max(low, min(value, high))

        return parse

    def whole(self, low: int, high: int) -> Callable[[str], int]:
        return lambda text: round(self.within(low, high)(text))

    @property
    def span(self) -> float:
        return self.now.stop - self.now.start

    @property
    def rbw(self) -> float:
        return self.now.rbw or self._filter(min(self.span / 100 or 3e6, 3e6))

    @property
    def vbw(self) -> float:
        return self.now.vbw or self.rbw

    @property
    def sweep_time(self) -> float:
        return self.now.sweep_time or self._shortest_sweep()

    def frequencies(self) -> Floats:
        return _evenly(self.now.start, self.now.stop, self.now.points)

    def levels(self) -> Floats:
        if self.now.continuous or self._trace is None or self._trace.size != self.now.points:
            return self.sweep()
        return self._trace

    def sweep(self, _: str = "") -> Floats:
        """Take the trace in dBm. The instrument is then busy for as long as that would last."""
        now, fault = self.now, self._chamber.fault
        truth, count = self._chamber.sweep(), 1 if now.trace_mode == "WRIT" else max(now.count, 1)
        self._truth, sweep_time = truth, self.sweep_time
        watts = swept_levels(
            truth,
            self.frequencies(),
            self.rbw,
            self.physical_detector(),
            noise_per_hz=ratio(NOISE_DBM_PER_HZ + now.attenuation - 30),
            samples=sweep_time * count / now.points * self.rbw,
            random=self._random,
        )
        is_wide = self.span > _WIDE_SPAN_HZ
        self.overloaded = truth.total() > ratio(_MIXER_LIMIT_DBM + now.attenuation - 30)
        self.overloaded |= is_wide and fault == "overload"
        self.uncalibrated = sweep_time < self._shortest_sweep() * 0.999
        self.uncalibrated |= is_wide and fault == "uncalibrated"
        loss_db = 6 * (self.overloaded or self.uncalibrated)  # compressed, or swept too fast
        self._trace = np.asarray(10 * np.log10(watts) + 30 - loss_db, float)
        lasts = self._chamber.clock.spend((sweep_time + _RETRACE_S) * count)
        if self._suffers("late-reply"):
            lasts += self._late_s + 3 * sweep_time * count
        self._busy_until = time.monotonic() + lasts
        self._is_hung = self._suffers("timeout")
        return self._trace

    def finish(self) -> bool:
        while (left := self._busy_until - time.monotonic()) > 0:
            self.turn.wait(left)
        return not self._is_hung

    def encode(self, values: Floats) -> bytes:
        if not self.now.bits:
            return ",".join(map("{:.11E}".format, values)).encode()
        order = "<" if self.is_little_endian() else ">"
        data = values.astype(f"{order}f{self.now.bits // 8}").tobytes()
        block = f"#{len(str(len(data)))}{len(data)}".encode() + data
        if self._suffers("dropped-link"):
            raise HangUp(block[: len(block) // 2])
        return block

    def _suffers(self, fault: str) -> bool:
        return self._chamber.fault == fault and self._chamber.state == "carrier_on"

    def _shortest_sweep(self) -> float:
        """The filter takes 2/bandwidth to settle in each of span/RBW steps; tuning is 25 GHz/s."""
        return max(2 * self.span / self.rbw / min(self.rbw, self.vbw), self.span / 25e9, 1e-3)

    def _filter(self, wanted_hz: float) -> float:
        return float(self.filters_hz[np.abs(np.log(self.filters_hz / wanted_hz)).argmin()])

    def _abort(self, _: str = "") -> None:
        self._busy_until, self._is_hung = 0.0, False
        with self.turn:
            self.turn.notify_all()

    def _define_frequencies(self) -> None:
        hertz = self.within(0, _HIGHEST_HZ)

        def tune(start: float, stop: float) -> None:
            self.now.start, self.now.stop = max(start, 0), min(stop, _HIGHEST_HZ)

        def around(centre: float, span: float) -> None:
            half = min(span / 2, centre, _HIGHEST_HZ - centre)
            tune(centre - half, centre + half)

        def centre() -> float:
            return (self.now.start + self.now.stop) / 2

        root = "[:SENSe]:FREQuency"
        self.commands |= {
            f"{root}:STARt": lambda text: tune(hz := hertz(text), max(self.now.stop, hz + 10)),
            f"{root}:STOP": lambda text: tune(min(self.now.start, (hz := hertz(text)) - 10), hz),
            f"{root}:CENTer": lambda text: around(hertz(text), self.span),
            f"{root}:SPAN": lambda text: around(centre(), hertz(text)),
            f"{root}:SPAN:FULL": lambda _: tune(0, _HIGHEST_HZ),
            f"{root}:STARt?": lambda _: self.now.start,
            f"{root}:STOP?": lambda _: self.now.stop,
            f"{root}:CENTer?": lambda _: centre(),
            f"{root}:SPAN?": lambda _: self.span,
        }

    def _coupled(self, header: str, name: str, parse: Callable[[str], float]) -> None:
        def couple(text: str) -> None:
            setattr(self.now, name, None if switch(text) else getattr(self, name))

        self.setting(header, name, parse)
        self.commands[f"{header}:AUTO"] = couple
        self.commands[f"{header}:AUTO?"] = lambda _: int(getattr(self.now, name) is None)

    def _define_sweep(self) -> None:
        bandwidth, width = "[:SENSe]:BANDwidth|BWIDth", self.within(1, 50e6)
        self._coupled(f"{bandwidth}[:RESolution]", "rbw", lambda text: self._filter(width(text)))
        self._coupled(f"{bandwidth}:VIDeo", "vbw", width)
        self._coupled("[:SENSe]:SWEep:TIME", "sweep_time", self.within(1e-6, 4000))
        points = self.whole(self.fewest_points, 100_001)
        self.setting("[:SENSe]:SWEep[:WINDow]:POINts", "points", points)
        self.setting(":DISPlay[:WINDow]:TRACe:Y[:SCALe]:RLEVel", "reference", self.within(-130, 30))
        self.setting(":INITiate:CONTinuous", "continuous", switch)
        self.setting("[:SENSe]:SWEep:TYPE", "sweep_type", one_of("SWEep", "FFT", "AUTO"))
        self.fixed(":TRIGger[:SEQuence]:SOURce", "IMMediate")
        marker = ":CALCulate:MARKer"
        self.remembered(f"{marker}[:STATe]")
        self.commands |= {
            "*RST": self.preset,
            ":SYSTem:PRESet": self.preset,
            ":ABORt": self._abort,
            ":INITiate[:IMMediate]": self.sweep,
            ":FORMat[:TRACe][:DATA]": self._set_format,
            ":TRACe[:DATA]?": self._read_trace,
            ":FORMat[:TRACe][:DATA]?": self._format,
            f"{marker}:X": self._place_marker,
            f"{marker}:MAXimum[:PEAK]": self._mark_peak,
            f"{marker}:X?": lambda _: self.frequencies().take(self._marker, mode="clip"),
            f"{marker}:Y?": lambda _: self.levels().take(self._marker, mode="clip"),
        }

    def _mark_peak(self, _: str) -> None:
        self._marker = int(self.levels().argmax())

    def _place_marker(self, text: str) -> None:
        self._marker = int(np.abs(self.frequencies() - number(text)).argmin())

    def _format(self, _: str) -> str:
        return f"REAL,{self.now.bits}" if self.now.bits else "ASC,0"

    def _read_trace(self, text: str) -> bytes:
        keyword(text, "TRACe1")
        return self.encode(self.levels())

    def _set_format(self, text: str) -> None:
        kind, _, bits = text.replace(" ", "").partition(",")
        if keyword(kind, "ASCii", "REAL") == "ASC":
            self.now.bits = 0
        elif bits in ("", "32", "64"):
            self.now.bits = int(bits or 32)
        else:
            raise ScpiError(-224, "Illegal parameter value")
