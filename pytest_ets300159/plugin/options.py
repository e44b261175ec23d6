"""The command-line options, each also an ini key. Imported in every pytest run."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import Field, dataclass, field, fields
from pathlib import Path
from typing import Any, Self

import pytest

HTML_REPORT = pytest.StashKey[Any]()
"""What `--html` made. Its header is drawn before we know whether there is a campaign."""
_PARSED = pytest.StashKey[dict[type, Any]]()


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


def switch(help: str) -> Any:
    return field(default=False, metadata={"help": help})


def option(
    help: str,
    metavar: str,
    parse: Callable[[str], object] = Path,
    expected: str = "",
    default: object = None,
) -> Any:
    described = {"help": help, "metavar": metavar, "parse": parse, "expected": expected}
    return field(default=default, metadata=described)


@dataclass(frozen=True)
class OptionSet:
    """A subclass declares a feature's options, each as a `switch` or an `option`."""

    @classmethod
    def add_to(cls, parser: pytest.Parser) -> None:
        group = parser.getgroup("ets300159", "ETS 300 159 conformance")
        for each in fields(cls):
            flag, help = _flag(each), each.metadata["help"]
            if metavar := each.metadata.get("metavar"):
                group.addoption(flag, metavar=metavar, help=help)
                parser.addini(each.name, f"as {flag}", default="")
            else:
                group.addoption(flag, action="store_true", help=help)
                parser.addini(each.name, f"as {flag}", type="bool", default=False)

    @classmethod
    def of(cls, config: pytest.Config) -> Self:
        """The command line, and where it is silent the ini file. Paths are absolute."""
        parsed: dict[type, Self] = config.stash.setdefault(_PARSED, {})
        if cls not in parsed:
            parsed[cls] = cls(**{each.name: _value(config, each) for each in fields(cls)})
        return parsed[cls]


@dataclass(frozen=True)
class Options(OptionSet):
    ets_report: Path | None = option("write report.html and results.json to this folder", "DIR")
    ets_json: Path | None = option("write the results alone to this file; draws no plots", "PATH")
    ets_markdown: Path | None = option("write a Markdown summary, for a CI job's page", "PATH")
    ets_pdf: bool = switch("also write report.pdf (needs --ets-report and the pdf extra)")
    ets_formal: bool = switch("fail the run on anything but pass or not applicable")
    ets_min_margin: float | None = option(
        "fail the run on a smaller margin", "DB", _decibels, "a number of dB"
    )
    ets_baseline: Path | None = option(
        "fail the run on results worse than this results.json", "PATH"
    )
    ets_baseline_tolerance: float = option(
        "how far a margin may shrink from the baseline's (default: 0.5)",
        "DB",
        _not_negative,
        "a number of dB, not negative",
        default=0.5,
    )
    ets_seed: int = option(
        "the seed of the probes (default: 300159)", "N", int, "a whole number", default=300159
    )
    ets_probe_effort: float = option(
        "multiply the number of examples that probes try (default: 1)",
        "FACTOR",
        _positive,
        "a number above zero",
        default=1.0,
    )


def on_command_line(config: pytest.Config) -> bool:
    """Whether this run was plainly meant to judge a campaign."""
    ours = (each for feature in OptionSet.__subclasses__() for each in fields(feature))
    return any(config.getoption(each.name) for each in ours)


def _flag(option: Field[Any]) -> str:
    return "--" + option.name.replace("_", "-")


def _value(config: pytest.Config, option: Field[Any]) -> Any:
    given = config.getoption(option.name)
    try:
        text = given or config.getini(option.name)
        if "parse" not in option.metadata or not text:
            return text or option.default
        value = option.metadata["parse"](str(text))
    except (TypeError, ValueError) as error:
        expected = option.metadata.get("expected")
        remedy = f"give {expected}: " if expected else ""
        raise pytest.UsageError(
            f"{_flag(option) if given else option.name}: {remedy}{error}"
        ) from None
    if not isinstance(value, Path):
        return value
    from_ini = not given and config.inipath
    return (from_ini.parent if from_ini else config.invocation_params.dir) / value.expanduser()
