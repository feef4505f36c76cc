"""Arrays of generic attributes, and vertex array objects (OpenGL 3.3, sections 2.8 and 2.10)."""

import operator
from typing import Any, NamedTuple

from ...limits import MAX_VERTEX_ATTRIBUTES
from ..base.arguments import DTYPES, address_of, names_in, new_names
from ..base.enums import GL
from ..base.errors import bad_operation, bad_value, one_of
from ..base.variables import BEFORE_SWITCH, VARIABLES, computed, declare
from ..context.context import Context
from ..context.registry import command
from .arrays import ARRAYS
from .buffers import Buffer, on_deletion
from .pointers import ARRAY_TYPES, MAX_STRIDE, PACKED_TYPES, Pointer, locate

GENERIC_ARRAYS = (GL.VERTEX_ATTRIB_ARRAY_POINTER, "all")
_ARRAY_BUFFER = (GL.ARRAY_BUFFER, "buffer")
_INTEGER_TYPES = [kind for kind, dtype in DTYPES.items() if dtype.kind != "f"]


class GenericArrays(NamedTuple):
    pointers: tuple[Pointer, ...] = (Pointer(4, GL.FLOAT),) * MAX_VERTEX_ATTRIBUTES
    enabled: tuple[tuple[int, Pointer], ...] = ()  # in the order of their indices

    def is_enabled(self, index: int) -> bool:
        return (index, self.pointers[index]) in self.enabled

    def changed(self, index: int, pointer: Pointer, on: bool) -> "GenericArrays":
        others = [pair for pair in self.enabled if pair[0] != index]
        enabled = sorted([*others, (index, pointer)]) if on else others
        return GenericArrays((*self.pointers[:index], pointer, *self.pointers[index + 1 :]), tuple(enabled))


declare(GENERIC_ARRAYS, GenericArrays(), client=GL.CLIENT_VERTEX_ARRAY_BIT)
computed(GL.MAX_VERTEX_ATTRIBS, MAX_VERTEX_ATTRIBUTES)


def checked_index(index: int) -> int:
    if not 0 <= index < MAX_VERTEX_ATTRIBUTES:
        hint = "; glGetAttribLocation gives -1 for one that the shader does not use" * (
            index & 0xFFFFFFFF == 0xFFFFFFFF
        )
        raise bad_value(f"there is no attribute {index}{hint}")
    return index


def _change(context: Context, index: int, pointer: Pointer | None = None, on: bool | None = None) -> None:
    arrays: GenericArrays = context.values[GENERIC_ARRAYS]
    old = arrays.pointers[checked_index(index)]
    was_on = arrays.is_enabled(index)
    pointer, on = pointer or old, was_on if on is None else on
    if on != was_on or pointer != old:  # many programs describe their arrays again before each draw
        context.set(GENERIC_ARRAYS, arrays.changed(index, pointer, on))


def _set_pointer(context: Context, index: int, size: int, type: int, form: Any, stride: int, data: Any) -> None:
    old: Pointer = context.values[GENERIC_ARRAYS].pointers[checked_index(index)]
    if old == (size, type, stride, address_of(data), form, old.divisor, context.values[_ARRAY_BUFFER], None):
        return
    if not (1 <= size <= 4 or (size == GL.BGRA and form != "integer")) or not 0 <= stride <= MAX_STRIDE:
        raise bad_value(f"the size {size} or the stride {stride} is not allowed")
    if size == GL.BGRA and not (form == "normalized" and (type == GL.UNSIGNED_BYTE or type in PACKED_TYPES)):
        raise bad_operation("GL_BGRA needs normalised bytes or a packed type")
    if type in PACKED_TYPES and size < 4:
        raise bad_operation("a packed type has four components")
    own = locate(context, GL.ARRAY_BUFFER, size, type, stride, data)
    _change(context, index, Pointer(size, type, stride, own.offset, form, old.divisor, own.buffer, own.array))


