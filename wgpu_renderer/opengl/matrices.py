"""Matrices, the viewport and clip planes (OpenGL 1.5, sections 2.11 and 2.12).

Matrices are tuples, multiplied by hand: for one 4x4, numpy's overhead is several times the arithmetic.
"""

import functools
import math
from typing import Any

import numpy as np

from ..geometry import transforms
from ..limits import MAX_CLIP_PLANES, MAX_PICTURE_SIDE, MAX_TEXTURE_UNITS
from ..state.values import IDENTITY, Matrix
from .arguments import Floats, answer, clamped, exactly, padded, signed
from .context import Context
from .enums import GL
from .errors import Fault, bad_value, one_of
from .recorder import MatrixStack
from .registry import command
from .variables import computed, declare, part, saved, switch

_PLANES = range(GL.CLIP_PLANE0, GL.CLIP_PLANE0 + MAX_CLIP_PLANES)
_VIEWPORT_REACH = 2 * MAX_PICTURE_SIDE - 1  # how far from the origin WebGPU lets a viewport go

declare(GL.MATRIX_MODE, GL.MODELVIEW, GL.TRANSFORM_BIT)
declare(GL.ACTIVE_TEXTURE, GL.TEXTURE0, GL.TEXTURE_BIT)
declare(GL.VIEWPORT, (0, 0, 0, 0), GL.VIEWPORT_BIT, "transform")
declare(GL.DEPTH_RANGE, (0.0, 1.0), GL.VIEWPORT_BIT, "transform", color=True)
switch(GL.NORMALIZE, GL.TRANSFORM_BIT, "transform")
switch(GL.RESCALE_NORMAL, GL.TRANSFORM_BIT, "transform")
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
        "projection": context.projection.top,
        "depth_range": values[GL.DEPTH_RANGE],
        "normalize": values[GL.NORMALIZE],
        "clip_planes": tuple([values[plane, "equation"] for plane in _PLANES if values[plane]]),
    }


def active_unit(context: Context) -> int:
    unit: int = context.values[GL.ACTIVE_TEXTURE] - GL.TEXTURE0
    return unit


def _stack_for(context: Context, mode: int) -> MatrixStack:
    if mode == GL.TEXTURE:
        return context.texture_matrices[active_unit(context)]
    return context.modelview if mode == GL.MODELVIEW else context.projection


def _choose_stack(context: Context, _: None = None) -> None:
    # Matrix calls mark nothing. A stack's part counts as changed for as long as it is the chosen one.
    if context.stack.part:
        context.touch(context.stack.part)
    context.stack = _stack_for(context, context.values[GL.MATRIX_MODE])


saved(GL.TRANSFORM_BIT | GL.TEXTURE_BIT, lambda context: None, _choose_stack)


def _declare_queries(name: str) -> None:
    def stack(context: Context) -> MatrixStack:
        return _stack_for(context, getattr(GL, name))

    computed(getattr(GL, f"{name}_MATRIX"), lambda context: stack(context).top)
    computed(getattr(GL, f"TRANSPOSE_{name}_MATRIX"), lambda context: transposed(stack(context).top))
    computed(getattr(GL, f"{name}_STACK_DEPTH"), lambda context: len(stack(context).below) + 1)
    computed(getattr(GL, f"MAX_{name}_STACK_DEPTH"), lambda context: stack(context).depth)


for _name in ("MODELVIEW", "PROJECTION", "TEXTURE"):
    _declare_queries(_name)


@command(hot=True)
def glMatrixMode(context: Context, mode: int) -> None:
    context.values[GL.MATRIX_MODE] = one_of(mode, (GL.MODELVIEW, GL.PROJECTION, GL.TEXTURE))
    _choose_stack(context)


@command()
def glActiveTexture(context: Context, texture: int) -> None:
    context.values[GL.ACTIVE_TEXTURE] = one_of(texture, range(GL.TEXTURE0, GL.TEXTURE0 + MAX_TEXTURE_UNITS))
    _choose_stack(context)


@command(hot=True)
def glPushMatrix(context: Context) -> None:
    stack = context.stack
    if len(stack.below) + 1 >= stack.depth:
        raise Fault(GL.STACK_OVERFLOW, f"the stack holds {stack.depth} matrices; is a glPopMatrix missing?")
    stack.below.append(stack.top)


@command(hot=True)
def glPopMatrix(context: Context) -> None:
    stack = context.stack
    if not stack.below:
        raise Fault(GL.STACK_UNDERFLOW, "there was no glPushMatrix in this matrix mode")
    stack.top = stack.below.pop()
    context.stale = True


@command(hot=True)
def glLoadIdentity(context: Context) -> None:
    context.stack.top = IDENTITY
    context.stale = True


@command("glLoadMatrixf", "glLoadMatrixd")
def load_matrix(context: Context, m: Floats) -> None:
    context.stack.top = exactly(m, 16)
    context.stale = True


