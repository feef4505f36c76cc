"""Matrices, the viewport and clip planes (OpenGL 1.5, sections 2.11 and 2.12).

Changes to the modelview stack are only recorded, and modelviews.py multiplies them out.
"""

from typing import Any, NamedTuple

import numpy as np

from ...geometry import transforms
from ...limits import MAX_CLIP_PLANES, MAX_PICTURE_SIDE, MAX_TEXTURE_IMAGE_UNITS, MAX_TEXTURE_UNITS
from ...state.values import IDENTITY, Matrix
from ..base.arguments import Floats, answer, clamped, exactly, padded, signed
from ..base.enums import GL
from ..base.errors import Fault, bad_operation, bad_value, one_of
from ..base.matrix_math import product, transposed
from ..base.variables import BEFORE_SWITCH, Key, computed, declare, part, switch
from ..context.context import Context
from ..context.registry import command
from ..recording import stream
from ..recording.modelviews import SIMPLE_MOVES
from ..recording.recorder import MODELVIEW_DEPTH

_PLANES = range(GL.CLIP_PLANE0, GL.CLIP_PLANE0 + MAX_CLIP_PLANES)
_MODELVIEW, _MATRIX_MODE = GL.MODELVIEW, GL.MATRIX_MODE
_VIEWPORT_REACH = 2 * MAX_PICTURE_SIDE - 1  # how far from the origin WebGPU lets a viewport go


class _Stack(NamedTuple):
    """Of projection or texture matrices, which are draw state, and so are multiplied at once. It has their keys."""

    top: Key
    below: Key
    depth: int


_PROJECTION = _Stack(GL.PROJECTION_MATRIX, (GL.PROJECTION_MATRIX, "below"), 32)
_TEXTURES = [
    _Stack((GL.TEXTURE_MATRIX, n), (GL.TEXTURE_MATRIX, n, "below"), 10) for n in range(MAX_TEXTURE_IMAGE_UNITS)
]
for _each in (_PROJECTION, *_TEXTURES):
    declare(_each.top, IDENTITY, parts="transform" if _each is _PROJECTION else "textures")
    declare(_each.below, ())
declare(GL.MATRIX_MODE, GL.MODELVIEW, GL.TRANSFORM_BIT)
declare(GL.ACTIVE_TEXTURE, GL.TEXTURE0, GL.TEXTURE_BIT)
declare(GL.VIEWPORT, (0, 0, 0, 0), GL.VIEWPORT_BIT, "transform")
declare(GL.DEPTH_RANGE, (0.0, 1.0), GL.VIEWPORT_BIT, "transform", color=True)
switch(GL.DEPTH_CLAMP, GL.TRANSFORM_BIT, "transform")
switch(GL.NORMALIZE, GL.TRANSFORM_BIT, "transform")
switch(GL.RESCALE_NORMAL, GL.TRANSFORM_BIT)
for _plane in _PLANES:
    switch(_plane, GL.TRANSFORM_BIT, "transform")
    declare((_plane, "equation"), (0.0, 0.0, 0.0, 0.0), GL.TRANSFORM_BIT, "transform")
computed(GL.MAX_CLIP_PLANES, MAX_CLIP_PLANES)
computed(GL.MAX_VIEWPORT_DIMS, (MAX_PICTURE_SIDE, MAX_PICTURE_SIDE))


@part("transform")
def _transform(context: Context) -> dict[str, Any]:
    values = context.values
    x, y, width, height = viewport = values[GL.VIEWPORT]
    if min(x, y) < -_VIEWPORT_REACH or max(x + width, y + height) > _VIEWPORT_REACH:
        viewport = (0, 0, 0, 0)  # it lies wholly outside any frame
    return {
        "viewport": viewport,
        "projection": values[GL.PROJECTION_MATRIX],
        "depth_range": values[GL.DEPTH_RANGE],
        "depth_clamp": values[GL.DEPTH_CLAMP],
        "normalize": values[GL.NORMALIZE],
        "clip_planes": tuple([values[plane, "equation"] for plane in _PLANES if values[plane]]),
    }


