"""Where a finer scan could settle a verdict; for planning live measurements."""

from __future__ import annotations

from collections.abc import Sequence

from ...campaign import Equipment
from ...campaign.declaration import Judgement
from ...evidence import Spectrum, SpectrumKey
from ...rf.intervals import Interval, merged
from ...standards.ets300159 import clause_6_1, clause_6_2, clause_6_5
from .carrier import carrier_of
from .rule import raised


def to_rescan(
    equipment: Equipment, judgement: Judgement, key: SpectrumKey, spectra: Sequence[Spectrum]
) -> list[Interval]:
    """Where the upper bound from `spectra` breaks a limit of clause 6.1, 6.2 or 6.5, in hertz.

    Stretches with no upper bound at all are not included.
    """
    if key.point == "off_axis":
        rules = [clause_6_1.rule(equipment, key)]
    else:
        rules = [clause_6_2.rule(equipment, key, spectra)]
        if key.state == "disabled":
            rules.append(clause_6_5.rule(equipment, carrier_of(key)))
    spectra = raised(spectra, 1.0 if judgement.decision_rule == "guard_band" else 0.0)
    return merged(each for rule in rules for each in rule.margins_of(spectra, judgement).doubtful)
