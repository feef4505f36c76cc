"""Cameras, and conversion between object and window coordinates (GLU 1.3, chapter 4)."""

import math
from typing import Any

import numpy as np

from ...errors import InputError
from ..base.arguments import Floats, exactly, fill, to_floats
from ..base.enums import GL
from ..base.matrix_math import transformed
from ..context.context import Context
from ..context.registry import command
from ..vertices.matrices import glOrtho, multiply_matrix, translate


@command(remembered=True)
def gluOrtho2D(context: Context, left: float, right: float, bottom: float, top: float) -> None:
    glOrtho(context, left, right, bottom, top, -1.0, 1.0)


@command(remembered=True)
def gluPerspective(context: Context, fovy: float, aspect: float, zNear: float, zFar: float) -> None:
    """Unlike glFrustum, this takes a near distance of 0, and does nothing when the volume is empty."""
    slope, depth = math.tan(math.radians(fovy) / 2) if math.isfinite(fovy) else math.nan, zFar - zNear
    if slope and aspect and depth:
        x, y, z, w = 1 / slope / aspect, 1 / slope, -(zFar + zNear) / depth, -2 * zNear * zFar / depth
        multiply_matrix(context, (x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, -1, 0, 0, w, 0))


def _unit(x: float, y: float, z: float) -> Floats:
    length = math.hypot(x, y, z) or 1.0
    return x / length, y / length, z / length


def _cross(a: Floats, b: Floats) -> Floats:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@command(remembered=True)
def gluLookAt(
    context: Context, eyeX: float, eyeY: float, eyeZ: float, centerX: float, centerY: float, centerZ: float,
    upX: float, upY: float, upZ: float,
) -> None:  # fmt: skip
    back = _unit(eyeX - centerX, eyeY - centerY, eyeZ - centerZ)
    side = _unit(*_cross((upX, upY, upZ), back))
    x, y, z = zip(side, _cross(back, side), back)
    multiply_matrix(context, (*x, 0, *y, 0, *z, 0, 0, 0, 0, 1))
    translate(context, -eyeX, -eyeY, -eyeZ)


def _viewport(context: Context, given: Any) -> Floats:
    if given is None:
        return tuple(context.values[GL.VIEWPORT])
    return tuple(np.trunc(exactly(to_floats(given)[:4], 4)).tolist())


def view_of(context: Context, model: Any, projection: Any, viewport: Any) -> tuple[Floats, Floats, Floats]:
    """The three as numbers; the current one for any that is None."""
    return (
        context.modelview if model is None else exactly(to_floats(model), 16),
        context.values[GL.PROJECTION_MATRIX] if projection is None else exactly(to_floats(projection), 16),
        _viewport(context, viewport),
    )


@command(listed=False)
def gluPickMatrix(context: Context, x: float, y: float, delX: float, delY: float, viewport: Any = None) -> None:
    left, bottom, width, height = _viewport(context, viewport)
    if delX > 0 and delY > 0:
        shift = (width - 2 * (x - left)) / delX, (height - 2 * (y - bottom)) / delY
        context.run(multiply_matrix, (width / delX, 0, 0, 0, 0, height / delY, 0, 0, 0, 0, 1, 0, *shift, 0, 1))


def _result(values: Floats, outs: tuple[Any, ...]) -> Any:
    """PyOpenGL returns a tuple. Its raw functions, like C's, fill their last arguments."""
    if outs[0] is None:
        return values
    for out, value in zip(outs, values):
        fill(out, np.array([value]))
    return GL.TRUE


@command(listed=False)
def gluProject(
    context: Context, objX: float, objY: float, objZ: float, model: Any = None, proj: Any = None, view: Any = None,
    winX: Any = None, winY: Any = None, winZ: Any = None,
) -> Any:  # fmt: skip
    model, proj, (left, bottom, width, height) = view_of(context, model, proj, view)
    *clip, w = transformed(proj, transformed(model, (objX, objY, objZ, 1.0)))
    if w == 0:
        raise InputError("Projection failed! The point is in the plane of the eye.")
    x, y, z = (value / w * 0.5 + 0.5 for value in clip)
    return _result((left + x * width, bottom + y * height, z), (winX, winY, winZ))


def _unprojected(view: tuple[Floats, Floats, Floats], x: float, y: float, depth: float, w: float) -> Floats:
    model, projection, (left, bottom, width, height) = view
    with np.errstate(all="ignore"):
        clip = np.divide((x - left, y - bottom, depth), (width, height, 1)) * 2 - 1
        try:
            both = np.reshape(model, (4, 4)) @ np.reshape(projection, (4, 4))
            point = tuple(np.linalg.solve(both.T, (*clip, w)).tolist())
        except np.linalg.LinAlgError:
            raise InputError("Projection failed! The matrices have no inverse.") from None
    if point[3] == 0:
        raise InputError("Projection failed! The point is infinitely far.")
    return point


@command(listed=False)
def gluUnProject(
    context: Context, winX: float, winY: float, winZ: float, model: Any = None, proj: Any = None, view: Any = None,
    objX: Any = None, objY: Any = None, objZ: Any = None,
) -> Any:  # fmt: skip
    x, y, z, w = _unprojected(view_of(context, model, proj, view), winX, winY, winZ, 1.0)
    return _result((x / w, y / w, z / w), (objX, objY, objZ))


@command(listed=False)
def gluUnProject4(
    context: Context, winX: float, winY: float, winZ: float, clipW: float,
    model: Any = None, proj: Any = None, view: Any = None, near: float = 0.0, far: float = 1.0,
) -> Floats:  # fmt: skip
    depth = (winZ - near) / (far - near) if far != near else math.nan
    return _unprojected(view_of(context, model, proj, view), winX, winY, depth, clipW)
