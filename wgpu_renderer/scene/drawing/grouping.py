"""Gathers the things that one instanced draw can show, and gives each the mesh that its material needs."""

import copy
import weakref
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...geometry.mesh import Mesh
from ...geometry.normals import with_normals
from ...geometry.solids import hides_its_back
from ..material import Material
from ..placement import Placement
from ..volume import Volume

_VARIANTS_KEPT = 8  # for one mesh: a slider on its opacity must not fill the memory


class Group(NamedTuple):
    """Instances of one mesh, whose materials differ in nothing but their colours."""

    mesh: Mesh | Volume
    materials: list[Material]
    models: NDArray[np.float64]  # (k, 4, 4), object to world
    translucent: bool
    moving: bool
    mirrored: bool  # the models turn the winding round
    members: list[int]  # places in the placement


def groups_of(
    placement: Placement, crease_angle: float, keep_order: bool, is_flat: Callable[[Material], bool]
) -> list[Group]:
    """In the scene's order, except that plain opaque things join an earlier group unless `keep_order` is set."""
    with np.errstate(all="ignore"):
        mirrored = (np.linalg.det(placement.models[:, :3, :3]) < 0).tolist()
    members: list[tuple[Any, list[int]]] = []
    joinable: dict[Any, list[int]] = {}
    kinds: dict[Any, tuple[Mesh | Volume, bool, bool]] = {}
    last_ordered = None
    for index, (mesh, material) in enumerate(zip(placement.meshes, placement.materials)):
        kind = kinds.get((id(mesh), material._structure))
        if kind is None or _has_colors(mesh):
            kind = kinds[id(mesh), material._structure] = _kind(mesh, material, crease_angle, is_flat(material))
        shown, translucent, plain = kind
        key = id(shown), material._structure, placement.moving[index], mirrored[index]
        if plain and not keep_order:
            indices = joinable.get(key)
            if indices is None:
                members.append((kind, indices := joinable.setdefault(key, [])))
        elif last_ordered is not None and last_ordered[0] == key and (members[-1][1] is last_ordered[1]):
            indices = last_ordered[1]
        else:
            members.append((kind, indices := []))
            last_ordered = key, indices
            if not translucent:  # it ignores depth, so what comes before and after it shows
                joinable.clear()
        indices.append(index)
    return [
        Group(
            shown,
            [placement.materials[index] for index in indices],
            placement.models[indices] if len(indices) > 1 else placement.models[indices[0], None],
            translucent,
            placement.moving[indices[0]],
            mirrored[indices[0]],
            indices,
        )
        for (shown, translucent, _), indices in members
    ]


def smoothed(mesh: Mesh, crease_angle: float) -> Mesh:
    """With normals, if it is of triangles."""
    return _derived(mesh, with_normals, crease_angle)


def is_solid(mesh: Mesh) -> bool:
    """Whether its back faces are hidden from every eye outside it."""
    return _derived(mesh, _hides_its_back, None)


def _hides_its_back(mesh: Mesh, _: None) -> bool:
    return hides_its_back(mesh)


def _has_colors(mesh: Mesh | Volume) -> bool:
    return isinstance(mesh, Mesh) and mesh.colors is not None


def _kind(
    mesh: Mesh | Volume, material: Material, crease_angle: float, is_flat: bool
) -> tuple[Mesh | Volume, bool, bool]:
    """The mesh to draw, whether it is translucent, and whether its place in the order cannot show."""
    if isinstance(mesh, Volume):
        return mesh, True, False
    is_mirror = material.texture is not None and material.texture.mapping == "sphere"
    if mesh.normals is None and mesh.faces.shape[1] == 3 and (is_mirror or (material.lit and not is_flat)):
        mesh = smoothed(mesh, crease_angle)
    translucent = material._has_alpha
    if mesh.colors is not None:
        if not material.vertex_colors or material._terms[7] < 1:
            mesh = _derived(mesh, _recolored, material._terms[7] if material.vertex_colors else None)
        translucent = translucent or _derived(mesh, _has_alpha, None)
    translucent = translucent and material.alpha_cutoff is None
    return mesh, translucent, not translucent and material.depth_test and material.depth_write


_derivations: "weakref.WeakKeyDictionary[Mesh, dict[Any, Any]]" = weakref.WeakKeyDictionary()


def _derived(mesh: Mesh, make: Any, setting: Any) -> Any:
    made = _derivations.get(mesh) or _derivations.setdefault(mesh, {})
    if (make, setting) not in made:
        result = make(mesh, setting)
        if result is mesh:  # the cache would keep its own key alive
            return mesh
        if len(made) >= _VARIANTS_KEPT:
            del made[next(iter(made))]
        made[make, setting] = result
    return made[make, setting]


def _recolored(mesh: Mesh, opacity: float | None) -> Mesh:
    """With fainter colours, or for None with none."""
    assert mesh.colors is not None
    result = copy.copy(mesh)
    result.colors = None
    if opacity is not None:
        alpha = mesh.colors[:, 3:] if mesh.colors.shape[1] == 4 else np.ones((len(mesh.colors), 1), np.float32)
        result.colors = np.hstack([mesh.colors[:, :3], alpha * np.float32(opacity)])
    return result


def _has_alpha(mesh: Mesh, _: None) -> bool:
    return mesh.colors is not None and bool((mesh.colors[:, 3:] < 1).any())
