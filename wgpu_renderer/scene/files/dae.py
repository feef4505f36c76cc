"""COLLADA, through pycollada.

That is trimesh's parser too, but trimesh leaves out skinned meshes, lines and whatever is damaged without a word.
"""

import functools
import io
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import unquote
from xml.etree.ElementTree import Element, tostring

import numpy as np

from ...errors import InputError
from .instances import Branch, placed_pieces
from .numbers import usual_spelling
from .parts import Rgb, Surface, SurfaceTexture
from .pieces import Array, Piece, warn
from .polygons import triangulate
from .references import Pictures
from .text import parse_xml

_BLACK, _WHITE = (0.0, 0.0, 0.0), (1.0, 1.0, 1.0)
# What pycollada, and so trimesh, writes for a mesh that has no material. It would be a black silhouette.
_TERMS = ("emission", "ambient", "diffuse", "specular", "reflective", "transparent")
_UNSET = {"shadingtype": "phong", "shininess": 0.0, **dict.fromkeys(_TERMS, (*_BLACK, 1.0))}
_NEVER_DRAWN = {"library_animations", "library_cameras", "library_lights", "instance_camera", "instance_light"}
_OF_NUMBERS = {"float_array", "float", "color", "matrix", "translate", "rotate", "scale", "bind_shape_matrix"}


def read(data: bytes, path: Path) -> list[Piece]:
    try:
        import collada
    except ImportError:
        raise InputError("COLLADA needs an extra: pip install 'wgpu-renderer[dae]'") from None

    root = _drawable(data)
    try:
        document = _document(collada, root)
        if errors := document.errors:  # a material that cannot be read would take its meshes with it
            known = {f"#{material.id}" for material in document.materials}
            _prune(root, lambda each: _name(each) == "instance_material" and each.get("target") not in known)
            document = _document(collada, root)
        scene = document.scene or next(iter(document.scenes), None)
        reader = _Reader(collada, path)
        pieces = placed_pieces([(node, np.eye(4)) for node in (scene.nodes if scene else ())], reader.branch)
    except InputError:
        raise
    except Exception as error:  # pycollada lets nearly every kind through
        raise InputError(f"the COLLADA data is damaged: {_line(error)}") from None
    if root.find(".//{*}ph") is not None:
        reader.ignored.add("polygons with holes")
    if errors:
        if not pieces:
            raise InputError(f"the COLLADA data is damaged or not supported: {_line(errors[0])}")
        warn(path, f"drawn without the parts that cannot be read, such as: {_line(errors[0])}")
    if reader.ignored:
        warn(path, f"drawn without what is not supported: {', '.join(sorted(reader.ignored))}")
    return pieces


def _drawable(data: bytes) -> Element:
    """The XML, checked, and without the parts whose faults would not matter."""
    root = parse_xml(data)
    if _name(root) != "COLLADA":
        raise InputError("not a COLLADA file: its XML has another root")
    _prune(root, lambda each: _name(each) in _NEVER_DRAWN)
    for element in root.iter():
        if element.text and _name(element) in _OF_NUMBERS:
            element.text = usual_spelling(element.text)
        if _name(element) == "unit":  # the file's own numbers are kept
            element.set("meter", "1")
    return root


def _document(collada: Any, root: Element) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return collada.Collada(io.BytesIO(tostring(root)), ignore=[collada.common.DaeError])


def _prune(root: Element, is_unwanted: Callable[[Element], bool]) -> None:
    for parent in root.iter():
        parent[:] = [child for child in parent if not is_unwanted(child)]


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _line(error: Exception) -> str:
    return " ".join(str(getattr(error, "msg", error)).split())[:120]


