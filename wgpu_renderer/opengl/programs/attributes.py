"""Current values of generic attributes, and questions about their arrays (OpenGL 3.3, sections 2.7 and 6.1.10)."""

import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from ..base.arguments import (
    DTYPES,
    SUFFIX_TYPES,
    Floats,
    answer,
    counted,
    exactly,
    padded,
    to_array,
    to_bool,
    to_floats,
    to_int,
)
from ..base.enums import GL
from ..base.errors import ArgumentError, Fault, bad_operation, look_up, one_of
from ..context.context import Context, current
from ..context.registry import command, publish, report_wrong_call
from ..recording import stream
from ..vertices.generic_arrays import GENERIC_ARRAYS, checked_index
from ..vertices.pointers import PACKED_TYPES, Pointer
from .stages import ATTRIBUTE_ZERO

_TAGS = {index: float(stream.GENERIC + index - 1) for index in range(1, stream.ATTRIBUTE_COUNT - stream.GENERIC + 1)}


def _setter(name: str, convert: Callable[..., Floats]) -> Callable[..., None]:
    """A function of an index and whatever `convert` takes. Like glVertex, it only adds to the stream."""

    def put(index: int, *arguments: Any) -> None:
        context = current.context
        try:
            values, index = padded(convert(*arguments), 4), checked_index(to_int(index))
        except Fault as fault:
            return report_wrong_call(name, fault, (index, *arguments))
        except ArgumentError as error:
            raise type(error)(f"{name}: {error}") from None
        # Attribute 0 is a vertex. Where there can be none, it has a current value like the others.
        if index or context.mode_bits:
            context.stream += stream.packed(_TAGS.get(index, stream.VERTEX), *values)
        else:
            context.set(ATTRIBUTE_ZERO, values)

    publish(name, put)
    return put


def _publish_spellings(form: str, size: int, suffix: str, has_scalar: bool = True) -> None:
    name = f"glVertexAttribI{size}{suffix}" if form == "I" else f"glVertexAttrib{size}{form}{suffix}"
    dtype, rest = DTYPES[SUFFIX_TYPES[suffix]], (0.0, 0.0, 0.0, 1.0)[size:]
    layout = Pointer(size, SUFFIX_TYPES[suffix], form="normalized" if form == "N" else "float")

    def convert(v: Any = (), *spare: Any) -> Floats:
        if dtype.kind == "f":
            return exactly(to_floats(v), size)
        return exactly(tuple(layout.converted("generic", to_array(v, dtype).ravel()).tolist()), size)

    vector = _setter(name + "v", convert)

    def scalar(index: int, *values: Any) -> None:
        try:
            if dtype.kind == "f":
                current.context.stream += stream.pack(_TAGS[index], *values, *rest)
                return
        except (struct.error, KeyError, TypeError, OverflowError):
            pass
        vector(index, values)

    if has_scalar:
        publish(name, scalar)


def _publish_packed(size: int) -> None:
    def convert(*given: Any) -> Floats:
        if len(given) != 3:
            raise ArgumentError("takes (index, type, normalized, value)")
        type, normalized, value = given
        layout = Pointer(4, one_of(to_int(type), PACKED_TYPES), form="normalized" if to_bool(normalized) else "float")
        word = counted(value, np.uint32, 1).view(PACKED_TYPES[layout.type]).reshape(-1, 1)
        return exactly(tuple(layout.converted("generic", word).ravel().tolist()), 4)[:size]

    _setter(f"glVertexAttribP{size}ui", convert)
    _setter(f"glVertexAttribP{size}uiv", convert)


for _size in (1, 2, 3, 4):
    _publish_packed(_size)
    for _form, _suffix in (("", "s"), ("", "f"), ("", "d"), ("I", "i"), ("I", "ui")):
        _publish_spellings(_form, _size, _suffix)
for _form, _suffixes in {"": "b ub us i ui", "N": "b ub s us i ui", "I": "b ub s us"}.items():
    for _suffix in _suffixes.split():
        _publish_spellings(_form, 4, _suffix, has_scalar=(_form, _suffix) == ("N", "ub"))


def _value(context: Context, index: int, pname: int) -> Any:
    arrays = context.values[GENERIC_ARRAYS]
    pointer: Pointer = arrays.pointers[checked_index(index)]
    if pname == GL.CURRENT_VERTEX_ATTRIB:
        if not index and not context.visual.core:
            raise bad_operation("attribute 0 is the vertex, which has no current value")
        return context.current(int(_TAGS[index])) if index else context.values[ATTRIBUTE_ZERO]
    values = {
        GL.VERTEX_ATTRIB_ARRAY_ENABLED: arrays.is_enabled(index),
        GL.VERTEX_ATTRIB_ARRAY_SIZE: pointer.size,
        GL.VERTEX_ATTRIB_ARRAY_STRIDE: pointer.stride,
        GL.VERTEX_ATTRIB_ARRAY_TYPE: pointer.type,
        GL.VERTEX_ATTRIB_ARRAY_NORMALIZED: pointer.form == "normalized",
        GL.VERTEX_ATTRIB_ARRAY_INTEGER: pointer.form == "integer",
        GL.VERTEX_ATTRIB_ARRAY_DIVISOR: pointer.divisor,
        GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING: getattr(pointer.buffer, "name", 0),
    }
    return look_up(pname, values)


def _publish_query(suffix: str, dtype: Any) -> None:
    @command(f"glGetVertexAttrib{suffix}v", listed=False)
    def get_attribute(context: Context, index: int, pname: int, params: Any = None) -> Any:
        value = _value(context, index, pname)
        if params is None and pname != GL.CURRENT_VERTEX_ATTRIB and suffix[0] != "I":
            value = value, 0, 0, 0  # PyOpenGL returns four numbers whatever is asked
        return answer(value, dtype, params)


for _suffix, _dtype in {"f": np.float32, "d": np.float64, "i": np.int32, "Ii": np.int32, "Iui": np.uint32}.items():
    _publish_query(_suffix, _dtype)


@command(listed=False)
def glGetVertexAttribPointerv(context: Context, index: int, pname: int, pointer: Any = None) -> Any:
    found: Pointer = context.values[GENERIC_ARRAYS].pointers[checked_index(index)]
    one_of(pname, (GL.VERTEX_ATTRIB_ARRAY_POINTER,))
    given = found.as_given(pointer)
    return 0 if given is None else given
