"""Works out the modelview matrices from the stream's moves: pushes, pops, loads and multiplications.

Each load or multiplication makes a node, whose parent is the matrix that it multiplies. Many objects make a wide, flat
tree, and numpy multiplies a whole level of it at once. A tall tree, as a turtle makes, is cut into bands, which are
worked side by side and then joined. A small one is quicker one node at a time, and so is any in C.
"""

import functools
import itertools
import math
import struct
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...state.values import IDENTITY, Matrix
from ..base.matrix_math import SHORTEST_AXIS, product, rotated, rotation_columns, scaled, translated
from . import compiled
from .stream import COLUMN, FEW_BYTES, LOAD, MULTIPLY, POP, PUSH, ROTATE, SCALE, TRANSLATE, entries_of

Integers = NDArray[np.intp]

SIMPLE_MOVES: dict[float, Callable[..., Matrix]] = {
    float(TRANSLATE): translated,
    float(SCALE): scaled,
    float(ROTATE): rotated,
}
_ELEMENTS = {TRANSLATE: (12, 13, 14), SCALE: (0, 5, 10), ROTATE: (0, 1, 2, 4, 5, 6, 8, 9, 10)}  # that each sets
_PUSH, _POP, _COLUMN = map(float, (PUSH, POP, COLUMN))  # like compares with like the quickest
_MATRIX = struct.Struct("16d")
_FEW_MOVES = 150
_MOST_MOVES_KEPT = 50_000
_LEAST_BAND = 16  # levels


class Modelviews(NamedTuple):
    matrices: NDArray[np.float64]  # a row of 16 for each node
    nodes: Integers  # the one on top of the stack at first, and after each move
    stack: list[Matrix]  # after the last move


def follow_in_turn(stack: Sequence[Matrix], entries: Iterable[Sequence[float]]) -> tuple[Any, ...]:
    """The fields of `Modelviews`, as lists. Entries that are not moves are passed over."""
    matrices, below = list(stack), list(range(len(stack)))
    top = below.pop()
    nodes, columns = [top], []
    for tag, x, y, z, w in entries:
        if tag < _PUSH:
            continue
        if tag == _PUSH:
            below.append(top)
        elif tag == _POP:
            top = below.pop()
        elif tag == _COLUMN:
            columns += [x, y, z, w]
        else:
            if move := SIMPLE_MOVES.get(tag):
                matrices.append(move(matrices[top], x, y, z, w))
            else:
                given, columns = (*columns, x, y, z, w), []
                matrices.append(given if tag == LOAD else product(matrices[top], given))
            top = len(matrices) - 1
        nodes.append(top)
    return matrices, nodes, [matrices[node] for node in (*below, top)]


def stack_after(stack: Sequence[Matrix], entries: bytes) -> list[Matrix]:
    if compiled.module:
        return list(_MATRIX.iter_unpack(_follow_compiled(stack, entries)[-1]))
    if len(entries) <= FEW_BYTES:
        found: list[Matrix] = follow_in_turn(stack, struct.iter_unpack("5f", entries))[-1]
        return found
    rows = entries_of(entries)
    return follow_with_numpy(stack, rows[rows[:, 0] >= PUSH]).stack


def _follow_compiled(stack: Sequence[Matrix], entries: bytes) -> tuple[bytes, ...]:
    found: tuple[bytes, ...] = compiled.module.follow(b"".join(itertools.starmap(_MATRIX.pack, stack)), entries, PUSH)
    return found


def follow(stack: Sequence[Matrix], moves: NDArray[np.float32]) -> Modelviews:
    """`moves` are rows of the stream, which find the stack as given, bottom first."""
    if not compiled.module:
        return follow_with_numpy(stack, moves)
    matrices, nodes, after = _follow_compiled(stack, moves.tobytes())
    stack = list(_MATRIX.iter_unpack(after))
    return Modelviews(np.frombuffer(matrices).reshape(-1, 16), np.frombuffer(nodes, np.int64), stack)


def follow_with_numpy(stack: Sequence[Matrix], moves: NDArray[np.float32]) -> Modelviews:
    if len(moves) > _FEW_MOVES:
        plant = _tree_of if len(moves) > _MOST_MOVES_KEPT else _kept_tree_of
        return _follow_by_levels(plant(moves[:, 0].astype(np.uint8).tobytes(), len(stack)), stack, moves)
    matrices, nodes, after = follow_in_turn(stack, moves.tolist())
    flat = np.fromiter(itertools.chain.from_iterable(matrices), np.float64, 16 * len(matrices))
    return Modelviews(flat.reshape(-1, 16), np.array(nodes), after)


class _Tree(NamedTuple):
    """The first nodes are the matrices of the stack."""

    size: int
    steps: list[tuple[Any, Integers]]  # some nodes, and the ancestors to multiply them by
    kinds: list[tuple[int, Any, Integers]]  # a tag, the nodes that it makes, and the moves that make them
    nodes: Integers  # as in Modelviews
    last_stack: list[int]


