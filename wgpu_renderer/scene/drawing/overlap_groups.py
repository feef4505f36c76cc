"""Saves changes of state in an order, without changing its picture.

Objects that lie side by side take turns in a far-to-near order, though their order cannot show. In each stretch of the
order, objects are put into groups that share no pixel, and each group is drawn whole.
"""

from collections.abc import Sequence

import numpy as np

from ...geometry.bsp.nodes import Floats, Integers
from ...state.draw_state import DrawState
from .ordering_pool import Pool

_STRETCH = 512  # primitives. A short stretch is a thin slice of the scene, in which little overlaps


def regrouped(pool: Pool, order: Integers, object_to_clip: Floats, states: Sequence[DrawState]) -> Integers:
    boxes, records = _screen_boxes(pool, object_to_clip)
    # Lines, points and samples reach past their vertices.
    pixels = max(max(state.lines.width, state.points.size) for state in states) / 2 + 1
    boxes -= np.tile(2 * pixels / np.array(states[0].viewport[2:]), 2)
    stretches = []
    for first in range(0, len(order), _STRETCH):
        rows = order[first : first + _STRETCH]
        rows_by_object = rows[np.argsort(records[rows])]
        objects, starts = np.unique(records[rows_by_object], return_index=True)
        groups = _overlap_groups(np.minimum.reduceat(boxes[rows_by_object], starts))
        stretches.append(rows[np.argsort(groups[np.searchsorted(objects, records[rows])], kind="stable")])
    return np.concatenate(stretches)


def _screen_boxes(pool: Pool, object_to_clip: Floats) -> tuple[Floats, Integers]:
    """Each primitive's least x, y, -x and -y on the screen, and its record. Behind the eye there is no bound."""
    boxes, records = np.empty((len(pool.flags), 4)), np.empty(len(pool.flags), np.int64)
    for number, (vertices, _) in enumerate(pool.bins):
        owners = vertices.homogeneous("record")[:, 0].astype(np.int64)
        x, y, w = (np.einsum("nc,nc->n", object_to_clip[owners, row], vertices.homogeneous()) for row in (0, 1, 3))
        places = np.stack([x, y, -x, -y], axis=1) / w[:, None]
        places[~((w > 0) & np.isfinite(places).all(axis=1))] = -np.inf
        rows = np.flatnonzero(pool.bin_numbers == number)
        corners = pool.indices[rows].T
        boxes[rows], records[rows] = places.take(corners, axis=0).min(axis=0), owners[corners[0]]
    return boxes, records


def _overlap_groups(boxes: Floats) -> Integers:
    """For each box, the first of all those that it touches, directly or through others."""
    reaches = (boxes[:, None, :2] <= -boxes[:, 2:]).all(axis=2)
    touching, groups = reaches & np.transpose(reaches), np.arange(len(boxes))
    while not np.array_equal(least := np.where(touching, groups, len(boxes)).min(axis=1), groups):
        groups = least[least]
    return groups
