"""Mends triangles that are stored once for each side, or wound now one way and now the other."""

import itertools
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ...geometry.normals import components
from .parts import Surface

if TYPE_CHECKING:
    from .pieces import Piece

Array = NDArray[Any]


def with_sound_winding(pieces: "list[Piece]") -> "Iterator[Piece]":
    """The pieces in their order. Those that stand together are compared with each other."""
    for _, together in itertools.groupby(pieces, lambda piece: id(piece.placements)):
        group = list(together)
        places = [
            position_hashes(piece.positions)[piece.faces] if _shows_both_sides(piece) else np.zeros((0, 3), np.uint64)
            for piece in group
        ]
        for piece, corners, doubled in zip(group, places, _doubled(group, places)):
            if not doubled.all():
                rest = piece.of_faces(~doubled) if doubled.any() else piece
                yield rest if rest.normals is not None else _oriented(rest, corners[~doubled])
            if doubled.any():
                yield _front_only(piece.of_faces(doubled))
            if not len(doubled):
                yield piece


def _shows_both_sides(piece: "Piece") -> bool:
    return piece.faces.shape[1] == 3 and (piece.surface is None or piece.surface.two_sided)


def position_hashes(positions: Array) -> Array:
    """64 bits for each row, equal where the positions are. The mixing step is SplitMix64's."""
    hashes = np.zeros(len(positions), np.uint64)
    for column in positions.T:
        hashes += (column.astype(np.float64) + 0.0).view(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
        for shift, multiplier in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
            hashes = (hashes ^ hashes >> np.uint64(shift)) * np.uint64(multiplier)
    return hashes


def _has_repeats(keys: Array) -> bool:
    ordered = np.sort(keys, axis=None)
    return bool((ordered[1:] == ordered[:-1]).any())


def _doubled(pieces: "list[Piece]", places: list[Array]) -> list[Array]:
    """For each piece, which faces have a reversed copy that may look different. The two would fight for depth."""
    a, b, c = np.concatenate(places).T
    keys, doubled = a + b + c, np.zeros(len(a), bool)
    counts = [len(each) for each in places]
    if _has_repeats(keys):
        kinds = np.unique(keys, return_inverse=True)[1]
        is_reversed = (a < b) ^ (b < c) ^ (c < a)
        has_area = (a != b) & (b != c) & (c != a)
        has_look = np.repeat([each.surface is not None or each.colors is not None for each in pieces], counts)
        doubled = has_area.copy()
        for wanted in (is_reversed, ~is_reversed, has_look):
            doubled &= np.bincount(kinds, wanted)[kinds] > 0
    return np.split(doubled, np.cumsum(counts)[:-1])


def _front_only(piece: "Piece") -> "Piece":
    """With back faces culled. Both copies often share their normals, so those that point backwards are turned."""
    piece = piece._replace(surface=(piece.surface or Surface())._replace(two_sided=False))
    if piece.normals is None:
        return piece
    normals = piece.normals[piece.faces]
    backwards = np.einsum("ij,ikj->i", _unit_normals(piece, slice(None)), normals) < 0
    if not backwards.any():
        return piece
    return piece.unshared()._replace(normals=np.where(backwards[:, None, None], -normals, normals).reshape(-1, 3))


def _unit_normals(piece: "Piece", chosen: Array | slice) -> Array:
    a, b, c = piece.positions[piece.faces[chosen].T].astype(np.float64)
    normals = np.cross(b - a, c - a)
    return normals / np.linalg.norm(normals, axis=1, keepdims=True)


def _oriented(piece: "Piece", starts: Array) -> "Piece":
    """With neighbours wound alike: outwards if their patch is closed, and else as most of it is."""
    ends = np.roll(starts, -1, axis=1)
    if not _has_repeats(starts * np.uint64(3) + ends):  # no two faces run along an edge in the same direction
        return piece
    count = len(starts)
    edges = np.flatnonzero(np.repeat((starts != ends).all(axis=1), 3))
    keys = (starts + ends).ravel()[edges]
    order = np.argsort(keys)
    edges, keys = edges[order], keys[order]
    bounds = np.flatnonzero(np.r_[True, keys[1:] != keys[:-1], True])
    paired = bounds[:-1][np.diff(bounds) == 2]  # where three faces meet, nothing says which belong together
    one, other = edges[paired], edges[paired + 1]
    clash = starts.ravel()[one] == starts.ravel()[other]
    # Two faces that lie on each other and point the same way are copies, not neighbours.
    apart = ~clash
    normals, other_normals = (_unit_normals(piece, each[clash] // 3) for each in (one, other))
    apart[clash] = np.einsum("ij,ij->i", normals, other_normals) < 0.9999
    one, other, clash = one[apart], other[apart], clash[apart]
    if not clash.any():
        return piece

    # Node 2 f is face f as it is, and 2 f + 1 is that face reversed. Nodes that fit together are joined.
    left, right = 2 * (one // 3), 2 * (other // 3) + clash
    roots = components(2 * count, np.r_[left, left ^ 1].astype(np.int32), np.r_[right, right ^ 1].astype(np.int32))
    patches, flipped = roots[::2] // 2, roots[::2] % 2 == 1
    signs = np.where(flipped, -1.0, 1.0)
    a, b, c = piece.positions[piece.faces.T].astype(np.float64) - piece.positions[piece.faces[patches, 0]]
    sizes = np.bincount(patches, minlength=count)
    is_closed = 2 * np.bincount(patches[one // 3], minlength=count) == 3 * sizes
    is_mixed = np.bincount(patches, flipped, count) > 0
    volumes = np.bincount(patches, signs * np.einsum("ij,ij->i", np.cross(a, b), c), count)
    flipped ^= (is_mixed & (np.where(is_closed, volumes, np.bincount(patches, signs, count)) < 0))[patches]
    return piece._replace(faces=np.where(flipped[:, None], piece.faces[:, ::-1], piece.faces))
