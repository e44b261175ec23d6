"""Numbers and lists as an engineer writes them. Hertz are scaled here and nowhere else."""

from __future__ import annotations

import re
from collections.abc import Sequence

_UNPRINTABLE = r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]"
_PREFIXES = ((1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz"), (1.0, "Hz"))


def number(value: float, decimals: int = 3, at_least: int = 0) -> str:
    """`value` with its trailing zeros dropped, down to `at_least` decimals."""
    whole, _, fraction = f"{round(value, decimals) + 0.0:.{decimals}f}".partition(".")
    fraction = fraction.rstrip("0").ljust(at_least, "0")
    return f"{whole}.{fraction}" if fraction else whole


def hertz(value: float, decimals: int = 6, at_least: int = 0) -> str:
    """A frequency or bandwidth: "14.25 GHz", "3 kHz"."""
    scale, unit = next((pair for pair in _PREFIXES if abs(value) >= pair[0]), _PREFIXES[-1])
    return f"{number(value / scale, decimals, at_least)} {unit}"


def span(low_hz: float, high_hz: float) -> str:
    """An interval of spectrum: "26.5 to 40 GHz"."""
    decimals = 6 if high_hz - low_hz >= 2e3 else 9
    low, high = hertz(low_hz, decimals), hertz(high_hz, decimals)
    if low.split()[1] == high.split()[1]:
        low = low.split()[0]
    return f"{low} to {high}"


def degrees(value: float) -> str:
    return f"{number(value, 2)}°"


def celsius(kelvin: float) -> str:
    return f"{number(kelvin - 273.15, 2)} °C"


def plane_name(plane_deg: float | None) -> str:
    return "unstated plane" if plane_deg is None else f"{degrees(plane_deg)} plane"


def decibels(value: float) -> str:
    """One decimal, or as many as it takes for a small figure not to read as zero."""
    decimals = next((n for n in range(1, 10) if round(value, n) != 0), 1)
    return number(value, decimals, decimals)


def margin(value: float | None, unit: str | None) -> str:
    """A signed margin with its unit; empty where there is none."""
    if value is None:
        return ""
    sign = "+" if value > 0 else ""
    if unit == "Hz":
        return sign + hertz(value, 3)
    if unit == "deg":
        return sign + degrees(value)
    return f"{sign}{decibels(value) if unit == 'dB' else number(value, 2)} {unit or ''}".rstrip()


def position(value: float | None, unit: str | None) -> str:
    """Where a worst point lies: "10.700 GHz", "-5.5°"; empty where there is none."""
    if value is None:
        return ""
    if unit == "Hz":
        return hertz(value, 6, 3)
    return degrees(value) if unit == "deg" else f"{number(value)} {unit or ''}".rstrip()


def listed(items: Sequence[str], most: int = 4) -> str:
    """ "a, b and c", cut short after `most`."""
    shown = list(items[:most]) + ([f"{len(items) - most} more"] if len(items) > most else [])
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def counted(count: int, noun: str) -> str:
    """ "1 unit", "3 units"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def one_line(text: str) -> str:
    """`text` with a space for each line end and control character."""
    return "".join(each if each.isprintable() else " " for each in text)


def printable(text: str) -> str:
    """`text` with a replacement mark for what XML or UTF-8 cannot carry."""
    return re.sub(_UNPRINTABLE, "\ufffd", text)
