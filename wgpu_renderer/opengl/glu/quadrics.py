"""Quadric objects (GLU 1.3, chapter 6)."""

import math
from typing import Any

from ..base.arguments import signed, to_bool, to_int
from ..base.enums import GLU
from ..context.context import Context
from ..context.registry import command, export, remember
from ..recording.effects import Keyed
from ..vertices.shapes import check_vertex_count, draw_shape, kept, ratio
from . import quadric_shapes
from .objects import GluObject, checked

MAX_QUADRIC_STEPS = 239  # Mesa's GLU draws this many when asked for more
_STYLE_NUMBERS: dict[quadric_shapes.Style, int] = {}


class GLUquadric(GluObject, Keyed):
    MAKER = "gluNewQuadric"

    def __init__(self) -> None:
        super().__init__()
        self.restyle(quadric_shapes.Style())

    def restyle(self, style: quadric_shapes.Style) -> None:
        self.style, self.effect_key = style, _STYLE_NUMBERS.setdefault(style, len(_STYLE_NUMBERS))


@export()
def gluNewQuadric() -> GLUquadric:
    return GLUquadric()


@export()
def gluDeleteQuadric(quad: Any) -> None:
    """Python frees it, and programs that go on using it are none the worse."""


@export()
def gluQuadricCallback(quadric: Any, which: int = GLU.ERROR, function: Any = None) -> Any:
    return checked(quadric, GLUquadric).addCallback(which, function)


def _restyle(quad: Any, field: str, enum: int, values: dict[int, Any]) -> None:
    quadric = checked(quad, GLUquadric)
    if to_int(enum) in values:
        quadric.restyle(quadric.style._replace(**{field: values[to_int(enum)]}))
    else:
        quadric.fail(GLU.INVALID_ENUM)


@export()
def gluQuadricDrawStyle(quad: Any, draw: int) -> None:
    _restyle(quad, "draw", draw, {each: each for each in (GLU.FILL, GLU.LINE, GLU.POINT, GLU.SILHOUETTE)})


@export()
def gluQuadricNormals(quad: Any, normal: int) -> None:
    _restyle(quad, "normals", normal, {each: each for each in (GLU.NONE, GLU.FLAT, GLU.SMOOTH)})


@export()
def gluQuadricOrientation(quad: Any, orientation: int) -> None:
    _restyle(quad, "inside", orientation, {GLU.OUTSIDE: False, GLU.INSIDE: True})


@export()
def gluQuadricTexture(quad: Any, texture: Any) -> None:
    _restyle(quad, "textured", to_bool(texture), {0: False, 1: True})


def _refuse(context: Context, quadric: GLUquadric) -> None:
    if isinstance(context, Context):  # a rehearsal must not reach the program's callback
        quadric.fail(GLU.INVALID_VALUE)


def _steps(count: int) -> int:
    return count if count < MAX_QUADRIC_STEPS else min(signed(count), MAX_QUADRIC_STEPS)


@command(listed=False)
def gluSphere(context: Context, quad: Any, radius: float, slices: int, stacks: int) -> None:
    style, slices, stacks = checked(quad, GLUquadric).style, _steps(slices), _steps(stacks)
    if slices < 2 or stacks < 1 or radius < 0:
        return _refuse(context, quad)
    context.run(draw_shape, kept(quadric_shapes.sphere, style, slices, stacks), (radius, radius, radius))


remember("gluSphere", gluSphere, "radius", above=0.0)


@command(listed=False, remembered=True)
def gluCylinder(context: Context, quad: Any, base: float, top: float, height: float, slices: int, stacks: int) -> None:
    style, slices, stacks = checked(quad, GLUquadric).style, _steps(slices), signed(stacks)
    slant, width = math.hypot(base - top, height), max(base, top)
    if slices < 2 or stacks < 1 or base < 0 or top < 0 or height < 0 or slant == 0:
        return _refuse(context, quad)
    check_vertex_count(2 * (slices + 1) * stacks, f"a cylinder of {slices} by {stacks} parts")
    radii = ratio(base, width or 1.0), ratio(top, width or 1.0)
    shape = kept(quadric_shapes.cylinder, style, *radii, ratio(height, slant), ratio(base - top, slant), slices, stacks)
    context.run(draw_shape, shape, (width, width, height))


@command(listed=False, remembered=True)
def gluPartialDisk(
    context: Context, quad: Any, inner: float, outer: float, slices: int, loops: int, start: float, sweep: float
) -> None:
    style, slices, loops = checked(quad, GLUquadric).style, _steps(slices), signed(loops)
    if slices < 2 or loops < 1 or outer <= 0 or inner < 0 or inner > outer:
        return _refuse(context, quad)
    check_vertex_count(2 * (slices + 1) * loops, f"a disk of {slices} by {loops} parts")
    if abs(sweep) > 360:
        sweep = 360.0
    shape = kept(quadric_shapes.disk, style, ratio(inner, outer), slices, loops, start + min(sweep, 0), abs(sweep))
    context.run(draw_shape, shape, (outer, outer, 1.0))


@command(listed=False, remembered=True)
def gluDisk(context: Context, quad: Any, inner: float, outer: float, slices: int, loops: int) -> None:
    gluPartialDisk(context, quad, inner, outer, slices, loops, 0.0, 360.0)
