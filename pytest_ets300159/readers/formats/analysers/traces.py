"""A trace, with what its settings mean for the levels in any maker's words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....campaign.quantities import fold_unit, level_unit
from ....common import display
from ....evidence import Detector
from ....evidence.base import Floats
from ...axes import HERTZ_IN, NO_LEVEL_DB, in_hertz
from ...content import Trace
from .settings import Settings, fold

_DETECTORS = {
    Detector.PEAK: r"(pos(itive)?|max(imum)?|auto|plus|cispr)?(peak|pk)|pos(itive)?|ape(ak)?",
    Detector.RMS: r"rms(avg|average)?|(average|avg)v?rms|(power|pwr)(avg|average)",
    Detector.SAMPLE: r"sam?p(le)?",
    Detector.AVERAGE: r"(cispr|emi|video|voltage|log)?(av|avg|aver|average)(voltage|(of)?logs?)?",
    Detector.QUASI_PEAK: r"(cispr)?(quasipeak|qpeak|qpk?|qpd)",
    Detector.NEGATIVE_PEAK: r"(neg(ative)?|min(imum)?|minus)(peak|pk)|neg(ative)?",
    Detector.NORMAL: r"norm(al)?|rosenfell",
}
GAUSSIAN_6_TO_3_DB = 2**-0.5  # a Gaussian filter's loss in dB grows as the offset squared
_HIGHEST_HZ = 2e12

_POWER_AVERAGING = re.compile(r"(?!.*log).*(rms|power|pwr)")
_RATIOS = {"db": "dB", "dbi": "dBi", "db/m": "dB/m", "db(1/m)": "dB/m"}
_OFF = ("", "off", "none", "0", "false")


def detector_named(name: str) -> Detector | None:
    """What a maker's name for a detector means; None if we do not know."""
    word = fold(re.sub(r"(?<!\w)-|±", "minus", name.replace("/", "or")))
    return next((each for each, names in _DETECTORS.items() if re.fullmatch(names, word)), None)


def hertz(settings: Settings, values: Floats, unit_key: str) -> Floats:
    """An export's first column in hertz. Any other kind of axis is refused."""
    unit = settings.text(unit_key) or "Hz"
    if fold_unit(unit) not in HERTZ_IN:
        raise settings.document.error(
            f'holds levels against "{unit}", as in zero span, not against frequency: '
            "export a frequency sweep",
            settings.line(unit_key),
        )
    return in_hertz(values, unit)


def make_trace(
    settings: Settings,
    frequency_hz: Floats,
    level: Floats,
    unit: str | None,
    name: str = "Trace 1",
    number: int = 1,
) -> Trace:
    """`settings` are those of this one trace, under any of their usual names."""
    frequency_hz, level = _placed(settings, frequency_hz, level)
    rbw = settings.number("RBW", "Resolution Bandwidth", "Res BW", "Meas BW")
    rbw = rbw if rbw and rbw > 0 else None
    detector_name = settings.text("Scan Detector", "Detector", "Trace Detector", "Detection")
    detector = _detector(settings, detector_name)
    shape = fold(settings.text("RBW Filter BW", "Filter Type", "RBW Window Type", "Filter") or "")
    unit = (level_unit(unit) or _RATIOS.get(fold_unit(unit), unit)) if unit else None
    at_6_db = bool(re.search("6db|cispr|emi|mil|impulse", shape or fold(detector_name or "")))
    return Trace(
        frequency_hz,
        _with_gaps(level, unit),
        unit,
        name,
        number,
        rbw_hz=rbw,
        rbw_at_6_db=at_6_db,
        detector=detector,
        detector_name=detector_name,
        noise_bandwidth_factor=1.0 if re.search("noise|channel|flat|rrc|cfilter", shape) else None,
        frequency_offset_hz=settings.number("Freq Offset", "Frequency Offset") or 0.0,
        notes=_notes(settings),
        doubts=_doubts(settings, detector, rbw * GAUSSIAN_6_TO_3_DB if rbw and at_6_db else rbw),
        is_power_averaged=_is_averaged(settings) and _averages_power(settings),
    )


def by_range(whole: Trace, settings: Settings, ranges: Sequence[Settings]) -> list[Trace]:
    """A scan whose ranges have settings of their own, as one part to each range.

    Points that lie in no range, or in ranges that disagree, have an unknown RBW.
    """
    frequency = whole.frequency_hz

    def part(own: Settings, rows: np.ndarray) -> Trace:
        return make_trace(
            own, frequency[rows], whole.level[rows], whole.unit, whole.name, whole.number
        )

    owner = np.full(frequency.size, -1)
    for at, each in enumerate(ranges):
        owner[_inside(frequency, each) & (owner < 0)] = at
    for each in ranges:
        rivals = [n for n, other in enumerate(ranges) if other.number("RBW") != each.number("RBW")]
        owner[_inside(frequency, each, edges=False) & np.isin(owner, rivals)] = -1
    parts = [part(settings | each, owner == at) for at, each in enumerate(ranges) if at in owner]
    return [*parts, replace(part(settings, owner < 0), rbw_hz=None)] if -1 in owner else parts


