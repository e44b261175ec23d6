"""The public names, which the package itself hands out. docs/python-api.md describes them."""

from __future__ import annotations

from pathlib import Path

from .bench import Analyser, Positioner, SweepSettings, Terminal, Trace, replay_source
from .campaign import Campaign, Equipment, load
from .common.errors import EtsError
from .evidence import (
    Cut,
    Detector,
    FrequencyLog,
    MemorySource,
    Pattern,
    PatternKey,
    Raster,
    Source,
    Spectrum,
    SpectrumKey,
)
from .plugin.device import Vsat
from .plugin.own_results import Conformance
from .readers import RecordedSource
from .results import CampaignResult, CaseResult, RequirementResult, RunResult, Verdict, load_results
from .standards.ets300159 import ETS_300_159

__all__ = [
    "REQUIREMENT_IDS",
    "Analyser",
    "Campaign",
    "CampaignResult",
    "CaseResult",
    "Conformance",
    "Cut",
    "Detector",
    "Equipment",
    "EtsError",
    "FrequencyLog",
    "MemorySource",
    "Pattern",
    "PatternKey",
    "Positioner",
    "Raster",
    "RequirementResult",
    "RunResult",
    "Source",
    "Spectrum",
    "SpectrumKey",
    "SweepSettings",
    "Terminal",
    "Trace",
    "Verdict",
    "Vsat",
    "judge",
    "load_campaign",
    "load_results",
    "open_evidence",
]

REQUIREMENT_IDS = tuple(ETS_300_159.by_id)


def load_campaign(path: str | Path) -> Campaign:
    """Read and check a campaign file. No measurement file is opened."""
    return load.load_campaign(path, ETS_300_159.claims)


def judge(requirement: str, campaign: Campaign, source: Source) -> RequirementResult:
    """One requirement, given by its id such as "6.1a", with all its cases."""
    return ETS_300_159.judge(requirement, campaign, source)


def open_evidence(campaign: Campaign) -> Source:
    """The campaign's files and its recording, each read when first needed. No bench is used."""
    return replay_source(campaign, RecordedSource(campaign))
