"""Makes few draws of many, for programs that go round a few states from one object to the next.

Two draws that touch no common pixel can change places, whatever their states. So each draw joins the earliest batch of
its kind that is not before anything that it overlaps. The picture stays the same to the last bit.
"""

import itertools
import operator
from collections.abc import Callable, Hashable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import Geometry, Vertices, joined
from ...gpu.commands import Draw
from ...state.draw_state import DrawState
from . import compiled
from .screen_boxes import screen_boxes

Cache = Callable[..., Any]  # takes a function and its arguments, and keeps recent results

_shaders_of = operator.attrgetter("state.shaders")
_LEAST_SAVED = 8  # draws, for the boxes to be worth working out
_VERTICES_PER_DRAW = 300  # whose box costs as much as a draw
_CELLS = 256  # along each side of the grid that overlaps are looked for on
_REST_AFTER_FAILURE = 30  # streams of one pattern
_SMALL_GEOMETRY = 96  # corners; below this, joining geometries is cheaper than a draw for each
_FEW_INSTANCES = 4
_MOST_JOINED = 256


def batched(draws: list[Draw], cache: Cache, findings: dict[Any, Any]) -> list[Draw]:
    """For the draws between two other commands. Those of a range of primitives come in the order of their ranges.

    `findings` lasts from one stream to the next with the same pattern.
    """
    if len(draws) < 2 or any(map(_shaders_of, draws)):
        return draws
    kinds, states, state_numbers = _kinds(draws)
    numbers = list(itertools.accumulate(map(operator.ne, kinds[1:], kinds), initial=0))
    saved, key = numbers[-1] + 1 - 2 * len(set(kinds)), (batched, len(draws))
    if findings.get(key):
        findings[key] -= 1
    elif saved >= _LEAST_SAVED and _vertex_count(draws) < saved * _VERTICES_PER_DRAW:
        table = _table(kinds, screen_boxes(draws, states, state_numbers), states)
        in_order = numbers[-1]
        numbers = compiled.module.batch_numbers(table.tobytes()) if compiled.module else _batch_numbers(table)
        findings[key] = _REST_AFTER_FAILURE * (max(numbers) > 0.8 * in_order)
    if (count := max(numbers) + 1) == len(draws):
        return draws
    groups: list[list[Draw]] = [[] for _ in range(count)]
    for number, draw in zip(numbers, draws):
        groups[number].append(draw)
    ranges = _joined_ranges([group for group in groups if group[0].count is not None])
    return [
        draw
        for group in groups
        for draw in (_joined_wholes(group, cache) if group[0].count is None else [next(ranges)])
    ]


def _kinds(draws: list[Draw]) -> tuple[list[int], list[DrawState], list[int]]:
    """A number for each draw, equal for those that can be one; the states; and the number of each draw's state."""
    seen: dict[tuple[int, Geometry], tuple[int, int]] = {}
    state_kinds: dict[tuple[int, str], int] = {}
    numbers: dict[Hashable, int] = {}
    states: list[DrawState] = []
    found = []
    for state, geometry, _, _, count in draws:
        if (pair := seen.get(key := (id(state), geometry))) is None:
            if (state_key := (id(state), geometry.topology)) not in state_kinds:
                state_kinds[state_key] = numbers.setdefault(_what_shows(state, geometry.topology), len(numbers))
            may_join = count is None and max(geometry.indices.size, len(geometry.vertices)) <= _SMALL_GEOMETRY
            kind = state_kinds[state_key], geometry.vertices.layout if may_join else geometry
            pair = seen[key] = numbers.setdefault(kind, len(numbers)), len(states)
            states.append(state)
        found.append(pair)
    return [kind for kind, _ in found], states, [number for _, number in found]


def _what_shows(state: DrawState, topology: str) -> Hashable:
    """A line's width, say, parts no two polygons."""
    polygons = state.polygons
    if topology == "triangles" and not polygons.front_mode == polygons.back_mode == "fill":
        return topology, state
    own = polygons if topology == "triangles" else getattr(state, topology)
    return topology, own, *state[: _SHAPES.start], *state[_SHAPES.stop :]


_SHAPES = range(DrawState._fields.index("polygons"), DrawState._fields.index("points") + 1)
assert DrawState._fields[_SHAPES.start : _SHAPES.stop] == ("polygons", "lines", "points")


