"""What each kind of requirement takes from its evidence, and so which slips can spoil it."""

from __future__ import annotations

from collections.abc import Iterator

from ...campaign import Equipment
from ...evidence import PatternKey, SpectrumKey
from ..pattern.requirement import (
    DensityRequirement,
    DiscriminationRequirement,
    GainRequirement,
    NearAxisRequirement,
)
from ..requirement import Case, Requirement
from ..spectrum.bandwidth import BandwidthRequirement
from ..spectrum.carrier import carrier_of
from ..spectrum.requirement import SpectrumRequirement
from ..stability.requirement import StabilityRequirement
from .observation import Aspect, Part


def rests_on(requirement: Requirement, equipment: Equipment, case: Case) -> list[Part]:
    """A kind of requirement that is not known here rests on all of its evidence."""
    parts = [*_of_spectrum(requirement, equipment, case.spectrum)] if case.spectrum else []
    return parts + ([*_of_pattern(requirement, case.pattern)] if case.pattern else [])


def figures_rest_on(requirement: Requirement, case: Case) -> list[Part]:
    """Beyond its verdict: the highest density into the antenna is the mask less the gain in dBi."""
    is_density = isinstance(requirement, DensityRequirement)
    return [Part(case.pattern, Aspect.GAIN)] if is_density and case.pattern else []


def _of_spectrum(
    requirement: Requirement, equipment: Equipment, key: SpectrumKey
) -> Iterator[Part]:
    match requirement:
        case BandwidthRequirement():
            pass  # a share of the power is the same at any level
        case DensityRequirement():
            yield Part(key, Aspect.LEVELS, equipment.nominated_band(carrier_of(key)))
            yield Part(key, Aspect.CARRIER)
        case StabilityRequirement(spurious=spurious) if spurious.near_in:
            band = spurious.near_in.emission_band(equipment, carrier_of(key))
            yield Part(key, Aspect.LEVELS, band)
            yield from (Part(key, Aspect.CARRIER), Part(key, Aspect.MODULATION))
        case SpectrumRequirement():
            pieces = requirement.rule(equipment, key).pieces
            yield from (Part(key, Aspect.LEVELS, (each.low, each.high)) for each in pieces)
            is_beside = requirement.nominated_band == "left out"
            yield Part(key, Aspect.MODULATION if is_beside else Aspect.CARRIER)
        case _:
            yield from (Part(key, aspect) for aspect in Aspect)


def _of_pattern(requirement: Requirement, key: PatternKey) -> Iterator[Part]:
    match requirement:
        case DiscriminationRequirement():
            yield Part(key, Aspect.CROSS_POLAR)  # a ratio, inside a contour of any width
        case NearAxisRequirement():
            yield from (part for each in requirement.parts for part in _of_pattern(each, key))
        case GainRequirement():
            yield Part(key, Aspect.SHAPE)
            if not isinstance(requirement, DensityRequirement):  # which takes only G(Φ) − G(0)
                yield Part(key, Aspect.GAIN)
            if requirement.polarisation == "cross":
                yield Part(key, Aspect.CROSS_POLAR)
        case _:
            yield from (Part(key, aspect) for aspect in Aspect)
