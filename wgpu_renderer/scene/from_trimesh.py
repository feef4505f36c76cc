"""trimesh's objects as nodes. They are known by their attributes, so trimesh is never imported."""

import warnings
from typing import Any

import numpy as np

from ..errors import InputError, RendererWarning
from ..geometry.mesh import Mesh
from .material import Material
from .texture import Texture

_IGNORED_MAPS = ("normalTexture", "emissiveTexture", "occlusionTexture", "metallicRoughnessTexture")


def is_trimesh(value: Any) -> bool:
    return bool(_kinds(value))


def _kinds(value: Any) -> set[str]:
    return {kind.__name__ for kind in type(value).__mro__ if kind.__module__.startswith("trimesh.")}


def node_fields(value: Any, own_materials: bool) -> dict[str, Any]:
    """A geometry's `mesh` and `material`. A trimesh.Scene gives `objects`, with one for each of its instances."""
    if "Scene" not in _kinds(value):
        mesh, material = _converted(value)
        return {"mesh": mesh, "material": material} if own_materials else {"mesh": mesh}
    fields = {name: node_fields(geometry, own_materials) for name, geometry in value.geometry.items()}
    placed = [(name, *value.graph[name]) for name in value.graph.nodes_geometry]
    objects = [
        {**fields[key], "name": str(name), "matrix": np.vstack([matrix[:3], (0, 0, 0, 1)])}
        for name, matrix, key in placed
        if key in fields
    ]
    return {"mesh": None, "objects": objects}


def mesh_of(geometry: Any) -> Mesh:
    """For where there is no room for a material."""
    mesh, material = _converted(geometry)
    if material is not None:
        warnings.warn("a trimesh mesh's own material is used only if the mesh is given to add()", RendererWarning, 1)
    return mesh


def _converted(geometry: Any) -> tuple[Mesh, Material | None]:
    kinds = _kinds(geometry)
    if "PointCloud" in kinds:
        colors = geometry.colors
        return Mesh.from_points(geometry.vertices, colors if np.size(colors) else None), None
    if "Path" in kinds:
        return _lines(geometry), None
    if "Scene" in kinds:
        raise InputError("a trimesh.Scene is several objects: give it to add()")
    if "Trimesh" not in kinds:
        raise InputError(f"trimesh's {type(geometry).__name__} is not a Trimesh, a PointCloud, a Path or a Scene")
    visual, arrays, material = geometry.visual, {}, None
    # Asking trimesh for normals that it lacks would round off every edge. Its own exporters make the same test.
    if "vertex_normals" in geometry._cache:
        arrays["normals"] = geometry.vertex_normals
    if visual.kind == "vertex":
        arrays["colors"] = visual.vertex_colors
    elif visual.kind == "face":
        arrays["face_colors"] = visual.face_colors
    elif visual.kind == "texture":
        has_coordinates = visual.uv is not None and len(visual.uv) == len(geometry.vertices)
        arrays["texcoords"] = visual.uv if has_coordinates else None
        material = _material(visual.material, has_coordinates)
        if (colors := getattr(visual, "vertex_attributes", {}).get("color")) is not None:
            arrays["colors"] = colors
    return Mesh(geometry.vertices, geometry.faces, **arrays), material


def _lines(path: Any) -> Mesh:
    curves = [np.asarray(entity.discrete(path.vertices)) for entity in path.entities]
    points = np.concatenate([np.zeros((0, 3)), *(np.pad(c, ((0, 0), (0, 3 - c.shape[1]))) for c in curves)])
    counts = [len(curve) for curve in curves]
    starts = np.delete(np.arange(len(points)), np.cumsum(counts, dtype=int) - 1)
    colors = None if path.colors is None else np.repeat(path.colors, counts, axis=0)
    return Mesh(points, np.column_stack([starts, starts + 1]), colors=colors)


def _fractions(color: Any) -> tuple[float, ...]:
    values = np.asarray(color)
    return tuple((values / 255 if values.dtype.kind in "iu" else values).tolist())


def _material(source: Any, has_coordinates: bool) -> Material:
    fields: dict[str, Any] = {"name": str(getattr(source, "name", None) or "")}
    if "PBRMaterial" in _kinds(source):
        image, mode = source.baseColorTexture, source.alphaMode
        fields["diffuse"] = (1.0,) * 4 if source.baseColorFactor is None else _fractions(source.baseColorFactor)
        if source.emissiveFactor is not None and source.emissiveTexture is None:
            fields["emission"] = tuple(map(float, source.emissiveFactor))
        if mode == "MASK":
            fields["alpha_cutoff"] = 0.5 if source.alphaCutoff is None else min(source.alphaCutoff, 1.0)
        elif mode != "BLEND":
            fields["diffuse"], image = fields["diffuse"][:3], image and image.convert("RGB")
        if ignored := [name for name in _IGNORED_MAPS if getattr(source, name, None) is not None]:
            warnings.warn(f"a trimesh material is drawn without its {', '.join(ignored)}", RendererWarning, 1)
    elif "SimpleMaterial" in _kinds(source):
        image, diffuse = source.image, _fractions(source.diffuse)
        # trimesh fills in a dark grey where no colour was given, which would dim the picture.
        fields["diffuse"] = 1.0 if image is not None and np.allclose(diffuse[:3], 0.4) else diffuse
    else:
        image = None
        warnings.warn(f"trimesh's {type(source).__name__} is not read: give a material", RendererWarning, 1)
    if image is not None and has_coordinates:
        fields["texture"] = Texture(image)
    elif image is not None and max(image.size) > 2:  # the smallest are trimesh's stand-ins for no picture
        warnings.warn("a trimesh mesh has a texture but no uv, and is drawn without it", RendererWarning, 1)
    return Material(**fields)
