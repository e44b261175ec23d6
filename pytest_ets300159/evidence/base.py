"""What all evidence shares: read-only arrays, and a record of where it came from."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


def freeze(evidence: object, *names: str) -> None:
    """Make a frozen dataclass's arrays read-only, even to the caller; for its `__post_init__`."""
    for name in names:
        if (values := getattr(evidence, name)) is not None:
            array = np.asarray(values, dtype=np.float64)
            if array.flags.writeable:
                array = array.copy()
                array.flags.writeable = False
            object.__setattr__(evidence, name, array)


def require_ascending(values: Floats, name: str) -> None:
    if values.ndim != 1 or not values.size or not np.isfinite(values).all():
        raise ValueError(f"{name} must be one row of finite numbers")
    if (values[1:] <= values[:-1]).any():
        raise ValueError(f"{name} must be strictly ascending")


def require_shape(shape: tuple[int, ...], **arrays: Floats | None) -> None:
    for name, array in arrays.items():
        if array is not None and array.shape != shape:
            raise ValueError(f"{name} has shape {array.shape}, not {shape}")


@dataclass(frozen=True)
class FileDigest:
    """A file that was read. `name` is as the campaign gives it, with forward slashes."""

    name: str
    sha256: str


@dataclass(frozen=True)
class Origin:
    """Where evidence came from and what was done to it, for the report."""

    name: str = "data"
    files: tuple[FileDigest, ...] = ()
    """The measurement file, and every table that corrected it."""
    instrument: str | None = None
    corrections: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """Things that a reader should know, such as the shift to the beam peak."""
    doubts: tuple[str, ...] = ()
    """Why the levels may read low, each with its remedy. Such evidence can fail but not pass."""
