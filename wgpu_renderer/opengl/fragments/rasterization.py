"""Points, lines, polygons and fog (OpenGL 1.5, sections 3.2 to 3.5 and 3.10)."""

from typing import Any

from ...errors import UnsupportedError
from ...state.raster import Fog, Lines, Points, Polygons
from ..base.arguments import Floats, clamped
from ..base.enums import GL
from ..base.errors import bad_value, one_of
from ..base.variables import computed, declare, part, switch
from ..context.context import Context
from ..context.registry import command, parameter_commands

MAX_WIDTH = 255.0
POLYGON_STIPPLE_PATTERN = (GL.POLYGON_STIPPLE, "pattern")  # in the form of `Polygons.stipple`

_MODES = {GL.FILL: "fill", GL.LINE: "line", GL.POINT: "point"}
_CULLED = {GL.FRONT: "front", GL.BACK: "back", GL.FRONT_AND_BACK: "both"}
_OFFSETS = {GL.POLYGON_OFFSET_FILL: "fill", GL.POLYGON_OFFSET_LINE: "line", GL.POLYGON_OFFSET_POINT: "point"}
_FOG_MODES = {GL.LINEAR: "linear", GL.EXP: "exp", GL.EXP2: "exp2"}

declare(GL.POINT_SIZE, 1.0, GL.POINT_BIT, "points")
declare(GL.POINT_SIZE_MIN, 0.0, GL.POINT_BIT, "points")
declare(GL.POINT_SIZE_MAX, MAX_WIDTH, GL.POINT_BIT, "points")
declare(GL.POINT_FADE_THRESHOLD_SIZE, 1.0, GL.POINT_BIT, "points")
declare(GL.POINT_DISTANCE_ATTENUATION, (1.0, 0.0, 0.0), GL.POINT_BIT, "points")
declare(GL.POINT_SPRITE_COORD_ORIGIN, GL.UPPER_LEFT, GL.POINT_BIT, "points")
switch(GL.POINT_SMOOTH, GL.POINT_BIT, "points")

declare(GL.LINE_WIDTH, 1.0, GL.LINE_BIT, "lines")
declare(GL.LINE_STIPPLE_PATTERN, 0xFFFF, GL.LINE_BIT, "lines")
declare(GL.LINE_STIPPLE_REPEAT, 1, GL.LINE_BIT, "lines")
switch(GL.LINE_SMOOTH, GL.LINE_BIT, "lines")
switch(GL.LINE_STIPPLE, GL.LINE_BIT, "lines")

declare(GL.CULL_FACE_MODE, GL.BACK, GL.POLYGON_BIT, "polygons")
declare(GL.FRONT_FACE, GL.CCW, GL.POLYGON_BIT, "polygons")
declare(GL.POLYGON_MODE, (GL.FILL, GL.FILL), GL.POLYGON_BIT, "polygons")
declare(GL.POLYGON_OFFSET_FACTOR, 0.0, GL.POLYGON_BIT, "polygons")
declare(GL.POLYGON_OFFSET_UNITS, 0.0, GL.POLYGON_BIT, "polygons")
declare(POLYGON_STIPPLE_PATTERN, b"\xff" * 128, GL.POLYGON_STIPPLE_BIT, "polygons")
for _capability in (GL.CULL_FACE, GL.POLYGON_STIPPLE, *_OFFSETS):
    switch(_capability, GL.POLYGON_BIT, "polygons")
switch(GL.POLYGON_SMOOTH, GL.POLYGON_BIT)  # changes nothing in Mesa's llvmpipe either

switch(GL.FOG, GL.FOG_BIT, "fog")
declare(GL.FOG_MODE, GL.EXP, GL.FOG_BIT, "fog")
declare(GL.FOG_COLOR, (0.0, 0.0, 0.0, 0.0), GL.FOG_BIT, "fog", color=True)
declare(GL.FOG_DENSITY, 1.0, GL.FOG_BIT, "fog")
declare(GL.FOG_START, 0.0, GL.FOG_BIT, "fog")
declare(GL.FOG_END, 1.0, GL.FOG_BIT, "fog")
declare(GL.FOG_INDEX, 0.0, GL.FOG_BIT)
declare(GL.FOG_COORD_SRC, GL.FRAGMENT_DEPTH, GL.FOG_BIT, "fog")

for _name in (GL.POINT_SIZE_RANGE, GL.LINE_WIDTH_RANGE, GL.ALIASED_POINT_SIZE_RANGE, GL.ALIASED_LINE_WIDTH_RANGE):
    computed(_name, (1.0, MAX_WIDTH))
computed(GL.POINT_SIZE_GRANULARITY, 0.1)
computed(GL.LINE_WIDTH_GRANULARITY, 0.1)
computed(GL.SUBPIXEL_BITS, 8)
computed(GL.PROVOKING_VERTEX, GL.LAST_VERTEX_CONVENTION)


@part("points")
def _points(context: Context) -> dict[str, Any]:
    values = context.values
    is_sprite = values[GL.POINT_SPRITE] or context.visual.core
    points = Points(
        values[GL.POINT_SIZE],
        values[GL.POINT_SMOOTH] and not is_sprite,
        values[GL.POINT_SIZE_MIN],
        min(values[GL.POINT_SIZE_MAX], MAX_WIDTH),
        values[GL.POINT_FADE_THRESHOLD_SIZE],
        values[GL.POINT_DISTANCE_ATTENUATION],
        is_sprite,
        values[GL.POINT_SPRITE_COORD_ORIGIN] == GL.LOWER_LEFT,
    )
    return {"points": points}


