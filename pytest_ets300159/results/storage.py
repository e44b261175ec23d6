"""results.json: strict JSON that reads back as the same results."""

from __future__ import annotations

import dataclasses
import json
import math
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import TypeAdapter, ValidationError

from ..common.errors import EtsError
from .model import RunResult, WorstPoint

FORMAT = 1


def plain(value: Any, *, plots: bool = False) -> Any:
    """`value` in built-in types. Views are left out, and a number that is not finite is None.

    `plots` keeps what passes from a test to the reports but is not stored: plots, and the basis.
    """
    if dataclasses.is_dataclass(value):
        names = (field.name for field in dataclasses.fields(value))
        left_out = ("views",) if plots else ("views", "plots", "basis")
        return {n: plain(getattr(value, n), plots=plots) for n in names if n not in left_out}
    if isinstance(value, dict):
        return {str(key): plain(item, plots=plots) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [plain(item, plots=plots) for item in value if _can_be_stored(item)]
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return str(value) if isinstance(value, str) else value


def _can_be_stored(item: object) -> bool:
    if not isinstance(item, WorstPoint):
        return True
    return all(map(math.isfinite, (item.at, item.level, item.limit, item.margin)))


def to_json(run: RunResult) -> str:
    """The text of results.json. It is ASCII, so it reads the same in every code page."""
    return json.dumps({"format": FORMAT, **plain(run)}, indent=1, allow_nan=False) + "\n"


def load_results(path: str | Path) -> RunResult:
    """Read a results.json that this release or an earlier one wrote."""
    remedy = "give a results.json that --ets-json or --ets-report wrote"
    try:
        stored = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise EtsError(f"{path}: cannot be opened ({error.strerror}): {remedy}") from None
    except (ValueError, RecursionError) as error:
        raise EtsError(f"{path}: is not JSON ({error}): {remedy}") from None
    version = stored.get("format") if isinstance(stored, dict) else None
    if not isinstance(version, int):
        raise EtsError(f"{path}: has no format number: {remedy}")
    if version > FORMAT:
        raise EtsError(
            f"{path}: format {version} is newer than this release reads: upgrade pytest-ets300159"
        )
    try:
        return _adapter().validate_python(stored)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, first["loc"]))
        raise EtsError(f"{path}: {where}: {first['msg']}: {remedy}") from None


def json_schema() -> dict[str, Any]:
    """The JSON Schema of results.json, as published in the docs."""
    schema = _adapter().json_schema()
    schema["properties"] = {"format": {"const": FORMAT}, **schema["properties"]}
    schema["required"].insert(0, "format")
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


@cache
def _adapter() -> TypeAdapter[RunResult]:
    return TypeAdapter(RunResult)
