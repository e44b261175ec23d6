"""The log of all that passes between the bench and its devices, less what is secret."""

from __future__ import annotations

import contextlib
import logging
import os
import re
from collections.abc import Callable, Iterator
from typing import Literal

from ...campaign.bench import Bench

LOGGER = logging.getLogger("pytest_ets300159.exchanges")
Sign = Literal[">", "<", "-", "!"]
"""Sent, received, a remark, and a failure."""

_listeners: list[Callable[[str], None]] = []
_COMMON_PART = re.compile(r"(?i)(TCPIP|GPIB|USB|VICP|inst|hislip)\d*|INSTR|SOCKET|RAW|.{0,2}")
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def note(role: str, sign: Sign, text: str) -> None:
    """One line, whatever `text` holds."""
    shown = _UNPRINTABLE.sub(lambda found: repr(found[0])[1:-1], text)
    line = f"{role} {sign} {shown}"
    LOGGER.debug("%s", line)
    for listener in _listeners:
        listener(line)


@contextlib.contextmanager
def heard_by(listener: Callable[[str], None]) -> Iterator[None]:
    """Whatever the logger's level. `listener` must not raise: a command may be a safety step."""
    _listeners.append(listener)
    try:
        yield
    finally:
        _listeners.remove(listener)


def redactor(bench: Bench) -> Callable[[str], str]:
    """Gives a function that writes "$NAME" for each resource that came from the environment.

    Libraries and devices also quote a host, a port or a device file alone, so those go too.
    """
    names: dict[str, str] = {}
    for resource in bench.resources().values():
        if resource.startswith("$") and (value := os.environ.get(resource[1:])):
            parts = [re.sub(r"(?i)^ASRL", "", part) for part in value.split("::")]
            secrets = [value, *(part for part in parts if not _COMMON_PART.fullmatch(part))]
            if port := re.match(r"(?i)ASRL(\d+)", value):
                secrets.append(f"COM{port[1]}")
            names |= {secret.lower(): resource for secret in secrets}
    if not names:
        return lambda text: text
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    pattern = re.compile(rf"(?ia)(?<![^\W_]|\$)(?<!\d\.)(?:{longest_first})(?![^\W_]|\.\d)")
    return lambda text: pattern.sub(lambda found: names[found[0].lower()], text)
