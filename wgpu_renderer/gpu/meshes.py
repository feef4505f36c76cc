"""Vertices and primitives on the GPU, each kept for as long as its owner lives."""

import functools
import weakref
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry, Vertices
from .driver import device
from .driver.device import bind_group, upload
from .pipelines import primitives_layout

_vertex_buffers: "weakref.WeakKeyDictionary[Vertices, Any]" = weakref.WeakKeyDictionary()
_derived: "weakref.WeakKeyDictionary[Any, dict[Any, Any]]" = weakref.WeakKeyDictionary()


def derived(geometry: Geometry) -> dict[Any, Any]:
    """A place for things made from a geometry. They must not refer to it, or it would never be freed."""
    found = _derived.get(geometry)
    if found is None:
        found = _derived[geometry] = {}
    return found


def derived_from_indices(geometry: Geometry) -> dict[Any, Any]:
    """As `derived`, for what stays the same when the vertices move."""
    return derived(geometry) if geometry.index_owner is None else _derived.setdefault(geometry.index_owner, {})


def vertex_buffer(vertices: Vertices) -> Any:
    found = _vertex_buffers.get(vertices)
    if found is None:
        found = _vertex_buffers[vertices] = upload(vertices.data, "VERTEX|STORAGE")
    return found


def index_buffer(geometry: Geometry) -> Any:
    cache = derived_from_indices(geometry)
    if "indices" not in cache:
        cache["indices"] = upload(geometry.indices, "INDEX|STORAGE")
    return cache["indices"]


def kept_buffer(geometry: Geometry, key: Any, make: Callable[[], NDArray[Any]]) -> Any:
    """A vertex buffer of something that is made from the geometry."""
    cache = derived(geometry)
    if key not in cache:
        cache[key] = upload(make(), "VERTEX")
    return cache[key]


def pieces(geometry: Geometry, bytes_each: int) -> list[Geometry]:
    """The geometry in parts that fit storage bindings, where a primitive takes `bytes_each` beside its vertices."""
    room, data = device.STORAGE_BINDING_BYTES, geometry.vertices.data
    if data.nbytes <= room and len(geometry) * bytes_each <= room:
        return [geometry]
    cache = derived(geometry)
    if "pieces" not in cache:
        cache["pieces"] = list(geometry.pieces(room // max(48, 4 * 4 * data.shape[1])))
    return cache["pieces"]


def primitive_table(geometry: Geometry) -> NDArray[np.uint32]:
    """`primitives` of shaders/vertex/primitives.wgsl."""
    width = geometry.indices.shape[1]
    table = np.zeros((len(geometry), 4), np.uint32)
    table[:, :width] = geometry.indices
    table[:, 3] = geometry.indices[:, -1]
    return table


def table_group(vertices: Vertices, table: NDArray[np.uint32]) -> Any:
    return bind_group(primitives_layout(), vertex_buffer(vertices), upload(table, "STORAGE"))


def primitives_group(geometry: Geometry) -> Any:
    cache = derived(geometry)
    if "primitives" not in cache:
        shared = derived_from_indices(geometry)
        if "table" not in shared:
            shared["table"] = upload(primitive_table(geometry), "STORAGE")
        cache["primitives"] = bind_group(primitives_layout(), vertex_buffer(geometry.vertices), shared["table"])
    return cache["primitives"]


def outline_group(geometry: Geometry, first: int, count: int) -> tuple[Any, int, int]:
    """A table of the triangles' boundary edges, and the range in it of those that these triangles have."""
    cache = derived(geometry)
    if "outline" not in cache:
        table = primitive_table(geometry)[:, [0, 1, 2, 3, 1, 2, 0, 3, 2, 0, 1, 3]].reshape(-1, 3, 4)
        flags = np.full(len(geometry), 7, np.uint8) if geometry.flags is None else geometry.flags
        boundary = (flags[:, None] >> np.arange(3, dtype=np.uint8) & 1).astype(bool)
        starts = np.concatenate([[0], np.cumsum(boundary.sum(axis=1))])
        cache["outline"] = table_group(geometry.vertices, table[boundary]) if starts[-1] else None, starts
    group, starts = cache["outline"]
    return group, int(starts[first]), int(starts[first + count] - starts[first])


@functools.lru_cache(maxsize=1)
def _quad_indices(count: int) -> Any:
    corners = np.array([0, 1, 2, 2, 1, 3], np.uint32)
    return upload(np.arange(0, 4 * count, 4, dtype=np.uint32)[:, None] + corners, "INDEX")


_quad_count = 1024


def quad_indices(count: int) -> Any:
    """An index buffer of two triangles for each four vertices, for at least `count` lines or points."""
    global _quad_count
    while _quad_count < count:
        _quad_count *= 2
    return _quad_indices(_quad_count)
