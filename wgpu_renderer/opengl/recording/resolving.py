"""Turns a stream of entries into commands."""

import bisect
import functools
import operator
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.assembly import QUADS
from ...geometry.buffers import Geometry, Vertices
from ...gpu.commands import Command, Draw
from ...gpu.hidden_faces import without_hidden_faces
from ...state.draw_state import DrawState
from . import point_sizes, quad_diagonals, stream
from .batching import Cache, batched
from .blocks import find_blocks, gather_vertices
from .entries import Entries, Integers, by_pattern
from .geometry_draws import geometry_draws
from .pooling import pooled
from .records import RecordMaker
from .stream import BEGIN, GEOMETRY, ITEM, VERTEX

Item = Command | Callable[[], Iterable[Command]]


class Recording(NamedTuple):
    """A stream and the lists that its entries point into."""

    entries: Entries
    states: list[DrawState]
    records: RecordMaker
    geometries: list[Geometry]
    items: list[Item]
    cache: Cache  # the context's, for geometry that is made of other geometry


def resolve(recording: Recording, every_attribute: bool = False) -> list[Command]:
    """The commands in order. With `every_attribute`, for selection and feedback, the draws stay as they were made."""
    entries, cache = recording.entries, recording.cache
    found = _block_draws(recording, every_attribute) if entries.has(BEGIN) else []
    if entries.has(GEOMETRY):
        found += geometry_draws(entries, recording.states, recording.geometries, recording.records, cache)
        found.sort(key=operator.itemgetter(0))
    places, draws = [place for place, _ in found], [draw for _, draw in found]
    ends = [bisect.bisect(places, place) for place in entries.places(ITEM).tolist()]
    commands: list[Command] = []
    for start, end, item in zip([0, *ends], [*ends, len(draws)], [*recording.items, tuple]):
        if start < end:
            some = draws[start:end]
            commands += some if every_attribute else map(without_hidden_faces, batched(some, cache, entries.findings))
        commands += item() if callable(item) else (item,)
    return pooled(commands) if recording.geometries and not every_attribute else commands


def _attributes_read_by(state: DrawState) -> set[str]:
    names = {unit.attribute for unit in state.units}
    if state.lighting is None or state.lighting.color_material:
        names.add("color")
    if state.lighting is not None or any(any(unit.generators) for unit in state.units):
        names.add("normal")
    if state.secondary_color is not None:
        names.add("secondary")
    if state.fog is not None and state.fog.source == "coordinate":
        names.add("fog")
    if state.shaders is not None:  # "normal" also asks for normal matrices
        names |= {"normal", *stream.TAGS.keys() & state.shaders.inputs}
    return names


@by_pattern
def _block_runs(entries: Entries) -> list[tuple[int, ...]]:
    """For each run that draws anything: its place, its state's number, corners, first primitive, and count."""
    blocks = find_blocks(entries)
    lows, highs = np.array(entries.runs(BEGIN, blocks.corners.tolist())).T
    counts = blocks.firsts[highs - 1] + blocks.counts[highs - 1] - blocks.firsts[lows]
    columns = entries.places(BEGIN), entries.state_numbers(BEGIN), blocks.corners, blocks.firsts
    return [run for run in zip(*(column[lows].tolist() for column in columns), counts.tolist()) if run[-1]]


def _block_draws(recording: Recording, every_attribute: bool) -> list[tuple[int, Draw]]:
    entries, states = recording.entries, recording.states
    if not (runs := _block_runs(entries)):
        return []
    wanted = {"normal", "color", "texcoord0"} if every_attribute else set()
    with_color = False  # a shader's gl_FrontMaterial takes a tracked colour from the record
    for state in {id(states[run[1]]): states[run[1]] for run in runs}.values():
        wanted |= _attributes_read_by(state)
        with_color |= bool(state.shaders and state.shaders.color_material)
    make = functools.partial(_block_geometries, recording, wanted, with_color, every_attribute)
    if len(states) > point_sizes.FEW_SIZES:
        geometries, records, states = make()
    else:
        cuts = [(quad_diagonals.may_turn(state), state.projection) for state in states if len(_quads(entries)[0])]
        geometries, records = recording.records.once((frozenset(wanted), with_color, *cuts), lambda: make()[:2])
    return [
        (place, Draw(states[number], geometries[corners], records, first, count))
        for place, number, corners, first, count in runs
    ]


def _block_geometries(
    recording: Recording, wanted: set[str], with_color: bool, every_attribute: bool
) -> tuple[dict[int, Geometry], NDArray[np.float32], list[DrawState]]:
    """The geometries by their primitives' number of corners, the records, and the states to draw them with."""
    entries, states = recording.entries, recording.states
    records, named = recording.records.for_vertices("normal" in wanted, with_color)
    vertices = gather_vertices(entries, wanted, named)
    if len(states) > point_sizes.FEW_SIZES and not every_attribute:
        of_points = {number for _, number, corners, _, _ in _block_runs(entries) if corners == 1}
        vertices, states = point_sizes.in_vertices(entries, vertices, states, of_points)
    geometries = {
        size: Geometry(vertices, *parts, is_transient=True) for size, parts in find_blocks(entries).indices.items()
    }
    if len(_quads(entries)[0]):
        geometries[3].indices = _with_chosen_diagonals(recording, geometries[3].indices, vertices, records)
    return geometries, records, states


@by_pattern
def _quads(entries: Entries) -> tuple[Integers, ...]:
    """For each of GL_QUADS: its first triangle, its block's first, its state's number, and its corners' places."""
    blocks = find_blocks(entries)
    counts = blocks.counts // 2 * (blocks.modes == QUADS)
    block = np.arange(len(counts)).repeat(counts)
    firsts = blocks.firsts[block] + 2 * (np.arange(len(block)) - (counts.cumsum() - counts)[block])
    corners = entries.places(VERTEX)[blocks.indices[3][0][firsts, :1] + np.arange(4)] if len(block) else block
    return firsts, blocks.firsts[block], entries.state_numbers(BEGIN)[block], corners


def _with_chosen_diagonals(
    recording: Recording, triangles: NDArray[np.uint32], vertices: Vertices, records: NDArray[np.float32]
) -> NDArray[np.uint32]:
    firsts, block_firsts, state_numbers, corners = _quads(recording.entries)
    states = {id(state): state for state in recording.states}
    places = {key: place for place, key in enumerate(states)}
    which = np.array([places[id(state)] for state in recording.states]).take(state_numbers)
    may_turn = np.array([quad_diagonals.may_turn(state) for state in states.values()]).take(which)
    if not may_turn.any():
        return triangles
    named = vertices.get("record")
    record_numbers = np.zeros_like(firsts) if named is None else named[triangles[block_firsts, 0], 0].astype(np.int64)
    projections = stream.as_floats([state.projection for state in states.values()]).reshape(-1, 4, 4)
    positions = recording.entries.rows.take(corners, axis=0)[:, :, 1:]
    clipped = quad_diagonals.are_clipped(positions, records[record_numbers, :16], projections.take(which, axis=0))
    draw = state_numbers + record_numbers  # Mesa draws blocks together until anything changes
    triangles = triangles.copy()
    quad_diagonals.turn_diagonals(triangles, firsts[may_turn & (np.bincount(draw, clipped)[draw] == 0)])
    return triangles
