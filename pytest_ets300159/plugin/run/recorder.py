"""How a test hands in a result, and how a verdict becomes the test's outcome."""

from __future__ import annotations

from dataclasses import replace

import pytest

from ...results import CaseResult, ProbeResult, Verdict
from ..campaigns import OpenCampaign
from .run import Run


class Recorder:
    """Results go to the report of whichever test is running."""

    def __init__(self, run: Run, opened: OpenCampaign) -> None:
        self._run, self.opened, self.options = run, opened, run.options
        self.judged: dict[tuple[str, str], CaseResult] = {}
        """By requirement and case, so that a probe need not judge them again."""

    def case(self, result: CaseResult) -> CaseResult:
        """Cross-check and report a case of `result.requirement`, planned or not."""
        opened, outbox = self.opened, self._run.outbox(self.opened)
        checked = opened.checked(drawn := self._drawn(result))
        self.judged[result.requirement, result.case] = replace(checked, plots=())
        outbox.cases.append(checked)
        if opened.can_measure:
            outbox.unchecked.append(drawn)
        if result.evidence:
            outbox.checks = opened.checks.results()
        return checked

    def own(self, result: CaseResult) -> None:
        """Report a result of the user's own."""
        self._run.outbox(self.opened).own.append(self._drawn(result))

    def probe(self, result: ProbeResult) -> None:
        """Report a probe, and end the test as its verdict demands."""
        self._run.outbox(self.opened).probes.append(result)
        self.conclude(result.name, result.verdict, (result.summary,))

    def conclude(self, name: str, verdict: Verdict, reasons: tuple[str, ...]) -> None:
        """Return only for a pass. What is neither pass nor fail is a skip, unless formal."""
        if verdict is Verdict.PASS:
            return
        heading = f"{name}: " if verdict is Verdict.FAIL else f"{name} {verdict.label}: "
        message = heading + "\n  ".join(reasons)
        is_open = verdict in (Verdict.INCONCLUSIVE, Verdict.NOT_TESTED)
        if verdict.conforms or (is_open and not self.options.ets_formal):
            pytest.skip(message)
        pytest.fail(message, pytrace=False)

    def _drawn(self, result: CaseResult) -> CaseResult:
        """Plots are drawn while the evidence is at hand; then its arrays can be freed."""
        if not (result.views and self._run.wants_plots):
            return replace(result, views=())
        from ...report.plots import draw

        return replace(result, views=(), plots=draw(result))
