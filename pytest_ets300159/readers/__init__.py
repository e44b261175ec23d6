"""Measurement files, recognised by their content, and the evidence that entries make of them."""

from .content import Content, Hints
from .formats import read_file
from .source import RecordedSource
from .to_evidence.chains import load_chain
from .to_evidence.logs import load_logs
from .to_evidence.patterns import load_patterns
from .to_evidence.spectra import load_spectra

__all__ = [
    "Content",
    "Hints",
    "RecordedSource",
    "load_chain",
    "load_logs",
    "load_patterns",
    "load_spectra",
    "read_file",
]
