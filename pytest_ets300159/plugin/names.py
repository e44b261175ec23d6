"""Which files and test ids are those of campaigns. Imported in every pytest run."""

from __future__ import annotations

import os
from pathlib import Path

from ..common.files import CAMPAIGN_FILE


def is_campaign(name: str) -> bool:
    name = name.lower()
    # macOS leaves a "._" twin beside each file that it copies to a share or a memory stick.
    is_twin = name.startswith("._")
    return name == CAMPAIGN_FILE or (name.endswith(f".{CAMPAIGN_FILE}") and not is_twin)


def absolute(name: str, start: Path) -> Path:
    """The reverse of `common.files.relative`."""
    return Path(os.path.normpath(start / name))


def campaign_of(node_id: str, root: Path) -> Path | None:
    """The campaign file that a test id belongs to, if any."""
    path = absolute(node_id.partition("::")[0], root)
    return path if is_campaign(path.name) else None
