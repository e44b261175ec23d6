"""Clause 8 sets no limit: it points to ETS 300 160 and ETS 300 161."""

from __future__ import annotations

from ...campaign import Campaign
from ...evidence import Source
from ...judge.inspections import remarks
from ...judge.requirement import Case, Requirement
from ...results import CaseResult, Figure, Verdict

_NO_LIMIT = "None: control and monitoring are left to ETS 300 160 and ETS 300 161"


def _judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
    finding = campaign.inspection.control_and_monitoring
    if finding is None:
        return CaseResult(Verdict.NOT_APPLICABLE, ("this clause sets no limit",))
    reference = Figure(
        "reference", "Manufacturer's reference", finding.reference, finding.reference
    )
    reason = f"this clause sets no limit; the manufacturer refers to {finding.reference}"
    return CaseResult(Verdict.NOT_APPLICABLE, (reason,), figures=(reference, *remarks(finding)))


REQUIREMENTS = (
    Requirement("8", "8", "Control and monitoring", lambda equipment: _NO_LIMIT, _judge),
)
