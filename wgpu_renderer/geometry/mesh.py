"""The public mesh."""

import functools
import warnings
import weakref
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, LimitError, RendererWarning
from ..limits import MAX_TRIANGLES
from .buffers import Geometry, Vertices
from .sharing import SharesArrays

MESH_ARRAYS = ("positions", "faces", "normals", "colors", "texcoords", "face_colors")

_SMALL = 30_000
_COARSEST = 1e-3  # of a mesh's size: rounding that would show
_BRIGHTEST = 2.0  # a float colour beyond this was meant to run to 255


class Mesh(SharesArrays):
    """Vertices with triangles (n, 3), lines (n, 2) or points (n, 1) over them. It never changes once made.

    With no `faces`, each three vertices are a triangle. Colours, of vertices or else of faces, are RGB or RGBA: floats
    from 0 to 1, or integers from 0 to 255. Texture coordinates have 1 to 3 components, and t = 0 is the bottom of a
    picture.
    """

    face_colors: NDArray[np.float32] | None = None

    def __init__(
        self,
        positions: ArrayLike,
        faces: ArrayLike | None = None,
        *,
        normals: ArrayLike | None = None,
        colors: ArrayLike | None = None,
        texcoords: ArrayLike | None = None,
        face_colors: ArrayLike | None = None,
    ) -> None:
        if colors is not None and face_colors is not None:
            raise InputError("a mesh cannot have both colors and face_colors")
        self.positions = _attribute("positions", positions, (3,), None)
        count = len(self.positions)
        if getattr(positions, "dtype", None) == np.float64 and count:
            _warn_if_coarse(np.asarray(positions), self.bounds)
        self._topology = _shared(_faces(_in_threes(count) if faces is None else faces, count))
        self.faces = self._topology.faces
        self.normals = None if normals is None else _attribute("normals", normals, (3,), count)
        self.colors = None if colors is None else _colors("colors", colors, count)
        self.texcoords = None if texcoords is None else _attribute("texcoords", texcoords, (1, 2, 3), count)
        if face_colors is not None:
            self.face_colors = _colors("face_colors", face_colors, len(self.faces))

    @staticmethod
    def from_points(positions: ArrayLike, colors: ArrayLike | None = None, normals: ArrayLike | None = None) -> "Mesh":
        """A point cloud. It is lit only if it has normals."""
        count = len(_attribute("positions", positions, (3,), None))
        return Mesh(positions, np.arange(count)[:, None], normals=normals, colors=colors)

    def replace(self, **changes: ArrayLike | None) -> "Mesh":
        """A mesh with some arrays changed, such as `positions` for the next frame of an animation."""
        arrays: dict[str, Any] = {name: getattr(self, name) for name in MESH_ARRAYS} | changes
        return Mesh(**arrays)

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
    def _topology(self) -> "SharedFaces":
        return _shared(self.faces)

    @functools.cached_property
    def _geometry(self) -> Geometry:
        vertices = Vertices.of(
            position=self.positions, normal=self.normals, color=self.colors, texcoord0=self.texcoords
        )
        return Geometry(vertices, self.faces, index_owner=self._topology)

    @functools.cached_property
    def _with_vertex_colors(self) -> "Mesh":
        assert self.face_colors is not None
        return unshared(self, np.repeat(self.face_colors, self.faces.shape[1], axis=0))

    @functools.cached_property
    def _fingerprint(self) -> bytes | int:
        """Equal for small meshes with equal contents, which can then be instances of one."""
        if len(self.positions) + len(self.faces) > _SMALL:
            return id(self)
        parts = [None if part is None else (part.shape, part.tobytes()) for part in self.__getstate__().values()]
        import hashlib  # which loads OpenSSL

        digest = hashlib.blake2b(repr([part and part[0] for part in parts]).encode(), digest_size=16)
        digest.update(b"".join(part[1] for part in parts if part))
        return digest.digest()

    def __getstate__(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in MESH_ARRAYS}

    def __repr__(self) -> str:
        kind = ("points", "lines", "triangles")[self.faces.shape[1] - 1]
        return f"<Mesh of {len(self.positions)} vertices and {len(self.faces)} {kind}>"


def with_stored_colors(mesh: Mesh, colors: ArrayLike | None) -> Mesh:
    """Give a new mesh the colours that another had. They have had their warning, if they needed one."""
    mesh.colors = None if colors is None else _attribute("colors", colors, (3, 4), len(mesh.positions))
    return mesh


