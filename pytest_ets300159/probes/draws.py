"""The strategies that the probes draw from, and that the public ones are made of."""

from __future__ import annotations

from collections.abc import Iterable

from hypothesis import strategies as st

from .synthetic import JUST_DB, with_neighbours

_CLOSE = 1e-3
"""As a share of the boundary's value."""


def around(boundaries: Iterable[float], low: float, high: float) -> st.SearchStrategy[float]:
    """Numbers from `low` to `high`: on or beside a boundary, close to one, or anywhere.

    `low` and `high` count as boundaries. Hypothesis does not promise to draw any one value, so
    give those that must be tried as explicit examples too; `with_neighbours` lists them.
    """
    if not low <= high:
        raise ValueError(f"low, {low}, must not be above high, {high}")
    edges = sorted({low, high, *(each for each in boundaries if low <= each <= high)})
    corners = [each for each in with_neighbours(edges) if low <= each <= high]

    def close_to(edge: float, share: float) -> float:
        return min(max(edge * (1 + share * _CLOSE), low), high)

    return st.one_of(
        st.sampled_from(corners),
        st.builds(close_to, st.sampled_from(edges), _evenly(-1, 1)),
        _evenly(low, high),
    )


def excesses(most_db: float = 10.0) -> st.SearchStrategy[float]:
    """Decibels over a limit, or under it if negative: none, barely any, or up to `most_db`."""
    return st.one_of(
        st.sampled_from([0.0, JUST_DB, -JUST_DB]),
        _evenly(-most_db, most_db).map(lambda db: round(db, 3)),
    )


def _evenly(low: float, high: float) -> st.SearchStrategy[float]:
    """`st.floats` would spend most draws on the ends and on tiny numbers."""
    parts = st.integers(0, 99)
    shares = st.builds(lambda a, b, c: ((a * 100 + b) * 100 + c) / 999_999, parts, parts, parts)
    return shares.map(lambda share: min(float(low + share * (high - low)), high))
