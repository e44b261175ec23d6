"""47 CFR 25.209 and 25.218(f) for the conventional Ku band, as they stood in 2016."""

from __future__ import annotations

from functools import partial
from typing import Any

from ...judge.pattern.allowance import Allowance
from ...judge.pattern.exceedances import Exceedances
from ...judge.pattern.requirement import DensityRequirement, GainRequirement
from ...judge.tables import gain_table
from ...rf.pattern.cuts import Polarisation

_PLANES = {"along": 0.0, "across": 90.0}
_EDITION = "47 CFR, text of 2016"
_ASSUMED = (
    f"The limits follow {_EDITION}, for the conventional Ku band: check for later amendments.",
    "The 0° plane lies along the geostationary orbit, and the beam axis points at the satellite.",
    "Each sample stands for half the step to either neighbour. An excess in a declared spill-over "
    "region does not count against the 10 %, and the two allowances do not add.",
)
_tenth = partial(Allowance, share=0.1, spillover_db=6)


def _envelope(
    section: str,
    polarisation: Polarisation,
    plane: str,
    rows: str,
    allowance: Allowance | None = None,
) -> GainRequirement:
    """One polarisation in one plane: of gain if `rows` are in dBi, otherwise of density."""
    table = gain_table(f"FCC {section}", rows)
    is_gain = table.unit == "dBi"
    subject = (
        f"{polarisation}-polar {'gain' if is_gain else 'EIRP in any 4 kHz'}, {plane} the orbit"
    )
    kind: Any = GainRequirement if is_gain else partial(DensityRequirement, bandwidth=4e3)
    requirement: GainRequirement = kind(
        id=f"fcc-{section.replace('(', '').replace(')', '')}-{polarisation}-{plane}",
        clause=table.name,
        title=f"{table.name} (2016), {subject}",
        heading=f"{table.name} ({_EDITION}): {subject} ({_PLANES[plane]:g}° plane)",
        polarisation=polarisation,
        plane_deg=_PLANES[plane],
        table=table,
        allowance=allowance,
        exceedances=Exceedances(step_deg=0.2, past_deg=1, asked_by="47 CFR 25.115(g)"),
        assumed=_ASSUMED if allowance else _ASSUMED[:2],
    )
    return requirement


# fmt: off
SETS = {
    "FCC 25.209": (
        _envelope("25.209", "co", "along", """
             1.5 <= phi <=    7    29 - 25 log phi dBi
               7 <  phi <=  9.2     8 dBi
             9.2 <  phi <= 19.1    32 - 25 log phi dBi
            19.1 <  phi <=  180     0 dBi""", _tenth(decibels=3, start=7)),
        _envelope("25.209", "co", "across", """
               3 <  phi <= 19.1    32 - 25 log phi dBi
            19.1 <  phi <=  180     0 dBi""", _tenth(decibels=6, start=3)),
        _envelope("25.209", "cross", "along", "1.8 < phi <= 7    19 - 25 log phi dBi"),
        _envelope("25.209", "cross", "across", "3 < phi <= 7    19 - 25 log phi dBi"),
    ),
    "FCC 25.218(f)": (
        _envelope("25.218(f)", "co", "along", """
             1.5 <= phi <=    7    15 - 25 log phi dBW
               7 <  phi <=  9.2    -6 dBW
             9.2 <  phi <= 19.1    18 - 25 log phi dBW
            19.1 <  phi <=  180   -14 dBW""", _tenth(decibels=3, start=7)),
        _envelope("25.218(f)", "co", "across", """
               3 <= phi <= 19.1    18 - 25 log phi dBW
            19.1 <  phi <=  180   -14 dBW""",
            _tenth(decibels=6, start=3, includes_start=True, per_side=True)),
        _envelope("25.218(f)", "cross", "along", "1.5 <= phi <= 7    5 - 25 log phi dBW"),
        _envelope("25.218(f)", "cross", "across", "1.5 <= phi <= 7    5 - 25 log phi dBW"),
    ),
}
