"""Draws from vertex arrays (OpenGL 3.3, section 2.8.3)."""

import functools
import operator
from typing import Any, NamedTuple

import numpy as np

from ...errors import UnsupportedError
from ...geometry.assembly import QUADS
from ...geometry.buffers import GENERICS, INTEGERS, Geometry
from ...limits import MAX_TRIANGLES
from ...state.shaders import ROW_BYTES
from ..base.arguments import DTYPES, counted, padded, signed, to_array
from ..base.enums import GL
from ..base.errors import ArgumentError, Fault, bad_operation, bad_value, one_of
from ..base.variables import computed, declare, switch
from ..context.context import Context
from ..context.registry import command
from ..recording import stream
from ..recording.chunks import PRIMITIVE_BYTES
from ..recording.quad_diagonals import may_turn
from . import small_arrays
from .array_cache import Made, Prepared
from .array_geometry import Fetched, Primitives, Refill, instance_rows
from .arrays import ARRAYS
from .generic_arrays import GENERIC_ARRAYS
from .pointers import Pointer, locate
from .primitives import add_entries, add_geometry

# What the vertex shader in use reads, as attribute names. None is fixed function.
SHADER_INPUTS = (GL.CURRENT_PROGRAM, "inputs")
# While an instanced draw is being recorded: the names of the instances' attributes, and the instances.
INSTANCES = (GL.CURRENT_PROGRAM, "instances")

_INDEX_TYPES = {"ub": GL.UNSIGNED_BYTE, "us": GL.UNSIGNED_SHORT, "ui": GL.UNSIGNED_INT}
_GEOMETRY_MODES = range(GL.LINES_ADJACENCY, GL.TRIANGLE_STRIP_ADJACENCY + 1)
_MOST_INSTANCE_BYTES = 32 << 20  # in one draw

computed(GL.MAX_ELEMENTS_VERTICES, 1 << 24)
computed(GL.MAX_ELEMENTS_INDICES, 1 << 24)
declare(SHADER_INPUTS, None)
declare(INSTANCES, None)
declare(GL.PRIMITIVE_RESTART_INDEX, 0, client=GL.CLIENT_VERTEX_ARRAY_BIT)
switch(GL.PRIMITIVE_RESTART, 0)
switch(GL.PRIMITIVE_RESTART_FIXED_INDEX, 0)


class _Draw(NamedTuple):
    geometry: Geometry
    per_instance: dict[str, Pointer]
    per_vertex: dict[str, Pointer]
    first: int  # element


_switches = operator.itemgetter(*(switch for _, switch, _ in ARRAYS))


@functools.lru_cache(maxsize=64)
def _switched_on(switches: tuple[bool, ...], wanted: frozenset[str] | None) -> list[tuple[str, Any]]:
    return [(name, key) for (name, _, key), on in zip(ARRAYS, switches) if on and (wanted is None or name in wanted)]


def _enabled(context: Context, wanted: frozenset[str] | None) -> dict[str, Pointer]:
    """The arrays by attribute name. Generic attribute 0 takes the place of the vertex array."""
    values = context.values
    found = {name: values[key] for name, key in _switched_on(_switches(values), wanted)}
    for index, pointer in values[GENERIC_ARRAYS].enabled:
        if wanted is None or GENERICS[index] in wanted:
            if not index:
                found.pop("position", None)
            found[(INTEGERS if pointer.form == "integer" else GENERICS)[index]] = pointer
    return found


_FIXED_INPUTS = frozenset(name for name, _, _ in ARRAYS)
# All that decides which geometry a draw from buffer objects makes, beside the buffers' contents.
_array_state = operator.itemgetter(
    GENERIC_ARRAYS, SHADER_INPUTS, GL.PRIMITIVE_RESTART, GL.PRIMITIVE_RESTART_FIXED_INDEX, GL.PRIMITIVE_RESTART_INDEX,
    *(key for _, *keys in ARRAYS for key in keys),
)  # fmt: skip


