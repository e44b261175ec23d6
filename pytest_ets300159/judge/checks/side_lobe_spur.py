"""A signal seen on the axis also leaves through the side lobes.

What passes through the antenna has EIRP(Φ) = EIRP(0) + G(Φ) − G(0). An off-axis scan in a few
directions can miss the highest side lobe, so the signals on the axis are moved to that lobe and
held against each off-axis limit. That is an inference, so it cannot fail the terminal, and it
gives way to a measurement: a final of that signal, or a scan of it in that direction.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...campaign.entries import OFF_AXIS_BEYOND_DEG
from ...evidence import Detector, PatternKey, Spectrum, SpectrumKey
from ...evidence.base import Floats
from ...results import CheckStatus
from ...rf.decibels import finite_gain
from ...rf.intervals import Flags, Interval, runs
from ...rf.pattern.cuts import on_axis_gain
from ...rf.pattern.rasters import directions
from ...rf.spectrum.band_power import filter_loss_db
from ..findings import Finding
from ..spectrum.carrier import carrier_of
from ..spectrum.requirement import SpectrumRequirement
from .observation import Aspect, Observation, Part, names_of
from .records import Records, median_of, sampled

_SIGNAL_DB, _SAMPLED_SIGNAL_DB = 6.0, 13.0
"""Over the floor. One sample of noise in a million is 13 dB over their median."""
_NOTHING_DBW = -300.0
_SAME_DIRECTION_DEG = 1.0
_AS_HIGH_DB = 0.05


class _Lobe(NamedTuple):
    relative_db: float
    angles: tuple[float, ...]
    """Every Φ at which the pattern is that high, in ascending order."""


def check(records: Records) -> Iterator[Observation]:
    masks = [
        each
        for each in records.requirements
        if isinstance(each, SpectrumRequirement) and each.point == "off_axis"
    ]
    if not (masks and any(records.scans("on_axis"))):
        return
    lobes = {key: lobe for key in records.beams if (lobe := _highest_lobe(records, key))}
    for key, spectra in records.scans("on_axis"):
        near = records.transmit_near(carrier_of(key), lobes)
        limiting = [each for each in masks if key.state in each.states + each.if_given]
        if near and limiting:
            lobe = max(lobes[each] for each in near)
            signals = [own for each in spectra if (own := _moved(records, key, each, lobe))]
            for mask in limiting:
                yield _against(records, mask, key, signals, lobe)


def _against(
    records: Records,
    mask: SpectrumRequirement,
    key: SpectrumKey,
    signals: Sequence[Spectrum],
    lobe: _Lobe,
) -> Observation:
    rule = mask.rule(records.equipment, replace(key, point="off_axis"))
    points = rule.margins_of(signals, records.campaign.judgement).certain if signals else ()
    side_lobe = Finding("side_lobe", relative=lobe.relative_db, angle=lobe.angles[0])
    if not points or points[0].margin >= 0:
        return Observation(Finding("no_side_lobe_spur", lobe=side_lobe))
    over = [point for point in points if point.margin < 0]
    holding = (e for e in signals if e.frequency_hz[0] <= over[0].at <= e.frequency_hz[-1])
    finding = Finding(
        "side_lobe_spur",
        names=names_of(holding) or names_of(signals),
        at=over[0].at,
        lobe=side_lobe,
        level=over[0].level + rule.from_dbw,
        limit=over[0].limit + rule.from_dbw,
        unit=rule.unit,
        id=mask.id,
        angle=lobe.angles[0],
    )
    doubted = (Part(each, Aspect.LEVELS) for each in _contradicted(records, mask, key))
    return Observation(finding, CheckStatus.BROKEN, tuple(doubted), only_for=mask.id)


def _contradicted(
    records: Records, mask: SpectrumRequirement, key: SpectrumKey
) -> list[SpectrumKey]:
    """The off-axis scans of that state and carrier; failing those, all that stand in for them."""
    scans = [
        each
        for each in records.inventory.spectra
        if each.point == "off_axis" and each.state in mask.states + mask.if_given and not each.probe
    ]
    in_state = [each for each in scans if each.state == key.state]
    own = [each for each in in_state if each.carrier_hz in (key.carrier_hz, None)]
    return own or in_state or scans


def _highest_lobe(records: Records, key: PatternKey) -> _Lobe | None:
    """None if the pattern has no level far enough from the axis."""
    usual = records.gain_of(key)
    grids: list[tuple[Floats, Floats]] = []
    for pattern in records.patterns[key]:
        for cut in pattern.cuts:
            own = on_axis_gain(cut)
            grids.append((np.abs(cut.angle_deg), cut.co_dbi - (usual if own is None else own)))
        for raster in pattern.rasters:
            x, y = np.meshgrid(raster.x, raster.y)
            grids.append((directions(raster, x, y)[0].ravel(), raster.co_dbi.ravel() - usual))
    angle, level = (np.concatenate(each) for each in zip(*grids, strict=True))
    counts = (np.round(angle, 9) > OFF_AXIS_BEYOND_DEG) & (level < np.inf)
    if not counts.any():
        return None
    angle, level = angle[counts], finite_gain(level[counts])
    highest = float(level.max())
    return _Lobe(highest, tuple(np.unique(angle[level >= highest - _AS_HIGH_DB]).tolist()))


def _moved(records: Records, key: SpectrumKey, spectrum: Spectrum, lobe: _Lobe) -> Spectrum | None:
    """The spectrum's undecided signals as they leave through `lobe`; None if it has none."""
    is_signal = _signals(spectrum, records.equipment.nominated_band(carrier_of(key)))
    if is_signal.any():
        is_signal &= ~_decided(records, key, spectrum, is_signal, lobe)
    if not is_signal.any():
        return None
    floor = spectrum.noise_floor_dbw
    return replace(
        spectrum,
        eirp_dbw=np.where(is_signal, spectrum.eirp_dbw + lobe.relative_db, _NOTHING_DBW),
        noise_floor_dbw=None if floor is None else floor + lobe.relative_db,
    )


