"""How finely a NURBS curve or surface is cut (GLU 1.3, section 7.6).

A Bézier patch's control points bound its derivatives. The steps that follow from them are counted as Mesa's GLU
counts them, so that a coarse surface has the same corners.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.splines import Array
from ..base.arguments import Floats
from ..base.enums import GLU
from .nurbs_maps import Spline

MAX_PATCH_STEPS = 256  # along a patch, for the methods with a tolerance
MAX_NURBS_VERTICES = 1_000_000  # a finer surface is made coarser
_UNBOUNDED_STEPS = 32  # for a patch that passes through the plane of the eye

METHODS = (
    GLU.PATH_LENGTH,
    GLU.PARAMETRIC_ERROR,
    GLU.DOMAIN_DISTANCE,
    GLU.OBJECT_PATH_LENGTH,
    GLU.OBJECT_PARAMETRIC_ERROR,
)


class View(NamedTuple):
    modelview: Floats
    projection: Floats
    viewport: Floats

    def clip_positions(self, points: Array) -> Array:
        return homogeneous(points) @ np.reshape(self.modelview, (4, 4)) @ np.reshape(self.projection, (4, 4))

    def hides(self, spline: Spline) -> bool:
        clip = self.clip_positions(spline.points).reshape(-1, 4)
        return bool((np.hstack([clip[:, :3], -clip[:, :3]]) > clip[:, 3:]).all(axis=0).any())


def homogeneous(points: Array) -> Array:
    return points if points.shape[-1] == 4 else np.concatenate([points, np.ones_like(points[..., :1])], axis=-1)


def derivative_bounds(patches: Array, along_u: int, along_v: int) -> Array:
    """The lengths of a derivative's control points, with each patch's parameters going from 0 to 1."""
    for axis, times in ((2, along_u), (3, along_v)):
        degree = patches.shape[axis] - 1
        patches = np.diff(patches, min(times, degree), axis) * math.perm(degree, times)
    return np.linalg.norm(patches, axis=-1)


def _measured(patches: Array, method: float, view: View) -> Array:
    """Control points in pixels, or in object coordinates. NaN in patches that reach infinity."""
    if method in (GLU.OBJECT_PATH_LENGTH, GLU.OBJECT_PARAMETRIC_ERROR):
        points, scale = homogeneous(patches), np.ones(3)
    else:
        points, scale = view.clip_positions(patches), np.array([*view.viewport[2:], 0]) / 2
    w = points[..., 3:]
    bounded = (w > 0).all(axis=(2, 3), keepdims=True) | (w < 0).all(axis=(2, 3), keepdims=True)
    return np.where(bounded, points[..., :3] / w * scale, math.nan)


def _with_sides(inner: list[Array], bounds: list[Array]) -> Array:
    along_u, along_v = bounds
    sides = along_u[..., 0], along_v[:, :, -1], along_u[..., -1], along_v[:, :, 0]
    return np.stack([*inner, *(side.max(axis=-1) + 1 for side in sides)], axis=-1)


def step_counts(
    spline: Spline, breaks: tuple[Floats, Floats], properties: dict[int, float], view: View, is_curve: bool
) -> NDArray[np.int64]:
    """(u pieces, v pieces, 6): each patch's steps along u and v, then along its sides, counter-clockwise from v = 0.

    A side's count depends on that side alone, so neighbours agree on it.
    """
    method = properties[GLU.SAMPLING_METHOD]
    if method == GLU.DOMAIN_DISTANCE:
        u, v = np.diff(breaks[0]) * properties[GLU.U_STEP], np.diff(breaks[1]) * properties[GLU.V_STEP]
        counts = np.tile(np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1), 3) + is_curve
        least, most = 1 + is_curve, MAX_NURBS_VERTICES
    else:
        patches, least, most = _measured(spline.patches(breaks), method, view), 2, MAX_PATCH_STEPS
        if method in (GLU.PATH_LENGTH, GLU.OBJECT_PATH_LENGTH):
            u, v = (derivative_bounds(patches, *way) / properties[GLU.SAMPLING_TOLERANCE] for way in ((1, 0), (0, 1)))
            # The inside is cut twice as finely, for the sake of the diagonals.
            counts = _with_sides([2 * u.max(axis=(2, 3)) + 2, 2 * v.max(axis=(2, 3)) + 1], [u, v])
        else:
            tolerance = properties[GLU.PARAMETRIC_TOLERANCE] * (8 if is_curve else 2)
            u, twist, v = (derivative_bounds(patches, *way) / tolerance for way in ((2, 0), (1, 1), (0, 2)))
            inner = [np.sqrt(each.max(axis=(2, 3)) + twist.max(axis=(2, 3))) + 1 for each in (u, v)]
            counts = _with_sides(inner, [np.sqrt(u), np.sqrt(v)])
        counts = np.where(np.isnan(counts), _UNBOUNDED_STEPS, counts)
    counts = np.clip(np.nan_to_num(counts) + 1e-6, least, most)
    while (excess := _vertex_count(counts, is_curve) / MAX_NURBS_VERTICES) > 1.1 and counts.max() >= least + 1:
        counts = np.maximum(counts / math.sqrt(excess), least)
    return counts.astype(np.int64)


def _vertex_count(counts: Array, is_curve: bool) -> float:
    return float((counts[..., 2] if is_curve else counts[..., 0] * counts[..., 1]).sum())
