"""Turns a stream of entries into vertices and draws."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..geometry.assembly import CORNERS, QUADS, assemble
from ..geometry.buffers import ATTRIBUTES, Geometry, Vertices
from ..gpu.commands import Command, Draw
from ..state.draw_state import DrawState
from . import quad_diagonals, stream
from .entries import Entries, Integers
from .hidden_faces import without_hidden_faces
from .record_resolving import RecordMaker
from .stream import BEGIN, EDGE_FLAG, END, GEOMETRY, ITEM, STATE, TAGS, VERTEX

Item = Command | Callable[[], Iterable[Command]]
_CORNERS = np.array(CORNERS)
_SIZES = {"normal": 3, "color": 4, "secondary": 3, "fog": 1}


class Blocks(NamedTuple):
    """The primitives of every glBegin and glEnd."""

    vertex_places: Integers
    indices: dict[int, tuple[NDArray[np.uint32], NDArray[np.uint8]]]  # and flags, by the number of corners
    modes: Integers  # this and the rest have a value for each block
    corners: Integers
    firsts: Integers
    counts: Integers


def find_blocks(entries: Entries) -> Blocks:
    begins, vertex_places = entries.places(BEGIN), entries.places(VERTEX)
    starts = vertex_places.searchsorted(begins)
    lengths = vertex_places.searchsorted(entries.places(END)) - starts
    modes = entries.rows[begins, 1].astype(np.int64)
    corners = _CORNERS[modes]
    edge_flags = None
    if entries.has(EDGE_FLAG) or not entries.initial[EDGE_FLAG][0]:
        edge_flags = entries.in_force(EDGE_FLAG, vertex_places)[:, 0] != 0
    counts, firsts = np.zeros((2, len(begins)), np.int64)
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
            indices[size] = parts[0][1].indices, parts[0][1].flags
        else:  # several modes made this kind of primitive: put them back in the order of their blocks
            order = np.concatenate([chosen.repeat(made.counts) for chosen, made in parts]).argsort(kind="stable")
            indices[size] = (
                np.concatenate([made.indices for _, made in parts])[order],
                np.concatenate([made.flags for _, made in parts])[order],
            )
    return Blocks(vertex_places, indices, modes, corners, firsts, counts)


def gather_vertices(entries: Entries, at: Integers, names: Iterable[str], record: Integers | None = None) -> Vertices:
    columns = {"position": _trimmed(entries.rows.take(at, axis=0)[:, 1:], 3), "record": record}
    for name in names:
        values = entries.in_force(TAGS[name], at)
        columns[name] = values[:, : _SIZES[name]] if name in _SIZES else _trimmed(values, 2)
    return Vertices.of(**columns)


def _trimmed(values: NDArray[np.float32], least: int) -> NDArray[np.float32]:
    """Without the last components, where they are all the defaults."""
    if (values[:, 3] != 1).any():
        return values
    return values[:, : 3 if least == 3 or values[:, 2].any() else 2]


def attributes_read_by(state: DrawState) -> set[str]:
    names = {unit.attribute for unit in state.units}
    if state.lighting is None or state.lighting.color_material:
        names.add("color")
    if state.lighting is not None or any(any(unit.generators) for unit in state.units):
        names.add("normal")
    if state.secondary_color is not None:
        names.add("secondary")
    if state.fog is not None and state.fog.source == "coordinate":
        names.add("fog")
    return names


class Recording(NamedTuple):
    """A stream and the lists that its entries point into."""

    entries: Entries
    states: list[DrawState]
    records: RecordMaker
    geometries: list[Geometry]
    items: list[Item]


def resolve(recording: Recording, every_attribute: bool = False) -> list[Command]:
    """The commands in order. Neighbouring blocks are one draw, and neighbouring draws of a geometry are instances."""
    entries = recording.entries
    found: list[tuple[int, Any]] = list(zip(entries.places(ITEM).tolist(), recording.items))
    if entries.has(BEGIN):
        found += _block_draws(recording, every_attribute)
    if entries.has(GEOMETRY):
        draws = _geometry_draws(recording)
        found += draws if every_attribute else [(place, without_hidden_faces(draw)) for place, draw in draws]
    found.sort(key=lambda pair: pair[0])
    return [command for _, item in found for command in (item() if callable(item) else (item,))]


def _runs(entries: Entries, at: Integers, kinds: Integers, others: tuple[int, ...]) -> list[tuple[int, int]]:
    """Ranges of places that are of one kind, with no change of state and nothing else drawn between them."""
    if len(at) == 1:
        return [(0, 1)]
    breaks = kinds[1:] != kinds[:-1]
    for tag in (STATE, ITEM, *others):
        if entries.has(tag):
            passed = entries.places(tag).searchsorted(at)
            breaks |= passed[1:] != passed[:-1]
    borders = [0, *(breaks.nonzero()[0] + 1).tolist(), len(at)]
    return list(itertools.pairwise(borders))


def _block_draws(recording: Recording, every_attribute: bool) -> list[tuple[int, Draw]]:
    entries = recording.entries
    blocks, begins = find_blocks(entries), entries.places(BEGIN)
    if not blocks.counts.any():
        return []
    runs = _runs(entries, begins, blocks.corners, (GEOMETRY,))
    state_numbers = entries.state_numbers(begins[[low for low, _ in runs]]).tolist()
    wanted = {"normal", "color", "texcoord0"} if every_attribute else set()
    for state in {id(state): state for state in map(recording.states.__getitem__, state_numbers)}.values():
        wanted |= attributes_read_by(state)

    records, firsts = recording.records.for_vertices(blocks.vertex_places)
    named = (
        None if len(firsts) == 1 else np.arange(len(firsts)).repeat(np.diff(firsts, append=len(blocks.vertex_places)))
    )
    vertices = gather_vertices(entries, blocks.vertex_places, sorted(wanted, key=ATTRIBUTES.index), named)
    if QUADS in blocks.modes:
        _choose_diagonals(recording, blocks, records, named)
    geometries = {size: Geometry(vertices, *parts, is_fleeting=True) for size, parts in blocks.indices.items()}
    draws = []
    for (low, high), number in zip(runs, state_numbers):
        start = int(blocks.firsts[low])
        count = int(blocks.firsts[high - 1] + blocks.counts[high - 1]) - start
        if count:
            geometry = geometries[int(blocks.corners[low])]
            draws.append((int(begins[low]), Draw(recording.states[number], geometry, records, start, count)))
    return draws


def _choose_diagonals(
    recording: Recording, blocks: Blocks, records: NDArray[np.float32], named: Integers | None
) -> None:
    entries, triangles = recording.entries, blocks.indices[3][0]
    begins = entries.places(BEGIN)
    states = entries.state_numbers(begins)
    chosen = (blocks.modes == QUADS) & np.array([quad_diagonals.may_turn(state) for state in recording.states])[states]
    counts = blocks.counts // 2 * chosen
    block = np.arange(len(counts)).repeat(counts)
    firsts = blocks.firsts[block] + 2 * (np.arange(len(block)) - (counts.cumsum() - counts)[block])
    corners = blocks.vertex_places[triangles[firsts, :1] + np.arange(4)]
    record_numbers = np.zeros_like(firsts) if named is None else named[triangles[firsts, 0]]
    projections = stream.as_floats([state.projection for state in recording.states]).reshape(-1, 4, 4)
    positions = entries.rows.take(corners, axis=0)[:, :, 1:]
    clipped = quad_diagonals.are_clipped(positions, records[record_numbers, :16], projections[states[block]])
    draw = states[block] + record_numbers  # Mesa draws blocks together until anything changes
    quad_diagonals.turn_diagonals(triangles, firsts[np.bincount(draw, clipped)[draw] == 0])


def _geometry_draws(recording: Recording) -> list[tuple[int, Draw]]:
    entries = recording.entries
    at = entries.places(GEOMETRY)
    numbers = entries.rows[at, 1].astype(np.int64)
    each = recording.records.for_instances(at)
    states, places, geometries = entries.state_numbers(at).tolist(), at.tolist(), numbers.tolist()
    return [
        (places[low], Draw(recording.states[states[low]], recording.geometries[geometries[low]], each[low:high]))
        for low, high in _runs(entries, at, numbers, (BEGIN,))
    ]
