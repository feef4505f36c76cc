"""Works out the modelview matrices from the stream's moves: pushes, pops, loads and multiplications.

Each load or multiplication makes a node, whose parent is the matrix that it multiplies. Many objects make a wide, flat
tree, and numpy multiplies a whole level of it at once. A small or narrow tree is quicker one node at a time.
"""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..state.values import Matrix
from .matrix_math import SHORTEST_AXIS, product, rotated, rotation_columns, scaled, translated
from .stream import COLUMN, LOAD, MULTIPLY, POP, PUSH, ROTATE, SCALE, TRANSLATE

Integers = NDArray[np.intp]

SIMPLE_MOVES: dict[float, Callable[..., Matrix]] = {TRANSLATE: translated, SCALE: scaled, ROTATE: rotated}
_FEW_MOVES = 250
_NARROW_LEVEL = 6  # nodes, on average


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
        if tag < PUSH:
            continue
        if tag == PUSH:
            below.append(top)
        elif tag == POP:
            top = below.pop()
        elif tag == COLUMN:
            columns += [x, y, z, w]
        else:
            if tag in SIMPLE_MOVES:
                matrices.append(SIMPLE_MOVES[tag](matrices[top], x, y, z, w))
            else:
                given, columns = (*columns, x, y, z, w), []
                matrices.append(given if tag == LOAD else product(matrices[top], given))
            top = len(matrices) - 1
        nodes.append(top)
    return matrices, nodes, [matrices[node] for node in (*below, top)]


def follow(stack: Sequence[Matrix], moves: NDArray[np.float32]) -> Modelviews:
    """`moves` are rows of the stream, which find the stack as given, bottom first."""
    if len(moves) > _FEW_MOVES and (found := _follow_by_levels(stack, moves)):
        return found
    matrices, nodes, after = follow_in_turn(stack, moves.tolist())
    flat = np.fromiter(itertools.chain.from_iterable(matrices), np.float64, 16 * len(matrices))
    return Modelviews(flat.reshape(-1, 16), np.array(nodes), after)


def _follow_by_levels(stack: Sequence[Matrix], moves: NDArray[np.float32]) -> Modelviews | None:
    lead = 2 * len(stack) - 1  # the stack is built first: load, push, load and so on
    tags = np.concatenate([np.array([LOAD, PUSH] * len(stack), np.uint8)[:lead], moves[:, 0].astype(np.uint8)])
    makes_node = tags >= TRANSLATE
    makers = makes_node.nonzero()[0]
    heights = np.cumsum((tags == PUSH).view(np.int8) - (tags == POP).view(np.int8), dtype=np.int8)
    nodes = (makes_node.cumsum() - 1).take(_last_makers(tags, heights, makes_node))
    kinds = tags.take(makers)
    parents = np.where(kinds == LOAD, np.arange(len(makers)), nodes.take(makers - 1))
    levels = _distances_from_roots(parents)
    if levels.max() * _NARROW_LEVEL > len(makers) or levels.max() > 0xFFFF:
        return None

    matrices = np.empty((len(makers), 4, 4))
    matrices[: len(stack)] = np.reshape(stack, (-1, 4, 4))
    order = levels.astype(np.uint16).argsort(kind="stable")
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    parents, nodes = places.take(parents.take(order)), places.take(nodes)
    with np.errstate(all="ignore"):
        made = order[len(stack) :]
        _write_own_matrices(matrices[len(stack) :], kinds.take(made), moves, makers.take(made) - lead)
        for low, high in itertools.pairwise(np.bincount(levels).cumsum().tolist()):
            matrices[low:high] = matrices[low:high] @ matrices.take(parents[low:high], axis=0)  # these are transposes

    rows, steps = matrices.reshape(-1, 16), heights.tobytes()
    after = [tuple(rows[nodes[steps.rindex(height)]].tolist()) for height in range(steps[-1] + 1)]
    return Modelviews(rows, nodes[lead - 1 :], after)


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


def _write_own_matrices(
    matrices: NDArray[np.float64], kinds: NDArray[np.uint8], moves: NDArray[np.float32], places: Integers
) -> None:
    """What each move multiplies by or loads. `places` are their rows in `moves`."""
    flat = matrices.reshape(-1, 16)
    flat[:] = np.eye(4).ravel()
    for kind in np.bincount(kinds).nonzero()[0].tolist():
        chosen = (kinds == kind).nonzero()[0]
        at = places.take(chosen)
        rows: Any = slice(chosen[0], chosen[-1] + 1) if chosen[-1] - chosen[0] < len(chosen) else chosen
        if kind in (LOAD, MULTIPLY):
            matrices[rows] = moves.take(at[:, None] + np.arange(-3, 1), axis=0)[:, :, 1:]
            continue
        values = moves.take(at, axis=0)[:, 1:].T.astype(np.float64, order="C")
        for element, numbers in zip(_ELEMENTS[kind], _rotations(*values) if kind == ROTATE else values):
            flat[rows, element] = numbers


_ELEMENTS = {TRANSLATE: (12, 13, 14), SCALE: (0, 5, 10), ROTATE: (0, 1, 2, 4, 5, 6, 8, 9, 10)}


def _rotations(x: Any, y: Any, z: Any, angle: Any) -> Any:
    length = np.sqrt(x * x + y * y + z * z)
    if (short := length <= SHORTEST_AXIS).any():
        still = short & (np.count_nonzero([x, y, z], axis=0) != 1)
        length[still], angle[still] = 1.0, 0.0
    radians = np.radians(angle)
    return rotation_columns(x / length, y / length, z / length, np.sin(radians), np.cos(radians))
