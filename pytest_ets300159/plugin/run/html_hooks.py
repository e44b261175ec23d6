"""Our summary, columns and plots in pytest-html's report, which escapes nothing itself."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

import pytest
from pytest_html import extras

from ...common import display
from ...report.campaigns import is_formal
from ...report.pages import render
from ...results import CaseResult, ProbeResult
from ..options import HTML_REPORT
from .ledger import findings_of

if TYPE_CHECKING:
    from .run import Run

_AFTER_TEST_ID = 2
_HEADER = (
    '<th class="sortable" data-column-type="verdict">Verdict</th>',
    '<th class="sortable" data-column-type="margin">Margin</th>',
    "<th>Where</th>",
)
_SORT_OFFSET = 1e12
"""pytest-html sorts cells as text, so each margin carries a key that is never negative."""
_BYTES_OF_PLOTS = 20_000_000
"""Past this, as in a large lot, only what did not pass is plotted: the page must still open."""


class HtmlHooks:
    def __init__(self, run: Run) -> None:
        self._run = run
        self._bytes_left = _BYTES_OF_PLOTS

    @pytest.hookimpl(optionalhook=True)
    def pytest_html_results_table_header(self, cells: list[str]) -> None:
        if _HEADER[0] in cells:
            return
        cells[_AFTER_TEST_ID:_AFTER_TEST_ID] = _HEADER
        # Errors of collection may have made rows before the first campaign was met.
        for tests in self._run.config.stash[HTML_REPORT].data["tests"].values():
            for test in tests:
                test["resultsTableRow"][_AFTER_TEST_ID:_AFTER_TEST_ID] = _cells(None)

    @pytest.hookimpl(optionalhook=True)
    def pytest_html_results_table_row(self, report: pytest.TestReport, cells: list[str]) -> None:
        if not cells:
            return
        if escape(report.nodeid) != report.nodeid:
            cells[:] = [cell.replace(report.nodeid, escape(report.nodeid)) for cell in cells]
        findings = findings_of(report)
        found: list[CaseResult | ProbeResult] = []
        if findings:
            found = [*findings.cases, *findings.own, *findings.probes]
        cells[_AFTER_TEST_ID:_AFTER_TEST_ID] = _cells(min(found, key=_gravity, default=None))

    @pytest.hookimpl(optionalhook=True)
    def pytest_html_results_table_html(self, report: pytest.TestReport, data: list[str]) -> None:
        """A skip's log is a raw tuple; its details say the same."""
        if report.skipped and findings_of(report) and data and "Skipped: " in data[0]:
            del data[0]

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if findings := findings_of(report):
            with_plots = self._bytes_left > 0 or not report.passed
            html = render("pytest_details.html", findings=findings, with_plots=with_plots)
            self._bytes_left -= len(html)
            vars(report)["extras"] = [*getattr(report, "extras", ()), extras.html(html)]

    @pytest.hookimpl(optionalhook=True)
    def pytest_html_results_summary(self, prefix: list[str]) -> None:
        run, standard = self._run.result, self._run.campaigns.standard
        formal = run is not None and is_formal(run, run.gates)
        prefix.append(render("pytest_summary.html", run=run, standard=standard, is_formal=formal))


def _gravity(result: CaseResult | ProbeResult) -> tuple[bool, bool, float]:
    """Of all that one test found, its row shows the worst."""
    margin = result.margin if isinstance(result, CaseResult) else None
    return (
        result.verdict != "fail",
        result.verdict.conforms,
        _SORT_OFFSET if margin is None else margin,
    )


def _cells(result: CaseResult | ProbeResult | None) -> list[str]:
    verdict = margin = where = ""
    if result:
        verdict = f'<span class="ets-badge {result.verdict}">{result.verdict.label}</span>'
    if isinstance(result, CaseResult) and result.margin is not None:
        text = escape(display.margin(result.margin, result.margin_unit))
        margin = f'<span data-order="{result.margin + _SORT_OFFSET:020.3f}">{text}</span>'
        where = escape(display.position(result.at, result.at_unit))
    named = {"verdict": verdict, "margin": margin, "where": where}
    return [f'<td class="col-{name}">{cell}</td>' for name, cell in named.items()]
