"""The primitives of many draws in one list, from which they can be drawn in any order with few calls.

Every vertex names its record, so only a change of state or of vertex layout starts a new draw.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.bsp.nodes import Floats, Integers
from ...geometry.bsp.pieces import Pieces, mix, padded
from ...geometry.buffers import ATTRIBUTES, Geometry, Layout, Vertices, locate
from ...gpu.commands import Draw
from ...state.draw_state import DrawState

_ALL_EDGES = 0b111
_WHOLE = (-1.0, 0.0, 0.0, 0.0)  # the "parent" of a vertex whose triangle was not cut
# A larger buffer is drawn in parts with their vertices numbered anew, where "parent" would point astray.
_MOST_BYTES_WITH_PARENTS = 128 << 20


class Bin(NamedTuple):
    """Vertices of one layout, for primitives with one number of corners."""

    vertices: Vertices
    corners: int


class Pool(NamedTuple):
    """Each array has a row for each primitive."""

    bins: list[Bin]
    bin_numbers: Integers
    draw_numbers: Integers
    indices: NDArray[np.uint32]  # into its bin's vertices; lines and points repeat their last
    flags: NDArray[np.uint8]

    def take(self, rows: Integers) -> "Pool":
        return Pool(self.bins, self.bin_numbers[rows], self.draw_numbers[rows], self.indices[rows], self.flags[rows])

    def sizes(self) -> Integers:
        return np.array([corners for _, corners in self.bins])[self.bin_numbers]

    def corners(self) -> tuple[NDArray[np.float32], Integers]:
        """Positions (n, 3, 3) in their objects' spaces, and each primitive's record."""
        positions, records = np.empty((len(self.flags), 3, 3), np.float32), np.empty(len(self.flags), np.int64)
        for number, (vertices, _) in enumerate(self.bins):
            rows = self.bin_numbers == number
            positions[rows] = vertices.homogeneous()[self.indices[rows], :3]
            records[rows] = vertices.data[self.indices[rows, 0], locate(vertices.layout, "record")[0]]
        return positions, records

    def kinds(self, states: Sequence[DrawState]) -> Integers:
        """Equal for primitives that can share a draw. `states` has one for each of the draws that were pooled."""
        numbers: dict[DrawState, int] = {}
        state_numbers = np.array([numbers.setdefault(state, number) for number, state in enumerate(states)])
        kinds: Integers = state_numbers[self.draw_numbers] * len(self.bins) + self.bin_numbers
        return kinds

    def draws(self, order: Integers, states: Sequence[DrawState], records: NDArray[np.float32]) -> list[Draw]:
        """The primitives in this order."""
        bin_numbers, places, geometries = self.bin_numbers[order], np.empty(len(order), np.int64), []
        for number, (vertices, corners) in enumerate(self.bins):
            chosen = np.flatnonzero(bin_numbers == number)
            places[chosen], rows = np.arange(len(chosen)), order[chosen]
            geometries.append(Geometry(vertices, self.indices.take(rows, axis=0)[:, :corners], self.flags[rows]))
        kinds = self.kinds(states)[order]
        starts = np.flatnonzero(np.diff(kinds, prepend=-1))
        runs = *np.divmod(kinds[starts], len(self.bins)), places[starts], np.diff(starts, append=len(order))
        return [
            Draw(states[state], geometries[number], records, first, count)
            for state, number, first, count in zip(*(column.tolist() for column in runs))
        ]


def primitive_count(draws: Sequence[Draw]) -> int:
    return sum(len(draw.geometry.indices[draw.rows]) * draw.copies for draw in draws)


def pool_key(draws: Sequence[Draw]) -> Hashable:
    """Equal for draws that make the same pool."""
    return tuple((draw.geometry, draw.first, draw.count, len(draw.records), bool(draw.state.units)) for draw in draws)


def _layout(draw: Draw) -> Layout:
    """Texture coordinates that nothing reads would only keep meshes apart."""
    sizes = dict(draw.geometry.vertices.layout) | {"record": 1}
    return tuple(
        (name, sizes[name]) for name in ATTRIBUTES if name in sizes and (draw.state.units or "texcoord" not in name)
    )


def pool_of(draws: Sequence[Draw]) -> Pool:
    """Instances are written out. Records are numbered as if the draws' own were laid end to end."""
    numbers: dict[tuple[Layout, int], int] = {}
    blocks: list[list[NDArray[np.float32]]] = []
    filled: list[int] = []
    rows, first_record = [], 0
    for draw_number, draw in enumerate(draws):
        geometry, layout, copies = draw.geometry, _layout(draw), draw.copies
        number = numbers.setdefault((layout, geometry.indices.shape[1]), len(numbers))
        if number == len(blocks):
            blocks.append([])
            filled.append(0)
        count, offset = len(geometry.vertices), locate(layout, "record")[0]
        columns = [geometry.vertices.get(name) for name, _ in layout]
        data = np.hstack([np.zeros((count, 1), np.float32) if column is None else column for column in columns])
        data = np.tile(data, (copies, 1))
        data[:, offset] += first_record + np.repeat(np.arange(copies), count)
        own = padded(geometry.indices[draw.rows])
        indices = (own + (filled[number] + count * np.arange(copies, dtype=np.uint32))[:, None, None]).reshape(-1, 3)
        # A line that has left its place cannot carry on a stipple pattern.
        flags = np.full(len(own), _ALL_EDGES * (geometry.topology == "triangles"), np.uint8)
        if geometry.flags is not None:
            flags &= geometry.flags[draw.rows]
        rows.append(
            (np.full(len(indices), number), np.full(len(indices), draw_number), indices, np.tile(flags, copies))
        )
        blocks[number].append(data)
        filled[number] += len(data)
        first_record += len(draw.records)
    bins = [Bin(Vertices(np.vstack(block), layout), corners) for (layout, corners), block in zip(numbers, blocks)]
    return Pool(bins, *map(np.concatenate, zip(*rows)))


