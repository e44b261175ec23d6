"""A pattern's gain fits the dish, and the width of its beam.

An evenly lit, lossless aperture has G = 4πA/λ² = (πD/λ)². Nothing exceeds that but by error, and
a working reflector keeps over a quarter of it. Also, a beam with half-power widths θ₁ and θ₂ in
degrees fills about θ₁θ₂ of the sphere's 41,253 square degrees. With a quarter of the power lost to
side lobes and heat, G ≈ 31,000/(θ₁θ₂). And all cuts share the axis, so they have one gain on it.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...evidence import Cut, Pattern
from ...evidence.base import Floats
from ...rf.decibels import finite_gain, rounded
from ...rf.pattern.cuts import aperture_gain, on_axis_gain, plane_separation
from ..findings import Finding
from ..pattern.tracks import SAME_GAIN_DB
from .observation import Aspect, Observation, Part, broken, names_of
from .records import Records

_UNDER_APERTURE_DB, _OVER_APERTURE_DB = 6.0, 0.5
_BEAM_PRODUCT = 31_000.0
_FROM_BEAM_DB = 3.0
_HALF_POWER_DB = 3.0
_PLANES_APART_DEG = 45.0


def check(records: Records) -> Iterator[Observation]:
    for key, beams in records.beams.items():
        ideal = aperture_gain(key.frequency_hz, records.equipment.antenna_diameter)
        possible = ideal - _UNDER_APERTURE_DB, ideal + _OVER_APERTURE_DB
        widths = _beamwidths([(cut, gain) for _, cut, gain in beams])
        by_beam = 10 * math.log10(_BEAM_PRODUCT / math.prod(widths)) if widths else None
        facts = {"direction": key.direction, "at": key.frequency_hz, "possible": possible}
        beam = widths and Finding("by_beamwidth", narrow=widths[0], wide=widths[1], gain=by_beam)
        doubted = [Part(key, Aspect.GAIN)]
        off_beam = [
            (pattern, gain)
            for pattern, _, gain in beams
            if by_beam is not None and rounded(abs(gain - by_beam)) > _FROM_BEAM_DB
        ]
        # If the beam fits neither the gain nor the dish, it is the angles that are wrong.
        is_stretched = bool(off_beam and by_beam is not None and not _within(by_beam, possible))
        # A cut that misses the axis takes G(0) from another, so a wrong gain does not cancel.
        cuts = (cut for pattern in records.patterns[key] for cut in pattern.cuts)
        if is_stretched or any(on_axis_gain(cut) is None for cut in cuts):
            doubted.append(Part(key, Aspect.SHAPE))
        gains = [gain for _, _, gain in beams]
        if off_dish := [(own, gain) for own, _, gain in beams if not _within(gain, possible)]:
            found = _found(off_dish, sum(possible) / 2)
            yield broken(Finding("gain_off_aperture", found=found, **facts), doubted)
        elif off_beam and by_beam is not None:
            found = _found(off_beam, by_beam)
            yield broken(Finding("gain_off_beam", found=found, beam=beam, **facts), doubted)
        elif rounded(max(gains) - min(gains)) > SAME_GAIN_DB:
            low, high = (
                _found([(own, gain) for own, _, gain in beams if gain == end], end)
                for end in (min(gains), max(gains))
            )
            yield broken(
                Finding("cut_gains_differ", low=low, high=high, allowed=SAME_GAIN_DB), doubted
            )
        else:
            gain = records.gain_of(key)
            yield Observation(Finding("gain_possible", gain=gain, beam=beam, **facts))


def _within(gain: float, bounds: tuple[float, float]) -> bool:
    return rounded(gain - bounds[0]) >= 0 >= rounded(gain - bounds[1])


def _found(gains: Sequence[tuple[Pattern, float]], expected: float) -> Finding:
    worst = max((gain for _, gain in gains), key=lambda gain: (abs(gain - expected), gain))
    return Finding("on_axis_gain", gain=worst, names=names_of(own for own, _ in gains))


def _beamwidths(cuts: Sequence[tuple[Cut, float]]) -> tuple[float, float] | None:
    """In the two planes nearest to square. One plane says nothing of an elliptical beam."""
    widths = [
        (cut.plane_deg, width)
        for cut, gain in cuts
        if cut.plane_deg is not None and (width := _beamwidth(cut, gain))
    ]
    # Of pairs that are equally square, the most unequal lies along the ellipse's axes.
    pairs = [
        (plane_separation(a, b), max(one, other) / min(one, other), *sorted((one, other)))
        for (a, one), (b, other) in itertools.combinations(widths, 2)
    ]
    best = max(pairs, default=None)
    return (best[2], best[3]) if best and best[0] >= _PLANES_APART_DEG else None


def _beamwidth(cut: Cut, gain: float) -> float | None:
    """A cut that shows one side of the beam stands for both."""
    angle, drop = cut.angle_deg, gain - finite_gain(cut.co_dbi)
    right, left = angle > 0, angle < 0
    sides = (angle[right], drop[right]), (-angle[left][::-1], drop[left][::-1])
    halves = [half for side in sides if (half := _half_width(*side))]
    return 2 * sum(halves) / len(halves) if halves else None


def _half_width(angle: Floats, drop: Floats) -> float | None:
    """A main beam is a parabola in dB, so the root of its drop is linear in the angle.

    None unless a sample beside the axis lies inside the beam, and one lies beyond it.
    """
    angle, drop = angle[~np.isnan(drop)], drop[~np.isnan(drop)]
    beyond = int(np.argmax(drop > _HALF_POWER_DB)) if drop.size else 0
    if not beyond:
        return None
    ends = slice(beyond - 1, beyond + 1)
    roots = np.sqrt(np.maximum(drop[ends], 0))
    return float(np.interp(math.sqrt(_HALF_POWER_DB), roots, angle[ends]))
