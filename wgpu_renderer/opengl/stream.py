"""The record of calls since the last flush: entries of five floats, a tag and four values.

Packing bytes is the cheapest thing that Python can do for a vertex. What the entries mean is worked out by numpy,
once for each flush. Even the current colour is only an entry, found by looking back when someone asks for it.
"""

import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..geometry.buffers import Geometry
from ..limits import MAX_TEXTURE_UNITS

pack = struct.Struct("5f").pack
ENTRY_BYTES = 20

NORMAL, COLOR, SECONDARY, FOG, EDGE_FLAG, TEXCOORD = range(6)
ATTRIBUTE_COUNT = TEXCOORD + MAX_TEXTURE_UNITS
# The first value of BEGIN is a primitive mode. That of the last four is a place in a list beside the stream.
VERTEX, BEGIN, END, STATE, RECORD, GEOMETRY, ITEM = range(ATTRIBUTE_COUNT, ATTRIBUTE_COUNT + 7)

TAGS = {"normal": NORMAL, "color": COLOR, "secondary": SECONDARY, "fog": FOG} | {
    f"texcoord{unit}": TEXCOORD + unit for unit in range(MAX_TEXTURE_UNITS)
}
INITIAL: tuple[tuple[float, ...], ...] = (
    (0.0, 0.0, 1.0, 1.0), (1.0, 1.0, 1.0, 1.0), (0.0, 0.0, 0.0, 1.0), (0.0, 0.0, 0.0, 1.0), (1.0, 0.0, 0.0, 1.0),
    *[(0.0, 0.0, 0.0, 1.0)] * MAX_TEXTURE_UNITS,
)  # fmt: skip

BEGINS = {mode: pack(BEGIN, mode, 0, 0, 0) for mode in range(10)}
END_ENTRY = pack(END, 0, 0, 0, 0)
_MODES = {"points": 0, "lines": 1, "triangles": 4}


def as_floats(values: Any) -> NDArray[np.float32]:
    with np.errstate(over="ignore"):
        return np.array(values, np.float32)


def entries_of(data: Any) -> NDArray[np.float32]:
    return np.frombuffer(data, np.float32).reshape(-1, 5)


def last_values(data: bytes | bytearray) -> dict[int, tuple[float, ...]]:
    """The last value that the entries give to each attribute."""
    if len(data) <= 64 * ENTRY_BYTES:
        return {int(entry[0]): entry[1:] for entry in struct.iter_unpack("5f", data) if entry[0] < ATTRIBUTE_COUNT}
    entries = entries_of(data)
    return last_of_each(entries, entries[:, 0].astype(np.uint8).tobytes())


def last_of_each(entries: NDArray[np.float32], tags: bytes) -> dict[int, tuple[float, ...]]:
    places = ((tag, tags.rfind(tag)) for tag in range(ATTRIBUTE_COUNT))
    return {tag: tuple(entries[place, 1:].tolist()) for tag, place in places if place >= 0}


def open_block(data: bytearray) -> tuple[float, int]:
    """The mode of the last glBegin, and the number of vertices since."""
    entries = entries_of(data)
    tags = entries[:, 0].astype(np.uint8).tobytes()
    start = tags.rfind(BEGIN)
    return float(entries[start, 1]), tags.count(VERTEX, start)


def as_block(geometry: Geometry) -> tuple[bytes, tuple[int, ...]]:
    """The entries that glBegin to glEnd would have made of a geometry, and the attributes that they set."""
    vertices, order = geometry.vertices, geometry.indices.ravel()
    names = [name for name, _ in vertices.layout if name != "position"]
    tags = tuple(TAGS[name] for name in names)
    entries = np.empty((len(order), len(names) + 1, 5), np.float32)
    entries[:, :, 0] = (*tags, VERTEX)
    for place, name in enumerate((*names, "position")):
        entries[:, place, 1:] = vertices.homogeneous(name)[order]
    return BEGINS[_MODES[geometry.topology]] + entries.tobytes() + END_ENTRY, tags
