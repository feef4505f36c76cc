"""Finds the draws that layers.py blends sooner than the rasteriser would: deep stacks of large, plain triangles."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import locate
from ..geometry.records import MODELVIEW
from ..state.draw_state import DrawState
from ..state.fragment import NO_DEPTH
from ..state.values import Rectangle
from .commands import Draw
from .device import is_llvmpipe
from .encoding import intersection

TILE = 32  # pixels, each way
MOST_LAYERS = 512  # in one round of the passes
FACTORS = (
    "zero", "one", "src", "one-minus-src", "src-alpha", "one-minus-src-alpha", "dst", "one-minus-dst", "dst-alpha",
    "one-minus-dst-alpha",
)  # fmt: skip

# What llvmpipe takes, in nanoseconds of one core.
_FRAGMENT_COST, _SIDE_COST = 2.6, 12.0  # in its rasteriser; the second is for each pixel of width or height
_TILE_PIXEL_COST = 0.9  # in each tile that a layer reaches
_AREA_PIXEL_COST = 7.0  # in each round, to fetch and store the area
_LAYER_COST, _ROUND_COST = 3e3, 1e6

_LEAST_TRIANGLES, _SAMPLED, _LOOKS_IN_VAIN = 8, 32, 3
_LARGEST_BOX = 1 << 23  # pixels, with a tile's margin. Beyond it, edge functions would not fit in 32 bits.
_LONGEST_SIDE = 1 << 14


class Stack(NamedTuple):
    area: Rectangle  # outside which nothing is drawn
    has_perspective: bool  # w differs between the corners of some triangle


class StackFinder:
    """For one list of commands. A look takes longer than a small draw does, so after a few in vain it gives up."""

    def __init__(self, bounds: Rectangle) -> None:
        self._bounds, self._patience = bounds, _LOOKS_IN_VAIN

    def find(self, draw: Draw) -> Stack | None:
        """None if the draw is for the rasteriser."""
        state, geometry, records, first, count = draw
        if not self._patience or geometry.topology != "triangles" or state.depth != NO_DEPTH or state.units:
            return None
        count = len(geometry) - first if count is None else count
        total = count if ("record", 1) in geometry.vertices.layout else count * len(records)
        if (
            total < _LEAST_TRIANGLES
            or geometry.vertices.get("parent") is not None
            or not (_is_plain(state) and is_llvmpipe())
        ):
            return None
        stack = None
        with np.errstate(all="ignore"):
            if _may_be_large(draw, count, total):
                stack = _if_it_pays(state, _clip_corners(draw, count, np.arange(total)), self._bounds)
        self._patience = _LOOKS_IN_VAIN if stack else self._patience - 1
        return stack


def _is_plain(state: DrawState) -> bool:
    """Whether a fragment is one interpolated colour, blended in a way that shaders/layers/blend.wgsl knows."""
    blend, lighting, polygons = state.blend, state.lighting, state.polygons
    if state.fog or state.clip_planes or state.alpha_test or state.stencil or state.secondary_color or polygons.stipple:
        return False
    if lighting and (state.shading == "phong" or lighting.sides == "two" or lighting.shadow_map):
        return False
    is_known = blend is not None and blend[4:6] == ("add", "add") and all(name in FACTORS for name in blend[:4])
    return is_known and polygons.cull != "both" and polygons.front_mode == polygons.back_mode == "fill"


def _clip_corners(draw: Draw, count: int, chosen: NDArray[np.intp]) -> NDArray[np.float32]:
    """As (triangle, corner, component). Triangles count through the instances."""
    vertices, (instances, numbers) = draw.geometry.vertices, np.divmod(chosen, count)
    corners = vertices.data.take(draw.geometry.indices.take(numbers + draw.first, axis=0), axis=0)
    record_at, is_named = locate(vertices.layout, "record")
    which = corners[:, :, record_at].astype(np.intp) if is_named else instances[:, None]
    matrices = draw.records[which, MODELVIEW].reshape(len(chosen), -1, 4, 4)
    size = vertices.layout[0][1]
    eye = (corners[:, :, None, :size] @ matrices[:, :, :size])[:, :, 0]
    projection = np.array(draw.state.projection, np.float32).reshape(4, 4)
    clip: NDArray[np.float32] = (eye if size == 4 else eye + matrices[:, :, 3]) @ projection
    return clip


def _may_be_large(draw: Draw, count: int, total: int) -> bool:
    """Judged by a sample, since most draws are nothing like a stack."""
    clip = _clip_corners(draw, count, np.arange(0, total, total // _SAMPLED | 1))
    (ax, bx, cx), (ay, by, cy) = (clip[:, :, :2] / clip[:, :, 3:]).T
    width, height = draw.state.viewport[2:]
    pixels = np.abs((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)).mean() * width * height / 8
    return bool(pixels > 2 * TILE**2 and pixels * total * _FRAGMENT_COST > _ROUND_COST)


def _if_it_pays(state: DrawState, clip: NDArray[np.float32], bounds: Rectangle) -> Stack | None:
    x, y, z, w = clip.T.astype(np.float64, order="C")  # each is (corner, triangle)
    left, bottom, width, height = state.viewport
    x, y = (x / w + 1) * (width / 2) + left, (y / w + 1) * (height / 2) + bottom
    low, high = np.array([x.min(axis=0), y.min(axis=0)]), np.array([x.max(axis=0), y.max(axis=0)])
    needs_no_clipping = (np.abs(z) <= w).all() and w.min() > 1e-6 and w.max() < 1e6
    fits = np.abs([low, high]).max() < _LONGEST_SIDE and (high - low + 2 * TILE + 4).prod(axis=0).max() < _LARGEST_BOX
    if not (needs_no_clipping and fits):
        return None

    start, end = np.floor(low.min(axis=1)).astype(int) - 1, np.ceil(high.max(axis=1)).astype(int) + 1
    area = intersection([bounds, state.viewport, state.scissor, (*start.tolist(), *(end - start).tolist())])
    corner, extent = np.reshape(area, (2, 2, 1))
    sides = (np.minimum(high, corner + extent) - np.maximum(low, corner)).clip(0)
    signed = ((x[1] - x[0]) * (y[2] - y[0]) - (y[1] - y[0]) * (x[2] - x[0])) / 2
    is_drawn = (signed * state.polygons.culled_sign <= 0) & sides.all(axis=0)
    fragments = np.abs(signed) * sides.prod(axis=0) / np.maximum((high - low).prod(axis=0), 1)
    tile_pixels = fragments + TILE * sides.sum(axis=0) + TILE**2
    rasterising = _FRAGMENT_COST * fragments + _SIDE_COST * sides.sum(axis=0)
    saving = (rasterising - _TILE_PIXEL_COST * tile_pixels) @ is_drawn - _LAYER_COST * len(signed)
    rounds = -(-len(signed) // MOST_LAYERS)
    if saving <= rounds * (_ROUND_COST + _AREA_PIXEL_COST * area[2] * area[3]) or area[2] * area[3] > 2 * _LARGEST_BOX:
        return None
    return Stack(area, bool((w != w[0]).any()))
