"""A true spectrum, and what an analyser with a Gaussian filter shows of it."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_SIGMA_PER_RBW = 1 / math.sqrt(8 * math.log(2))
_ROOT_TWO_PI = math.sqrt(2 * math.pi)
_REACH = 9.0  # standard deviations; the filter is 176 dB down there

_Z = np.linspace(0, _REACH, 9001)
_TAIL = np.array([math.erfc(z / math.sqrt(2)) / 2 for z in _Z])
_TAIL_AREA = np.exp(-(_Z**2) / 2) / _ROOT_TWO_PI - _Z * _TAIL
# How much a detector that averages voltages, or decibels, under-reads noise.
_NOISE_SHARE = {"average": math.pi / 4, "log_average": math.exp(-np.euler_gamma)}


@dataclass(frozen=True, eq=False)
class TrueSpectrum:
    """Discrete lines and flat blocks of noise, in any one linear unit of power."""

    lines: Floats
    """Rows of frequency and power."""
    blocks: Floats
    """Rows of lower edge, upper edge and power per hertz."""

    @classmethod
    def of(
        cls, lines: Iterable[Iterable[float]] = (), blocks: Iterable[Iterable[float]] = ()
    ) -> TrueSpectrum:
        return cls(
            np.array(list(lines), float).reshape(-1, 2),
            np.array(list(blocks), float).reshape(-1, 3),
        )

    def __add__(self, other: TrueSpectrum) -> TrueSpectrum:
        return TrueSpectrum(
            np.concatenate([self.lines, other.lines]), np.concatenate([self.blocks, other.blocks])
        )

    def scaled(self, gain: Callable[[Floats], Floats | float]) -> TrueSpectrum:
        """After a power ratio that depends on frequency; a block takes that at its centre."""
        lines, blocks = self.lines.copy(), self.blocks.copy()
        lines[:, 1] *= gain(lines[:, 0])
        blocks[:, 2] *= gain((blocks[:, 0] + blocks[:, 1]) / 2)
        return TrueSpectrum(lines, blocks)

    def total(self) -> float:
        low, high, density = self.blocks.T
        return float(self.lines[:, 1].sum() + (high - low) @ density)

    def power(self, low_hz: float = 0.0, high_hz: float = math.inf) -> float:
        """The true power between two frequencies, both included."""
        frequency, power = self.lines.T
        low, high, density = self.blocks.T
        overlap = np.maximum(np.minimum(high, high_hz) - np.maximum(low, low_hz), 0)
        return float(
            power[(frequency >= low_hz) & (frequency <= high_hz)].sum() + overlap @ density
        )

    def centroid(self, low_hz: float, high_hz: float) -> float:
        """The mean frequency of the power between two frequencies; with none, their middle."""
        frequency, power = self.lines[
            (self.lines[:, 0] >= low_hz) & (self.lines[:, 0] <= high_hz)
        ].T
        low, high = self.blocks[:, :2].clip(low_hz, high_hz).T
        weights = np.append(power, (high - low) * self.blocks[:, 2])
        if not weights.any():
            return (low_hz + high_hz) / 2
        return float(np.average(np.append(frequency, (low + high) / 2), weights=weights))


def swept_levels(
    truth: TrueSpectrum,
    frequency_hz: ArrayLike,
    rbw_hz: float,
    detector: str,
    *,
    noise_per_hz: float = 0.0,
    samples: float = 1.0,
    random: np.random.Generator | None = None,
) -> Floats:
    """The linear power shown at each of the evenly spaced, ascending `frequency_hz`.

    `detector` is "peak", "rms", "sample", "negative_peak", "average" or "log_average". With
    `random`, noise scatters as `samples` independent values per point would; without, it shows
    its mean.
    """
    centres = np.asarray(frequency_hz, float)
    step = float(centres[-1] - centres[0]) / max(centres.size - 1, 1)
    sigma = rbw_hz * _SIGMA_PER_RBW
    lines: Floats | float
    noise: Floats | float
    if step == 0:
        lines, noise = _at_one(truth, centres[0], sigma)
    elif detector == "sample" or step < sigma / 20:
        lines, noise = _at(truth, centres, sigma)
    elif detector == "peak":
        lines, noise = _highest(truth, centres, step, sigma)
    elif detector == "negative_peak":
        below, above = _at(truth, centres - step / 2, sigma), _at(truth, centres + step / 2, sigma)
        lines, noise = np.minimum(below, above)
    else:
        lines, noise = _mean(truth, centres, step, sigma)
    noise = (noise + noise_per_hz * sigma * _ROOT_TWO_PI) * _NOISE_SHARE.get(detector, 1.0)
    scatter = _scatter(detector, max(samples, 1.0), centres.size, random)
    return np.asarray(lines + noise * scatter)


def _scatter(
    detector: str, samples: float, size: int, random: np.random.Generator | None
) -> Floats:
    """The power of Gaussian noise is exponential; a detector takes its mean or its extremes."""
    if random is None:
        return np.ones(size)
    if detector == "sample":
        return random.exponential(size=size)
    if detector == "peak":
        return np.asarray(-np.log(-np.expm1(-random.exponential(size=size) / samples)))
    if detector == "negative_peak":
        return random.exponential(1 / samples, size)
    return random.gamma(samples, 1 / samples, size)


def _below(z: Floats) -> Floats:
    """The share of a Gaussian below `z` standard deviations."""
    tail = np.interp(np.abs(z), _Z, _TAIL, right=0)
    return np.asarray(np.where(z < 0, tail, 1 - tail))


def _below_integral(z: Floats) -> Floats:
    """The integral of `_below`, by parts: zΦ(z) + φ(z)."""
    return np.asarray(np.maximum(z, 0) + np.interp(np.abs(z), _Z, _TAIL_AREA, right=0))


def _pairs(points: Floats, low: Floats, high: Floats, reach: float) -> tuple[Indices, Indices]:
    """Every component with every point that is within `reach` of it, as two index arrays."""
    first = points.searchsorted(low - reach)
    counts = points.searchsorted(high + reach, "right") - first
    component = np.arange(counts.size).repeat(counts)
    return component, np.arange(component.size) + (first + counts - counts.cumsum())[component]


def _at(truth: TrueSpectrum, points: Floats, sigma: float) -> tuple[Floats, Floats]:
    """The filter's output when tuned to each point: that of the lines, and that of the noise."""
    frequency, power = truth.lines.T
    which, where = _pairs(points, frequency, frequency, _REACH * sigma)
    passed = power[which] * np.exp(-(((points[where] - frequency[which]) / sigma) ** 2) / 2)
    lines = _total(where, passed, points.size)

    low, high, density = truth.blocks.T
    which, where = _pairs(points, low, high, _REACH * sigma)
    tuned = points[where]
    share = _below((high[which] - tuned) / sigma) - _below((low[which] - tuned) / sigma)
    return lines, _total(where, density[which] * share * sigma * _ROOT_TWO_PI, points.size)


