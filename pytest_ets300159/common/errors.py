"""Every error that we raise on purpose. Its message names the cause and the remedy."""

from __future__ import annotations


class EtsError(Exception):
    """A problem that the user can mend; shown without a traceback."""


class CampaignError(EtsError):
    """The campaign file is invalid."""


class EvidenceError(EtsError):
    """Evidence was named but could not be read or acquired."""


class ReadError(EvidenceError):
    """A measurement file was refused."""

    def __init__(self, file: object, problem: str, line: int | None = None) -> None:
        super().__init__(f"{file}{'' if line is None else f', line {line}'}: {problem}")


class BenchError(EvidenceError):
    """An instrument or the terminal did not do what was asked."""
