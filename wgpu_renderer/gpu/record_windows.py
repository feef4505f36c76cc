"""Cuts geometry whose vertices name their records into parts that each need only one window of them. Needs no GPU.

llvmpipe reads a record from a uniform binding several times as fast as from storage.
"""

import bisect
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..geometry.buffers import Geometry, locate
from .program import RECORD_WINDOW

_STEP = RECORD_WINDOW * 7 // 8  # windows overlap, since a primitive's vertices may name different records
_LEAST_PRIMITIVES = 100  # in a part, on average, for another draw call to pay


class Windows(NamedTuple):
    ends: list[int]  # of the parts, in primitives
    bases: list[int]  # each part's first record

    def parts(self, first: int, count: int) -> Iterator[tuple[int, int, int]]:
        """A range of primitives in parts: the first of each, its count, and its window's first record."""
        at, end = bisect.bisect(self.ends, first), min(first + count, self.ends[-1])
        while first < end:
            last = min(self.ends[at], end)
            yield first, last - first, self.bases[at]
            first, at = last, at + 1


def windows_of(geometry: Geometry, record_count: int) -> Windows | None:
    """None if the records are too scattered."""
    if record_count <= RECORD_WINDOW:
        return Windows([len(geometry)], [0])
    named = geometry.vertices.data[:, locate(geometry.vertices.layout, "record")[0]].astype(np.int32)
    corners = named.take(geometry.indices.T)
    bases = corners.min(axis=0) // _STEP * _STEP
    starts = (bases[1:] != bases[:-1]).nonzero()[0] + 1
    if len(starts) * _LEAST_PRIMITIVES > len(geometry) or (corners.max(axis=0) - bases >= RECORD_WINDOW).any():
        return None
    return Windows([*starts.tolist(), len(geometry)], [int(bases[0]), *bases[starts].tolist()])
