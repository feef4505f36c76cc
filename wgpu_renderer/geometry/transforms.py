"""4x4 matrices in numpy's order, to be used as `matrix @ column`. Angles are in degrees."""

import itertools
import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

Matrix4 = NDArray[np.float64]

_CORNERS = np.array(list(itertools.product((0, 1), repeat=3)))


def column_major(matrix: ArrayLike) -> tuple[float, ...]:
    """The 16 numbers as state and records hold them."""
    return tuple(np.asarray(matrix, np.float64).T.ravel().tolist())


def unit(vectors: ArrayLike) -> NDArray[np.float64]:
    """Vectors along the last axis at length 1. Zero stays zero."""
    array = np.asarray(vectors, np.float64)
    length = np.linalg.norm(array, axis=-1, keepdims=True)
    return array / np.where(length > 0, length, 1.0)


def corners_of(bounds: NDArray[np.float64]) -> NDArray[np.float64]:
    """The eight corners of a box (2, 3), or of each of several boxes (n, 2, 3)."""
    return bounds[..., _CORNERS, np.arange(3)]


def homogeneous_corners(bounds: ArrayLike) -> NDArray[np.float64]:
    """A box's corners as (8, 4), ready for a matrix."""
    return np.insert(corners_of(np.asarray(bounds, np.float64)), 3, 1.0, axis=1)


def translation(offset: ArrayLike) -> Matrix4:
    matrix = np.eye(4)
    matrix[:3, 3] = offset
    return matrix


def scaling(factors: ArrayLike) -> Matrix4:
    return np.diag([*np.broadcast_to(np.asarray(factors, np.float64), 3), 1.0])


def rotation(angle: float, axis: ArrayLike) -> Matrix4:
    x, y, z = unit(axis)
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    matrix = np.eye(4)
    matrix[:3, :3] += math.sin(math.radians(angle)) * cross + (1 - math.cos(math.radians(angle))) * cross @ cross
    return matrix


def quaternion_rotation(quaternion: ArrayLike) -> Matrix4:
    """Of (x, y, z, w), at any length."""
    *axis, w = unit(quaternion)
    return rotation(math.degrees(2 * math.atan2(math.hypot(*axis), w)), axis)


def look_at(eye: ArrayLike, target: ArrayLike, up: ArrayLike) -> Matrix4:
    forward = unit(np.subtract(target, eye))
    side = unit(np.cross(forward, np.asarray(up, np.float64)))
    matrix = np.eye(4)
    matrix[:3, :3] = side, np.cross(side, forward), -forward
    return matrix @ translation(np.negative(eye))


def frustum(left: float, right: float, bottom: float, top: float, near: float, far: float) -> Matrix4:
    width, height, depth = right - left, top - bottom, far - near
    return np.array([
        [2 * near / width, 0, (right + left) / width, 0],
        [0, 2 * near / height, (top + bottom) / height, 0],
        [0, 0, -(far + near) / depth, -2 * far * near / depth],
        [0, 0, -1, 0],
    ])  # fmt: skip


def perspective(field_of_view: float, aspect: float, near: float, far: float) -> Matrix4:
    top = near * math.tan(math.radians(field_of_view) / 2)
    return frustum(-top * aspect, top * aspect, -top, top, near, far)


def orthographic(left: float, right: float, bottom: float, top: float, near: float, far: float) -> Matrix4:
    width, height, depth = right - left, top - bottom, far - near
    return np.array([
        [2 / width, 0, 0, -(right + left) / width],
        [0, 2 / height, 0, -(top + bottom) / height],
        [0, 0, -2 / depth, -(far + near) / depth],
        [0, 0, 0, 1],
    ])  # fmt: skip


def facing_point(columns: NDArray[np.float64]) -> NDArray[np.float64]:
    """The eye, of a matrix to clip space given by columns. A counter-clockwise face's plane is positive there."""
    return np.array([(-1) ** row * np.linalg.det(np.delete(columns[:, [0, 1, 3]], row, axis=0)) for row in range(4)])
