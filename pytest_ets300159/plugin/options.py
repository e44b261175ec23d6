"""The command-line options, each also an ini key. Imported in every pytest run."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pytest


def _decibels(text: str) -> float:
    value = float(text.lower().removesuffix("db").replace(",", ".").replace("−", "-"))
    if not math.isfinite(value):
        raise ValueError(text)
    return value


def _not_negative(text: str) -> float:
    if (value := _decibels(text)) < 0:
        raise ValueError(text)
    return value


def _positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise ValueError(text)
    return value


@dataclass(frozen=True)
class _Option:
    name: str
    help: str
    metavar: str | None = None
    """None for a switch."""
    parse: Callable[[str], object] = Path
    expected: str = ""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


_OPTIONS = (
    _Option("ets_report", "write report.html and results.json to this folder", "DIR"),
    _Option("ets_json", "write the results alone to this file; draws no plots", "PATH"),
    _Option("ets_markdown", "write a Markdown summary, for a CI job's page", "PATH"),
    _Option("ets_pdf", "also write report.pdf (needs --ets-report and the pdf extra)"),
    _Option("ets_formal", "fail the run on anything but pass or not applicable"),
    _Option(
        "ets_min_margin", "fail the run on a smaller margin", "DB", _decibels, "a number of dB"
    ),
    _Option("ets_baseline", "fail the run on results worse than this results.json", "PATH"),
    _Option(
        "ets_baseline_tolerance",
        "how far a margin may shrink from the baseline's (default: 0.5)",
        "DB",
        _not_negative,
        "a number of dB, not negative",
    ),
    _Option("ets_live", "connect to the instruments in [bench], and transmit"),
    _Option("ets_record", "save live evidence to this folder (default: a new dated one)", "DIR"),
    _Option("ets_resume", "go on with the unfinished recording in --ets-record"),
    _Option("ets_seed", "the seed of the probes (default: 300159)", "N", int, "a whole number"),
    _Option(
        "ets_probe_effort",
        "multiply the number of examples that probes try (default: 1)",
        "FACTOR",
        _positive,
        "a number above zero",
    ),
)


def add_options(parser: pytest.Parser) -> None:
    group = parser.getgroup("ets300159", "ETS 300 159 conformance")
    for option in _OPTIONS:
        if option.metavar is None:
            group.addoption(option.flag, action="store_true", help=option.help)
            parser.addini(option.name, f"as {option.flag}", type="bool", default=False)
        else:
            group.addoption(option.flag, metavar=option.metavar, help=option.help)
            parser.addini(option.name, f"as {option.flag}", default="")


def on_command_line(config: pytest.Config) -> bool:
    """Whether this run was plainly meant to judge a campaign."""
    return any(config.getoption(option.name) for option in _OPTIONS)


@dataclass(frozen=True)
class Options:
    """The command line, and where it is silent the ini file. Paths are absolute."""

    ets_report: Path | None = None
    ets_json: Path | None = None
    ets_markdown: Path | None = None
    ets_pdf: bool = False
    ets_formal: bool = False
    ets_min_margin: float | None = None
    ets_baseline: Path | None = None
    ets_baseline_tolerance: float = 0.5
    ets_live: bool = False
    ets_record: Path | None = None
    ets_resume: bool = False
    ets_seed: int = 300159
    ets_probe_effort: float = 1.0

    @classmethod
    def of(cls, config: pytest.Config) -> Options:
        if _PARSED not in config.stash:
            values = {option.name: _value(config, option) for option in _OPTIONS}
            config.stash[_PARSED] = cls(**{k: v for k, v in values.items() if v is not None})
        return config.stash[_PARSED]


_PARSED = pytest.StashKey[Options]()


def _value(config: pytest.Config, option: _Option) -> Any:
    given = config.getoption(option.name)
    try:
        text = given or config.getini(option.name)
        if option.metavar is None or not text:
            return text or None
        value = option.parse(str(text))
    except (TypeError, ValueError) as error:
        expected = f"give {option.expected}: " if option.expected else ""
        raise pytest.UsageError(
            f"{option.flag if given else option.name}: {expected}{error}"
        ) from None
    if not isinstance(value, Path):
        return value
    from_ini = not given and config.inipath
    return (from_ini.parent if from_ini else config.invocation_params.dir) / value.expanduser()
