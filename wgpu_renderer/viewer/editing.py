"""What editing a scene in place needs."""

import copy
from typing import TypeVar

from ..scene.content import MeshFile
from ..scene.graph import Node, Scene
from ..scene.material import Material
from ..scene.materials import CLAY
from ..scene.placement import Placement
from ..scene.volume import Volume

Holder = TypeVar("Holder", Scene, Node)


def editable_copy(scene: Scene) -> Scene:
    """It has its own nodes, lights and camera, and shares the meshes and materials, which never change."""
    for _ in scene.walk():  # refuses a cycle
        pass
    result = _copied(scene)
    result.camera = copy.copy(scene.camera)
    return result


def _copied(holder: Holder) -> Holder:
    result = copy.copy(holder)
    vars(result).update(lights=list(map(copy.copy, holder.lights)), objects=list(map(_copied, holder.objects)))
    return result


def ancestry(nodes: list[Node], index: int) -> list[Node]:
    """One of the nodes that `walk` gives, after all its ancestors."""
    chain = [nodes[index]]
    for node in reversed(nodes[:index]):
        if chain[0] in node.objects:
            chain.insert(0, node)
    return chain


def materials_in(scene: Scene) -> list[Material]:
    """Those that are drawn, each once, in the order of their first use."""
    placement = Placement(scene, 0.0)
    used = zip(placement.meshes, placement.materials)
    return list({id(material): material for mesh, material in used if not isinstance(mesh, Volume)}.values())


def replace_material(scene: Scene, old: Material, new: Material) -> None:
    """A Material never changes, so each user of the old one is given the new."""
    _replace(scene.objects, old, new, is_default=old is CLAY)


def _replace(nodes: list[Node], old: Material, new: Material, is_default: bool) -> None:
    """`is_default` says that the old material is the one that these nodes get by naming none."""
    for node in nodes:
        inherits = is_default and node.material is None
        if node.material is None and isinstance(node.mesh, MeshFile):
            affected = [piece.material is old or (inherits and not piece.material) for piece in node.mesh._pieces]
            if all(affected) and not node.objects:
                node.material = new
            elif any(affected):  # a node's material would cover all of the file's, so its parts become nodes
                parts = [Node(mesh, own, matrix=transform) for mesh, transform, own, _ in node.mesh._pieces]
                node.mesh, node.objects = None, parts + node.objects
        elif node.material is old or (inherits and node.mesh is not None):
            node.material = new
        _replace(node.objects, old, new, inherits and node.material is None)
