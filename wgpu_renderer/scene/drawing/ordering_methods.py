"""Two ways to put a pool's primitives far to near: by the depth of their centres, and by a BSP tree."""

from collections.abc import Sequence

import numpy as np

from ...errors import LimitError
from ...geometry.bsp.building import build, check_primitive_count
from ...geometry.bsp.nodes import Floats, Integers
from ...geometry.transforms import Matrix4
from ...gpu.commands import Draw
from .ordering_pool import Pool, cut, pool_of, primitive_count

MAX_SORTED_PRIMITIVES = 5_000_000
_MOST_TRIES, _PRIMITIVES_IN_ALL_TRIES = 4, 20_000  # a large scene would rather start soon than have the best tree
_SAME_PLACE = 1e-10  # of the size of a matrix's numbers

Layer = tuple[bool, float, int, bool]


def layer_of(draw: Draw) -> Layer:
    """Of things in one plane, the lower layer is drawn first, so that the one a depth buffer would show is on top.

    The last entry is False where the first to be submitted wins.
    """
    state, polygons = draw.state, draw.state.polygons
    offset = polygons.offset_factor + polygons.offset_units if polygons.offset_modes else 0.0
    corners = draw.geometry.indices.shape[1]
    extent = {"fill": 3, "line": 2, "point": 1}[polygons.front_mode] if corners == 3 else corners
    return state.blend is not None, -offset, -extent, state.blend is not None or state.depth.compare != "less"


def _layered_pool(draws: Sequence[Draw], layers: Sequence[Layer]) -> Pool:
    pool = pool_of(draws)
    ranks = {layer: rank for rank, layer in enumerate(sorted(set(layers)))}
    rank, direction = np.array([(ranks[layer], 1 if layer[-1] else -1) for layer in layers])[pool.draw_numbers].T
    return pool.take(np.lexsort([direction * np.arange(len(rank)), rank]))


class ByCentres:
    """The painter's order. It fits any placing of the objects."""

    def __init__(self, draws: Sequence[Draw], layers: Sequence[Layer], models: Floats, moving: bool) -> None:
        if (count := primitive_count(draws)) > MAX_SORTED_PRIMITIVES:
            raise LimitError(f"{count:,} primitives to sort: the limit is {MAX_SORTED_PRIMITIVES:,}")
        self.pool = _layered_pool(draws, layers)
        corners, self._records = self.pool.corners()
        sizes = self.pool.sizes()[:, None]
        with np.errstate(all="ignore"):
            self._centres = np.einsum("nv,nvc->nc", (np.arange(3) < sizes) / sizes, corners)

    def order(self, models: Floats, view: Matrix4, projection: Matrix4) -> Integers | None:
        with np.errstate(all="ignore"):
            rows = (view[2] @ models).take(self._records, axis=0)
            return np.argsort(np.einsum("nc,nc->n", rows[:, :3], self._centres) + rows[:, 3], kind="stable")


class ByTree:
    """BSP order. It fits for as long as the objects stay where they are, or all move as one."""

    def __init__(self, draws: Sequence[Draw], layers: Sequence[Layer], models: Floats, moving: bool) -> None:
        check_primitive_count(count := primitive_count(draws))
        pool = _layered_pool(draws, layers)
        corners, records = pool.corners()
        with np.errstate(all="ignore"):
            # About a typical object's place, since the tree's tolerance grows with the distance from its origin.
            places = models[:, :3, 3]
            typical = places[np.argsort(np.abs(places).max(axis=1))[(len(places) - 1) // 2]]
            self._origin = np.append(np.nan_to_num(typical, posinf=0, neginf=0), 0.0)
            placed = np.einsum("nij,nvj->nvi", models[records, :3, :3], corners)
            placed += (models[records, :3, 3] - self._origin[:3])[:, None]
        tries = 1 if moving else min(max(_PRIMITIVES_IN_ALL_TRIES // count, 1), _MOST_TRIES)
        self._nodes, pieces = build(placed, pool.sizes(), tries, seed=0)
        as_points = np.array([draw.state.polygons.front_mode == "point" for draw in draws])
        self.pool, self._models = cut(pool, pieces, as_points), models

    def order(self, models: Floats, view: Matrix4, projection: Matrix4) -> Integers | None:
        """None if the tree no longer fits."""
        motion = self._motion(models)
        if motion is None:
            return None
        # The point that projects to depth minus infinity: the eye, or for parallel rays the direction towards it.
        try:
            eye = np.linalg.solve(view @ motion, np.linalg.solve(projection, (0.0, 0.0, -1.0, 0.0)))
        except np.linalg.LinAlgError:  # such a camera sees nothing
            eye = np.zeros(4)
        return self._nodes.order(eye - eye[3] * self._origin)

    def _motion(self, models: Floats) -> Matrix4 | None:
        """The one matrix that has moved every object since the tree was built, if there is one."""
        if np.array_equal(models, self._models, equal_nan=True):
            return np.eye(4)
        with np.errstate(all="ignore"):
            if not all(0 < abs(np.linalg.det(first)) < np.inf for first in (models[0], self._models[0])):
                return None
            motion: Matrix4 = models[0] @ np.linalg.inv(self._models[0])
            errors, sizes = np.abs(motion @ self._models - models), np.abs(models[:, :3]).max(axis=(1, 2))
            return motion if (errors[:, :3].max(axis=(1, 2)) <= _SAME_PLACE * sizes).all() else None
