"""Makes vertices, primitives and instances of the elements of vertex arrays."""

import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.assembly import CORNERS, LINES, POINTS, TRIANGLES, assemble
from ...geometry.buffers import Geometry, Vertices
from ...state.shaders import PADDING, Instances
from ..recording.quad_diagonals import turn_diagonals
from .pointers import Pointer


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
        order, corners, length = self.order, CORNERS[self.mode], int(self.ends[-1])
        if self.mode in (POINTS, LINES, TRIANGLES) and edge_flags is None and len(self.ends) == 1:
            order = np.arange(length, dtype=np.uint32) if order is None else order
            return Geometry(vertices, order[: length - length % corners].reshape(-1, corners))
        flags = edge_flags if edge_flags is None or order is None else edge_flags[order]
        lengths = np.diff(self.ends, prepend=0)
        made = assemble(self.mode, self.ends - lengths, lengths, flags)
        if self.turned:
            turn_diagonals(made.indices, np.arange(0, len(made.indices), 2))
        return Geometry(vertices, made.indices if order is None else order[made.indices], made.flags)


class Fetched:
    """The vertices that some arrays hold, and the geometry that each order has made of them."""

    def __init__(self, pointers: dict[str, Pointer], arrays: list[NDArray[Any]], numbers: range | None) -> None:
        columns = {name: pointer.converted(name, array) for (name, pointer), array in zip(pointers.items(), arrays)}
        edges = columns.pop("edge", None)
        if numbers is not None:
            columns["vertex_id"] = np.arange(numbers.start, numbers.stop, dtype=np.uint32).view(np.float32)
        self.vertices, self.edge_flags = Vertices.of(**columns), None if edges is None else edges[:, 0] != 0
        self._geometries: weakref.WeakKeyDictionary[Primitives, Geometry] = weakref.WeakKeyDictionary()

    def geometry(self, primitives: Primitives) -> Geometry:
        found = self._geometries.get(primitives)
        if found is None:
            found = self._geometries[primitives] = primitives.over(self.vertices, self.edge_flags)
        return found


def instance_rows(pointers: dict[str, Pointer], arrays: list[NDArray[Any]], count: int) -> Instances:
    rows = np.zeros((count, len(pointers), 4), np.float32)
    for place, ((name, pointer), array) in enumerate(zip(pointers.items(), arrays)):
        values = pointer.converted(name, array).astype(np.float32, copy=False)
        rows[:, place, 3] = np.uint32(1).view(np.float32) if pointer.form == "integer" else 1
        rows[:, place, : values.shape[1]] = values[np.arange(count) // pointer.divisor]
    return Instances(count, rows.tobytes() + bytes(-rows.nbytes % PADDING))
