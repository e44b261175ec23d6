"""What the heading of a column says: the quantity, and its unit."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass

from ....campaign.quantities import fold_unit, level_unit
from ...axes import HERTZ_IN

ANGLES = ("angle", "azimuth", "elevation", "plane", "u", "v")
AXES = ("frequency", "time", *ANGLES)
SECONDS_IN = {
    unit: seconds
    for units, seconds in (
        ("ms", 1e-3),
        ("s sec secs second seconds", 1.0),
        ("min mins minute minutes", 60.0),
        ("h hr hrs hour hours", 3600.0),
        ("d day days", 86400.0),
    )
    for unit in units.split()
}
DEGREE_SIGNS = ("deg", "deg.", "degs", "degree", "degrees", "°", "grad")
RADIAN_SIGNS = ("rad", "radian", "radians")

_BRACKETED = re.compile(r"[(\[{]((?:[^()\[\]{}]|\([^()]*\))*)[)\]}]")
_LAST_WORD = re.compile(r"(.*?)(?:^|[\s_/,-]+(?:in\s+)?)((?:db\S*?/)?[^\s_/,-]+)", re.IGNORECASE)
_NAMED_PLANE = re.compile(r"(?i)(?:phi|φ|plane|cut) ?= ?'?-?\d[^\s(\[]*(?: deg\w*| °)?")
_RADIATED = re.compile(r"(?i)(?<![a-z])e\.?(i\.?)?r\.?p(?:(?=db)|(?![a-z]))\.?")
# The first pattern that a heading's words match gives its role.
_ROLES = {
    "other": r"\b(limit|margin|mask|phase|index|rbw|vbw|bandwidth|uncertainty|floor|temp\w*"
    r"|nominal|comments?|notes?|ratio|xpd|xpi|discrimination|isolation|envelope|span|height)\b"
    r"|^(no|nr|n|point|row|sample|id)$",
    "cross": r"\b(cross\w*|x ?pol\w*|xp|cx|kreuz\w*)\b",
    "co": r"\b(co|co ?pol\w*)\b",
    "frequency": r"^(\w+ )?(fre[qck]\w*|stimulus)\b|^f$",
    "time": r"\b(time\w*|date\w*|elapsed|utc|datum|\w*zeit\w*|heure)\b|^(t|days?|hours?)$",
    "level": r"\b(level|ampl?\w*|power|pwr|ei?rp|e (i )?r p|mag\w*|trace\w*|reading|pegel|niveau"
    r"|gain|loss|atten\w*|factor|af|acf|correction|s21|directivity|field|value|gewinn|dampfung)\b",
    "azimuth": r"\b(az|azi|azim\w*)\b",
    "elevation": r"\b(el|elev\w*)\b",
    "plane": r"\b(phi|φ|plane|cut|roll)\b",
    "angle": r"\b(angle|ang|theta|θ|off axis|winkel)\b",
    "u": "^u$",
    "v": "^v$",
}


@dataclass(frozen=True)
class Column:
    index: int
    title: str = ""
    words: str = ""
    """The heading without its unit, in lower case and without accents or punctuation."""
    unit: str | None = None
    role: str | None = None

    def __str__(self) -> str:
        return f'"{self.title[:60]}"' if self.title else f"column {self.index + 1}"


def describe(index: int, title: str) -> Column:
    rest, planes = _NAMED_PLANE.subn("", title[:200])  # "phi=90°" heads that cut's levels
    name, unit = _split_unit(_with_unit_apart(rest))
    plain = unicodedata.normalize("NFKD", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name).lower())
    words = " ".join(re.findall(r"[^\W_]+", re.sub("[\u0300-\u036f]", "", plain)))
    role = next((role for role, pattern in _ROLES.items() if re.search(pattern, words)), None)
    by_unit = unit_role(unit or "")
    if role is None or (by_unit == "level" and role in AXES):
        role = by_unit
    elif role in ("level", "co", "cross") and by_unit in AXES:
        role = by_unit if role == "level" else "other"
    return Column(index, title, words, unit, role or ("level" if planes else None))


def radiated_power(title: str) -> str | None:
    """ "EIRP" or "ERP", if the heading says that its levels are that."""
    said = _RADIATED.search(title)
    return None if said is None else "EIRP" if said[1] else "ERP"


def unit_role(unit: str) -> str | None:
    """What a column in this unit holds; None if the text is no unit that we know."""
    folded = fold_unit(unit)
    if folded in HERTZ_IN or folded in ("ppm", "ppb"):
        return "frequency"
    if folded in DEGREE_SIGNS + RADIAN_SIGNS:
        return "angle"
    if folded in SECONDS_IN:
        return "time"
    return "level" if folded.startswith("db") or level_unit(unit) else None


def _with_unit_apart(title: str) -> str:
    """ "Level (dBm EIRP)" as "EIRP Level (dBm)"."""
    if (said := _RADIATED.search(title)) is None:
        return title
    before, after = title[: said.start()].rstrip(" ,_"), title[said.end() :].lstrip(" ,_")
    joint = "" if before.endswith(("(", "[")) or after.startswith((")", "]")) else " "
    return f"{said[0]} " + re.sub(r"\(\)|\[\]", "", before + joint + after).strip()


def _split_unit(title: str) -> tuple[str, str | None]:
    groups = list(_BRACKETED.finditer(title))
    for group in reversed(groups):
        if unit_role(group[1]) and not title[: group.start()].lower().endswith("db"):
            return title[: group.start()] + title[group.end() :], group[1].strip()
    last = _LAST_WORD.fullmatch(title.strip())
    if last and unit_role(last[2]):
        return last[1], last[2]
    if joined := re.fullmatch(r"(.*[a-z])([kMG]Hz|dB\w*)|(.*[a-z])(Hz|Deg|°)", title.strip()):
        return joined[1] or joined[3], joined[2] or joined[4]
    if groups and groups[-1].end() == len(title.rstrip()):
        return title, groups[-1][1].strip() or None
    return title, None
