"""The Hypothesis probes. What they do is in `probes`, which is imported only when one runs."""

from __future__ import annotations

from collections.abc import Callable

import pytest

from ...judge import judging
from ..options import Options
from ..run.recorder import Recorder
from ..unit import Unit

Test = Callable[..., None]


def _validation(topic: str, doc: str) -> Test:
    @pytest.mark.ets_probe
    def test(unit: Unit, record: Recorder, pytestconfig: pytest.Config) -> None:
        from ...probes.self_test.validation import TOPICS, validate

        options = Options.of(pytestconfig)
        seed, effort = options.ets_seed, options.ets_probe_effort
        record.probe(validate(TOPICS[topic], unit.campaign, seed=seed, effort=effort))

    test.__doc__ = doc
    return test


test_judge_off_axis = _validation("off_axis", "The judge is right at each edge of clause 6.1.")
test_judge_on_axis = _validation("on_axis", "The judge is right at each edge of 6.2 and 6.5.")
test_judge_density = _validation("density", "The judge is right at each break of Tables 3 and 4.")
test_judge_gain = _validation("gain", "The judge is right at each break of Tables 5 to 10.")
test_judge_contours = _validation("contours", "The judge is right on the contours of 6.7 and 6.9.")
test_judge_figures = _validation("figures", "The judge is right at the limits of single figures.")


@pytest.mark.ets_probe
def test_hunt_moving_spurs(unit: Unit, record: Recorder, pytestconfig: pytest.Config) -> None:
    """Tune the live terminal in search of a carrier at which a spur breaks 6.1b."""
    from ...probes.spur_hunt.live import hunt_live

    options = Options.of(pytestconfig)
    seed, effort = options.ets_seed, options.ets_probe_effort
    record.probe(hunt_live(unit.campaign, unit.source, record.case, seed=seed, effort=effort))


@pytest.mark.ets_probe
def test_fragile_passes(unit: Unit, record: Recorder, pytestconfig: pytest.Config) -> None:
    """Warn of each pass that a shift within the declared uncertainty would overturn."""
    from ...probes.fragility.search import find_fragile_passes

    options = Options.of(pytestconfig)
    may_measure = _is_live(unit)  # then only what the selected tests have measured is examined
    inventory = unit.source.inventory()  # by now with the hunt's spot checks
    cases = [
        (requirement, case, result)
        for name, requirement in unit.requirements.items()
        for case in judging.plan(requirement, unit.campaign, inventory)
        if (result := record.judged.get((name, case.label))) or not may_measure
    ]
    seed, effort = options.ets_seed, options.ets_probe_effort
    record.probe(find_fragile_passes(unit.campaign, unit.source, cases, seed=seed, effort=effort))


def _is_live(unit: Unit) -> bool:
    if unit.campaign.bench is None:
        return False
    from ...bench import LiveSource

    return isinstance(unit.source, LiveSource)


def _scans_off_axis(unit: Unit) -> bool:
    bench = unit.campaign.bench
    if bench is None or "off_axis" not in bench.plan.points:
        return False
    return _is_live(unit) and any(path.point == "off_axis" for path in bench.path)


vars(test_hunt_moving_spurs)["applies"] = _scans_off_axis
