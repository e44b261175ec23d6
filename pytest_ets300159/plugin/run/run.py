"""The plugin object of a run that has campaigns: it follows the tests and sums them up."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Generator, Iterable
from pathlib import Path

import pytest

from ...results import CampaignResult, CaseResult, InvalidCampaign, ProbeResult, RunResult, Verdict
from .. import names, options
from ..campaigns import Campaigns, OpenCampaign, planned_for
from ..options import HTML_REPORT
from .ledger import Findings, Ledger, attach, findings_of
from .outputs import Outputs

_NAME, _HTML = "ets300159-run", "ets300159-html"


class Run:
    def __init__(self, config: pytest.Config) -> None:
        self.config = config
        self.options = options.Options.of(config)
        self.campaigns = Campaigns(config)
        self.wants_plots = bool(self.options.ets_report or config.getoption("htmlpath", None))
        self.result: RunResult | None = None
        """Set before pytest-html writes its report."""
        self._blockers: dict[Path, list[str]] = {}
        self._is_worker = hasattr(config, "workerinput")
        self._outputs = None if self._is_worker else Outputs(config, self.campaigns)
        self._outbox: Findings | None = None
        self._ledgers: dict[str, Ledger] = defaultdict(Ledger)
        self._unfinished: dict[str, Path] | None = None

    @classmethod
    def of(cls, config: pytest.Config) -> Run:
        """The run's one instance, made and registered when first needed."""
        run = config.pluginmanager.get_plugin(_NAME)
        if not isinstance(run, cls):
            run = cls(config)
            config.pluginmanager.register(run, _NAME)
        return run

    def enrol(self, path: Path) -> OpenCampaign | InvalidCampaign:
        """Make a campaign part of the results, even if none of its tests runs."""
        self._add_html_columns()
        if (output := getattr(self.config, "workeroutput", None)) is not None:
            output.setdefault("ets300159", set()).add(str(path))
        return self.campaigns.open(path)

    def expect(self, node_ids: Iterable[str]) -> None:
        """Note the selected tests, so that an interrupted campaign is known as such."""
        if self._unfinished is None:
            paths = {each: names.campaign_of(each, self.config.rootpath) for each in node_ids}
            real = {path for path in set(paths.values()) if path and path.is_file()}
            self._unfinished = {each: path for each, path in paths.items() if path in real}
            for path in real:
                self.enrol(path)

    def block(self, path: Path, reason: str) -> None:
        """Keep a campaign from passing, and fail the run."""
        self._blockers.setdefault(path, []).append(reason)

    def outbox(self, opened: OpenCampaign) -> Findings:
        """What the running test has found so far."""
        if self._outbox is None:
            self._outbox = Findings(opened.name)
        return self._outbox

    def pytest_collectstart(self, collector: pytest.Collector) -> None:
        # Not in the collector itself, which --lf skips for a campaign that had no failure.
        if isinstance(collector, pytest.Module) and names.is_campaign(collector.path.name):
            self.enrol(collector.path)

    def pytest_collection_finish(self, session: pytest.Session) -> None:
        ours = (item for item in session.items if names.is_campaign(item.path.name))
        self._unfinished = {item.nodeid: item.path for item in ours}

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, item: pytest.Item, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if report.failed and call.excinfo and call.when != "teardown":
            self._record_breakdown(item, call.excinfo.exconly())
        if findings := self._outbox:
            self._outbox = None
            attach(report, findings)
            if isinstance(report.longrepr, tuple):  # a skip belongs to its test, not to our source
                report.longrepr = (str(item.path), (item.location[1] or 0) + 1, report.longrepr[2])
            added = _junit_properties(item, findings)
            item.user_properties += added
            report.user_properties += added
        return report

    def _record_breakdown(self, item: pytest.Item, exception: str) -> None:
        """If one of our tests failed before it had its result, that result is an error."""
        if not names.is_campaign(item.path.name):
            return
        outbox = self.outbox(self.campaigns.valid(item.path))
        reason = f"the test broke down ({exception}): see pytest's output"
        planned = planned_for(item)
        if planned and not outbox.cases:
            name, label = planned.requirement.id, planned.case.label
            outbox.cases.append(CaseResult(Verdict.ERROR, (reason,), name, label))
        elif not planned and not outbox.probes:  # a hunt may have reported cases on its way
            outbox.probes.append(ProbeResult("validation", item.name, Verdict.ERROR, reason))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if self._is_worker:
            return
        if findings := findings_of(report):
            self.enrol(names.absolute(findings.campaign, self.config.rootpath))
            self._ledgers[findings.campaign].add(findings)
        if self._unfinished and (report.when == "call" or not report.passed):
            self._unfinished.pop(report.nodeid, None)

    @pytest.hookimpl(optionalhook=True)
    def pytest_handlecrashitem(self, crashitem: str) -> None:
        if path := names.campaign_of(crashitem, self.config.rootpath):
            self.block(path, f"a worker crashed in {crashitem}: run this campaign again")

    @pytest.hookimpl(optionalhook=True, tryfirst=True)
    def pytest_html_results_summary(self, session: pytest.Session) -> None:
        self._finish(session)

    @pytest.hookimpl(trylast=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        self._finish(session)

    def pytest_terminal_summary(self, terminalreporter: pytest.TerminalReporter) -> None:
        if self._outputs and self.result:
            self._outputs.show(terminalreporter, self.result)

    def _finish(self, session: pytest.Session) -> None:
        opened = self.campaigns.all()
        if not self._outputs or self.result or _only_lists(self.config):
            return
        if not opened and not options.on_command_line(self.config):
            return
        valid = [each for each in opened if isinstance(each, OpenCampaign)]
        self.result = self._outputs.conclude([self._result(each) for each in valid])
        succeeded = (pytest.ExitCode.OK, pytest.ExitCode.NO_TESTS_COLLECTED)
        if session.exitstatus in succeeded and (self._blockers or self._outputs.fails_run):
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def _result(self, opened: OpenCampaign) -> CampaignResult:
        blockers = list(self._blockers.get(opened.path, ()))
        if left := sum(path == opened.path for path in (self._unfinished or {}).values()):
            blockers.append(f"the run ended with {left} of its tests still to do: run it again")
        return self._ledgers[opened.name].result(opened, blockers)

    def _add_html_columns(self) -> None:
        if HTML_REPORT not in self.config.stash or self.config.pluginmanager.has_plugin(_HTML):
            return
        from .html_hooks import HtmlHooks

        hooks = HtmlHooks(self)
        hooks.pytest_html_results_table_header(self.config.stash[HTML_REPORT].table_header)
        self.config.pluginmanager.register(hooks, _HTML)


def _only_lists(config: pytest.Config) -> bool:
    """Whether pytest was asked to list things. An IDE's discovery must not replace a report."""
    listing = ("collectonly", "showfixtures", "show_fixtures_per_test", "setuponly", "cacheshow")
    return any(config.getoption(name, None) for name in listing)


def _junit_properties(item: pytest.Item, findings: Findings) -> list[tuple[str, object]]:
    properties: dict[str, object] = {}
    if (marker := item.get_closest_marker("ets_clause")) and marker.args:
        properties["clause"] = str(marker.args[0])
    for probe in findings.probes[-1:]:
        properties["verdict"] = str(probe.verdict)
    for case in () if findings.probes else (*findings.cases, *findings.own)[-1:]:
        properties |= {"requirement": case.requirement, "verdict": str(case.verdict)}
        if case.margin is not None:
            properties |= {"margin": float(case.margin), "margin_unit": case.margin_unit}
    return list(properties.items())
