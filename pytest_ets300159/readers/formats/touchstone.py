"""A two-port Touchstone file, read through scikit-rf, as S21 in decibels."""

from __future__ import annotations

import io
import re
import warnings

import numpy as np

from ..content import Content, Hints, Trace
from ..text.document import Document

NAME = "Touchstone"
_OPTIONS = re.compile(r"#(\s*\b([kmg]?hz|[syzgh]|db|ma|ri|r\s+[\d.e+]+)\b){2,}\s*(!.*)?")
_NETWORK_ROW, _NOISE_ROW = 9, 5


def recognises(document: Document) -> bool:
    lines = [line for line in document.opening if not line.startswith("!")][:2]
    return any(
        line.startswith("[version]") or (_OPTIONS.fullmatch(line) and re.search(r"\b[syz]\b", line))
        for line in lines
    )


def read(document: Document, hints: Hints) -> Content:
    try:
        from skrf.io.touchstone import Touchstone
    except ImportError:
        raise document.error(
            "is Touchstone, which needs scikit-rf: "
            'run pip install ".[touchstone]" in the plugin\'s folder'
        ) from None
    # Given a path, scikit-rf would go by the name's ending and try to unpickle the file.
    stream = io.StringIO("\n".join(_checked_lines(document)))
    stream.name = "network.s2p"
    try:
        with warnings.catch_warnings(action="ignore"):
            network = Touchstone(stream)
            frequency, parameters = network.get_sparameter_arrays()
        magnitude = np.abs(parameters[:, 1, 0])
    except Exception as error:  # the library has no error type of its own
        raise document.error(f"is a damaged Touchstone file ({error}): export it again") from None
    if not frequency.size:
        raise document.error("has a header but no data: export it again")
    declared = getattr(network, "frequency_nb", None)
    if declared not in (None, frequency.size):
        raise document.error(
            f"declares {declared} points but holds {frequency.size}: export it again"
        )
    level = 20 * np.log10(magnitude)
    frequency = np.round(frequency, 3)
    if not np.isfinite(frequency).all():
        raise document.error("holds a frequency that is no number: export it again")
    trace = Trace(frequency, np.where(np.isfinite(level), level, np.nan), "dB", "S21")
    return Content("correction", NAME, document.digest, (trace,))


def _checked_lines(document: Document) -> list[str]:
    """The lines without comments. Each row is checked here, where its number is known."""
    lines = [line.partition("!")[0].strip() for line in document.lines]
    is_version_2 = any(line.lower().startswith("[version]") for line in lines)
    rows = 0
    for index, line in enumerate(lines):
        if line.startswith("#") and not re.search(r"(?i)\bs\b", line):
            raise document.error("does not hold S-parameters: export those", index)
        if ports := re.match(r"(?i)\[number of ports\]\s*(\S*)", line):
            fits = ports[1] == "2"
        elif re.match(r"[-+.\d]", line):
            lines[index] = line.replace(",", ".")
            count = len(line.split())
            fits = is_version_2 or count == _NETWORK_ROW or (count == _NOISE_ROW and rows > 0)
            rows += 1
        else:
            continue
        if not fits:
            raise document.error(
                "is not a row of a two-port: export the whole measurement as .s2p", index
            )
    return list(filter(None, lines))
