"""The virtual analysers: `base` has what they share, and each maker a module."""

from .base import NOISE_DBM_PER_HZ, Analyser
from .keysight import Psa, XSeries
from .rohde_schwarz import Esr, Esw, Fsp, Fsu, Fsv, Fsv3000, Fsw

__all__ = ["ANALYSERS", "NOISE_DBM_PER_HZ", "Analyser"]

ANALYSERS: dict[str, type[Analyser]] = {
    "keysight": XSeries,
    "psa": Psa,
    "rohde-schwarz": Fsw,
    "fsv": Fsv,
    "fsv3000": Fsv3000,
    "fsu": Fsu,
    "fsp": Fsp,
    "esw": Esw,
    "esr": Esr,
}
