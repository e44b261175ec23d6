"""47 CFR 25.209 and 25.218(f) for the conventional Ku band, as they stood in 2016."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ...campaign import Campaign, Equipment
from ...common import display
from ...evidence import Source
from ...judge import planning
from ...judge.pattern import density
from ...judge.pattern.allowance import SHARE, SPILLOVER_DB, Allowance, AllowanceRule
from ...judge.pattern.exceedances import tabulate
from ...judge.pattern.over_angle import judge_over_angle
from ...judge.pattern.rule import GainRule
from ...judge.requirement import Case, Requirement
from ...judge.wording import limits as limit_text
from ...results import CaseResult, Figure, Verdict
from ...results.views import Curve, PatternView
from ...rf.intervals import within
from ...rf.masks import Mask, Row
from ...rf.pattern.cuts import Polarisation, finest_needed_step

_PLANES = {"along": 0.0, "across": 90.0}
_EDITION = "47 CFR, text of 2016"
_PERCENT = f"{100 * SHARE:g} %"
_ASSUMED = (
    f"The limits follow {_EDITION}, for the conventional Ku band: check for later amendments.",
    "The 0° plane lies along the geostationary orbit, and the beam axis points at the satellite.",
)
_ASSUMED_OF_ALLOWANCES = (
    "Each sample stands for half the step to either neighbour. An excess in a declared spill-over "
    f"region does not count against the {_PERCENT}, and the two allowances do not add."
)


@dataclass(frozen=True)
class _Envelope:
    """One polarisation in one plane."""

    polarisation: Polarisation
    plane: str
    rows: tuple[Row, ...]
    allowance: Allowance | None = None


@dataclass(frozen=True)
class _Section:
    number: str
    quantity: str
    bandwidth: float | None
    envelopes: tuple[_Envelope, ...]

    def mask(self, envelope: _Envelope) -> Mask:
        return Mask(f"FCC {self.number}", "dBW" if self.bandwidth else "dBi", envelope.rows)


_GAIN = _Section(
    "25.209",
    "gain",
    None,
    (
        _Envelope(
            "co",
            "along",
            (
                Row(1.5, 7, 29, slope=25, includes_start=True),
                Row(7, 9.2, 8),
                Row(9.2, 19.1, 32, slope=25),
                Row(19.1, 180, 0),
            ),
            Allowance(3, start=7),
        ),
        _Envelope(
            "co", "across", (Row(3, 19.1, 32, slope=25), Row(19.1, 180, 0)), Allowance(6, start=3)
        ),
        _Envelope("cross", "along", (Row(1.8, 7, 19, slope=25),)),
        _Envelope("cross", "across", (Row(3, 7, 19, slope=25),)),
    ),
)
_DENSITY = _Section(
    "25.218(f)",
    "EIRP in any 4 kHz",
    4e3,
    (
        _Envelope(
            "co",
            "along",
            (
                Row(1.5, 7, 15, slope=25, includes_start=True),
                Row(7, 9.2, -6),
                Row(9.2, 19.1, 18, slope=25),
                Row(19.1, 180, -14),
            ),
            Allowance(3, start=7),
        ),
        _Envelope(
            "co",
            "across",
            (Row(3, 19.1, 18, slope=25, includes_start=True), Row(19.1, 180, -14)),
            Allowance(6, start=3, includes_start=True, per_side=True),
        ),
        _Envelope("cross", "along", (Row(1.5, 7, 5, slope=25, includes_start=True),)),
        _Envelope("cross", "across", (Row(1.5, 7, 5, slope=25, includes_start=True),)),
    ),
)


def _requirement(section: _Section, envelope: _Envelope) -> Requirement:
    mask = section.mask(envelope)
    subject = f"{envelope.polarisation}-polar {section.quantity}, {envelope.plane} the orbit"

    def text(equipment: Equipment) -> str:
        heading = f"{mask.name} ({_EDITION}): {subject} ({_PLANES[envelope.plane]:g}° plane)"
        eased = _allowance_text(envelope.allowance, equipment) if envelope.allowance else []
        return "\n".join([heading, limit_text.over_angle(mask), *eased])

    def judge(campaign: Campaign, source: Source, case: Case) -> CaseResult:
        assert case.pattern is not None
        rule = _rule(mask, envelope, campaign.equipment, case.pattern.frequency_hz)
        result = judge_over_angle(campaign, source, case, rule, section.bandwidth)
        return _with_exceedances(result, rule)

    number = section.number.replace("(", "").replace(")", "")
    return Requirement(
        f"fcc-{number}-{envelope.polarisation}-{envelope.plane}",
        mask.name,
        f"{mask.name} (2016), {subject}",
        text,
        judge,
        density.plan if section.bandwidth else planning.per_pattern("transmit"),
    )


def _rule(mask: Mask, envelope: _Envelope, equipment: Equipment, frequency: float) -> GainRule:
    plane = _PLANES[envelope.plane]
    if envelope.allowance is None:
        return GainRule(mask, envelope.polarisation, None, assumptions=_ASSUMED, plane_deg=plane)
    return AllowanceRule(
        mask,
        envelope.polarisation,
        None,
        assumptions=(*_ASSUMED, _ASSUMED_OF_ALLOWANCES),
        plane_deg=plane,
        allowance=envelope.allowance,
        spillover_regions=equipment.spillover,
        fine_step=finest_needed_step(frequency, equipment.antenna_diameter),
    )


def _allowance_text(allowance: Allowance, equipment: Equipment) -> list[str]:
    counted = "on each side, spill-over left out" if allowance.per_side else "both sides together"
    regions = within(list(equipment.spillover), [(allowance.start, 180.0)])
    return [
        f"Up to {allowance.decibels:g} dB more over {_PERCENT} of the angles from "
        f"{display.degrees(allowance.start)} to 180°, {counted}",
        *(
            f"Spill-over, {display.degrees(low)} to {display.degrees(high)}: "
            f"up to {SPILLOVER_DB:g} dB more"
            for low, high in regions
        ),
    ]


def _with_exceedances(result: CaseResult, rule: GainRule) -> CaseResult:
    """Add what a filing shows, from the very levels that were judged."""
    views = [view for view in result.views if isinstance(view, PatternView)]
    cuts = [(cut.curve, view.unit) for view in views for cut in view.cuts]
    tables = filter(None, (tabulate(curve, rule.mask, unit) for curve, unit in cuts))
    result = replace(result, tables=tuple(tables))
    if not cuts or not isinstance(rule, AllowanceRule) or not rule.counted_range:
        return result
    return _with_share(result, rule, [curve for curve, _ in cuts])


def _with_share(result: CaseResult, rule: AllowanceRule, cuts: list[Curve]) -> CaseResult:
    measured = ((cut.x[~np.isnan(cut.y)], cut.y[~np.isnan(cut.y)]) for cut in cuts)
    exceeded = max(rule.exceeded_range(*each) for each in measured)
    share = exceeded / rule.counted_range
    text = (
        f"{display.degrees(exceeded)} of {display.degrees(rule.counted_range)} "
        f"({display.number(100 * share, 2)} %){' on one side' if rule.allowance.per_side else ''}"
    )
    figure = Figure("exceeded_share", "Angular range over the mask", share, text)
    reasons = result.reasons
    if result.verdict is Verdict.FAIL and round(share, 9) > SHARE:
        reasons = (f"the mask is exceeded over {text}, and {_PERCENT} is allowed", *reasons)
    elif exceeded and result.verdict in (Verdict.PASS, Verdict.FAIL):
        allowed = f"up to {rule.allowance.decibels:g} dB more is allowed over {_PERCENT}"
        reasons = (*reasons, f"the mask is exceeded over {text}; {allowed}")
    return replace(result, reasons=reasons, figures=(*result.figures, figure))


SETS = {
    f"FCC {section.number}": tuple(_requirement(section, each) for each in section.envelopes)
    for section in (_GAIN, _DENSITY)
}
