"""The commands in which the analysers' makes differ."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

from .protocols import Registry

DIALECTS: Registry[Dialect] = Registry()
"""By a pattern for the start of the reply to *IDN?."""


@dataclass(frozen=True)
class Dialect:
    family: str
    """As a message names it."""
    preset: tuple[str, ...]
    """One line each: spectrum mode, single swept sweeps, and little-endian traces in dBm."""
    attenuation: str
    unit_query: str
    detectors: dict[str, dict[str, str]]
    """For each of our detectors, the headers to set and the word that each reads back."""
    overload: tuple[str, int]
    """A status register, and the bits that matter."""
    uncalibrated: tuple[str, int] | None
    stale: int = 0
    """The bit of the overload's register which says that the trace is not of these settings."""


KEYSIGHT = Dialect(
    family="a Keysight X-series",
    preset=(
        ":INST:SEL SA",
        "*RST",
        ":CONF:SAN",  # resets the measurement's settings, so it goes before them
        ":INIT:CONT OFF;:SWE:TYPE SWE;:TRAC1:TYPE WRIT;:UNIT:POW DBM",
        ":FORM REAL,32;:FORM:BORD SWAP",
    ),
    attenuation=":POW:ATT",
    unit_query=":UNIT:POW?",
    # AVER is RMS only if the averaging is of power: of decibels, noise reads 2.5 dB low.
    detectors={
        "peak": {":DET:TRAC1": "POS"},
        "rms": {":AVER:TYPE": "RMS", ":DET:TRAC1": "AVER"},
    },
    overload=(":STAT:QUES:INT:COND?", 16 | 32),
    uncalibrated=(":STAT:QUES:INT:UNC:COND?", 1),
    stale=4096,
)
DIALECTS.add(r"(Keysight|Agilent)[^,]*, *N90\d\d")(KEYSIGHT)

ROHDE_SCHWARZ = Dialect(
    family="an R&S FSW or FSV",
    preset=(
        "*RST",
        ":INST:SEL SAN",
        ":INIT:CONT OFF;:SWE:TYPE SWE;:DISP:TRAC:MODE WRIT;:CALC:UNIT:POW DBM",
        ":FORM REAL,32",
    ),
    attenuation=":INP:ATT",
    unit_query=":CALC:UNIT:POW?",
    detectors={"peak": {":DET": "POS"}, "rms": {":DET": "RMS"}},
    overload=(":STAT:QUES:POW:COND?", 1 | 4 | 8),
    uncalibrated=(":STAT:QUES:TIME:COND?", 2),
)
DIALECTS.add(r"Rohde *& *Schwarz, *FS[WV]")(ROHDE_SCHWARZ)
# The first FSVs may lack the register. No sweep is ever asked to be faster than automatic.
DIALECTS.add(r"Rohde *& *Schwarz, *FSVA?-\d\d?\b")(replace(ROHDE_SCHWARZ, uncalibrated=None))


def dialect_of(identity: str) -> Dialect | None:
    """The longest match, so that a model wins over its family in whatever order they register."""
    ends = {each: found.end() for each in DIALECTS if (found := re.match(each, identity, re.I))}
    return DIALECTS[max(ends, key=ends.__getitem__)] if ends else None
