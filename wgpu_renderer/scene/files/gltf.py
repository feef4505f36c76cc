"""glTF 2.0 and GLB: the default scene's meshes, where its nodes place them."""

from pathlib import Path

import numpy as np

from ...errors import InputError
from ...geometry.assembly import assemble
from .gltf_data import GltfData
from .gltf_ignored import ignored_features
from .gltf_materials import Finishes
from .gltf_nodes import Pose, Tree, morphed, skinned
from .gltf_schema import Document, Primitive, item
from .paths import naming
from .pieces import Array, Piece, check_object_count, check_primitive_count, warn

_WIDTHS = {"POSITION": (3,), "NORMAL": (3,), "COLOR_0": (3, 4), "indices": (1,)}
_CORNERS = {0: 1, 1: 2, 4: 3}  # of the modes that list their primitives one by one


def read(data: bytes, path: Path) -> list[Piece]:
    file = GltfData(data, path)
    tree, finishes = Tree(file), Finishes(file)
    poses = tree.poses()
    _check_size(file.document, {pose: sum(map(tree.copies, nodes)) for pose, nodes in poses.items()})
    pieces = []
    for pose, nodes in poses.items():
        placements = tuple(matrix for node in nodes for matrix in tree.placements(node))
        joints = None if pose.skin is None else tree.joint_matrices(pose.skin)
        for number, primitive in enumerate(file.document.meshes[pose.mesh].primitives):
            if "POSITION" in primitive.attributes:
                with naming(f"meshes[{pose.mesh}].primitives[{number}]"):
                    pieces.append(_piece(file, finishes, primitive, pose, joints)._replace(placements=placements))
    if ignored := ignored_features(file.json, tree.shown, {pose.mesh for pose in poses}) | finishes.ignored:
        warn(path, f"drawn without what is not supported: {', '.join(sorted(ignored))}")
    return pieces


def _check_size(document: Document, copies: dict[Pose, int]) -> None:
    """From the counts alone, before anything is decoded."""
    meshes = [(item(document.meshes, pose.mesh, "mesh"), count) for pose, count in copies.items()]
    check_object_count(sum(len(mesh.primitives) * count for mesh, count in meshes))
    total = 0
    for mesh, count in meshes:
        for primitive in mesh.primitives:
            index = primitive.attributes.get("POSITION") if primitive.indices is None else primitive.indices
            if index is not None and index < len(document.accessors):
                total += count * (document.accessors[index].count // _CORNERS.get(primitive.mode, 1))
    check_primitive_count(total)


def _piece(file: GltfData, finishes: Finishes, primitive: Primitive, pose: Pose, joints: Array | None) -> Piece:
    finish = finishes.of(primitive)
    texcoord_name = f"TEXCOORD_{finish.coordinates.set}"
    widths = _WIDTHS | {texcoord_name: (2,)}
    if joints is not None:
        widths |= {name: (4,) for name in primitive.attributes if name.startswith(("JOINTS_", "WEIGHTS_"))}
    wanted = {name: index for name, index in primitive.attributes.items() if name in widths and name != "indices"}
    arrays = file.arrays(wanted if primitive.indices is None else wanted | {"indices": primitive.indices}, primitive)
    count = len(arrays["POSITION"])
    for name, values in arrays.items():
        if values.shape[1] not in widths[name]:
            raise InputError(f"{name} has {values.shape[1]} components, and must have {widths[name][0]}")
        if name != "indices" and len(values) != count:
            raise InputError(f"inconsistent: {name} has {len(values):,} elements, and POSITION has {count:,}")
    faces = _faces(arrays.pop("indices", np.arange(count)).ravel(), primitive.mode, count)
    arrays = morphed(file, arrays | {"POSITION": arrays["POSITION"].astype(np.float32)}, primitive, pose.weights)
    if joints is not None:
        arrays, faces = skinned(arrays, faces, joints)
    return Piece(
        arrays["POSITION"],
        faces,
        arrays.get("NORMAL"),
        finish.colors(arrays["COLOR_0"]) if "COLOR_0" in arrays else None,
        finish.coordinates.applied(arrays[texcoord_name]) if texcoord_name in arrays else None,
        finish.surface,
    )


def _faces(indices: Array, mode: int, vertex_count: int) -> Array:
    if indices.dtype.kind not in "iu":
        raise InputError("its indices are not whole numbers")
    for extreme in (indices.min(), indices.max()):
        if not 0 <= extreme < vertex_count:
            raise InputError(f"there is no vertex {extreme}; it has {vertex_count:,}, counted from 0")
    corners = _CORNERS.get(mode)
    if corners is None:  # glTF numbers its modes as OpenGL does
        return indices[assemble(mode, np.array([0]), np.array([len(indices)])).indices]
    if len(indices) % corners:
        raise InputError(f"inconsistent: {len(indices):,} vertices are not a multiple of {corners}")
    return indices.reshape(-1, corners)
