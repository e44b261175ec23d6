"""What the virtual analysers have in common: settings, sweeps, traces and habits."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import ClassVar

import numpy as np

from ..antenna import ratio
from ..chamber import Chamber
from ..scpi import ScpiDevice, ScpiError, keyword, number, one_of, switch
from ..server import HangUp
from ..spectrum import Floats, TrueSpectrum, swept_levels
from .front_end import Mixer, burst_share

DETECTORS = {"POS": "peak", "NEG": "negative_peak", "SAMP": "sample", "RMS": "rms"}
TRACE_MODES = ("WRITe", "MAXHold", "AVERage")
NOISE_DBM_PER_HZ = -160.0
"""With no attenuation."""
_MIXER_LIMIT_DBM = 0.0
_HIGHEST_HZ = 44e9
_WIDE_SPAN_HZ = 50e6
_RETRACE_S = (0.01, 0.03)
_SPAN_ERROR = (0.0005, 0.001)
"""The least and most by which a trace is misplaced, as a share of its span. Makers allow 0.0025."""
_HIGHEST_REFERENCE_DBM = 23.0
_ALIGNS_EVERY_S, _ALIGNMENT_S = 600.0, 3.0
_CORRECTION_DB = 2.5
"""What a gain or a correction that was left on takes off. The carrier check alone lets it by."""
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
    level_offset_db: float = 0.0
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


@dataclass
class Lasting:
    """What a preset leaves as it is."""

    mode: str = "SA"
    external_gain_db: float = 0.0
    is_corrected: bool = False
    extends_floor: bool = True
    adapts_floor: bool = True
    is_unaligned: bool = False
    is_unlocked: bool = False
    is_tripped: bool = False


class Analyser(ScpiDevice):
    identity: ClassVar[str]
    filters_hz: ClassVar[Floats]
    point_counts: ClassVar[Sequence[int]]
    attenuator_step_db: ClassVar[int]
    preset_count: ClassVar[int]
    preset_points: ClassVar[int] = 1001
    longest_sweep_s: ClassVar[float] = 4000.0
    aligns_itself: ClassVar[bool] = False

    def __init__(self, chamber: Chamber, seed: int, late_s: float) -> None:
        super().__init__(self.identity)
        self._chamber, self._late_s = chamber, late_s
        self._random = np.random.default_rng(seed)
        self.span_error = self._random.uniform(*_SPAN_ERROR) * (-1) ** seed
        """Signals show this share of the span too high."""
        self.mixer = Mixer()
        self.lasting = Lasting(is_unaligned=chamber.fault == "unaligned")
        self._aligned_at_s = self._deaf_until = 0.0
        self.preset()
        self._define_frequencies()
        self._define_sweep()
        self.define()
        if chamber.fault == "external-gain":
            self.add_gain(_CORRECTION_DB)

    def define(self) -> None:
        """Add the model's own commands."""
        raise NotImplementedError

    def physical_detector(self) -> str:
        raise NotImplementedError

    def is_little_endian(self) -> bool:
        raise NotImplementedError

    def is_analysing(self) -> bool:
        """Whether it is in its spectrum mode."""
        return True

    def add_gain(self, gain_db: float) -> None:
        """As the last user might, for an amplifier that has since gone."""
        self.lasting.external_gain_db = gain_db

    def noise_dbm_per_hz(self) -> float:
        return NOISE_DBM_PER_HZ + self.now.attenuation

    def sweeps_per_trace(self) -> int:
        return 1 if self.now.trace_mode == "WRIT" else max(self.now.count, 1)

    def align(self, wall_clock_s: float) -> None:
        """It finishes no sweep and takes no command meanwhile."""
        self._deaf_until = time.monotonic() + wall_clock_s

    def answer(self, line: str) -> bytes | None:
        while (left := self._deaf_until - time.monotonic()) > 0:
            self.turn.wait(left)
        return super().answer(line)

    def preset(self, _: str = "") -> None:
        self.now = Settings(points=self.preset_points, count=self.preset_count)
        self.overloaded = self.uncalibrated = False
        self._trace: Floats | None = None
        self._truth = TrueSpectrum.of()
        self._marker = 0
        self._abort()

    def setting(
        self, header: str, name: str, parse: Callable[[str], object], of: Lasting | None = None
    ) -> None:
        """Define a command and its query. A coupled setting answers with its present value."""

        def write(text: str) -> None:
            if of is None:
                self._require_mode()
            setattr(of or self.now, name, parse(text))

        def read(_: str) -> object:
            value = getattr(of or self.now, name)
            value = getattr(self, name) if value is None else value
            return int(value) if isinstance(value, bool) else value

        self.commands |= {header: write, f"{header}?": read}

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
        centre = float(self._tuning().take(self._marker, mode="clip"))
        return self._truth.centroid(centre - self.rbw, centre + self.rbw)

    def within(self, low: float, high: float) -> Callable[[str], float]:
        def parse(text: str) -> float:
            if not low <= (value := number(text)) <= high:
                self.complain(-222, "Data out of range; value clipped, see the data sheet")
            return max(low, min(value, high))

        return parse

    def whole(self, low: int, high: int) -> Callable[[str], int]:
        return lambda text: round(self.within(low, high)(text))

    def attenuator(self, text: str) -> int:
        return round(self.within(0, 70)(text) / self.attenuator_step_db) * self.attenuator_step_db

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
        self._require_mode()
        now, lasting, chamber = self.now, self.lasting, self._chamber
        fault, truth, count = chamber.fault, chamber.sweep(), self.sweeps_per_trace()
        self._truth, sweep_time = truth, self.sweep_time
        self._align_if_due()
        ends_s = (sweep_time + self._random.uniform(*_RETRACE_S, count)).cumsum()
        mixed = self.mixer.output(truth, now.attenuation)
        if chamber.terminal.burst:
            mixed += self._burst(chamber.clock.total_s + ends_s - sweep_time)
        watts = swept_levels(
            TrueSpectrum.of() if lasting.is_tripped else mixed,
            self._tuning(),
            self.rbw,
            self.physical_detector(),
            noise_per_hz=ratio(self.noise_dbm_per_hz() - 30),
            samples=sweep_time * count / now.points * self.rbw,
            random=self._random,
        )
        is_wide = self.span > _WIDE_SPAN_HZ
        self.overloaded = truth.total() > ratio(_MIXER_LIMIT_DBM + now.attenuation - 30)
        self.overloaded |= is_wide and fault == "overload"
        self.uncalibrated = sweep_time < self._shortest_sweep() * 0.999
        self.uncalibrated |= is_wide and fault == "uncalibrated"
        loss_db = 6.0 * (self.overloaded or self.uncalibrated)  # compressed, or swept too fast
        loss_db += _CORRECTION_DB * (lasting.is_corrected + lasting.is_unaligned)
        loss_db += lasting.external_gain_db - now.level_offset_db
        self._trace = np.asarray(10 * np.log10(watts) + 30 - loss_db, float)
        lasts = chamber.clock.spend(float(ends_s[-1]))
        if self._suffers("late-reply"):
            lasts += self._late_s + 3 * sweep_time * count
        self._busy_until = max(time.monotonic(), self._deaf_until) + lasts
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

    def _tuning(self) -> Floats:
        """Where it really is at each point."""
        return np.asarray(self.frequencies() - self.span_error * self.span)

    def _burst(self, starts_s: Floats) -> TrueSpectrum:
        """What sweeps that start at these times catch of the terminal's burst."""
        burst, line = self._chamber.terminal.burst, self._chamber.burst()
        if burst is None or not self.span:
            return line
        per_hz = self.sweep_time / self.span
        passing_s = starts_s + (burst.hz - self.now.start) * per_hz
        is_peak = self.physical_detector() == "peak"
        return line.scaled(lambda _: burst_share(burst, passing_s, self.rbw * per_hz, is_peak))

    def _align_if_due(self) -> None:
        clock = self._chamber.clock
        if self.aligns_itself and clock.total_s > self._aligned_at_s + _ALIGNS_EVERY_S:
            self._aligned_at_s = clock.total_s
            self.align(clock.spend(_ALIGNMENT_S))

    def _require_mode(self) -> None:
        if not self.is_analysing():
            raise ScpiError(-221, "Settings conflict; not in this mode")

    def _points(self, text: str) -> int:
        counts = self.point_counts
        wanted = self.whole(counts[0], counts[-1])(text)
        return wanted if wanted in counts else min(counts, key=lambda each: abs(each - wanted))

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
            self._require_mode()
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
        self._coupled("[:SENSe]:SWEep:TIME", "sweep_time", self.within(1e-6, self.longest_sweep_s))
        self.setting("[:SENSe]:SWEep[:WINDow]:POINts", "points", self._points)
        level = ":DISPlay[:WINDow]:TRACe:Y[:SCALe]:RLEVel"
        self.setting(level, "reference", self.within(-130, _HIGHEST_REFERENCE_DBM))
        self.setting(f"{level}:OFFSet", "level_offset_db", self.within(-200, 200))
        self.setting(":INITiate:CONTinuous", "continuous", switch)
        self.fixed("[:SENSe]:ROSCillator:SOURce", "INTernal")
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
