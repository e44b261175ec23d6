"""The standard's limits written a second time, as the answers that the judge must give.

It must never import `standards` or `judge`: it is the check on them. It is also written in another
form, as plain comparisons, so that one slip is unlikely to be made twice.
"""

from __future__ import annotations

from math import inf, log10

NO_LIMIT = inf

SPURIOUS_RANGE_HZ = (960e6, 40e9)
TABLE_1_EDGES_HZ = (960e6, 10.7e9, 21.2e9, 40e9)
TABLE_2_EDGES_HZ = (960e6, 3.4e9, 10.7e9, 13.6e9, 14.9e9, 21.2e9, 28e9, 29e9, 40e9)
UPLINK_HZ = (14.0e9, 14.5e9)
BREAK_ANGLES_DEG = (2.5, 2.8, 7.0, 9.2, 12.0, 20.0, 33.0, 48.0, 70.0, 180.0)

ALLOWANCE_DBPW = 78.0
ALLOWANCE_WINDOW_HZ = 20e6

DISCRIMINATION_DB = {"6.7-1": (28, 1), "6.7-2": (25, 10), "6.7-3": (30, 1), "6.9": (27, 1)}
"""The figure to exceed, and how far down the main beam its contour lies."""


def table_1(hz: float) -> float:
    if not 960e6 <= hz <= 40e9:
        return NO_LIMIT
    return 48 if hz <= 10.7e9 else 54 if hz <= 21.2e9 else 60


def table_2(hz: float) -> float:
    if not 960e6 <= hz <= 40e9:
        return NO_LIMIT
    return 49 if hz <= 3.4e9 else 55 if hz <= 10.7e9 else 61 if hz <= 21.2e9 else 67


def lone_spur(hz: float) -> float:
    """The most that a spur may reach with the carrier on, if no other is within 20 MHz."""
    return ALLOWANCE_DBPW if 13.6e9 <= hz <= 14.9e9 or 28e9 <= hz <= 29e9 else table_2(hz)


def table_3(phi: float) -> float:
    """Tables 3 and 4 are given for N = 1."""
    if phi <= 7:
        return 33 - 25 * log10(phi) if phi >= 2.5 else NO_LIMIT
    return 12 if phi <= 9.2 else 36 - 25 * log10(phi) if phi <= 48 else -6


def table_4(phi: float) -> float:
    if phi <= 7:
        return 23 - 25 * log10(phi) if phi >= 2.5 else NO_LIMIT
    return 2 if phi <= 9.2 else NO_LIMIT


def table_5(phi: float) -> float:
    if phi <= 7:
        return 29 - 25 * log10(phi) if phi >= 2.5 else NO_LIMIT
    return 8 if phi <= 9.2 else 32 - 25 * log10(phi) if phi <= 48 else -10


def table_6(phi: float) -> float:
    if phi <= 7:
        return 19 - 25 * log10(phi) if phi > 2.5 else NO_LIMIT
    return -2 if phi <= 9.2 else NO_LIMIT


def table_7(phi: float) -> float:
    if phi <= 7:
        return 32 - 25 * log10(phi) if phi >= 2.5 else NO_LIMIT
    return 11 if phi <= 12 else 38 - 25 * log10(phi) if phi <= 33 else 0


def table_8(phi: float) -> float:
    """At 7°, where both rows hold, the first is the lower."""
    if phi <= 7:
        return 22 - 25 * log10(phi) if phi >= 2.5 else NO_LIMIT
    return 1 if phi <= 9.2 else NO_LIMIT


def table_9(phi: float) -> float:
    return table_5(phi) if phi >= 2.8 else NO_LIMIT


def table_10(phi: float) -> float:
    return table_6(phi) if phi > 2.8 else NO_LIMIT
