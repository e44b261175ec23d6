"""The commands in which the analysers' makes differ. docs/instruments.md gives their sources."""

from __future__ import annotations

import bisect
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...campaign.bench import AnalyserCheck
from .protocols import Registry

DIALECTS: Registry[Dialect] = Registry()
"""By a pattern for the start of the reply to *IDN?."""

Register = tuple[str, int]
"""The query of a status register, and the bits that matter."""
_LEVEL_OFFSET = ":DISP:WIND:TRAC:Y:RLEV:OFFS?"


@dataclass(frozen=True)
class Dialect:
    family: str
    """As a message names it."""
    preset: tuple[str, ...]
    """One line each: spectrum mode, single swept sweeps, and little-endian traces in dBm."""
    points: Sequence[int]
    """The numbers of points that it takes, in order."""
    attenuation: str
    unit_query: str
    detectors: dict[str, dict[str, str]]
    """For each of our detectors, the headers to set and the word that each reads back."""
    trace_mode: str
    count: str | None
    """Sets how many sweeps one trigger holds, if it can."""
    overload: Register
    uncalibrated: Register | None
    checks: dict[AnalyserCheck, str | Register]
    """What must answer zero or nothing. A reply that may hold any text comes last."""
    lasting: dict[str, str] = field(default_factory=dict)
    """Settings that survive a preset, and are put back afterwards. Each is made in this order."""
    coupled: dict[str, str] = field(default_factory=dict)
    """For a lasting setting, another that putting it back would change."""
    stale: int = 0
    """The bit of the overload's register which says that the trace is not of these settings."""
    tripped: int = 0
    """The bit of that register which says that the input has been disconnected."""
    centres_bins: bool = False
    """Its first and last points lie half a step inside start and stop."""

    def points_for(self, wanted: int) -> int:
        """The fewest that will do, or else its most."""
        return self.points[min(bisect.bisect_left(self.points, wanted), len(self.points) - 1)]


KEYSIGHT = Dialect(
    family="a Keysight X-series",
    lasting={":INST:SEL": "SA", ":CORR:NOIS:FLO": "0"},  # Noise Floor Extension subtracts noise
    coupled={":CORR:NOIS:FLO": ":CORR:NOIS:FLO:ADAP"},
    preset=(
        "*RST",
        ":CONF:SAN",  # resets the measurement's settings, so it goes before them
        ":INIT:CONT OFF;:SWE:TYPE SWE;:UNIT:POW DBM",
        ":FORM REAL,32;:FORM:BORD SWAP",
    ),
    points=range(1, 100_002),
    attenuation=":POW:ATT",
    unit_query=":UNIT:POW?",
    # AVER is RMS only if the averaging is of power: of decibels, noise reads 2.5 dB low.
    detectors={
        "peak": {":DET:TRAC1": "POS"},
        "rms": {":AVER:TYPE": "RMS", ":DET:TRAC1": "AVER"},
    },
    trace_mode=":TRAC1:TYPE",
    count=":AVER:COUN",
    overload=(":STAT:QUES:INT:COND?", 16 | 32),
    uncalibrated=(":STAT:QUES:INT:UNC:COND?", 1),
    stale=4096,
    checks={
        "alignment": (":STAT:QUES:CAL:COND?", 16384),
        "reference": (":STAT:QUES:FREQ:COND?", 2 | 16 | 1024),
        "level_offset": _LEVEL_OFFSET,
        "external_gain": ":CORR:SA:GAIN?",
        "corrections": ":CORR:CSET:ALL?",
    },
)
DIALECTS.add(r"(Keysight|Agilent)[^,]*, *N90\d\d")(KEYSIGHT)

PSA = replace(
    KEYSIGHT,
    family="an Agilent PSA",
    lasting={":INST:SEL": "SA"},
    preset=tuple(line for line in KEYSIGHT.preset if line != ":CONF:SAN"),
    points=range(101, 8193),
    detectors={"peak": {":DET": "POS"}, "rms": {":AVER:TYPE": "RMS", ":DET": "AVER"}},
    trace_mode=":TRAC1:MODE",
    count=None,
    checks=KEYSIGHT.checks | {"external_gain": ":CORR:OFFS?"},
)
DIALECTS.add(r"(Keysight|Agilent)[^,]*, *E444\dA")(PSA)

_MAKER = r"Rohde *& *Schwarz, *"
ROHDE_SCHWARZ = Dialect(
    family="an R&S FSW, FSV, ESW or ESR",
    preset=(
        "*RST",
        ":INST:SEL SAN",  # a preset makes a receiver of the ESW, ESR and ESU
        ":INIT:CONT OFF;:SWE:TYPE SWE;:CALC:UNIT:POW DBM",
        ":FORM REAL,32",
    ),
    points=range(101, 100_002),
    attenuation=":INP:ATT",
    unit_query=":CALC:UNIT:POW?",
    detectors={"peak": {":DET": "POS"}, "rms": {":DET": "RMS"}},
    trace_mode=":DISP:TRAC:MODE",
    count=":SWE:COUN",
    overload=(":STAT:QUES:POW:COND?", 1 | 4),
    tripped=8,
    uncalibrated=(":STAT:QUES:TIME:COND?", 2),
    checks={
        "alignment": (":STAT:QUES:COND?", 256),
        "reference": (":STAT:QUES:FREQ:COND?", 1 | 2 | 256),
        "level_offset": _LEVEL_OFFSET,
        "corrections": ":CORR:TRAN:ACT?",
    },
)
DIALECTS.add(_MAKER + "(FS[WV]|ESW)")(ROHDE_SCHWARZ)
DIALECTS.add(_MAKER + r"FSVA?-?30\d\d")(replace(ROHDE_SCHWARZ, centres_bins=True))

# These may lack the register for a sweep that is too fast. None is asked to outrun the automatic.
FSV = replace(ROHDE_SCHWARZ, points=range(101, 32_002), uncalibrated=None)
DIALECTS.add(_MAKER + r"(FSVA?-\d\d?\b|ESR)")(FSV)

FSU = replace(
    FSV,
    family="an R&S FSU, FSQ, FSP or ESU",
    preset=tuple(line.replace(";:SWE:TYPE SWE", "") for line in FSV.preset),
    points=(155, 313, 625, 1251, 1999, 2501, 5001, 10001, 20001, 30001),
    overload=(":STAT:QUES:POW:COND?", 1 | 4 | 8),  # here 8 is an overload during a hold
    tripped=0,
)
DIALECTS.add(_MAKER + r"(FS[UQ]|ESU)[- ]?\d")(FSU)
DIALECTS.add(_MAKER + r"FSP[- ]?\d")(replace(FSU, points=(125, 251, 501, 1001, 2001, 4001, 8001)))


def dialect_of(identity: str) -> Dialect | None:
    """The longest match, so that a model wins over its family in whatever order they register."""
    ends = {each: found.end() for each in DIALECTS if (found := re.match(each, identity, re.I))}
    return DIALECTS[max(ends, key=ends.__getitem__)] if ends else None
