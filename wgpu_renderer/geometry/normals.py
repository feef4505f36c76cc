"""Normals for meshes that have none."""

import math
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from ..errors import InputError
from .mesh import Mesh, assembled, without_face_colors

DEFAULT_CREASE_ANGLE = 40.0

Indices = NDArray[np.int32]
Result = TypeVar("Result")


def with_normals(mesh: Mesh, crease_angle: float = DEFAULT_CREASE_ANGLE) -> Mesh:
    """The mesh with new normals: smooth across edges that bend by at most the angle, in degrees, and sharp elsewhere.

    Vertices at the same place count as one, so triangles that share none (STL) and texture seams are smoothed too.
    Triangles keep their order. Lines and points come back as they are.
    """
    if not 0 <= crease_angle <= 180:
        raise InputError(f"crease_angle: {crease_angle} is not from 0 to 180 degrees")
    if mesh.faces.shape[1] != 3 or not len(mesh.faces):
        return mesh
    mesh = without_face_colors(mesh)
    corners, steps = mesh.faces.ravel().view(np.int32), _Steps(mesh)
    normals, angles = _face_normals(mesh)
    places = distinct_rows(mesh.positions)[1]
    one, other = steps.run(_edges_between, corners, places, np.asarray(normals.any(axis=0)))
    face, neighbour = one // 3, other // 3
    cosines = sum(component.take(face) * component.take(neighbour) for component in normals)
    fans = steps.run(_fans, corners, one, other, np.asarray(cosines >= math.cos(math.radians(crease_angle)) - 1e-6))
    attributes = [values for values in (mesh.colors, mesh.texcoords) if values is not None]
    sources, own_fans, faces = steps.run(_split_vertices, corners, fans, *attributes)
    result = assembled(mesh, sources, faces, normals=_fan_normals(fans, normals, angles).take(own_fans, axis=0))
    steps.keep(result)
    return result


class _Steps:
    """Skips a step whose arrays are as they were for the last mesh with these faces, as most are when vertices move.

    Nothing is kept until the faces come a second time.
    """

    def __init__(self, mesh: Mesh) -> None:
        notes = mesh._topology.notes
        self._last: dict[Any, Any] = notes.get("normals", {})
        notes["normals"] = self._last if "normals" in notes else {}

    def run(self, step: Callable[..., Result], *arrays: NDArray[Any]) -> Result:
        before, result = self._last.get(step, ((), None))
        if len(before) != len(arrays) or not all(a is b or np.array_equal(a, b) for a, b in zip(before, arrays)):
            result = step(*arrays)
            self._last[step] = arrays, result
        return cast(Result, result)

    def keep(self, result: Mesh) -> None:
        """Its faces stay on the GPU for the next one."""
        self._last["faces"] = result._topology


def _split_vertices(
    corners: Indices, fans: Indices, *attributes: NDArray[np.float32]
) -> tuple[Indices, Indices, NDArray[np.uint32]]:
    """For each new vertex the old one and the fan that it comes from; and the faces over the new vertices."""
    if attributes:
        kept, faces = distinct_keys(fans.astype(np.int64) << 32 | distinct_rows(np.hstack(attributes))[1][corners])
    else:
        kept, faces = np.empty(fans.max() + 1, np.int32), fans
        kept[fans] = np.arange(len(fans), dtype=np.int32)
    return corners[kept], fans[kept], faces.view(np.uint32).reshape(-1, 3)


def distinct_keys(keys: NDArray[np.integer]) -> tuple[Indices, Indices]:
    """A place of each distinct key, and for each key the number of its kind. Kinds keep their order of appearance."""
    order = np.argsort(keys).astype(np.int32)
    ordered = keys[order]
    is_new = np.r_[True, ordered[1:] != ordered[:-1]]
    first = np.empty(len(keys), np.int32)
    first[order] = np.minimum.reduceat(order, np.flatnonzero(is_new))[np.cumsum(is_new, dtype=np.int32) - 1]
    return _numbered(first)


def distinct_rows(rows: NDArray[np.float32]) -> tuple[Indices, Indices]:
    """As `distinct_keys`, for rows of numbers. Sorting a hash is several times as fast as sorting the rows."""
    bits = (rows + np.float32(0)).view(np.uint32)  # adding zero makes -0 equal to 0
    hashes = np.zeros(len(rows), np.uint64)
    for column in bits.T:
        hashes = (hashes ^ hashes >> np.uint64(29) ^ column) * np.uint64(0x9E3779B97F4A7C15)
    kept, kinds = distinct_keys(hashes)
    if all(np.array_equal(column[kept][kinds], column) for column in bits.T):
        return kept, kinds
    return distinct_keys(np.unique(bits, axis=0, return_inverse=True)[1].ravel())


