"""What a PLY file's elements mean: points, polygons, strips and edges, with colours and a texture."""

import re
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...geometry.assembly import TRIANGLE_STRIP, assemble
from .parts import Surface, SurfaceTexture
from .pieces import Array, Piece, color_fractions, warn
from .ply_tables import Column, Table, read_tables
from .polygons import triangulate
from .references import Pictures

_TEXCOORDS = (("s", "t"), ("u", "v"), ("texture_u", "texture_v"), ("texture_s", "texture_t"))
_COLORS = (("red", "green", "blue"), ("diffuse_red", "diffuse_green", "diffuse_blue"), ("r", "g", "b"))
_CONSTANT_HARMONIC = 0.28209479  # the spherical harmonic of degree 0
_FAINT_LOGIT = -2.2  # a splat's opacity of 0.1
_TEXTURE_FILE = re.compile(r"\s*comment\s+texturefile\s+(.*\S)", re.IGNORECASE)


def read(data: bytes, path: Path) -> list[Piece]:
    tables, comments = read_tables(data)
    table = tables.get("vertex", {})
    positions = _stacked(table, ("x", "y", "z"))
    if positions is None:
        raise InputError("there are no vertices with x, y and z in it")
    points = np.arange(len(positions))[:, None]
    vertices = Piece(
        positions, points, _stacked(table, ("nx", "ny", "nz")), _colors(table, path), _stacked(table, *_TEXCOORDS)
    )
    pieces = []
    if "face" in tables:
        pieces += _textured(*_faces(vertices, tables["face"], path), comments, path)
    if "tristrips" in tables:
        pieces += _textured(_strips(vertices, _index_list(tables["tristrips"])), None, comments, path)
    if (edges := _stacked(tables.get("edge", {}), ("vertex1", "vertex2"))) is not None:
        lines = vertices._replace(faces=_indices(edges, len(positions)))
        pieces.append(lines.with_face_colors(_colors(tables["edge"], path)))
    return pieces or [vertices]


def _stacked(table: Table, *spellings: tuple[str, ...]) -> Array | None:
    for names in spellings:
        if all(name in table and table[name].sizes is None for name in names):
            values = np.column_stack([table[name].values for name in names])
            return values if values.dtype == np.float32 else values.astype(np.float64)
    return None


def _colors(table: Table, path: Path) -> Array | None:
    for names in _COLORS:
        if (rgb := _stacked(table, names)) is not None:
            rgb = _fractions(rgb, table[names[0]])
            alpha = _alpha(table, path)
            return rgb if alpha is None else np.hstack([rgb, alpha])
    harmonics = _stacked(table, ("f_dc_0", "f_dc_1", "f_dc_2"))  # of Gaussian splats
    if harmonics is None:
        return None
    logits = _stacked(table, ("opacity",))
    if logits is not None and (faint := int((logits < _FAINT_LOGIT).sum())):
        warn(path, f"Gaussian splats are drawn as opaque points of one size, though {faint:,} of them are nearly clear")
    return 0.5 + _CONSTANT_HARMONIC * harmonics


def _alpha(table: Table, path: Path) -> Array | None:
    alpha = _stacked(table, ("alpha",), ("diffuse_alpha",))
    if alpha is None or not alpha.any():  # some scanners write zero throughout, and mean nothing by it
        return None
    column = table.get("alpha") or table["diffuse_alpha"]
    fractions = _fractions(alpha, column)
    are_whole = column.type.kind != "f" or alpha.max() >= 2
    if are_whole and fractions.max() < (0.25 if np.ptp(alpha) else 0.05):
        warn(path, f"drawn opaque: its alpha is at most {alpha.max():g} of 255, and looks like labels")
        return None
    return fractions


def _fractions(values: Array, column: Column) -> Array:
    if column.type.kind == "f":
        return color_fractions(values)
    return values / (65535 if column.type.itemsize > 1 and values.max() > 255 else 255)


def _index_list(table: Table) -> Column:
    for name in ("vertex_indices", "vertex_index"):
        if name in table and table[name].sizes is not None:
            return table[name]
    raise InputError("the faces have no list called 'vertex_indices'")


def _indices(values: Array, vertex_count: int) -> Array:
    good = (values >= 0) & (values < vertex_count)
    if values.dtype.kind == "f":
        good &= values == np.floor(values)
    if not good.all():
        raise InputError(f"there is no vertex {values[~good][0]:.15g}; the file has {vertex_count:,}, counted from 0")
    return values.astype(np.intp)


def _faces(vertices: Piece, table: Table, path: Path) -> tuple[Piece, Array | None]:
    """The triangles, and each one's texture number."""
    listed = _index_list(table)
    assert listed.sizes is not None
    indices = _indices(listed.values, len(vertices.positions))
    corners, owners = triangulate(vertices.positions, indices, listed.sizes)
    piece = vertices._replace(faces=indices[corners])
    texcoords = table.get("texcoord")
    if texcoords is not None and texcoords.sizes is not None and texcoords.sizes.any():
        if ((texcoords.sizes != 0) & (texcoords.sizes != 2 * listed.sizes)).any():
            raise InputError("a face's 'texcoord' list must have two numbers for each corner")
        of_corners = np.zeros((len(indices), 2))
        of_corners[np.repeat(texcoords.sizes > 0, listed.sizes)] = texcoords.values.reshape(-1, 2)
        piece = piece.unshared()._replace(texcoords=of_corners[corners.ravel()])
    colors, numbers = _colors(table, path), _stacked(table, ("texnumber",))
    return (
        piece.with_face_colors(None if colors is None else colors[owners]),
        None if numbers is None else numbers[owners, 0],
    )


def _strips(vertices: Piece, listed: Column) -> Piece:
    assert listed.sizes is not None
    values = np.insert(listed.values.astype(np.float64), np.cumsum(listed.sizes), -1)
    ends = np.flatnonzero(values == -1)
    starts = np.r_[0, ends[:-1] + 1]
    corners = assemble(TRIANGLE_STRIP, starts, ends - starts).indices
    return vertices._replace(faces=_indices(values[corners], len(vertices.positions)))


def _textured(piece: Piece, numbers: Array | None, comments: list[str], path: Path) -> list[Piece]:
    names = [match[1] for match in map(_TEXTURE_FILE.match, comments) if match]
    if piece.texcoords is None or not names:
        return [piece]
    numbers = np.zeros(len(piece.faces)) if numbers is None else numbers
    pictures, white = Pictures(), (1.0, 1.0, 1.0)
    piece = piece._replace(numbers=np.arange(len(piece.faces)))
    pieces = [piece.of_faces(~np.isin(numbers, range(len(names))))]
    for number, name in enumerate(names):
        pixels = pictures.named(path, name)
        surface = None if pixels is None else Surface(name, white, white, texture=SurfaceTexture(pixels))
        pieces.append(piece.of_faces(numbers == number)._replace(surface=surface))
    return pieces