def coordinate_unit(context: Context) -> int:
    """The active unit, for a question about texture coordinates, which only fixed function's units have."""
    if active_unit(context) >= MAX_TEXTURE_UNITS:
        raise bad_operation(f"only the first {MAX_TEXTURE_UNITS} texture units have coordinates")
    return active_unit(context)


def active_unit(context: Context) -> int:
    unit: int = context.values[GL.ACTIVE_TEXTURE] - GL.TEXTURE0
    return unit


def _note_rescaling(context: Context, on: bool) -> None:
    if context.values[GL.RESCALE_NORMAL] != on:
        context.stream += stream.pack(stream.RESCALE, on, 0, 0, 0)


BEFORE_SWITCH[GL.RESCALE_NORMAL] = _note_rescaling


def _stack_for(context: Context, mode: int) -> _Stack | None:
    """None stands for the modelview stack."""
    if mode == _MODELVIEW:
        return None
    return _TEXTURES[active_unit(context)] if mode == GL.TEXTURE else _PROJECTION


def _stack(context: Context) -> _Stack | None:
    """The one that matrix calls change."""
    mode = context.values[_MATRIX_MODE]
    return None if mode == _MODELVIEW else _stack_for(context, mode)


def _declare_queries(name: str) -> None:
    def top(context: Context) -> Matrix:
        if mode == GL.TEXTURE:
            coordinate_unit(context)
        if context.is_full:  # a program may use GL only to multiply, and never draw
            context.flush(whole=False)
        return context.values[stack.top] if (stack := _stack_for(context, mode)) else context.modelview

    def height(context: Context) -> int:
        return len(context.values[stack.below]) + 1 if (stack := _stack_for(context, mode)) else context.height

    def depth(context: Context) -> int:
        return stack.depth if (stack := _stack_for(context, mode)) else MODELVIEW_DEPTH

    mode = getattr(GL, name)
    computed(getattr(GL, f"{name}_MATRIX"), top)
    computed(getattr(GL, f"TRANSPOSE_{name}_MATRIX"), lambda context: transposed(top(context)))
    computed(getattr(GL, f"{name}_STACK_DEPTH"), height)
    computed(getattr(GL, f"MAX_{name}_STACK_DEPTH"), depth)


for _name in ("MODELVIEW", "PROJECTION", "TEXTURE"):
    _declare_queries(_name)


@command()
def glMatrixMode(context: Context, mode: int) -> None:
    context.set(GL.MATRIX_MODE, one_of(mode, (GL.MODELVIEW, GL.PROJECTION, GL.TEXTURE)))


@command()
def glActiveTexture(context: Context, texture: int) -> None:
    context.set(GL.ACTIVE_TEXTURE, one_of(texture, range(GL.TEXTURE0, GL.TEXTURE0 + MAX_TEXTURE_IMAGE_UNITS)))


@command()
def glPushMatrix(context: Context) -> None:
    stack = _stack(context)
    height, depth = (len(context.values[stack.below]) + 1, stack.depth) if stack else (context.height, MODELVIEW_DEPTH)
    if height >= depth:
        raise Fault(GL.STACK_OVERFLOW, f"the stack holds {depth} matrices; is a glPopMatrix missing?")
    if stack:
        context.set(stack.below, (*context.values[stack.below], context.values[stack.top]))
    else:
        context.height += 1
        context.stream += stream.PUSH_ENTRY


@command()
def glPopMatrix(context: Context) -> None:
    stack = _stack(context)
    if not (context.values[stack.below] if stack else context.height > 1):
        raise Fault(GL.STACK_UNDERFLOW, "there was no glPushMatrix in this matrix mode")
    if stack:
        *below, top = context.values[stack.below]
        context.set(stack.top, top)
        context.set(stack.below, tuple(below))
    else:
        context.height -= 1
        context.stream += stream.POP_ENTRY


@command()
def glLoadIdentity(context: Context) -> None:
    if stack := _stack(context):
        context.set(stack.top, IDENTITY)
    else:
        context.stream += stream.IDENTITY_ENTRIES


@command("glLoadMatrixf", "glLoadMatrixd", copied="m")
def load_matrix(context: Context, m: Floats) -> None:
    if stack := _stack(context):
        context.set(stack.top, exactly(m, 16))
    else:
        context.stream += stream.matrix_entries(stream.LOAD, exactly(m, 16))


