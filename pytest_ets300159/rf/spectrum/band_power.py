"""From readings to bounds on the power in any reference bandwidth B.

The bounds hold for steady signals seen through a Gaussian filter. docs/requirements.md tabulates
them; each function below is one detector's part of that table.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ...evidence import Detector
from ...evidence.base import Floats
from ..decibels import db_to_power, power_to_db
from ..intervals import Flags
from .sweep import Sweep

_SLACK = 1.005
"""Bandwidths and steps this close count as equal: 0.02 dB."""
_NOTHING_DBW = -1000.0
_HALF_POWER_DB = 10 * math.log10(2)


@dataclass(frozen=True, eq=False)
class Bounds:
    """For each bin, the least and the most that the fullest window there can hold, in dBW."""

    lower: Floats
    upper: Floats
    is_summed: bool
    """Whether windows were summed over bins, so that those at a sweep's end lack a part."""


def at_most(width: Floats | float, other: float) -> Flags:
    return np.asarray(width <= other * _SLACK)


def filter_loss_db(offset: Floats, rbw: float) -> Floats:
    """How far a Gaussian filter is down, `offset` hertz from its centre."""
    return _HALF_POWER_DB * (2 * offset / rbw) ** 2


def is_too_sparse(sweep: Sweep) -> Flags:
    """Where a sample detector left the space between its readings unmeasured."""
    return np.asarray(~at_most(sweep.step, sweep.rbw or 0) & (sweep.detector is Detector.SAMPLE))


def band_power(sweep: Sweep, bandwidth: float) -> Bounds:
    """Bounds for each bin of `sweep`. Windows take in nothing beyond its ends."""
    if sweep.rbw is None or sweep.may_read_high:
        endless = np.full(sweep.level.shape, np.inf)
        return Bounds(-endless, endless, is_summed=False)
    sure = sweep.level if sweep.is_noise is None else np.where(sweep.is_noise, -np.inf, sweep.level)
    if at_most(bandwidth, sweep.rbw):
        bounds = _wide_filter(sweep, sure, sweep.rbw, bandwidth)
    elif sweep.detector is Detector.RMS:
        bounds = _narrow_rms(sweep, sure, bandwidth)
    elif sweep.detector is Detector.SAMPLE:
        bounds = _narrow_sample(sweep, sure, sweep.rbw, bandwidth)
    else:
        bounds = _narrow_peak(sweep, sure, sweep.rbw, bandwidth)
    unbounded = is_too_sparse(sweep) | sweep.may_read_low
    if unbounded.any():
        return Bounds(bounds.lower, np.where(unbounded, np.inf, bounds.upper), bounds.is_summed)
    return bounds


def _wide_filter(sweep: Sweep, sure: Floats, rbw: float, bandwidth: float) -> Bounds:
    """RBW ≥ B: a line reads true, and noise reads high by the ratio of the bandwidths."""
    is_equal = bool(at_most(rbw, bandwidth))
    lower = sure if is_equal else sure - power_to_db(rbw / bandwidth)
    reads_true = at_most(sweep.step, rbw / 3) & is_equal
    if sweep.detector is Detector.PEAK or reads_true.all():
        return Bounds(lower, sweep.level, is_summed=False)
    if sweep.detector is Detector.RMS:
        lifted = sweep.level + _rms_scalloping_db(sweep.step / rbw)
        is_coarse = ~at_most(sweep.step, rbw)
        upper = np.where(is_coarse, _undiluted(sweep), lifted) if is_coarse.any() else lifted
    else:
        upper = _line_between_samples(sweep, rbw)
    if reads_true.any():
        upper = np.where(reads_true, sweep.level, upper)
    return Bounds(lower, upper, is_summed=False)


def _narrow_peak(sweep: Sweep, sure: Floats, rbw: float, bandwidth: float) -> Bounds:
    """RBW < B: from one line at the reading, up to noise that fills the window."""
    filled = sweep.level + power_to_db(bandwidth / rbw)
    is_dense = at_most(sweep.step, rbw)
    if not is_dense.any():
        return Bounds(sure, filled, is_summed=False)
    summed = _sliding_sum(sweep, sweep.level, bandwidth)
    return Bounds(sure, np.where(is_dense, summed, filled), is_summed=True)


