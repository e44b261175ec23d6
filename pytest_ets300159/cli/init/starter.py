"""A campaign to fill in, with an entry for each measurement file in a folder."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path

from ...campaign.problems import PLACEHOLDER
from ...common import display
from ...common.errors import ReadError
from ...readers import Content, read_file
from ...readers.content import PatternSet
from ...readers.file_cache import is_litter

_NEVER_DATA = {".toml", ".ini", ".py", ".pyc", ".md", ".html", ".json", ".xml", ".pdf", ".docx"}
_NEVER_DATA |= {".png", ".jpg", ".jpeg", ".gif", ".bmp", ".svg", ".zip", ".exe"}


@dataclass
class Starter:
    text: str
    entries: int = 0
    refused: list[str] = field(default_factory=list)


def starter_for(folder: Path) -> Starter:
    starter = Starter(resources.files(__package__).joinpath("starter.toml.in").read_text("utf-8"))
    tables = []
    for path in _files(folder):
        try:
            content = read_file(path, name=path.relative_to(folder).as_posix())
        except ReadError as error:
            starter.refused.append(display.one_line(str(error)))
            continue
        if content.kind == "correction":
            tables.append(_quoted(content.file.name))
        for lines in _entries(content):
            starter.text += "\n" + "\n".join(lines) + "\n"
            starter.entries += 1
    for title, lines in (("Tables for corrections", tables), ("Files not read", starter.refused)):
        if lines:
            starter.text += f"\n# {title}:\n" + "".join(f"#   {line}\n" for line in lines)
    return starter


def _files(folder: Path) -> Iterator[Path]:
    """Every file below, but not those of hidden folders or of a Python environment."""
    for parent, folders, names in os.walk(folder):
        is_environment = "pyvenv.cfg" in names
        folders[:] = sorted(each for each in folders if each[0] not in "._" and not is_environment)
        for name in [] if is_environment else sorted(names):
            path = Path(parent, name)
            is_noise = name[0] == "." or is_litter(name) or path.suffix.lower() in _NEVER_DATA
            if not is_noise and name.isprintable():
                yield path


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _ask(key: str, hint: str) -> str:
    return f"{key} = {_quoted(display.one_line(f'{PLACEHOLDER}: {hint}'))}"


def _entries(content: Content) -> Iterator[list[str]]:
    file = f"file = {_quoted(content.file.name)}"
    if content.kind == "spectrum":
        yield [f"[[spectrum]]  # {content.format}", file, *_spectrum(content)]
    for number, found in enumerate(content.sets, 1):
        chosen = [f"set = {number}"] if len(content.sets) > 1 else []
        yield [f"[[pattern]]  # {content.format}", file, *chosen, *_pattern(found)]
    if content.log:
        yield [
            "[[frequency_log]]",
            file,
            _ask("carrier", "the nominal frequency, like 14.25 GHz"),
            '# ageing = "0.1 ppm"  # per month; a log of under 30 days needs it',
        ]


def _spectrum(content: Content) -> Iterator[str]:
    traces = content.traces
    low, high = min(t.frequency_hz.min() for t in traces), max(t.frequency_hz.max() for t in traces)
    yield f"# {display.span(low, high)}"
    yield _ask("point", "off_axis or on_axis")
    yield _ask("state", "carrier_on, carrier_off or disabled")
    yield _ask("carrier", "the centre of the nominated band, like 14.25 GHz")
    names = {trace.number: trace.name for trace in traces}
    if len(names) > 1:
        yield _ask("trace", " or ".join(f"{number} ({name})" for number, name in names.items()))
    if not all(trace.rbw_hz for trace in traces):
        yield _ask("rbw", "like 100 kHz")
    if not all(trace.detector for trace in traces):
        yield _ask("detector", "peak, rms or sample")
    if not all(trace.unit for trace in traces):
        yield _ask("unit", "like dBm")
    if any(trace.unit not in ("dBW", "dBpW") for trace in traces):
        yield _ask("corrections", "the steps to EIRP as shown above, or [] if the levels are EIRP")


def _pattern(found: PatternSet) -> Iterator[str]:
    yield _ask("direction", "transmit or receive")
    if found.frequency_hz:
        yield f'frequency = "{display.hertz(found.frequency_hz, 9)}"'
    else:
        yield _ask("frequency", "like 14.25 GHz")
    if any(cut.plane_deg is None for cut in found.cuts):
        yield _ask("plane", "like 0 deg")
    if found.scale in ("relative", "unknown") and not found.stated_peak:
        yield _ask("gain", "at the beam peak, like 43.1 dBi")
