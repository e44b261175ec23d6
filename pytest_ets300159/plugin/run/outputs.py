"""The end of a run: the gates, the files that were asked for, and the console summary."""

from __future__ import annotations

import contextlib
import datetime
import platform
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from importlib import metadata
from pathlib import Path

import pytest

from ... import __version__
from ...campaign import Campaign
from ...common.errors import EtsError
from ...common.files import CAMPAIGN_FILE, relative, write_atomically
from ...results import CampaignResult, InvalidCampaign, RunResult, load_results, to_json
from .. import names
from ..campaigns import Campaigns, OpenCampaign
from ..options import Options


class Outputs:
    """Made before any test runs, so that a bad option costs no measuring time."""

    def __init__(self, config: pytest.Config, campaigns: Campaigns) -> None:
        self._root, self._campaigns = config.rootpath, campaigns
        self._options = Options.of(config)
        self._written: list[Path] = []
        self._problems: list[str] = []
        self.fails_run = False
        try:
            _check(self._options, config.getoption("htmlpath", None))
            baseline = self._options.ets_baseline
            self._baseline = load_results(baseline) if baseline else None
        except EtsError as error:
            raise pytest.UsageError(str(error)) from None

    def conclude(self, results: Sequence[CampaignResult]) -> RunResult:
        """Apply the gates and write the files."""
        opened = self._campaigns.all()
        invalid = [each for each in opened if isinstance(each, InvalidCampaign)]
        campaigns = {each.name: each.campaign for each in opened if isinstance(each, OpenCampaign)}
        now = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        run = RunResult(now, _software(), tuple(results), tuple(invalid), self._options.ets_formal)
        run = self._gated(run, campaigns)
        if not opened:
            self._problems.append(
                f"no campaign was found: run pytest on a folder that holds {CAMPAIGN_FILE}, "
                "or make one with `ets300159 init DIR`"
            )
        self._write(run, campaigns)
        self.fails_run = bool(self._problems) or any(each.fails_run for each in run.gates)
        return run

    def show(self, terminal: pytest.TerminalReporter, run: RunResult) -> None:
        from ...report.console import write_summary

        write_summary(terminal, run, self._campaigns.standard, self._written, self._problems)

    def _gated(self, run: RunResult, campaigns: Mapping[str, Campaign]) -> RunResult:
        options = self._options
        if not options.ets_formal and options.ets_min_margin is None and not self._baseline:
            return run
        from ... import gates

        findings = gates.check(
            run,
            campaigns,
            formal=options.ets_formal,
            min_margin_db=options.ets_min_margin,
            baseline=self._baseline,
            tolerance_db=options.ets_baseline_tolerance,
        )
        return replace(run, gates=findings)

    def _write(self, run: RunResult, campaigns: Mapping[str, Campaign]) -> None:
        options, standard = self._options, self._campaigns.standard
        if file := options.ets_json:
            self._write_text(file, to_json(self._seen_from(file.parent, run)))
        if file := options.ets_markdown:
            from ...report.markdown import summary

            self._write_text(file, summary(run, standard))
        if folder := options.ets_report:
            from ...report import write_reports

            placed, pdf = self._seen_from(folder, run), options.ets_pdf
            with self._writing(folder):
                self._written += write_reports(folder, placed, campaigns, standard, pdf=pdf)

    def _seen_from(self, folder: Path, run: RunResult) -> RunResult:
        return replace(run, root=relative(self._root.resolve(), folder.resolve()))

    def _write_text(self, file: Path, text: str) -> None:
        with self._writing(file):
            write_atomically(file, text)
            self._written.append(file)

    @contextlib.contextmanager
    def _writing(self, target: Path) -> Iterator[None]:
        """One file that cannot be written does not cost the others."""
        try:
            yield
        except EtsError as error:
            self._problems.append(str(error))
        except OSError as error:
            self._problems.append(
                f"{target} was not written ({error}): close any program that has it open, "
                "or choose another place"
            )


def _check(options: Options, html: str | None) -> None:
    for flag, file in (("--ets-json", options.ets_json), ("--ets-markdown", options.ets_markdown)):
        if file and file.is_dir():
            raise EtsError(f"{flag}: {file} is a folder: name a file")
        if file and names.is_campaign(file.name):
            raise EtsError(f"{flag} would overwrite the campaign {file}: name another file")
    folder = options.ets_report
    if folder and folder.is_file():
        raise EtsError(f"--ets-report: {folder} is a file: name a folder")
    ours = [(folder / name).resolve() for name in ("report.html", "index.html") if folder]
    if html and Path(html).expanduser().resolve() in ours:
        raise EtsError(f"--html={html} would overwrite --ets-report's page: name it pytest.html")
    if options.ets_pdf and not folder:
        raise EtsError("--ets-pdf needs a folder to write to: add --ets-report=DIR")
    if options.ets_pdf:
        from ...report.pdf import require_pdf

        require_pdf()


def _software() -> dict[str, str]:
    versions = {"pytest-ets300159": __version__, "Python": platform.python_version()}
    for library in ("pytest", "numpy", "hypothesis", "pydantic", "pyvisa"):
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return versions
