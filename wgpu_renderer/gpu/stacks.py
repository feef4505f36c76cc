"""Finds the draws that layers.py blends sooner than the rasteriser would: deep stacks of large, plain triangles.

Only parallel projections qualify. An alpha such as 0.1 lies half-way between two levels, and the rasteriser's division
by w tips it one way or the other. We could not tip it alike, and the difference would add up through the stack.
"""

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
from .streams import RECORD_WINDOW

Array = NDArray[np.float64]

TILE = 32  # pixels, each way: shaders/layers/blend.wgsl has a line's coverage in one word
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

_LEAST_TRIANGLES, _MOST_TRIANGLES = 8, 20_000
_SAMPLED, _LOOKS_IN_VAIN = 32, 3
_LARGEST_AREA = 1 << 24  # pixels, which must fit in a storage binding
# In pixels. Beyond these, a triangle's edge functions would not fit in 32 bits.
_LARGEST_BOX, _FARTHEST_CORNER = 1 << 23, 1 << 14


class StackFinder:
    """For one list of commands. A look takes longer than a small draw does, so after a few in vain it gives up."""

    def __init__(self, bounds: Rectangle) -> None:
        self._bounds, self._patience = bounds, _LOOKS_IN_VAIN

    def find(self, draw: Draw) -> Rectangle | None:
        """The area outside which a stack draws nothing. None if the draw is for the rasteriser."""
        state, geometry = draw.state, draw.geometry
        if not self._patience or geometry.topology != "triangles" or state.depth != NO_DEPTH or state.units:
            return None
        count, instances = len(geometry.indices[draw.rows]), draw.copies
        if not (_LEAST_TRIANGLES <= count * instances <= _MOST_TRIANGLES and _is_plain(state) and is_llvmpipe()):
            return None
        with np.errstate(all="ignore"):
            area = None if geometry.vertices.get("parent") is not None else self._look(draw, count, instances)
        self._patience = _LOOKS_IN_VAIN if area else self._patience - 1
        return area

    def _look(self, draw: Draw, count: int, instances: int) -> Rectangle | None:
        state, total = draw.state, count * instances
        sample = _window_corners(draw, count, np.arange(0, total, total // _SAMPLED | 1))
        if sample is None or not _may_be_large(sample, total):
            return None
        corners = sample if sample.shape[2] == total else _window_corners(draw, count, np.arange(total))
        if corners is None or not _fit_in_integers(corners):
            return None
        start, end = np.floor(corners.min(axis=(1, 2))) - 1, np.ceil(corners.max(axis=(1, 2))) + 1
        box = int(start[0]), int(start[1]), int(end[0] - start[0]), int(end[1] - start[1])
        area = intersection([self._bounds, state.viewport, state.scissor, box])
        pixels = area[2] * area[3]
        rounds = -(-instances // RECORD_WINDOW) * -(-count * min(instances, RECORD_WINDOW) // MOST_LAYERS)
        pays = _saving(corners, area, state.polygons.culled_sign) > rounds * (_ROUND_COST + _AREA_PIXEL_COST * pixels)
        return area if pays and pixels <= _LARGEST_AREA else None


def _is_plain(state: DrawState) -> bool:
    """Whether a fragment is one interpolated colour, blended in a way that shaders/layers/blend.wgsl knows."""
    blend, lighting, polygons = state.blend, state.lighting, state.polygons
    if state.fog or state.clip_planes or state.alpha_test or state.stencil or state.secondary_color or polygons.stipple:
        return False
    if lighting and (state.shading == "phong" or lighting.sides == "two" or lighting.shadow_map):
        return False
    is_known = blend is not None and blend[4:6] == ("add", "add") and all(name in FACTORS for name in blend[:4])
    return is_known and polygons.cull != "both" and polygons.front_mode == polygons.back_mode == "fill"


def _window_corners(draw: Draw, count: int, chosen: NDArray[np.intp]) -> Array | None:
    """As (x or y, corner, triangle), of triangles that count through the instances.

    None if any is in perspective, or cut by the near or the far plane.
    """
    vertices, (instances, numbers) = draw.geometry.vertices, np.divmod(chosen, count)
    corners = vertices.data.take(draw.geometry.indices.take(numbers + draw.first, axis=0), axis=0)
    record_at, is_named = locate(vertices.layout, "record")
    which = corners[:, :, record_at].astype(np.intp) if is_named else instances[:, None]
    matrices = draw.records[which, MODELVIEW].reshape(len(chosen), -1, 4, 4)
    size = vertices.layout[0][1]
    eye = (corners[:, :, None, :size] @ matrices[:, :, :size])[:, :, 0]
    projection = np.array(draw.state.projection, np.float32).reshape(4, 4)
    x, y, z, w = ((eye if size == 4 else eye + matrices[:, :, 3]) @ projection).T.astype(np.float64)
    if not ((w == 1) & (np.abs(z) <= 1)).all():
        return None
    left, bottom, width, height = draw.state.viewport
    return np.array([(x + 1) * (width / 2) + left, (y + 1) * (height / 2) + bottom])


def _signed_areas(corners: Array) -> Array:
    (ax, bx, cx), (ay, by, cy) = corners
    return np.asarray((bx - ax) * (cy - ay) - (by - ay) * (cx - ax)) / 2


def _may_be_large(sample: Array, total: int) -> bool:
    areas = np.sort(np.abs(_signed_areas(sample)))
    return bool(areas[len(areas) // 2] > TILE**2 and areas.mean() * total * _FRAGMENT_COST > _ROUND_COST)


def _fit_in_integers(corners: Array) -> bool:
    boxes = (np.ptp(corners, axis=1) + 2 * TILE + 4).prod(axis=0)  # with the tiles that reach out of them
    return bool(np.abs(corners).max() < _FARTHEST_CORNER and boxes.max() < _LARGEST_BOX)


def _saving(corners: Array, area: Rectangle, culled_sign: int) -> float:
    """What the rasteriser would take, less what the layers cost."""
    low, high, signed = corners.min(axis=1), corners.max(axis=1), _signed_areas(corners)
    start, extent = np.reshape(area, (2, 2, 1))
    sides = (np.minimum(high, start + extent) - np.maximum(low, start)).clip(0)
    fragments = np.abs(signed) * sides.prod(axis=0) / np.maximum((high - low).prod(axis=0), 1)
    rasterising = _FRAGMENT_COST * fragments + _SIDE_COST * sides.sum(axis=0)
    blending = _TILE_PIXEL_COST * (fragments + TILE * sides.sum(axis=0) + TILE**2)
    is_drawn = (signed * culled_sign <= 0) & sides.all(axis=0)
    return float((rasterising - blending) @ is_drawn) - _LAYER_COST * len(signed)
