"""Convex polygons that planes cut, many at a time. A line is a polygon of two corners, and a point of one."""

import numpy as np
from numpy.typing import NDArray

from .nodes import Floats, Integers, ranges, starts_of

# A corner this near a plane lies in it: a few float32 steps of its coordinates, but never much of its triangle's size.
_ROUNDING = 1e-6
_MOST_OF_SIZE = 1e-3
_FLOAT64_ROUNDING = 1e-13


def following(counts: Integers) -> Integers:
    """For polygons' corners laid end to end, the place of the next corner round."""
    ends = np.cumsum(counts)
    result = np.arange(1, counts.sum() + 1)
    result[ends - 1] = ends - counts
    return result


def _written(array: NDArray, at: int, values: NDArray) -> NDArray:
    """The array, or a longer one, with values from `at` on along its last axis."""
    end = at + values.shape[-1]
    if end > array.shape[-1]:
        longer = np.empty((*array.shape[:-1], 2 * end), array.dtype)
        longer[..., :at] = array[..., :at]
        array = longer
    array[..., at:end] = values
    return array


class Polygons:
    """A store that only grows. Polygons are known by number, and the first ones are the primitives given.

    A column of `corners` is x, y, z and the shares of the source's second and third corners. `lines` names the
    straight line that the edge from a corner lies on: 3 * source + edge, or a higher number for a cut.
    """

    def __init__(self, primitives: Floats, sizes: Integers) -> None:
        self.source_count = self.count = len(primitives)
        used = np.arange(3) < sizes[:, None]
        shares = np.broadcast_to(np.eye(3)[:, 1:], (self.count, 3, 2))
        self.corners: Floats = np.ascontiguousarray(np.concatenate([primitives, shares], axis=2)[used].T)
        self.lines: Integers = np.flatnonzero(used)
        self._corner_count = len(self.lines)
        self.starts, self.sizes, self.sources = starts_of(sizes), sizes, np.arange(self.count)
        reach = np.abs(primitives).max(axis=(1, 2))
        self._least_tolerance = _FLOAT64_ROUNDING * reach
        self._most_tolerance = _MOST_OF_SIZE * np.ptp(primitives, axis=1).max(axis=1)
        self._most_tolerance[sizes == 1] = np.inf
        self.tolerances = self._tolerances(reach, self.sources)

    def _tolerances(self, reach: Floats, sources: Integers) -> Floats:
        return np.minimum(_ROUNDING * reach, self._most_tolerance[sources]) + self._least_tolerance[sources]

    def corners_of(self, polygons: Integers) -> Integers:
        return ranges(self.starts[polygons], self.sizes[polygons])

    def position(self, polygons: Integers, corner: Integers | int) -> Floats:
        """(3, ...) for one corner of each, counted round and round."""
        return self.corners[:3].take(self.starts[polygons] + corner % self.sizes[polygons], axis=1)

    def _heights(self, polygons: Integers, planes: Floats) -> Floats:
        """Of each corner over its polygon's plane; `planes` is (4, polygons). Zero within the tolerance."""
        sizes = self.sizes[polygons]
        x, y, z = self.corners[:3].take(self.corners_of(polygons), axis=1)
        a, b, c, d = np.repeat(planes, sizes, axis=1)
        heights: Floats = a * x + b * y + c * z + d
        heights[np.abs(heights) <= np.repeat(self.tolerances[polygons], sizes)] = 0
        return heights

    def sides(self, polygons: Integers, planes: Floats) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """Whether each polygon reaches in front of its plane, and whether behind it."""
        heights, starts = self._heights(polygons, planes), starts_of(self.sizes[polygons])
        return np.logical_or.reduceat(heights > 0, starts), np.logical_or.reduceat(heights < 0, starts)

    def split(self, polygons: Integers, planes: Floats) -> tuple[Integers, Integers]:
        """The front and back parts of polygons that reach both sides of their planes."""
        sizes, corners = self.sizes[polygons], self.corners_of(polygons)
        starts, after = starts_of(sizes), following(sizes)
        heights = self._heights(polygons, planes)
        crosses = np.sign(heights) * np.sign(heights[after]) < 0
        crosses[starts[sizes == 2] + 1] = False  # a line has no way back

        # Each corner, and after it the place where its edge crosses the plane.
        points = np.repeat(self.corners.take(corners, axis=1), 2, axis=1)
        edges = np.flatnonzero(crosses)
        share = heights[edges] / (heights[edges] - heights[after[edges]])
        points[:, 2 * edges + 1] += share * (points[:, 2 * after[edges]] - points[:, 2 * edges])
        lines = self.lines[corners]
        cuts = np.repeat(3 * self.source_count + polygons, sizes)

        parts = []
        for height in (heights, -heights):
            leaves = height[after] < 0
            kept = np.stack([height >= 0, crosses], axis=1).ravel()
            onward = np.stack([np.where(leaves & (height == 0), cuts, lines), np.where(leaves, cuts, lines)], axis=1)
            counts = np.add.reduceat(kept, 2 * starts, dtype=np.int64)
            parts.append(self._add(points[:, kept], onward.ravel()[kept], counts, self.sources[polygons]))
        return parts[0], parts[1]

    def _add(self, corners: Floats, lines: Integers, sizes: Integers, sources: Integers) -> Integers:
        first, starts = self.count, starts_of(sizes)
        reach = np.maximum.reduceat(np.abs(corners[:3]).max(axis=0), starts)
        self.corners = _written(self.corners, self._corner_count, corners)
        self.lines = _written(self.lines, self._corner_count, lines)
        self.starts = _written(self.starts, first, starts + self._corner_count)
        self.sizes = _written(self.sizes, first, sizes)
        self.sources = _written(self.sources, first, sources)
        self.tolerances = _written(self.tolerances, first, self._tolerances(reach, sources))
        self._corner_count += len(lines)
        self.count += len(sizes)
        return np.arange(first, self.count)
