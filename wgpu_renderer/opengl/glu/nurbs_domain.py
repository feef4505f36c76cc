"""Triangles over the whole of a NURBS surface's parameters."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.splines import Array
from ..base.arguments import Floats
from ..vertices.shapes import numbered, vectors
from .outlines import Integers

_CELL_FLAGS = (0b011, 0b110)  # as in Geometry: outlines leave out the diagonal


class Domain(NamedTuple):
    """Patches share no vertices, so that a crease between them can have two normals."""

    at: Array  # (u, v)
    near: Array  # the middle of each vertex's patch
    indices: Integers
    flags: NDArray[np.uint8]


def cell_triangles(grid: Integers, chosen: NDArray[np.bool_] | None = None) -> tuple[Integers, NDArray[np.uint8]]:
    """Two triangles, with their flags, for each cell of a grid of vertex numbers."""
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    cells = np.stack([a, b, c, a, c, d], axis=-1)
    triangles = (cells if chosen is None else cells[chosen]).reshape(-1, 3)
    return triangles, np.tile(np.array(_CELL_FLAGS, np.uint8), len(triangles) // 2)


def _seam(outer: Integers, inner: Integers) -> Integers:
    """Joins a side to the nearest row of the inner grid, which stops a step short of each end."""
    middles = np.r_[
        (np.arange(len(outer) - 1) + 0.5) / (len(outer) - 1), (np.arange(1, len(inner)) + 0.5) / (len(inner) + 1)
    ]
    on_outer = middles.argsort(kind="stable") < len(outer) - 1
    i, j = on_outer.cumsum(), (~on_outer).cumsum()
    return np.stack([outer[i - on_outer], np.where(on_outer, outer[i], inner[j]), inner[j - ~on_outer]], axis=1)


def _patch(u_steps: int, v_steps: int, *sides: int) -> tuple[Array, Integers, NDArray[np.uint8]]:
    """A patch whose parameters go from 0 to 1."""
    places = vectors(np.linspace(0, 1, u_steps + 1)[:, None], np.linspace(0, 1, v_steps + 1))
    if sides == (u_steps, v_steps) * 2:
        return places.reshape(-1, 2), *cell_triangles(numbered(u_steps + 1, v_steps + 1))
    grid = numbered(u_steps - 1, v_steps - 1)
    cells, flags = cell_triangles(grid)
    points, seams = [places[1:-1, 1:-1].reshape(-1, 2)], []
    corners, starts = np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]), np.cumsum((0, *sides))
    for side, inner in enumerate((grid[:, 0], grid[-1], grid[::-1, -1], grid[0, ::-1])):
        points.append(np.linspace(corners[side], corners[side + 1], sides[side], endpoint=False))
        seams.append(_seam(grid.size + np.arange(starts[side], starts[side + 1] + 1) % starts[-1], inner))
    triangles = np.concatenate([cells, *seams])
    return np.concatenate(points), triangles, np.r_[flags, np.full(len(triangles) - len(cells), 0b111, np.uint8)]


def _spread(shares: Array, low: Array, high: Array) -> tuple[Array, Array]:
    at = low * (1 - shares) + high * shares
    return at.reshape(-1, 2), np.broadcast_to((low + high) / 2, at.shape).reshape(-1, 2)


def whole_surface(breaks: tuple[Floats, Floats], counts: Integers) -> Domain:
    corners = vectors(np.array(breaks[0])[:, None], breaks[1])
    lows, highs = corners[:-1, :-1].reshape(-1, 1, 2), corners[1:, 1:].reshape(-1, 1, 2)
    alike: dict[tuple[int, ...], list[int]] = {}
    for number, steps in enumerate(counts.reshape(-1, 6).tolist()):
        alike.setdefault(tuple(steps), []).append(number)
    parts, total = [], 0
    for kind, numbers in alike.items():
        shares, triangles, flags = _patch(*kind)
        offsets = total + len(shares) * np.arange(len(numbers))[:, None, None]
        at, near = _spread(shares, lows[numbers], highs[numbers])
        parts.append((at, near, (triangles + offsets).reshape(-1, 3), np.tile(flags, len(numbers))))
        total += len(at)
    return Domain(*map(np.concatenate, zip(*parts)))


def divided(breaks: Floats, counts: Integers) -> Array:
    """The parameters that cut each piece into its count of equal steps."""
    return np.interp(np.arange(counts.sum() + 1), np.r_[0, counts.cumsum()], breaks)


def whole_curve(breaks: Floats, counts: Integers) -> Domain:
    at, starts = vectors(divided(breaks, counts), 0.0), np.arange(counts.sum())
    return Domain(at, at, vectors(starts, starts + 1).astype(np.int64), np.minimum(starts, 1).astype(np.uint8))
