"""The one record that every output is drawn from. It holds built-in types only."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Annotated

from pydantic import GetPydanticSchema
from pydantic.json_schema import SkipJsonSchema
from pydantic_core import core_schema

from ..evidence import FileDigest
from .extent import Basis, Extent
from .views import View

_UNCHECKED = GetPydanticSchema(lambda *_: core_schema.any_schema())


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"
    NOT_TESTED = "not_tested"
    NOT_APPLICABLE = "not_applicable"
    ERROR = "error"

    @property
    def label(self) -> str:
        return self.replace("_", " ")

    @property
    def conforms(self) -> bool:
        return self in (Verdict.PASS, Verdict.NOT_APPLICABLE)


class CampaignVerdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCOMPLETE = "incomplete"


def worst_of(verdicts: Iterable[Verdict]) -> Verdict:
    """Fail, error, inconclusive, pass. A pass beside a case not tested is inconclusive."""
    seen = set(verdicts)
    if {Verdict.PASS, Verdict.NOT_TESTED} <= seen:
        seen.add(Verdict.INCONCLUSIVE)
    order = (Verdict.FAIL, Verdict.ERROR, Verdict.INCONCLUSIVE, Verdict.NOT_TESTED, Verdict.PASS)
    unopposed = Verdict.NOT_APPLICABLE if seen else Verdict.NOT_TESTED
    return next((verdict for verdict in order if verdict in seen), unopposed)


@dataclass(frozen=True)
class WorstPoint:
    """A place where the evidence comes near its limit, or breaks it."""

    at: float
    at_unit: str
    level: float
    limit: float
    unit: str
    margin: float
    note: str = ""


@dataclass(frozen=True)
class Figure:
    """A further value worth reporting, such as the largest N that would pass."""

    key: str
    """A stable name for programs."""
    label: str
    value: float | str | None
    text: str
    """The value as a person reads it, with its unit."""


@dataclass(frozen=True)
class Table:
    """Values to print in full, such as the angles where an FCC mask is exceeded."""

    title: str
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class EvidenceRecord:
    """One piece of evidence that a case was judged on."""

    name: str
    summary: str
    files: tuple[FileDigest, ...] = ()
    instrument: str | None = None
    corrections: tuple[str, ...] = ()
    uncertainty: str | None = None
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Plot:
    """A view, drawn once and shown in every report. Plots are not stored in results.json."""

    caption: str
    data_uri: str


@dataclass(frozen=True)
class CaseResult:
    """A requirement at one state and carrier, or at one pattern frequency."""

    verdict: Verdict
    reasons: tuple[str, ...] = ()
    """Why, the weightiest first. For an inconclusive case, what to measure next."""
    requirement: str = ""
    case: str = ""
    """Such as "disabled-14.25GHz"; empty where a requirement has one case by nature."""
    margin: float | None = None
    """From the upper bound, over what was measured."""
    best_margin: float | None = None
    """From the lower bound. The truth lies between the two."""
    margin_unit: str | None = None
    at: float | None = None
    at_unit: str | None = None
    worst_points: tuple[WorstPoint, ...] = ()
    figures: tuple[Figure, ...] = ()
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()
    deviations: tuple[str, ...] = ()
    evidence: tuple[EvidenceRecord, ...] = ()
    tables: tuple[Table, ...] = ()
    views: SkipJsonSchema[Annotated[tuple[View, ...], _UNCHECKED]] = field(
        default=(), compare=False, repr=False
    )
    plots: SkipJsonSchema[tuple[Plot, ...]] = field(default=(), compare=False, repr=False)
    basis: SkipJsonSchema[Basis] = field(default=Basis(), compare=False, repr=False)


@dataclass(frozen=True)
class RequirementResult:
    """A requirement with all its cases. The margin is that of the worst one."""

    id: str
    clause: str
    title: str
    limit: str
    """What is demanded, in words and figures; one line per table row."""
    verdict: Verdict
    margin: float | None = None
    best_margin: float | None = None
    margin_unit: str | None = None
    at: float | None = None
    at_unit: str | None = None
    reasons: tuple[str, ...] = ()
    cases: tuple[CaseResult, ...] = ()


@dataclass(frozen=True)
class ProbeResult:
    """The outcome of one test under the `ets_probe` marker."""

    kind: str
    """ "validation" of the judge, a "hunt" on the live terminal, or "fragility" of a pass."""
    name: str
    verdict: Verdict
    summary: str
    examples: int = 0
    seed: int | None = None
    warnings: tuple[str, ...] = ()


def probe_faults(probes: Iterable[ProbeResult]) -> list[str]:
    """The reasons that probes give for a campaign not to pass."""
    return [
        f"the probe {probe.name!r} did not pass: {probe.summary}"
        for probe in probes
        if probe.verdict in (Verdict.FAIL, Verdict.ERROR)
    ]


class CheckStatus(StrEnum):
    PASSED = "passed"
    BROKEN = "broken"
    WARNING = "warning"
    WAIVED = "waived"
    NOT_MADE = "not_made"

    @property
    def label(self) -> str:
        return self.replace("_", " ")


@dataclass(frozen=True)
class CheckResult:
    """One cross-check of whether the evidence is possible."""

    name: str
    """As `[judgement] waive` names it."""
    title: str
    status: CheckStatus
    findings: tuple[str, ...] = ()
    """What was found and what was expected; or what the check lacked."""
    waiver: str | None = None
    """The laboratory's reason, whether or not the check was broken."""


@dataclass(frozen=True)
class CampaignResult:
    """One terminal."""

    path: str
    verdict: CampaignVerdict
    manufacturer: str
    model: str
    serial: str | None
    decision_rule: str
    requirements: dict[str, RequirementResult]
    """All of them, in the standard's order."""
    reasons: tuple[str, ...] = ()
    """What keeps the campaign from passing, other than its requirements."""
    files: tuple[FileDigest, ...] = ()
    """The campaign file and those that it extends."""
    other_limits: dict[str, RequirementResult] = field(default_factory=dict)
    """Masks from `[[limit]]`. They do not bear on `verdict`."""
    own_results: tuple[CaseResult, ...] = ()
    """From users' tests, named in `requirement`. They do not bear on `verdict`."""
    probes: tuple[ProbeResult, ...] = ()
    recording: str | None = None
    """The folder that a live run saved its evidence in, relative to the campaign file."""
    checks: tuple[CheckResult, ...] = ()
    """Empty in the results of a release that made none."""
    extent: Extent | None = None
    """Null in the results of release 0.1."""


@dataclass(frozen=True)
class InvalidCampaign:
    path: str
    problem: str


@dataclass(frozen=True)
class GateFinding:
    """What `--ets-formal`, `--ets-min-margin` or `--ets-baseline` found. It alters no verdict."""

    gate: str
    """ "formal", "min_margin" or "baseline"."""
    campaign: str
    requirement: str | None
    message: str
    fails_run: bool = True


@dataclass(frozen=True)
class RunResult:
    """All of results.json."""

    created: str
    """ISO 8601, in UTC."""
    software: dict[str, str]
    campaigns: tuple[CampaignResult, ...]
    invalid_campaigns: tuple[InvalidCampaign, ...] = ()
    formal: bool = False
    """Whether `--ets-formal` was given."""
    gates: tuple[GateFinding, ...] = ()
    root: str = "."
    """The folder that campaigns' paths start from, itself relative to the results file."""
