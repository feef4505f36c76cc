"""The public mesh."""

import functools
import hashlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, LimitError
from ..limits import MAX_TRIANGLES
from .buffers import Geometry, Vertices

_SMALL = 30_000


class Mesh:
    """Vertices with triangles (n, 3), lines (n, 2) or points (n, 1) over them. It never changes once made.

    With no `faces`, each three vertices are a triangle. Colours are RGB or RGBA, as floats from 0 to 1 or as uint8.
    Texture coordinates have 1 to 3 components, and t = 0 is the bottom of a picture.
    """

    def __init__(
        self,
        positions: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        normals: ArrayLike | None = None,
        colors: ArrayLike | None = None,
        texcoords: ArrayLike | None = None,
    ) -> None:
        self.positions = _attribute("positions", positions, (3,), None)
        count = len(self.positions)
        self.faces = _faces(np.arange(count - count % 3).reshape(-1, 3) if faces is None else faces, count)
        if isinstance(colors, np.ndarray) and colors.dtype == np.uint8:
            colors = colors / np.float32(255)
        self.normals = None if normals is None else _attribute("normals", normals, (3,), count)
        self.colors = None if colors is None else _attribute("colors", colors, (3, 4), count)
        self.texcoords = None if texcoords is None else _attribute("texcoords", texcoords, (1, 2, 3), count)

    @functools.cached_property
    def bounds(self) -> NDArray[np.float64]:
        """The least and the greatest corner, leaving out vertices that are not finite."""
        points = self.positions
        if not np.isfinite(points).all():
            points = points[np.isfinite(points).all(axis=1)]
        if not len(points):
            return np.zeros((2, 3))
        return np.array([[column.min(), column.max()] for column in points.T], np.float64).T

    @functools.cached_property
    def _geometry(self) -> Geometry:
        vertices = Vertices.of(
            position=self.positions, normal=self.normals, color=self.colors, texcoord0=self.texcoords
        )
        return Geometry(vertices, self.faces)

    @functools.cached_property
    def _fingerprint(self) -> bytes | int:
        """Equal for small meshes with equal contents, which can then be instances of one."""
        if len(self.positions) + len(self.faces) > _SMALL:
            return id(self)
        parts = [None if part is None else (part.shape, part.tobytes()) for part in self.__getstate__().values()]
        digest = hashlib.blake2b(repr([part and part[0] for part in parts]).encode(), digest_size=16)
        digest.update(b"".join(part[1] for part in parts if part))
        return digest.digest()

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("positions", "faces", "normals", "colors", "texcoords")}

    def __repr__(self) -> str:
        kind = ("points", "lines", "triangles")[self.faces.shape[1] - 1]
        return f"<Mesh of {len(self.positions)} vertices and {len(self.faces)} {kind}>"


def geometry_of(mesh: Mesh) -> Geometry:
    """The mesh as the GPU takes it: always the same object, so that it is uploaded once."""
    return mesh._geometry


def _attribute(name: str, values: ArrayLike, sizes: tuple[int, ...], count: int | None) -> NDArray[np.float32]:
    try:
        with np.errstate(over="ignore"):
            array = np.array(values, np.float32, order="C")
    except (TypeError, ValueError):
        raise InputError(f"{name}: not an array of numbers") from None
    if array.size == 0:
        array = array.reshape(0, sizes[-1])
    if array.ndim != 2 or array.shape[1] not in sizes or count not in (None, len(array)):
        wanted = f"({'n' if count is None else count}, {' or '.join(map(str, sizes))})"
        raise InputError(f"{name}: the shape is {array.shape}, and must be {wanted}")
    array.flags.writeable = False
    return array


def _faces(values: ArrayLike, vertex_count: int) -> NDArray[np.uint32]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError("faces: all must have the same number of corners") from None
    if array.size == 0:
        return np.zeros((0, 3), np.uint32)
    if array.ndim != 2 or array.shape[1] > 3 or array.dtype.kind not in "iu":
        raise InputError(f"faces: {array.dtype} of shape {array.shape}; must be integers of shape (n, 1, 2 or 3)")
    if len(array) > MAX_TRIANGLES:
        raise LimitError(f"faces: {len(array):,} are more than the limit of {MAX_TRIANGLES:,}")
    for index in (array.min(), array.max()):
        if not 0 <= index < vertex_count:
            raise InputError(f"faces: there is no vertex {index} among {vertex_count}")
    faces = np.array(array, np.uint32, order="C")
    faces.flags.writeable = False
    return faces