@command(listed=False)
def glVertexAttribPointer(
    context: Context, index: int, size: int, type: int, normalized: bool, stride: int, pointer: Any
) -> None:
    form = "normalized" if normalized else "float"
    _set_pointer(context, index, size, one_of(type, ARRAY_TYPES), form, stride, pointer)


@command(listed=False)
def glVertexAttribIPointer(context: Context, index: int, size: int, type: int, stride: int, pointer: Any) -> None:
    _set_pointer(context, index, size, one_of(type, _INTEGER_TYPES), "integer", stride, pointer)


@command(listed=False)
def glEnableVertexAttribArray(context: Context, index: int) -> None:
    _change(context, index, on=True)


@command(listed=False)
def glDisableVertexAttribArray(context: Context, index: int) -> None:
    _change(context, index, on=False)


@command(listed=False)
def glVertexAttribDivisor(context: Context, index: int, divisor: int) -> None:
    pointer = context.values[GENERIC_ARRAYS].pointers[checked_index(index)]
    _change(context, index, pointer._replace(divisor=divisor & 0xFFFFFFFF))


@on_deletion
def _unbind(context: Context, buffer: Buffer) -> None:
    for index, pointer in enumerate(context.values[GENERIC_ARRAYS].pointers):
        if pointer.buffer is buffer:
            _change(context, index, pointer._replace(buffer=None, offset=0))


# What a vertex array object holds. The bound one's state is in `Context.values`, and is put away when another is bound.
_KEYS = (
    GENERIC_ARRAYS, (GL.ELEMENT_ARRAY_BUFFER, "buffer"), GL.INDEX_ARRAY, GL.INDEX_ARRAY_POINTER,
    *(key for _, *keys in ARRAYS for key in keys),
)  # fmt: skip
_state_of = operator.itemgetter(*_KEYS)
_INITIAL = tuple(VARIABLES[key].default for key in _KEYS)


class VertexArrays:
    def __init__(self) -> None:
        self.by_name: dict[int, tuple[Any, ...] | None] = {0: _INITIAL}  # None until it is first bound


def _put_away(context: Context, _: bool = False) -> Any:
    state = context.own(VertexArrays).by_name[context.values[GL.VERTEX_ARRAY_BINDING]] = _state_of(context.values)
    return state


declare(GL.VERTEX_ARRAY_BINDING, 0, client=GL.CLIENT_VERTEX_ARRAY_BIT)
BEFORE_SWITCH[GL.VERTEX_ARRAY_BINDING] = _put_away  # for glPopClientAttrib


@command(listed=False)
def glGenVertexArrays(context: Context, n: int, arrays: Any = None) -> Any:
    return new_names(context.own(VertexArrays).by_name, n, arrays)


@command(listed=False)
def glBindVertexArray(context: Context, array: int) -> None:
    objects = context.own(VertexArrays)
    if array == context.values[GL.VERTEX_ARRAY_BINDING]:
        return
    if array not in objects.by_name:
        raise bad_operation(f"{array} is not a name from glGenVertexArrays")
    old = _put_away(context)
    new = objects.by_name[array] = objects.by_name[array] or _INITIAL
    context.set(GL.VERTEX_ARRAY_BINDING, array)
    for key, before, after in zip(_KEYS, old, new) if old[2:] != new[2:] else zip(_KEYS[:2], old, new):
        if before is not after:
            context.set(key, after)


@command(listed=False)
def glDeleteVertexArrays(context: Context, n: Any, arrays: Any = None) -> None:
    objects = context.own(VertexArrays)
    for name in filter(None, names_in(n, arrays)):
        if name == context.values[GL.VERTEX_ARRAY_BINDING]:
            glBindVertexArray(context, 0)
        objects.by_name.pop(name, None)


@command(listed=False)
def glIsVertexArray(context: Context, array: int) -> int:
    return int(array != 0 and context.own(VertexArrays).by_name.get(array) is not None)
