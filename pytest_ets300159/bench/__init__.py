"""Measuring a live terminal, and replaying what was recorded. Nothing here imports pytest."""

from .drivers.protocols import Terminal
from .live_source import LiveSource
from .recording.replay import replay_source

__all__ = ["LiveSource", "Terminal", "replay_source"]
