"""Puts a scene's draws in the order, and the depth state, that the transparency and visibility methods ask for."""

import itertools
from collections.abc import Callable, Iterable
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.transforms import Matrix4
from ...gpu.commands import Draw
from ...state.draw_state import DrawState
from ...state.fragment import Depth
from ...state.look import Transparency, Visibility
from .ordering_methods import ByCentres, ByTree, layer_of
from .ordering_pool import pool_key, primitive_count
from .overlap_groups import regrouped

_Method = type[ByCentres] | type[ByTree]
_Restate = Callable[[DrawState], DrawState]

_OPAQUE_METHODS: dict[str, _Method] = {"painter": ByCentres, "bsp": ByTree, "z-fill": ByTree}
_TRANSLUCENT_METHODS: dict[str, _Method] = {"sorted": ByCentres, "bsp": ByTree}
_KEPT = 6  # trees and sorted pools: enough for a viewer to go round all the methods of one scene
_KEPT_PRIMITIVES = 2_000_000
_FEW_DRAWS, _PRIMITIVES_A_DRAW = 16, 50  # with fewer draws than these, regrouping would cost more than it saves


class Item(NamedTuple):
    """A draw with ordinary depth state. `model` is (k, 4, 4), object to world in numpy's order, for its k records."""

    draw: Draw
    model: NDArray[np.float64]
    translucent: bool
    moving: bool


class Orderer:
    """Keep one for as long as the scene is drawn: it holds the BSP trees."""

    def __init__(self) -> None:
        self._kept: dict[object, ByCentres | ByTree] = {}  # the least recently used first

    def order(
        self, items: list[Item], view: Matrix4, projection: Matrix4, transparency: Transparency, visibility: Visibility
    ) -> list[Draw]:
        """Opaque things by the visibility method, then translucent ones against the depths that those have left.

        When both methods are of one kind, all things go into one order and nothing is depth-tested.
        """
        if visibility == "depth" and transparency == "submitted":
            return [item.draw for item in items]
        opaque_method, translucent_method = _OPAQUE_METHODS.get(visibility), _TRANSLUCENT_METHODS.get(transparency)
        opaque, translucent = _parted(items, lambda item: not item.translucent)

        if opaque_method is None:
            draws = [item.draw for item in opaque]
        else:
            # What comes first and leaves no depth, or heeds none, is a backdrop.
            backdrop = list(itertools.takewhile(_opts_out, opaque))
            opaque = opaque[len(backdrop) :]
            ordered, rest = _parted(opaque, _fills_depth if visibility == "z-fill" else _can_order)
            if opaque_method is translucent_method and visibility != "z-fill" and not rest:
                also, translucent = _parted(translucent, _can_order)
                ordered += also
            far_to_near = self._far_to_near(opaque_method, ordered, view, projection, _untested)
            draws = [*(item.draw for item in backdrop), *far_to_near, *(item.draw for item in rest)]

        if transparency == "exact" or transparency == "weighted":
            return draws + restated(translucent, _gathered(transparency))
        if translucent_method is None:
            return draws + [item.draw for item in translucent]
        ordered, rest = _parted(translucent, _can_order)
        draws += self._far_to_near(translucent_method, ordered, view, projection, _unwritten)
        return draws + restated(rest, _unwritten)

    def _far_to_near(
        self, method: _Method, items: list[Item], view: Matrix4, projection: Matrix4, restate: _Restate
    ) -> list[Draw]:
        draws = [item.draw for item in items]
        if not primitive_count(draws):
            return []
        models, layers = np.concatenate([item.model for item in items]), tuple(map(layer_of, draws))
        key = method, pool_key(draws), layers
        kept = self._kept.pop(key, None)
        while kept is None or (order := kept.order(models, view, projection)) is None:
            kept = method(draws, layers, models, moving=kept is not None)
        self._kept[key] = kept
        self._forget_old()
        states = [draw.state for draw in restated(items, restate)]
        changes = np.count_nonzero(np.diff(kept.pool.kinds(states)[order]))
        if changes > _FEW_DRAWS + len(order) // _PRIMITIVES_A_DRAW:
            with np.errstate(all="ignore"):
                order = regrouped(kept.pool, order, projection @ view @ models, states)
        return kept.pool.draws(order, states, np.concatenate([draw.records for draw in draws]))

    def _forget_old(self) -> None:
        """The newest two always stay, since one frame can need both."""
        for key in list(self._kept)[:-2]:
            if len(self._kept) > _KEPT or sum(len(kept.pool.flags) for kept in self._kept.values()) > _KEPT_PRIMITIVES:
                del self._kept[key]


def _parted(items: Iterable[Item], test: Callable[[Item], bool]) -> tuple[list[Item], list[Item]]:
    passed: list[Item] = []
    failed: list[Item] = []
    for item in items:
        (passed if test(item) else failed).append(item)
    return passed, failed


def _opts_out(item: Item) -> bool:
    depth = item.draw.state.depth
    return depth.compare not in ("less", "less-equal") or not (depth.write or item.translucent)


def _can_order(item: Item) -> bool:
    """Silhouettes have no place in an order, since the GPU has yet to choose their lines."""
    return not _opts_out(item) and item.draw.geometry.adjacency is None


def _fills_depth(item: Item) -> bool:
    """Lines and points are wider than their place in a tree, so z-fill tests them as it does moving things."""
    is_surface = item.draw.geometry.topology == "triangles" and item.draw.state.polygons.front_mode == "fill"
    return is_surface and not item.moving and _can_order(item)


def restated(items: list[Item], restate: _Restate) -> list[Draw]:
    """Draws that shared a state object still do, which saves hashing it later."""
    states = {id(item.draw.state): item.draw.state for item in items}
    changed = {key: restate(state) for key, state in states.items()}
    return [Draw(changed[id(item.draw.state)], *item.draw[1:]) for item in items]


def _untested(state: DrawState) -> DrawState:
    return state._replace(depth=Depth("always", write=state.blend is None))


def _unwritten(state: DrawState) -> DrawState:
    return state._replace(depth=Depth(state.depth.compare, write=False))


def _gathered(method: Literal["exact", "weighted"]) -> _Restate:
    return lambda state: _unwritten(state)._replace(gather=method)
