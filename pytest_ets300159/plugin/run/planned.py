"""The parameter of a requirement's test: the case that it judges."""

from __future__ import annotations

from dataclasses import dataclass

import pytest

from ...judge.requirement import Case, Requirement


@dataclass(frozen=True)
class Planned:
    requirement: Requirement
    case: Case

    @property
    def id(self) -> str:
        return "-".join(filter(None, (self.requirement.id, self.case.label)))


def planned_for(item: pytest.Item) -> Planned | None:
    """None for a probe."""
    parameter = item.callspec.params.get("case") if hasattr(item, "callspec") else None
    return parameter if isinstance(parameter, Planned) else None
