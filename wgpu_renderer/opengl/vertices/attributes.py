"""Vertex attributes in every spelling (OpenGL 1.5, section 2.7)."""

import struct
from operator import index
from typing import Any

import numpy as np
from numpy import ndarray  # a look-up in the module is slow, since it has __getattr__

from ...limits import MAX_TEXTURE_UNITS
from ..base.arguments import DTYPES, SUFFIX_TYPES, Floats, exactly, padded, to_array, to_bool, to_floats, to_int
from ..base.enums import GL
from ..base.errors import ArgumentError, bad_enum
from ..base.variables import computed, saved
from ..context.context import Context, current
from ..context.registry import FUNCTIONS, export, publish
from ..recording import stream
from ..recording.stream import pack
from .primitives import check_length

_TROUBLE = (struct.error, TypeError, ValueError, OverflowError)
_UNIT_TAGS = {GL.TEXTURE0 + unit: stream.TEXCOORD + unit for unit in range(MAX_TEXTURE_UNITS)}


def _put(name: str, tag: int, values: Any, size: int) -> None:
    """The slow way, for ctypes numbers, nested sequences and mistakes."""
    try:
        numbers = padded(exactly(to_floats(values), size), 4)
    except ArgumentError as error:
        raise type(error)(f"{name}: {error}") from None
    current.context.stream += stream.packed(tag, *numbers)


def _float_spellings(name: str, tag: float, size: int) -> tuple[Any, Any]:
    """The scalar and the vector function. They are written out for each size, to be quick."""

    def one(x: float) -> None:
        _put(name, int(tag), [x], 1)

    def two(x: float, y: float, _: int = 0) -> None:
        try:
            current.context.stream += pack(tag, x, y, 0.0, 1.0)
        except _TROUBLE:
            _put(name, int(tag), [x, y], 2)

    def three(x: float, y: float, z: float, _: int = 0) -> None:
        try:
            current.context.stream += pack(tag, x, y, z, 1.0)
        except _TROUBLE:
            _put(name, int(tag), [x, y, z], 3)

    def four(x: float, y: float, z: float, w: float, _: int = 0) -> None:
        try:
            current.context.stream += pack(tag, x, y, z, w)
        except _TROUBLE:
            _put(name, int(tag), [x, y, z, w], 4)

    def vertex(x: float, y: float, z: float, _: int = 0) -> None:
        context = current.context
        try:
            context.stream += pack(tag, x, y, z, 1.0)
        except _TROUBLE:
            _put(name, int(tag), [x, y, z], 3)
        for _call in context.calls_until_size_check:
            return
        check_length(context)

    def three_in_one(v: Any) -> None:
        try:
            x, y, z = v.tolist() if type(v) is ndarray else v
            current.context.stream += pack(tag, x, y, z, 1.0)
        except _TROUBLE:
            _put(name + "v", int(tag), v, 3)

    def one_in_one(v: Any) -> None:
        _put(name + "v", int(tag), v, 1)

    def two_in_one(v: Any) -> None:
        try:
            x, y = v.tolist() if type(v) is ndarray else v  # not `*v`: a ctypes pointer has no end
            current.context.stream += pack(tag, x, y, 0.0, 1.0)
        except _TROUBLE:
            _put(name + "v", int(tag), v, 2)

    def four_in_one(v: Any) -> None:
        try:
            x, y, z, w = v.tolist() if type(v) is ndarray else v
            current.context.stream += pack(tag, x, y, z, w)
        except _TROUBLE:
            _put(name + "v", int(tag), v, 4)

    return (
        (one, one_in_one),
        (two, two_in_one),
        (vertex if tag == stream.VERTEX else three, three_in_one),
        (four, four_in_one),
    )[size - 1]


