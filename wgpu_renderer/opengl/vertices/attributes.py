"""Vertex attributes in every spelling (OpenGL 1.5, section 2.7)."""

import functools
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from ...limits import MAX_TEXTURE_UNITS
from ..base.arguments import DTYPES, SUFFIX_TYPES, Floats, exactly, padded, to_array, to_bool, to_floats, to_int
from ..base.enums import GL
from ..base.errors import ArgumentError, bad_enum
from ..base.variables import computed
from ..context.acceleration import Attribute, attribute_call
from ..context.attribute_stacks import saved_from_stream
from ..context.context import current
from ..context.registry import FUNCTIONS, export, publish, report_wrong_call
from ..recording import stream
from ..recording.stream import pack
from .matrices import coordinate_unit
from .primitives import check_length

_TROUBLE = (struct.error, KeyError, TypeError, ValueError, OverflowError)
_UNITS = range(GL.TEXTURE0, GL.TEXTURE0 + MAX_TEXTURE_UNITS)
_DEFAULTS = (0.0, 0.0, 0.0, 1.0)
_QUICK_VECTORS: dict[type, Any] = {tuple: tuple, list: tuple, np.ndarray: np.ndarray.tolist}


def _numbers_of(row: Attribute, dtype: np.dtype[Any], given: tuple[Any, ...]) -> Floats:
    """Any arguments that PyOpenGL would take. Integers wrap to the C type, and spare ones pass, as in ctypes."""
    (size,), is_vector = row.sizes, row.takes_vector
    count = 1 if is_vector else size
    if len(given) < count or not all(isinstance(each, int) for each in given[count:]):
        raise ArgumentError(f"takes {count} value{'s' * (count > 1)}, and got {len(given)}")
    if row.integers is None:
        numbers = to_floats(given[0] if is_vector else given[:size])
    else:
        whole = to_array(given[0], dtype).ravel().tolist() if is_vector else map(to_int, given[:size])
        low, span = row.integers.start, row.integers.stop - row.integers.start
        numbers = tuple(((number - low) % span + low + row.shift) * row.scale + row.bias for number in whole)
    return exactly(numbers, size)


def _definition(name: str, row: Attribute, dtype: np.dtype[Any]) -> Callable[..., None]:
    tag, size, takes_vector = float(row.tag), row.sizes[-1], not row.takes_scalars
    pack_start, tail = functools.partial(struct.Struct(f"{1 + size}f").pack, tag), stream.packed(*_DEFAULTS[size:])
    is_plain = row.integers is None and not row.units

    def entry_of(given: tuple[Any, ...], keywords: dict[str, Any]) -> bytes:
        names = ["target"] * bool(row.units) + (["v"] if takes_vector else list("xyzw"[:size]))
        given += tuple(keywords.pop(each) for each in names[len(given) :] if each in keywords)
        try:
            if keywords or not given:
                raise ArgumentError(f"takes ({', '.join(names)})")
            unit = to_int(given[0]) - row.units.start if row.units else 0
            numbers = _numbers_of(row, dtype, given[bool(row.units) :])
        except ArgumentError as error:
            raise type(error)(f"{name}: {error}") from None
        if row.units and not 0 <= unit < len(row.units):
            report_wrong_call(name, bad_enum(to_int(given[0]), "a texture unit"), given)
            return b""
        return stream.packed(tag + unit, *padded(numbers, 4))

    def call(*values: Any, **keywords: Any) -> None:
        try:
            if keywords or not is_plain:
                raise TypeError
            if not takes_vector:
                entry = pack_start(*values) + tail
            else:
                (vector,) = values
                entry = pack_start(*_QUICK_VECTORS[type(vector)](vector)) + tail
        except _TROUBLE:  # struct takes only the right count of plain numbers
            entry = entry_of(values, keywords)
        context = current.context
        context.stream += entry
        if context.tracer:
            context.tracer.attribute(context, row.tag)
        if len(context.stream) > context.split_at:
            check_length(context, row.tag)

    return call


def publish_attribute(name: str, row: Attribute, dtype: np.dtype[Any]) -> None:
    """`dtype` is the C type of the numbers."""
    publish(name, _definition(name, row, dtype))
    FUNCTIONS[name] = attribute_call(name, FUNCTIONS[name], row)