def _signals(spectrum: Spectrum, nominated: Interval) -> Flags:
    """What stands over the floor, and over the carrier as the filter's own skirt shows it."""
    frequency, level = spectrum.frequency_hz, spectrum.eirp_dbw
    beyond = np.maximum(nominated[0] - frequency, frequency - nominated[1])
    is_read = (beyond > 0) & (level < np.inf)
    if spectrum.is_finals:
        return is_read
    floor = median_of(sampled(level[is_read]))
    if floor is None or spectrum.rbw_hz is None:
        return np.zeros(level.shape, dtype=np.bool_)
    scatters = spectrum.detector is Detector.SAMPLE and not spectrum.is_power_averaged
    is_signal = is_read & (level >= floor + (_SAMPLED_SIGNAL_DB if scatters else _SIGNAL_DB))
    offset = np.maximum(beyond - _step(spectrum) / 2, 0)
    carrier = level[(offset == 0) & (level < np.inf)].max(initial=-np.inf)
    return np.asarray(is_signal & (level > carrier - filter_loss_db(offset, spectrum.rbw_hz)))


def _decided(
    records: Records, key: SpectrumKey, spectrum: Spectrum, is_signal: Flags, lobe: _Lobe
) -> Flags:
    """The readings of those signals that were measured off the axis, where it counts."""
    frequency, decided = spectrum.frequency_hz, np.zeros(is_signal.shape, dtype=np.bool_)
    first, after = runs(is_signal)
    for other, spectra in records.scans("off_axis", key.state):
        if key.state == "carrier_on" and other.carrier_hz not in (key.carrier_hz, None):
            continue
        for each in spectra:
            read_at = each.frequency_hz[each.eirp_dbw < np.inf]
            if each.is_finals:
                reach = _step(spectrum) + max(each.rbw_hz or 0, spectrum.rbw_hz or 0)
                for start, stop in zip(first, after, strict=True):
                    low, high = frequency[start] - reach, frequency[stop - 1] + reach
                    decided[start:stop] |= ((read_at >= low) & (read_at <= high)).any()
            elif _looks_at(each, lobe):
                reach = max(_step(each), each.rbw_hz or 0) / 2
                low, high = frequency[is_signal] - reach, frequency[is_signal] + reach
                decided[is_signal] |= read_at.searchsorted(low) < read_at.searchsorted(
                    high, "right"
                )
    return decided


def _looks_at(spectrum: Spectrum, lobe: _Lobe) -> bool:
    angle = spectrum.setup.angle_deg
    if angle is None:
        return False
    return bool(np.abs(np.subtract(lobe.angles, abs(angle))).min() <= _SAME_DIRECTION_DEG + 1e-9)


def _step(spectrum: Spectrum) -> float:
    """A table of finals has none."""
    steps = np.diff(spectrum.frequency_hz[:1001])
    return float(np.median(steps)) if steps.size and not spectrum.is_finals else 0.0
