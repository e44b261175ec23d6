"""The commands in which a Keysight X-series analyser and a Rohde & Schwarz FSW differ."""

from __future__ import annotations

from functools import partial

import numpy as np

from .analyser import Analyser
from .chamber import Chamber
from .scpi import number, one_of

_DETECTORS = {"POS": "peak", "NEG": "negative_peak", "SAMP": "sample", "RMS": "rms"}
_TRACE_MODES = ("WRITe", "MAXHold", "AVERage")
_E24 = (10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30,
        33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91)  # fmt: skip


class Keysight(Analyser):
    no_error = '+0,"No error"'
    filters_hz = np.append(
        np.outer(10 ** np.arange(7), _E24).ravel()[:156] / 10, [4e6, 5e6, 6e6, 8e6]
    )
    fewest_points = 1
    preset_count = 100

    def __init__(self, chamber: Chamber, seed: int, late_s: float) -> None:
        super().__init__("Keysight Technologies,N9030B,SIMULATED,A.33.03", chamber, seed, late_s)
        detectors = one_of("POSitive", "NEGative", "SAMPle", "AVERage", "NORMal")
        self.setting("[:SENSe]:DETector:TRACe", "detector", detectors)
        self.setting("[:SENSe]:AVERage:TYPE", "averaging", one_of("RMS", "LOG", "SCALar"))
        self.setting("[:SENSe]:AVERage:COUNt", "count", self.whole(1, 10_000))
        self.setting("[:SENSe]:POWer[:RF]:ATTenuation", "attenuation", self.whole(0, 70))
        self.setting(":TRACe:TYPE", "trace_mode", one_of(*_TRACE_MODES))
        self.setting(":FORMat:BORDer", "byte_order", one_of("NORMal", "SWAPped"))
        self.setting("[:SENSe]:DETector[:FUNCtion]", "detector", detectors)
        self.fixed("[:SENSe]:BANDwidth|BWIDth:SHAPe", "GAUSsian")
        self.fixed("[:SENSe]:BANDwidth|BWIDth:TYPE", "DB3")
        self.fixed("[:SENSe]:POWer[:RF]:GAIN[:STATe]", "0", "OFF")
        self.fixed(":INSTrument[:SELect]", "SA")
        self.fixed(":UNIT:POWer", "DBM")
        self.remembered("[:SENSe]:POWer[:RF]:ATTenuation:AUTO")
        self.remembered("[:SENSe]:DETector:TRACe:AUTO")
        self.remembered("[:SENSe]:SWEep:TYPE:AUTO")
        self.remembered(":CALCulate:MARKer:FCOunt[:STATe]")
        self.remembered(":DISPlay:ENABle")
        integrity = ":STATus:QUEStionable:INTegrity"
        self.commands |= {
            "*OPT?": lambda _: '"544"',
            ":INSTrument:CATalog?": lambda _: '"SA 1"',
            ":INITiate:RESTart|SANalyzer": self.sweep,
            ":CALCulate:MARKer:FCOunt:X?": self.counted,
            ":CONFigure:SANalyzer:NDEFault": lambda _: None,
            ":CONFigure:CATalog?": lambda _: '"SAN"',
            ":CONFigure:SANalyzer": self._configure,
            ":CONFigure?": lambda _: "SAN",
            ":FETCh:SANalyzer?": partial(self._pairs, afresh=False),
            ":READ:SANalyzer?": partial(self._pairs, afresh=True),
            f"{integrity}:CONDition?": lambda _: 16 * self.overloaded + 8 * self.uncalibrated,
            f"{integrity}:UNCalibrated:CONDition?": lambda _: int(self.uncalibrated),
        }

    def physical_detector(self) -> str:
        if self.now.detector == "AVER":
            return {"RMS": "rms", "LOG": "log_average", "SCAL": "average"}[self.now.averaging]
        return _DETECTORS.get(self.now.detector, "peak")

    def is_little_endian(self) -> bool:
        return self.now.byte_order == "SWAP"

    def _configure(self, _: str) -> None:
        """This presets the measurement, but not the way that it is triggered and sent."""
        before = self.now
        self.preset()
        self.now.bits, self.now.byte_order = before.bits, before.byte_order
        self.now.continuous = before.continuous

    def _pairs(self, _: str, afresh: bool) -> bytes:
        levels = self.sweep() if afresh else self.levels()
        self.finish()
        return self.encode(np.column_stack([self.frequencies(), levels]).ravel())


class RohdeSchwarz(Analyser):
    filters_hz = np.append(np.outer(10.0 ** np.arange(7), [1, 2, 3, 5]), 10e6)
    fewest_points = 101
    preset_count = 0

    def __init__(self, chamber: Chamber, seed: int, late_s: float) -> None:
        super().__init__("Rohde&Schwarz,FSW-43,1331.5003K43/SIMULATED,6.20", chamber, seed, late_s)
        detectors = one_of("POSitive", "NEGative", "SAMPle", "RMS", "AVERage", "APEak")
        self.setting("[:SENSe][:WINDow]:DETector[:FUNCtion]", "detector", detectors)
        self.setting("[:SENSe]:SWEep:COUNt", "count", self.whole(0, 200_000))
        self.setting(":INPut:ATTenuation", "attenuation", self.whole(0, 75))
        trace_mode = ":DISPlay[:WINDow][:SUBWindow]:TRACe:MODE"
        self.setting(trace_mode, "trace_mode", one_of(*_TRACE_MODES))
        self.setting("[:SENSe]:AVERage:COUNt", "count", self.whole(0, 200_000))
        self.setting("[:SENSe]:AVERage:TYPE", "averaging", one_of("POWer", "LINear", "LOGarithmic"))
        self.fixed("[:SENSe]:BANDwidth|BWIDth[:RESolution]:TYPE", "NORMal")
        self.fixed(":INPut:GAIN:STATe", "0", "OFF")
        self.fixed(":INSTrument[:SELect]", "SANalyzer")
        self.fixed("[:CALCulate]:UNIT:POWer", "DBM")
        self.remembered(":INPut:ATTenuation:AUTO")
        self.remembered("[:SENSe][:WINDow]:DETector[:FUNCtion]:AUTO")
        self.remembered(":CALCulate:MARKer:COUNt")
        self.remembered(":SYSTem:DISPlay:UPDate")
        self.commands |= {
            "*OPT?": lambda _: "0",
            ":INSTrument:LIST?": lambda _: "'SANALYZER','Spectrum'",
            ":CALCulate:MARKer:COUNt:FREQuency?": self.counted,
            ":CALCulate:MARKer:COUNt:RESolution": number,
            "[:SENSe]:SWEep:DURation?": lambda _: self.sweep_time,
            ":TRACe[:DATA]:X?": lambda _: self.encode(self.frequencies()),
            ":STATus:QUEStionable:POWer:CONDition?": lambda _: int(self.overloaded),
            ":STATus:QUEStionable:TIME:CONDition?": lambda _: 2 * self.uncalibrated,
        }

    def physical_detector(self) -> str:
        return (_DETECTORS | {"AVER": "average"}).get(self.now.detector, "peak")

    def is_little_endian(self) -> bool:
        return True


ANALYSERS = {"keysight": Keysight, "rohde-schwarz": RohdeSchwarz}
