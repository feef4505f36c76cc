"""OpenGL's ten primitive modes as points, lines and triangles (OpenGL 1.5, section 2.6.1 and table 2.12)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

POINTS, LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN, QUADS, QUAD_STRIP, POLYGON = range(10)
CORNERS = (1, 2, 2, 2, 3, 3, 3, 3, 3, 3)  # of the primitives that each mode becomes

Integers = NDArray[np.int64]


class Assembled(NamedTuple):
    indices: Integers
    flags: NDArray[np.uint8]  # as in Geometry
    counts: Integers  # primitives in each block


def primitive_counts(mode: int, lengths: Integers) -> Integers:
    """How many points, lines or triangles come of blocks of these many vertices."""
    if mode in (POINTS, LINES, TRIANGLES):
        return lengths // CORNERS[mode]
    if mode == LINE_LOOP:
        return np.where(lengths > 1, lengths, 0)
    if mode == QUADS:
        return lengths // 4 * 2
    if mode == QUAD_STRIP:
        return np.maximum(lengths // 2 - 1, 0) * 2
    return np.maximum(lengths - (CORNERS[mode] - 1), 0)


# Each row is a triangle's corners, then its boundary bits.
_QUAD = np.array([[0, 1, 3, 0b101], [1, 2, 3, 0b011]])
_STRIP_QUAD = np.array([[2, 0, 3, 0b101], [0, 1, 3, 0b011]])
_STRIP_TRIANGLE = np.array([[0, 1, 2], [1, 0, 2]])


def _packed(mode: int, starts: Integers, lengths: Integers) -> tuple[Integers, NDArray[np.uint8]] | None:
    """Indices and flags, if the blocks are whole primitives that follow one another, and so are as good as one."""
    size, total = 4 if mode == QUADS else CORNERS[mode], int(lengths.sum())
    if not total or starts[-1] + lengths[-1] - starts[0] != total or (size > 1 and (lengths % size).any()):
        return None
    rows = np.arange(starts[0], starts[0] + total).reshape(-1, size)
    if mode == QUADS:
        return rows[:, _QUAD[:, :3]].reshape(-1, 3), np.tile(_QUAD[:, 3].astype(np.uint8), len(rows))
    return rows, np.full(len(rows), 0b111 if size == 3 else 0, np.uint8)


def assemble(mode: int, starts: Integers, lengths: Integers, edge_flags: NDArray[np.bool_] | None = None) -> Assembled:
    """Assemble many blocks of one mode, in rising order. `edge_flags` has an entry for each vertex."""
    counts = primitive_counts(mode, lengths)
    total = int(counts.sum())
    if mode in (POINTS, LINES, TRIANGLES, QUADS) and edge_flags is None and (packed := _packed(mode, starts, lengths)):
        return Assembled(*packed, counts)
    first = np.repeat(starts, counts)
    nth = np.arange(total) - np.repeat(np.cumsum(counts) - counts, counts)
    flags: NDArray[np.integer] = np.full(total, 0b111 if CORNERS[mode] == 3 else 0, np.uint8)
    if mode in (POINTS, LINES, TRIANGLES):
        indices = (first + nth * CORNERS[mode])[:, None] + np.arange(CORNERS[mode])
    elif mode in (LINE_STRIP, LINE_LOOP):
        indices = np.stack([first + nth, first + (nth + 1) % np.repeat(lengths, counts)], axis=1)
        flags = np.minimum(nth, 1)
    elif mode == TRIANGLE_STRIP:
        indices = (first + nth)[:, None] + _STRIP_TRIANGLE[nth & 1]
    elif mode == TRIANGLE_FAN:
        indices = np.stack([first, first + nth + 1, first + nth + 2], axis=1)
    elif mode == POLYGON:
        indices = np.stack([first + nth + 1, first + nth + 2, first], axis=1)
        flags = 1 | (nth == np.repeat(counts, counts) - 1) << 1 | (nth == 0) << 2
    else:
        pattern, step = (_QUAD, 4) if mode == QUADS else (_STRIP_QUAD, 2)
        rows = pattern[nth & 1]
        indices, flags = (first + (nth >> 1) * step)[:, None] + rows[:, :3], rows[:, 3]
    if edge_flags is not None and mode in (TRIANGLES, QUADS, POLYGON):
        flags = flags & (edge_flags[indices] @ np.array([1, 2, 4]))
    return Assembled(indices, flags.astype(np.uint8), counts)