def _at_one(truth: TrueSpectrum, hertz: float, sigma: float) -> tuple[float, float]:
    """`_at` for zero span, at a fraction of the cost: a pattern takes thousands of these."""
    lines = truth.lines[:, 1] @ _line_shares(truth.lines[:, 0].tobytes(), hertz, sigma)
    noise = truth.blocks[:, 2] @ _block_widths(truth.blocks[:, :2].tobytes(), hertz, sigma)
    return float(lines), float(noise)


@functools.lru_cache(maxsize=4)
def _line_shares(frequencies: bytes, hertz: float, sigma: float) -> Floats:
    return np.exp(-(((np.frombuffer(frequencies) - hertz) / sigma) ** 2) / 2)


@functools.lru_cache(maxsize=4)
def _block_widths(edges: bytes, hertz: float, sigma: float) -> Floats:
    """How many hertz of each block pass the filter."""
    low, high = _below((np.frombuffer(edges).reshape(-1, 2).T - hertz) / sigma)
    return np.asarray((high - low) * sigma * _ROOT_TWO_PI)


def _mean(truth: TrueSpectrum, centres: Floats, step: float, sigma: float) -> tuple[Floats, Floats]:
    """The filter's output averaged while it crosses each bin."""
    reach, half = _REACH * sigma + step / 2, step / 2 / sigma
    scale = sigma * _ROOT_TWO_PI / step

    def across(function: Callable[[Floats], Floats], offset_hz: Floats) -> Floats:
        return function(offset_hz / sigma + half) - function(offset_hz / sigma - half)

    frequency, power = truth.lines.T
    which, where = _pairs(centres, frequency, frequency, reach)
    share = across(_below, -np.abs(centres[where] - frequency[which]))
    lines = _total(where, power[which] * share * scale, centres.size)

    low, high, density = truth.blocks.T
    which, where = _pairs(centres, low, high, reach)
    # Mirrored to below the block, where the tails are small numbers and not differences of large.
    outside = np.abs(centres[where] - (low + high)[which] / 2) - (high - low)[which] / 2
    share = across(_below_integral, -outside)
    share -= across(_below_integral, -outside - (high - low)[which])
    return lines, _total(where, density[which] * share * sigma * scale, centres.size)


def _highest(
    truth: TrueSpectrum, centres: Floats, step: float, sigma: float
) -> tuple[Floats, Floats]:
    """The filter's highest output in each bin: at an edge, or close to some component."""
    edges = np.append(centres - step / 2, centres[-1] + step / 2)
    low, high, _ = truth.blocks.T
    features = np.concatenate([truth.lines[:, 0], low, high, (low + high) / 2])
    near = (features[:, None] + sigma * np.linspace(-4, 4, 65)).ravel()
    near = np.sort(near[(near > edges[0]) & (near < edges[-1])])
    at_edges, at_near = np.array(_at(truth, edges, sigma)), np.array(_at(truth, near, sigma))
    values = np.hstack([at_edges[:, :-1], at_edges[:, 1:], at_near])
    bins = np.concatenate([np.tile(np.arange(centres.size), 2), edges.searchsorted(near) - 1])
    highest = np.zeros(centres.size)
    np.maximum.at(highest, bins, total := values.sum(axis=0))
    winners = total == highest[bins]
    shown = np.zeros((2, centres.size))
    shown[:, bins[winners]] = values[:, winners]
    return shown[0], shown[1]


def _total(where: Indices, values: Floats, size: int) -> Floats:
    return np.bincount(where, np.maximum(values, 0), size).astype(float, copy=False)
