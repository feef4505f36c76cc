"""The current raster position (OpenGL 1.5, section 2.13)."""

import functools
import math
import operator
import struct
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import Vertices
from ...geometry.records import make_records
from ...limits import MAX_TEXTURE_UNITS
from ...state.draw_state import DrawState
from ...state.values import BLACK, IDENTITY, WHITE
from ..base.arguments import Floats, clamped, exactly, padded, to_floats
from ..base.enums import GL
from ..base.matrix_math import transformed
from ..base.variables import computed, declare
from ..context.context import Context
from ..context.registry import publish, wrapped
from ..recording import stream
from ..recording.shader_inputs import with_current_inputs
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
_texture_matrices = operator.itemgetter(*((GL.TEXTURE_MATRIX, unit) for unit in range(MAX_TEXTURE_UNITS)))

declare(RASTER, RasterPosition(), GL.CURRENT_BIT)
computed(GL.CURRENT_RASTER_POSITION, lambda context: context.values[RASTER].window)
computed(GL.CURRENT_RASTER_POSITION_VALID, lambda context: context.values[RASTER].valid)
computed(GL.CURRENT_RASTER_DISTANCE, lambda context: context.values[RASTER].distance)
computed(GL.CURRENT_RASTER_COLOR, lambda context: context.values[RASTER].color, color=True)
computed(GL.CURRENT_RASTER_SECONDARY_COLOR, lambda context: context.values[RASTER].secondary, color=True)
computed(GL.CURRENT_RASTER_TEXTURE_COORDS, lambda context: context.values[RASTER].texcoords[coordinate_unit(context)])
computed(GL.CURRENT_RASTER_INDEX, 1.0)


@functools.lru_cache(maxsize=64)
def _attributes(entries: bytes) -> tuple[float, Floats, Floats, tuple[Floats, ...]]:
    """The fog coordinate, the two colours and the texture coordinates."""
    values = list(struct.iter_unpack("4x4f", entries))
    color, secondary = (tuple(map(clamped, values[tag])) for tag in (stream.COLOR, stream.SECONDARY))
    return values[stream.FOG][0], color, secondary, tuple(values[stream.TEXCOORD :])


def _unlit(context: Context, window: Floats, distance: float) -> RasterPosition:
    fog, color, secondary, texcoords = _attributes(context.current_attributes())
    distance = fog if context.values[GL.FOG_COORD_SRC] == GL.FOG_COORD else distance
    return tuple.__new__(RasterPosition, (True, window, distance, color, secondary, texcoords))


def _in_window(context: Context, clip: Floats, distances: Collection[float]) -> Floats | None:
    """None if the position is clipped. `distances` are those to the clip planes."""
    x, y, z, w = clip
    reach = w * (1 + 1e-7)  # a position meant to be on the window's edge stays valid
    inside = 0 < w < math.inf and -reach <= x <= reach and -reach <= y <= reach and -reach <= z <= reach
    if not inside or (len(distances) and any(distance < 0 for distance in distances)):
        return None
    (left, bottom, width, height), (near, far) = context.values[GL.VIEWPORT], context.values[GL.DEPTH_RANGE]
    window = left + (x / w + 1) * width / 2, bottom + (y / w + 1) * height / 2, near + (z / w + 1) * (far - near) / 2
    # Rounding off what single precision could not hold keeps a whole coordinate whole.
    return round(window[0], 5), round(window[1], 5), clamped(window[2]), w


def _set_raster_position(context: Context, position: Floats) -> None:
    state = context.draw_state()
    has_shader = state.shaders is not None and state.shaders.program.vertex is not None
    raster = _by_shader(context, position) if has_shader else _by_fixed_function(context, state, position)
    context.set(RASTER, raster or context.values[RASTER]._replace(valid=False))
    if raster is not None and context.interceptor is not None:
        context.own(Results).hit(raster.window[2], raster.window[2])


def _by_fixed_function(context: Context, state: DrawState, position: Floats) -> RasterPosition | None:
    eye = transformed(context.modelview, position)
    distances = [np.dot(each, eye) for each in state.clip_planes] if state.clip_planes else []
    window = _in_window(context, transformed(state.projection, eye), distances)
    if window is None:
        return None
    raster = _unlit(context, window, abs(eye[2]))
    if (matrices := _texture_matrices(context.values)).count(IDENTITY) < MAX_TEXTURE_UNITS:
        pairs = zip(matrices, raster.texcoords)
        raster = raster._replace(texcoords=tuple(transformed(matrix, given) for matrix, given in pairs))
    if state.lighting or (state.units and any(any(unit.generators) for unit in state.units)):
        raster = _lit_and_generated(context, raster, position)
    return raster


def _by_shader(context: Context, position: Floats) -> RasterPosition | None:
    """As in Mesa, a colour that the shader does not write is the current one."""
    from ...gpu.passes.vertex_capture import capture_vertices

    vertices = Vertices.of(position=[position])
    state = with_current_inputs(context.draw_state(), vertices.layout, context.current)
    assert state.shaders is not None and state.shaders.program.vertex is not None
    (made,), written = capture_vertices(context.target, state, vertices, _record(context)), state.shaders.program.vertex
    window = _in_window(context, tuple(made.clip[0].tolist()), made.distances[0])
    if window is None:
        return None
    raster = _unlit(context, window, float(made.fog[0]))
    if "gl_FrontColor" in written.builtins:
        raster = raster._replace(color=tuple(made.front[0].tolist()), secondary=tuple(made.secondary[0].tolist()))
    if written.texture_coordinates:
        raster = raster._replace(texcoords=tuple(map(tuple, made.texcoords[0].tolist())))
    return raster


def _record(context: Context) -> NDArray[np.float32]:
    front, back = stream.materials_of(context.current)
    color, normal = context.current(stream.COLOR), context.current(stream.NORMAL)[:3]
    return make_records(context.modelview, front, back, color, normal, context.values[GL.RESCALE_NORMAL])


def _lit_and_generated(context: Context, raster: RasterPosition, position: Floats) -> RasterPosition:
    state, records = context.draw_state(), _record(context)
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
