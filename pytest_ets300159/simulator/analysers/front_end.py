"""What an analyser does to a spectrum before its filter, and to one that comes in bursts."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..antenna import ratio
from ..spectrum import Floats, TrueSpectrum
from ..terminal import Burst

_ONE_DB = 10**0.1 - 1


@dataclass(frozen=True)
class Mixer:
    """Levels are at the mixer, after the attenuator."""

    intercept_dbm: float = 60.0
    """Where the second harmonic would be as strong as the signal."""
    compression_dbm: float = 8.0
    """Where its gain has fallen by 1 dB."""

    def output(self, truth: TrueSpectrum, attenuation_db: float) -> TrueSpectrum:
        """Referred to the input. A harmonic is P²/intercept, so it alone follows the attenuator."""
        watts = truth.total() / ratio(attenuation_db)
        gain = 1 / (1 + _ONE_DB * watts / ratio(self.compression_dbm - 30))
        share = watts / ratio(self.intercept_dbm - 30)
        return TrueSpectrum(
            np.concatenate([truth.lines * (1, gain), truth.lines * (2, share)]),
            np.concatenate([truth.blocks * (1, 1, gain), truth.blocks * (2, 2, share / 2)]),
        )


def burst_share(burst: Burst, passing_s: Floats, in_filter_s: float, is_peak: bool) -> float:
    """How much of a burst's power shows, if the filter's centre passes it at these times.

    `in_filter_s` is the time to sweep one RBW. A peak detector keeps the best of the Gaussian
    filter's response while the burst is on; the others take the share of that time that it is on.
    """
    on_s, period_s = burst.duty * burst.period_s, burst.period_s
    if is_peak:
        phase = passing_s % period_s
        missed_by = np.maximum(np.minimum(phase - on_s, period_s - phase), 0).min()
        return math.exp(-4 * math.log(2) * (missed_by / in_filter_s) ** 2)

    def on_until(time_s: Floats) -> Floats:
        return time_s // period_s * on_s + np.minimum(time_s % period_s, on_s)

    half = in_filter_s / 2
    return float((on_until(passing_s + half) - on_until(passing_s - half)).max() / in_filter_s)
