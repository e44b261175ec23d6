"""Telling a device's answers from the echo of what was sent to it."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Sequence

_PROMPT = r"(?:[^\r\n]*?[>#$] ?)?"
_MOST_UNANSWERED = 100


class Echo:
    """Learns from the first answer whether a link echoes, as a shell or two-wire RS-485 does."""

    def __init__(self) -> None:
        self.is_present: bool | None = None
        self.awaited: deque[str] = deque(maxlen=_MOST_UNANSWERED)
        """The commands whose echo may yet come, oldest first."""

    def expect(self, command: str) -> None:
        if self.is_present is not False:
            self.awaited.append(command.strip())

    def start_again(self) -> None:
        """On a new connection. A banner may have passed for an answer that had no echo."""
        self.awaited.clear()
        self.is_present = self.is_present or None

    def reconsider(self, sent: Sequence[str], heard: Iterable[str]) -> None:
        """After an answer that may have been a greeting: any echo not `heard` may yet come."""
        if not self.is_present:
            self.start_again()
            self.awaited.extend(sent)
            for line in heard:
                self.removed_from(line)
            if sent and not self.awaited:  # the question itself came back
                self.is_present = True

    def removed_from(self, line: str) -> str | None:
        """What follows the echoes in `line`; None if it held nothing else.

        A command that ends in CR comes back on the same line as an answer that ends in LF.
        """
        while self.awaited:
            found = re.match(rf"{_PROMPT}{re.escape(self.awaited[0])} *(?:[\r\n]+|$)", line)
            if found is None:
                break
            self.awaited.popleft()
            if not (line := line[found.end() :]):
                return None
            self.is_present = True
        return line
