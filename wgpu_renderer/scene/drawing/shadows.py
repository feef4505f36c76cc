"""Gives each shadowing light a tile of the shadow map, fitted to what can cast a shadow that the camera sees."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.records import MODELVIEW
from ...geometry.transforms import (
    Matrix4,
    column_major,
    corners_of,
    frustum,
    look_at,
    orthographic,
    scaling,
    translation,
    unit,
)
from ...gpu.commands import CastShadows, Draw
from ...state.draw_state import DrawState
from ...state.fragment import AlphaTest, Depth
from ...state.lighting import Light, Lighting, Shadow, ShadowMap
from ...state.raster import Polygons
from ..camera import Bounds, View
from .ordering import Item

Boxes = NDArray[np.float64]  # (n, 8, 3), with corners in the order of corners_of()
Flags = NDArray[np.bool_]  # one for each box

TILE_SIDE = 2048
MAX_MAP_SIDE = 4096  # more than four lights get smaller tiles
WIDEST_SPOT = 80.0  # degrees from the axis: a flat map cannot reach 90
_MARGIN = 6  # texels around what is fitted, for the filter and the lift
_NEAREST = 1e-4  # of a spotlight's far plane
_MOST_SHEETS = 32

# The filter reaches two texels. Casters are pushed back by their slope over that distance, which ends acne on any
# plane, and the point that is looked up is lifted along its normal for what is left at corners and on curves.
_CASTING = Polygons(offset_modes=("fill",), offset_factor=2.0, offset_units=8.0)
_LIFT = 1.0  # texels
_NO_SHADOW = Shadow(tile=(1.0, 1.0, 0.0, 0.0))


class Solid(NamedTuple):
    """A draw that shadows may fall on, with its mesh's bounds."""

    draw: Draw
    bounds: Bounds
    casts: bool


