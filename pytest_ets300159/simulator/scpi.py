"""SCPI as instruments parse it, with the error queue and status registers of IEEE 488.2."""

from __future__ import annotations

import math
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from .server import Device

Handler = Callable[[str], object]
"""Takes a command's arguments. What a query's handler returns is its reply."""
Step = tuple[str, Handler, str]
"""One command: its full header, its handler and its arguments."""

_NUMBER = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?)\s*([A-Z]*)")
_UNITS = {"GHZ": 1e9, "MHZ": 1e6, "KHZ": 1e3, "MS": 1e-3, "US": 1e-6}
_UNITS |= dict.fromkeys(["", "HZ", "S", "DB", "DBM", "DEG"], 1.0)
_QUEUE_LENGTH = 32


class ScpiError(Exception):
    """Its arguments are the code and the text for the error queue."""


def number(text: str) -> float:
    match = _NUMBER.fullmatch(text.upper())
    if not match or match[2] not in _UNITS or not math.isfinite(float(match[1])):
        raise ScpiError(-104, "Data type error")
    return float(match[1]) * _UNITS[match[2]]


def keyword(text: str, *choices: str) -> str:
    """The short form of whichever of `choices`, spelt like "POSitive", `text` is."""
    for choice in choices:
        if text.upper().strip("'\"") in (choice.upper(), _short(choice)):
            return _short(choice)
    raise ScpiError(-224, "Illegal parameter value")


def one_of(*choices: str) -> Handler:
    return lambda text: keyword(text, *choices)


def switch(text: str) -> bool:
    return keyword(text, "ON", "1", "OFF", "0") in ("ON", "1")


def _undefined(_: str) -> None:
    raise ScpiError(-113, "Undefined header")


def _short(word: str) -> str:
    return re.sub("[a-z]", "", word)


@cache
def _compile(header: str) -> re.Pattern[str]:
    """From a manual's spelling, such as "[:SENSe]:BANDwidth|BWIDth[:RESolution]?"."""

    def node(match: re.Match[str]) -> str:
        forms = (form for word in match[0].split("|") for form in (word.upper(), _short(word)))
        return f"(?:{'|'.join(forms)})1?"

    pattern = re.sub(r"[A-Za-z|]+", node, header.replace("?", r"\?").replace("*", r"\*"))
    return re.compile(pattern.replace("[", "(?:").replace("]", ")?"))


class ScpiDevice(Device):
    no_error = '0,"No error"'

    def __init__(self, identity: str) -> None:
        super().__init__()
        self._known: dict[str, Handler] = {}
        self._errors: deque[str] = deque(maxlen=_QUEUE_LENGTH)
        self._events = self._event_mask = self._request_mask = 0
        self.commands: dict[str, Handler] = {
            "*IDN?": lambda _: identity,
            "*CLS": self._clear,
            "*WAI": lambda _: self.finish(),
            "*OPC?": lambda _: 1 if self.finish() else None,
            "*OPC": self._signal_completion,
            "*ESE": lambda text: setattr(self, "_event_mask", int(number(text))),
            "*ESE?": lambda _: self._event_mask,
            "*SRE": lambda text: setattr(self, "_request_mask", int(number(text))),
            "*SRE?": lambda _: self._request_mask,
            "*TST?": lambda _: 0,
            "*ESR?": self._read_events,
            "*STB?": self._status_byte,
            ":SYSTem:ERRor[:NEXT]?": self._next_error,
            ":SYSTem:VERSion?": lambda _: "1999.0",
            ":STATus:PRESet": lambda _: None,
        }

    def finish(self) -> bool:
        """Wait for the operation in hand. False if it will never end."""
        return True

    def in_order(self, steps: list[Step]) -> Iterable[Step]:
        """The order in which the commands of one line are run."""
        return steps

    def answer(self, line: str) -> bytes | None:
        replies = []
        for header, handler, arguments in self.in_order([*self._parse(line)]):
            try:
                reply = handler(arguments)
            except ScpiError as error:
                self.complain(*error.args)
                continue
            if header == "*OPC?" and reply is None:
                return None  # what follows waits for it, for ever
            if header.endswith("?") and reply is not None:
                replies.append(reply if isinstance(reply, bytes) else str(reply).encode())
        return b";".join(replies) if replies else None

    def complain(self, code: int, text: str) -> None:
        self._errors.append(f'{code},"{text}"')
        self._events |= 32 if code > -200 else 16

    def _parse(self, line: str) -> Iterator[Step]:
        branch = ""
        for command in filter(None, map(str.strip, line.split(";"))):
            header, *arguments = command.split(None, 1)
            header, handler = self._find(header.upper(), branch)
            if not header.startswith("*"):
                branch = header.rpartition(":")[0]
            yield header, handler, "".join(arguments)

    def _find(self, header: str, branch: str) -> tuple[str, Handler]:
        """After a semicolon, a header without a colon continues the branch of the one before."""
        for full in [header] if header[0] in ":*" else [f"{branch}:{header}", f":{header}"]:
            if full not in self._known:
                found = (
                    act for each, act in self.commands.items() if _compile(each).fullmatch(full)
                )
                if (handler := next(found, None)) is None:
                    continue
                self._known[full] = handler
            return full, self._known[full]
        return header, _undefined

    def _clear(self, _: str) -> None:
        self._errors.clear()
        self._events = 0

    def _signal_completion(self, _: str) -> None:
        self._events |= self.finish()

    def _read_events(self, _: str) -> int:
        events, self._events = self._events, 0
        return events

    def _status_byte(self, _: str) -> int:
        return 4 * bool(self._errors) + 32 * bool(self._events & self._event_mask)

    def _next_error(self, _: str) -> str:
        return self._errors.popleft() if self._errors else self.no_error
