"""The current raster position (OpenGL 1.5, section 2.13)."""

import warnings
from typing import Any, NamedTuple

import numpy as np

from ...errors import RendererWarning
from ...geometry.buffers import Vertices
from ...geometry.records import make_records
from ...limits import MAX_TEXTURE_UNITS
from ...state.values import BLACK, IDENTITY, WHITE
from ..base.arguments import Floats, clamped, exactly, padded, to_floats
from ..base.enums import GL
from ..base.matrix_math import transformed
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import publish, wrapped
from ..recording import stream
from . import vertex_processing
from .attributes import by_count
from .matrices import coordinate_unit
from .selection import Results


class RasterPosition(NamedTuple):
    valid: bool = True
    window: Floats = (0.0, 0.0, 0.0, 1.0)
    distance: float = 0.0
    color: Floats = WHITE
    secondary: Floats = BLACK
    texcoords: tuple[Floats, ...] = ((0.0, 0.0, 0.0, 1.0),) * MAX_TEXTURE_UNITS


RASTER = (GL.CURRENT_RASTER_POSITION, "whole")

declare(RASTER, RasterPosition(), GL.CURRENT_BIT)
computed(GL.CURRENT_RASTER_POSITION, lambda context: context.values[RASTER].window)
computed(GL.CURRENT_RASTER_POSITION_VALID, lambda context: context.values[RASTER].valid)
computed(GL.CURRENT_RASTER_DISTANCE, lambda context: context.values[RASTER].distance)
computed(GL.CURRENT_RASTER_COLOR, lambda context: context.values[RASTER].color, color=True)
computed(GL.CURRENT_RASTER_SECONDARY_COLOR, lambda context: context.values[RASTER].secondary, color=True)
computed(GL.CURRENT_RASTER_TEXTURE_COORDS, lambda context: context.values[RASTER].texcoords[coordinate_unit(context)])
computed(GL.CURRENT_RASTER_INDEX, 1.0)


def _unlit(context: Context, window: Floats, distance: float) -> RasterPosition:
    if context.values[GL.FOG_COORD_SRC] == GL.FOG_COORD:
        distance = context.current(stream.FOG)[0]
    color, secondary = (tuple(map(clamped, context.current(tag))) for tag in (stream.COLOR, stream.SECONDARY))
    texcoords = tuple([context.current(stream.TEXCOORD + unit) for unit in range(MAX_TEXTURE_UNITS)])
    return RasterPosition(True, window, distance, color, secondary, texcoords)


def _set_raster_position(context: Context, position: Floats) -> None:
    state = context.draw_state()
    if state.shaders is not None and state.shaders.program.vertex is not None:
        warnings.warn("glRasterPos does not run the vertex shader that is in use", RendererWarning, stacklevel=2)
    eye = transformed(context.modelview, position)
    x, y, z, w = transformed(state.projection, eye)
    reach = w * (1 + 1e-7)  # a position meant to be on the window's edge stays valid
    inside = 0 < w < float("inf") and abs(x) <= reach and abs(y) <= reach and abs(z) <= reach
    if not inside or any(np.dot(plane, eye) < 0 for plane in state.clip_planes):
        context.set(RASTER, context.values[RASTER]._replace(valid=False))
        return
    (left, bottom, width, height), (near, far) = context.values[GL.VIEWPORT], state.depth_range
    window = left + (x / w + 1) * width / 2, bottom + (y / w + 1) * height / 2, near + (z / w + 1) * (far - near) / 2
    # Rounding off what single precision could not hold keeps a whole coordinate whole.
    raster = _unlit(context, (round(window[0], 5), round(window[1], 5), clamped(window[2]), w), abs(eye[2]))
    matrices = [context.values[GL.TEXTURE_MATRIX, unit] for unit in range(len(raster.texcoords))]
    if any(matrix != IDENTITY for matrix in matrices):
        pairs = zip(matrices, raster.texcoords)
        raster = raster._replace(texcoords=tuple(transformed(matrix, given) for matrix, given in pairs))
    if state.lighting or any(any(unit.generators) for unit in state.units):
        raster = _lit_and_generated(context, raster, position)
    context.set(RASTER, raster)
    if context.interceptor is not None:
        context.own(Results).hit(window[2], window[2])


def _lit_and_generated(context: Context, raster: RasterPosition, position: Floats) -> RasterPosition:
    state, (front, back) = context.draw_state(), stream.materials_of(context.current)
    color, normal = context.current(stream.COLOR), context.current(stream.NORMAL)[:3]
    rescale = context.values[GL.RESCALE_NORMAL]
    records = make_records(context.modelview, front, back, color, normal, rescale)
    texcoords = list(raster.texcoords)
    with np.errstate(all="ignore"):
        vertex = vertex_processing.transform(state, Vertices.of(position=[position]), records)
        if state.lighting:
            primary, secondary = np.nan_to_num(vertex_processing.colors(state.lighting, vertex))[:, 0].tolist()
            raster = raster._replace(color=tuple(primary), secondary=tuple(secondary))
        for unit in state.units:
            tag = stream.TAGS[unit.attribute]
            made = vertex_processing.texture_coordinates(unit, np.array(context.current(tag)), vertex)
            texcoords[tag - stream.TEXCOORD] = tuple(made[0].tolist())
    return raster._replace(texcoords=tuple(texcoords))


def _set_window_position(context: Context, position: Floats) -> None:
    near, far = context.values[GL.DEPTH_RANGE]
    context.set(RASTER, _unlit(context, (*position[:2], near + clamped(position[2]) * (far - near), 1.0), 0.0))


def _publish_spellings(name: str, size: int, implementation: Any) -> None:
    place = wrapped(name, implementation)

    def vector(v: Any) -> None:
        values = exactly(to_floats(v), size)
        place(padded(tuple(map(np.trunc, values)) if name[-1] in "si" else values, 4))

    publish(name + "v", vector)
    publish(name, lambda *values: place(padded(exactly(to_floats(values), size), 4)))


for _suffix in "sifd":
    for _size in (2, 3, 4):
        _publish_spellings(f"glRasterPos{_size}{_suffix}", _size, _set_raster_position)
    for _size in (2, 3):
        _publish_spellings(f"glWindowPos{_size}{_suffix}", _size, _set_window_position)
by_count("glRasterPos", (2, 3, 4))


def pixel_token(context: Context, token: int) -> None:
    """What a bitmap or a pixel rectangle at the raster position leaves in the feedback buffer."""
    results, raster = context.own(Results), context.values[RASTER]
    if results.mode == GL.FEEDBACK and raster.valid:
        context.flush()
        results.feed(token, np.array([raster.window + raster.color + raster.texcoords[0]]))