def _numbered(first: Indices) -> tuple[Indices, Indices]:
    is_first = first == np.arange(len(first), dtype=np.int32)
    return np.flatnonzero(is_first).astype(np.int32), (np.cumsum(is_first, dtype=np.int32) - 1)[first]


def _fans(corners: Indices, one: Indices, other: Indices, is_smooth: NDArray[np.bool_]) -> Indices:
    """For each corner the number of its fan: the corners at one place that smooth edges join."""
    one, other = one[is_smooth], other[is_smooth]
    ends = np.concatenate([one, other]), np.concatenate([_following(other), _following(one)])
    return _numbered(components(len(corners), *ends))[1]


def _following(corners: Indices) -> Indices:
    return corners + np.array([1, 1, -2], np.int32)[corners % 3]


def _fan_normals(fans: Indices, normals: NDArray[np.float32], angles: NDArray[np.float32]) -> NDArray[np.float32]:
    # Weighting by the corner's angle makes the result independent of how a polygon was cut into triangles.
    sums = np.stack([np.bincount(fans, (angles * component[:, None]).ravel()) for component in normals], axis=1)
    lengths = np.sqrt(np.einsum("ij,ij->i", sums, sums))[:, None]
    return np.where(lengths > 1e-9, sums / np.maximum(lengths, 1e-9), (0.0, 0.0, 1.0)).astype(np.float32)


def _face_normals(mesh: Mesh) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """Unit normals as (3, faces), zero for a triangle with no area, and each corner's angle as (faces, 3)."""
    columns = np.ascontiguousarray(mesh.positions.T)
    normals = np.empty((3, len(mesh.faces)), np.float32)
    angles = np.empty((len(mesh.faces), 3), np.float32)
    block = 1 << 14  # small enough to stay in the cache
    with np.errstate(all="ignore"):
        for start in range(0, len(mesh.faces), block):
            part = slice(start, start + block)
            a, b, c = (columns.take(corner, axis=1).astype(np.float64) for corner in mesh.faces[part].T)
            ab, bc, ca = b - a, c - b, a - c
            cross = np.array([ab[i - 2] * bc[i - 1] - ab[i - 1] * bc[i - 2] for i in range(3)])
            area = np.sqrt(np.einsum("ij,ij->j", cross, cross))
            dots = np.array([-np.einsum("ij,ij->j", u, v) for u, v in ((ca, ab), (ab, bc), (bc, ca))])
            has_area = np.isfinite(area) & (area > 0)
            normals[:, part] = np.where(has_area, cross / area, 0)
            angles[part] = np.where(has_area, np.arctan2(np.float32(1), (dots / area).astype(np.float32)), 0).T
    return normals, angles


def _edges_between(corners: Indices, places: Indices, has_area: NDArray[np.bool_]) -> tuple[Indices, Indices]:
    """Pairs of corners from which two triangles run along one edge, in opposite directions."""
    starts = places[corners]
    ends = starts.reshape(-1, 3)[:, [1, 2, 0]].ravel()
    # Triangles with no area are left out, so that their neighbours meet across them.
    order = np.flatnonzero(np.repeat(has_area, 3)).astype(np.int32)
    edges = (np.minimum(starts, ends).astype(np.int64) << 32 | np.maximum(starts, ends))[order]
    order = order[np.argsort(edges)]
    edges.sort()
    ones, others = [], []
    for gap in (1, 2, 3):  # up to four triangles on an edge, as where a surface is stored once for each side
        shared = edges[gap:] == edges[:-gap]
        one, other = order[:-gap][shared], order[gap:][shared]
        opposed = starts[one] == ends[other]
        ones.append(one[opposed])
        others.append(other[opposed])
    return np.concatenate(ones), np.concatenate(others)


def components(count: int, one: Indices, other: Indices) -> Indices:
    """For each node of a graph, the least node that it is joined to, by hooking and pointer jumping."""
    roots = np.arange(count, dtype=np.int32)
    while len(one):
        np.minimum.at(roots, np.maximum(one, other), np.minimum(one, other))
        while not np.array_equal(jumped := roots[roots], roots):
            roots = jumped
        one, other = roots[one], roots[other]
        apart = one != other
        one, other = one[apart], other[apart]
    return roots
