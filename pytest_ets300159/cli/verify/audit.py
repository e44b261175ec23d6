"""What `verify` found, and whether it is put down to the files or to a change of rules."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ...common.files import sha256_of_bytes


class Change(NamedTuple):
    """Something that comes out otherwise when it is judged again."""

    text: str
    overturns: bool
    """Whether a verdict in the results no longer holds."""


@dataclass
class Audit:
    """What was found about one campaign, or about the report's own files."""

    name: str
    agreement: str = "unchanged"
    """What may be said if there is no difference."""
    differences: list[str] = field(default_factory=list)
    overturned: list[str] = field(default_factory=list)
    """Verdicts that no longer hold, only because the rules have changed."""
    notes: list[str] = field(default_factory=list)
    """What was not checked, and what new rules moved without altering a verdict."""
    changes: list[Change] = field(default_factory=list)
    """Each is still to be put down to its cause, by `explain`."""

    def differs(self, text: str) -> None:
        """Many cases rest on one file, but its change is told once."""
        if text not in self.differences:
            self.differences.append(text)

    def check_file(self, name: str, path: Path, sha256: str) -> None:
        try:
            content = path.read_bytes()
        except OSError as error:
            self.differs(f"{name} cannot be opened ({error.strerror})")
            return
        if sha256_of_bytes(content) != sha256:
            unix = content.replace(b"\r\n", b"\n")
            only_ends = sha256 in map(sha256_of_bytes, (unix, unix.replace(b"\n", b"\r\n")))
            how = ", but only in its line ends, as git can do" if only_ends else ""
            self.differs(f"{name} has changed{how}")

    def explain(self, releases: tuple[str, str] | None) -> None:
        """`releases`, if they differ, are the one that wrote the results and this one.

        The rules are blamed only once every file has been found unchanged.
        """
        changes, self.changes = self.changes, []
        if not changes:
            return
        if releases is None or self.differences:
            for change in changes:
                self.differs(change.text)
            if releases:
                self.notes.append(
                    "the release differs too, so some of this may be due to its rules"
                )
            return
        then, now = releases
        self.overturned = [change.text for change in changes if change.overturns]
        self.notes[:0] = [change.text for change in changes if not change.overturns]
        cause = f"the evidence is unchanged, but the rules changed between {then} and {now}"
        self.agreement = (
            f"{cause}, and these verdicts no longer hold:"
            if self.overturned
            else f"{self.agreement}. Every verdict holds; {cause}"
        )
