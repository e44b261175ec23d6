"""Hypothesis strategies for your own property tests. They favour the standard's boundaries.

Frequencies are in hertz, angles in degrees and levels in decibels. All evidence is synthetic.
"""

from __future__ import annotations

from hypothesis import strategies as st

from .campaign import Equipment
from .common import display
from .evidence import Cut, Spectrum
from .evidence.spectrum import DBPW_AT_ONE_WATT
from .probes import reference_limits, synthetic
from .probes.draws import around, excesses
from .probes.reference_limits import BREAK_ANGLES_DEG
from .probes.synthetic import with_neighbours

__all__ = [
    "BREAK_ANGLES_DEG",
    "TRANSITION_FREQUENCIES_HZ",
    "around",
    "carriers",
    "excesses",
    "frequencies",
    "lobe_cuts",
    "off_axis_angles",
    "spur_scans",
    "with_neighbours",
]

TRANSITION_FREQUENCIES_HZ = reference_limits.TABLE_2_EDGES_HZ
"""Where an off-axis spurious limit starts, steps or ends."""

_FAR_BELOW_DB = 60.0
_FLOOR_DBW = -154.0
"""Thermal noise in 100 kHz. A scan that was much quieter would break a cross-check."""


def frequencies(low: float = 960e6, high: float = 40e9) -> st.SearchStrategy[float]:
    """Frequencies, often on or beside a transition of Tables 1 and 2."""
    return around(TRANSITION_FREQUENCIES_HZ, low, high)


def off_axis_angles(low: float = 2.5, high: float = 180.0) -> st.SearchStrategy[float]:
    """Angles from the beam axis, often on or beside a break in Tables 3 to 10."""
    return around(BREAK_ANGLES_DEG, low, high)


def carriers(equipment: Equipment) -> st.SearchStrategy[float]:
    """Carriers whose nominated band lies inside the declared transmit band, often at its edge."""
    (low, high), width = equipment.transmit_band, equipment.nominated_bandwidth
    if width > high - low:
        raise ValueError(
            f"a nominated band of {display.hertz(width)} does not fit in the transmit band, "
            f"{display.span(low, high)}: correct the declaration"
        )
    return around((), low + width / 2, high - width / 2)


def spur_scans(
    frequency_hz: st.SearchStrategy[float], eirp_dbpw: st.SearchStrategy[float]
) -> st.SearchStrategy[tuple[float, float, list[Spectrum]]]:
    """A spur's frequency and level, and a gapless scan from 960 MHz to 40 GHz that shows it."""

    def build(hz: float, dbpw: float) -> tuple[float, float, list[Spectrum]]:
        dbw = dbpw - DBPW_AT_ONE_WATT
        floor = min(dbw, _FLOOR_DBW)
        reach = reference_limits.SPURIOUS_RANGE_HZ
        return hz, dbpw, synthetic.scan({hz: dbw}, reach, rbw_hz=1e5, step_hz=5e4, floor_dbw=floor)

    return st.builds(build, frequency_hz, eirp_dbpw)


def lobe_cuts(
    equipment: Equipment, angle_deg: st.SearchStrategy[float], gain_dbi: st.SearchStrategy[float]
) -> st.SearchStrategy[tuple[float, float, tuple[Cut, Cut]]]:
    """A co-polar lobe's angle and gain, and two full cuts, fine enough to pass, that show it.

    The lobe is in the 0° plane, and the cuts are those of the middle of the transmit band.
    """
    dish = sum(equipment.transmit_band) / 2, equipment.antenna_diameter

    def cut(lobes: dict[float, float], plane: float) -> Cut:
        return synthetic.cut(
            lobes,
            cross_polar=False,
            plane_deg=plane,
            step_deg=synthetic.fine_step(*dish),
            gain_dbi=synthetic.dish_gain(*dish),
            floor_dbi=min([0.0, *lobes.values()]) - _FAR_BELOW_DB,
        )

    def build(angle: float, dbi: float) -> tuple[float, float, tuple[Cut, Cut]]:
        return angle, dbi, (cut({angle: dbi}, 0.0), cut({}, 90.0))

    return st.builds(build, angle_deg, gain_dbi)
