"""Lets lavapipe rasterise the first part of a pass while it sets up the rest.

It does the two in turn, and the setting up on one thread, unless something makes it hand over what it has so far. A
timestamp does that, and is the only command in a pass that does it without waiting. We never read the times.
"""

import functools
from collections.abc import Iterable
from typing import Any

from .device import TIMESTAMP_FEATURES, get_device
from .native import RenderPass

CHUNK = 16_000  # primitives
_MOST_TIMESTAMPS = 256  # in a pass


@functools.cache
def _timestamps() -> Any:
    """None where the device was not asked for them."""
    device = get_device()
    has_them = device.features.issuperset(TIMESTAMP_FEATURES)
    return device.create_query_set(type="timestamp", count=_MOST_TIMESTAMPS) if has_them else None


class Overlap:
    def __init__(self, render_pass: RenderPass) -> None:
        self._pass, self._timestamps = render_pass, _timestamps()
        self._waiting = 0

    def chunks(
        self, first: int, count: int, first_instance: int, instances: int
    ) -> Iterable[tuple[int, int, int, int]]:
        """A draw call in parts, in order, as first primitive, count, first instance and number of instances."""
        if count * instances < 2 * CHUNK or self._timestamps is None:
            return ((first, count, first_instance, instances),)
        size = max(CHUNK, count * instances // 32)
        if instances == 1:
            return ((first + at, min(size, count - at), first_instance, 1) for at in range(0, count, size))
        step = max(size // count, 1)
        return ((first, count, first_instance + at, min(step, instances - at)) for at in range(0, instances, step))

    def count(self, primitives: int) -> None:
        """After each draw."""
        self._waiting += primitives
        if 4 * self._waiting > 3 * CHUNK and self._timestamps and self._pass.timestamps < _MOST_TIMESTAMPS:
            self._waiting = 0
            self._pass.write_timestamp(self._timestamps)