@part("lines")
def _lines(context: Context) -> dict[str, Any]:
    values = context.values
    stipple = (values[GL.LINE_STIPPLE_REPEAT], values[GL.LINE_STIPPLE_PATTERN]) if values[GL.LINE_STIPPLE] else None
    return {"lines": Lines(min(max(values[GL.LINE_WIDTH], 1.0), MAX_WIDTH), values[GL.LINE_SMOOTH], stipple)}


@part("polygons")
def _polygons(context: Context) -> dict[str, Any]:
    values = context.values
    fields: tuple[Any, ...] = (
        _CULLED[values[GL.CULL_FACE_MODE]] if values[GL.CULL_FACE] else "none",
        values[GL.FRONT_FACE] == GL.CCW,
        *(_MODES[mode] for mode in values[GL.POLYGON_MODE]),
        tuple(mode for capability, mode in _OFFSETS.items() if values[capability]),
        values[GL.POLYGON_OFFSET_FACTOR],
        values[GL.POLYGON_OFFSET_UNITS],
        values[POLYGON_STIPPLE_PATTERN] if values[GL.POLYGON_STIPPLE] else None,
    )
    return {"polygons": Polygons(*fields)}


@part("fog")
def _fog(context: Context) -> dict[str, Any]:
    values = context.values
    if not values[GL.FOG]:
        return {"fog": None}
    mode: Any = _FOG_MODES[values[GL.FOG_MODE]]
    numbers = values[GL.FOG_COLOR], values[GL.FOG_DENSITY], values[GL.FOG_START], values[GL.FOG_END]
    return {"fog": Fog(mode, *numbers, "coordinate" if values[GL.FOG_COORD_SRC] == GL.FOG_COORD else "vertex-depth")}


@command()
def glPointSize(context: Context, size: float) -> None:
    context.set(GL.POINT_SIZE, _positive(size))


@command()
def glLineWidth(context: Context, size: float) -> None:
    context.set(GL.LINE_WIDTH, _positive(size))


def _positive(size: float) -> float:
    if not size > 0:
        raise bad_value(f"{size:g} is not a positive size")
    return size


_POINT_SIZES = {
    GL.POINT_SIZE_MIN: 1,
    GL.POINT_SIZE_MAX: 1,
    GL.POINT_FADE_THRESHOLD_SIZE: 1,
    GL.POINT_DISTANCE_ATTENUATION: 3,
    GL.POINT_SPRITE_COORD_ORIGIN: 1,
}


@parameter_commands("glPointParameter", _POINT_SIZES)
def set_point_parameter(context: Context, pname: int, values: Floats) -> None:
    if len(values) == 1 and not values[0] >= 0:
        raise bad_value("a size cannot be negative")
    if pname == GL.POINT_SPRITE_COORD_ORIGIN and values[0] not in (GL.UPPER_LEFT, GL.LOWER_LEFT):
        raise bad_value("the origin is GL_UPPER_LEFT or GL_LOWER_LEFT")
    context.set(pname, values[0] if len(values) == 1 else values)


@command()
def glProvokingVertex(context: Context, mode: int) -> None:
    if one_of(mode, (GL.FIRST_VERTEX_CONVENTION, GL.LAST_VERTEX_CONVENTION)) == GL.FIRST_VERTEX_CONVENTION:
        raise UnsupportedError("glProvokingVertex: GL_FIRST_VERTEX_CONVENTION is not supported")


@command()
def glLineStipple(context: Context, factor: int, pattern: int) -> None:
    context.set(GL.LINE_STIPPLE_REPEAT, min(max(factor, 1), 256))
    context.set(GL.LINE_STIPPLE_PATTERN, pattern & 0xFFFF)


@command()
def glCullFace(context: Context, mode: int) -> None:
    context.set(GL.CULL_FACE_MODE, one_of(mode, _CULLED))


@command()
def glFrontFace(context: Context, mode: int) -> None:
    context.set(GL.FRONT_FACE, one_of(mode, (GL.CW, GL.CCW)))


@command()
def glPolygonMode(context: Context, face: int, mode: int) -> None:
    face, mode = one_of(face, _CULLED), one_of(mode, _MODES)
    front, back = context.values[GL.POLYGON_MODE]
    context.set(GL.POLYGON_MODE, (front if face == GL.BACK else mode, back if face == GL.FRONT else mode))


@command()
def glPolygonOffset(context: Context, factor: float, units: float) -> None:
    context.set(GL.POLYGON_OFFSET_FACTOR, factor)
    context.set(GL.POLYGON_OFFSET_UNITS, units)


_FOG_SCALARS = (GL.FOG_MODE, GL.FOG_DENSITY, GL.FOG_START, GL.FOG_END, GL.FOG_INDEX, GL.FOG_COORD_SRC)


@parameter_commands("glFog", dict.fromkeys(_FOG_SCALARS, 1) | {GL.FOG_COLOR: 4}, (GL.FOG_COLOR,))
def set_fog(context: Context, pname: int, values: Floats) -> None:
    value: Any = values[0]
    if pname == GL.FOG_COLOR:
        value = tuple(map(clamped, values))
    elif pname == GL.FOG_MODE:
        value = one_of(value, _FOG_MODES)
    elif pname == GL.FOG_COORD_SRC:
        value = one_of(value, (GL.FOG_COORD, GL.FRAGMENT_DEPTH))
    elif pname == GL.FOG_DENSITY and value < 0:
        raise bad_value("the density cannot be negative")
    context.set(pname, value)
