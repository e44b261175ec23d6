"""A unit as the reports know it: its folder, its identifier, and whether its report is formal."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePosixPath

from ..campaign import Campaign
from ..common.files import sha256_of_bytes
from ..results import CampaignResult, GateFinding, RunResult

_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
_LONGEST_FOLDER = 60


@dataclass(frozen=True)
class ReportedUnit:
    result: CampaignResult
    campaign: Campaign
    folder: str
    """Inside the report folder; empty if this is the run's only campaign."""
    identifier: str
    is_formal: bool
    findings: tuple[GateFinding, ...]
    """The gates' findings on this unit, and on the run as a whole."""

    def file(self, name: str) -> str:
        return str(PurePosixPath(self.folder, name))


def reported_units(run: RunResult, campaigns: Mapping[str, Campaign]) -> list[ReportedUnit]:
    folders = unit_folders(run).values()
    given = [_report_id(campaigns[result.path]) for result in run.campaigns]
    uses = Counter(given)
    findings: dict[str, list[GateFinding]] = defaultdict(list)
    for finding in run.gates:
        findings[finding.campaign].append(finding)
    units = []
    for result, folder, identifier in zip(run.campaigns, folders, given, strict=True):
        if not identifier:
            identifier = _made_up_identifier(run, result)
        elif uses[identifier] > 1:
            identifier += f"/{folder}"
        own = (*findings[result.path], *findings[""])
        formal = is_formal(run, own)
        units.append(ReportedUnit(result, campaigns[result.path], folder, identifier, formal, own))
    return units


def is_formal(run: RunResult, findings: Iterable[GateFinding]) -> bool:
    """A formal run whose paperwork is in order. A formal report may well say "fail"."""
    return run.formal and not any(
        each.gate == "formal" and each.fails_run and each.requirement is None for each in findings
    )


def lot_size(run: RunResult) -> int:
    """An invalid campaign is a unit too."""
    return len(run.campaigns) + len(run.invalid_campaigns)


def unit_folders(run: RunResult) -> dict[str, str]:
    """By campaign: where its report lies inside the report folder."""
    paths = [result.path for result in run.campaigns]
    folders = folder_names(paths) if lot_size(run) > 1 else [""] * len(paths)
    return dict(zip(paths, folders, strict=True))


def folder_names(paths: Sequence[str]) -> list[str]:
    """From what tells the campaigns' paths apart; distinct and legal on any file system."""
    parts = [re.sub(r"(?i)\.?ets300159\.toml$", "", path).strip("/").split("/") for path in paths]
    while parts and all(len(each) > 1 and each[0] == parts[0][0] for each in parts):
        parts = [each[1:] for each in parts]
    taken: dict[str, str] = {}
    for each in parts:
        stem = re.sub(r"[^\w-]+", "-", "-".join(each))[-_LONGEST_FOLDER:].strip("-") or "campaign"
        if _RESERVED_ON_WINDOWS.fullmatch(stem):
            stem += "-unit"
        name, number = stem, 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}-{number}"
        taken[name.casefold()] = name
    return list(taken.values())


def _report_id(campaign: Campaign) -> str:
    return (campaign.lab.report_id or "").strip() if campaign.lab else ""


def _made_up_identifier(run: RunResult, result: CampaignResult) -> str:
    """The day of the run, and a fingerprint of its time, the unit and its campaign file."""
    fingerprint = sha256_of_bytes(ascii((run.created, result.path, result.files)).encode())
    return f"{run.created[:10].replace('-', '')}-{fingerprint[:8].upper()}"
