"""Three generations of Rohde & Schwarz analysers, and the receivers that are built on them."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import ClassVar

import numpy as np

from ..scpi import Step, number, one_of, switch
from ..spectrum import Floats
from .base import DETECTORS, TRACE_MODES, Analyser

_QUESTIONABLE = ":STATus:QUEStionable"
_IN_TURN = re.compile(r"\*|:(INIT|ABOR|FORM|CALC)")


class Fsu(Analyser):
    """The oldest: a few fixed numbers of points, and no choice of sweep type."""

    identity = "Rohde&Schwarz,FSU-46,SIMULATED,4.71"
    filters_hz = np.append(np.outer(10.0 ** np.arange(7), [1, 2, 3, 5]), 10e6)
    point_counts: ClassVar[Sequence[int]] = (
        155,
        313,
        625,
        1251,
        1999,
        2501,
        5001,
        10001,
        20001,
        30001,
    )
    preset_points = 625
    preset_count = 0
    attenuator_step_db = 5

    def define(self) -> None:
        lasting = self.lasting
        detectors = one_of("POSitive", "NEGative", "SAMPle", "RMS", "AVERage", "APEak")
        self.setting("[:SENSe][:WINDow]:DETector[:FUNCtion]", "detector", detectors)
        self.setting("[:SENSe]:SWEep:COUNt", "count", self.whole(0, 32_767))
        self.setting(":INPut:ATTenuation", "attenuation", self.attenuator)
        trace_mode = ":DISPlay[:WINDow][:SUBWindow]:TRACe:MODE"
        self.setting(trace_mode, "trace_mode", one_of(*TRACE_MODES))
        self.setting("[:SENSe]:AVERage:COUNt", "count", self.whole(0, 32_767))
        self.setting("[:SENSe]:AVERage:TYPE", "averaging", one_of("POWer", "LINear", "LOGarithmic"))
        transducer = "[:SENSe]:CORRection:TRANsducer"
        self.setting(f"{transducer}[:STATe]", "is_corrected", switch, lasting)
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
            ":CALCulate:MARKer:COUNt:FREQuency?": self.counted,
            ":CALCulate:MARKer:COUNt:RESolution": number,
            f"{transducer}:ACTive?": lambda _: "'PREAMP'" if lasting.is_corrected else "''",
            f"{_QUESTIONABLE}:CONDition?": lambda _: 256 * lasting.is_unaligned,
            f"{_QUESTIONABLE}:FREQuency:CONDition?": lambda _: 2 * lasting.is_unlocked,
            f"{_QUESTIONABLE}:POWer:CONDition?": lambda _: int(self.overloaded),
        }

    def in_order(self, steps: list[Step]) -> Iterator[Step]:
        """The commands of one line need not run in order: here, queries overtake settings."""
        for is_fixed, run in itertools.groupby(steps, lambda step: bool(_IN_TURN.match(step[0]))):
            yield from sorted(run, key=lambda step: not is_fixed and step[0][-1] != "?")

    def add_gain(self, gain_db: float) -> None:
        """These have no such setting but a transducer factor."""
        self.lasting.is_corrected = True

    def physical_detector(self) -> str:
        return (DETECTORS | {"AVER": "average"}).get(self.now.detector, "peak")

    def is_little_endian(self) -> bool:
        return True


class Fsp(Fsu):
    identity = "Rohde&Schwarz,FSP-40,SIMULATED,4.50"
    point_counts = (125, 251, 501, 1001, 2001, 4001, 8001)
    preset_points = 501
    attenuator_step_db = 10


class Fsv(Fsu):
    identity = "Rohde&Schwarz,FSV-40,1321.3008K40/SIMULATED,3.40"
    point_counts = range(101, 32_002)
    preset_points = 691

    def define(self) -> None:
        super().define()
        self.setting("[:SENSe]:SWEep:TYPE", "sweep_type", one_of("SWEep", "FFT", "AUTO"))
        self.commands |= {
            ":TRACe[:DATA]:X?": lambda _: self.encode(self.frequencies()),
            f"{_QUESTIONABLE}:FREQuency:CONDition?": lambda _: 256 * self.lasting.is_unlocked,
        }


class Fsw(Fsv):
    """Its input protection, once tripped, keeps the input off until it is reset."""

    identity = "Rohde&Schwarz,FSW-43,1331.5003K43/SIMULATED,6.20"
    point_counts = range(101, 100_002)
    preset_points = 1001
    attenuator_step_db = 1

    def define(self) -> None:
        super().define()
        lasting = self.lasting
        self.commands |= {
            ":INSTrument:LIST?": lambda _: "'SANALYZER','Spectrum'",
            ":INPut:ATTenuation:PROTection:RESet": lambda _: setattr(lasting, "is_tripped", False),
            "[:SENSe]:SWEep:DURation?": lambda _: self.sweep_time,
            f"{_QUESTIONABLE}:POWer:CONDition?": lambda _: self.overloaded + 8 * lasting.is_tripped,
            f"{_QUESTIONABLE}:TIME:CONDition?": lambda _: 2 * self.uncalibrated,
        }


class Fsv3000(Fsw):
    """Its points are the centres of bins that lie wholly between start and stop."""

    identity = "Rohde&Schwarz,FSVA3044,1330.5000K44/SIMULATED,1.50SP1"

    def frequencies(self) -> Floats:
        return self.now.start + self.span * (np.arange(self.now.points) + 0.5) / self.now.points


class _Receiver(Fsv):
    """A preset leaves it a receiver, which takes no spectrum's settings."""

    def define(self) -> None:
        super().define()
        self.setting(":INSTrument[:SELect]", "mode", one_of("SANalyzer", "RECeiver"), self.lasting)

    def preset(self, _: str = "") -> None:
        super().preset()
        self.lasting.mode = "REC"

    def is_analysing(self) -> bool:
        return self.lasting.mode == "SAN"


class Esw(_Receiver, Fsw):
    identity = "Rohde&Schwarz,ESW-44,1328.4100K44/SIMULATED,2.20"


class Esr(_Receiver):
    """Unlike a real one, which ends at 26.5 GHz, it tunes as far as the others."""

    identity = "Rohde&Schwarz,ESR-26,1316.3003K26/SIMULATED,3.48"
