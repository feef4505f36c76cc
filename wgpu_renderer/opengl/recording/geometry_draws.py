"""Turns a stream's GEOMETRY entries into draws: display lists, GLU and GLUT shapes, and vertex arrays."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import Geometry, Layout, Vertices
from ...gpu.commands import Draw
from ...gpu.hidden_faces import without_hidden_faces
from ...state.draw_state import DrawState
from . import stream
from .entries import Entries
from .records import RecordMaker, stretch
from .shader_inputs import IN_RECORDS, with_current_inputs
from .stream import GEOMETRY

_SMALL_GEOMETRY = 96  # corners; below this, joining geometries is cheaper than a draw call for each
_FEW_INSTANCES = 4
_MOST_JOINED = 256

Cache = Callable[..., Any]  # takes a function and its arguments, and keeps recent results
# A range of entries, their state and geometry, and whether they may join their neighbours.
Run = tuple[int, int, DrawState, Geometry, bool]


def geometry_draws(
    entries: Entries,
    states: list[DrawState],
    geometries: list[Geometry],
    maker: RecordMaker,
    cache: Cache,
    as_given: bool,
) -> list[tuple[int, Draw]]:
    """With their places. Unless `as_given`, small geometries are joined and hidden faces are left out."""
    records, sizes = maker.for_instances(), entries.values(entries.places(GEOMETRY))[:, :3].copy()
    runs = list(_completed(entries, states, geometries, sizes, cache))
    stretch(records, sizes)
    places, draws = entries.places(GEOMETRY), []
    for group in ([run] for run in runs) if as_given else _groups(runs, entries.interruptions(GEOMETRY).tolist()):
        (low, _, state, geometry, _), high = group[0], group[-1][1]
        if len(group) > 1:
            draw = Draw(state, cache(_Joined, tuple(geometries[low:high])).geometry(), records[low:high])
        else:
            draw = Draw(state, geometry, records[low:high])
            draw = draw if as_given else without_hidden_faces(draw)
        draws.append((int(places[low]), draw))
    return draws


def _completed(
    entries: Entries, states: list[DrawState], geometries: list[Geometry], sizes: NDArray[np.float32], cache: Cache
) -> Iterator[Run]:
    """Runs of instances. Their states get the current values that their geometry lacks and that no record holds."""
    runs = entries.runs(GEOMETRY, np.fromiter(map(id, geometries), np.int64, len(geometries)))
    numbers = entries.state_numbers(GEOMETRY).tolist()
    needs: dict[tuple[int, Layout], tuple[list[int], bool]] = {}
    completed: dict[tuple[int, Layout, bytes], DrawState] = {}
    is_resized = bool((sizes != 1).any())
    for low, high in runs:
        state, geometry = states[numbers[low]], geometries[low]
        key = id(state), geometry.vertices.layout
        tags, true_positions = needs.get(key) or needs.setdefault(key, _needs(state, key[1]))
        true_positions &= is_resized
        if not (tags or true_positions):
            yield low, high, state, geometry, high - low < _FEW_INSTANCES and _is_small(geometry) and not state.shaders
            continue
        columns = [entries.values(entries.sources(tag, GEOMETRY)[low:high]) for tag in tags]
        rows = np.hstack([*columns, sizes[low:high]]) if true_positions else np.hstack(columns)
        changes = ((rows[1:] != rows[:-1]).any(axis=1).nonzero()[0] + 1).tolist() if high - low > 1 else ()
        for first, last in itertools.pairwise([0, *changes, high - low]):
            whole, values = geometry, rows[first, : 4 * len(tags)]
            if (own := completed.get(full_key := (*key, values.tobytes()))) is None:
                current = dict(zip(tags, map(tuple, values.reshape(-1, 4).tolist())))
                own = completed[full_key] = _with_current_values(state, key[1], current)
            if true_positions and (size := tuple(sizes[low + first].tolist())) != (1, 1, 1):
                whole, sizes[low + first : low + last] = cache(_resized, geometry, size), 1
            yield low + first, low + last, own, whole, False


def _is_small(geometry: Geometry) -> bool:
    return max(geometry.indices.size, len(geometry.vertices)) <= _SMALL_GEOMETRY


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
    return with_current_inputs(state, layout, current.__getitem__) if state.shaders else state


def _resized(geometry: Geometry, size: Sequence[float]) -> Geometry:
    data = geometry.vertices.data.copy()
    with np.errstate(all="ignore"):
        data[:, :3] *= size
    return Geometry(Vertices(data, geometry.vertices.layout), geometry.indices, geometry.flags)


def _groups(runs: list[Run], interrupted: list[bool]) -> Iterator[list[Run]]:
    """Neighbouring runs that can be one draw."""
    group = [runs[0]]
    for run in runs[1:]:
        low, high, _, geometry, may_join = run
        first, _, _, other, others_may_join = group[0]
        if may_join and others_may_join and not interrupted[low - 1] and high - first <= _MOST_JOINED:  # noqa: SIM102
            if (geometry.topology, geometry.vertices.layout) == (other.topology, other.vertices.layout):
                group.append(run)
                continue
        yield group
        group = [run]
    yield group


class _Joined:
    """Geometries as one, in which each has a record of its own. If it is drawn again, it stays on the device."""

    def __init__(self, geometries: tuple[Geometry, ...]) -> None:
        counts, lengths = [len(each.vertices) for each in geometries], [len(each) for each in geometries]
        parts = Vertices(np.concatenate([each.vertices.data for each in geometries]), geometries[0].vertices.layout)
        numbers = np.arange(len(geometries)).repeat(counts)
        vertices = Vertices.of(record=numbers, **{name: parts.get(name) for name, _ in parts.layout})
        starts = (np.cumsum(counts) - counts).repeat(lengths)
        indices = np.concatenate([each.indices for each in geometries]) + starts[:, None]
        flags = None
        if any(each.flags is not None for each in geometries):
            usual = 7 if geometries[0].topology == "triangles" else 0
            each_one = [np.full(len(g), usual, np.uint8) if g.flags is None else g.flags for g in geometries]
            flags = np.concatenate(each_one)
        self._geometry, self._uses = Geometry(vertices, indices, flags, is_transient=True), 0

    def geometry(self) -> Geometry:
        self._uses += 1
        if self._uses == 2:
            self._geometry = Geometry(self._geometry.vertices, self._geometry.indices, self._geometry.flags)
        return self._geometry
