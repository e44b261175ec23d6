"""Any one slip in Tables 1 to 10 is caught by the probes as they are shipped."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

from pytest_ets300159.judge import tables
from pytest_ets300159.probes.self_test.declaration import Declaration
from pytest_ets300159.probes.self_test.validation import TOPICS, run_trials
from pytest_ets300159.results import Verdict

from .helpers import campaign

SUBJECT = Declaration.of(campaign())
# The probe that covers each table, and the place of that table among the probe's limits.
COVERED_BY = {
    1: ("off_axis", 0),
    2: ("off_axis", 1),
    3: ("density", 0),
    4: ("density", 1),
    **{number: ("gain", number - 5) for number in range(5, 11)},
}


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


@pytest.mark.parametrize("number", COVERED_BY)
def test_every_slip_in_a_table_is_caught(number, monkeypatch):
    name, (topic, index) = f"TABLE_{number}", COVERED_BY[number]
    mask, whole = getattr(tables, name), TOPICS[topic]
    # Only this table's share of the probe is run: what a part catches, the whole catches.
    part = replace(whole, limits=lambda s: [whole.limits(s)[index]], rules=lambda s: ())
    assert not is_caught(part)
    mutants = [each for each in slips(mask) if alters_a_limit(mask, changed(mask, each))]
    assert len(mutants) >= 7 * len(mask.rows)
    missed = []
    for changes in mutants:
        monkeypatch.setattr(tables, name, changed(mask, changes))
        missed += [] if is_caught(part) else [changes]
    assert missed == []


@pytest.mark.parametrize(
    ("topic", "name", "value"),
    [
        ("off_axis", "SUMMED_TOTAL_DBPW", 78.1),
        ("off_axis", "SUMMED_WINDOW", 19.9e6),
        ("off_axis", "SUMMED_WINDOW", 20.1e6),
        ("off_axis", "SUMMED_BANDS", ((13.6e9 - 1, 14.9e9), (28e9, 29e9))),
        ("off_axis", "SUMMED_BANDS", ((13.6e9, 14.9e9), (28e9, 29e9 + 1))),
        ("on_axis", "SPURIOUS_BANDWIDTH", 120e3),
        ("on_axis", "ON_AXIS_DBW", 4.1),
        ("on_axis", "NEAR_IN_DBW", 17.9),
        ("on_axis", "NEAR_IN_OVER_OCCUPIED", 5.001),
        ("on_axis", "ON_AXIS_SILENT_DBW", -20.9),
        ("on_axis", "SUPPRESSION_DBW", 4.1),
        ("on_axis", "SUPPRESSION_BANDWIDTH", 3e3),
        ("density", "DENSITY_BANDWIDTH", 30e3),
        ("density", "DENSITY_BANDWIDTH", 50e3),
        ("density", "SPILLOVER_DBW", 4.1),
        ("density", "SPILLOVER_BEYOND_DEG", math.nextafter(70, 0)),
        ("density", "SPILLOVER_BEYOND_DEG", 70.001),
        ("density", "ORBIT_PLANE_HALF_WIDTH_DEG", 2.999),
        ("density", "ORBIT_PLANE_HALF_WIDTH_DEG", 3.001),
        ("density", "ADJACENT_SATELLITES_DEG", 20.001),
        ("gain", "PEAKS_PERCENT", 88),
        ("gain", "PEAKS_PERCENT", 91),
        ("gain", "SPILLOVER_DBI", 0.1),
        ("contours", "DISCRIMINATION", tables.DISCRIMINATION | {"6.7-1": (27.9, 1.0)}),
        ("contours", "DISCRIMINATION", tables.DISCRIMINATION | {"6.7-2": (25.0, 9.9)}),
        ("contours", "DISCRIMINATION", tables.DISCRIMINATION | {"6.9": (27.0, 1.1)}),
        ("figures", "NOMINATED_OVER_OCCUPIED", 5.001),
        ("figures", "POINTING_DEG", 0.301),
        ("figures", "SURVIVAL_WIND_KMH", 179.9),
    ],
)
def test_a_slip_in_another_figure_is_caught(topic, name, value, monkeypatch):
    monkeypatch.setattr(tables, name, value)
    assert is_caught(TOPICS[topic])