def cut(pool: Pool, pieces: Pieces, as_points: NDArray[np.bool_]) -> Pool:
    """The pool of a BSP tree's pieces. `as_points` marks the draws that show each boundary edge's start as a point."""
    result = pool.take(pieces.sources)
    is_part = np.bincount(pieces.sources, minlength=len(pool.flags))[pieces.sources] > 1
    edges = pieces.edges[is_part]
    on_boundary = (edges >= 0) & (result.flags[is_part, None] >> edges.clip(0) & 1).astype(bool)
    on_boundary &= ~(as_points[result.draw_numbers[is_part], None] & pieces.is_new()[pieces.indices[is_part]])
    result.flags[is_part] = on_boundary @ np.array([1, 2, 4])

    bins, corner_sources = list(pool.bins), pieces.corner_sources()
    for number, (vertices, corner_count) in enumerate(pool.bins):
        rows = np.flatnonzero(is_part & (result.bin_numbers == number))
        if len(rows):
            corners, renumbered = np.unique(pieces.indices[rows], return_inverse=True)
            result.indices[rows] = len(vertices) + renumbered.reshape(-1, 3)
            parents = pool.indices[corner_sources[corners]]
            grown = _with_corners(vertices, parents, pieces.shares[corners])
            if corner_count == 3:
                grown = _with_parents(grown, corner_sources[corners], parents, pieces.shares[corners])
            bins[number] = Bin(grown, corner_count)
    return result._replace(bins=bins)


def _with_corners(vertices: Vertices, parents: NDArray[np.uint32], shares: Floats) -> Vertices:
    added, record = mix(vertices.data, parents, shares), locate(vertices.layout, "record")[0]
    added[:, record] = vertices.data[parents[:, 0], record]
    return Vertices(np.vstack([vertices.data, added]), vertices.layout)


def _with_parents(vertices: Vertices, sources: Integers, parents: NDArray[np.uint32], shares: Floats) -> Vertices:
    """Tells the last vertices of the triangles that they were cut from: see shaders/vertex/split_triangles.wgsl."""
    _, example, nth = np.unique(sources, return_index=True, return_inverse=True)
    data = np.vstack([vertices.data, vertices.data[parents[example].ravel()]])
    links = np.tile(np.array(_WHOLE, np.float32), (len(data), 1))
    if data.nbytes + links.nbytes > _MOST_BYTES_WITH_PARENTS:
        return vertices
    links[len(vertices) - len(shares) : len(vertices)] = np.column_stack([len(vertices) + 3 * nth, shares])
    return Vertices(np.hstack([data, links]), (*vertices.layout, ("parent", 4)))
