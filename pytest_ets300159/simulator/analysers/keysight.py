"""Keysight's X-series, and the Agilent PSA that came before it."""

from __future__ import annotations

from functools import partial

import numpy as np

from ..scpi import number, one_of, switch
from .base import DETECTORS, TRACE_MODES, Analyser

_E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30,
        33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)  # fmt: skip
_DETECTOR_WORDS = ("POSitive", "NEGative", "SAMPle", "AVERage", "NORMal")
_QUESTIONABLE = ":STATus:QUEStionable"
_EXTENSION_DB = 8.0


class _Keysight(Analyser):
    no_error = '+0,"No error"'
    filters_hz = np.append(
        np.outer(10 ** np.arange(7), _E24).ravel()[:156] / 10, [4e6, 5e6, 6e6, 8e6]
    )
    preset_count = 100
    attenuator_step_db = 2
    aligns_itself = True

    def define(self) -> None:
        lasting = self.lasting
        self.setting("[:SENSe]:AVERage:TYPE", "averaging", one_of("RMS", "LOG", "SCALar"))
        self.setting("[:SENSe]:AVERage:COUNt", "count", self.whole(1, 10_000))
        self.setting("[:SENSe]:POWer[:RF]:ATTenuation", "attenuation", self.attenuator)
        self.setting(":FORMat:BORDer", "byte_order", one_of("NORMal", "SWAPped"))
        self.setting("[:SENSe]:CORRection:CSET:ALL[:STATe]", "is_corrected", switch, lasting)
        self.setting(":INSTrument[:SELect]", "mode", one_of("SA", "BASIC"), lasting)
        self.fixed("[:SENSe]:POWer[:RF]:GAIN[:STATe]", "0", "OFF")
        self.fixed(":UNIT:POWer", "DBM")
        self.remembered("[:SENSe]:POWer[:RF]:ATTenuation:AUTO")
        self.remembered(":CALCulate:MARKer:FCOunt[:STATe]")
        self.remembered(":DISPlay:ENABle")
        integrity = f"{_QUESTIONABLE}:INTegrity"
        self.commands |= {
            ":INSTrument:CATalog?": lambda _: '"SA 1"',
            ":CALCulate:MARKer:FCOunt:X?": self.counted,
            ":CONFigure:SANalyzer": self._configure,
            ":CONFigure?": lambda _: "SAN",
            f"{integrity}:CONDition?": lambda _: 16 * self.overloaded + 8 * self.uncalibrated,
            f"{integrity}:UNCalibrated:CONDition?": lambda _: int(self.uncalibrated),
            f"{_QUESTIONABLE}:CALibration:CONDition?": lambda _: 16384 * lasting.is_unaligned,
            f"{_QUESTIONABLE}:FREQuency:CONDition?": lambda _: 2 * lasting.is_unlocked,
        }

    def is_analysing(self) -> bool:
        return self.lasting.mode == "SA"

    def physical_detector(self) -> str:
        if self.now.detector == "AVER":
            return {"RMS": "rms", "LOG": "log_average", "SCAL": "average"}[self.now.averaging]
        return DETECTORS.get(self.now.detector, "peak")

    def is_little_endian(self) -> bool:
        return self.now.byte_order == "SWAP"

    def _configure(self, _: str) -> None:
        """This presets the measurement, but not the way that it is triggered and sent."""
        before = self.now
        self.preset()
        self.now.bits, self.now.byte_order = before.bits, before.byte_order
        self.now.continuous = before.continuous


class XSeries(_Keysight):
    """Licensed for Noise Floor Extension, which is on and survives a preset."""

    identity = "Keysight Technologies,N9030B,SIMULATED,A.33.03"
    point_counts = range(1, 100_002)

    def define(self) -> None:
        super().define()
        lasting = self.lasting
        self.setting("[:SENSe]:DETector:TRACe", "detector", one_of(*_DETECTOR_WORDS))
        self.setting("[:SENSe]:DETector[:FUNCtion]", "detector", one_of(*_DETECTOR_WORDS))
        self.setting(":TRACe:TYPE", "trace_mode", one_of(*TRACE_MODES))
        self.setting("[:SENSe]:SWEep:TYPE", "sweep_type", one_of("SWEep", "FFT"))
        self.setting("[:SENSe]:CORRection:SA[:RF]:GAIN", "external_gain_db", number, lasting)
        extension = "[:SENSe]:CORRection:NOISe:FLOor"
        self.setting(extension, "extends_floor", self._extension, lasting)
        self.setting(f"{extension}:ADAPtive", "adapts_floor", switch, lasting)
        self.fixed("[:SENSe]:BANDwidth|BWIDth:SHAPe", "GAUSsian")
        self.fixed("[:SENSe]:BANDwidth|BWIDth:TYPE", "DB3")
        self.remembered("[:SENSe]:DETector:TRACe:AUTO")
        self.remembered("[:SENSe]:SWEep:TYPE:AUTO")
        self.commands |= {
            "*OPT?": lambda _: '"544"',
            ":INITiate:RESTart|SANalyzer": self.sweep,
            ":CONFigure:SANalyzer:NDEFault": lambda _: None,
            ":CONFigure:CATalog?": lambda _: '"SAN"',
            ":FETCh:SANalyzer?": partial(self._pairs, afresh=False),
            ":READ:SANalyzer?": partial(self._pairs, afresh=True),
        }

    def noise_dbm_per_hz(self) -> float:
        return super().noise_dbm_per_hz() - _EXTENSION_DB * self.lasting.extends_floor

    def _extension(self, text: str) -> bool:
        """Switching it on selects Full, in place of Adaptive."""
        if is_on := switch(text):
            self.lasting.adapts_floor = False
        return is_on

    def _pairs(self, _: str, afresh: bool) -> bytes:
        levels = self.sweep() if afresh else self.levels()
        self.finish()
        return self.encode(np.column_stack([self.frequencies(), levels]).ravel())


class Psa(_Keysight):
    """One detector for all traces, which reads RMS back as AVER. Its hold ignores the count."""

    identity = "Agilent Technologies, E4446A, SIMULATED, A.11.21"
    point_counts = range(101, 8193)
    preset_points = 601
    longest_sweep_s = 2000.0

    def define(self) -> None:
        super().define()
        self.setting("[:SENSe]:DETector[:FUNCtion]", "detector", self._detector)
        self.setting(":TRACe:MODE", "trace_mode", one_of("WRITe", "MAXHold"))
        self.setting("[:SENSe]:SWEep:TYPE", "sweep_type", one_of("SWEep", "FFT", "AUTO"))
        gain = "[:SENSe]:CORRection:OFFSet[:MAGNitude]"
        self.setting(gain, "external_gain_db", number, self.lasting)

    def sweeps_per_trace(self) -> int:
        return 1

    def _detector(self, text: str) -> object:
        if (word := one_of(*_DETECTOR_WORDS, "RMS")(text)) == "RMS":
            self.now.averaging, word = "RMS", "AVER"
        return word
