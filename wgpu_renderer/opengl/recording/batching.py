"""Makes few draws of many, for programs that go round a few states from one object to the next.

Two draws that touch no common pixel can change places, whatever their states. So each draw joins the earliest batch of
its kind that is not before anything that it overlaps. The picture stays the same to the last bit.
"""

import bisect
import itertools
from collections.abc import Callable, Hashable, Iterator
from typing import Any

import numpy as np

from ...geometry.buffers import Geometry, Vertices
from ...gpu.commands import Draw
from ...state.draw_state import DrawState
from .screen_boxes import screen_boxes

Cache = Callable[..., Any]  # takes a function and its arguments, and keeps recent results

_LEAST_SAVED = 8  # draws, for the boxes to be worth working out
_VERTICES_PER_DRAW = 300  # whose box costs as much as a draw
_CELLS = 96  # along each side of the grid that overlaps are looked for on
_MOST_ROWS = 24  # a taller box is taken to cover everything
_SMALL_GEOMETRY = 96  # corners; below this, joining geometries is cheaper than a draw for each
_FEW_INSTANCES = 4
_MOST_JOINED = 256


def batched(draws: list[Draw], cache: Cache) -> list[Draw]:
    """For the draws between two other commands. Those of a range of primitives come in the order of their ranges."""
    if len(draws) < 2 or any(draw.state.shaders for draw in draws):
        return draws
    kinds, states, state_numbers = _kinds(draws)
    batches = [list(group) for _, group in itertools.groupby(range(len(draws)), kinds.__getitem__)]
    saved = len(batches) - 2 * len(set(kinds))
    if saved >= _LEAST_SAVED and _vertex_count(draws) < saved * _VERTICES_PER_DRAW:
        batches = _sorted(kinds, _cells(screen_boxes(draws, states, state_numbers), states))
    if len(batches) == len(draws):
        return draws
    groups = [[draws[number] for number in batch] for batch in batches]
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


def _cells(boxes: Any, states: list[DrawState]) -> list[list[int]]:
    """For each box: the first column and row that it touches, and those after the last."""
    sides = [max(state.viewport[axis] + state.viewport[axis + 2] for state in states) for axis in (0, 1)]
    cells = np.floor(boxes * (_CELLS / np.maximum(sides * 2, 1))[:, None])
    cells = np.where(np.isnan(cells).any(axis=0), [[0], [0], [_CELLS], [_CELLS]], cells).clip(0, _CELLS - 1)
    found: list[list[int]] = (cells.T.astype(np.intp) + (0, 0, 1, 1)).tolist()
    return found


def _sorted(kinds: list[int], cells: list[list[int]]) -> list[list[int]]:
    """The batches, as lists of the draws' numbers."""
    grid = [[0] * _CELLS for _ in range(_CELLS)]  # the last batch that touches each cell
    batches: list[list[int]] = []
    of_kind: dict[int, list[int]] = {kind: [] for kind in kinds}
    floor = 0  # the last batch that covers everything
    for number, (kind, (left, bottom, right, top)) in enumerate(zip(kinds, cells)):
        rows, earliest = grid[bottom:top], floor
        if covers_all := len(rows) > _MOST_ROWS:
            rows, earliest = [], len(batches) - 1
        for row in rows:
            if (last := max(row[left:right])) > earliest:
                earliest = last
        own = of_kind[kind]
        if (at := bisect.bisect_left(own, earliest)) == len(own):
            own.append(len(batches))
            batches.append([])
        batches[own[at]].append(number)
        marks = [own[at]] * (right - left)
        for row in rows:
            row[left:right] = marks
        if covers_all:
            floor = own[at]
    return batches


def _joined_ranges(groups: list[list[Draw]]) -> Iterator[Draw]:
    """A draw for each group. A geometry's primitives are put in the order that makes each group one range."""
    ordered: dict[Geometry, list[Draw]] = {}
    for group in groups:
        ordered.setdefault(group[0].geometry, []).extend(group)
    shuffled, used = {}, dict.fromkeys(ordered, 0)
    for geometry, draws in ordered.items():
        firsts, counts = np.array([draw[3:] for draw in draws]).T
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
    geometries = [draw.geometry for draw in draws for _ in range(len(draw.records))]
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
