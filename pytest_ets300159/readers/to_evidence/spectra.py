"""From a [[spectrum]] entry to spectra in EIRP."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...campaign.entries import SpectrumEntry
from ...campaign.fields import FileRef
from ...campaign.quantities import level_unit
from ...common import display
from ...common.errors import EvidenceError
from ...evidence import Detector, FileDigest, Found, Origin, Spectrum
from ...evidence.base import Floats
from ...evidence.corrections import FIELD_STRENGTH, Chain, Curve, in_decibels
from ...evidence.spectrum import GAUSSIAN_NOISE_BANDWIDTH, Calibration, Setup
from ..axes import HERTZ_IN, ascending, sealed, sweeps
from ..content import Content, Hints, Trace
from ..file_cache import FileCache, from_each
from ..formats.analysers.settings import fold
from ..formats.analysers.traces import GAUSSIAN_6_TO_3_DB
from ..formats.plain.headings import radiated_power
from .chains import load_chain

_LOGARITHMIC = {"W": "dBW", "mW": "dBm"}
_DIPOLE_DBI = 2.15
"""ERP is referred to a half-wave dipole, whose gain is 1.64."""


def load_spectra(entry: SpectrumEntry, cache: FileCache) -> Found[Spectrum]:
    """Every sweep in the entry's files, and a message for each file that cannot be used."""
    return from_each(entry.file, lambda file: _spectra(entry, file, cache))


def _spectra(entry: SpectrumEntry, file: FileRef, cache: FileCache) -> Iterator[Spectrum]:
    content = cache.read(file, Hints.of("spectrum", entry))
    chain = load_chain(entry.corrections, cache)
    traces = _chosen(content, entry.trace)
    for trace in traces:
        unit, rbw, detector = _unit(trace, entry), _rbw(trace, entry), _detector(trace, entry)
        floor = _noise_floor(entry, unit, cache)
        tables = chain.files + ((floor[0].file,) if floor and isinstance(floor[0], Curve) else ())
        origin = _origin(content, trace, entry, chain, tables)
        origin, in_burst = _in_burst(origin, entry, detector, trace)
        headed = None if unit == FIELD_STRENGTH else radiated_power(trace.name)
        added = in_burst + _DIPOLE_DBI * (headed == "ERP")
        if headed == "ERP":
            step = f"ERP to EIRP {_DIPOLE_DBI} dB"
            origin = replace(origin, corrections=(*origin.corrections, step))
        is_stated = bool(headed) or "corrections" in entry.model_fields_set
        for rows in [slice(None)] if entry.finals else sweeps(trace.frequency_hz):
            read_at, level = ascending(trace.frequency_hz[rows], trace.level[rows])
            frequency = _at_antenna(read_at, trace, entry)
            eirp = chain.eirp_dbw(frequency, level, unit)
            eirp += added
            yield Spectrum(
                frequency,
                sealed(eirp),
                rbw,
                detector,
                entry.noise_bandwidth_factor
                or trace.noise_bandwidth_factor
                or GAUSSIAN_NOISE_BANDWIDTH,
                floor and chain.eirp_dbw(frequency, _floor_at(floor[0], read_at), floor[1]) + added,
                entry.intermodulation,
                entry.uncertainty,
                entry.frequency_uncertainty,
                chain.gap_reason(frequency),
                origin=origin,
                setup=_setup(entry),
                is_finals=entry.finals,
                is_power_averaged=trace.is_power_averaged,
                points_in_file=sum(each.level.size for each in traces),
                calibration=Calibration(unit, chain, added, is_stated, entry.notch),
            )


def _setup(entry: SpectrumEntry) -> Setup:
    """Rounded, so that one value in two units is the same value."""
    return Setup(
        None if entry.angle is None else round(180 - (180 - entry.angle) % 360, 6),
        " ".join((entry.polarisation or "").casefold().split()) or None,
        None if entry.temperature is None else round(entry.temperature, 2),
        None if entry.supply_voltage is None else round(entry.supply_voltage, 6),
    )


def _in_burst(
    origin: Origin, entry: SpectrumEntry, detector: Detector | None, trace: Trace
) -> tuple[Origin, float]:
    """The decibels from a mean over time to the level in a burst: the mean is duty × that power."""
    duty = entry.duty_cycle or 1
    if duty == 1:
        return origin, 0.0
    if detector in (Detector.RMS, Detector.AVERAGE) or trace.is_power_averaged:
        step = f"duty cycle {display.number(100 * duty)} %: the limits are taken to hold in a burst"
        return replace(origin, corrections=(*origin.corrections, step)), -10 * math.log10(duty)
    if detector is Detector.SAMPLE:
        doubt = "single samples can fall between the bursts: use the peak or the RMS detector"
        return replace(origin, doubts=(*origin.doubts, doubt)), 0.0
    return origin, 0.0


def _chosen(content: Content, choice: int | str | None) -> list[Trace]:
    """The trace that the entry picks. The ranges of one scan share a number."""
    traces = content.traces
    if choice is None:
        found = list(traces)
    else:
        wanted = fold(str(choice))
        found = [each for each in traces if wanted in (str(each.number), fold(each.name))]
        found = found or [
            each
            for each in traces
            if isinstance(choice, str)
            and wanted in (fold(each.name.partition("(")[0]), fold(each.name).removeprefix("trace"))
        ]
    if len({each.number for each in found}) != 1:
        listing = ", ".join(dict.fromkeys(f'{each.number} ("{each.name}")' for each in traces))
        problem = "holds several traces" if found else f'has no data in trace "{choice}"'
        raise EvidenceError(f"{problem}: set trace to one of {listing}")
    return found


