"""Triangles over the part of a surface's parameters that trimming loops leave (GLU 1.3, section 7.5).

The parameters are cut into a grid. Cells that no loop touches are kept or dropped whole, and only the band of cells
along the loops needs a general triangulation.
"""

import functools

import numpy as np
from numpy.typing import NDArray

from ...geometry.splines import Array
from ..base.arguments import Floats
from ..base.enums import GLU
from ..vertices.shapes import check_vertex_count, numbered, vectors
from .nurbs_domain import Domain, cell_triangles, divided, whole_curve
from .nurbs_maps import Spline, breaks_of
from .nurbs_sampling import MAX_PATCH_STEPS, derivative_bounds
from .objects import GluFault
from .outlines import Integers, boundary_loops, fill

MAX_TRIMMED_STEPS = 1000  # along the whole surface, unless it has more patches
_GAP = 1e-3  # of the domain: curves whose ends are as near as this are joined
_TOUCH = 1e-7  # of a cell

Loop = tuple[Spline, ...]  # a piecewise linear curve is a spline of order 2


def grid_steps(counts: Integers) -> tuple[tuple[int, ...], ...]:
    """Steps for each column and row of patches, from a short scale, so that a moving camera seldom changes them."""
    both = counts[..., 0].max(axis=1), counts[..., 1].max(axis=0)
    rounded = [np.ceil(2 ** (np.ceil(2 * np.log2(each)) / 2)) for each in both]
    return tuple(tuple(np.ceil(each * min(1, MAX_TRIMMED_STEPS / each.sum())).astype(int).tolist()) for each in rounded)


def _planar(points: Array) -> Array:
    return points[..., :2] / points[..., 2:] if points.shape[-1] == 3 else points


def _polyline(curve: Spline, cell: Array) -> Array:
    if curve.order(0) <= 2:
        return _planar(curve.points[:, 0])
    breaks = breaks_of([curve])
    speeds = derivative_bounds(_planar(curve.patches(breaks)) / cell, 1, 0).max(axis=(1, 2, 3))
    at = whole_curve(breaks[0], np.clip(np.nan_to_num(speeds) + 1, 4, MAX_PATCH_STEPS).astype(int)).at
    return _planar(curve.sampled(at, at)[0])


def _closed(loop: Loop, lines: list[Array]) -> Array:
    extent = np.array([each[-1] - each[0] for each in lines])
    pieces = [_polyline(curve, extent / [len(each) - 1 for each in lines]) for curve in loop]
    for piece, following in zip(pieces, pieces[1:] + pieces[:1]):
        if not (np.isfinite(piece).all() and (np.abs(piece[-1] - following[0]) <= _GAP * extent).all()):
            raise GluFault(GLU.NURBS_ERROR31)
    return np.concatenate([piece[:-1] for piece in pieces])


def _in_cells(points: Array, lines: list[Array]) -> Array:
    """The loop with a vertex wherever it crosses the grid, in units of cells. What lies outside moves to the border."""
    spans = np.roll(points, -1, axis=0) - points
    edges, shares = [np.arange(len(points))], [np.zeros(len(points))]
    for start, span, across in zip(points.T, spans.T, lines):
        first = across.searchsorted(np.minimum(start, start + span), "right")
        counts = np.maximum(across.searchsorted(np.maximum(start, start + span)) - first, 0)
        check_vertex_count(counts.sum(), "a trimming loop")
        edge = edges[0].repeat(counts)
        crossed = across[(first - counts.cumsum() + counts)[edge] + np.arange(len(edge))]
        edges.append(edge)
        shares.append((crossed - start[edge]) / span[edge])
    edge, share = np.concatenate(edges), np.concatenate(shares)
    cut = (points[edge] + spans[edge] * share[:, None])[np.lexsort((share, edge))]
    places = vectors(*(np.interp(values, across, np.arange(len(across))) for values, across in zip(cut.T, lines)))
    return np.where(np.abs(places - places.round()) < _TOUCH, places.round(), places)


