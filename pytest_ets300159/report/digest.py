"""What the summaries of all the reports pick out of a campaign's result."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from ..judge.wording.checks import named, waived
from ..results import (
    CampaignResult,
    CaseResult,
    CheckResult,
    CheckStatus,
    RequirementResult,
    Verdict,
)

HEADROOM = {
    "density_dbw": "On-axis EIRP density, as measured",
    "highest_density_dbw": "Highest on-axis EIRP density",
    "highest_input_density_dbw": "Highest density into the antenna",
    "largest_n": "Largest N",
    "limiting_angle_deg": "Limiting angle",
}
"""The figures of clause 6.4 that a licence application needs, by `Figure.key`."""


def tally(result: CampaignResult) -> str:
    """ "27 pass, 2 fail, 1 not applicable"."""
    counts = Counter(each.verdict for each in result.requirements.values())
    return ", ".join(f"{counts[each]} {each.label}" for each in Verdict if counts[each])


def with_verdict(result: CampaignResult, *verdicts: str) -> list[str]:
    return [id for id, each in result.requirements.items() if each.verdict in verdicts]


def unmet_apart(result: CampaignResult) -> list[str]:
    """Other limits and own results that did not pass. They leave the verdict as it is."""
    return [
        *(id for id, each in result.other_limits.items() if not each.verdict.conforms),
        *(each.requirement for each in result.own_results if not each.verdict.conforms),
    ]


def tightest(result: CampaignResult) -> RequirementResult | None:
    """The requirement with the smallest margin in dB."""
    known = [
        (each.margin, index, each)
        for index, each in enumerate(result.requirements.values())
        if each.margin is not None and each.margin_unit == "dB"
    ]
    return min(known)[2] if known else None


def all_cases(result: CampaignResult) -> Iterator[tuple[str, CaseResult]]:
    """Every case, with the id of its requirement or other limit."""
    for group in (result.requirements, result.other_limits):
        yield from ((id, case) for id, each in group.items() for case in each.cases)


def gathered(result: CampaignResult, field: str) -> dict[str, list[str]]:
    """Each distinct text in a field of the cases, such as "deviations", and whose it is."""
    owners: dict[str, dict[str, None]] = defaultdict(dict)
    for id, case in all_cases(result):
        for text in getattr(case, field):
            owners[text][id] = None
    return {text: list(ids) for text, ids in owners.items()}


def deviations(result: CampaignResult) -> dict[str, list[str]]:
    """Every waiver, even one that no result needed, then what the cases list."""
    waivers = (waived(each.name, each.waiver) for each in result.checks if each.waiver)
    return {text: [] for text in waivers} | gathered(result, "deviations")


def checks_with(result: CampaignResult, status: str) -> list[CheckResult]:
    return [each for each in result.checks if each.status == status]


def checks_line(result: CampaignResult) -> str:
    """ "Cross-checks: 7 passed, 1 broken (near_field), 2 not made"."""
    counts = []
    for status in CheckStatus:
        if names := [each.name for each in checks_with(result, status)]:
            is_plain = status in (CheckStatus.PASSED, CheckStatus.NOT_MADE)
            counts.append(
                f"{len(names)} {status.label}" + ("" if is_plain else f" ({', '.join(names)})")
            )
    return f"Cross-checks: {', '.join(counts)}" if counts else ""


def check_warnings(result: CampaignResult) -> list[str]:
    """In the words that the cases use."""
    warning = checks_with(result, CheckStatus.WARNING)
    return [named(each.name, text) for each in warning for text in each.findings]


def distinct(cases: Sequence[CaseResult], field: str) -> list[str]:
    return list(dict.fromkeys(text for case in cases for text in getattr(case, field)))


def warnings(result: CampaignResult) -> list[str]:
    """Fragile passes first, then what the cases warn of."""
    of_probes = [text for probe in result.probes for text in probe.warnings]
    owners: dict[str, list[str]] = {text: [] for text in check_warnings(result)}
    owners |= gathered(result, "warnings")
    of_cases = [f"{', '.join(ids)}: {text}" if ids else text for text, ids in owners.items()]
    return list(dict.fromkeys(of_probes + of_cases))


def headroom(result: CampaignResult) -> list[tuple[CaseResult, dict[str, str]]]:
    """The cases of clause 6.4 that have headroom figures, with their texts by key."""
    rows = [
        (case, {figure.key: figure.text for figure in case.figures if figure.key in HEADROOM})
        for each in result.requirements.values()
        if each.clause == "6.4"
        for case in each.cases
    ]
    return [row for row in rows if row[1]]
