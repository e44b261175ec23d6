"""The Hypothesis probes. What they do is in `probes`, which is imported only when one runs."""

from __future__ import annotations

from collections.abc import Iterator

import pytest

from ...judge import judging
from ...standards.ets300159 import ETS_300_159
from ..campaigns import OpenCampaign
from ..options import Options
from ..run.recorder import Recorder
from .requirements import Test

_SELF_TESTS = {
    "off_axis": "The judge is right at each edge of clause 6.1.",
    "on_axis": "The judge is right at each edge of 6.2 and 6.5.",
    "density": "The judge is right at each break of Tables 3 and 4.",
    "gain": "The judge is right at each break of Tables 5 to 10.",
    "contours": "The judge is right on the contours of 6.7 and 6.9.",
    "figures": "The judge is right at the limits of single figures.",
}


def tests_for(opened: OpenCampaign) -> Iterator[tuple[str, Test]]:
    if opened.standard is ETS_300_159:  # the self-tests and the hunt know no other
        for topic, doc in _SELF_TESTS.items():
            yield f"test_judge_{topic}", _self_test(topic, doc)
        if _scans_off_axis(opened):
            yield "test_hunt_moving_spurs", test_hunt_moving_spurs
    yield "test_fragile_passes", test_fragile_passes


def _self_test(topic: str, doc: str) -> Test:
    @pytest.mark.ets_probe
    def test(opened: OpenCampaign, record: Recorder, pytestconfig: pytest.Config) -> None:
        from ...probes.self_test.validation import TOPICS, validate

        options = Options.of(pytestconfig)
        seed, effort = options.ets_seed, options.ets_probe_effort
        record.probe(validate(TOPICS[topic], opened.campaign, seed=seed, effort=effort))

    test.__doc__ = doc
    return test


@pytest.mark.ets_probe
def test_hunt_moving_spurs(
    opened: OpenCampaign, record: Recorder, pytestconfig: pytest.Config
) -> None:
    """Tune the live terminal in search of a carrier at which a spur breaks 6.1b."""
    from ...probes.spur_hunt.live import hunt_live

    options = Options.of(pytestconfig)
    seed, effort = options.ets_seed, options.ets_probe_effort
    record.probe(hunt_live(opened.campaign, opened.source, record.case, seed=seed, effort=effort))


@pytest.mark.ets_probe
def test_fragile_passes(
    opened: OpenCampaign, record: Recorder, pytestconfig: pytest.Config
) -> None:
    """Warn of each pass that a shift within the declared uncertainty would overturn."""
    from ...probes.fragility.search import find_fragile_passes

    options = Options.of(pytestconfig)
    may_measure = _is_live(opened)  # then only what the selected tests have measured is examined
    inventory = opened.source.inventory()  # by now with the hunt's spot checks
    cases = [
        (requirement, case, result)
        for name, requirement in opened.requirements.items()
        for case in judging.plan(requirement, opened.campaign, inventory)
        if (result := record.judged.get((name, case.label))) or not may_measure
    ]
    seed, effort = options.ets_seed, options.ets_probe_effort
    record.probe(
        find_fragile_passes(opened.campaign, opened.source, cases, seed=seed, effort=effort)
    )


def _is_live(opened: OpenCampaign) -> bool:
    if opened.campaign.bench is None:
        return False
    from ...bench import LiveSource

    return isinstance(opened.source, LiveSource)


def _scans_off_axis(opened: OpenCampaign) -> bool:
    bench = opened.campaign.bench
    if bench is None or "off_axis" not in bench.plan.points:
        return False
    return _is_live(opened) and any(path.point == "off_axis" for path in bench.path)
