"""Immutable evidence: numpy arrays in hertz, degrees and decibels."""

from .base import FileDigest, Origin
from .frequency_log import FrequencyLog
from .pattern import Cut, Pattern, Raster
from .source import Found, Inventory, MemorySource, PatternKey, Source, SpectrumKey
from .spectrum import Detector, Spectrum

__all__ = [
    "Cut",
    "Detector",
    "FileDigest",
    "Found",
    "FrequencyLog",
    "Inventory",
    "MemorySource",
    "Origin",
    "Pattern",
    "PatternKey",
    "Raster",
    "Source",
    "Spectrum",
    "SpectrumKey",
]
