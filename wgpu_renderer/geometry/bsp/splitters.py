"""Chooses a plane for every open node of a BSP tree at once.

Polygons' own planes are not enough: on a convex mesh each has all the others behind it, and the tree becomes a chain.
So planes that stand upright on an edge, and planes square to an axis, compete with them.
"""

import numpy as np
from numpy.typing import NDArray

from .nodes import Floats, Integers, ranges, starts_of
from .polygons import Polygons

# Candidates of each kind (own, upright, axial) for nodes of up to so many polygons. Large nodes decide most.
_CANDIDATES = ((2, (2, 2, 0)), (8, (6, 6, 0)), (128, (10, 14, 2)), (np.inf, (8, 32, 8)))
_SAMPLE = 128  # a larger node is judged on this many of its polygons, and a sixteenth of the rest
_COST_OF_A_NODE = 0.2  # where a cut costs 1. Less gives fewer cuts, in a deeper tree that takes longer to build
_BLOCK = 1 << 15  # heights worked out together, so that they stay in the cache
NO_OWNER = -1


def own_normals(primitives: Floats, sizes: Integers, random: np.random.Generator) -> Floats:
    """(3, n) unit normals. A line or a point lies in many planes, and gets any one."""
    first, second = (primitives[:, 1:] - primitives[:, :1]).transpose(1, 0, 2)
    first = np.where(sizes[:, None] > 1, first, random.normal(size=first.shape))
    second = np.where(sizes[:, None] > 2, second, random.normal(size=first.shape))
    return _unit(np.cross(first, second).T)


def _unit(vectors: Floats) -> Floats:
    length = np.sqrt((vectors * vectors).sum(axis=0))
    return vectors / np.where(length > 0, length, 1.0)


class Splitters:
    def __init__(self, polygons: Polygons, normals: Floats, random: np.random.Generator) -> None:
        self._polygons, self._normals, self._random = polygons, normals, random

    def choose(self, members: Integers, counts: Integers, must_own: NDArray[np.bool_]) -> tuple[Floats, Integers]:
        """Planes (4, nodes), and the place in `members` of the polygon whose plane each is, or NO_OWNER.

        `members` lists the polygons node by node.
        """
        starts = starts_of(counts)
        planes, owners = np.empty((4, len(counts))), starts.copy()
        alone = np.flatnonzero(counts == 1)
        planes[:, alone] = self._planes(members[starts[alone]][None], (1, 0, 0))[:, 0]
        least: float = 1
        for most, kinds in _CANDIDATES:
            nodes = np.flatnonzero((counts > least) & (counts <= most))
            least = most
            if not len(nodes):
                continue
            # Evenly spaced from a random start, so that a small node tries each of its polygons.
            spread = np.concatenate([np.arange(count) / max(count, 1) for count in kinds])[:, None]
            shift = np.repeat(self._random.random((3, len(nodes))), kinds, axis=0)
            places = starts[nodes] + ((spread + shift) % 1 * counts[nodes]).astype(np.int64)
            candidates = self._planes(members[places], kinds)
            costs = self._costs(candidates, members, starts[nodes], counts[nodes], kinds[0])
            costs[kinds[0] :, must_own[nodes]] = np.inf
            best, each = costs.argmin(axis=0), np.arange(len(nodes))
            planes[:, nodes] = candidates[:, best, each]
            owners[nodes] = np.where(best < kinds[0], places[best, each], NO_OWNER)
        return planes, owners

    def _planes(self, chosen: Integers, kinds: tuple[int, int, int]) -> Floats:
        """(4, candidates, nodes), each through a corner of its chosen polygon."""
        own, upright, axial = kinds
        corner = self._random.integers(60, size=chosen.shape)
        point = self._polygons.position(chosen, corner)
        normals = self._normals.take(self._polygons.sources[chosen], axis=1)
        rows = slice(own, own + upright)
        edge = self._polygons.position(chosen[rows], corner[rows] + 1) - point[:, rows]
        normals[:, rows] = np.where(edge.any(axis=0), _unit(np.cross(edge, normals[:, rows], axis=0)), normals[:, rows])
        normals[:, own + upright :] = np.arange(3)[:, None, None] == self._random.integers(
            3, size=(axial, chosen.shape[1])
        )
        return np.concatenate([normals, -(normals * point).sum(axis=0)[None]])

    def _costs(self, planes: Floats, members: Integers, starts: Integers, counts: Integers, own: int) -> Floats:
        """Cuts for each polygon that the larger side is rid of, as (candidates, nodes)."""
        sampled = np.minimum(counts, _SAMPLE + (counts - _SAMPLE) // 16)
        node = np.repeat(np.arange(len(counts)), sampled)
        stratum = ranges(np.zeros_like(sampled), sampled) + self._random.random(len(node))
        nth = np.minimum((stratum * (counts / sampled)[node]).astype(np.int64), counts[node] - 1)
        sample = members[starts[node] + nth]

        in_front, behind = np.empty((2, planes.shape[1], len(sample)), bool)
        step = _BLOCK // planes.shape[1]
        for first in range(0, len(sample), step):
            block = slice(first, first + step)
            in_front[:, block], behind[:, block] = self._sides(sample[block], planes.take(node[block], axis=2))
        fronts, backs, cuts = (
            np.add.reduceat(flags, starts_of(sampled), axis=1, dtype=np.int32)
            for flags in (in_front, behind, in_front & behind)
        )
        gain = (sampled - np.maximum(fronts, backs)).astype(np.float64)
        gain[:own] = np.maximum(gain[:own], 0.5)  # it is rid of its own polygon, even if the sample lacks that
        with np.errstate(divide="ignore"):
            costs: Floats = (cuts + _COST_OF_A_NODE) / gain
        return costs

    def _sides(self, sample: Integers, planes: Floats) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """An estimate, from four corners of each polygon."""
        corners = self._polygons.position(sample, np.arange(4)[:, None] * self._polygons.sizes[sample] // 4)
        heights = np.einsum("ckp,cvp->vkp", planes[:3], corners)
        tolerance = self._polygons.tolerances[sample]
        return heights.max(axis=0) + planes[3] > tolerance, heights.min(axis=0) + planes[3] < -tolerance
