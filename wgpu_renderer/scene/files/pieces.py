"""The steps that all mesh formats share, from a reader's raw arrays to parts that can be drawn."""

import math
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError, LimitError, RendererWarning
from ...geometry.mesh import Mesh
from ...geometry.normals import with_normals
from ...geometry.transforms import Matrix4, scaling, translation
from ...limits import MAX_OBJECTS, MAX_TRIANGLES
from .parts import FaceNumbers, Part, Surface
from .winding import with_sound_winding

Array = NDArray[Any]

_ATTRIBUTES = ("positions", "normals", "colors", "texcoords")


class Piece(NamedTuple):
    """Primitives of one kind and material. The indices are in range; the numbers may be anything."""

    positions: Array
    faces: Array
    normals: Array | None = None
    colors: Array | None = None  # from 0 to 1
    texcoords: Array | None = None
    surface: Surface | None = None
    placements: tuple[Matrix4, ...] | None = None  # None: once, where it stands
    numbers: Array | None = None  # of its faces, among all of the file's. None: they follow the piece before

    def of_faces(self, chosen: Array) -> "Piece":
        return self._replace(faces=self.faces[chosen], numbers=None if self.numbers is None else self.numbers[chosen])

    def of_vertices(self, chosen: Array, faces: Array) -> "Piece":
        values = {name: getattr(self, name)[chosen] for name in _ATTRIBUTES if getattr(self, name) is not None}
        return self._replace(faces=faces, **values)

    def unshared(self) -> "Piece":
        """With a vertex for each corner."""
        return self.of_vertices(self.faces.ravel(), np.arange(self.faces.size).reshape(self.faces.shape))

    def with_face_colors(self, colors: Array | None) -> "Piece":
        if colors is None:
            return self
        if self.colors is not None and len(self.faces) and (colors == colors[0]).all():
            return self  # one colour for every face is an exporter's default
        return self.unshared()._replace(colors=np.repeat(colors, self.faces.shape[1], axis=0))


def warn(path: Path, message: str) -> None:
    warnings.warn(f"{path}: {message}", RendererWarning, stacklevel=2)


def check_primitive_count(count: int) -> None:
    if count > MAX_TRIANGLES:
        raise LimitError(f"{count:,} triangles, lines or points are more than the limit of {MAX_TRIANGLES:,}")


def check_object_count(count: int) -> None:
    if count > MAX_OBJECTS:
        raise LimitError(f"more than {MAX_OBJECTS:,} objects")


def color_fractions(values: Array) -> Array:
    """Colours from 0 to 1, where the format does not say whether they run to 1 or to 255."""
    return values / 255 if np.nanmax(values, initial=0) >= 2 else values


def finished_parts(pieces: list[Piece], crease_angle: float, path: Path) -> list[Part]:
    stated = sum(len(piece.faces) for piece in pieces)
    if not stated:
        raise InputError("there is nothing to draw in it: no triangles, lines or points")
    check_primitive_count(stated)
    pieces = [piece for piece in map(_without_broken_faces, _numbered(pieces)) if len(piece.faces)]
    if not pieces:
        raise InputError("there is nothing to draw in it: every face has a vertex that is infinite or not a number")
    if broken := stated - sum(len(piece.faces) for piece in pieces):
        warn(path, f"left out {broken:,} of {stated:,} faces, which have a vertex that is infinite or not a number")
    pieces = [_without_unused_vertices(piece) for piece in with_sound_winding(pieces)]

    # Pieces that stand together are rounded together, or cracks would open between them.
    shared_frame = _frame([piece.positions for piece in pieces])
    parts = []
    for piece in pieces:
        centre, scale = shared_frame if piece.placements is None else _frame([piece.positions])
        positions = piece.positions if scale == 1 and not centre.any() else (piece.positions - centre) / scale
        mesh = _mesh(piece._replace(positions=positions.astype(np.float32, copy=False)), crease_angle)
        surface = piece.surface
        if surface is not None and piece.texcoords is None:
            glow = surface.emission_texture
            is_plain = glow is not None and glow.pixels.shape[:2] == (1, 1)  # it needs no coordinates
            surface = surface._replace(texture=None, emission_texture=glow if is_plain else None)
        restore = translation(centre) @ scaling(scale)
        numbers = _compact(piece.numbers)
        parts += [Part(mesh, placement @ restore, surface, numbers) for placement in piece.placements or (np.eye(4),)]
    return parts


