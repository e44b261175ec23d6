"""Results ride on pytest's test reports, in built-in types, so they survive xdist."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache

import pytest
from pydantic import TypeAdapter

from ...results import CaseResult, ProbeResult
from ...results.storage import plain

_ATTRIBUTE = "ets300159"


@dataclass
class Findings:
    """What one test found out about one campaign."""

    campaign: str
    """The campaign's path, as results.json gives it."""
    cases: list[CaseResult] = field(default_factory=list)
    own: list[CaseResult] = field(default_factory=list)
    probes: list[ProbeResult] = field(default_factory=list)


def attach(report: pytest.TestReport, findings: Findings) -> None:
    setattr(report, _ATTRIBUTE, plain(findings, plots=True))


def findings_of(report: pytest.TestReport | pytest.CollectReport) -> Findings | None:
    carried = getattr(report, _ATTRIBUTE, None)
    return None if carried is None else _adapter().validate_python(carried)


@cache
def _adapter() -> TypeAdapter[Findings]:
    return TypeAdapter(Findings)
