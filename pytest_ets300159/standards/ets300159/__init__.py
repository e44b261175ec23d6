"""The 30 requirements, in the standard's order."""

from __future__ import annotations

from . import (
    clause_1,
    clause_4,
    clause_5,
    clause_6_1,
    clause_6_2,
    clause_6_3,
    clause_6_4,
    clause_6_5,
    clause_6_6,
    clause_6_7,
    clause_6_8,
    clause_7,
    clause_8,
)
from .requirement import Requirement

REQUIREMENTS: dict[str, Requirement] = {
    requirement.id: requirement
    for requirement in (
        *clause_1.REQUIREMENTS,
        *clause_4.REQUIREMENTS,
        *clause_5.REQUIREMENTS,
        *clause_6_1.REQUIREMENTS,
        *clause_6_2.REQUIREMENTS,
        *clause_6_3.REQUIREMENTS,
        *clause_6_4.REQUIREMENTS,
        *clause_6_5.REQUIREMENTS,
        *clause_6_6.REQUIREMENTS,
        *clause_6_7.TRANSMIT,
        *clause_6_8.REQUIREMENTS,
        *clause_6_7.RECEIVE,
        *clause_7.REQUIREMENTS,
        *clause_8.REQUIREMENTS,
    )
}
