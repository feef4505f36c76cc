"""The vertex arrays of fixed function (OpenGL 2.1, section 2.8). array_drawing.py reads them."""

from typing import Any, NamedTuple

import numpy as np

from ...limits import MAX_TEXTURE_UNITS
from ..base.arguments import DTYPES, SUFFIX_TYPES, address_of, to_array
from ..base.enums import GL
from ..base.errors import ArgumentError, bad_value, look_up, one_of
from ..base.variables import PerUnit, computed, declare
from ..context.context import Context
from ..context.queries import CLIENT_SWITCHES, key_of
from ..context.registry import FUNCTIONS, command, publish
from .buffers import Buffer, bytes_of, on_deletion
from .pointers import MAX_STRIDE, Kept, Pointer, locate
from .selection import result_buffer


class Kind(NamedTuple):
    attribute: str
    sizes: tuple[int, ...]
    types: tuple[int, ...]


_REAL = (GL.FLOAT, GL.DOUBLE, GL.HALF_FLOAT)
_SIGNED = (GL.SHORT, GL.INT, *_REAL)
KINDS = {
    "VERTEX": Kind("position", (2, 3, 4), _SIGNED),
    "NORMAL": Kind("normal", (3,), (GL.BYTE, *_SIGNED)),
    "COLOR": Kind("color", (3, 4), (*DTYPES, GL.HALF_FLOAT)),
    "SECONDARY_COLOR": Kind("secondary", (4, 3), (*DTYPES, GL.HALF_FLOAT)),
    "FOG_COORD": Kind("fog", (1,), _REAL),
    "EDGE_FLAG": Kind("edge", (1,), (GL.UNSIGNED_BYTE,)),
    "INDEX": Kind("index", (1,), (GL.UNSIGNED_BYTE, *_SIGNED)),  # kept, and of no effect on RGBA
    "TEXTURE_COORD": Kind("texcoord", (1, 2, 3, 4), _SIGNED),
}
_POINTER_KEYS = {name: getattr(GL, f"{name}_ARRAY_POINTER") for name in KINDS}
# Each array's attribute, the key of its switch and the key of its pointer.
ARRAYS: list[tuple[str, Any, Any]] = []


def _declare_array(name: str, kind: Kind) -> None:
    switch, key = getattr(GL, f"{name}_ARRAY"), _POINTER_KEYS[name]
    per_unit: PerUnit = "client" if name == "TEXTURE_COORD" else None
    CLIENT_SWITCHES.add(switch)
    declare(switch, False, client=GL.CLIENT_VERTEX_ARRAY_BIT, per_unit=per_unit)
    default = Pointer(kind.sizes[-1], GL.FLOAT if GL.FLOAT in kind.types else kind.types[0])
    declare(key, default, client=GL.CLIENT_VERTEX_ARRAY_BIT, per_unit=per_unit)
    if per_unit:
        ARRAYS.extend((f"texcoord{unit}", (switch, unit), (key, unit)) for unit in range(MAX_TEXTURE_UNITS))
    elif name != "INDEX":
        ARRAYS.append((kind.attribute, switch, key))

    def pointer(context: Context) -> Pointer:
        return context.values[key_of(context, key)]

    computed(key, lambda context: pointer(context).offset)
    computed(getattr(GL, f"{name}_ARRAY_BUFFER_BINDING"), lambda context: getattr(pointer(context).buffer, "name", 0))
    for field in ("size", "type", "stride"):
        if query := getattr(GL, f"{name}_ARRAY_{field.upper()}", None):
            computed(query, lambda context, field=field: getattr(pointer(context), field))


for _name, _kind in KINDS.items():
    _declare_array(_name, _kind)
declare(GL.CLIENT_ACTIVE_TEXTURE, GL.TEXTURE0, client=GL.CLIENT_VERTEX_ARRAY_BIT)


@command(listed=False)
def glClientActiveTexture(context: Context, texture: int) -> None:
    context.set(GL.CLIENT_ACTIVE_TEXTURE, one_of(texture, range(GL.TEXTURE0, GL.TEXTURE0 + MAX_TEXTURE_UNITS)))


@command(listed=False)
def glEnableClientState(context: Context, array: int) -> None:
    context.set(key_of(context, one_of(array, CLIENT_SWITCHES)), True)


@command(listed=False)
def glDisableClientState(context: Context, array: int) -> None:
    context.set(key_of(context, one_of(array, CLIENT_SWITCHES)), False)


def _set_pointer(context: Context, name: str, size: int, type: int, stride: int, data: Any) -> None:
    _, sizes, types = KINDS[name]
    if size not in sizes or not 0 <= stride <= MAX_STRIDE:
        raise bad_value(f"the size {size} or the stride {stride} is not allowed")
    pointer = locate(context, GL.ARRAY_BUFFER, size, one_of(type, types), stride, data)
    context.set(key_of(context, _POINTER_KEYS[name]), pointer)


