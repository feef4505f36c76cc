"""Draws from vertex arrays (OpenGL 1.5, section 2.8). What was made of unchanged data is used again."""

from collections import OrderedDict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.assembly import CORNERS, LINES, POINTS, QUADS, TRIANGLES, assemble
from ...geometry.buffers import Geometry, Vertices
from ...limits import MAX_TRIANGLES
from ..base.arguments import DTYPES, normalized, padded, to_array
from ..base.enums import GL
from ..base.errors import ArgumentError, Fault, bad_value, one_of
from ..base.variables import computed
from ..context.context import Context
from ..context.registry import command
from ..recording import stream
from ..recording.quad_diagonals import may_turn, turn_diagonals
from .arrays import ARRAYS, Pointer, locate
from .buffers import Buffer, on_deletion
from .primitives import add_entries, add_geometry

_INDEX_TYPES = {"ub": GL.UNSIGNED_BYTE, "us": GL.UNSIGNED_SHORT, "ui": GL.UNSIGNED_INT}
_SCALED = ("normal", "color", "secondary")
_KEPT_BYTES, _KEPT_COUNT = 1 << 30, 1024

computed(GL.MAX_ELEMENTS_VERTICES, 1 << 24)
computed(GL.MAX_ELEMENTS_INDICES, 1 << 24)


class _Entry(NamedTuple):
    stamp: Any
    value: Any
    size: int
    buffers: list[Buffer]


class Made:
    """Recently made things, each stamped with the versions of its buffer objects and copies of the program's memory."""

    def __init__(self) -> None:
        self._entries: OrderedDict[Any, _Entry] = OrderedDict()
        self._bytes = 0

    def get(
        self, purpose: Any, sources: list[tuple[Pointer, int, int]], make: Callable[[list[NDArray[Any]]], Any]
    ) -> Any:
        """What `make` gives for the elements of some (pointer, first, count)."""
        memories = [pointer.memory(first, count) for pointer, first, count in sources]
        stamp = [p.buffer.version if p.buffer else memory.tobytes() for (p, _, _), memory in zip(sources, memories)]
        # Programs convert their lists anew for each frame, so the program's memory is known by a sample of its bytes.
        places = [(*p[:5], *span) if p.buffer else (*p[:3], *span, _sample(s)) for (p, *span), s in zip(sources, stamp)]
        key = purpose, *places
        entry = self._entries.get(key)
        if entry is not None and entry.stamp == stamp:
            self._entries.move_to_end(key)
            return entry.value
        self._drop(key)
        value = make([pointer.elements(memory, count) for (pointer, _, count), memory in zip(sources, memories)])
        buffers = [pointer.buffer for pointer, _, _ in sources if pointer.buffer]
        # The program's own memory may never come again, so less of it is kept.
        size = sum(len(memory) * (1 if p.buffer else 16) for (p, _, _), memory in zip(sources, memories))
        self._entries[key] = _Entry(stamp, value, size, buffers)
        self._bytes += size
        while len(self._entries) > _KEPT_COUNT or (self._bytes > _KEPT_BYTES and len(self._entries) > 4):
            self._drop(next(iter(self._entries)))
        return value

    def _drop(self, key: Any) -> None:
        if entry := self._entries.pop(key, None):
            self._bytes -= entry.size

    def forget(self, buffer: Buffer) -> None:
        for key in [key for key, entry in self._entries.items() if buffer in entry.buffers]:
            self._drop(key)


