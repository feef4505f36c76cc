"""Wavefront OBJ.

trimesh is not used here: it counts negative indices from the end of the file, cuts concave polygons as fans and drops
lines and points, and mending the text for it would take a whole reader anyway.
"""

import functools
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry.normals import distinct_keys
from .mtl import Materials, logical_lines
from .numbers import columns, read_rows, refuse_first, usual_spelling, word_starts, words_per_line
from .pieces import Array, Piece, color_fractions, warn
from .polygons import triangulate
from .text import decode_text

_LISTS = {"v": "vertex", "vt": "texture coordinate", "vn": "normal"}
_LEAST_CORNERS = {"f": 3, "l": 2, "p": 1}
_USED = {*_LISTS, *_LEAST_CORNERS, "usemtl", "mtllib"}
_WITHOUT_EFFECT = {"o", "g", "s", "vp", "mg", "lod", "bevel", "c_interp", "d_interp", "usemap", "maplib", "shadow_obj"}


class _Statements(NamedTuple):
    """Every statement of one keyword."""

    lines: list[int]
    texts: list[str]

    def joined(self) -> str:
        return usual_spelling("\n".join(self.texts))


def read(data: bytes, path: Path) -> list[Piece]:
    text = decode_text(data)
    statements = _by_keyword(text)
    if not statements["v"].lines:
        raise InputError("there are no vertices in it: no line starts with 'v'")
    unknown = [(found.lines[0], key) for key, found in statements.items() if key not in _USED | _WITHOUT_EFFECT]
    _check_ending(text, statements, unknown)
    vertices = _vertices(statements)
    if unknown:
        keywords = ", ".join(repr(keyword[:20]) for _, keyword in unknown[:5])
        warn(path, f"line {unknown[0][0]}: left out statements that are not supported: {keywords}")
    if not any(statements[keyword].lines for keyword in _LEAST_CORNERS):
        normals = vertices.normals if len(statements["vn"].lines) == len(vertices.positions) else None
        return [vertices._replace(normals=normals, texcoords=None)]

    materials = Materials(path, statements["mtllib"].texts)
    surface_of = functools.cache(materials.surface)
    names = ["", *(" ".join(name.split()) for name in statements["usemtl"].texts)]
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    material_after, distinct_names = np.array([numbers[name] for name in names]), list(numbers)
    pieces: list[Piece] = []
    for corners, lines in _primitives(statements, vertices.positions):
        first = sum(len(piece.faces) for piece in pieces)
        material = material_after[np.searchsorted(statements["usemtl"].lines, lines)]
        order = np.argsort(material, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(material[order])) + 1):
            surface, (scale, offset) = surface_of(distinct_names[material[group[0]]])
            piece = _piece(vertices, corners[group])._replace(surface=surface, numbers=first + group)
            texcoords = piece.texcoords
            pieces.append(piece if texcoords is None else piece._replace(texcoords=texcoords * scale + offset))
    if materials.ignored:
        warn(path, f"drawn without the maps that are not supported: {', '.join(sorted(materials.ignored))}")
    return _visible(pieces, path)


def _visible(pieces: list[Piece], path: Path) -> list[Piece]:
    """Some exporters write `d 0` for opaque. That must be what is meant if nothing could be seen otherwise."""
    unseen = [piece.surface for piece in pieces if piece.surface and not piece.surface.opacity]
    if len(unseen) == len(pieces):
        return [piece._replace(surface=surface._replace(opacity=1.0)) for piece, surface in zip(pieces, unseen)]
    if unseen:
        warn(path, f"the material {unseen[0].name!r} has 'd 0', so it cannot be seen; 'd 1' is opaque")
    return pieces


def _by_keyword(text: str) -> dict[str, _Statements]:
    statements: dict[str, _Statements] = defaultdict(lambda: _Statements([], []))
    for number, line in enumerate(logical_lines(text), 1):
        words = line.split(None, 1)
        if words and words[0][0] != "#":
            lines, texts = statements[words[0].lower()]
            lines.append(number)
            texts.append(words[-1].rstrip() if len(words) > 1 else "")
    return statements


def _check_ending(text: str, statements: dict[str, _Statements], unknown: list[tuple[int, str]]) -> None:
    """OBJ has no counts and no end mark. These are the signs that a file was cut short."""
    if not any(statements[keyword].lines for keyword in _LEAST_CORNERS):
        if {"curv", "surf"} & {keyword for _, keyword in unknown}:
            raise InputError("it has only free-form curves or surfaces; export it as polygons")
        if statements["vt"].lines or statements["usemtl"].lines:
            raise InputError("it has texture coordinates or materials but no faces; it may be cut short")
    last = text[text.rfind("\n") + 1 :].split()
    if last[:1] == ["f"] and "#" not in "".join(last) and len({re.sub(r"[-\d]+", "0", word) for word in last[1:]}) > 1:
        raise InputError(f"line {statements['f'].lines[-1]}: the file ends in the middle of a face")


