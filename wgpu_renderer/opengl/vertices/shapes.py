"""What GLU, GLUT and evaluators have in common: geometry that is built once, and drawn at any size."""

import threading
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...errors import LimitError
from ...geometry.assembly import assemble
from ...geometry.buffers import Geometry, Vertices
from ..context.context import Context
from ..recording.recorder import UNIT, Size

MAX_SHAPE_VERTICES = 4_000_000
_KEPT_BYTES = 64 << 20
_OVERHEAD_BYTES = 32 << 10  # counted for each shape, so that there are never many thousands


class Shape(NamedTuple):
    geometries: tuple[Geometry, ...] = ()
    last_values: bytes = b""  # stream entries for the current values that drawing it leaves behind


_shapes: dict[Hashable, tuple[Shape, int]] = {}
_lock = threading.Lock()
_bytes_kept = 0


def kept(*recipe: Any) -> Shape:
    """`recipe[0](*recipe[1:])`, which is the same object for as long as there is room to keep it."""
    global _bytes_kept
    if found := _shapes.get(recipe):
        return found[0]
    build: Callable[..., Shape] = recipe[0]
    with np.errstate(all="ignore"):
        shape = build(*recipe[1:])
    size = _OVERHEAD_BYTES + sum(each.vertices.data.nbytes + each.indices.nbytes for each in shape.geometries)
    with _lock:
        while _shapes and _bytes_kept + size > _KEPT_BYTES:
            _bytes_kept -= _shapes.pop(next(iter(_shapes)))[1]
        if _shapes.setdefault(recipe, (shape, size))[0] is shape:
            _bytes_kept += size
    return shape


def draw_shape(context: Context, shape: Shape, size: Size = UNIT) -> None:
    """`size` multiplies positions and not normals. Shapes that differ only in it are drawn as instances."""
    for geometry in shape.geometries:
        context.add_geometry(geometry, size)
    context.stream += shape.last_values
    if context.is_full:
        context.flush(whole=False)


def ratio(part: float, whole: float) -> float:
    """For a recipe: rounding errors must not make a new shape of the same proportions."""
    return round(part / whole, 7)


def check_vertex_count(count: float, what: str) -> None:
    if count > MAX_SHAPE_VERTICES:
        raise LimitError(f"{what} would have {count:,.0f} vertices; the limit is {MAX_SHAPE_VERTICES:,}")


def in_blocks(vertices: Vertices, blocks: Iterable[tuple[int, NDArray[np.integer]]]) -> tuple[Geometry, ...]:
    """Each item is a primitive mode and rows of vertex numbers, one row for each glBegin. All make one topology."""
    indices, flags = [], []
    for mode, rows in blocks:
        count, length = rows.shape
        assembled = assemble(mode, np.arange(count) * length, np.full(count, length))
        indices.append(rows.ravel()[assembled.indices])
        flags.append(assembled.flags)
    if not sum(map(len, indices)):
        return ()
    return (Geometry(vertices, np.concatenate(indices), np.concatenate(flags)),)


def vectors(*components: ArrayLike) -> NDArray[np.float64]:
    """The components, broadcast together, along a new last axis."""
    return np.stack(np.broadcast_arrays(*components), axis=-1)


def numbered(rows: int, columns: int) -> NDArray[np.int64]:
    return np.arange(rows * columns).reshape(rows, columns)


def strips(first: NDArray[Any], second: NDArray[Any]) -> NDArray[Any]:
    """Rows that take their items from `first` and `second` in turn."""
    return np.stack([first, second], axis=2).reshape(len(first), 2 * first.shape[1], *first.shape[2:])
