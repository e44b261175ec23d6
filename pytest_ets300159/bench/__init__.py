"""Measuring a live terminal, and replaying what was recorded. Nothing here imports pytest."""

from .drivers.protocols import Analyser, Positioner, SweepSettings, Terminal, Trace
from .live_source import LiveSource
from .recording.replay import replay_source

__all__ = [
    "Analyser",
    "LiveSource",
    "Positioner",
    "SweepSettings",
    "Terminal",
    "Trace",
    "replay_source",
]
