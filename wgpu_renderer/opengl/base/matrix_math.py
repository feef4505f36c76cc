"""One 4x4 matrix at a time, as a tuple of its columns: numpy's overhead would be several times the arithmetic."""

import functools
import math

from ...state.values import Matrix, Vector

SHORTEST_AXIS = 1e-4  # a shorter one turns nothing, as in Mesa, unless it lies along x, y or z


def transposed(matrix: Matrix) -> Matrix:
    return matrix[0::4] + matrix[1::4] + matrix[2::4] + matrix[3::4]


def transformed(matrix: Matrix, vector: Vector) -> Vector:
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = matrix
    x, y, z, w = vector
    return (
        a * x + e * y + i * z + n * w, b * x + f * y + j * z + o * w,
        c * x + g * y + k * z + p * w, d * x + h * y + m * z + q * w,
    )  # fmt: skip


def product(left: Matrix, right: Matrix) -> Matrix:
    return (
        transformed(left, right[:4]) + transformed(left, right[4:8])
        + transformed(left, right[8:12]) + transformed(left, right[12:])
    )  # fmt: skip


def translated(matrix: Matrix, x: float, y: float, z: float, _: float = 0.0) -> Matrix:
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = matrix
    return (
        a, b, c, d, e, f, g, h, i, j, k, m,
        a * x + e * y + i * z + n, b * x + f * y + j * z + o, c * x + g * y + k * z + p, d * x + h * y + m * z + q,
    )  # fmt: skip


def scaled(matrix: Matrix, x: float, y: float, z: float, _: float = 0.0) -> Matrix:
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = matrix
    return a * x, b * x, c * x, d * x, e * y, f * y, g * y, h * y, i * z, j * z, k * z, m * z, n, o, p, q


def rotation_columns(x: float, y: float, z: float, sine: float, cosine: float) -> Vector:
    """Three columns of three, for a unit axis. It serves arrays as well as numbers."""
    rest = 1.0 - cosine
    return (
        x * x * rest + cosine, y * x * rest + z * sine, z * x * rest - y * sine,
        x * y * rest - z * sine, y * y * rest + cosine, z * y * rest + x * sine,
        x * z * rest + y * sine, y * z * rest - x * sine, z * z * rest + cosine,
    )  # fmt: skip


@functools.lru_cache(maxsize=1024)
def _rotation(x: float, y: float, z: float, angle: float) -> Vector:
    length = math.hypot(x, y, z)
    if length <= (SHORTEST_AXIS if (x != 0) + (y != 0) + (z != 0) > 1 else 0.0):
        return (1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0)
    radians = math.radians(angle) if math.isfinite(angle) else math.nan
    return rotation_columns(x / length, y / length, z / length, math.sin(radians), math.cos(radians))


def rotated(matrix: Matrix, x: float, y: float, z: float, angle: float) -> Matrix:
    a, b, c, d, e, f, g, h, i, j, k, m, n, o, p, q = matrix
    r0, r1, r2, r3, r4, r5, r6, r7, r8 = _rotation(x, y, z, angle)
    if d or h or m:  # only a projective matrix has anything in its last row
        d, h, m = d * r0 + h * r1 + m * r2, d * r3 + h * r4 + m * r5, d * r6 + h * r7 + m * r8
    return (
        a * r0 + e * r1 + i * r2, b * r0 + f * r1 + j * r2, c * r0 + g * r1 + k * r2, d,
        a * r3 + e * r4 + i * r5, b * r3 + f * r4 + j * r5, c * r3 + g * r4 + k * r5, h,
        a * r6 + e * r7 + i * r8, b * r6 + f * r7 + j * r8, c * r6 + g * r7 + k * r8, m,
        n, o, p, q,
    )  # fmt: skip
