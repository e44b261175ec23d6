"""Loading the rest of the plugin cheaply. On a small campaign, imports are most of the run."""

from __future__ import annotations

import gc
import importlib
import sys
from collections.abc import Sequence
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder

_OUR_MODULES = __name__.partition(".")[0] + "."


class _CompiledAsInstalled:
    """Finds our modules before pytest does.

    pytest rewrites the asserts of every module of a plugin, and so compiles each anew: for
    seconds in a fresh CI job, or in every run where it cannot cache. Ours gain nothing by it.
    """

    @staticmethod
    def find_spec(
        name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        return PathFinder.find_spec(name, path) if name.startswith(_OUR_MODULES) else None


@cache
def load() -> None:
    """Import what a campaign needs. None of it is garbage, so the collector need not search it."""
    sys.meta_path.insert(0, _CompiledAsInstalled)
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        importlib.import_module(".run.run", __package__)
        gc.freeze()
    finally:
        if was_collecting:
            gc.enable()
