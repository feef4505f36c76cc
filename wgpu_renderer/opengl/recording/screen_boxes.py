"""A box on the screen round each of many draws, which holds every pixel that it can touch."""

import weakref
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...geometry.buffers import Geometry
from ...geometry.records import MODELVIEW
from ...gpu.commands import Draw
from ...state.draw_state import DrawState

Array = NDArray[np.floating]

_SPARE_PIXELS = 2.0  # for rounding, smooth rims and sample positions
_SLACK = 1e-6  # of a coordinate's size, for the device's rounding
_boxes: "weakref.WeakKeyDictionary[Geometry, Array]" = weakref.WeakKeyDictionary()


def screen_boxes(draws: Sequence[Draw], states: Sequence[DrawState], state_numbers: Sequence[int]) -> Array:
    """Left, bottom, right and top in pixels, as four rows. They are NaN where the draw could be anywhere.

    Each draw has the projection, the viewport and the widths of the state with its number.
    """
    ranges: dict[Geometry, list[int]] = defaultdict(list)
    wholes: list[int] = []
    for number, draw in enumerate(draws):
        (wholes if draw.count is None else ranges[draw.geometry]).append(number)
    eye = np.empty((2, len(draws), 4))
    with np.errstate(all="ignore"):
        if wholes:
            eye[:, wholes] = _round_instances([draws[number] for number in wholes])
        for numbers in ranges.values():
            eye[:, numbers] = _round_ranges([draws[number] for number in numbers])
        table = np.array([(*state.projection, *state.viewport, _reach(state)) for state in states]).take(
            state_numbers, 0
        )
        centre, extent = _transformed((eye[0] + eye[1]) / 2, (eye[1] - eye[0]) / 2, table[:, :16].reshape(-1, 4, 4))
        low, high = (centre - extent).T, (centre + extent).T
        nearest = np.where(low[3] > 0, low[3], np.nan)
        least = np.minimum(low[:2] / nearest, low[:2] / high[3])
        most = np.maximum(high[:2] / nearest, high[:2] / high[3])
        corner, half, reach = table[:, 16:18].T, table[:, 18:20].T / 2, table[:, 20]
        return np.vstack([corner + (least + 1) * half - reach, corner + (most + 1) * half + reach])


def _reach(state: DrawState) -> float:
    """How far from its vertices a primitive can draw."""
    points = state.points
    size = max(points.size, points.min_size, points.fade_threshold)
    return max(size if points.attenuation == (1.0, 0.0, 0.0) else points.max_size, state.lines.width) + _SPARE_PIXELS


def _transformed(centre: Array, extent: Array, columns: Array) -> tuple[Array, Array]:
    """The boxes round some boxes, each after its own matrix."""
    extent = extent + _SLACK * np.abs(centre)
    return np.einsum("nc,ncr->nr", centre, columns), np.einsum("nc,ncr->nr", extent, np.abs(columns))


def _own_box(geometry: Geometry) -> Array:
    found = _boxes.get(geometry)
    if found is None:
        columns = np.ascontiguousarray(geometry.vertices.homogeneous().T)
        found = _boxes[geometry] = np.array([columns.min(axis=1), columns.max(axis=1)], np.float64)
    return found


def _round_instances(draws: list[Draw]) -> tuple[Array, Array]:
    """The least and the greatest eye coordinates of draws of whole geometries."""
    known = {geometry: place for place, geometry in enumerate({draw.geometry for draw in draws})}
    counts = np.array([len(draw.records) for draw in draws])
    which = np.array([known[draw.geometry] for draw in draws]).repeat(counts)
    low, high = np.array([_own_box(geometry) for geometry in known]).take(which, axis=0).transpose(1, 0, 2)
    columns = np.concatenate([draw.records for draw in draws])[:, MODELVIEW].reshape(-1, 4, 4).astype(np.float64)
    centre, extent = _transformed((low + high) / 2, (high - low) / 2, columns)
    starts = counts.cumsum() - counts
    return np.minimum.reduceat(centre - extent, starts), np.maximum.reduceat(centre + extent, starts)


def _round_ranges(draws: list[Draw]) -> tuple[Array, Array]:
    """The same for draws that follow one another through the primitives of one geometry."""
    geometry, records = draws[0].geometry, draws[0].records
    vertices, columns = geometry.vertices, records[:, MODELVIEW].reshape(-1, 4, 4)
    starts, used = np.array([draw.first for draw in draws]) * geometry.indices.shape[1], geometry.indices.ravel()
    ends = np.column_stack([np.minimum.reduceat(used, starts), np.maximum.reduceat(used, starts) + 1]).ravel()
    if (named := vertices.get("record")) is not None:
        own = columns.take(named[:, 0].astype(np.intp), axis=0)
        return _bounds(np.einsum("nc,ncr->nr", vertices.homogeneous(), own), ends)
    low, high = _bounds(vertices.data[:, : vertices.layout[0][1]], ends)
    centre, extent = _transformed((low + high) / 2, (high - low) / 2, np.broadcast_to(columns[0], (len(low), 4, 4)))
    return centre - extent, centre + extent


def _bounds(positions: Array, ends: NDArray[np.integer]) -> tuple[Array, Array]:
    """Of the rows from each even end to the next, with all four coordinates."""
    low, high = np.ones((2, len(ends) // 2, 4))
    column = np.zeros(len(positions) + 1, positions.dtype)  # so that the last end is a place too
    for axis in range(positions.shape[1]):
        column[:-1] = positions[:, axis]
        low[:, axis], high[:, axis] = np.minimum.reduceat(column, ends)[::2], np.maximum.reduceat(column, ends)[::2]
    return low, high
