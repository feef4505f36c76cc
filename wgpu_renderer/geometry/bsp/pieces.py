"""Turns a BSP tree's polygons back into triangles that meet without cracks.

A plane cuts only the polygons of its own node, so a new corner often lies in the middle of a neighbour's edge. The
rasteriser rounds it off that edge, and pixels fall through. Each such corner is therefore given to the neighbour too.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .nodes import Floats, Integers, ranges, starts_of
from .polygons import Polygons, following

_STEPS = 1 << 30  # places along a line are rounded to this many, so that a corner made twice counts once


class Pieces(NamedTuple):
    """Triangles, lines and points, over corners that are mixes of their source's three."""

    sources: Integers  # the primitive that each piece is part of
    indices: Integers  # (pieces, 3) rows of `shares`; lines and points repeat their last
    edges: NDArray[np.int8]  # (pieces, 3): the source's edge that the edge from each corner lies on, or -1
    shares: Floats  # (corners, 3)

    def is_new(self) -> NDArray[np.bool_]:
        """For each corner, whether a cut made it."""
        return np.count_nonzero(self.shares, axis=1) > 1

    def corner_sources(self) -> Integers:
        result = np.zeros(len(self.shares), np.int64)
        result[self.indices] = self.sources[:, None]
        return result


def padded(indices: NDArray[np.uint32]) -> NDArray[np.uint32]:
    """Three corners for each primitive: lines and points repeat their last."""
    return indices[:, np.minimum(np.arange(3), indices.shape[1] - 1)]


def mix(values: NDArray[np.float32], vertices: NDArray[np.integer], shares: Floats) -> NDArray[np.float32]:
    """Rows of `values` mixed three at a time. A vertex with no share has no say, even if it is not a number."""
    total = np.zeros((len(shares), values.shape[1]))
    with np.errstate(all="ignore"):
        for vertex, share in zip(vertices.T, shares.T[:, :, None]):
            total += np.where(share != 0, share * values[vertex], 0)
        return total.astype(np.float32)


def triangulate(polygons: Polygons, members: Integers, primitives: Floats) -> tuple[Pieces, Integers]:
    """The pieces of these polygons in the same order, and how many each has."""
    sizes, sources, corners = polygons.sizes[members], polygons.sources[members], polygons.corners_of(members)
    points, lines = polygons.corners.take(corners, axis=1).T, polygons.lines[corners]
    shares, is_true = points[:, 3:], np.ones(len(points), bool)
    if polygons.count > polygons.source_count:
        after = following(sizes)
        edge, along = _junctions(points[:, :3], after, _weld(lines, primitives), np.repeat(sizes > 2, sizes))
        shares = shares[edge] + along[:, None] * (shares[after[edge]] - shares[edge])
        sizes = np.add.reduceat(np.bincount(edge), starts_of(sizes))
        lines, is_true = lines[edge], along == 0
    edges = np.where(lines < 3 * polygons.source_count, lines % 3, -1).astype(np.int8)

    indices, counts, centred = _fans(sizes, is_true)
    centres = (np.add.reduceat(shares, starts_of(sizes)) / sizes[:, None])[centred] if len(sizes) else shares
    shares, edges = np.vstack([shares, centres]), np.concatenate([edges, np.full(len(centres), -1, np.int8)])
    onward = np.concatenate([following(sizes), np.full(len(centres), -1)])
    piece_edges = np.where(onward[indices] == np.roll(indices, -1, axis=1), edges[indices], np.int8(-1))
    first = 1 - shares.sum(axis=1)
    first[np.abs(first) < 1e-14] = 0
    return Pieces(np.repeat(sources, counts), indices, piece_edges, np.column_stack([first, shares])), counts


def _weld(lines: Integers, primitives: Floats) -> Integers:
    """Lines numbered from 0, with one number for all source edges that join the same two places."""
    positions = np.ascontiguousarray(primitives.reshape(-1, 3), np.float32) + np.float32(0)  # -0 becomes 0
    places = np.unique(positions.view("V12").ravel(), return_inverse=True)[1].reshape(-1, 3)
    ends = np.roll(places, -1, axis=1)
    pairs = (np.minimum(places, ends) * places.size + np.maximum(places, ends)).ravel()
    names = np.where(lines < len(pairs), pairs[np.minimum(lines, len(pairs) - 1)], -lines)
    return np.unique(names, return_inverse=True)[1]


def _junctions(
    positions: Floats, after: Integers, lines: Integers, is_polygon: NDArray[np.bool_]
) -> tuple[Integers, Floats]:
    """Each edge's start, and then the corners of others that lie along it: the edge, and how far along from 0 to 1."""
    spans = positions[after] - positions
    longest = np.zeros(lines.max() + 1, np.int64)
    by_length = np.argsort(np.abs(spans).sum(axis=1))
    longest[lines[by_length]] = by_length
    origin, direction = positions[longest[lines]], spans[longest[lines]]
    ends = np.stack([np.einsum("nc,nc->n", end - origin, direction) for end in (positions, positions[after])])
    reach = np.full(len(longest), np.finfo(np.float64).tiny)
    np.maximum.at(reach, lines, np.abs(ends).max(axis=0))
    ends /= reach[lines]

    keys = lines * (4 * _STEPS) + np.rint(ends * _STEPS).astype(np.int64)
    _, example, ranks = np.unique(keys.ravel(), return_index=True, return_inverse=True)
    start, end = ranks.reshape(2, -1)
    counts = np.where(is_polygon, np.maximum(np.abs(end - start), 1), 1)
    edge, nth = np.repeat(np.arange(len(lines)), counts), ranges(np.zeros_like(counts), counts)
    along = np.zeros(len(edge))
    added = np.flatnonzero(nth)
    on = edge[added]
    places = ends.ravel()[example[start[on] + nth[added] * np.sign(end - start)[on]]]
    along[added] = (places - ends[0, on]) / (ends[1, on] - ends[0, on])
    return edge, along


def _fans(sizes: Integers, is_true: NDArray[np.bool_]) -> tuple[Integers, Integers, NDArray[np.bool_]]:
    """Triangles, their number in each polygon, and which polygons need a centre (numbered after all corners).

    A fan from a corner between two true corners has no flat triangle. Where there is none such, the centre serves.
    """
    starts, after = starts_of(sizes), following(sizes)
    suits = is_true[after]
    suits[after] &= is_true
    polygon = np.repeat(np.arange(len(sizes)), sizes)
    hubs = sizes.copy()
    np.minimum.at(hubs, polygon[suits], (np.arange(len(polygon)) - starts[polygon])[suits])
    centred = hubs == sizes
    counts = np.where(centred, sizes, np.maximum(sizes - 2, 1))

    polygon, nth = np.repeat(np.arange(len(sizes)), counts), ranges(np.zeros_like(counts), counts)
    size = sizes[polygon, None]
    steps = np.stack([np.zeros_like(nth), nth + 1, nth + 2], axis=1)
    steps = np.where(size > 2, steps, np.minimum(steps, size - 1))
    indices = starts[polygon, None] + (hubs[polygon, None] + steps) % size
    indices[:, 0] = np.where(centred[polygon], (len(is_true) + np.cumsum(centred) - 1)[polygon], indices[:, 0])
    return indices, counts, centred
