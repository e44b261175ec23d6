"""Tables in words, so that a report states the very limits that were judged."""

from __future__ import annotations

from ...campaign import Equipment
from ...common import display
from ...judge import tables
from ...rf.masks import Mask, Row


def signed(value: float) -> str:
    return display.number(value, 2).replace("-", "−")


def row_range(row: Row) -> str:
    start, end = ("≤" if closed else "<" for closed in (row.includes_start, row.includes_end))
    return f"{display.degrees(row.start)} {start} Φ {end} {display.degrees(row.end)}"


def over_angle(mask: Mask, term: str = "") -> str:
    """One line per row. `term` follows each formula: " − 10 log N"."""
    return "\n".join(
        f"{row_range(row)}: {signed(row.level)}"
        f"{f' − {signed(row.slope)} log Φ' if row.slope else ''}{term} {mask.unit}"
        for row in mask.rows
    )


def over_frequency(mask: Mask) -> str:
    rows = mask.rows
    return "\n".join(f"{display.span(r.start, r.end)}: {signed(r.level)} {mask.unit}" for r in rows)


def spillover(equipment: Equipment, limit: str) -> list[str]:
    beyond = tables.SPILLOVER_BEYOND_DEG
    return [
        f"Spill-over, {display.degrees(max(low, beyond))} to {display.degrees(high)}: {limit}"
        for low, high in equipment.spillover
        if high > beyond
    ]