class _Reader:
    def __init__(self, collada: Any, path: Path) -> None:
        self.ignored: set[str] = set()
        self._collada, self._path, self._pictures = collada, path, Pictures()
        self._surface = functools.cache(self._surface_of)

    def branch(self, node: Any) -> Branch:
        """A key is one of pycollada's nodes, or a geometry with the materials that are bound to it."""
        kinds = self._collada.scene
        if isinstance(node, tuple):
            geometry, bound = node[0], dict(node[1])
            drawn = (each for each in geometry.primitives if each.vertex is not None and len(each.index))
            return Branch([self._piece(each, bound.get(each.material)) for each in drawn], [])
        if isinstance(node, kinds.NodeNode):
            return Branch([], [(node.node, np.eye(4))])
        if isinstance(node, kinds.Node):
            return Branch([], [(child, node.matrix) for child in node.children])
        if not isinstance(node, (kinds.GeometryNode, kinds.ControllerNode)):
            return Branch([], [])
        source = getattr(node, "controller", node)
        if source is not node:
            self.ignored.add("the poses of skins and morphs")
        geometry = getattr(source, "geometry", None) or source.source_geometry
        key = geometry, tuple((each.symbol, each.target) for each in node.materials)
        return Branch([], [(key, getattr(source, "bind_shape_matrix", np.eye(4)))])

    def _piece(self, primitive: Any, material: Any) -> Piece:
        indices = primitive.vertex_index.ravel()
        if (sizes := getattr(primitive, "vcounts", None)) is not None:
            if np.sum(sizes) != len(indices):
                raise InputError(f"inconsistent: polygons need {np.sum(sizes):,} corners, and have {len(indices):,}")
            corners = triangulate(primitive.vertex, indices, np.asarray(sizes))[0]
        else:
            corners = np.arange(len(indices)).reshape(primitive.vertex_index.shape)
        rows = primitive.index.reshape(len(indices), -1)

        def values(semantic: str, width: int) -> Array | None:
            if not primitive.sources.get(semantic):
                return None
            offset, *_, source = primitive.sources[semantic][0]
            if rows[:, offset].min() < 0:
                raise InputError(f"an index of a {semantic} is negative")
            return source.data[rows[:, offset], :width]

        surface = None if material is None else self._surface(material)
        positions = values("VERTEX", 3)
        assert positions is not None
        return Piece(positions, corners, values("NORMAL", 3), values("COLOR", 3), values("TEXCOORD", 2), surface)

    def _surface_of(self, material: Any) -> Surface | None:
        effect = material.effect
        if all(getattr(effect, name) == value for name, value in _UNSET.items()):
            return None
        lit = effect.shadingtype != "constant"
        paint = effect.diffuse if lit else effect.emission
        texture = self._texture(paint)
        diffuse = _WHITE if texture else _color(paint, Surface().diffuse)
        shininess = effect.shininess if isinstance(effect.shininess, float) else 0.0
        if effect.bumpmap is not None:
            self.ignored.add("bump maps")
        return Surface(
            material.name or "",
            ambient=diffuse,
            diffuse=diffuse,
            specular=_color(effect.specular, _BLACK) if shininess > 1 and effect.shadingtype != "lambert" else _BLACK,
            emission=_color(effect.emission, _BLACK),
            shininess=min(max(np.nan_to_num(shininess), 0.0), 128.0),
            opacity=_opacity(effect),
            texture=texture,
            lit=lit,
            emission_texture=self._texture(effect.emission) if lit else None,
        )

    def _texture(self, paint: Any) -> SurfaceTexture | None:
        if not isinstance(paint, self._collada.material.Map):
            return None
        name = unquote((paint.sampler.surface.image.path or "").strip()).removeprefix("file://")
        pixels = self._pictures.named(self._path, name)
        return None if pixels is None else SurfaceTexture(pixels)


def _color(paint: Any, default: Rgb) -> Rgb:
    if not isinstance(paint, tuple):
        return default
    red, green, blue = np.clip(np.nan_to_num(paint[:3]), 0, 1).tolist()
    return red, green, blue


def _opacity(effect: Any) -> float:
    """Exporters disagree on the direction, and nobody means a surface that cannot be seen."""
    if not isinstance(effect.transparent, tuple) or not isinstance(effect.transparency, float):
        return 1.0
    if effect.opaque_mode == "RGB_ZERO":
        opacity = 1 - effect.transparency * sum(effect.transparent[:3]) / 3
    else:
        opacity = effect.transparency * effect.transparent[3]
    return opacity if 0 < opacity < 1 else 1.0
