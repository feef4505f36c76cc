"""Triangles from outlines in the plane, for the tessellator and for trimmed surfaces."""

import dataclasses
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitError
from ...geometry.splines import Array

MAX_OUTLINE_VERTICES = 200_000  # crossings included

Integers = NDArray[np.int64]


class Filling(NamedTuple):
    points: Array
    triangles: Integers  # counter-clockwise
    sources: Integers  # each point's place among the outlines' vertices, or -1 where edges cross


def cross(a: Array, b: Array) -> Array:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def following(contours: list[Array]) -> Integers:
    """For each vertex of the joined contours, the one after it."""
    lengths = np.array([len(contour) for contour in contours])
    after = np.arange(1, lengths.sum() + 1)
    after[lengths.cumsum() - 1] -= lengths
    return after


def _check_size(contours: list[Array]) -> None:
    """A scribble has as many crossings as the square of its length, so they are estimated from a sample of edges."""
    starts = np.concatenate(contours)
    spans, count = starts[following(contours)] - starts, float(len(starts))
    if count**2 > 2 * MAX_OUTLINE_VERTICES and count <= MAX_OUTLINE_VERTICES:
        for start, span in zip(starts[:: (stride := len(starts) // 63)], spans[::stride]):
            gaps = starts - start
            straddles = cross(span, gaps) * cross(span, gaps + spans) < 0
            count += (straddles & (cross(spans, gaps) * cross(spans, gaps - span) < 0)).sum() * stride / 2
    if count > MAX_OUTLINE_VERTICES:
        raise LimitError(
            f"outlines with about {count:,.0f} vertices and crossings; the limit is {MAX_OUTLINE_VERTICES:,}"
        )


def fill(contours: list[Array], rule: str) -> Filling:
    """A constrained Delaunay triangulation of the regions that a winding rule of opengl_extrusions selects."""
    import opengl_extrusions as library

    _check_size(contours)
    graph = library.build_pslg(contours)
    if not len(graph.edges):
        return Filling(graph.points, np.zeros((0, 3), np.int64), graph.source.astype(np.int64))
    # Points go in coarse to fine. In the outline's own order, each would undo much of the work before it.
    numbers = np.arange(1, len(graph.points) + 1)
    order = np.argsort(-(numbers & -numbers), kind="stable")
    graph = dataclasses.replace(
        graph, points=graph.points[order], edges=order.argsort()[graph.edges], source=graph.source[order]
    )
    mesh = library.Triangulation.from_pslg(graph)
    chosen = mesh.classify(graph, rule)
    return Filling(graph.points, mesh.triangles[chosen].astype(np.int64).reshape(-1, 3), graph.source.astype(np.int64))


def on_boundary(triangles: Integers) -> NDArray[np.bool_]:
    """For the edge from each corner, whether no other triangle has it."""
    ends, count = np.roll(triangles, -1, axis=1), triangles.max(initial=0) + 1
    return ~np.isin(triangles * count + ends, ends * count + triangles)


def boundary_loops(triangles: Integers) -> list[list[int]]:
    """The loops round the triangles, which lie to their left. Regions that touch at a point get a loop each."""
    third = {(a, b): c for x, y, z in triangles.tolist() for a, b, c in ((x, y, z), (y, z, x), (z, x, y))}
    waiting = dict.fromkeys(edge for edge in third if edge[::-1] not in third)
    loops = []
    for a, b in list(waiting):
        loop = []
        while (a, b) in waiting:
            del waiting[a, b]
            loop.append(a)
            a, b = b, third[a, b]
            while (b, a) in third:
                b = third[b, a]
        if loop:
            loops.append(loop)
    return loops
