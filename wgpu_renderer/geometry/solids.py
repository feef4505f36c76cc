"""Finds meshes whose back faces can never be seen from outside, so that culling them changes nothing."""

import numpy as np
from numpy.typing import NDArray

from .mesh import Mesh

_BLOCK = 1 << 14
_GRID = 2.0**20  # vertices in one cell of this many across the mesh are the same corner
_FLAT = 1e-14  # a volume that is only rounding, where the mesh's size is 1
_MIXERS = np.array([0x9E3779B97F4A7C15, 0xC2B2AE3D27D4EB4F, 0x165667B19E3779F9], np.uint64)


def hides_its_back(mesh: Mesh) -> bool:
    """Whether it is closed and every face turns away from its middle, as in any convex solid.

    Such a surface winds round no point a negative number of times, so a ray from outside meets a front face first.
    Being closed is not enough: one part of a mesh may be inside out.
    """
    low, high = mesh.bounds
    if mesh.faces.shape[1] != 3 or not (high > low).all() or not np.isfinite(mesh.positions).all():
        return False
    middle, size = (low + high) / 2, (high - low).max()
    blocks = [mesh.faces[at : at + _BLOCK] for at in range(0, len(mesh.faces), _BLOCK)]
    # Most meshes fail in their first block, and so cost next to nothing.
    if not all(_faces_outwards((mesh.positions[faces.T] - middle) / size) for faces in blocks):
        return False
    return _is_closed((mesh.positions - middle) / size, blocks)


def _faces_outwards(corners: NDArray[np.float64]) -> bool:
    (ax, ay, az), (bx, by, bz), (cx, cy, cz) = corners.transpose(0, 2, 1)
    volumes = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx)
    return bool(volumes.min() >= -_FLAT)


def _is_closed(points: NDArray[np.float64], blocks: list[NDArray[np.uint32]]) -> bool:
    """Each edge adds a hash that its reverse takes away again, which needs no sorting."""
    cells = np.floor((points + 1) * _GRID + 0.382).astype(np.uint64)  # round numbers fall well inside a cell
    first = _scrambled((cells * _MIXERS).sum(axis=1, dtype=np.uint64))
    second = _scrambled(first)
    total = 0
    for faces in blocks:
        total += int((first[faces] * (second[faces[:, [1, 2, 0]]] - second[faces[:, [2, 0, 1]]])).sum(dtype=np.uint64))
    return total % 2**64 == 0


def _scrambled(values: NDArray[np.uint64]) -> NDArray[np.uint64]:
    for mixer in _MIXERS[:2]:
        values = (values ^ values >> np.uint64(31)) * mixer
    return values ^ values >> np.uint64(29)
