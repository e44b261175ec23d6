"""The instruments and the terminal. Every module here is imported, so its drivers register."""

import importlib
import pkgutil

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f".{_module.name}", __name__)