@command("glMultMatrixf", "glMultMatrixd", copied="m")
def multiply_matrix(context: Context, m: Floats) -> None:
    if stack := _stack(context):
        context.set(stack.top, product(context.values[stack.top], exactly(m, 16)))
    else:
        context.stream += stream.matrix_entries(stream.MULTIPLY, exactly(m, 16))


@command("glLoadTransposeMatrixf", "glLoadTransposeMatrixd", copied="m")
def load_transposed(context: Context, m: Floats) -> None:
    load_matrix(context, transposed(exactly(m, 16)))


@command("glMultTransposeMatrixf", "glMultTransposeMatrixd", copied="m")
def multiply_transposed(context: Context, m: Floats) -> None:
    multiply_matrix(context, transposed(exactly(m, 16)))


def plane_in_eye_space(context: Context, plane: Floats) -> Floats:
    """A singular modelview matrix leaves the plane as it is, as in Mesa."""
    with np.errstate(all="ignore"):
        try:
            return tuple(np.linalg.solve(np.reshape(context.modelview, (4, 4)), plane).tolist())
        except np.linalg.LinAlgError:
            return plane


def _move(context: Context, tag: int, x: float, y: float, z: float, angle: float = 0.0) -> None:
    if stack := _stack(context):
        context.set(stack.top, SIMPLE_MOVES[tag](context.values[stack.top], x, y, z, angle))
    else:
        context.stream += stream.packed(tag, x, y, z, angle)


@command("glTranslatef", "glTranslated", "glTranslate", copied="x y z")
def translate(context: Context, x: float, y: float, z: float) -> None:
    _move(context, stream.TRANSLATE, x, y, z)


@command("glScalef", "glScaled", "glScale", copied="x y z")
def scale(context: Context, x: float, y: float, z: float) -> None:
    _move(context, stream.SCALE, x, y, z)


@command("glRotatef", "glRotated", "glRotate", copied="angle x y z")
def rotate(context: Context, angle: float, x: float, y: float, z: float) -> None:
    _move(context, stream.ROTATE, x, y, z, angle)


@command()
def glFrustum(
    context: Context, left: float, right: float, bottom: float, top: float, zNear: float, zFar: float
) -> None:
    if zNear <= 0 or zFar <= 0:
        raise bad_value("the near and far distances must be positive")
    multiply_matrix(
        context, transforms.column_major(transforms.frustum(*_volume(left, right, bottom, top, zNear, zFar)))
    )


@command()
def glOrtho(context: Context, left: float, right: float, bottom: float, top: float, zNear: float, zFar: float) -> None:
    volume = _volume(left, right, bottom, top, zNear, zFar)
    multiply_matrix(context, transforms.column_major(transforms.orthographic(*volume)))


def _volume(*sides: float) -> Floats:
    if any(low == high for low, high in zip(sides[::2], sides[1::2])):
        raise bad_value("two opposite sides of the view volume are equal")
    return sides


def rectangle_of(x: int, y: int, width: int, height: int) -> tuple[int, int, int, int]:
    if signed(width) < 0 or signed(height) < 0:
        raise bad_value(f"the size {width}x{height} is negative")
    return signed(x), signed(y), width, height


@command()
def glViewport(context: Context, x: int, y: int, width: int, height: int) -> None:
    x, y, width, height = rectangle_of(x, y, width, height)
    context.set(GL.VIEWPORT, (x, y, min(width, MAX_PICTURE_SIDE), min(height, MAX_PICTURE_SIDE)))


@command("glDepthRange", "glDepthRangef")
def glDepthRange(context: Context, n: float, f: float) -> None:
    context.set(GL.DEPTH_RANGE, (clamped(n), clamped(f)))


@command()
def glClipPlane(context: Context, plane: int, equation: Floats) -> None:
    context.set((one_of(plane, _PLANES), "equation"), plane_in_eye_space(context, padded(equation, 4)))


@command(listed=False)
def glGetClipPlane(context: Context, plane: int, equation: Any = None) -> Any:
    return answer(context.values[one_of(plane, _PLANES), "equation"], np.float64, equation)
