"""The record of calls since the last flush: entries of five floats, a tag and four values.

Packing bytes is the cheapest thing that Python can do for a vertex. What the entries mean is worked out by numpy,
once for each flush. Even the current colour, the material and the modelview matrix are only entries, found by looking
back when someone asks for them.
"""

import functools
import itertools
import struct
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import GENERICS
from ...geometry.records import BACK, DEFAULT_MATERIAL, FRONT
from ...limits import MAX_TEXTURE_UNITS
from ...state.values import IDENTITY, Matrix
from ...state.values import packed as packed
from ..base.enums import as_programs_have

pack = struct.Struct("5f").pack
ENTRY_BYTES = 20
FEW_BYTES = 100 * ENTRY_BYTES  # so few are read faster without numpy

NORMAL, COLOR, SECONDARY, FOG, EDGE_FLAG, TEXCOORD = range(6)
GENERIC = TEXCOORD + MAX_TEXTURE_UNITS  # of generic attribute 1, since 0 is the vertex
ATTRIBUTE_COUNT = GENERIC + len(GENERICS) - 1
AMBIENT, DIFFUSE, SPECULAR, SHININESS, EMISSION = range(ATTRIBUTE_COUNT, ATTRIBUTE_COUNT + 5)
TO_BACK = 5  # from the tag of a front material's term to the back's
RESCALE = EMISSION + TO_BACK + 1
VALUE_COUNT = RESCALE + 1
# BEGIN has a primitive mode. GEOMETRY has factors for x, y and z that leave the normals alone.
# STATE, GEOMETRY and ITEM stand for the next in their lists, which are beside the stream.
VERTEX, BEGIN, END, STATE, GEOMETRY, ITEM = range(VALUE_COUNT, VALUE_COUNT + 6)
ONCE = ITEM + 1  # added to an attribute's tag: it is for the next vertex alone, and does not become current
# The moves of the modelview stack. ROTATE has its axis first. LOAD and MULTIPLY have a matrix's last column, and come
# after three of COLUMN.
PUSH, POP, COLUMN, TRANSLATE, SCALE, ROTATE, LOAD, MULTIPLY = (ONCE + ATTRIBUTE_COUNT + n for n in range(8))
TAG_COUNT = MULTIPLY + 1

_TERMS = {AMBIENT: (0, 4), DIFFUSE: (4, 8), SPECULAR: (8, 11), SHININESS: (11, 12), EMISSION: (12, 16)}
# With where each lies in a record.
MATERIAL_TAGS = {
    tag + shift: slice(side.start + low, side.start + high)
    for shift, side in ((0, FRONT), (TO_BACK, BACK))
    for tag, (low, high) in _TERMS.items()
}
TAGS = {"normal": NORMAL, "color": COLOR, "secondary": SECONDARY, "fog": FOG} | {
    f"texcoord{unit}": TEXCOORD + unit for unit in range(MAX_TEXTURE_UNITS)
}
TAGS |= {name: tag for tag, name in enumerate(GENERICS[1:], GENERIC)}
INITIAL: tuple[tuple[float, ...], ...] = (
    (0.0, 0.0, 1.0, 1.0), (1.0, 1.0, 1.0, 1.0), (0.0, 0.0, 0.0, 1.0), (0.0, 0.0, 0.0, 1.0), (1.0, 0.0, 0.0, 1.0),
    *[(0.0, 0.0, 0.0, 1.0)] * (ATTRIBUTE_COUNT - TEXCOORD),
    *[(*DEFAULT_MATERIAL[low:high], 1.0, 1.0, 1.0)[:4] for low, high in _TERMS.values()] * 2,
    (0.0, 0.0, 0.0, 0.0),
)  # fmt: skip

_MODE_NAMES = "POINTS LINES LINE_LOOP LINE_STRIP TRIANGLES TRIANGLE_STRIP TRIANGLE_FAN QUADS QUAD_STRIP POLYGON"
BEGINS = {as_programs_have(f"GL_{name}"): pack(BEGIN, mode, 0, 0, 0) for mode, name in enumerate(_MODE_NAMES.split())}
END_ENTRY, PUSH_ENTRY, POP_ENTRY = (pack(tag, 0, 0, 0, 0) for tag in (END, PUSH, POP))


def matrix_entries(tag: int, matrix: Matrix) -> bytes:
    return packed(COLUMN, *matrix[:4], COLUMN, *matrix[4:8], COLUMN, *matrix[8:12], tag, *matrix[12:])


IDENTITY_ENTRIES = matrix_entries(LOAD, IDENTITY)


def materials_of(value_of: Callable[[int], tuple[float, ...]]) -> list[list[float]]:
    """The front and the back material, as records have them."""
    return [
        [number for tag, (low, high) in _TERMS.items() for number in value_of(tag + shift)[: high - low]]
        for shift in (0, TO_BACK)
    ]


def as_floats(values: Any) -> NDArray[np.float32]:
    with np.errstate(over="ignore"):
        return np.array(values, np.float32)


def entries_of(data: Any) -> NDArray[np.float32]:
    return np.frombuffer(data, np.float32).reshape(-1, 5)


def last_values(data: bytes | bytearray) -> dict[int, tuple[float, ...]]:
    """The last value that the entries give to each tag below VALUE_COUNT."""
    if len(data) <= FEW_BYTES:
        count = float(VALUE_COUNT)
        return {int(entry[0]): entry[1:] for entry in struct.iter_unpack("5f", data) if entry[0] < count}
    entries = entries_of(data)
    tags = entries[:, 0].astype(np.uint8).tobytes()
    places = ((tag, tags.rfind(tag)) for tag in range(VALUE_COUNT))
    return {tag: tuple(entries[place, 1:].tolist()) for tag, place in places if place >= 0}


def open_block(data: bytearray) -> tuple[float, int]:
    """The mode of the last glBegin, and the number of vertices since."""
    entries = entries_of(data)
    tags = entries[:, 0].astype(np.uint8).tobytes()
    start = tags.rfind(BEGIN)
    return float(entries[start, 1]), tags.count(VERTEX, start)


@functools.lru_cache(maxsize=16)
def as_entries(values: tuple[tuple[float, ...], ...]) -> bytes:
    """For the values of the first tags."""
    return packed(*itertools.chain.from_iterable((tag, *value) for tag, value in enumerate(values)))
