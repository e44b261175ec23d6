"""Reading a file, whatever its family. The content decides, never the name."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path
from typing import Protocol

import numpy as np

from ...common.errors import EvidenceError, ReadError
from ..content import Content, Hints
from ..text.document import Document
from . import plain, touchstone
from .analysers import (
    anritsu,
    keysight_esa,
    keysight_fieldfox,
    keysight_xseries,
    rigol,
    rs_ascii,
    rs_handheld,
    siglent,
    tektronix,
)
from .antennas import cst, feko, grasp, hfss, nsi


class Family(Protocol):
    """A module that reads one maker's exports."""

    def recognises(self, document: Document) -> bool: ...

    def read(self, document: Document, hints: Hints) -> Content: ...


FAMILIES: tuple[Family, ...] = (
    keysight_xseries,
    keysight_esa,
    keysight_fieldfox,
    rs_ascii,
    rs_handheld,
    anritsu,
    tektronix,
    rigol,
    siglent,
    touchstone,
    feko,
    nsi,
    cst,
    hfss,
    grasp,
)
_DECIMAL_MARKS = {"point": ".", "comma": ","}


def read_file(path: str | Path, hints: Hints | None = None, name: str | None = None) -> Content:
    """What a file holds. Raises `ReadError`, which calls the file by `name`."""
    hints, name = hints or Hints(), name or str(path)
    try:
        document = Document(Path(path), name, hints.sheet, _DECIMAL_MARKS.get(hints.decimal or ""))
        with np.errstate(all="ignore"):  # what a damaged number turns into is a gap
            family = next((each for each in FAMILIES if each.recognises(document)), None)
            content = family.read(document, hints) if family else plain.read(document, hints)
    except ReadError:
        raise
    except EvidenceError as error:
        raise ReadError(name, str(error)) from None
    except OSError as error:
        raise ReadError(
            name, f"cannot be opened ({error.strerror}): close it elsewhere, and check its access"
        ) from None
    except UnicodeError:
        raise ReadError(name, "its text encoding is damaged: save it again as UTF-8") from None
    content = replace(
        content, traces=tuple(t for t in content.traces if not np.isnan(t.level).all())
    )
    if not (content.traces or content.sets or content.log):
        raise ReadError(name, "holds no levels, as every trace is blank: export it again")
    if hints.kind not in (None, content.kind):
        found, wanted = (str(kind).replace("_", " ") for kind in (content.kind, hints.kind))
        raise ReadError(
            name, f"holds a {found} ({content.format}), not a {wanted}: name another file"
        )
    return content