def _checked(mode: int, count: int) -> None:
    if mode not in stream.BEGINS and (mode in _GEOMETRY_MODES or mode == GL.PATCHES):
        stage = "tessellation" if mode == GL.PATCHES else "geometry"
        raise UnsupportedError(f"the mode {mode:#x} is for {stage} shaders, which are not supported")
    one_of(mode, stream.BEGINS)
    if count < 0:
        raise bad_value("the count is negative")
    if count > 3 * MAX_TRIANGLES:
        raise Fault(GL.OUT_OF_MEMORY, f"{count:,} vertices are more than the limit of {3 * MAX_TRIANGLES:,}")


def _restart_index(context: Context, kind: int) -> int | None:
    values = context.values
    if values[GL.PRIMITIVE_RESTART_FIXED_INDEX]:
        return int(np.iinfo(DTYPES[kind]).max)
    return values[GL.PRIMITIVE_RESTART_INDEX] & 0xFFFFFFFF if values[GL.PRIMITIVE_RESTART] else None


def _draw(context: Context, mode: int, count: int, indices: Pointer | None, base: int, instances: int = 1) -> None:
    values = context.values
    if instances != 1 or context.compiler is not None:
        if prepared := _prepare(context, mode, count, indices, base, instances):
            _submit(context, prepared, instances)
        return
    if 0 < count <= small_arrays.MOST_VERTICES and values[SHADER_INPUTS] is None and mode in stream.BEGINS:
        restarts = indices is not None and _restart_index(context, indices.type) is not None
        if not restarts and small_arrays.copy_in(context, mode, count, _enabled(context, _FIXED_INPUTS), indices, base):
            return
    state, known = _array_state(values), context.own(Prepared)
    key = mode, count, indices, base, mode == QUADS and may_turn(context.draw_state()), *map(id, state)
    if (geometry := known.find(key)) is not None:
        add_geometry(context, geometry)
    elif prepared := _prepare(context, mode, count, indices, base, 1):
        pointers = (*values[GENERIC_ARRAYS].pointers, *(values[key] for _, _, key in ARRAYS))
        geometry, per_instance, per_vertex, first = prepared
        if not (per_instance or any(pointer.array for pointer in pointers)):  # the program's arrays must not be kept
            sources = [*per_vertex.values(), *filter(None, [indices])]
            known.keep(key, state, sources, geometry, Refill.of(geometry, per_vertex, first))
        context.full_at -= PRIMITIVE_BYTES * len(geometry)
        _submit(context, prepared, 1)


def _draw_all(context: Context, mode: int, draws: list[tuple[int, Pointer | None, int]]) -> None:
    """Each is (count, indices, base). All are checked and read before any is drawn, so an error draws nothing."""
    for prepared in [_prepare(context, mode, *each, 1) for each in draws]:
        if prepared:
            _submit(context, prepared, 1)


