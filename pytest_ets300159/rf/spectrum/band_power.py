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
from ..windows import opened
from .sweep import Mark, Sweep, at_most

_NOTHING_DBW = -1000.0
_HALF_POWER_DB = 10 * math.log10(2)
_SAMPLED_NOISE_DB = 8.0
"""The power of noise is exponential, so one sample in seven reads this far under its mean."""
_SPREAD_RBWS = 3
"""This many RBWs hold all but 0.04 % of a line."""
_FEW_LINES = 4
"""Wide bins that are alike are taken for noise only if so many lines could not fill them."""
_RIPPLE = np.pi**2 / (4 * np.log(2))


@dataclass(frozen=True, eq=False)
class Bounds:
    """For each bin, the least and the most that the fullest window there can hold, in dBW."""

    lower: Floats
    upper: Floats
    is_summed: bool
    """Whether windows were summed over bins, so that those at a sweep's end lack a part."""


def filter_loss_db(offset: Floats | float, rbw: float) -> Floats:
    """How far a Gaussian filter is down, `offset` from its centre: 3 dB at RBW/2, as the square."""
    return np.asarray(_HALF_POWER_DB * (2 * offset / rbw) ** 2)


def ripple(sweep: Sweep) -> Floats:
    """By Poisson's formula, samples of a Gaussian sum to its area to within this share."""
    return np.asarray(2 * np.exp(-_RIPPLE * ((sweep.rbw or 0) / sweep.step) ** 2))


def is_too_sparse(sweep: Sweep) -> Flags:
    """Where a sample detector left the space between its readings unmeasured."""
    is_sampled = sweep.detector is Detector.SAMPLE and not sweep.is_list
    return np.asarray(~at_most(sweep.step, sweep.rbw or 0) & is_sampled)


def band_power(sweep: Sweep, bandwidth: float) -> Bounds:
    """Bounds for each bin of `sweep`. Windows take in nothing beyond its ends."""
    if sweep.rbw is None or sweep.may_read_high:
        endless = np.full(sweep.level.shape, np.inf)
        return Bounds(-endless, endless, is_summed=False)
    sure = sweep.level
    if (is_unsure := sweep.has(Mark.NOISE | Mark.CREST)).any():
        sure = np.where(is_unsure, -np.inf, sure)
    if at_most(bandwidth, sweep.rbw):
        bounds = _wide_filter(sweep, sure, sweep.rbw, bandwidth)
    elif sweep.is_list or sweep.detector not in (Detector.RMS, Detector.SAMPLE):
        bounds = _narrow_peak(sweep, sure, sweep.rbw, bandwidth)
    else:
        bounds = _narrow_mean(sweep, sure, sweep.rbw, bandwidth)
    unbounded = is_too_sparse(sweep) | sweep.may_read_low
    if unbounded.any():
        return Bounds(bounds.lower, np.where(unbounded, np.inf, bounds.upper), bounds.is_summed)
    return bounds


def _wide_filter(sweep: Sweep, sure: Floats, rbw: float, bandwidth: float) -> Bounds:
    """RBW ≥ B: a line reads true, and noise reads high by the ratio of the bandwidths."""
    is_equal = bool(at_most(rbw, bandwidth))
    lower = sure if is_equal else sure - power_to_db(rbw / bandwidth)
    if sweep.detector is Detector.PEAK or sweep.is_finals:
        return Bounds(lower, sweep.level, is_summed=False)
    reads_true = (at_most(sweep.step, rbw / 3) & is_equal) | sweep.is_list
    if reads_true.all():
        upper = sweep.level
    elif sweep.detector is Detector.RMS:
        upper = sweep.level + _rms_scalloping_db(sweep.step / rbw)
        if (is_coarse := ~at_most(sweep.step, rbw)).any():
            upper = np.where(is_coarse, _undiluted(sweep, rbw, bandwidth), upper)
    else:
        upper = _line_between_samples(sweep, rbw)
    if reads_true.any():
        upper = np.where(reads_true, sweep.level, upper)
    if not is_equal:  # two lines on the edges of B are that far down the filter
        upper = upper + at_most(sweep.step, rbw) * filter_loss_db(bandwidth / 2, rbw)
    if sweep.detector is Detector.SAMPLE and not sweep.spectra[0].is_power_averaged:
        upper = upper + _SAMPLED_NOISE_DB
    return Bounds(lower, upper, is_summed=False)


def _narrow_peak(sweep: Sweep, sure: Floats, rbw: float, bandwidth: float) -> Bounds:
    """RBW < B: from one line at the reading, up to noise that fills the window, or two lines."""
    filled = sweep.level + power_to_db(max(bandwidth / rbw, 2))
    is_dense = at_most(sweep.step, rbw) & (not sweep.is_list)
    if not is_dense.any():
        return Bounds(sure, filled, is_summed=False)
    summed = _most_in_window(sweep, rbw, bandwidth, bandwidth)
    return Bounds(sure, np.where(is_dense, summed, filled), is_summed=True)


