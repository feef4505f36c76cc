"""Cuts a file's polygons into triangles, concave ones too."""

from collections import deque

import numpy as np

from ...errors import LimitError
from .pieces import Array
from .winding import position_hashes

MAX_CONCAVE_CORNERS = 20_000
_FAN_TRIES = 8


def triangulate(positions: Array, vertices: Array, sizes: Array) -> tuple[Array, Array]:
    """Triangles as places in `vertices`, which lists each polygon's corners in turn, and each triangle's polygon.

    The polygons' order and winding are kept. One with fewer than three corners gives nothing.
    """
    counts = np.maximum(sizes - 2, 0)
    starts, first_triangles = np.cumsum(sizes) - sizes, np.cumsum(counts) - counts
    triangles = np.empty((counts.sum(), 3), np.intp)
    for size in np.unique(sizes[sizes >= 3]).tolist():
        chosen = np.flatnonzero(sizes == size)
        corners = starts[chosen, None] + np.arange(size)
        cuts = np.arange(3) if size == 3 else _cut_alike(positions[vertices[corners]])
        triangles[first_triangles[chosen, None] + np.arange(size - 2)] = starts[chosen, None, None] + cuts
    return triangles, np.repeat(np.arange(len(sizes)), counts)


def _cut_alike(polygons: Array) -> Array:
    """A polygon that repeats another backwards is cut along the same diagonals, so that its triangles repeat too."""
    cuts = _cut(_flattened(polygons))
    count, size, _ = polygons.shape
    places = position_hashes(polygons.reshape(-1, 3)).reshape(count, size)
    _, firsts, kinds = np.unique(places.sum(axis=1), return_index=True, return_inverse=True)
    copies = np.flatnonzero(firsts[kinds] != np.arange(count))
    originals = firsts[kinds[copies]]
    # Where each of the original's corners would be in a reversed copy.
    moved = ((places[copies] == places[originals, :1]).argmax(axis=1)[:, None] - np.arange(size)) % size
    fits = (np.take_along_axis(places[copies], moved, axis=1) == places[originals]).all(axis=1)
    cuts[copies[fits]] = moved[np.flatnonzero(fits)[:, None, None], cuts[originals[fits], :, ::-1]]
    return cuts


def _flattened(polygons: Array) -> Array:
    """Polygons (count, size, 3) as complex points seen along their normal's main axis, counter-clockwise."""
    points = np.nan_to_num(polygons.astype(np.float64) - polygons[:, :1], posinf=0, neginf=0)
    points /= np.maximum(np.abs(points).max(axis=(1, 2), keepdims=True), 1e-300)
    normals = np.cross(points[:, 1:-1], points[:, 2:]).sum(axis=1)
    rows, axes = np.arange(len(points)), np.abs(normals).argmax(axis=1)
    return points[rows, :, axes - 2] + 1j * points[rows, :, axes - 1] * np.sign(normals[rows, axes])[:, None]


def _turn(a: Array, b: Array, c: Array) -> Array:
    """Positive where a, b, c run counter-clockwise."""
    return ((b - a).conjugate() * (c - a)).imag


def _cut(polygons: Array) -> Array:
    size = polygons.shape[1]
    fan = np.column_stack([np.zeros(size - 2, np.intp), np.arange(1, size - 1), np.arange(2, size)])
    cuts = np.empty((len(polygons), size - 2, 3), np.intp)
    waiting = np.arange(len(polygons))
    # A fan in which no triangle is turned over covers its polygon exactly.
    for hub in range(min(size, _FAN_TRIES)):
        cuts[waiting] = cut = (fan + hub) % size
        left = polygons[waiting]
        waiting = waiting[(_turn(*(left[:, corner] for corner in cut.T)) < -1e-14).any(axis=1)]
    if len(waiting) and size > MAX_CONCAVE_CORNERS:
        raise LimitError(f"a concave polygon has {size:,} corners; the limit is {MAX_CONCAVE_CORNERS:,}")
    if size > 4:  # a quad with no good fan crosses itself, and has no good cut either
        for index in waiting:
            cuts[index] = _clip_ears(polygons[index])
    return cuts


def _clip_ears(points: Array) -> list[tuple[int, int, int]]:
    """Meisters' method. Only a clipped ear's neighbours can become ears, so each corner is looked at a few times."""
    size = len(points)
    before, after = [(i - 1) % size for i in range(size)], [(i + 1) % size for i in range(size)]
    present = np.ones(size, bool)
    hollow = np.flatnonzero(_turn(points[before], points, points[after]) <= 1e-14)
    candidates = deque(range(size))
    triangles: list[tuple[int, int, int]] = []

    def is_ear(corner: int) -> bool:
        a, b, c = points[before[corner]], points[corner], points[after[corner]]
        turn = _turn(a, b, c)
        if turn <= 1e-14:
            return bool(turn >= -1e-14)
        others = points[hollow[present[hollow]]]
        inside = others[np.minimum(np.minimum(_turn(a, b, others), _turn(b, c, others)), _turn(c, a, others)) >= -1e-14]
        return bool(((inside == a) | (inside == b) | (inside == c)).all())  # a bridge to a hole repeats its ends

    second_looks = 3
    while len(triangles) < size - 2:
        if not candidates and second_looks:  # in a polygon that touches itself, other corners can become ears too
            second_looks -= 1
            candidates.extend(np.flatnonzero(present).tolist())
        forced = not candidates  # the polygon crosses itself
        corner = int(present.argmax()) if forced else candidates.popleft()
        if present[corner] and (forced or is_ear(corner)):
            previous, following = before[corner], after[corner]
            triangles.append((previous, corner, following))
            present[corner], after[previous], before[following] = False, following, previous
            candidates.extend((previous, following))
    return triangles