def _vertex_count(draws: list[Draw]) -> int:
    """What the boxes cost. An instance is as dear as a few vertices, and a kept geometry's own box is kept."""
    ranged = {draw.geometry for draw in draws if draw.count is not None}
    instances = sum(len(draw.records) for draw in draws if draw.count is None)
    return 4 * instances + sum(len(geometry.vertices) for geometry in ranged)


def _table(kinds: list[int], boxes: Any, states: list[DrawState]) -> NDArray[np.int32]:
    """For each draw: its kind, the first column and row of cells that it touches, and those after the last."""
    sides = [max(state.viewport[axis] + state.viewport[axis + 2] for state in states) for axis in (0, 1)]
    cells = boxes * (_CELLS / np.maximum(sides * 2, 1))[:, None]
    cells = np.where(np.isnan(cells).any(axis=0), [[0], [0], [_CELLS], [_CELLS]], cells).clip(0, _CELLS - 1)
    cells[2:] += 1
    return np.vstack([kinds, cells]).T.astype(np.int32)


def _batch_numbers(table: NDArray[np.int32]) -> list[int]:
    grid = np.zeros((_CELLS, _CELLS), np.int32)  # the last batch that touches each cell
    kinds: list[int] = []  # of the batches
    numbers = []
    for kind, left, bottom, right, top in table.tolist():
        cells = grid[bottom:top, left:right]
        try:
            number = kinds.index(kind, cells.max(initial=0))
        except ValueError:
            number = len(kinds)
            kinds.append(kind)
        cells[:] = number
        numbers.append(number)
    return numbers


def _joined_ranges(groups: list[list[Draw]]) -> Iterator[Draw]:
    """A draw for each group. A geometry's primitives are put in the order that makes each group one range."""
    ordered: dict[Geometry, list[Draw]] = {}
    for group in groups:
        ordered.setdefault(group[0].geometry, []).extend(group)
    shuffled, used = {}, dict.fromkeys(ordered, 0)
    for geometry, draws in ordered.items():
        firsts, counts = np.array([draw.first for draw in draws]), np.array([draw.count for draw in draws])
        order = np.arange(counts.sum()) + (firsts - (counts.cumsum() - counts)).repeat(counts)
        flags = None if geometry.flags is None else geometry.flags.take(order)
        shuffled[geometry] = Geometry(geometry.vertices, geometry.indices.take(order, 0), flags, is_transient=True)
    for group in groups:
        state, geometry, records, _, _ = group[0]
        count = sum([draw.count or 0 for draw in group])
        yield Draw(state, shuffled[geometry], records, used[geometry], count)
        used[geometry] += count


def _joined_wholes(draws: list[Draw], cache: Cache) -> Iterator[Draw]:
    """Neighbouring draws of one geometry are instances, and a few of each of several small ones are one geometry."""
    if len(draws) == 1:
        yield draws[0]
        return
    state, records = draws[0].state, np.concatenate([draw.records for draw in draws])
    geometries = [draw.geometry for draw in draws]
    if len(records) > len(draws):
        geometries = [draw.geometry for draw in draws for _ in range(len(draw.records))]
    if geometries.count(geometries[0]) == len(geometries):
        yield Draw(state, geometries[0], records)
        return
    runs = [(geometry, len(list(run))) for geometry, run in itertools.groupby(geometries)]
    at = 0
    for is_few, group in itertools.groupby(runs, lambda run: run[1] < _FEW_INSTANCES):
        some = list(group)
        if is_few and len(some) > 1:
            end = at + sum(count for _, count in some)
            for start in range(at, end, _MOST_JOINED):
                part = slice(start, min(start + _MOST_JOINED, end))
                yield Draw(state, cache(_Joined, tuple(geometries[part])).geometry(), records[part])
            at = end
            continue
        for geometry, count in some:
            yield Draw(state, geometry, records[at : at + count])
            at += count


class _Joined:
    """Geometries as one, in which each has a record of its own. If it is drawn again, it stays on the device."""

    def __init__(self, geometries: tuple[Geometry, ...]) -> None:
        self._geometry, self._uses = joined(geometries), 0
        parts = self._geometry.vertices
        numbers = np.arange(len(geometries)).repeat([len(each.vertices) for each in geometries])
        self._geometry.vertices = Vertices.of(record=numbers, **{name: parts.get(name) for name, _ in parts.layout})

    def geometry(self) -> Geometry:
        self._uses += 1
        if self._uses == 2:
            self._geometry = Geometry(self._geometry.vertices, self._geometry.indices, self._geometry.flags)
        return self._geometry
