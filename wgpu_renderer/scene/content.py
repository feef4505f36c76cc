"""What an object can show: a mesh, a shape, a mesh file or a volume."""

import dataclasses
import functools
import inspect
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import numpy as np

from ..errors import InputError, LimitError
from ..geometry.mesh import MESH_ARRAYS, Mesh
from ..geometry.normals import DEFAULT_CREASE_ANGLE
from ..geometry.shapes import SHAPES
from ..geometry.transforms import Matrix4, corners_of, scaling, translation
from ..limits import MAX_TRIANGLES
from .checks import Angle, OneOf, Positive, shown
from .colors import BRIGHTEST
from .fields import Fields, as_table, inside, unknown_key
from .from_trimesh import is_trimesh, mesh_of
from .material import Material
from .sources import array_of, is_name, locate, once, read_array, reading
from .texture import Texture
from .volume import Volume

if TYPE_CHECKING:
    from .files.parts import FaceNumbers, Surface, SurfaceTexture


class Piece(NamedTuple):
    mesh: Mesh
    transform: Matrix4
    material: Material | None
    numbers: "FaceNumbers | None" = None


@dataclasses.dataclass(unsafe_hash=True, repr=False)
class MeshFile(Fields):
    """A mesh file with its materials. With `size`, it is centred and its longest side is that long.

    Triangles that have no normals are smooth across edges that bend less than `crease_angle`.
    """

    frozen, shorthand = True, "file"

    file: Annotated[Any, locate]
    crease_angle: Angle = DEFAULT_CREASE_ANGLE
    size: Positive | None = None

    def __post_init__(self) -> None:
        vars(self)["read"] = once(_read_pieces, self.file, self.crease_angle)

    @functools.cached_property
    def _pieces(self) -> list[Piece]:
        pieces: list[Piece] = vars(self)["read"]
        if self.size is None:
            return pieces
        corners = np.concatenate([corners_of(mesh.bounds) @ at[:3, :3].T + at[:3, 3] for mesh, at, *_ in pieces])
        low, high = corners.min(axis=0), corners.max(axis=0)
        fit = scaling(self.size / ((high - low).max() or self.size)) @ translation(-(low + high) / 2)
        return [piece._replace(transform=fit @ piece.transform) for piece in pieces]


Content = Mesh | MeshFile | Volume


def _read_pieces(path: Path, crease_angle: float) -> list[Piece]:
    from .files.meshes import read_mesh_file

    pictures: dict[int, Any] = {}
    materials: dict[tuple[int, bool], Material] = {}
    rewound = functools.cache(_wound_with_its_normals)  # instances must go on sharing a mesh
    pieces = []
    for mesh, transform, surface, numbers in read_mesh_file(path, crease_angle):
        key = id(surface), mesh.colors is not None
        if surface is not None and key not in materials:
            materials[key] = _material(surface, key[1], pictures)
        shown = rewound(mesh) if surface is None or surface.two_sided else mesh
        pieces.append(Piece(shown, transform, materials.get(key), numbers))
    return pieces


def _wound_with_its_normals(mesh: Mesh) -> Mesh:
    """Some exporters wind clockwise. Two-sided lighting would turn such a mesh's normals away, and leave it dark."""
    if mesh.normals is None or mesh.faces.shape[1] != 3:
        return mesh
    a, b, c = mesh.positions[mesh.faces.T]
    across = np.cross(b - a, c - a)
    agreeing = sum(np.sign(np.einsum("ij,ij->i", across, mesh.normals[corner])) for corner in mesh.faces.T)
    # A face whose own corners disagree, as at a sharp edge with smooth normals, goes with most of the mesh.
    backwards = np.where(np.abs(agreeing) == 3, agreeing < 0, np.sign(agreeing).sum() < 0)
    if not backwards.any():
        return mesh
    faces = np.where(backwards[:, None], mesh.faces[:, ::-1], mesh.faces)
    return Mesh(mesh.positions, faces, normals=mesh.normals, colors=mesh.colors, texcoords=mesh.texcoords)


def _material(surface: "Surface", colored: bool, pictures: dict[int, Any]) -> Material:
    same = ("name", "ambient", "diffuse", "specular", "emission", "shininess", "lit", "alpha_cutoff")
    return Material(
        **{name: getattr(surface, name) for name in same},
        opacity=1.0 if colored else surface.opacity,
        texture=_texture(surface.texture, pictures),
        emission_texture=_texture(surface.emission_texture, pictures),
        cull=None if surface.two_sided else "back",
    )


def _texture(source: "SurfaceTexture | None", pictures: dict[int, Any]) -> Texture | None:
    if source is None:
        return None
    mipmapped = {"linear": "trilinear", "nearest": "nearest-mipmap"}[source.filter]
    image = pictures.get(id(source.pixels), source.pixels)
    texture = Texture.of(
        {"image": image, "wrap": source.wrap, "filter": mipmapped if source.mipmaps else source.filter}
    )
    pictures[id(source.pixels)] = texture.image
    return texture


def shape_of(value: Any) -> Mesh:
    """From a name, or a table with a `kind` and the shape's settings."""
    kinds = OneOf(tuple(SHAPES))
    if isinstance(value, str):
        return SHAPES[kinds(value)]()
    settings = as_table(value)
    if "kind" not in settings:
        raise InputError('the key "kind" is missing')
    with inside("kind"):
        make = SHAPES[kinds(settings.pop("kind"))]
    known = inspect.signature(make).parameters
    for key in settings:
        if key not in known:
            raise unknown_key(key, known)
    shape, current = make(**settings), reading.get()
    if current is not None and shape not in current.shapes:  # a few lines must not ask for all the memory
        current.shapes.add(shape)
        current.triangles += len(shape.faces)
        if current.triangles > MAX_TRIANGLES:
            raise LimitError(f"the shapes so far have more triangles than the limit of {MAX_TRIANGLES:,}")
    return shape


def content_of(value: Any) -> Content:
    if isinstance(value, Content):
        return value
    if is_trimesh(value):
        return mesh_of(value)
    if isinstance(value, str) and value in SHAPES:
        return shape_of(value)
    if is_name(value) or (isinstance(value, Mapping) and "file" in value):
        return MeshFile.of(value)
    if not isinstance(value, Mapping):
        raise InputError(f"{shown(value)} is not a mesh, a file name or a table")
    arrays: dict[str, Any] = {}
    for key, given in value.items():
        if key not in MESH_ARRAYS:
            raise unknown_key(key, ("file", *MESH_ARRAYS))
        with inside(key):
            arrays[key] = once(read_array, locate(given)) if is_name(given) else array_of(given)
        if key == "colors" and reading.get() and not is_name(given) and arrays[key].max(initial=0) <= BRIGHTEST:
            arrays[key] = arrays[key].astype(float)  # `save` has written the float 2.0 as 2
    if "positions" not in arrays:
        raise InputError('it needs the key "file" or "positions"')
    if all(map(is_name, value.values())):
        return once(_mesh_of_files, *((key, locate(name)) for key, name in value.items()))
    return Mesh(**arrays)


def _mesh_of_files(*files: tuple[str, Path]) -> Mesh:
    return Mesh(**{key: once(read_array, path) for key, path in files})
