"""Makes vertices, primitives and instances of the elements of vertex arrays."""

import functools
import itertools
import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.assembly import (
    CORNERS,
    LINES,
    POINTS,
    POLYGON,
    QUAD_STRIP,
    QUADS,
    TRIANGLES,
    assemble,
    primitive_counts,
)
from ...geometry.buffers import Geometry, Vertices
from ...state.shaders import PADDING, Instances
from ..base.enums import GL
from ..recording.quad_diagonals import turn_diagonals
from .pointers import Pointer

_MOST_POOLED = 2048  # vertices or corners; see recording/pooling.py
_MOST_REFILLED = 256  # vertices


class Primitives:
    """The order of some vertices, counted from the least one. It is cut wherever it has the index `restart`."""

    def __init__(
        self, mode: int, count: int, order: NDArray[Any] | None, turned: bool, restart: int | None = None
    ) -> None:
        self.mode, self.turned = mode, turned
        self.ends = np.array([count])
        if order is not None and restart is not None:
            cuts = np.flatnonzero(order.astype(np.uint32) == restart)
            order, self.ends = np.delete(order, cuts), np.append(cuts, count) - np.arange(len(cuts) + 1)
        self.first, self.count = 0, int(self.ends[-1])
        if order is not None and len(order):
            self.first, self.count = int(order.min()), int(order.max() - order.min()) + 1
        self.order = None if order is None else order.astype(np.uint32) - np.uint32(self.first)

    def over(self, vertices: Vertices, edge_flags: NDArray[np.bool_] | None) -> Geometry:
        return Geometry(vertices, *(self._unflagged if edge_flags is None else self._assembled(edge_flags)))

    @functools.cached_property
    def _unflagged(self) -> tuple[NDArray[Any], NDArray[np.uint8] | None]:
        return self._assembled(None)

    def _assembled(self, edge_flags: NDArray[np.bool_] | None) -> tuple[NDArray[Any], NDArray[np.uint8] | None]:
        order, corners, length = self.order, CORNERS[self.mode], int(self.ends[-1])
        if self.mode in (POINTS, LINES, TRIANGLES) and edge_flags is None and len(self.ends) == 1:
            order = np.arange(length, dtype=np.uint32) if order is None else order
            return order[: length - length % corners].reshape(-1, corners), None
        flags = edge_flags if edge_flags is None or order is None else edge_flags[order]
        lengths = np.diff(self.ends, prepend=0)
        made = assemble(self.mode, self.ends - lengths, lengths, flags)
        if self.turned:
            turn_diagonals(made.indices, np.arange(0, len(made.indices), 2))
        return made.indices.astype(np.uint32) if order is None else order[made.indices], made.flags

    def numbered(self, geometry: Geometry) -> Geometry:
        """For gl_PrimitiveID: each corner is a vertex of its own, with the number of the primitive that it came of."""
        counts = primitive_counts(self.mode, np.diff(self.ends, prepend=0))
        numbers = np.arange(len(geometry)) // (2 if self.mode in (QUADS, QUAD_STRIP) else 1)
        if self.mode == POLYGON:
            numbers = np.arange(np.count_nonzero(counts)).repeat(counts[counts > 0])
        column = numbers.astype(np.uint32).view(np.float32).repeat(CORNERS[self.mode])
        data = np.column_stack([geometry.vertices.data[geometry.indices.ravel()], column])
        vertices = Vertices(data, (*geometry.vertices.layout, ("primitive_id", 1)))
        return Geometry(vertices, np.arange(len(data)).reshape(geometry.indices.shape), geometry.flags)


class Fetched:
    """The vertices that some arrays hold, and the geometry that each order has made of them."""

    def __init__(
        self, pointers: dict[str, Pointer], arrays: list[NDArray[Any]], numbers: range | None, counts_primitives: bool
    ) -> None:
        self._counts_primitives = counts_primitives
        columns = {name: pointer.converted(name, array) for (name, pointer), array in zip(pointers.items(), arrays)}
        edges = columns.pop("edge", None)
        if numbers is not None:
            columns["vertex_id"] = np.arange(numbers.start, numbers.stop, dtype=np.uint32).view(np.float32)
        self.vertices, self.edge_flags = Vertices.of(**columns), None if edges is None else edges[:, 0] != 0
        self._geometries: weakref.WeakKeyDictionary[Primitives, Geometry] = weakref.WeakKeyDictionary()

    def geometry(self, primitives: Primitives) -> Geometry:
        found = self._geometries.get(primitives)
        if found is None:
            found = primitives.over(self.vertices, self.edge_flags)
            found = self._geometries[primitives] = primitives.numbered(found) if self._counts_primitives else found
            # Many draws may share the vertices, and only one of them should copy them.
            found.is_new = len(self._geometries) == 1 and max(len(found.vertices), found.indices.size) <= _MOST_POOLED
        return found


class Refill:
    """Reads a small geometry again, for programs that rewrite a buffer object before each draw."""

    def __init__(self, geometry: Geometry, pointers: dict[str, Pointer], first: int) -> None:
        self.geometry, self.pointers, self._first = geometry, pointers, first

    @classmethod
    def of(cls, geometry: Geometry, pointers: dict[str, Pointer], first: int) -> "Refill | None":
        """None unless the vertices are few, and are copies of whole floats."""
        vertices = geometry.vertices
        if max(len(vertices), len(geometry)) > _MOST_REFILLED or pointers.keys() != dict(vertices.layout).keys():
            return None
        are_floats = all(
            p.type == GL.FLOAT and p.offset >= 0 and not (p.offset | p.stride) % 4 for p in pointers.values()
        )
        return cls(geometry, pointers, first) if are_floats else None

    @functools.cached_property
    def _words(self) -> list[tuple[Any, int, NDArray[np.intp]]]:
        """For neighbouring attributes in one buffer: that, the bytes that it must have, and each float's place."""
        vertices, found = self.geometry.vertices, []
        rows = np.arange(self._first, self._first + len(vertices))[:, None]
        for buffer, run in itertools.groupby((self.pointers[name] for name, _ in vertices.layout), lambda p: p.buffer):
            words = np.hstack([(p.offset + rows * (p.stride or p.width)) // 4 + np.arange(p.items) for p in run])
            found.append((buffer, 4 * int(words.max()) + 4, words))
        return found

    def read(self) -> bool:
        """Makes a new `geometry`, unless a buffer is mapped or too short."""
        parts, old = [], self.geometry
        for buffer, end, words in self._words:
            if buffer.mapped or len(buffer.data) < end:
                return False
            parts.append(buffer.data[:end].view(np.float32).take(words))
        data = parts[0] if len(parts) == 1 else np.concatenate(parts, axis=1)
        self.geometry = Geometry(Vertices(data, old.vertices.layout), old.indices, old.flags)
        self.geometry.is_new = True
        return True


def instance_rows(pointers: dict[str, Pointer], arrays: list[NDArray[Any]], count: int) -> Instances:
    rows = np.zeros((count, len(pointers), 4), np.float32)
    for place, ((name, pointer), array) in enumerate(zip(pointers.items(), arrays)):
        values = pointer.converted(name, array).astype(np.float32, copy=False)
        rows[:, place, 3] = np.uint32(1).view(np.float32) if pointer.form == "integer" else 1
        rows[:, place, : values.shape[1]] = values[np.arange(count) // pointer.divisor]
    return Instances(count, rows.tobytes() + bytes(-rows.nbytes % PADDING))