def _sample(data: Any) -> bytes:
    sample: bytes = data[:: len(data) // 256 | 1]
    return sample


class _Primitives:
    """Assembled indices, counted from the least one, and the geometry that they last made."""

    def __init__(self, mode: int, count: int, order: NDArray[Any] | None, turned: bool) -> None:
        self.mode, self.length, self.turned = mode, count, turned
        self.first, self.count = (0, count) if order is None else (int(order.min()), int(order.max() - order.min()) + 1)
        self.order = None if order is None else order.astype(np.uint32) - np.uint32(self.first)
        self.geometry: Geometry | None = None

    def over(self, vertices: Vertices, edge_flags: NDArray[np.bool_] | None) -> Geometry:
        if self.geometry is not None and self.geometry.vertices is vertices:
            return self.geometry
        order, corners = self.order, CORNERS[self.mode]
        if self.mode in (POINTS, LINES, TRIANGLES) and edge_flags is None:
            order = np.arange(self.length, dtype=np.uint32) if order is None else order
            self.geometry = Geometry(vertices, order[: self.length - self.length % corners].reshape(-1, corners))
        else:
            flags = edge_flags if edge_flags is None or order is None else edge_flags[order]
            made = assemble(self.mode, np.array([0]), np.array([self.length]), flags)
            if self.turned:
                turn_diagonals(made.indices, np.arange(0, len(made.indices), 2))
            self.geometry = Geometry(vertices, made.indices if order is None else order[made.indices], made.flags)
        return self.geometry


def _enabled(context: Context) -> dict[str, Pointer]:
    values = context.values
    return {attribute: values[pointer] for attribute, switch, pointer in ARRAYS if values[switch]}


def _vertices(names: list[str], arrays: list[NDArray[Any]]) -> tuple[Vertices, NDArray[np.bool_] | None]:
    columns = {name: normalized(array) if name in _SCALED else array for name, array in zip(names, arrays)}
    edge_flags = columns.pop("edge", None)
    return Vertices.of(**columns), None if edge_flags is None else edge_flags[:, 0] != 0


def _turns_quads(context: Context, mode: int) -> bool:
    """Geometry that is kept cannot depend on the view, so this takes it that nothing is clipped."""
    return mode == QUADS and context.compiler is None and may_turn(context.draw_state())


def _checked(mode: int, count: int) -> None:
    one_of(mode, stream.BEGINS)
    if count < 0:
        raise bad_value("the count is negative")
    if count > 3 * MAX_TRIANGLES:
        raise Fault(GL.OUT_OF_MEMORY, f"{count:,} vertices are more than the limit of {3 * MAX_TRIANGLES:,}")


@command(listed=False)
def glDrawArrays(context: Context, mode: int, first: int, count: int) -> None:
    _checked(mode, count)
    if first < 0:
        raise bad_value("the first element is negative")
    pointers = _enabled(context)
    if count and "position" in pointers:
        turned = _turns_quads(context, mode)
        names, sources = list(pointers), [(pointer, first, count) for pointer in pointers.values()]
        geometry = context.own(Made).get(
            (mode, turned, *names),
            sources,
            lambda arrays: _Primitives(mode, count, None, turned).over(*_vertices(names, arrays)),
        )
        context.run(add_geometry, geometry)


@command(listed=False)
def glDrawElements(context: Context, mode: int, count: int, type: int, indices: Any) -> None:
    _checked(mode, count)
    source = locate(context, GL.ELEMENT_ARRAY_BUFFER, 1, one_of(type, _INDEX_TYPES.values()), 0, indices)
    pointers, made = _enabled(context), context.own(Made)
    if count and "position" in pointers:
        turned = _turns_quads(context, mode)
        primitives = made.get(
            (mode, turned), [(source, 0, count)], lambda arrays: _Primitives(mode, count, arrays[0][:, 0], turned)
        )
        _checked(mode, primitives.count)
        names, sources = list(pointers), [(p, primitives.first, primitives.count) for p in pointers.values()]
        context.run(
            add_geometry, primitives.over(*made.get(tuple(names), sources, lambda each: _vertices(names, each)))
        )


def _publish_typed(suffix: str, kind: int) -> None:
    @command(f"glDrawElements{suffix}", listed=False)
    def draw(context: Context, mode: int, indices: Any) -> None:
        values = to_array(indices, DTYPES[kind])
        glDrawElements(context, mode, values.size, kind, values)


for _suffix, _kind in _INDEX_TYPES.items():
    _publish_typed(_suffix, _kind)


@command(listed=False)
def glDrawRangeElements(context: Context, mode: int, start: int, end: int, count: int, type: int, indices: Any) -> None:
    if end < start:
        raise bad_value("the range ends before it starts")
    glDrawElements(context, mode, count, type, indices)


def _first(values: Any, count: int) -> list[Any]:
    if not hasattr(values, "__len__") or not getattr(values, "ndim", 1):
        raise ArgumentError("there must be a sequence, with an item for each draw")
    if not 0 <= count <= len(values):
        raise bad_value(f"{count} draws were promised, and there are {len(values)}")
    return list(values)[:count]


@command(listed=False)
def glMultiDrawArrays(context: Context, mode: int, first: Any, count: Any, drawcount: int) -> None:
    for start, length in zip(
        *(_first(to_array(each, np.int32).ravel().tolist(), drawcount) for each in (first, count))
    ):
        glDrawArrays(context, mode, start, length)


@command(listed=False)
def glMultiDrawElements(context: Context, mode: int, count: Any, type: int, indices: Any, drawcount: int) -> None:
    for length, each in zip(_first(to_array(count, np.int32).ravel().tolist(), drawcount), _first(indices, drawcount)):
        glDrawElements(context, mode, length, type, each)


_TAGS = stream.TAGS | {"edge": stream.EDGE_FLAG, "position": stream.VERTEX}


@command(listed=False, inside=True)
def glArrayElement(context: Context, i: int) -> None:
    if i < 0:
        raise bad_value("the element is negative")
    rows = []
    for name, pointer in reversed(_enabled(context).items()):  # the position is the first array, and must come last
        values = pointer.elements(pointer.memory(i, 1), 1)[0]
        rows.append((_TAGS[name], *padded(tuple((normalized(values) if name in _SCALED else values).tolist()), 4)))
    context.run(add_entries, to_array(rows, np.float32).tobytes())


@on_deletion
def _forget(context: Context, buffer: Buffer) -> None:
    context.own(Made).forget(buffer)
