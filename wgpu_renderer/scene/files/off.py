"""Geomview's OFF, with its colours, normals and texture coordinates.

trimesh's reader drops all three, cuts concave polygons as fans, and takes a truncated file for a smaller mesh.
"""

import re
from pathlib import Path

import numpy as np

from ...errors import InputError
from .numbers import columns, ranges, read_rows, refuse_first, usual_spelling
from .pieces import Array, Piece, color_fractions
from .polygons import triangulate
from .text import decode_text

# The counts may follow without a space, as in many of ModelNet's files.
_KEYWORD = re.compile(r"\s*(?P<texcoords>ST)?(?P<colors>C)?(?P<normals>N)?(?P<other>C|4?n?)OFF", re.IGNORECASE)


def read(data: bytes, path: Path) -> list[Piece]:
    if re.match(rb"\s*\w*OFF\s+BINARY", data):
        raise InputError("binary OFF is not supported; export it as text")
    text = usual_spelling(decode_text(data))
    keyword = _KEYWORD.match(text)
    if keyword is None and not text.lstrip()[:1].isdigit():  # the keyword is optional
        raise InputError("not an OFF file: it does not begin with 'OFF'")
    if keyword and keyword["other"] not in ("", "C"):
        raise InputError(f"{keyword[0].strip()} is not supported: vertices must have three dimensions")
    if keyword:
        text = "\n" * keyword[0].count("\n") + text[keyword.end() :]
    values, counts = read_rows(text, range(1, text.count("\n") + 2))
    lines, counts = np.flatnonzero(counts) + 1, counts[counts > 0]
    if not len(counts) or counts[0] not in (2, 3) or not (_is_whole(values[:2]) & (values[:2] < 1e15)).all():
        raise InputError("the numbers of vertices and faces must follow 'OFF'")
    vertex_count, face_count = int(values[0]), int(values[1])
    first_face, end = 1 + vertex_count, 1 + vertex_count + face_count
    if len(counts) < end:
        said = f"{vertex_count:,} vertices and {face_count:,} faces"
        raise InputError(f"cut short: the header says {said}, and {len(counts) - 1:,} lines follow")
    if len(counts) > end:
        raise InputError(f"line {lines[end]}: inconsistent: the data goes on past the counts in the header")

    rows = slice(1, first_face)
    refuse_first(counts[rows] < 3, lines[rows], "a vertex needs 3 numbers")
    vertices = _vertices(values[counts[0] : counts[:first_face].sum()], counts[rows], keyword)
    if not face_count:
        return [vertices]
    return _faces(vertices, values[counts[:first_face].sum() :], counts[first_face:], lines[first_face:])


def _is_whole(values: Array) -> Array:
    return (values >= 0) & (values == np.floor(values))


def _vertices(values: Array, counts: Array, keyword: re.Match[str] | None) -> Piece:
    """A row is a position, then a normal, a colour and texture coordinates, as far as the keyword has them."""
    start = 6 if keyword and keyword["normals"] else 3
    stop = int(counts.min(initial=99)) - (2 if keyword and keyword["texcoords"] else 0)
    return Piece(
        columns(values, counts, 0, 3),
        np.arange(len(counts))[:, None],
        normals=columns(values, counts, 3, 6) if start == 6 else None,
        colors=_colors(columns(values, counts, start, stop)) if stop - start in (3, 4) else None,
        texcoords=columns(values, counts, stop, stop + 2) if keyword and keyword["texcoords"] else None,
    )


def _colors(values: Array) -> Array:
    """Alpha may run to 1 beside colours that run to 255. Zero throughout means nothing."""
    alpha = values[:, 3:]
    rgb = color_fractions(values[:, :3])
    return np.hstack([rgb, np.nan_to_num(color_fractions(alpha), nan=1)]) if np.nansum(alpha) else rgb


def _faces(vertices: Piece, values: Array, counts: Array, lines: Array) -> list[Piece]:
    starts = np.cumsum(counts) - counts
    sizes = values[starts]
    refuse_first(~_is_whole(sizes) | (sizes >= counts), lines, "a face has fewer vertices than it says")
    sizes = sizes.astype(np.intp)
    indices = values[ranges(starts + 1, sizes)]
    wrong = ~_is_whole(indices) | (indices >= len(vertices.positions))
    if wrong.any():
        cause = f"there is no vertex {indices[wrong][0]:.15g}; the file has {len(vertices.positions):,}, counted from 0"
        refuse_first(wrong, np.repeat(lines, sizes), cause)
    indices = indices.astype(np.intp)

    spare, colors = counts - sizes - 1, None
    if (has_color := spare >= 3).any():  # a single number is an index into a colour map, which is not in the file
        spare = spare * has_color
        colors = _colors(columns(values[ranges(starts + 1 + sizes, spare)], spare, 0, 4, np.nan))
        colors[~has_color, :3] = 0.8
    firsts = np.cumsum(sizes) - sizes
    kinds = [triangulate(vertices.positions, indices, sizes)]
    kinds += [(firsts[sizes == size, None] + np.arange(size), np.flatnonzero(sizes == size)) for size in (2, 1)]
    return [
        vertices._replace(faces=indices[corners]).with_face_colors(None if colors is None else colors[owners])
        for corners, owners in kinds
    ]