def _narrow_sample(sweep: Sweep, sure: Floats, rbw: float, bandwidth: float) -> Bounds:
    is_sparse = is_too_sparse(sweep)
    lower = upper = _sliding_sum(sweep, sweep.level, bandwidth)
    if sure is not sweep.level or is_sparse.any():
        lower = np.maximum(_sliding_sum(sweep, np.where(is_sparse, -np.inf, sure), bandwidth), sure)
    # A filter nearly as wide as the window spreads a line beyond it, so the sum misses a part.
    spills = ~at_most(sweep.step, rbw / 3) & (3 * rbw > bandwidth)
    if spills.any():
        upper = np.where(spills, np.maximum(upper, _line_between_samples(sweep, rbw)), upper)
    return Bounds(lower, upper, is_summed=True)


def _line_between_samples(sweep: Sweep, rbw: float) -> Floats:
    """The strongest line that each bin can hold. The weaker both neighbours, the nearer it lies."""
    level = np.maximum(sweep.level, _NOTHING_DBW)
    rise = np.where(sweep.left[1:] == sweep.right[:-1], np.diff(level), 0)
    drop = np.maximum(np.minimum(np.append(0, rise), np.append(-rise, 0)), 0)
    offset = sweep.step / 2 * np.maximum(1 - drop / filter_loss_db(sweep.step, rbw), 0)
    return sweep.level + filter_loss_db(offset, rbw)


def _narrow_rms(sweep: Sweep, sure: Floats, bandwidth: float) -> Bounds:
    step = sweep.step
    is_fine, is_wide = at_most(step, bandwidth / 4), ~at_most(step, bandwidth)
    if is_fine.all() and sure is sweep.level:
        summed = _sliding_sum(sweep, sure, bandwidth)
        return Bounds(summed, summed, is_summed=True)
    # A coarser window surely holds the bins that fit in it, and at most those that it touches.
    fitting = np.where(is_wide, bandwidth, np.floor(bandwidth / step * _SLACK) * step)
    touched = (np.ceil(bandwidth / step - 1e-9) + 1) * step
    lower = _sliding_sum(sweep, sure, np.where(is_fine, bandwidth, fitting))
    upper = _sliding_sum(sweep, sweep.level, np.where(is_fine, bandwidth, touched))
    if is_wide.any():
        upper = np.where(is_wide, _undiluted(sweep), upper)
    return Bounds(lower, upper, is_summed=not is_wide.all())


def bin_power(sweep: Sweep, level: Floats) -> Floats:
    """The watts in each bin, if its reading is the mean across it."""
    return np.asarray(db_to_power(level) * (sweep.step / sweep.noise_bandwidth))


def _sliding_sum(sweep: Sweep, level: Floats, window: Floats | float) -> Floats:
    """The fuller of the windows that start and end with each bin; never less than its reading."""
    # Offsets from the first edge keep their precision where absolute frequencies would not.
    left, right = sweep.left - sweep.left[0], sweep.right - sweep.left[0]
    running = np.append(0.0, np.cumsum(bin_power(sweep, level)))
    before, after = running[:-1], running[1:]
    if (left[1:] == right[:-1]).all():
        edges = np.append(left, right[-1])
    else:
        edges = np.column_stack([left, right]).ravel()
        running = np.column_stack([before, after]).ravel()
    left += window
    right -= window
    fuller = np.interp(left, edges, running) - before
    np.maximum(fuller, after - np.interp(right, edges, running), out=fuller)
    del left, right, edges  # a long scan's memory peaks here
    return np.maximum(power_to_db(fuller), level)


def _rms_scalloping_db(ratio: Floats) -> Floats:
    """The loss of a line on the edge of a bin `ratio` RBWs wide, which averages one flank."""
    flank = np.linspace(0, 1.01, 203)
    response = db_to_power(-filter_loss_db((flank[1:] + flank[:-1]) / 2, 1.0))
    mean = np.cumsum(response) / np.arange(1, flank.size)
    return np.asarray(np.interp(ratio, flank[1:], -power_to_db(mean)))


def _undiluted(sweep: Sweep) -> Floats:
    """All of a wide RMS bin's power as one line, and that of a line split with the next bin."""
    power = bin_power(sweep, sweep.level)
    around = np.pad(power, 2, mode="edge")
    # What a neighbour holds above the bins on both sides of the pair may be the line's other half.
    # The flank of a broad signal stands above only one of them.
    with_next = around[3:-1] - np.maximum(around[1:-3], around[4:])
    with_previous = around[1:-3] - np.maximum(around[3:-1], around[:-4])
    shared = np.clip(np.maximum(with_next, with_previous), 0, power)
    return np.maximum(power_to_db(power + shared), sweep.level)
