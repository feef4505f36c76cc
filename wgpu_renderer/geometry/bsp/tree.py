"""The public BSP tree."""

import numbers
import os

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...errors import InputError
from ..mesh import Mesh, with_stored_colors, without_face_colors
from .building import build, check_primitive_count
from .file import read_tree, write_tree
from .pieces import Pieces, mix, padded


class BspTree:
    """A mesh cut so that its faces have a right order, far to near, from every viewpoint.

    Of `tries` trees from the random `seed`, the one with the fewest cuts is kept. `mesh` is the cut mesh, and
    `sources` has, for each of its faces, the given face that it is part of. Faces that cannot show are left out:
    those with no area or length, or with a corner that is not finite.
    """

    def __init__(self, mesh: Mesh, *, tries: int = 3, seed: int = 0) -> None:
        if not isinstance(mesh, Mesh):
            raise InputError(f"mesh: must be a Mesh, not {type(mesh).__name__}")
        for name, value, least in (("tries", tries, 1), ("seed", seed, 0)):
            if not isinstance(value, numbers.Integral) or value < least:
                raise InputError(f"{name}: {value!r} is not a whole number of at least {least}")
        check_primitive_count(len(mesh.faces))
        mesh = without_face_colors(mesh)
        faces = padded(mesh.faces)
        sizes = np.full(len(faces), mesh.faces.shape[1])
        with np.errstate(invalid="ignore"):  # a signalling NaN
            primitives = mesh.positions[faces].astype(np.float64)
        self._nodes, pieces = build(primitives, sizes, tries, seed)
        self.mesh = _cut_mesh(mesh, faces, pieces)
        self.sources = pieces.sources

    @property
    def node_count(self) -> int:
        return len(self._nodes)

    @property
    def depth(self) -> int:
        """The nodes on the longest way down from the root."""
        return self._nodes.depth

    def order(self, eye: ArrayLike) -> NDArray[np.int64]:
        """The numbers of `mesh.faces`, far to near. Faces in one plane keep the order in which they were given.

        `eye` is (x, y, z) in the mesh's space. An orthographic eye is (x, y, z, 0), the direction towards it.
        """
        try:
            point = np.array(eye, np.float64)
        except (TypeError, ValueError):
            point = np.zeros(0)
        if point.shape not in ((3,), (4,)) or not np.isfinite(point).all() or not np.append(point, 1)[:4].any():
            raise InputError(f"eye: {eye!r} is neither a finite place (x, y, z) nor a direction (x, y, z, 0)")
        point = np.append(point, 1.0)[:4]
        return self._nodes.order(-point if point[3] < 0 else point)

    def save(self, path: str | os.PathLike[str]) -> None:
        write_tree(path, self._nodes, self.mesh, self.sources)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "BspTree":
        tree = cls.__new__(cls)
        tree._nodes, tree.mesh, tree.sources = read_tree(path)
        return tree

    def __repr__(self) -> str:
        return f"<BspTree of {self.node_count} nodes, {self.depth} deep, over {len(self.sources)} faces>"


def _cut_mesh(mesh: Mesh, faces: NDArray[np.uint32], pieces: Pieces) -> Mesh:
    """The mesh's own vertices, followed by those that cuts made."""
    parents = faces[pieces.corner_sources()]
    is_new = pieces.is_new()
    own = parents[np.arange(len(parents)), pieces.shares.argmax(axis=1)]
    vertices = np.where(is_new, len(mesh.positions) + np.cumsum(is_new) - 1, own)
    attributes = {
        name: np.vstack([values, mix(values, parents[is_new], pieces.shares[is_new])])
        for name in ("positions", "normals", "colors", "texcoords")
        if (values := getattr(mesh, name)) is not None
    }
    colors = attributes.pop("colors", None)
    return with_stored_colors(Mesh(faces=vertices[pieces.indices[:, : mesh.faces.shape[1]]], **attributes), colors)
