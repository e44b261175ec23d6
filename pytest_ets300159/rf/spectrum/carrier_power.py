"""The whole power of a carrier, from sweeps through any filter and detector."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...evidence import Detector
from ..decibels import db_to_power, power_to_db
from ..intervals import Interval, union, without
from .sweep import Sweep

CREST_DB = 12.0
"""The most by which a peak detector reads a noise-like signal over its mean."""
_LOG_AVERAGE_DB = 2.5
"""Noise that was averaged in decibels reads this much low."""
_SKIRT_RBWS = 1.5
_TOP_DB = 10.0


class Power(NamedTuple):
    """Bounds in dBW."""

    least: float
    most: float


def carrier_power(sweeps: Sequence[Sweep], occupied: Interval, band: Interval) -> Power:
    """The power in `band`, from sweeps that each show a part of it.

    It has an upper bound only if together they cover `occupied`.
    """
    parts = [part for sweep in sweeps if (part := around(sweep, band)).centre.size]
    powers = [_power(part, occupied, band) for part in parts]
    bounded = [
        (part, own.most) for part, own in zip(parts, powers, strict=True) if own.most < np.inf
    ]
    covered = [span for part, _ in bounded for span in union(part.left, part.right)]
    total = float(power_to_db(db_to_power([most for _, most in bounded]).sum()))
    least = max((each.least for each in powers), default=-np.inf)
    return Power(least, np.inf if without([occupied], covered) else total)


def around(sweep: Sweep, band: Interval) -> Sweep:
    """The bins that a signal inside `band` can reach through the filter."""
    skirt = _SKIRT_RBWS * (sweep.rbw or 0)
    return sweep.touching(band[0] - skirt, band[1] + skirt)


def _power(part: Sweep, occupied: Interval, band: Interval) -> Power:
    """A reading is the density times the noise bandwidth, so P = Σ p · Δf / (k · RBW).

    A peak detector holds the top of its bin, and noise at its crest: its sum is only an upper
    bound. The lower one takes what neighbours share, less the crest. A line has no crest.
    """
    if part.rbw is None or part.may_read_high:
        return Power(-np.inf, np.inf)
    top, step = float(part.level.max()), np.broadcast_to(part.step, part.level.shape)
    watts, share = db_to_power(part.level), step / part.noise_bandwidth
    if part.detector is Detector.RMS:
        least = most = max(top, float(power_to_db(watts @ share)))
    elif part.detector is Detector.SAMPLE and step.max() <= part.rbw:
        least = float(power_to_db(watts @ share))
        most = max(top, least) + (0 if part.spectra[0].is_power_averaged else _LOG_AVERAGE_DB)
    elif part.detector is Detector.PEAK and _is_line(part, occupied):
        least = most = top
    else:
        shared = np.minimum(watts[1:], watts[:-1]) @ share[1:]
        least = max(top, float(power_to_db(shared))) - CREST_DB
        filled = np.minimum(share, (band[1] - band[0]) / part.noise_bandwidth)
        is_peak = part.detector is Detector.PEAK
        most = max(top, float(power_to_db(watts @ filled))) if is_peak else np.inf
    return Power(least, np.inf if part.may_read_low else most)


def _is_line(part: Sweep, occupied: Interval) -> bool:
    """No wider than the filter makes a line, in a sweep that would show a modulated carrier."""
    assert part.rbw is not None
    widest = 2 * (part.rbw + float(part.step.max()))
    is_top = part.level >= part.level.max() - _TOP_DB
    width = part.right[is_top][-1] - part.left[is_top][0]
    return bool(width <= widest < (occupied[1] - occupied[0]) / 2)
