"""What a file was read as, in plain values that JSON can hold. Levels stay in the file's unit."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ...campaign import Campaign
from ...campaign.entries import Entry
from ...campaign.fields import FileRef, Section
from ...campaign.quantities import Level
from ...evidence.base import Floats
from ...evidence.frequency_log import SECONDS_A_DAY
from ...readers.content import Content, Log, PatternSet, Trace, highest
from ...readers.file_cache import matching, on_disk

Summary = dict[str, Any]


def summarise(content: Content) -> Summary:
    summary: Summary = {"kind": content.kind, "format": content.format}
    summary["instrument"] = content.instrument
    if content.log:
        return summary | _log(content.log)
    if content.sets:
        return summary | {"sets": [_set(each) for each in content.sets]}
    return summary | {"traces": [_trace(each) for each in content.traces]}


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None


def _trace(trace: Trace) -> Summary:
    peak = highest(trace.level)
    return {
        "number": trace.number,
        "name": trace.name,
        "points": trace.level.size,
        "gaps": int(np.isnan(trace.level).sum()),
        "first_hz": float(trace.frequency_hz.min()),
        "last_hz": float(trace.frequency_hz.max()),
        "unit": trace.unit,
        "rbw_hz": trace.rbw_hz,
        "rbw_at_6_db": trace.rbw_at_6_db,
        "detector": trace.detector and trace.detector.value,
        "detector_in_file": trace.detector_name,
        "peak_level": peak,
        "peak_hz": float(trace.frequency_hz[trace.level == peak].min()),
        "notes": list(trace.notes),
        "doubts": list(trace.doubts),
    }


def _set(found: PatternSet) -> Summary:
    cuts = found.cuts
    return {
        "frequency_hz": found.frequency_hz,
        "planes_deg": [cut.plane_deg for cut in cuts if cut.plane_deg is not None],
        "cuts": len(cuts),
        "first_deg": min((float(cut.angle_deg[0]) for cut in cuts), default=None),
        "last_deg": max((float(cut.angle_deg[-1]) for cut in cuts), default=None),
        "rasters": [
            {"coordinates": each.coordinates, "columns": each.x.size, "rows": each.y.size}
            for each in found.rasters
        ],
        "points": sum(part.co_dbi.size for part in found.parts),
        "unit": "dBi" if found.scale in ("gain", "directivity") else "dB",
        "co_peak": _finite(round(found.co_peak, 9) + 0.0),
        "cross_peak": _finite(round(found.cross_peak, 9) + 0.0),
        "stated_peak_dbi": found.stated_peak and found.stated_peak[1],
        "notes": list(found.notes),
        "doubts": list(found.doubts),
    }


def _log(log: Log) -> Summary:
    unit = "ppm" if log.in_ppm else "hz"
    return {
        "points": log.time_s.size,
        "gaps": int(np.isnan(log.frequency_hz).sum()),
        "days": round(float(log.time_s[-1]) / SECONDS_A_DAY, 6) if log.is_timed else None,
        f"lowest_{unit}": _finite(-highest(-log.frequency_hz)),
        f"highest_{unit}": _finite(highest(log.frequency_hz)),
        "is_offset": log.is_offset,
        "temperature_k": _extremes(log.temperature_k),
        "supply_v": _extremes(log.supply_v),
        "notes": list(log.notes),
    }


def _extremes(values: Floats | None) -> list[float | None] | None:
    return None if values is None else [_finite(-highest(-values)), _finite(highest(values))]


def summarise_campaign(campaign: Campaign) -> Summary:
    """The campaign's keys in base units, with the files that each entry finds."""
    return {"kind": "campaign", **_plain(campaign)}


def _plain(value: object) -> Any:
    if isinstance(value, Section):
        keys = {key: _plain(item) for key, item in value if item is not None and item != ()}
        if isinstance(value, Entry):
            files = (each for pattern in value.file for each in matching(pattern))
            keys["found"] = [each.name for each in files if on_disk(each).is_file()]
        return keys
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, FileRef):
        return value.name
    if isinstance(value, Level):
        return f"{value.value:g} {value.unit}"
    if isinstance(value, float):
        return _finite(value)
    return value if isinstance(value, int | None) else str(value)