def _tree_of(move_tags: bytes, height: int) -> _Tree:
    lead = bytes([LOAD, PUSH] * height)[:-1]  # which builds the stack
    tags = np.frombuffer(lead + move_tags, np.uint8)
    makes_node = tags >= TRANSLATE
    makers = makes_node.nonzero()[0]
    heights = np.cumsum((tags == PUSH).view(np.int8) - (tags == POP).view(np.int8), dtype=np.int8)
    nodes = (makes_node.cumsum() - 1).take(_last_makers(tags, heights, makes_node))
    parents = np.where(tags.take(makers) == LOAD, np.arange(len(makers)), nodes.take(makers - 1))
    levels = _distances_from_roots(parents)
    bands, levels = np.divmod(levels, max(math.isqrt(int(levels.max())), _LEAST_BAND))

    order = levels.astype(np.uint16).argsort(kind="stable")
    numbers = np.empty_like(order)
    numbers[order] = np.arange(len(order))
    nodes, makers = numbers.take(nodes), makers.take(order[height:])
    made_by, kinds = tags.take(makers), []
    for tag in np.bincount(made_by).nonzero()[0].tolist():
        chosen = (made_by == tag).nonzero()[0]
        first, last = chosen[[0, -1]] + height
        made = slice(first, last + 1) if last - first < len(chosen) else chosen + height
        kinds.append((tag, made, makers.take(chosen) - len(lead)))
    last_stack = [int(nodes[heights.tobytes().rindex(step)]) for step in range(heights[-1] + 1)]
    steps = _steps(numbers.take(parents.take(order)), levels, bands.take(order))
    return _Tree(len(order), steps, kinds, nodes[len(lead) - 1 :], last_stack)


def _steps(parents: Integers, levels: Integers, bands: Integers) -> list[tuple[Any, Integers]]:
    """For nodes that are numbered by their levels inside their bands."""
    steps: list[tuple[Any, Integers]] = []
    anchors = parents.copy()  # each node's nearest ancestor in the band before
    for low, high in itertools.pairwise(np.bincount(levels).cumsum().tolist()):
        steps.append((slice(low, high), parents[low:high]))
        anchors[low:high] = anchors.take(parents[low:high])
    if bands.any():
        by_band = np.split(bands.argsort(kind="stable"), np.bincount(bands).cumsum()[:-1])
        steps += [(some, anchors.take(some)) for some in by_band[1:]]
    return steps


_kept_tree_of = functools.lru_cache(maxsize=16)(_tree_of)  # the next frame's moves are most often of the same kinds


def _follow_by_levels(tree: _Tree, stack: Sequence[Matrix], moves: NDArray[np.float32]) -> Modelviews:
    rows = np.empty((tree.size, 16))
    rows[:], rows[: len(stack)] = IDENTITY, stack
    with np.errstate(all="ignore"):
        for tag, made, at in tree.kinds:  # first, what each move multiplies by or loads
            if tag in (LOAD, MULTIPLY):
                rows[made] = moves.take(at[:, None] + np.arange(-3, 1), axis=0)[:, :, 1:].reshape(-1, 16)
                continue
            values = moves.take(at, axis=0)[:, 1:].T
            for element, numbers in zip(_ELEMENTS[tag], _rotations(values) if tag == ROTATE else values):
                rows[made, element] = numbers
        transposes = rows.reshape(-1, 4, 4)
        for some, ancestors in tree.steps:
            transposes[some] = transposes[some] @ transposes.take(ancestors, axis=0)
    return Modelviews(rows, tree.nodes, list(map(tuple, rows[tree.last_stack].tolist())))


def _last_makers(tags: NDArray[np.uint8], heights: NDArray[np.int8], makes_node: NDArray[np.bool_]) -> Integers:
    """For each move, the one that made the matrix that it leaves on top."""
    count = np.arange(len(tags))
    # A pop leaves what the last other move at that height did, and a push what the move before it did.
    order = heights.argsort(kind="stable")
    sources = np.empty_like(count)
    sources[order] = (count - ~makes_node).take(order.take(np.maximum.accumulate(count * (tags != POP).take(order))))
    while not makes_node.take(sources).all():
        sources = sources.take(sources)
    return sources


def _distances_from_roots(parents: Integers) -> Integers:
    """A root is its own parent. Each round doubles how far the nodes have looked."""
    distances = (parents != np.arange(len(parents))).astype(np.intp)
    while (further := distances.take(parents)).any():
        distances += further
        parents = parents.take(parents)
    return distances


def _rotations(values: NDArray[np.float32]) -> Any:
    x, y, z, angle = values.astype(np.float64, order="C")
    length = np.sqrt(x * x + y * y + z * z)
    if (short := length <= SHORTEST_AXIS).any():
        still = short & (np.count_nonzero([x, y, z], axis=0) != 1)
        length[still], angle[still] = 1.0, 0.0
    radians = np.radians(angle)
    return rotation_columns(x / length, y / length, z / length, np.sin(radians), np.cos(radians))