def _numbered(pieces: list[Piece]) -> Iterator[Piece]:
    first = 0
    for piece in pieces:
        end = first + len(piece.faces)
        yield piece._replace(numbers=np.arange(first, end)) if piece.numbers is None else piece
        first = end


def _compact(numbers: Array | None) -> FaceNumbers:
    assert numbers is not None
    first, last = int(numbers[0]), int(numbers[-1])
    return range(first, last + 1) if last - first + 1 == len(numbers) else numbers.astype(np.uint32)  # they only rise


def _without_broken_faces(piece: Piece) -> Piece:
    finite = np.abs(piece.positions) < np.float64(1e150)  # a square must be finite too
    return piece if finite.all() else piece.of_faces(np.asarray(finite[piece.faces].all(axis=(1, 2))))


def _without_unused_vertices(piece: Piece) -> Piece:
    used = np.zeros(len(piece.positions), bool)
    used[piece.faces] = True
    return piece if used.all() else piece.of_vertices(used, (np.cumsum(used) - 1)[piece.faces])


def _frame(point_sets: list[Array]) -> tuple[Array, float]:
    """A centre and a scale that bring the points within float32's reach. Ordinary meshes are left as they are."""
    low = np.min([[column.min() for column in points.T] for points in point_sets], axis=0).astype(np.float64)
    high = np.max([[column.max() for column in points.T] for points in point_sets], axis=0).astype(np.float64)
    centre, size = (low + high) / 2, float((high - low).max())
    scale = 2.0 ** round(math.log2(size)) if size > 1e6 or 0 < size < 1e-6 else 1.0
    return (centre if np.abs(centre).max() > 16 * size else np.zeros(3)), scale


def _mesh(piece: Piece, crease_angle: float) -> Mesh:
    colors, texcoords, normals = piece.colors, piece.texcoords, piece.normals
    if colors is not None:
        colors = np.clip(np.nan_to_num(colors), 0, 1)
        if piece.surface is not None and piece.surface.opacity < 1:
            alpha = colors[:, 3] if colors.shape[1] == 4 else np.ones(len(colors))
            colors = np.column_stack([colors[:, :3], alpha * piece.surface.opacity])
    if texcoords is not None:
        texcoords = np.where(np.abs(texcoords) < 1e30, texcoords, 0)
    usable = np.zeros(len(piece.positions), bool)
    if normals is not None:
        lengths = np.sqrt(np.einsum("ij,ij->i", normals, normals, dtype=np.float64))
        usable = np.isfinite(lengths) & (lengths > 0)
        normals = np.where(usable[:, None], normals / lengths[:, None], 0) if usable.any() else None
    mesh = Mesh(piece.positions, piece.faces, normals=normals, colors=colors, texcoords=texcoords)
    if usable.all() or piece.faces.shape[1] < 3:
        return mesh
    mended = with_normals(mesh, crease_angle)
    if normals is None:
        return mended
    # Some faces came with normals, and keep them.
    corners, new_corners = piece.faces.ravel(), mended.faces.ravel()
    assert mended.normals is not None
    mixed = np.where(usable[corners, None], normals[corners], mended.normals[new_corners])
    colors, texcoords = (None if values is None else values[corners] for values in (colors, texcoords))
    return Mesh(piece.positions[corners], normals=mixed, colors=colors, texcoords=texcoords)
