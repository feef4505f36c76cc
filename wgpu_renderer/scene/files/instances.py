"""Flattens a graph in which nodes may be used many times, as 3MF's components and COLLADA's nodes are."""

import graphlib
from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError
from .pieces import Array, Piece, check_object_count, check_primitive_count

References = Sequence[tuple[Hashable, Array]]  # a node's key, and the transform that it is used with


class Branch(NamedTuple):
    pieces: list[Piece]
    children: References


def placed_pieces(roots: References, branch_of: Callable[[Any], Branch]) -> list[Piece]:
    """Each piece once, with all its placements. They are counted before any is made."""
    top = object()
    branches: dict[Hashable, Branch] = {top: Branch([], roots)}
    waiting = [key for key, _ in roots]
    for key in waiting:
        if key not in branches:
            branches[key] = branch_of(key)
            waiting += [child for child, _ in branches[key].children]
    graph = {key: [child for child, _ in branch.children] for key, branch in branches.items()}
    try:
        downwards = list(graphlib.TopologicalSorter(graph).static_order())[::-1]
    except graphlib.CycleError:
        raise InputError("an object contains itself") from None

    copies = dict.fromkeys(branches, 0) | {top: 1}
    for key in downwards:
        check_object_count(copies[key])
        for child in graph[key]:
            copies[child] += copies[key]
    check_object_count(sum(copies[key] * max(len(branch.pieces), 1) for key, branch in branches.items()))
    check_primitive_count(sum(copies[key] * len(each.faces) for key in branches for each in branches[key].pieces))

    arrivals: dict[Hashable, list[Array]] = {key: [] for key in branches} | {top: [np.eye(4)[None]]}
    placements = {}
    for key in downwards:
        matrices = np.concatenate(arrivals.pop(key))
        if not (np.abs(matrices) < 1e100).all():
            raise InputError("a transform is too large to use, or is not a number")
        placements[key] = tuple(matrices)
        for child, matrix in branches[key].children:
            arrivals[child].append(matrices @ matrix)
    return [piece._replace(placements=placements[key]) for key, branch in branches.items() for piece in branch.pieces]