@command("glMultMatrixf", "glMultMatrixd")
def multiply_matrix(context: Context, m: Floats) -> None:
    top = context.stack.top
    columns = (transformed(top, m[at : at + 4]) for at in range(0, len(exactly(m, 16)), 4))
    load_matrix(context, sum(columns, ()))


@command("glLoadTransposeMatrixf", "glLoadTransposeMatrixd")
def load_transposed(context: Context, m: Floats) -> None:
    load_matrix(context, transposed(exactly(m, 16)))


@command("glMultTransposeMatrixf", "glMultTransposeMatrixd")
def multiply_transposed(context: Context, m: Floats) -> None:
    multiply_matrix(context, transposed(exactly(m, 16)))


def transposed(matrix: Matrix) -> Matrix:
    return matrix[0::4] + matrix[1::4] + matrix[2::4] + matrix[3::4]


def transformed(matrix: Matrix, vector: Floats) -> Floats:
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = matrix
    x, y, z, w = vector
    return (
        a * x + e * y + i * z + n * w, b * x + f * y + j * z + o * w,
        c * x + g * y + k * z + p * w, d * x + h * y + m * z + q * w,
    )  # fmt: skip


def plane_in_eye_space(context: Context, plane: Floats) -> Floats:
    """A singular modelview matrix leaves the plane as it is, as in Mesa."""
    with np.errstate(all="ignore"):
        try:
            return tuple(np.linalg.solve(np.reshape(context.modelview.top, (4, 4)), plane).tolist())
        except np.linalg.LinAlgError:
            return plane


@command("glTranslatef", "glTranslated", "glTranslate", hot=True)
def translate(context: Context, x: float, y: float, z: float) -> None:
    stack = context.stack
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = stack.top
    stack.top = (
        a, b, c, d, e, f, g, h, i, j, k, m,
        a * x + e * y + i * z + n, b * x + f * y + j * z + o, c * x + g * y + k * z + p, d * x + h * y + m * z + q,
    )  # fmt: skip
    context.stale = True


@command("glScalef", "glScaled", "glScale", hot=True)
def scale(context: Context, x: float, y: float, z: float) -> None:
    stack = context.stack
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = stack.top
    stack.top = (a * x, b * x, c * x, d * x, e * y, f * y, g * y, h * y, i * z, j * z, k * z, m * z, n, o, p, q)
    context.stale = True


@functools.lru_cache(maxsize=1024)
def _rotation(angle: float, x: float, y: float, z: float) -> Floats:
    """Three columns. An axis too short to have a direction turns nothing, as in Mesa."""
    length = math.hypot(x, y, z)
    if length <= (1e-4 if (x != 0) + (y != 0) + (z != 0) > 1 else 0.0):
        return (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
    x, y, z = x / length, y / length, z / length
    radians = math.radians(angle) if math.isfinite(angle) else math.nan
    sine, cosine = math.sin(radians), math.cos(radians)
    rest = 1.0 - cosine
    return (
        x * x * rest + cosine, y * x * rest + z * sine, z * x * rest - y * sine,
        x * y * rest - z * sine, y * y * rest + cosine, z * y * rest + x * sine,
        x * z * rest + y * sine, y * z * rest - x * sine, z * z * rest + cosine,
    )  # fmt: skip


@command("glRotatef", "glRotated", "glRotate", hot=True)
def rotate(context: Context, angle: float, x: float, y: float, z: float) -> None:
    stack = context.stack
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = stack.top
    r0, r1, r2, r3, r4, r5, r6, r7, r8 = _rotation(angle, x, y, z)
    if d or h or m:  # only a projective matrix has anything in its last row
        d, h, m = d * r0 + h * r1 + m * r2, d * r3 + h * r4 + m * r5, d * r6 + h * r7 + m * r8
    stack.top = (
        a * r0 + e * r1 + i * r2, b * r0 + f * r1 + j * r2, c * r0 + g * r1 + k * r2, d,
        a * r3 + e * r4 + i * r5, b * r3 + f * r4 + j * r5, c * r3 + g * r4 + k * r5, h,
        a * r6 + e * r7 + i * r8, b * r6 + f * r7 + j * r8, c * r6 + g * r7 + k * r8, m,
        n, o, p, q,
    )  # fmt: skip
    context.stale = True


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


@command()
def glDepthRange(context: Context, n: float, f: float) -> None:
    context.set(GL.DEPTH_RANGE, (clamped(n), clamped(f)))


@command()
def glClipPlane(context: Context, plane: int, equation: Floats) -> None:
    context.set((one_of(plane, _PLANES), "equation"), plane_in_eye_space(context, padded(equation, 4)))


@command(listed=False)
def glGetClipPlane(context: Context, plane: int, equation: Any = None) -> Any:
    return answer(context.values[one_of(plane, _PLANES), "equation"], np.float64, equation)
