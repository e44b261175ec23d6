"""Judge a Ku-band VSAT against ETSI ETS 300 159.

pytest imports this package in every run, so the public names of `api` load on first use.
"""

import sys
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType
from typing import TYPE_CHECKING

__version__ = "0.2.0"


class _Package(ModuleType):
    """`judge` is both a public function and a folder. As an attribute, it is the function."""

    def __getattr__(self, name: str) -> object:
        # Python also asks here for special names, and for a submodule before it imports it.
        is_plain = name.isidentifier() and not name.startswith("_")
        if name in ("__all__", "judge") or (is_plain and not find_spec(f".{name}", __name__)):
            api = import_module(".api", __name__)
            if name in ("__all__", *api.__all__):
                return getattr(api, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: object) -> None:
        if name != "judge" or not isinstance(value, ModuleType):
            super().__setattr__(name, value)


sys.modules[__name__].__class__ = _Package

if TYPE_CHECKING:
    from .api import *  # noqa: F403
    from .api import judge as judge