def _inside(frequency: Floats, span: Settings, *, edges: bool = True) -> np.ndarray:
    low, high = span.number("Start", "Start Frequency"), span.number("Stop", "Stop Frequency")
    slack = 0.5 if edges else -0.5
    return (frequency >= (low or 0) - slack) & (frequency <= (high or 0) + slack)


def _with_gaps(level: Floats, unit: str | None) -> Floats:
    if unit in ("W", "mW", "V"):
        blank = np.abs(level) < 10 ** (-NO_LEVEL_DB / 10)
    else:
        blank = (level < -NO_LEVEL_DB) | (level > NO_LEVEL_DB)
    return np.where(blank, np.nan, level) if blank.any() else level


def _placed(settings: Settings, frequency: Floats, level: Floats) -> tuple[Floats, Floats]:
    """The rows that have a frequency."""
    error = settings.document.error
    blank = np.isnan(frequency)
    if blank.any():
        if not np.isnan(level[blank]).all():
            row = int(np.argmax(blank & ~np.isnan(level))) + 1
            raise error(f"row {row} of the data has a level but no frequency: fill it in")
        frequency, level = frequency[~blank], level[~blank]
    if not frequency.size:
        raise error("has a header but no data: export it again")
    if settings.number("Span") == 0 or (frequency.size > 1 and np.ptp(frequency) == 0):
        raise error(
            "is a zero-span trace, of level against time: export a frequency sweep",
            settings.line("Span"),
        )
    if max(frequency.max(), -frequency.min()) > _HIGHEST_HZ:
        raise error(
            f"holds a frequency of {np.abs(frequency).max():g} Hz: check the unit of its "
            "frequencies, and their decimal mark"
        )
    return frequency, level


def _averaging(settings: Settings) -> str:
    return fold(settings.text("Average Type", "Average Mode", "Avg Type") or "")


def _mode(settings: Settings) -> str:
    return fold(settings.text("Trace Mode", "Trace Type", "Function") or "")


def _is_averaged(settings: Settings) -> bool:
    return bool(re.search("aver|avg", _mode(settings)))


def _averages_power(settings: Settings) -> bool:
    return bool(_POWER_AVERAGING.match(_averaging(settings) or _mode(settings)))


def _detector(settings: Settings, name: str | None) -> Detector | None:
    """An averaging detector gives the RMS value if it is set to average power."""
    if fold(name or "") in ("average", "aver", "avg") and _POWER_AVERAGING.match(
        _averaging(settings)
    ):
        return Detector.RMS
    return detector_named(name or "")


def _notes(settings: Settings) -> tuple[str, ...]:
    notes = [
        f"the analyser had applied {what} of {display.number(value)} dB"
        for what, keys in (
            ("a level offset", ("Ref Level Offset", "Level Offset", "Ref Offset")),
            ("an external gain", ("External Gain",)),
        )
        if (value := settings.number(*keys))
    ]
    transducer = settings.text("Transducer", "Primary Transducer") or ""
    if fold(transducer) not in _OFF:
        notes.append(f'the analyser had applied the transducer "{transducer}"')
    return tuple(notes)


def _doubts(settings: Settings, detector: Detector | None, rbw: float | None) -> tuple[str, ...]:
    """Settings under which a level reads lower than it is."""
    doubts = []
    if re.search("min(imum)?hold", _mode(settings)):
        doubts.append("the trace is a minimum hold: measure with clear/write or maximum hold")
    if _is_averaged(settings) and not _averages_power(settings):
        how = "is averaged in decibels or volts" if _averaging(settings) else "may be log-averaged"
        doubts.append(
            f"the trace {how}, which reads noise up to 2.5 dB low: average power (RMS), or use "
            "clear/write or maximum hold"
        )
    if any(fold(settings.text(key) or "") not in _OFF for key in ("Trace Math", "Normalize")):
        doubts.append("the trace is the result of trace maths: export the measured trace")
    vbw = settings.number("VBW", "Video Bandwidth")
    if rbw and vbw and 0 < vbw < 0.99 * rbw and detector is not Detector.RMS:
        doubts.append(
            f"the video bandwidth ({display.hertz(vbw)}) is below the RBW, which smooths peaks "
            "away: set it to the RBW or more"
        )
    return tuple(doubts)
