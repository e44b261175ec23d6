"""The pytest plugin. It imports only pytest and the standard library until it meets a campaign."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

from ..common.files import CAMPAIGN_FILE, relative
from . import hookspecs, live, names, options, startup
from .fixtures import conformance, vsat, vsat_declaration

if TYPE_CHECKING:
    from .run.run import Run

__all__ = ["conformance", "vsat", "vsat_declaration"]


def pytest_addhooks(pluginmanager: pytest.PytestPluginManager) -> None:
    pluginmanager.add_hookspecs(hookspecs)
    pluginmanager.register(live)


def pytest_addoption(parser: pytest.Parser) -> None:
    options.Options.add_to(parser)


def pytest_plugin_registered(plugin: object, manager: pytest.PytestPluginManager) -> None:
    """A standard met during collection would reach only some campaigns, and not xdist's report."""
    if hasattr(plugin, "pytest_ets300159_standard") and manager.has_plugin("session"):
        manager.unregister(plugin)
        raise pytest.UsageError(
            f"{getattr(plugin, '__file__', plugin)} is loaded too late to choose the run's "
            "standard: name its folder on the command line, or move the hook to the top conftest.py"
        )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers", "ets_clause(clause): the test judges this clause of ETS 300 159"
    )
    config.addinivalue_line("markers", "ets_probe: a Hypothesis probe of the judge or the terminal")
    options.Options.of(config)  # a bad ini value is refused before collection
    if options.on_command_line(config):
        _run(config)


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    if not names.is_campaign(file_path.name):
        return None
    _run(parent.config)
    from .suite.collector import CampaignFile

    # Outside its rootdir, pytest would give every campaign's tests the same ids.
    node_id = relative(file_path, parent.config.rootpath)
    return CampaignFile.from_parent(parent, path=file_path, nodeid=node_id)


@pytest.hookimpl(optionalhook=True)
def pytest_html_report_title(report: Any) -> None:
    report.config.stash[options.HTML_REPORT] = report


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_node_collection_finished(node: Any, ids: Sequence[str]) -> None:
    if any(CAMPAIGN_FILE + "::" in each.lower() for each in ids):
        from .run.workers import keep_campaigns_together

        keep_campaigns_together(node.config)
        _run(node.config).expect(ids)


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node: Any) -> None:
    for path in getattr(node, "workeroutput", {}).get("ets300159", ()):
        _run(node.config).enrol(Path(path))


def _run(config: pytest.Config) -> Run:
    startup.load()
    from .run.run import Run

    return Run.of(config)
