"""The vertices and primitives of a stream's glBegin and glEnd blocks."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.assembly import CORNERS, assemble
from ...geometry.buffers import ALL_ATTRIBUTES, Layout, Vertices
from .entries import Entries, Integers, by_pattern
from .stream import BEGIN, EDGE_FLAG, END, TAGS, VERTEX

_CORNERS = np.array(CORNERS)
_SIZES = {"normal": 3, "color": 4, "secondary": 3, "fog": 1, "record": 1}
_TAGS = TAGS | {"position": VERTEX, "record": VERTEX}  # the place for a record's number is filled afterwards


class Blocks(NamedTuple):
    indices: dict[int, tuple[NDArray[np.uint32], NDArray[np.uint8]]]  # and flags, by the number of corners
    modes: Integers  # this and the rest have a value for each block
    corners: Integers
    firsts: Integers
    counts: Integers


def find_blocks(entries: Entries) -> Blocks:
    """The arrays may be shared, and must not be changed."""
    if entries.has(EDGE_FLAG) or not entries.initial[EDGE_FLAG][0]:
        return _assembled(entries, entries.values(entries.sources(EDGE_FLAG, VERTEX))[:, 0] != 0)
    return _assembled_with_all_edges(entries, None)


def _assembled(entries: Entries, edge_flags: NDArray[np.bool_] | None) -> Blocks:
    starts = entries.places(VERTEX).searchsorted(entries.places(BEGIN))
    lengths = entries.places(VERTEX).searchsorted(entries.places(END)) - starts
    modes = entries.modes.astype(np.int64)
    corners = _CORNERS[modes]
    counts, firsts = np.zeros((2, len(modes)), np.int64)
    pieces: dict[int, list[Any]] = {}
    for mode in np.bincount(modes).nonzero()[0].tolist():
        chosen = (modes == mode).nonzero()[0]
        assembled = assemble(mode, starts[chosen], lengths[chosen], edge_flags)
        counts[chosen] = assembled.counts
        pieces.setdefault(CORNERS[mode], []).append((chosen, assembled))
    indices = {}
    for size, parts in pieces.items():
        alike = corners == size
        firsts[alike] = counts[alike].cumsum() - counts[alike]
        if len(parts) == 1:
            indices[size] = parts[0][1].indices.astype(np.uint32), parts[0][1].flags
        else:  # several modes made this kind of primitive: put them back in the order of their blocks
            order = np.concatenate([chosen.repeat(made.counts) for chosen, made in parts]).argsort(kind="stable")
            indices[size] = (
                np.concatenate([made.indices for _, made in parts])[order].astype(np.uint32),
                np.concatenate([made.flags for _, made in parts])[order],
            )
    return Blocks(indices, modes, corners, firsts, counts)


_assembled_with_all_edges = by_pattern(_assembled)


def gather_vertices(entries: Entries, names: Iterable[str], record: NDArray[np.float32] | None = None) -> Vertices:
    """With a position, the named attributes, and the number of each one's record."""
    wanted = {"position", *names} if record is None else {"position", "record", *names}
    in_order = (name for name in ALL_ATTRIBUTES if name in wanted)
    layout = tuple((name, _SIZES.get(name) or _size_needed(entries, name)) for name in in_order)
    vertices = Vertices(entries.rows.ravel().take(_floats_of_vertices(entries, layout), mode="wrap"), layout)
    if (column := vertices.get("record")) is not None:
        column[:, 0] = record
    return vertices


def _size_needed(entries: Entries, name: str) -> int:
    """Without the last components, where they are all the defaults."""
    floats = entries.rows.ravel()
    if (floats.take(_component(entries, _TAGS[name], 3)) != 1).any():
        return 4
    return 3 if name == "position" or floats.take(_component(entries, _TAGS[name], 2)).any() else 2


@by_pattern
def _component(entries: Entries, tag: int, nth: int) -> Integers:
    return 5 * entries.sources(tag, VERTEX) + (1 + nth)


@by_pattern
def _floats_of_vertices(entries: Entries, layout: Layout) -> Integers:
    places = np.empty((len(entries.places(VERTEX)), sum(size for _, size in layout)), np.int64)
    columns = iter(places.T)
    for name, size in layout:
        starts = 5 * entries.sources(_TAGS[name], VERTEX)
        for nth in range(size):
            np.add(starts, 1 + nth, out=next(columns))
    return places