def _publish_family(stem: str, tag: int, sizes: tuple[int, ...], suffixes: tuple[str, ...]) -> None:
    is_scaled = tag in (stream.NORMAL, stream.COLOR, stream.SECONDARY)
    for suffix in suffixes:
        dtype = DTYPES[SUFFIX_TYPES[suffix]]
        scalars = Attribute(tag, (), True, False, _UNITS if "Multi" in stem else range(0))
        vector = scalars._replace(takes_scalars=False, takes_vector=True)
        if dtype.kind != "f" and not scalars.units:
            span = 1 << 8 * dtype.itemsize
            low = -span // 2 if dtype.kind == "i" else 0
            vector = vector._replace(integers=range(low, low + span))
            if is_scaled:  # table 2.9
                vector = vector._replace(shift=-low, scale=(2 if low else 1) / (span - 1), bias=-1.0 if low else 0.0)
                scalars = vector._replace(takes_scalars=True, takes_vector=False)
        for size in sizes:
            name = f"{stem}{'' if tag == stream.FOG else size}{suffix}"
            publish_attribute(name, scalars._replace(sizes=(size,)), dtype)
            publish_attribute(name + "v", vector._replace(sizes=(size,)), dtype)


_PLAIN, _ALL = ("s", "i", "f", "d"), tuple(SUFFIX_TYPES)
_FAMILIES = (
    ("glVertex", stream.VERTEX, (2, 3, 4), _PLAIN),
    ("glTexCoord", stream.TEXCOORD, (1, 2, 3, 4), _PLAIN),
    ("glNormal", stream.NORMAL, (3,), ("b", *_PLAIN)),
    ("glColor", stream.COLOR, (3, 4), _ALL),
    ("glMultiTexCoord", stream.TEXCOORD, (1, 2, 3, 4), _PLAIN),
    ("glSecondaryColor", stream.SECONDARY, (3,), _ALL),
    ("glFogCoord", stream.FOG, (1,), ("f", "d")),
)
for _family in _FAMILIES:
    _publish_family(*_family)


def by_count(stem: str, sizes: tuple[int, ...]) -> None:
    """Publishes PyOpenGL's name without a suffix, which takes some floats or one sequence."""
    spellings = {size: FUNCTIONS[f"{stem}{size}d"] for size in sizes}

    def call(*values: Any) -> None:
        if len(values) == 1:
            values = to_floats(values[0])
        if len(values) not in spellings:
            raise ArgumentError(f"{stem}: takes {' or '.join(map(str, sizes))} values, and got {len(values)}")
        spellings[len(values)](*values)

    publish(stem, call)


for _stem, _tag, _sizes, _ in _FAMILIES[:4]:
    by_count(_stem, _sizes)
    FUNCTIONS[_stem] = attribute_call(_stem, FUNCTIONS[_stem], Attribute(_tag, _sizes, True, True))


@export()
def glEdgeFlag(flag: Any) -> None:
    current.context.stream += pack(stream.EDGE_FLAG, to_bool(flag), 0.0, 0.0, 1.0)


@export()
def glEdgeFlagv(flag: Any) -> None:
    glEdgeFlag(exactly(tuple(to_array(flag, np.uint8).ravel()), 1)[0])


saved_from_stream(GL.CURRENT_BIT, range(stream.ATTRIBUTE_COUNT))
computed(GL.CURRENT_COLOR, lambda context: context.current(stream.COLOR), color=True)
computed(GL.CURRENT_SECONDARY_COLOR, lambda context: context.current(stream.SECONDARY), color=True)
computed(GL.CURRENT_NORMAL, lambda context: context.current(stream.NORMAL)[:3], color=True)
computed(GL.CURRENT_FOG_COORD, lambda context: context.current(stream.FOG)[0])
computed(GL.EDGE_FLAG, lambda context: context.current(stream.EDGE_FLAG)[0])
computed(GL.CURRENT_TEXTURE_COORDS, lambda context: context.current(stream.TEXCOORD + coordinate_unit(context)))