def _narrow_mean(sweep: Sweep, sure: Floats, rbw: float, bandwidth: float) -> Bounds:
    """RBW < B, RMS or sample: the window holds the sum of its bins' powers."""
    step, is_sparse = sweep.step, is_too_sparse(sweep)
    is_fine = at_most(step, bandwidth / 4) | (sweep.detector is Detector.SAMPLE)
    is_wide = ~at_most(step, bandwidth)
    # A window surely holds the bins that fit in it, and of a part of a bin only the smooth noise.
    fitting = np.where(is_wide, bandwidth, np.floor(bandwidth / step * 1.005) * step)
    watts = bin_power(sweep, np.where(is_sparse, -np.inf, sure))
    least = sliding_sum(sweep, watts, np.minimum(fitting, bandwidth))
    if (part := np.where(is_fine, np.maximum(bandwidth - fitting, 0) / step, 0)).any():
        least += part * _smooth(sweep, watts, bandwidth)
    del watts
    most = _most_in_window(
        sweep, rbw, bandwidth, np.where(is_fine, bandwidth, _touched(step, bandwidth))
    )
    if is_wide.any():
        most = np.where(is_wide, _undiluted(sweep, rbw, bandwidth), most)
    return Bounds(np.maximum(power_to_db(least), sure), most, is_summed=not is_wide.all())


def _touched(step: Floats, width: float) -> Floats:
    """The whole bins that a window of `width` can touch."""
    return np.asarray((np.ceil(width / step - 1e-9) + 1) * step)


def _smooth(sweep: Sweep, watts: Floats, width: float) -> Floats:
    """The part of `watts` that stays up for longer than a window of `width` can touch."""
    return opened(watts, min(math.ceil(width / sweep.step.min()) + 2, watts.size + 1))


def _most_in_window(sweep: Sweep, rbw: float, bandwidth: float, window: Floats | float) -> Floats:
    """Smooth noise counts over `window`, and whatever stands above it counts whole.

    A line on the edge of B is spread over 1.5 RBW to either side, and may lie anywhere in its bin.
    So all that the lines in B give lies in the bins that B + 3·RBW touches.
    """
    width, watts = bandwidth + _SPREAD_RBWS * rbw, bin_power(sweep, sweep.level)
    smooth = _smooth(sweep, watts, width)
    watts -= smooth
    if sweep.detector is Detector.SAMPLE:
        watts /= 1 - np.minimum(ripple(sweep), 0.5)
    most = sliding_sum(sweep, smooth, window)
    most += sliding_sum(sweep, watts, _touched(sweep.step, width))
    return np.maximum(power_to_db(most), sweep.level)


def _line_between_samples(sweep: Sweep, rbw: float) -> Floats:
    """The strongest line that each bin can hold. The weaker both neighbours, the nearer it lies."""
    level = np.maximum(sweep.level, _NOTHING_DBW)
    rise = np.where(sweep.left[1:] == sweep.right[:-1], np.diff(level), 0)
    drop = np.maximum(np.minimum(np.append(0, rise), np.append(-rise, 0)), 0)
    offset = sweep.step / 2 * np.maximum(1 - drop / filter_loss_db(sweep.step, rbw), 0)
    return sweep.level + filter_loss_db(offset, rbw)


def bin_power(sweep: Sweep, level: Floats) -> Floats:
    """The watts in each bin, if its reading is the mean across it."""
    return np.asarray(db_to_power(level) * (sweep.step / sweep.noise_bandwidth))


def sliding_sum(sweep: Sweep, watts: Floats, window: Floats | float) -> Floats:
    """The watts in the fuller of the windows that start and end with each bin."""
    # Offsets from the first edge keep their precision where absolute frequencies would not.
    left, right = sweep.left - sweep.left[0], sweep.right - sweep.left[0]
    running = np.append(0.0, np.cumsum(watts))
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
    return np.asarray(fuller)


def _rms_scalloping_db(ratio: Floats) -> Floats:
    """The loss of a line on the edge of a bin `ratio` RBWs wide, which averages one flank."""
    flank = np.linspace(0, 1.01, 203)
    response = db_to_power(-filter_loss_db((flank[1:] + flank[:-1]) / 2, 1.0))
    mean = np.cumsum(response) / np.arange(1, flank.size)
    return np.asarray(np.interp(ratio, flank[1:], -power_to_db(mean)))


def _undiluted(sweep: Sweep, rbw: float, bandwidth: float) -> Floats:
    """All of a wide RMS bin's power as one line, with the parts of it that the next bins hold.

    The fullest of the n bins that share a line holds at least 1/n of it, and so bounds it alone.
    """
    width, watts = bandwidth + _SPREAD_RBWS * rbw, bin_power(sweep, sweep.level)
    count = math.ceil(width / max(float(sweep.step.min()), rbw, bandwidth)) + 1
    smooth = opened(watts, min(_FEW_LINES * count + 1, watts.size + 1))
    lines = np.convolve(watts - smooth, np.ones(2 * count - 1))[count - 1 :][: watts.size]
    return np.maximum(power_to_db(np.minimum(smooth + lines, count * watts)), sweep.level)