def geometry_of(mesh: Mesh) -> Geometry:
    """The mesh as the GPU takes it: always the same object, so that it is uploaded once."""
    return mesh._geometry


def without_face_colors(mesh: Mesh) -> Mesh:
    """A mesh that looks the same, with colours at its vertices. Faces keep their order."""
    return mesh if mesh.face_colors is None else mesh._with_vertex_colors


def unshared(mesh: Mesh, colors: NDArray[np.float32]) -> Mesh:
    """With a vertex of its own for each corner of each face, and these colours for them."""
    corners = mesh.faces.ravel()
    return assembled(mesh, corners, np.arange(len(corners), dtype=np.uint32).reshape(mesh.faces.shape), colors=colors)


def assembled(mesh: Mesh, sources: NDArray[np.integer], faces: NDArray[np.uint32], **given: Any) -> Mesh:
    """New faces over a choice of a mesh's vertices. Nothing is checked, and the arrays are not copied."""
    result = Mesh.__new__(Mesh)
    for name in ("positions", "normals", "colors", "texcoords"):
        own = getattr(mesh, name)
        array = given[name] if name in given else None if own is None else own.take(sources, axis=0)
        if array is not None:
            array.flags.writeable = False
        setattr(result, name, array)
    faces.flags.writeable = False
    result._topology = _shared(faces)
    result.faces = result._topology.faces
    return result


class SharedFaces:
    """One object for all living meshes with equal faces, such as the frames of an animation.

    What depends on the faces alone is kept under it, so that moving the vertices does not make it again.
    """

    def __init__(self, faces: NDArray[np.uint32]) -> None:
        self.faces = faces
        self.notes: dict[str, Any] = {}


_known_faces: "weakref.WeakValueDictionary[Any, SharedFaces]" = weakref.WeakValueDictionary()


def _shared(faces: NDArray[np.uint32]) -> SharedFaces:
    key = faces.shape, faces[:: 1 + len(faces) // 64].tobytes()
    known = _known_faces.get(key)
    if known is None or not (known.faces is faces or np.array_equal(known.faces, faces)):
        known = _known_faces[key] = SharedFaces(faces)
    return known


def _warn_if_coarse(exact: NDArray[np.float64], bounds: NDArray[np.float64]) -> None:
    """For a mesh so far from its origin, as a survey in map coordinates is, that float32 spoils its shape."""
    reach = np.abs(bounds).max()
    if reach * 2.0**-24 <= _COARSEST * (bounds[1] - bounds[0]).max():
        return
    exact = exact[(np.abs(exact) < 1e38).all(axis=1)]
    error, size = np.abs(exact - exact.astype(np.float32)).max(), np.ptp(exact, axis=0).max()
    if error > _COARSEST * size > 0:
        warnings.warn(
            f"positions: float32 moves vertices by up to {error:.2g}, in a mesh {size:.2g} across and {reach:.2g} from "
            "its origin; subtract its centre from them, and give that as the node's position",
            RendererWarning,
            stacklevel=3,
        )


def _in_threes(count: int) -> NDArray[np.int64]:
    if count % 3:
        warnings.warn(
            f"a mesh has no faces, and its {count} vertices are no multiple of 3: give it faces, or use "
            "Mesh.from_points for a point cloud",
            RendererWarning,
            stacklevel=3,
        )
    return np.arange(count - count % 3).reshape(-1, 3)


def _colors(name: str, values: ArrayLike, count: int) -> NDArray[np.float32]:
    colors = _attribute(name, values, (3, 4), count)
    kind, most = np.asarray(values).dtype, float(np.fmax.reduce(colors, axis=None, initial=0.0))
    # Integers that are all 0 or 1, as in [(1, 0, 0), (0, 1, 0)], are meant as floats.
    if kind == np.uint8 or (kind.kind in "iu" and most > 1):
        full = 65535 if kind == np.uint16 and most > 255 else 255
        is_css = kind != np.uint8 and colors.shape[1] == 4 and (colors[:, 3] == 1).all()  # as in rgba(255, 0, 0, 1)
        colors = np.divide(colors, (full, full, full, 1) if is_css else full, dtype=np.float32)
        colors.flags.writeable = False
        if most > full:
            warnings.warn(f"{name}: integers run from 0 to 255, and these reach {most:g}", RendererWarning, 3)
    elif _BRIGHTEST < most < np.inf:
        cure = "divide them by 255, or give them as integers"
        warnings.warn(f"{name}: floats run from 0 to 1, and these reach {most:g}; {cure}", RendererWarning, 3)
    return colors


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
