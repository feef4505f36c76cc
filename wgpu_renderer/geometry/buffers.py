"""Vertices and primitives in the form that the GPU takes. Each object is uploaded once, so it must not change."""

from collections.abc import Iterator, Sequence
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..limits import MAX_VERTEX_ATTRIBUTES

Topology = Literal["points", "lines", "triangles"]
Layout = tuple[tuple[str, int], ...]  # attribute names and sizes, in memory order

# "record" picks one of a draw's records, for vertices that do not all share a matrix and material.
# For "parent", see shaders/vertex/split_triangles.wgsl.
ATTRIBUTES = (
    "position", "normal", "color", "secondary", "fog", "record", "texcoord0", "texcoord1", "texcoord2", "texcoord3",
    "parent",
)  # fmt: skip
# Only a program's own vertex shader reads the rest. Generic attribute 0 is the position, as in OpenGL. The columns of
# INTEGERS, "vertex_id" and "primitive_id" hold the bits of 32-bit integers.
GENERICS = ("position", *(f"generic{index}" for index in range(1, MAX_VERTEX_ATTRIBUTES)))
INTEGERS = tuple(f"integer{index}" for index in range(MAX_VERTEX_ATTRIBUTES))
# "point_size" is in place of the state's size, which must then be the largest and no less than 3.
ALL_ATTRIBUTES = (*ATTRIBUTES, *GENERICS[1:], *INTEGERS, "vertex_id", "primitive_id", "point_size")
_PLACES = {name: place for place, name in enumerate(ALL_ATTRIBUTES)}
_TOPOLOGIES: dict[int, Topology] = {1: "points", 2: "lines", 3: "triangles"}


class Vertices:
    """Interleaved float32 attributes. Missing components are 0, and a missing fourth is 1."""

    def __init__(self, data: NDArray[np.float32], layout: Layout) -> None:
        self.data = data
        self.layout = layout

    @classmethod
    def of(cls, **attributes: ArrayLike | None) -> "Vertices":
        """Interleave arrays of (count, size), named as in ALL_ATTRIBUTES. None leaves one out."""
        names = sorted(attributes.keys() & _PLACES.keys(), key=_PLACES.__getitem__)
        columns = {name: np.asarray(attributes[name]) for name in names if attributes[name] is not None}
        arrays = [column[:, None] if column.ndim == 1 else column for column in columns.values()]
        with np.errstate(over="ignore", invalid="ignore"):
            data = np.ascontiguousarray(np.concatenate(arrays, axis=1, dtype=np.float32, casting="unsafe"))
        return cls(data, tuple((name, array.shape[1]) for name, array in zip(columns, arrays)))

    def __len__(self) -> int:
        return len(self.data)

    def get(self, name: str) -> NDArray[np.float32] | None:
        offset, size = locate(self.layout, name)
        return self.data[:, offset : offset + size] if size else None

    def homogeneous(self, name: str = "position") -> NDArray[np.float32]:
        """An attribute with all four components."""
        offset, size = locate(self.layout, name)
        result = np.zeros((len(self), 4), np.float32)
        result[:, 3] = 1
        result[:, :size] = self.data[:, offset : offset + size]
        return result

    def positions_at(self, indices: NDArray[np.uint32]) -> NDArray[np.float64]:
        """The homogeneous position for each index, without converting the other vertices."""
        chosen = Vertices(self.data[indices.ravel(), : self.layout[0][1]], self.layout[:1])
        return chosen.homogeneous().astype(np.float64).reshape(*indices.shape, 4)


def locate(layout: Layout, name: str) -> tuple[int, int]:
    """An attribute's offset and size in floats; (0, 0) if it is absent."""
    offset = 0
    for other, size in layout:
        if other == name:
            return offset, size
        offset += size
    return 0, 0


class Geometry:
    """Points, lines or triangles: `indices` is (count, 1, 2 or 3), with the provoking vertex last.

    `flags` has a uint8 for each primitive. In a triangle, bit i says that the edge from corner i is a boundary, to be
    drawn in the line and point modes (default: all). In a line, 1 says that it carries on the stipple pattern of the
    line before (default: none does).

    `adjacency` is for lines: the third vertices of the two triangles beside each, the first of which runs along the
    line and the second against it. Such lines are drawn only where they are silhouettes.

    Geometries with the same `index_owner` have equal indices, which are then uploaded once for all of them.
    """

    is_new = False  # it is small, was made from a program's arrays, and has not been drawn yet

    def __init__(
        self,
        vertices: Vertices,
        indices: ArrayLike,
        flags: NDArray[np.uint8] | None = None,
        adjacency: NDArray[np.uint32] | None = None,
        is_transient: bool = False,
        index_owner: object = None,
    ) -> None:
        self.vertices = vertices
        self.indices: NDArray[np.uint32] = np.ascontiguousarray(indices, np.uint32)
        self.flags = flags
        self.adjacency = adjacency
        self.is_transient = is_transient  # it will not be drawn in a later frame, and so is not kept
        self.index_owner = index_owner
        self.topology = _TOPOLOGIES[self.indices.shape[1]]

    def __len__(self) -> int:
        return len(self.indices)

    def pieces(self, most: int) -> Iterator["Geometry"]:
        """The same primitives, `most` at a time, each piece with only the vertices that it uses."""
        corners = self.indices if self.adjacency is None else np.hstack([self.indices, self.adjacency])
        width = self.indices.shape[1]
        for first in range(0, len(self), most):
            part = corners[first : first + most]
            used = np.zeros(len(self.vertices), bool)
            used[part] = True
            renumbered = (np.cumsum(used, dtype=np.uint32) - np.uint32(1))[part]
            yield Geometry(
                Vertices(self.vertices.data[used], self.vertices.layout),
                renumbered[:, :width],
                None if self.flags is None else self.flags[first : first + most],
                None if self.adjacency is None else renumbered[:, width:],
            )


def joined(geometries: Sequence[Geometry]) -> Geometry:
    """Geometries of one layout and topology as one, which is transient."""
    counts, lengths = [len(each.vertices.data) for each in geometries], [len(each.indices) for each in geometries]
    vertices = Vertices(np.concatenate([each.vertices.data for each in geometries]), geometries[0].vertices.layout)
    starts = (np.cumsum(counts) - counts).repeat(lengths)
    indices = np.concatenate([each.indices for each in geometries]) + starts[:, None]
    flags = None
    if any(each.flags is not None for each in geometries):
        usual = 7 if geometries[0].topology == "triangles" else 0
        flags = np.concatenate([np.full(len(g), usual, np.uint8) if g.flags is None else g.flags for g in geometries])
    return Geometry(vertices, indices, flags, is_transient=True)
