"""The nodes of a BSP tree, and their order from an eye. No step recurses or depends on the tree's depth."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

FRONT, BACK = 0, 1
NO_NODE = -1


def starts_of(counts: Integers) -> Integers:
    return np.cumsum(counts) - counts


def ranges(starts: Integers, counts: Integers) -> Integers:
    """The runs of whole numbers that have these starts and lengths, end to end."""
    return np.repeat(starts - starts_of(counts), counts) + np.arange(counts.sum())


class Nodes:
    """Each node has a plane (a, b, c, d), a front and a back child, and the next `counts[node]` primitives.

    Node 0 is the root, and a child comes after its parent.
    """

    def __init__(self, planes: Floats, children: Integers, counts: Integers) -> None:
        self.planes, self.children, self.counts = planes, children, counts
        self._starts = starts_of(counts)
        links = children.tolist()
        # Each list has a spare last entry, which NO_NODE reaches.
        sizes, heights, firsts = ([0] * (len(links) + 1) for _ in range(3))
        for node in reversed(range(len(links))):
            front, back = links[node]
            sizes[node] = sizes[front] + sizes[back] + 1
            heights[node] = max(heights[front], heights[back]) + 1
        for node, (front, back) in enumerate(links):
            firsts[back] = firsts[node]
            firsts[front] = firsts[node] + sizes[back] + 1
        self.depth = heights[0]
        self._front_sizes, self._back_sizes = np.array(sizes)[children.T]
        # Where each node comes for an eye that is in front of every plane.
        self._places = np.array(firsts[:-1], np.int64) + self._back_sizes

    def __len__(self) -> int:
        return len(self.planes)

    def order(self, eye: Floats) -> Integers:
        """The primitives from far to near, for a homogeneous eye.

        A subtree is one run of places. An eye behind a node swaps the runs on either side of it, which shifts each
        by a fixed amount, and a running sum adds up the shifts of all ancestors at once.
        """
        with np.errstate(all="ignore"):
            swapped = np.flatnonzero(np.einsum("nc,c->n", self.planes, eye) < 0)
        place, front, back = self._places[swapped], self._front_sizes[swapped], self._back_sizes[swapped]
        borders = np.concatenate([place - back, place, place + 1, place + 1 + front])
        steps = np.concatenate([front + 1, -back - 1, -front - 1, back + 1])
        shifts = np.cumsum(np.bincount(borders, steps, len(self) + 1)).astype(np.int64)
        nodes = np.empty(len(self), np.int64)
        nodes[self._places + shifts[self._places]] = np.arange(len(self))
        return ranges(self._starts[nodes], self.counts[nodes])
