"""An honest synthetic campaign, of which each test changes one thing."""

from dataclasses import replace

from pytest_ets300159.evidence import Origin
from pytest_ets300159.evidence.corrections import Chain, Step
from pytest_ets300159.evidence.spectrum import Calibration
from pytest_ets300159.judge.checks.cross_checks import CrossChecks
from pytest_ets300159.standards.ets300159 import ETS_300_159

from ..build import CARRIER, KHZ, MHZ, NEAR, campaign, cut, log, on_axis, pattern, scan, source

WIDE = {"step": 25 * KHZ}
LOBE = {20: -5}
"""48 dB under the beam."""
MEASURED = ("4", "6.1a", "6.1b", "6.2-1", "6.2-2", "6.3", "6.4-co", "6.4-cross", "6.5")
MEASURED += ("6.6-1-co", "6.6-1-cross", "6.6-3", "6.7-1")
QUIET, SENDING = on_axis(power=None, **WIDE), on_axis(**WIDE)
CHANNEL = on_axis(power=None, span=NEAR, step=500.0)
BESIDE = scan({CARRIER: 110}, span=(CARRIER - 12 * MHZ, CARRIER + 12 * MHZ), step=50 * KHZ)


def terminal(format=2, waive=(), **equipment):
    waived = campaign(judgement={"waive": dict.fromkeys(waive, "Explained")}, **equipment)
    return waived.model_copy(update={"format": format})


def dish(co=LOBE, **shape):
    return pattern(*(cut(co, plane=plane, **shape) for plane in (0.0, 45.0, 90.0)))


def evidence(*, off=None, on=None, transmit=None):
    return source(
        off={"disabled": [scan()], "carrier_on": [scan({CARRIER: 110}), BESIDE]} | (off or {}),
        on={"disabled": [QUIET, CHANNEL], "carrier_off": [QUIET], "carrier_on": [SENDING]}
        | (on or {}),
        transmit=transmit or dish(),
        logs=[log(*[0] * 31)],
    )


def through(spectrum, *steps, name="data", **calibration):
    """`spectrum`, whose EIRP came of readings in dBm and these (kind, value, is in dBi)."""
    chain = Chain(tuple(Step(*step) for step in steps))
    taken = Calibration(**{"unit": "dBm", "chain": chain} | calibration)
    return replace(spectrum, calibration=taken, origin=Origin(name))


def checks(declared=None, given=None, **parts):
    made = CrossChecks(declared or terminal(), given or source(**parts), ETS_300_159.requirements)
    return {each.name: each for each in made.results()}


def status(name, declared=None, given=None, **parts):
    return checks(declared, given, **parts)[name].status


def spoilt(declared=None, among=MEASURED, **changes):
    """The requirements that no longer pass, each of which must be inconclusive by a check."""
    given = evidence(**changes)
    results = [ETS_300_159.judge(id, declared or terminal(), given) for id in among]
    for each in results:
        is_checked = each.verdict == "inconclusive" and "cross-check" in each.reasons[0]
        assert each.verdict == "pass" or is_checked, (each.id, each.reasons)
    return {each.id for each in results if each.verdict != "pass"}
