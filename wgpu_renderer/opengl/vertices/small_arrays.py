"""A few vertices in the program's own memory go into the stream, as if they came between glBegin and glEnd.

Such arrays tend to change with every draw. In the stream they need no buffers of their own, and they join the draws
around them.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from ..context.context import Context
from ..recording import stream
from .pointers import Pointer

MOST_VERTICES = 64


@functools.lru_cache(maxsize=256)
def _blank_block(mode: int, count: int, *given: str) -> tuple[NDArray[np.float32], list[slice]]:
    """With a row for each of a vertex's attributes, and which rows each of the given attributes has.

    They are for that vertex alone, and the position comes last.
    """
    names = [*(name for name in given if name != "position"), "position"]
    block = np.zeros((2 + count * len(names), 5), np.float32)
    block[[0, -1]] = stream.entries_of(stream.BEGINS[mode] + stream.END_ENTRY)
    block[1:-1, 0] = [*(stream.ONCE + stream.TAGS[name] for name in names[:-1]), stream.VERTEX] * count
    block[1:-1, 4] = 1
    return block, [slice(1 + names.index(name), -1, len(names)) for name in given]


def copy_in(
    context: Context, mode: int, count: int, pointers: dict[str, Pointer], indices: Pointer | None, base: int
) -> bool:
    """False, with nothing done, if the arrays need more than the stream has. `base` is added to each index."""
    position = pointers.get("position")
    if position is None or position.buffer or position.form != "float" or "edge" in pointers:
        return False
    first, span, order = base, count, None
    if indices is not None:
        order = indices.elements(0, count)[:, 0]
        least, most = min(numbers := order.tolist()), max(numbers)
        first, span, order = base + least, most - least + 1, order - order.dtype.type(least) if least else order
    if first < 0 or span > 16 * MOST_VERTICES:
        return False
    blank, rows = _blank_block(mode, count, *pointers)
    block = blank.copy()
    for (name, pointer), own in zip(pointers.items(), rows):
        values = pointer.converted(name, pointer.elements(first, span))
        if values.dtype.char == "d":
            values = stream.as_floats(values)
        block[own, 1 : 1 + values.shape[1]] = values if order is None else values.take(order, axis=0)
    if context.stale:
        context.sync()
    context.stream += block.tobytes()
    if context.is_full:
        context.flush(whole=False)
    return True