def _prepare(
    context: Context, mode: int, count: int, indices: Pointer | None, base: int, instances: int
) -> _Draw | None:
    """`base` is added to each index. Without `indices`, they count up from 0."""
    _checked(mode, count)
    if instances < 0:
        raise bad_value("the number of instances is negative")
    if instances != 1 and context.compiler is not None:
        raise bad_operation("an instanced draw cannot go into a display list")
    inputs: frozenset[str] | None = context.values[SHADER_INPUTS]
    has_shader = inputs is not None
    # A display list takes every array, since any program may be in use when it is called.
    pointers = _enabled(context, None if context.compiler is not None else inputs if has_shader else _FIXED_INPUTS)
    if not (count and instances and (has_shader or "position" in pointers)):
        return None
    per_instance = {name: pointer for name, pointer in pointers.items() if pointer.divisor} if has_shader else {}
    for name in per_instance:
        del pointers[name]

    # Geometry that is kept cannot depend on the view, so this takes it that no quad is clipped.
    turned = mode == QUADS and context.compiler is None and may_turn(context.draw_state())
    made, restart = context.own(Made), None if indices is None else _restart_index(context, indices.type)
    primitives: Primitives = made.get(
        (mode, count, turned, restart),
        [] if indices is None else [(indices, 0, count)],
        lambda arrays: Primitives(mode, count, arrays[0][:, 0] if arrays else None, turned, restart),
        has_shader,
    )
    first, span = primitives.first + base, primitives.count
    if not span:
        return None
    if first < 0 or span > 3 * MAX_TRIANGLES:
        _checked(mode, span)
        raise bad_operation(f"with the base vertex, the least index is {first}")
    is_numbered = inputs is not None and ("vertex_id" in inputs or not pointers.keys() - {"edge"})
    numbers = range(first, first + span) if is_numbered else None
    counts_primitives = inputs is not None and "primitive_id" in inputs
    fetched: Fetched = made.get(
        (numbers, counts_primitives, *pointers),
        [(pointer, first, span) for pointer in pointers.values()],
        lambda arrays: Fetched(pointers, arrays, numbers, counts_primitives),
        has_shader,
    )
    return _Draw(fetched.geometry(primitives), per_instance, pointers, first)


def _submit(context: Context, draw: _Draw, instances: int) -> None:
    geometry, per_instance, _, _ = draw
    if (per_instance or instances > 1) and context.values[SHADER_INPUTS] is not None and context.compiler is None:
        _draw_instances(context, geometry, per_instance, instances)
    else:
        for _ in range(instances):
            context.run(add_geometry, geometry)


