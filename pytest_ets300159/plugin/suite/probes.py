"""The Hypothesis probes. What they do is in `probes`, which is imported only when one runs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import pytest

from ...judge import judging
from ...standards.ets300159 import ETS_300_159
from ..campaigns import OpenCampaign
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
    def test(record: Recorder) -> None:
        from ...probes.self_test.validation import TOPICS, validate

        record.probe(validate(TOPICS[topic], record.opened.campaign, **_search(record)))

    test.__doc__ = doc
    return test


@pytest.mark.ets_probe
def test_hunt_moving_spurs(record: Recorder) -> None:
    """Tune the live terminal in search of a carrier at which a spur breaks 6.1b."""
    from ...probes.spur_hunt.live import hunt_live

    opened = record.opened
    record.probe(hunt_live(opened.campaign, opened.source, record.case, **_search(record)))


@pytest.mark.ets_probe
def test_fragile_passes(record: Recorder) -> None:
    """Warn of each pass that a shift within the declared uncertainty would overturn."""
    from ...probes.fragility.search import find_fragile_passes

    opened = record.opened
    may_measure = _is_live(opened)  # then only what the selected tests have measured is examined
    inventory = opened.source.inventory()  # by now with the hunt's spot checks
    cases = [
        (requirement, case, result)
        for name, requirement in opened.requirements.items()
        for case in judging.plan(requirement, opened.campaign, inventory)
        if (result := record.judged.get((name, case.label))) or not may_measure
    ]
    record.probe(find_fragile_passes(opened.campaign, opened.source, cases, **_search(record)))


def _search(record: Recorder) -> dict[str, Any]:
    return {"seed": record.options.ets_seed, "effort": record.options.ets_probe_effort}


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
