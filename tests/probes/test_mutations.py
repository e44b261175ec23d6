"""Any one slip in Tables 1 to 10 is caught by the probes as they are shipped."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.judge.pattern.rule import Spillover
from pytest_ets300159.probes.self_test.declaration import Declaration
from pytest_ets300159.probes.self_test.validation import TOPICS, run_trials
from pytest_ets300159.results import Verdict
from pytest_ets300159.standards.ets300159 import ETS_300_159, clause_6_1, clause_6_2, clause_6_4

from .helpers import campaign, slip

SUBJECT = Declaration.of(campaign())
GAINS = ("6.6-1-co", "6.6-1-cross", "6.6-2-co", "6.6-2-cross", "6.8-1-co", "6.8-1-cross")
# The probe that covers each requirement's table, and the place of it among the probe's limits.
COVERED_BY = {
    "6.1a": ("off_axis", 0),
    "6.1b": ("off_axis", 1),
    "6.4-co": ("density", 0),
    "6.4-cross": ("density", 1),
    **{id: ("gain", index) for index, id in enumerate(GAINS)},
}
SUMMED, NEAR_IN = clause_6_1.ENABLED.summed, clause_6_2.CARRIER_ON.near_in
ORBIT = clause_6_4.ORBIT_PLANE


def at_level(id, level):
    return changed(ETS_300_159.by_id[id].table, {0: {"level": level}})


def changed(mask, changes):
    rows = (replace(row, **changes.get(n, {})) for n, row in enumerate(mask.rows))
    return replace(mask, rows=tuple(rows))


def slips(mask):
    """Each figure 0.1 off, each boundary moved (in one row, or in both), each end flipped."""
    nudge = 1.0 if mask.unit == "dBpW" else 0.001  # hertz or degrees
    for (n, row), sign in itertools.product(enumerate(mask.rows), (-1, 1)):
        yield {n: {"level": row.level + sign * 0.1}}
        if row.slope:
            yield {n: {"slope": row.slope + sign * 0.1}}
        yield {n: {"start": row.start + sign * nudge}}
        yield {n: {"end": row.end + sign * nudge}}
        if n:
            edge = row.start + sign * nudge
            yield {n - 1: {"end": edge}, n: {"start": edge}}
    for n, row in enumerate(mask.rows):
        yield {n: {"includes_start": not row.includes_start}}
        yield {n: {"includes_end": not row.includes_end}}


def alters_a_limit(mask, mutant):
    edges = sorted({e for row in (*mask.rows, *mutant.rows) for e in (row.start, row.end)})
    places = np.array([*edges, *np.add(edges[1:], edges[:-1]) / 2])
    places = places if mask.unit == "dBpW" else places[places <= 180]
    return not np.array_equal(mask.limit(places), mutant.limit(places))


def is_caught(topic):
    return run_trials(topic, SUBJECT, seed=0, effort=0).verdict is Verdict.FAIL


@pytest.mark.parametrize("id", COVERED_BY)
def test_every_slip_in_a_table_is_caught(id, monkeypatch):
    topic, index = COVERED_BY[id]
    mask, whole = ETS_300_159.by_id[id].table, TOPICS[topic]
    # Only this table's share of the probe is run: what a part catches, the whole catches.
    part = replace(whole, limits=lambda s: [whole.limits(s)[index]], rules=lambda s: ())
    assert not is_caught(part)
    mutants = [each for each in slips(mask) if alters_a_limit(mask, changed(mask, each))]
    assert len(mutants) >= 7 * len(mask.rows)
    missed = []
    for changes in mutants:
        slip(monkeypatch, id, table=changed(mask, changes))
        missed += [] if is_caught(part) else [changes]
    assert missed == []


@pytest.mark.parametrize(
    ("topic", "id", "name", "value"),
    [
        ("off_axis", "6.1b", "summed", replace(SUMMED, total=78.1)),
        ("off_axis", "6.1b", "summed", replace(SUMMED, window=19.9e6)),
        ("off_axis", "6.1b", "summed", replace(SUMMED, window=20.1e6)),
        ("off_axis", "6.1b", "summed", replace(SUMMED, bands=((13.6e9 - 1, 14.9e9), (28e9, 29e9)))),
        ("off_axis", "6.1b", "summed", replace(SUMMED, bands=((13.6e9, 14.9e9), (28e9, 29e9 + 1)))),
        ("on_axis", "6.2-1", "bandwidth", 120e3),
        ("on_axis", "6.2-1", "table", at_level("6.2-1", 4.1)),
        ("on_axis", "6.2-1", "near_in", replace(NEAR_IN, dbw=17.9)),
        ("on_axis", "6.2-1", "near_in", replace(NEAR_IN, times_occupied=5.001)),
        ("on_axis", "6.2-2", "table", at_level("6.2-2", -20.9)),
        ("on_axis", "6.5", "table", at_level("6.5", 4.1)),
        ("on_axis", "6.5", "bandwidth", 3e3),
        ("density", "6.4-co", "bandwidth", 30e3),
        ("density", "6.4-co", "bandwidth", 50e3),
        ("density", "6.4-co", "spillover", Spillover(beyond_deg=70, limit=4.1)),
        ("density", "6.4-co", "spillover", Spillover(beyond_deg=math.nextafter(70, 0), limit=4)),
        ("density", "6.4-co", "spillover", Spillover(beyond_deg=70.001, limit=4)),
        ("density", "6.4-co", "orbit_plane", replace(ORBIT, within_deg=2.999)),
        ("density", "6.4-co", "orbit_plane", replace(ORBIT, within_deg=3.001)),
        ("density", "6.4-co", "orbit_plane", replace(ORBIT, up_to_deg=20.001)),
        ("gain", "6.6-1-co", "peaks_percent", 88),
        ("gain", "6.6-1-co", "peaks_percent", 91),
        ("gain", "6.6-1-co", "spillover", Spillover(beyond_deg=70, limit=0.1)),
        ("contours", "6.7-1", "more_than_db", 27.9),
        ("contours", "6.7-2", "contour_db", 9.9),
        ("contours", "6.9", "contour_db", 1.1),
        ("figures", "4", "times_occupied", 5.001),
        ("figures", "7.2", "better_than_deg", 0.301),
        ("figures", "5.1", "speed_kmh", 179.9),
    ],
)
def test_a_slip_in_another_figure_is_caught(topic, id, name, value, monkeypatch):
    slip(monkeypatch, id, **{name: value})
    assert is_caught(TOPICS[topic])