def _draw_instances(context: Context, geometry: Geometry, pointers: dict[str, Pointer], count: int) -> None:
    if count * len(pointers) * ROW_BYTES > _MOST_INSTANCE_BYTES or count * len(geometry) > 1 << 31:
        most = min(_MOST_INSTANCE_BYTES // (len(pointers) * ROW_BYTES or 1), (1 << 31) // (len(geometry) or 1))
        raise Fault(GL.OUT_OF_MEMORY, f"{count:,} instances are more than the limit for this draw, which is {most:,}")
    sources = [(pointer, 0, -(-count // pointer.divisor)) for pointer in pointers.values()]
    instances = context.own(Made).get(
        ("instances", count, *pointers), sources, lambda arrays: instance_rows(pointers, arrays, count), True
    )
    try:
        context.set(INSTANCES, (tuple(pointers), instances))
        context.touch("program")
        add_geometry(context, geometry)
    finally:
        context.set(INSTANCES, None)
        context.touch("program")


def _indices(context: Context, type: int, indices: Any) -> Pointer:
    return locate(context, GL.ELEMENT_ARRAY_BUFFER, 1, one_of(type, _INDEX_TYPES.values()), 0, indices)


@command(listed=False)
def glDrawArrays(context: Context, mode: int, first: int, count: int) -> None:
    glDrawArraysInstanced(context, mode, first, count, 1)


@command(listed=False)
def glDrawArraysInstanced(context: Context, mode: int, first: int, count: int, instancecount: int) -> None:
    if first < 0:
        one_of(mode, stream.BEGINS)
        raise bad_value("the first element is negative")
    _draw(context, mode, count, None, first, instancecount)


@command(listed=False)
def glDrawElements(context: Context, mode: int, count: int, type: int, indices: Any) -> None:
    _draw(context, mode, count, _indices(context, type, indices), 0)


@command(listed=False)
def glDrawElementsInstanced(
    context: Context, mode: int, count: int, type: int, indices: Any, instancecount: int
) -> None:
    _draw(context, mode, count, _indices(context, type, indices), 0, instancecount)


@command(listed=False)
def glDrawElementsBaseVertex(context: Context, mode: int, count: int, type: int, indices: Any, basevertex: int) -> None:
    _draw(context, mode, count, _indices(context, type, indices), signed(basevertex))


@command(listed=False)
def glDrawElementsInstancedBaseVertex(
    context: Context, mode: int, count: int, type: int, indices: Any, instancecount: int, basevertex: int
) -> None:
    _draw(context, mode, count, _indices(context, type, indices), signed(basevertex), instancecount)


@command(listed=False)
def glPrimitiveRestartIndex(context: Context, index: int) -> None:
    context.set(GL.PRIMITIVE_RESTART_INDEX, signed(index))


def _publish_typed(suffix: str, kind: int) -> None:
    @command(f"glDrawElements{suffix}", listed=False)
    def draw(context: Context, mode: int, indices: Any) -> None:
        values = to_array(indices, DTYPES[kind])
        glDrawElements(context, mode, values.size, kind, values)


for _suffix, _kind in _INDEX_TYPES.items():
    _publish_typed(_suffix, _kind)


@command(listed=False)
def glDrawRangeElements(context: Context, mode: int, start: int, end: int, count: int, type: int, indices: Any) -> None:
    glDrawRangeElementsBaseVertex(context, mode, start, end, count, type, indices, 0)


@command(listed=False)
def glDrawRangeElementsBaseVertex(
    context: Context, mode: int, start: int, end: int, count: int, type: int, indices: Any, basevertex: int
) -> None:
    if end < start:
        raise bad_value("the range ends before it starts")
    glDrawElementsBaseVertex(context, mode, count, type, indices, basevertex)


def _first(values: Any, count: int) -> list[Any]:
    if not hasattr(values, "__len__") or not getattr(values, "ndim", 1):
        raise ArgumentError("there must be a sequence, with an item for each draw")
    if not 0 <= count <= len(values):
        raise bad_value(f"{count} draws were promised, and there are {len(values)}")
    return list(values)[:count]


def _sizes(mode: int, values: Any, count: int) -> list[int]:
    """All are checked before anything is drawn."""
    sizes = _first(counted(values, np.int32, count).tolist(), count)
    _checked(mode, min(sizes, default=0))
    return sizes


@command(listed=False)
def glMultiDrawArrays(context: Context, mode: int, first: Any, count: Any, drawcount: int) -> None:
    starts, lengths = _sizes(mode, first, drawcount), _sizes(mode, count, drawcount)
    _draw_all(context, mode, [(length, None, start) for start, length in zip(starts, lengths)])


@command(listed=False)
def glMultiDrawElements(context: Context, mode: int, count: Any, type: int, indices: Any, drawcount: int) -> None:
    glMultiDrawElementsBaseVertex(context, mode, count, type, indices, drawcount, None)


@command(listed=False)
def glMultiDrawElementsBaseVertex(
    context: Context, mode: int, count: Any, type: int, indices: Any, drawcount: int, basevertex: Any
) -> None:
    lengths = _sizes(mode, count, drawcount)
    one_of(type, _INDEX_TYPES.values())
    bases = (
        [0] * drawcount if basevertex is None else _first(counted(basevertex, np.int32, drawcount).tolist(), drawcount)
    )
    sources = [_indices(context, type, each) for each in _first(indices, drawcount)]
    _draw_all(context, mode, list(zip(lengths, sources, bases)))


_TAGS = stream.TAGS | {"edge": stream.EDGE_FLAG, "position": stream.VERTEX}
_TAGS |= {integer: _TAGS[name] for integer, name in zip(INTEGERS, GENERICS)}


@command(listed=False, inside=True)
def glArrayElement(context: Context, i: int) -> None:
    if i < 0:
        raise bad_value("the element is negative")
    rows = []
    for name, pointer in _enabled(context, None).items():
        values = pointer.elements(i, 1)
        values = values if pointer.form == "integer" else pointer.converted(name, values)
        rows.append((_TAGS[name], *padded(tuple(values[0].tolist()), 4)))
    rows.sort(key=lambda row: row[0] == stream.VERTEX)  # which must come last
    context.run(add_entries, to_array(rows, np.float32).tobytes())
