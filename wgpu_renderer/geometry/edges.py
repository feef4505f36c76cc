"""Which triangles meet at each edge of a mesh. Vertices are matched by position, so they need not be shared."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .transforms import unit

Integers = NDArray[np.int64]
Points = NDArray[np.float32]

_CELLS = 1 << 20  # along the mesh's longest side: vertices in one cell are one vertex
# Two close points can be parted by one grid's wall along each axis, but not by all four grids.
_GRID_SHIFTS = (0.5, 0.25, 0.75, 0.0)
_SLIVER = 1e-6  # a triangle's height over its longest side, below which it has no direction


class Edges(NamedTuple):
    """Each row of `ends` is an edge, and that row of `adjacency` has the third corners of its two faces.

    A border has one face and a junction more than two. Both have the same corner twice in `adjacency`, which
    makes them pass for silhouettes from every side: of a junction's faces, two always do lie on one side.
    """

    positions: Points
    ends: NDArray[np.uint32]
    adjacency: NDArray[np.uint32]
    border: NDArray[np.bool_]

    def bends(self) -> NDArray[np.float64]:
        """The angle between the faces' normals in degrees, however they are wound. 0 is flat."""
        start, end, one, other = (self.positions[column] for column in (*self.ends.T, *self.adjacency.T))
        along = (end - start).astype(np.float64)
        cosines = np.einsum("ni,ni->n", unit(np.cross(along, one - start)), unit(np.cross(other - start, along)))
        angles: NDArray[np.float64] = np.degrees(np.arccos(np.clip(cosines, -1, 1)))
        return angles

    def outline(self, crease_angle: float | None, borders: bool) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
        """Ends and adjacency for a `Geometry` that shows silhouettes, and creases and borders from every side."""
        adjacency = self.adjacency
        if crease_angle is not None:
            # Rounding must not make creases of a flat face's diagonals, or of some right angles and not others.
            adjacency = np.where((self.bends() > crease_angle + 0.01)[:, None], adjacency[:, :1], adjacency)
        return (self.ends, adjacency) if borders else (self.ends[~self.border], adjacency[~self.border])


def find_edges(positions: Points, triangles: NDArray[np.uint32]) -> Edges:
    """Triangles that have no area or a corner that is not finite are left out, and repeated ones count once."""
    if not np.isfinite(positions).all():
        triangles = triangles[np.isfinite(positions[triangles]).all(axis=(1, 2))]
    if not len(triangles):
        return Edges(positions[:0], np.zeros((0, 2), np.uint32), np.zeros((0, 2), np.uint32), np.zeros(0, bool))
    used = np.zeros(len(positions), bool)
    used[triangles] = True
    points, places = _welded(positions[used])
    corners = places[np.cumsum(used) - 1][triangles]
    corners = corners[(corners != np.roll(corners, 1, axis=1)).all(axis=1)]

    # Side i of a triangle runs from corner i to the next.
    following = np.roll(corners, -1, axis=1)
    keys = (np.minimum(corners, following) << 32 | np.maximum(corners, following)).ravel()
    keys, adjacency = _without_slivers(keys, np.roll(corners, 1, axis=1).ravel(), *_slivers(points, corners))

    order = np.argsort(keys)
    keys, adjacency = keys[order], adjacency[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    least, most = np.minimum.reduceat(adjacency, starts), np.maximum.reduceat(adjacency, starts)
    counts = np.diff(starts, append=len(keys))
    third = (adjacency != np.repeat(least, counts)) & (adjacency != np.repeat(most, counts))
    junction = np.logical_or.reduceat(third, starts)
    ends = np.stack([keys[starts] >> 32, keys[starts] & 0xFFFFFFFF], axis=1)
    pairs = np.stack([least, np.where(junction, least, most)], axis=1)
    return Edges(points, ends.astype(np.uint32), pairs.astype(np.uint32), least == most)


def _welded(points: Points) -> tuple[Points, Integers]:
    """The distinct points, and each point's place among them. Seams differ in their last digits, so near is equal."""
    scaled = np.array(points.T, np.float64, order="C")
    scaled -= scaled.min(axis=1, keepdims=True)
    scaled *= _CELLS / (scaled.max() or 1.0)
    kept = places = np.arange(len(points))
    for shift in _GRID_SHIFTS:
        x, y, z = (scaled + shift).astype(np.int64)
        keys = x << 42 | y << 21 | z
        if not (np.diff(np.sort(keys)) == 0).any():  # much quicker than finding which
            continue
        order = np.argsort(keys)
        is_new = np.diff(keys[order], prepend=-1) != 0
        cell = np.empty_like(order)
        cell[order] = np.cumsum(is_new) - 1
        first = np.minimum.reduceat(order, np.flatnonzero(is_new))
        kept, places, scaled = kept[first], cell[places], scaled[:, first]
    return points[kept], places


def _slivers(points: Points, corners: Integers) -> tuple[Integers, Integers]:
    """The triangles whose corners lie in a line, and the longest side of each."""
    columns = np.array(points.T, np.float64, order="C")
    a, b, c = (np.take(columns, corner, axis=1) for corner in corners.T)
    ab, bc, ca = (np.einsum("in,in->n", side, side) for side in (b - a, c - b, a - c))
    longest = np.maximum(np.maximum(ab, bc), ca)
    area_squared = ab * ca - np.einsum("in,in->n", b - a, c - a) ** 2  # of the parallelogram
    thin = np.flatnonzero(area_squared <= (_SLIVER * longest) ** 2)
    return thin, np.argmax([ab[thin], bc[thin], ca[thin]], axis=0)


def _without_slivers(
    keys: Integers, adjacency: Integers, slivers: Integers, longest: Integers
) -> tuple[Integers, Integers]:
    """A sliver closes a T-junction. Its short sides get the face beyond its long one, so that it leaves no border."""
    if not len(slivers):
        return keys, adjacency
    sides = 3 * slivers[:, None] + (longest[:, None] + np.arange(3)) % 3  # the long side first
    kept = np.ones(len(keys), bool)
    kept[sides] = False
    neighbours = np.flatnonzero(kept & np.isin(keys, keys[sides[:, 0]]))
    if len(neighbours):
        neighbours = neighbours[np.argsort(keys[neighbours], kind="stable")]
        beyond = neighbours[np.searchsorted(keys[neighbours], keys[sides[:, 0]]) % len(neighbours)]
        # One that lies along a whole edge, with faces on both sides of that, closes nothing.
        closes = (keys[beyond] == keys[sides[:, 0]]) & np.isin(keys[sides[:, 1]], keys[kept])
        adjacency[sides[closes, 1:]] = adjacency[beyond[closes], None]
        kept[sides[closes, 1:]] = True
        kept[beyond[closes]] = False
    return keys[kept], adjacency[kept]