def with_shadows(
    items: list[Item], solids: Sequence[Solid], lighting: Lighting, shadowing: Sequence[bool], view: View
) -> tuple[list[CastShadows], list[Item]]:
    """The command that fills the map, if any light is `shadowing`, and the items with lights that read it."""
    chosen = np.flatnonzero(shadowing).tolist()
    if not chosen or not solids:
        return [], items
    across = math.ceil(math.sqrt(len(chosen)))
    shadow_map = _map_of(min(across * TILE_SIDE, MAX_MAP_SIDE))
    side = shadow_map.side // across // 2 * 2
    stage = _Stage(solids, view)

    lights, draws = list(lighting.lights), []
    for place, index in enumerate(chosen):
        casts = stage.casting(lights[index])
        shadow, fit = _NO_SHADOW, stage.fit(lights[index], casts, side)
        if fit is not None:
            tile = (place % across * side, place // across * side, side, side)
            shadow = _shadow(*fit, tile, shadow_map.side)
            base = DrawState(tile, column_major(fit[0]), polygons=_CASTING, depth=Depth(), multisample=False)
            draws += [draw._replace(state=_casting(base, draw.state)) for draw in stage.draws_of(casts)]
        lights[index] = lights[index]._replace(shadow=shadow)

    states = {id(item.draw.state): item.draw.state for item in items}
    for key, state in states.items():
        if state.lighting is not None:
            states[key] = state._replace(lighting=state.lighting._replace(lights=tuple(lights), shadow_map=shadow_map))
    items = [item._replace(draw=item.draw._replace(state=states[id(item.draw.state)])) for item in items]
    return [CastShadows(shadow_map, draws)], items


@functools.cache
def _map_of(side: int) -> ShadowMap:
    """Renderers can share a map: they take turns on the device, and each frame fills it before reading it."""
    return ShadowMap(side)


def _casts(solid: Solid) -> bool:
    return (
        solid.casts and solid.draw.geometry.topology == "triangles" and solid.draw.state.polygons.front_mode == "fill"
    )


def _casting(base: DrawState, state: DrawState) -> DrawState:
    if state.blend is not None:  # any alpha test lets shaders/output/depth_only.wgsl thin the shadow out
        state = state._replace(alpha_test=AlphaTest("greater", 0.0))
    if state.alpha_test is None:
        return base
    return base._replace(units=state.units, alpha_test=state.alpha_test)


def _shadow(projection: Matrix4, texel: float, tile: tuple[int, int, int, int], map_side: int) -> Shadow:
    x, y, side, _ = (value / map_side for value in tile)
    to_tile = translation((x + side / 2, y + side / 2, 0.5)) @ scaling((side / 2, side / 2, 0.5))
    rim = 2 / map_side  # the filter must not reach the next tile
    inner = (x + rim, y + rim, x + side - rim, y + side - rim)
    return Shadow(column_major(to_tile @ projection), inner, (_LIFT * texel, float(map_side), 0.0, 0.0))


def _moved(boxes: Boxes, matrices: Matrix4) -> Boxes:
    """By one affine matrix, or by one for each box."""
    return boxes @ np.swapaxes(matrices[..., :3, :3], -1, -2) + matrices[..., None, :3, 3]


class _Stage:
    """Every instance's box, in eye space."""

    def __init__(self, solids: Sequence[Solid], view: View) -> None:
        counts = [len(solid.draw.records) for solid in solids]
        columns = np.concatenate([solid.draw.records[:, MODELVIEW] for solid in solids]).reshape(-1, 4, 4)
        own = np.repeat(corners_of(np.array([solid.bounds for solid in solids])), counts, axis=0)
        self.boxes = _moved(own, columns.transpose(0, 2, 1).astype(np.float64))
        self.draws, self.starts = [solid.draw for solid in solids], np.cumsum(counts)[:-1]
        self.casts = np.repeat([_casts(solid) for solid in solids], counts)
        self.unlit = np.repeat([draw.state.lighting is None for draw in self.draws], counts)
        self.sides = self.boxes[:, [4, 2, 1]] - self.boxes[:, :1]
        self.lengths = np.linalg.norm(self.sides, axis=2)
        # A sheet is a plane, or a thin box. It cannot shadow itself.
        boxlike = np.repeat([len(solid.draw.geometry) <= 12 for solid in solids], counts)
        self.sheets = self.lengths.min(axis=1) <= np.where(boxlike, 0.1, 1e-6) * np.median(self.lengths, axis=1)
        clip_corners = np.hstack([corners_of(np.array([[-1.0] * 3, [1.0] * 3])), np.ones((8, 1))])
        seen = np.linalg.solve(view.projection, clip_corners.T).T
        self.seen = (seen[:, :3] / seen[:, 3:])[None]
        self.world_axes = view.matrix[:3, :3].T

    def casting(self, light: Light) -> Flags:
        """The instances that block this light. Something unlit around the light is its lamp, and does not."""
        *position, w = light.position
        if not w:
            return self.casts
        along = np.einsum("nij,nj->ni", self.sides, np.divide(position, w) - self.boxes[:, 0])
        around = (np.abs(along - self.lengths**2 / 2) <= 0.501 * self.lengths**2).all(axis=1)
        return self.casts & ~(self.unlit & around)

    def draws_of(self, chosen: Flags) -> list[Draw]:
        parts = zip(self.draws, np.split(chosen, self.starts))
        return [draw if own.all() else draw._replace(records=draw.records[own]) for draw, own in parts if own.any()]

    def _needed(self, light: Light, casts: Flags) -> Flags:
        """The boxes that the tile must cover. A wide floor would take all the texels, and usually needs none: its
        shadow can only fall on things that are covered anyway, unless another sheet or a mere receiver is behind it.
        """
        needed = casts.copy()
        sheets = np.flatnonzero(self.sheets & casts)
        others = self.sheets | ~casts
        x, y, z, w = light.position
        for index in sheets[np.argsort(-self.lengths[sheets].max(axis=1), kind="stable")][:_MOST_SHEETS]:
            box, lengths = self.boxes[index], self.lengths[index]
            normal = unit(np.cross(*np.delete(self.sides[index], lengths.argmin(), axis=0)))
            towards = np.divide((x, y, z), w) - box.mean(axis=0) if w else np.array((x, y, z))
            normal *= np.sign(normal @ towards)
            lowest = (self.boxes[others] @ normal).min()
            needed[index] = lowest < (box @ normal).min() - 1e-5 * lengths.max()
        return needed

    def fit(self, light: Light, casts: Flags, side: int) -> tuple[Matrix4, float] | None:
        """The matrix from eye space to the light's clip space, and a texel's size at w = 1. None: no shadow shows."""
        *position, w = light.position
        forward = unit(light.spot_direction if w else np.negative(position))
        if not forward.any():
            return None
        # An axis of the world as up keeps the texels still while the camera turns.
        up = self.world_axes[1 if abs(self.world_axes[1] @ forward) < 0.99 else 2]
        to_light = look_at((0.0, 0.0, 0.0), forward, up) @ translation(-np.divide(position, w) if w else 0.0)
        boxes, needed = _moved(self.boxes, to_light), self._needed(light, casts)
        reach = math.tan(math.radians(min(light.spot_cutoff, WIDEST_SPOT))) if w else None
        lows, highs = _extents(boxes[needed], reach)
        seen_low, seen_high = _extents(_moved(self.seen, to_light), reach)
        lows, highs = np.maximum(lows, seen_low), np.minimum(highs, seen_high)
        shows = (lows < highs).all(axis=1)
        if not shows.any():
            return None
        low, high = lows[shows].min(axis=0), highs[shows].max(axis=0)
        texel = (high - low).max() / (side - 2 * _MARGIN)
        (left, bottom), (right, top) = (low + high - side * texel) / 2, (low + high + side * texel) / 2

        # What lies past the far plane is looked up at that plane, so it need only be past the casters.
        near, far = -boxes[casts, :, 2].max(), -boxes[needed][shows, :, 2].min()
        slack = 0.01 * (far - near + side * texel * (far if w else 1.0))
        near, far = near - slack, far + slack
        if w:
            near = max(near, far * _NEAREST)
            return frustum(left * near, right * near, bottom * near, top * near, near, far) @ to_light, texel
        return orthographic(left, right, bottom, top, near, far) @ to_light, texel


def _extents(boxes: Boxes, reach: float | None) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The least and greatest x and y of boxes in a light's space. A spotlight has a `reach`, and they are slopes."""
    if reach is None:
        return boxes[..., :2].min(axis=1), boxes[..., :2].max(axis=1)
    ahead = boxes[..., 2:] < 0
    slopes = np.clip(boxes[..., :2] / np.where(ahead, -boxes[..., 2:], 1.0), -reach, reach)
    whole, around = ahead.all(axis=1), np.where(ahead.any(axis=1), reach, 0.0)
    return np.where(whole, slopes.min(axis=1), -around), np.where(whole, slopes.max(axis=1), around)