def _disagreement(key: str, in_file: object, in_entry: object) -> EvidenceError:
    return EvidenceError(
        f'the file says {in_file}, but its entry says {key} = "{in_entry}": correct the entry, '
        f"or leave {key} out"
    )


def _unit(trace: Trace, entry: SpectrumEntry) -> str:
    stated = trace.unit
    if density := re.fullmatch(r"(?i)(db\w+) ?(?:/|in) ?(\d+) ?([km]?hz)", stated or ""):
        bandwidth = int(density[2]) * HERTZ_IN[density[3].lower()]
        if bandwidth != (trace.rbw_hz or entry.rbw):
            raise EvidenceError(
                f'its levels are in "{stated}": give them as read, with the rbw that was used'
            )
        stated = level_unit(density[1]) or stated
    if stated and entry.unit and stated != entry.unit:
        if fold(stated) == "db" or not fold(stated).startswith(("db", "v", "w", "mv", "mw", "uv")):
            return entry.unit  # "Level (dB)" and "Level (max)" name no reference
        raise _disagreement("unit", stated, entry.unit)
    unit = stated or entry.unit
    if unit is None:
        raise EvidenceError('does not say what unit its levels are in: set it, like unit = "dBm"')
    return unit


def _rbw(trace: Trace, entry: SpectrumEntry) -> float | None:
    if trace.rbw_hz and entry.rbw and not math.isclose(trace.rbw_hz, entry.rbw, rel_tol=1e-3):
        raise _disagreement("rbw", f"RBW {display.hertz(trace.rbw_hz)}", display.hertz(entry.rbw))
    rbw = trace.rbw_hz or entry.rbw
    return rbw * GAUSSIAN_6_TO_3_DB if rbw and trace.rbw_at_6_db else rbw


def _detector(trace: Trace, entry: SpectrumEntry) -> Detector | None:
    if trace.detector and entry.detector and trace.detector != entry.detector:
        raise _disagreement("detector", f'detector "{trace.detector_name}"', entry.detector)
    return trace.detector or (Detector(entry.detector) if entry.detector else None)


def _at_antenna(frequency: Floats, trace: Trace, entry: SpectrumEntry) -> Floats:
    if not entry.frequency_offset:
        return frequency
    if trace.frequency_offset_hz:
        raise EvidenceError(
            "its frequencies already include an offset of "
            f"{display.hertz(trace.frequency_offset_hz)}, "
            f'and its entry adds frequency_offset = "{display.hertz(entry.frequency_offset)}": '
            "leave the key out"
        )
    shifted = frequency + entry.frequency_offset
    if (shifted[1:] <= shifted[:-1]).any():
        raise EvidenceError(
            "its rows are too close to tell apart after frequency_offset: check both"
        )
    return sealed(shifted)


def _noise_floor(
    entry: SpectrumEntry, unit: str, cache: FileCache
) -> tuple[float | Curve, str] | None:
    """The floor at the reading plane, in decibels, and its unit."""
    floor = entry.noise_floor
    if floor is None:
        return None
    if isinstance(floor, FileRef):
        content = cache.read(floor, Hints("spectrum", frequency_unit=entry.frequency_unit))
        (trace, *_) = _chosen(content, entry.trace if len(content.traces) > 1 else None)
        unit = trace.unit or unit
        frequency, level = ascending(trace.frequency_hz, trace.level)
        curve = Curve(content.file, frequency, in_decibels(level, unit))
        return curve, _LOGARITHMIC.get(unit, unit)
    level = in_decibels(np.array([floor.value]), floor.unit)
    return float(level[0]), _LOGARITHMIC.get(floor.unit, floor.unit)


def _floor_at(floor: float | Curve, frequency: Floats) -> Floats:
    return floor.at(frequency) if isinstance(floor, Curve) else np.full(frequency.shape, floor)


def _origin(
    content: Content,
    trace: Trace,
    entry: SpectrumEntry,
    chain: Chain,
    tables: tuple[FileDigest, ...],
) -> Origin:
    notes = list(trace.notes)
    if trace.rbw_at_6_db:
        notes.append("the RBW is a 6 dB width: it is judged as the 3 dB width of a Gaussian filter")
    if trace.detector_name and not trace.detector:
        notes.append(f'the meaning of detector "{trace.detector_name}" is not known')
    unit = trace.unit or entry.unit
    reaches_eirp = chain.has("distance") or chain.has("terminal_gain") or radiated_power(trace.name)
    if chain.steps and unit not in ("dBW", "dBpW") and not reaches_eirp:
        notes.append(f"levels in {unit} are taken as EIRP: no distance or terminal_gain is given")
    if entry.notch:
        notes.append("a notch filter takes the carrier out")
    steps = chain.descriptions
    if entry.frequency_offset:
        steps = (f"frequency offset {display.hertz(entry.frequency_offset)}", *steps)
    is_one = len({each.number for each in content.traces}) == 1
    return Origin(
        content.file.name if is_one else f"{content.file.name}, {trace.name}",
        (content.file, *tables),
        content.instrument,
        steps,
        (*notes, *filter(None, [entry.note])),
        trace.doubts,
    )
