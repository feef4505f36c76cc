"""Blends a deep stack of triangles in compute passes, with the pixels that llvmpipe's rasteriser would give.

That rasteriser fetches, unpacks, packs and stores a pixel for each fragment. Here it is done once for all the layers.
"""

import struct
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..state.draw_state import DrawState
from ..state.values import CLEAR, Color, Rectangle
from . import native
from .batch import Call
from .device import COMPUTE, bind_group, compute_pipeline, get_device, group_layout, shader_module
from .passes import storage
from .pipelines import frame_layout, primitives_layout
from .program import Program
from .stacks import FACTORS, MOST_LAYERS, TILE
from .surface import Surface
from .textures import empty_group

_SIZES = ("TILE", TILE), ("MOST_LAYERS", MOST_LAYERS)
# `Layer` and `Job` of shaders/layers/common.wgsl.
_LAYER_BYTES = 96
_JOB = struct.Struct("4i 4f 5I i I 4s 8x")


def _layouts() -> tuple[Any, Any]:
    """For setting up, and for blending."""
    return group_layout(COMPUTE, "read", "write", "write"), group_layout(COMPUTE, "read", "read", "uniform", "write")


class _Room:
    """Buffers for an area of up to this many tiles."""

    def __init__(self, tiles: int) -> None:
        self.tiles = tiles
        self.marks, self.pixels = storage(tiles * MOST_LAYERS // 8), storage(4 * TILE**2 * tiles)
        self._layers = get_device().create_buffer(size=MOST_LAYERS * _LAYER_BYTES, usage="STORAGE|UNIFORM")
        self.job = get_device().create_buffer(size=_JOB.size, usage="STORAGE|COPY_DST")
        setting_up, blending = _layouts()
        self.setting_up = bind_group(setting_up, self.job, self.marks, self._layers)
        self.blending = bind_group(blending, self.job, self.marks, self._layers, self.pixels)


def _setting_up(program: Program) -> Any:
    constants = *program.constants, *_SIZES, ("W_IS_INVERTED", True)  # the last is for fragments, and unused
    groups = frame_layout(), group_layout(0), primitives_layout(), _layouts()[0]
    return compute_pipeline(shader_module(*program.files, constants=constants), *groups, entry="set_up")


def _blending(state: DrawState, clears: bool) -> Any:
    assert state.blend is not None
    factors = tuple(map(FACTORS.index, state.blend[:4]))
    constants = *_SIZES, ("FACTORS", factors), ("COLOR_MASK", state.color_mask), ("CLEARS", clears)
    module = shader_module("layers/common", "layers/blend", constants=constants)
    return compute_pipeline(module, _layouts()[1], entry="blend")


def blend_layers(surface: Surface, calls: Sequence[Call], buffer: str, area: Rectangle, clear: Color | None) -> None:
    """With a colour to `clear` the area to first, its pixels need not be fetched."""
    columns, rows = (-(-side // TILE) for side in area[2:])
    row_pixels = native.padded_row(4 * TILE * columns) // 4
    room, tiles = surface.extras.get("layers"), rows * row_pixels // TILE
    if room is None or room.tiles < tiles:
        room = surface.extras["layers"] = _Room(tiles)
    jobs = [(call, *job) for call in calls for job in _jobs(call, area, row_pixels, clear or CLEAR)]
    for plane in surface.planes:
        pixels = surface.color(plane, buffer).texture, area, room.pixels, 4 * row_pixels
        if clear is None:
            native.copy_to_buffer(surface.encoder, *pixels)
        for nth, (call, job, layers) in enumerate(jobs):
            surface.submit()  # what was encoded before must not see this job
            surface.streams.write(room.job, job)
            encoder = surface.encoder
            encoder.clear_buffer(room.marks)
            frame = surface.frame_group(plane), (call.plan.uniform_offset, call.record_offset)
            groups = [frame, (empty_group(), ()), (call.primitives, ()), (room.setting_up, ())]
            native.dispatch(encoder, _setting_up(call.plan.program), groups, -(-layers // 32), rows)
            blending = _blending(call.plan.state, clear is not None and nth == 0)
            native.dispatch(encoder, blending, [(room.blending, ())], columns, rows)
        native.copy_from_buffer(surface.encoder, *pixels)


def _jobs(call: Call, area: Rectangle, row_pixels: int, background: Color) -> Iterator[tuple[bytes, int]]:
    """One for each round, with its number of layers."""
    (left, bottom, columns, rows), (x, y, width, height) = area, call.plan.state.viewport
    place = left, bottom, left + columns, bottom + rows, x + width / 2, y + height / 2, width / 2, height / 2
    source, total = (call.first, call.count, call.first_instance), call.count * call.instances
    levels = np.rint(np.nan_to_num(np.array(background, np.float32)).clip(0, 1) * 255).astype(np.uint8)
    rest = call.plan.state.polygons.culled_sign, row_pixels, levels.tobytes()
    for first in range(0, total, MOST_LAYERS):
        layers = min(MOST_LAYERS, total - first)
        yield _JOB.pack(*place, *source, first, layers, *rest), layers
