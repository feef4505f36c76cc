"""Per-draw records: a modelview matrix, two materials and a colour in 64 floats. Changing one ends no batch."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

RECORD_FLOATS = 64
MODELVIEW = slice(0, 16)  # column by column
NORMAL_MATRIX = slice(16, 28)  # three columns of four
NORMAL = slice(19, 28, 4)  # the columns' spare components hold the normal of vertices that have none
FRONT = slice(28, 44)  # ambient, diffuse, specular with the shininess as its fourth, emission
BACK = slice(44, 60)
COLOR = slice(60, 64)  # for vertices that have none

_FEW_MATRICES = 8  # so few are quicker without numpy

DEFAULT_MATERIAL = (0.2, 0.2, 0.2, 1.0, 0.8, 0.8, 0.8, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0)


def make_records(
    modelviews: ArrayLike,
    front: ArrayLike = DEFAULT_MATERIAL,
    back: ArrayLike | None = None,
    color: ArrayLike = (1.0, 1.0, 1.0, 1.0),
    normal: ArrayLike = (0.0, 0.0, 1.0),
    rescale: ArrayLike = False,
    for_normals: bool = True,
) -> NDArray[np.float32]:
    """Records for matrices in OpenGL's memory order (the transpose of numpy's). The rest: one, or one each.

    Unless `for_normals`, the normal matrices are left at zero.
    """
    columns = np.asarray(modelviews, np.float64).reshape(-1, 4, 4)
    records = np.empty((len(columns), RECORD_FLOATS), np.float32)
    parts = ((NORMAL, normal), (FRONT, front), (BACK, front if back is None else back), (COLOR, color))
    with np.errstate(all="ignore"):
        common = np.zeros(RECORD_FLOATS, np.float32)
        own = []
        for span, values in parts:
            if (given := np.asarray(values)).ndim < 2:
                common[span] = given
            else:
                own.append((span, given))
        records[:] = common  # whole rows are the quickest to fill
        for span, given in own:
            records[:, span] = given
    set_modelviews(records, columns, rescale, for_normals)
    return records


def set_modelviews(
    records: NDArray[np.float32], columns: NDArray[np.float64], rescale: ArrayLike, for_normals: bool
) -> None:
    """`columns` is (record, column, row). The rest is as for `make_records`."""
    with np.errstate(all="ignore"):
        records[:, MODELVIEW] = columns.reshape(-1, 16)
        if for_normals:
            normals = normal_matrices(columns)
            if rescale.any() if isinstance(rescale, np.ndarray) else rescale:
                # Section 2.11.3: the length of the inverse's third row.
                length = np.linalg.norm(normals[:, 2], axis=1)
                normals /= np.where(np.logical_and(rescale, length > 1e-6), length, 1.0)[:, None, None]
            records[:, NORMAL_MATRIX].reshape(-1, 3, 4)[:, :, :3] = normals


_NEXT, _AFTER_NEXT = [1, 2, 0], [2, 0, 1]


def adjugates_and_determinants(columns: NDArray[np.float64]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Of the upper left 3x3 of matrices given as (column, row, matrix). The adjugates are (row, column, matrix)."""
    a, b = columns[_NEXT], columns[_AFTER_NEXT]
    adjugates = a[:, _NEXT] * b[:, _AFTER_NEXT] - a[:, _AFTER_NEXT] * b[:, _NEXT]
    return adjugates, (columns[0, :3] * adjugates[0]).sum(axis=0)


def _affine_normal_matrix(columns: list[list[float]]) -> list[float] | None:
    """None unless the matrix is affine and regular."""
    (a, b, c, w0), (d, e, f, w1), (g, h, i, w2), _ = columns
    adjugate = (
        e * i - f * h, f * g - d * i, d * h - e * g, h * c - i * b, i * a - g * c, g * b - h * a,
        b * f - c * e, c * d - a * f, a * e - b * d,
    )  # fmt: skip
    determinant = a * adjugate[0] + b * adjugate[1] + c * adjugate[2]
    if w0 or w1 or w2 or not determinant:
        return None
    result = [value / determinant for value in adjugate]
    return result if math.isfinite(sum(result)) else None


def normal_matrices(columns: NDArray[np.float64]) -> NDArray[np.float64]:
    """The upper left of each inverse transpose, column by column. A singular matrix gives the identity, as in Mesa."""
    if 0 < len(columns) <= _FEW_MATRICES and None not in (few := list(map(_affine_normal_matrix, columns.tolist()))):
        return np.array(few).reshape(-1, 3, 3)
    upper = np.ascontiguousarray(columns.transpose(1, 2, 0))  # so that each step runs along all the matrices
    adjugates, determinants = adjugates_and_determinants(upper)
    result: NDArray[np.float64] = (adjugates / determinants).transpose(2, 0, 1)
    if upper[:3, 3].any():  # a projective matrix needs its whole inverse
        chosen = np.flatnonzero(columns[:, :3, 3].any(axis=1) & np.isfinite(columns).all(axis=(1, 2)))
        regular = np.abs(np.linalg.det(columns[chosen])) > 0
        result[chosen[~regular]] = np.nan
        result[chosen[regular]] = np.linalg.inv(columns[chosen[regular]])[:, :3, :3].transpose(0, 2, 1)
    if not np.isfinite(result).all():
        result[~np.isfinite(result).all(axis=(1, 2))] = np.eye(3)
    return result