def _scaled_spellings(name: str, tag: int, size: int, dtype: np.dtype[Any]) -> tuple[Any, Any]:
    """For integer colours and normals (table 2.9). Numbers wrap to the C type, as in ctypes."""
    span = (1 << 8 * dtype.itemsize) - 1
    shift, scale, bias = (span // 2 + 1, 2 / span, -1.0) if dtype.kind == "i" else (0, 1 / span, 0.0)
    rest = (1.0,) * (4 - size)

    def scalar(*numbers: Any) -> None:
        try:
            scaled = [((index(n) + shift) & span) * scale + bias for n in numbers[:size]]
            current.context.stream += pack(tag, *scaled, *rest)
        except _TROUBLE:
            _put(name, tag, [((to_int(n) + shift) & span) * scale + bias for n in numbers[:size]], size)

    def vector(v: Any) -> None:
        scalar(*exactly(tuple(to_array(v, dtype).ravel().tolist()), size))

    return scalar, vector


def _truncating(name: str, tag: int, size: int, dtype: np.dtype[Any]) -> Any:
    def vector(v: Any) -> None:
        _put(name, tag, to_array(v, dtype), size)

    return vector


def _unit_spellings(size: int) -> tuple[Any, Any]:
    rest = (0.0, 0.0, 0.0, 1.0)[size:]

    def scalar(target: int, *numbers: Any) -> None:
        try:
            current.context.stream += pack(_UNIT_TAGS[target], *numbers, *rest)
        except (KeyError, *_TROUBLE):
            vector(target, numbers)

    def vector(target: int, v: Any) -> None:
        if to_int(target) in _UNIT_TAGS:
            _put("glMultiTexCoord", _UNIT_TAGS[to_int(target)], v, size)
        else:
            current.context.report(bad_enum(to_int(target), "a texture unit"), scalar)

    return scalar, vector


_PLAIN, _ALL = ("s", "i", "f", "d"), tuple(SUFFIX_TYPES)
_FAMILIES = (
    ("glVertex", stream.VERTEX, (2, 3, 4), _PLAIN),
    ("glTexCoord", stream.TEXCOORD, (1, 2, 3, 4), _PLAIN),
    ("glMultiTexCoord", None, (1, 2, 3, 4), _PLAIN),
    ("glNormal", stream.NORMAL, (3,), ("b", *_PLAIN)),
    ("glColor", stream.COLOR, (3, 4), _ALL),
    ("glSecondaryColor", stream.SECONDARY, (3,), _ALL),
    ("glFogCoord", stream.FOG, (1,), ("f", "d")),
)


def _publish_spellings() -> None:
    for stem, tag, sizes, suffixes in _FAMILIES:
        for size, suffix in ((size, suffix) for size in sizes for suffix in suffixes):
            name, dtype = f"{stem}{'' if tag == stream.FOG else size}{suffix}", DTYPES[SUFFIX_TYPES[suffix]]
            if tag is None:
                scalar, vector = _unit_spellings(size)
            elif dtype.kind != "f" and tag in (stream.NORMAL, stream.COLOR, stream.SECONDARY):
                scalar, vector = _scaled_spellings(name, tag, size, dtype)
            else:
                scalar, vector = _float_spellings(name, float(tag), size)
                if dtype.kind != "f":
                    vector = _truncating(name + "v", tag, size, dtype)
            publish(name, scalar)
            publish(name + "v", vector)


_publish_spellings()

# The hottest of all are written out, since even a closure costs a twentieth of such a call.
_VERTEX, _NORMAL = float(stream.VERTEX), float(stream.NORMAL)
_pack_three = struct.Struct("4f4x").pack


@export()
def glVertex2f(x: float, y: float, _: int = 0) -> None:
    try:
        current.context.stream += pack(_VERTEX, x, y, 0.0, 1.0)
    except _TROUBLE:
        _put("glVertex2f", stream.VERTEX, [x, y], 2)


@export()
def glVertex3f(x: float, y: float, z: float, _: int = 0) -> None:
    context = current.context
    try:
        context.stream += pack(_VERTEX, x, y, z, 1.0)
    except _TROUBLE:
        _put("glVertex3f", stream.VERTEX, [x, y, z], 3)
    for _call in context.calls_until_size_check:
        return
    check_length(context)


@export()
def glNormal3f(x: float, y: float, z: float, _: int = 0) -> None:
    try:
        current.context.stream += _pack_three(_NORMAL, x, y, z)
    except _TROUBLE:
        _put("glNormal3f", stream.NORMAL, [x, y, z], 3)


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


for _family in _FAMILIES[:2] + _FAMILIES[3:5]:
    by_count(_family[0], _family[2])


@export()
def glEdgeFlag(flag: Any) -> None:
    current.context.stream += pack(stream.EDGE_FLAG, to_bool(flag), 0.0, 0.0, 1.0)


@export()
def glEdgeFlagv(flag: Any) -> None:
    glEdgeFlag(exactly(tuple(to_array(flag, np.uint8).ravel()), 1)[0])


def _restore_current(context: Context, values: list[Floats]) -> None:
    context.stream += b"".join(pack(tag, *value) for tag, value in enumerate(values))


saved(GL.CURRENT_BIT, lambda context: [context.current(tag) for tag in range(stream.ATTRIBUTE_COUNT)], _restore_current)
computed(GL.CURRENT_COLOR, lambda context: context.current(stream.COLOR), color=True)
computed(GL.CURRENT_SECONDARY_COLOR, lambda context: context.current(stream.SECONDARY), color=True)
computed(GL.CURRENT_NORMAL, lambda context: context.current(stream.NORMAL)[:3], color=True)
computed(GL.CURRENT_FOG_COORD, lambda context: context.current(stream.FOG)[0])
computed(GL.EDGE_FLAG, lambda context: context.current(stream.EDGE_FLAG)[0])
computed(GL.CURRENT_TEXTURE_COORDS, lambda context: context.current(_UNIT_TAGS[context.values[GL.ACTIVE_TEXTURE]]))