def _windings(loops: list[Array], size: Integers) -> Integers:
    """The winding number at the middle of each cell."""
    changes = np.zeros((size[0] + 1, size[1]), np.int64)
    for start in loops:
        end = np.roll(start, -1, axis=0)
        rows = np.floor(np.stack([start[:, 1], end[:, 1]]) + 0.5).astype(int)
        crossing = rows[0] != rows[1]
        (x, y), (across, up), row = start[crossing].T, (end - start)[crossing].T, rows.min(axis=0)[crossing]
        column = np.floor(x + across * (row + 0.5 - y) / up + 0.5).astype(int)
        np.add.at(changes, (column, row), (rows[0] - rows[1])[crossing])
    return changes.cumsum(axis=0)[:-1]


def _touched(loops: list[Array], size: Integers) -> NDArray[np.bool_]:
    """The cells that the loops touch, other than by running along the border."""
    band = np.zeros(tuple(size), bool)
    for start in loops:
        middles = (start + np.roll(start, -1, axis=0)) / 2
        for places in (start, middles):
            inner = places[((places > 0) & (places < size)).all(axis=1)]
            for nudge in np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]) * _TOUCH / 4:
                band[tuple(np.minimum((inner + nudge).astype(int), size - 1).T)] = True
    return band


def _band_triangles(loops: list[Array], band: NDArray[np.bool_]) -> tuple[Array, Integers]:
    """The band is outlined once more, so that what is in both it and the region has a winding number of 2."""
    if not band.any():
        return np.zeros((0, 2)), np.zeros((0, 3), np.int64)
    cells, _ = cell_triangles(numbered(band.shape[0] + 1, band.shape[1] + 1), band)
    outlines = [vectors(*np.divmod(loop, band.shape[1] + 1)).astype(float) for loop in boundary_loops(cells)]
    points, triangles, _ = fill(loops + outlines, "abs_geq_two")
    return points, triangles[band[tuple(points[triangles].mean(axis=1).astype(int).T)]]


@functools.lru_cache(maxsize=8)
def trimmed_surface(
    breaks: tuple[Floats, Floats], steps: tuple[tuple[int, ...], ...], loops: tuple[Loop, ...]
) -> Domain:
    lines = [divided(borders, np.array(counts)) for borders, counts in zip(breaks, steps)]
    size = np.array([len(each) - 1 for each in lines])
    outlines = [_in_cells(_closed(loop, lines), lines) for loop in loops]
    windings, band = _windings(outlines, size), _touched(outlines, size)
    if not np.isin(windings[~band], (0, 1)).all():
        raise GluFault(GLU.NURBS_ERROR28)
    grid = numbered(*(size + 1))
    cells, flags = cell_triangles(grid, (windings == 1) & ~band)
    points, triangles = _band_triangles(outlines, band)
    # The band's corners on the grid become the grid's own, which leaves no edge between the two.
    on_grid = (points == points.round()).all(axis=1)
    numbers = np.where(on_grid, points.round().astype(int) @ (size[1] + 1, 1), grid.size + np.arange(len(points)))
    places = np.concatenate([vectors(*np.divmod(grid.ravel(), size[1] + 1)), points])
    at = vectors(*(np.interp(values, np.arange(len(each)), each) for values, each in zip(places.T, lines)))
    indices = np.concatenate([cells, numbers[triangles]])
    return _by_patch(breaks, at, indices, np.r_[flags, np.full(len(triangles), 0b111, np.uint8)])


def _by_patch(breaks: tuple[Floats, Floats], at: Array, indices: Integers, flags: NDArray[np.uint8]) -> Domain:
    i, j = (np.searchsorted(each[1:-1], middles) for each, middles in zip(breaks, at[indices].mean(axis=1).T))
    keys = (i * len(breaks[1]) + j)[:, None] * len(at) + indices
    _, firsts, numbers = np.unique(keys, return_index=True, return_inverse=True)
    near = [(np.array(each)[piece] + np.array(each)[piece + 1]) / 2 for each, piece in zip(breaks, (i, j))]
    return Domain(at[indices.ravel()[firsts]], vectors(*near)[firsts // 3], numbers.reshape(-1, 3), flags)