def _publish_pointer(stem: str, name: str) -> None:
    sizes = KINDS[name].sizes

    def with_size(context: Context, size: int, type: int, stride: int, pointer: Any) -> None:
        _set_pointer(context, name, size, type, stride, pointer)

    def without_size(context: Context, type: int, stride: int, pointer: Any) -> None:
        _set_pointer(context, name, sizes[0], type, stride, pointer)

    command(stem, listed=False)(with_size if len(sizes) > 1 else without_size)

    def typed(kind: int) -> Any:
        """PyOpenGL's glVertexPointerf and its like, which take the size from the array's shape."""

        def call(array: Any) -> None:
            values = to_array(array, DTYPES[kind]) if address_of(array) is None else array  # or an offset, or a VBO
            shape = getattr(values, "shape", (0, 2 if name == "TEXTURE_COORD" else 3))
            if len(sizes) > 1 and len(shape) < 2:
                raise ArgumentError(f"{stem}: the array needs a row for each vertex")
            FUNCTIONS[stem](*shape[-1:] * (len(sizes) > 1), kind, 0, values)

        return call

    for suffix, kind in SUFFIX_TYPES.items():
        # Where GL has no array of bytes, PyOpenGL's "b" form converts to integers.
        publish(stem + suffix, typed(GL.INT if suffix == "b" and kind not in KINDS[name].types else kind))


for _stem, _name in {
    "glVertexPointer": "VERTEX", "glNormalPointer": "NORMAL", "glColorPointer": "COLOR", "glIndexPointer": "INDEX",
    "glSecondaryColorPointer": "SECONDARY_COLOR", "glFogCoordPointer": "FOG_COORD",
    "glTexCoordPointer": "TEXTURE_COORD",
}.items():  # fmt: skip
    _publish_pointer(_stem, _name)


@command(listed=False)
def glEdgeFlagPointer(context: Context, stride: int, pointer: Any) -> None:
    _set_pointer(context, "EDGE_FLAG", 1, GL.UNSIGNED_BYTE, stride, pointer)


@command(listed=False)
def glEdgeFlagPointerb(context: Context, pointer: Any) -> None:
    glEdgeFlagPointer(context, 0, pointer)


_FORMATS = {
    getattr(GL, name): name.split("_")
    for name in """V2F V3F C4UB_V2F C4UB_V3F C3F_V3F N3F_V3F C4F_N3F_V3F T2F_V3F T4F_V4F T2F_C4UB_V3F T2F_C3F_V3F
        T2F_N3F_V3F T2F_C4F_N3F_V3F T4F_C4F_N3F_V4F""".split()  # noqa: SIM905
}
_LETTERS = {"T": "TEXTURE_COORD", "C": "COLOR", "N": "NORMAL", "V": "VERTEX"}


@command(listed=False)
def glInterleavedArrays(context: Context, format: int, stride: int, pointer: Any) -> None:
    fields = look_up(format, _FORMATS)
    if stride < 0:
        raise bad_value("the stride is negative")
    widths = [4 if field.endswith("UB") else 4 * int(field[1]) for field in fields]
    if address_of(pointer) is None and not (isinstance(pointer, np.ndarray) and pointer.flags.c_contiguous):
        pointer = bytes_of(pointer)
    if isinstance(pointer, np.ndarray):
        base = Pointer(0, 0, array=Kept(to_array(pointer, np.float32) if pointer.dtype == np.float64 else pointer))
    else:
        base = locate(context, GL.ARRAY_BUFFER, 0, GL.FLOAT, 0, pointer)
    for name in KINDS:
        glDisableClientState(context, getattr(GL, f"{name}_ARRAY"))
    for place, field in enumerate(fields):
        name, kind = _LETTERS[field[0]], GL.UNSIGNED_BYTE if field.endswith("UB") else GL.FLOAT
        placed = int(field[1]), kind, stride or sum(widths), base.offset + sum(widths[:place])
        context.set(key_of(context, _POINTER_KEYS[name]), Pointer(*placed, buffer=base.buffer, array=base.array))
        glEnableClientState(context, getattr(GL, f"{name}_ARRAY"))


@command(listed=False)
def glGetPointerv(context: Context, pname: int, params: Any = None) -> Any:
    if pname in (GL.FEEDBACK_BUFFER_POINTER, GL.SELECTION_BUFFER_POINTER):
        return result_buffer(context, pname)
    pointer: Pointer = context.values[key_of(context, one_of(pname, _POINTER_KEYS.values()))]
    return pointer.as_given(params)


@on_deletion
def _unbind(context: Context, buffer: Buffer) -> None:
    for _, _, key in ARRAYS:
        if context.values[key].buffer is buffer:
            context.set(key, context.values[key]._replace(buffer=None, offset=0))
