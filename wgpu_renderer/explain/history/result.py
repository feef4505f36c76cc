"""What a pixel's history is made of. docs/explain.md lists the keys."""

import dataclasses
import json
import math
from typing import Any

from .table import as_table


@dataclasses.dataclass(frozen=True, repr=False)
class History:
    """Print it for a table. Colours are lists of floats from 0 to 1, and pixels count from the top left."""

    pixel: tuple[int, int]
    color: list[float]  # in the picture
    samples: int
    fragments: list[dict[str, Any]]
    clears: list[dict[str, Any]]  # and whatever else set the pixel without a fragment
    notes: list[str]  # what could not be explained

    def to_json(self) -> str:
        """JSON has no infinity and no NaN, so they become null."""
        return json.dumps(_finite(vars(self)), allow_nan=False)

    def __repr__(self) -> str:
        return as_table(vars(self))


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_finite, value))
    return None if isinstance(value, float) and not math.isfinite(value) else value


def plain(values: Any) -> Any:
    """Python's own numbers and lists, without the digits that single precision does not have."""
    values = values.tolist() if hasattr(values, "tolist") else values
    if isinstance(values, list | tuple):
        return list(map(plain, values))
    return float(f"{values:.8g}") + 0.0 if isinstance(values, float) else values
