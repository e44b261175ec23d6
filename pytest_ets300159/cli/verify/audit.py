"""What was found about one campaign, or about the report's own files."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from ...common.files import sha256_of_bytes


@dataclass
class Audit:
    subject: str
    agreement: str = "unchanged"
    """What may be said if there is no difference."""
    differences: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What was not checked, and why."""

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
