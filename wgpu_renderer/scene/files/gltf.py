"""glTF 2.0 and GLB: the default scene's meshes, where its nodes place them."""

from collections import defaultdict
from pathlib import Path

import numpy as np
from trimesh.transformations import quaternion_matrix

from ...errors import InputError
from ...geometry.assembly import assemble
from ...geometry.transforms import Matrix4, scaling, translation
from .gltf_data import GltfData
from .gltf_materials import Finishes
from .gltf_schema import Document, Node, Primitive, item
from .paths import naming
from .pieces import Piece, check_primitive_count

_WIDTHS = {"POSITION": (3,), "NORMAL": (3,), "COLOR_0": (3, 4), "indices": (1,)}


def read(data: bytes, path: Path) -> list[Piece]:
    file = GltfData(data, path)
    finishes = Finishes(file)
    pieces, drawn = [], 0
    for index, placements in _placements(file.document).items():
        for number, primitive in enumerate(item(file.document.meshes, index, "mesh").primitives):
            if "POSITION" in primitive.attributes:
                with naming(f"meshes[{index}].primitives[{number}]"):
                    pieces.append(_piece(file, finishes, primitive)._replace(placements=tuple(placements)))
                drawn += len(pieces[-1].faces) * len(placements)
                check_primitive_count(drawn)
    return pieces


def _placements(document: Document) -> dict[int, list[Matrix4]]:
    """For each mesh that is shown, its transforms."""
    if not document.nodes:
        return {index: [np.eye(4)] for index in range(len(document.meshes))}
    if document.scenes:
        roots = item(document.scenes, document.scene, "scene").nodes
    else:
        children = {child for node in document.nodes for child in node.children}
        roots = tuple(index for index in range(len(document.nodes)) if index not in children) or (0,)
    placements = defaultdict(list)
    waiting: list[tuple[int, Matrix4]] = [(root, np.eye(4)) for root in reversed(roots)]
    seen = set()
    while waiting:
        index, parent = waiting.pop()
        if index in seen:
            raise InputError(f"nodes[{index}] is its own ancestor or has two parents; nodes must form trees")
        seen.add(index)
        node = item(document.nodes, index, "node")
        matrix = parent @ _matrix(node)
        if not (np.abs(matrix) < 1e100).all():
            raise InputError(f"nodes[{index}]: its transform is too large to use")
        if node.mesh is not None:
            placements[node.mesh].append(matrix)
        waiting += [(child, matrix) for child in reversed(node.children)]
    return placements


def _matrix(node: Node) -> Matrix4:
    if node.matrix is not None:
        return np.vstack([np.reshape(node.matrix, (4, 4)).T[:3], (0, 0, 0, 1)])
    return translation(node.translation) @ quaternion_matrix(np.roll(node.rotation, 1)) @ scaling(node.scale)


def _piece(file: GltfData, finishes: Finishes, primitive: Primitive) -> Piece:
    finish = finishes[primitive.material]
    texcoord_name = f"TEXCOORD_{finish.texcoord_set}"
    widths = _WIDTHS | {texcoord_name: (2,)}
    wanted = {name: index for name, index in primitive.attributes.items() if name in widths and name != "indices"}
    arrays = file.arrays(primitive, wanted if primitive.indices is None else wanted | {"indices": primitive.indices})
    count = len(arrays["POSITION"])
    for name, values in arrays.items():
        if values.shape[1] not in widths[name]:
            raise InputError(f"{name} has {values.shape[1]} components, and must have {widths[name][0]}")
        if name != "indices" and len(values) != count:
            raise InputError(f"inconsistent: {name} has {len(values):,} elements, and POSITION has {count:,}")

    indices = arrays.get("indices", np.arange(count)).ravel()
    if indices.dtype.kind not in "iu":
        raise InputError("its indices are not whole numbers")
    for extreme in (indices.min(), indices.max()):
        if not 0 <= extreme < count:
            raise InputError(f"there is no vertex {extreme}; it has {count:,}, counted from 0")
    corners = {0: 1, 1: 2, 4: 3}.get(primitive.mode)
    if corners is None:  # glTF numbers its modes as OpenGL does
        faces = indices[assemble(primitive.mode, np.array([0]), np.array([len(indices)])).indices]
    elif len(indices) % corners:
        raise InputError(f"inconsistent: {len(indices):,} vertices are not a multiple of {corners}")
    else:
        faces = indices.reshape(-1, corners)
    return Piece(
        arrays["POSITION"].astype(np.float32),
        faces,
        arrays.get("NORMAL"),
        finish.colors(arrays["COLOR_0"]) if "COLOR_0" in arrays else None,
        finish.texcoords(arrays[texcoord_name]) if texcoord_name in arrays else None,
        finish.surface,
    )
