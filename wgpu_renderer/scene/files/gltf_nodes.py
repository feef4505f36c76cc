"""Where a glTF file's nodes put its meshes, and how skins and morph targets shape them before any animation."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry.transforms import Matrix4
from .gltf_data import GltfData
from .gltf_schema import Node, Primitive, item
from .paths import naming
from .pieces import Array

_INSTANCE_DEFAULTS = {"TRANSLATION": (0, 0, 0), "ROTATION": (0, 0, 0, 1), "SCALE": (1, 1, 1)}


class Pose(NamedTuple):
    """A mesh in one shape. Nodes with the same pose share its vertices."""

    mesh: int
    skin: int | None = None
    weights: tuple[float, ...] = ()  # of the morph targets


class Tree:
    def __init__(self, file: GltfData) -> None:
        self._file, self._document = file, file.document
        self._parents = {child: index for index, node in enumerate(file.document.nodes) for child in node.children}
        self._worlds: dict[int | None, Matrix4] = {None: np.eye(4)}
        self.shown = self._walk()

    def poses(self) -> dict[Pose, list[int | None]]:
        """The nodes that show each pose. A file without nodes shows each mesh once, as the node None."""
        meshes = self._document.meshes
        if not self._document.nodes:
            return {Pose(index, None, mesh.weights): [None] for index, mesh in enumerate(meshes)}
        poses: dict[Pose, list[int | None]] = defaultdict(list)
        for index in self.shown:
            if (node := self._document.nodes[index]).mesh is not None:
                weights = node.weights or item(meshes, node.mesh, "mesh").weights
                poses[Pose(node.mesh, node.skin if self._is_skinned(node) else None, weights)].append(index)
        return poses

    def copies(self, index: int | None) -> int:
        accessors = self._instance_accessors(index).values()
        return max((item(self._document.accessors, each, "accessor").count for each in accessors), default=1)

    def placements(self, index: int | None) -> Array:
        """(copies, 4, 4). Its joints alone place a skinned mesh."""
        is_skinned = index is not None and self._is_skinned(self._document.nodes[index])
        world = self._world(None if is_skinned else index)
        if not (accessors := self._instance_accessors(index)):
            return world[None]
        with naming(f"nodes[{index}]: its instances"):
            arrays, count = self._file.arrays(accessors), self.copies(index)
            for name, values in arrays.items():
                if values.shape != (count, len(_INSTANCE_DEFAULTS[name])):
                    raise InputError(f"{name} must have {count:,} elements of {len(_INSTANCE_DEFAULTS[name])} numbers")
            parts = (arrays.get(name, np.tile(usual, (count, 1))) for name, usual in _INSTANCE_DEFAULTS.items())
            return _usable(world @ _composed(*parts))

    def joint_matrices(self, index: int) -> Array:
        """For each joint, from the mesh's space to the world's."""
        skin = item(self._document.skins, index, "skin")
        with naming(f"skins[{index}]"):
            worlds = np.array([self._world(joint) for joint in skin.joints]).reshape(-1, 4, 4)
            if skin.inverse_bind_matrices is None:
                return worlds
            (inverses,) = self._file.arrays({"inverseBindMatrices": skin.inverse_bind_matrices}).values()
            if inverses.shape[1] != 16 or len(inverses) < len(worlds):
                raise InputError(f"inverseBindMatrices must have a MAT4 for each of its {len(worlds):,} joints")
            return worlds @ inverses[: len(worlds)].reshape(-1, 4, 4).transpose(0, 2, 1)

    def _is_skinned(self, node: Node) -> bool:
        if node.skin is None or node.mesh is None:
            return False
        return any("JOINTS_0" in each.attributes for each in item(self._document.meshes, node.mesh, "mesh").primitives)

    def _instance_accessors(self, index: int | None) -> dict[str, int]:
        instancing = None if index is None else self._document.nodes[index].extensions.instancing
        stated = instancing.attributes if instancing else {}
        return {name: accessor for name, accessor in stated.items() if name in _INSTANCE_DEFAULTS}

    def _walk(self) -> list[int]:
        """The visible nodes of the default scene, parents first."""
        document = self._document
        if not document.nodes:
            return []
        if document.scenes:
            roots = item(document.scenes, document.scene, "scene").nodes
        else:
            roots = tuple(index for index in range(len(document.nodes)) if index not in self._parents) or (0,)
        waiting: list[tuple[int, int | None]] = [(root, None) for root in reversed(roots)]
        shown = []
        while waiting:
            index, parent = waiting.pop()
            if index in self._worlds:
                raise InputError(f"nodes[{index}] is its own ancestor or has two parents; nodes must form trees")
            node = self._place(index, parent)
            if node.extensions.visibility.visible:
                shown.append(index)
                waiting += [(child, index) for child in reversed(node.children)]
        return shown

    def _world(self, index: int | None) -> Matrix4:
        """Also of a joint that the scene does not list."""
        unplaced, above = [], index
        while above is not None and above not in self._worlds:
            unplaced.append(above)
            above = self._parents.get(above)
            if len(unplaced) > len(self._document.nodes):
                raise InputError(f"nodes[{index}] is its own ancestor; nodes must form trees")
        for each in reversed(unplaced):
            self._place(each, self._parents.get(each))
        return self._worlds[index]

    def _place(self, index: int, parent: int | None) -> Node:
        node = item(self._document.nodes, index, "node")
        if node.matrix is not None:
            local = np.vstack([np.reshape(node.matrix, (4, 4)).T[:3], (0, 0, 0, 1)])
        else:
            local = _composed(*(np.array([part], float) for part in (node.translation, node.rotation, node.scale)))[0]
        with naming(f"nodes[{index}]"):
            self._worlds[index] = _usable(self._worlds[parent] @ local)
        return node


def _usable(matrices: Array) -> Array:
    if not (np.abs(matrices) < 1e100).all():
        raise InputError("its transform is too large to use")
    return matrices


def _composed(translations: Array, rotations: Array, scales: Array) -> Array:
    """(count, 4, 4), from rows of each. The rotations are quaternions (x, y, z, w) of any length."""
    rotations = rotations.astype(np.float64)
    x, y, z, w = (rotations * np.sqrt(2 / np.maximum((rotations**2).sum(axis=1, keepdims=True), 1e-300))).T
    turns = [
        [1 - y * y - z * z, x * y - z * w, x * z + y * w],
        [x * y + z * w, 1 - x * x - z * z, y * z - x * w],
        [x * z - y * w, y * z + x * w, 1 - x * x - y * y],
    ]
    matrices = np.zeros((len(x), 4, 4))
    matrices[:, :3, :3] = np.array(turns).transpose(2, 0, 1) * scales[:, None]
    matrices[:, :3, 3], matrices[:, 3, 3] = translations, 1
    return matrices


def morphed(
    file: GltfData, arrays: dict[str, Array], primitive: Primitive, weights: tuple[float, ...]
) -> dict[str, Array]:
    arrays = dict(arrays)
    for number, (target, weight) in enumerate(zip(primitive.targets, weights)):
        wanted = {name: index for name, index in target.items() if name in arrays}
        if not (weight and wanted):
            continue
        with naming(f"targets[{number}]"):
            for name, shifts in file.arrays(wanted).items():
                count, width = arrays[name].shape
                if len(shifts) != count or shifts.shape[1] > width:
                    raise InputError(f"inconsistent: {name} does not have the primitive's {count:,} elements")
                arrays[name] = arrays[name] + weight * np.pad(shifts, [(0, 0), (0, width - shifts.shape[1])])
    return arrays


def skinned(arrays: dict[str, Array], faces: Array, joints: Array) -> tuple[dict[str, Array], Array]:
    """Linear blend skinning. A vertex without weights stays where it is."""
    count = len(arrays["POSITION"])
    blends, totals = np.zeros((count, 3, 4)), np.zeros(count)
    for name in [name for name in arrays if name.startswith("JOINTS_")]:
        weights = arrays.get(name.replace("JOINTS", "WEIGHTS"))
        if weights is None:
            raise InputError(f"it has {name} and no weights for them")
        numbers = np.where(weights != 0, arrays[name], 0).astype(np.intp)
        if not 0 <= numbers.min() <= numbers.max() < len(joints):
            raise InputError(f"{name}: there is no joint {numbers.max()}; its skin has {len(joints):,}")
        for number, weight in zip(numbers.T, weights.T):
            blends += joints[number, :3] * weight[:, None, None]
            totals += weight
    blends = np.where(totals[:, None, None] > 0, blends / totals[:, None, None], np.eye(4)[:3])
    linear = blends[:, :, :3]
    posed = {"POSITION": np.einsum("nij,nj->ni", linear, arrays["POSITION"]) + blends[:, :, 3]}
    cofactors = np.cross(linear[:, [1, 2, 0]], linear[:, [2, 0, 1]])
    mirrored = np.einsum("ni,ni->n", linear[:, 0], cofactors[:, 0]) < 0
    if "NORMAL" in arrays:
        posed["NORMAL"] = np.einsum("nij,nj->ni", cofactors, arrays["NORMAL"]) * np.where(mirrored, -1, 1)[:, None]
    return arrays | posed, np.where(mirrored[faces].all(axis=1, keepdims=True), faces[:, ::-1], faces)