def _vertices(statements: dict[str, _Statements]) -> Piece:
    """The lists as they stand, each of its own length, and every position as a point."""

    def rows(keyword: str, least: int) -> tuple[Array, Array]:
        found = statements[keyword]
        values, counts = read_rows(found.joined(), found.lines)
        counts = counts[: len(found.lines)]
        refuse_first(counts < least, found.lines, f"a {_LISTS[keyword]} needs {least} number{'s' * (least > 1)}")
        return values, counts

    values, counts = rows("v", 3)
    colors = None
    if (counts >= 6).any():
        colors = columns(values, counts, 3, 7 if (counts == 7).all() else 6, np.nan)
        colors[counts < 6] = np.nan
        colors = color_fractions(colors)
    return Piece(
        columns(values, counts, 0, 3),
        np.arange(len(counts))[:, None],
        normals=columns(*rows("vn", 3), 0, 3),
        colors=colors,
        texcoords=columns(*rows("vt", 1), 0, 2),
    )


def _primitives(statements: dict[str, _Statements], positions: Array) -> Iterator[tuple[Array, Array]]:
    """Triangles, lines and points as (count, corners, 3) indices into the three lists, each with its line number."""
    for keyword, least in _LEAST_CORNERS.items():
        if not statements[keyword].lines:
            continue
        corners, sizes = _corners(statements, keyword)
        lines = np.array(statements[keyword].lines)
        refuse_first(sizes < least, lines, f"'{keyword}' needs at least {least} vertices")
        owners = np.repeat(np.arange(len(sizes)), sizes)
        if keyword == "f":
            places, owners = triangulate(positions, corners[:, 0], sizes)
        else:
            starts = np.flatnonzero(owners[1:] == owners[:-1]) if keyword == "l" else np.arange(len(owners))
            places, owners = starts[:, None] + np.arange(least), owners[starts]
        yield corners[places], lines[owners]


def _corners(statements: dict[str, _Statements], keyword: str) -> tuple[Array, Array]:
    """Each corner's three indices from 0, or -1 where it has none, and how many corners each statement has."""
    found = statements[keyword]
    text = f"{found.joined()}\n".replace("\t", " ").replace("//", "/0/").replace("/ ", "/0 ").replace("/\n", "/0\n")
    sizes = words_per_line(text)[:-1]
    lines = np.repeat(found.lines, sizes)
    characters = np.frombuffer(text.encode(), np.uint8)
    starts = word_starts(characters)
    refuse_first(characters[starts] == ord("/"), lines, "a corner has no vertex")
    fields = np.diff(np.searchsorted(np.flatnonzero(characters == ord("/")), np.r_[starts, len(characters)])) + 1
    values = read_rows(text.replace("/", " "), found.lines, int)[0]
    refuse_first(fields > 3, lines, "a corner has more than three indices")
    refuse_first(np.cumsum(fields) > len(values), lines, "a corner lacks an index")

    corners = columns(values, fields, 0, 3).copy()
    for stated, (listed, noun) in zip(corners.T, _LISTS.items()):
        count = len(statements[listed].lines)
        if not count:  # some exporters write indices for a list that they leave out
            stated[:] = 0
        indices = stated - 1
        if (relative := stated < 0).any():
            indices[relative] = stated[relative] + np.searchsorted(statements[listed].lines, lines[relative])
        wrong = ((indices < 0) | (indices >= count)) & ((stated != 0) | (listed == "v"))
        if wrong.any():
            refuse_first(wrong, lines, f"there is no {noun} {stated[wrong.argmax()]}; the file has {count:,}")
        stated[:] = indices
    return corners, sizes


def _piece(vertices: Piece, corners: Array) -> Piece:
    """One vertex for each distinct triple of indices."""
    triples = corners.reshape(-1, 3)
    kept, faces = distinct_keys(triples[:, 0])
    for indices in triples.T[1:]:
        if (indices[kept][faces] != indices).any():
            kept, faces = distinct_keys((faces.astype(np.int64) << 32) + indices + 1)
    position, texcoord, normal = triples[kept].T

    def chosen(values: Array | None, indices: Array) -> Array | None:
        return None if values is None or (indices < 0).all() else np.where(indices[:, None] < 0, 0, values[indices])

    colors = chosen(vertices.colors, position)
    if colors is not None:
        colors = None if np.isnan(colors).all() else np.nan_to_num(colors, nan=0.8)
    return Piece(
        vertices.positions[position],
        faces.reshape(corners.shape[:2]),
        chosen(vertices.normals, normal),
        colors,
        chosen(vertices.texcoords, texcoord),
    )
