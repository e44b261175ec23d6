"""All the checks of one campaign: what they found, and what that does to a case's result."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from ...campaign import Campaign
from ...evidence import Source
from ...evidence.source import at_hand
from ...results import CaseResult, CheckResult, CheckStatus, Verdict
from .. import wording
from ..decision import unique
from ..findings import Finding
from ..requirement import Case, Requirement
from . import (
    antenna_gain,
    below_thermal_noise,
    carrier_power,
    carrier_unseen,
    cross_polar_reference,
    near_field,
    no_corrections,
    side_lobe_spur,
    terminal_gain,
    unmodulated,
)
from .observation import Observation
from .records import Records
from .reliance import figures_rest_on, rests_on

CHECKS = {
    "no_corrections": no_corrections.check,
    "below_thermal_noise": below_thermal_noise.check,
    "carrier_power": carrier_power.check,
    "carrier_unseen": carrier_unseen.check,
    "unmodulated": unmodulated.check,
    "near_field": near_field.check,
    "terminal_gain": terminal_gain.check,
    "antenna_gain": antenna_gain.check,
    "cross_polar_reference": cross_polar_reference.check,
    "side_lobe_spur": side_lobe_spur.check,
}
_WARN_IN_FORMAT_1 = ("no_corrections", "carrier_unseen", "near_field")
"""An honest campaign that was written before the checks may break these."""
_WORST_FIRST = (CheckStatus.BROKEN, CheckStatus.WARNING, CheckStatus.WAIVED, CheckStatus.PASSED)


class CrossChecks:
    """They are made when first needed, of all the evidence at hand. They never measure.

    So they are made once, and again only after a bench has measured more.
    """

    def __init__(
        self, campaign: Campaign, source: Source, requirements: Iterable[Requirement]
    ) -> None:
        self._campaign, self._source = campaign, source
        self._requirements = tuple(requirements)
        self._waivers: dict[str, str | None] = dict(campaign.judgement.waive)
        self._checked: Source | None = None
        self._observed: dict[str, list[tuple[CheckStatus, str, Observation]]] = {}

    def results(self) -> tuple[CheckResult, ...]:
        results = []
        for name, observed in self._up_to_date().items():
            status = observed[0][0] if observed else CheckStatus.NOT_MADE
            has_doubts = status is not CheckStatus.PASSED
            texts = unique(t for own, t, _ in observed if has_doubts == (own != CheckStatus.PASSED))
            results.append(self._result(name, status, texts or (wording.checks.LACKS[name],)))
        return tuple(results)

    def unmade(self) -> tuple[CheckResult, ...]:
        """The results of a run that judged no measurement, and so read none."""
        why = (wording.say(Finding("nothing_to_check")),)
        return tuple(self._result(name, CheckStatus.NOT_MADE, why) for name in CHECKS)

    def applied(self, requirement: Requirement, case: Case, result: CaseResult) -> CaseResult:
        """`result`, which cannot pass if it rests on evidence that breaks a check."""
        is_judged = result.verdict in (Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE)
        if not (is_judged and result.evidence):
            return result
        said: dict[CheckStatus, list[str]] = {status: [] for status in CheckStatus}
        parts = rests_on(requirement, self._campaign.equipment, case)
        figures = figures_rest_on(requirement, case)
        for name, observed in self._up_to_date().items():
            for status, text, each in observed:
                if each.only_for not in (None, requirement.id):
                    continue
                is_doubted = each.doubts(parts) and not each.spares(result.margin)
                if status is CheckStatus.WAIVED and is_doubted:
                    said[status].append(wording.checks.waived(name, str(self._waivers[name])))
                elif is_doubted:
                    said[status].append(wording.checks.named(name, text))
                elif status is CheckStatus.BROKEN and each.doubts(figures):
                    said[CheckStatus.WARNING].append(wording.checks.named(name, text))
        breaches, warnings = said[CheckStatus.BROKEN], said[CheckStatus.WARNING]
        if result.verdict is Verdict.FAIL:
            warnings = breaches + warnings
        elif breaches:
            earlier = () if result.verdict is Verdict.PASS else result.reasons
            result = replace(
                result, verdict=Verdict.INCONCLUSIVE, reasons=unique(breaches, earlier)
            )
        return replace(
            result,
            warnings=unique(result.warnings, warnings),
            deviations=unique(result.deviations, said[CheckStatus.WAIVED]),
        )

    def _up_to_date(self) -> dict[str, list[tuple[CheckStatus, str, Observation]]]:
        """By check, the worst first. Sorted by their words too, whatever the order of entries."""
        if (source := at_hand(self._source)) is not self._checked:
            records = Records(self._campaign, source, self._requirements)
            self._observed = {
                name: sorted(
                    ((self._status(name, e), wording.say(e.finding), e) for e in check(records)),
                    key=lambda each: (_WORST_FIRST.index(each[0]), each[1]),
                )
                for name, check in CHECKS.items()
            }
            self._checked = source
        return self._observed

    def _status(self, name: str, observation: Observation) -> CheckStatus:
        if observation.status is CheckStatus.PASSED or not observation.can_be_waived:
            return observation.status
        if self._waivers[name]:
            return CheckStatus.WAIVED
        is_eased = self._campaign.format == 1 and name in _WARN_IN_FORMAT_1
        return CheckStatus.WARNING if is_eased else observation.status

    def _result(self, name: str, status: CheckStatus, findings: tuple[str, ...]) -> CheckResult:
        return CheckResult(name, wording.checks.TITLES[name], status, findings, self._waivers[name])
