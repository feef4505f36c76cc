"""Turns a stream's GEOMETRY entries into draws: display lists, GLU and GLUT shapes, and vertex arrays."""

import itertools
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...geometry.buffers import Geometry, Layout, Vertices
from ...gpu.commands import Draw
from ...state.draw_state import DrawState
from . import stream
from .batching import Cache
from .entries import Entries
from .records import RecordMaker, stretch
from .shader_inputs import IN_RECORDS, with_current_inputs
from .stream import GEOMETRY

_new_tuple = tuple.__new__  # a third of the cost of Draw(...)


def geometry_draws(
    entries: Entries, states: list[DrawState], geometries: list[Geometry], maker: RecordMaker, cache: Cache
) -> list[tuple[int, Draw]]:
    """A draw for each run of instances, with its place.

    Its state gets the current values that its geometry lacks and that no record holds.
    """
    records, sizes, is_resized, places, numbers = maker.once(GEOMETRY, lambda: _instances(entries, maker))
    if is_resized:
        records, sizes = records.copy(), sizes.copy()
    needs: dict[Hashable, Any] = {}  # what `_needs` gives, or nothing
    by_state: dict[Hashable, Any] = {}
    completed: dict[tuple[int, Layout, bytes], DrawState] = {}
    draws = []
    for low, high in entries.runs(GEOMETRY, geometries):
        state, geometry = states[numbers[low]], geometries[low]
        layout = geometry.vertices.layout
        if (need := by_state.get((id(state), geometry))) is None:
            key = id(state.units), id(state.shaders), state.fog, state.secondary_color, layout
            if key not in needs:
                tags, true_positions = _needs(state, layout)
                # A state already has the values that a new context begins with.
                tags = [tag for tag in tags if entries.has(tag) or entries.initial[tag] != stream.INITIAL[tag]]
                needs[key] = (tags, is_resized and true_positions) if tags or (is_resized and true_positions) else ()
            need = by_state[id(state), geometry] = needs[key]
        if not need:
            draws.append((places[low], _new_tuple(Draw, (state, geometry, records[low:high], 0, None))))
            continue
        tags, true_positions = need
        columns = [entries.values(entries.sources(tag, GEOMETRY)[low:high]) for tag in tags]
        rows = np.hstack([*columns, sizes[low:high]]) if true_positions else np.hstack(columns)
        changes = ((rows[1:] != rows[:-1]).any(axis=1).nonzero()[0] + 1).tolist() if high - low > 1 else ()
        for first, last in itertools.pairwise([0, *changes, high - low]):
            whole, values = geometry, rows[first, : 4 * len(tags)]
            if (own := completed.get(full_key := (id(state), layout, values.tobytes()))) is None:
                current = dict(zip(tags, map(tuple, values.reshape(-1, 4).tolist())))
                own = completed[full_key] = _with_current_values(state, layout, current)
            span = slice(low + first, low + last)
            if true_positions and (size := tuple(sizes[span.start].tolist())) != (1, 1, 1):
                whole, sizes[span] = cache(_resized, geometry, size), 1
            draws.append((places[span.start], Draw(own, whole, records[span])))
    if is_resized:
        stretch(records, sizes)
    return draws


def _instances(entries: Entries, maker: RecordMaker) -> tuple[Any, ...]:
    """For the GEOMETRY entries: records, sizes, whether any size is not 1, places, and the numbers of their states."""
    places = entries.places(GEOMETRY)
    sizes, numbers = entries.values(places)[:, :3], entries.state_numbers(GEOMETRY)
    return maker.for_instances(), sizes, bool((sizes != 1).any()), places.tolist(), numbers.tolist()


def _needs(state: DrawState, layout: Layout) -> tuple[list[int], bool]:
    """The tags of the current values that a draw takes from its state, and whether it sees positions as they are."""
    names = {unit.attribute for unit in state.units}
    if state.fog and state.fog.source == "coordinate":
        names.add("fog")
    if state.secondary_color:
        names.add("secondary")
    if state.shaders:
        names |= (stream.TAGS.keys() & state.shaders.inputs) - IN_RECORDS
    tags = sorted(stream.TAGS[name] for name in names - dict(layout).keys())
    return tags, state.shaders is not None or any("object" in unit.generators for unit in state.units)


def _with_current_values(state: DrawState, layout: Layout, current: dict[int, tuple[float, ...]]) -> DrawState:
    if any(stream.TAGS[unit.attribute] in current for unit in state.units):
        units = (u._replace(coordinate=current.get(stream.TAGS[u.attribute], u.coordinate)) for u in state.units)
        state = state._replace(units=tuple(units))
    if state.fog and stream.FOG in current:
        state = state._replace(fog=state.fog._replace(coordinate=current[stream.FOG][0]))
    if state.secondary_color and stream.SECONDARY in current:
        state = state._replace(secondary_color=current[stream.SECONDARY][:3])
    if state.shaders:
        state = with_current_inputs(state, layout, lambda tag: current.get(tag, stream.INITIAL[tag]))
    return state


def _resized(geometry: Geometry, size: Sequence[float]) -> Geometry:
    data = geometry.vertices.data.copy()
    with np.errstate(all="ignore"):
        data[:, :3] *= size
    return Geometry(Vertices(data, geometry.vertices.layout), geometry.indices, geometry.flags)
