"""Writes a scene as a scene file that gives the same picture."""

import hashlib
import json
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from ..errors import InputError
from ..frame import Frame
from ..geometry.mesh import MESH_ARRAYS, Mesh
from ..geometry.shapes import Shape
from ..output import replacing
from .fields import Fields, changed_fields
from .material import PRESETS, Material
from .node import Node
from .sources import VERSION
from .texture import Picture
from .volume import Volume, Voxels

if TYPE_CHECKING:
    from .graph import Scene

_MOST_INLINE_VERTICES = 64
_HEADED = ("camera", "fog", "lights", "objects")  # written as [sections]; other tables go on one line
_COLORS = ("ambient", "diffuse", "specular", "emission", "colors", "face_colors")  # integers there may run to 255


def save_scene(scene: "Scene", path: Path) -> None:
    if path.suffix.lower() != ".toml":
        raise InputError(f"{path}: a scene file's name must end in .toml; a Frame saves pictures")
    for _ in scene.walk():  # refuses a cycle before anything is written
        pass
    tables = _Tables(path)
    table = {"version": VERSION, **tables.plain(scene)}
    table.setdefault("lights", [])  # or else it would get the studio's
    lines = _section("", {key: value for key, value in table.items() if key != "objects"})
    for name, material in tables.materials.items():
        lines += ["", f"[materials.{_key(name)}]", *_section("", material)]
    lines += _section("", {"objects": table["objects"]} if table.get("objects") else {})
    with replacing(path) as scratch:
        scratch.write_text("\n".join(lines) + "\n", encoding="utf-8", errors="replace", newline="\n")


class _Tables:
    """Turns a scene into dicts, lists and numbers. Arrays that came from no file go into files beside the scene's."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.materials: dict[str, dict[str, Any]] = {}
        self._names: dict[tuple[str, Material], str] = {}
        self._arrays: dict[int, str] = {}

    def plain(self, value: Any) -> Any:
        if isinstance(value, Material):
            return self._material(value)
        if isinstance(value, Fields):
            table = self._fields(value)
            short = table.get(value.shorthand or "") if len(table) == 1 else None
            return table if short is None else short
        if isinstance(value, Shape):
            return {"kind": value.kind, **value.settings} if value.settings else value.kind
        if isinstance(value, Mesh):
            arrays = {name: array for name in MESH_ARRAYS if (array := getattr(value, name)) is not None}
            if len(value.positions) > _MOST_INLINE_VERTICES:
                return {name: self._beside(array, ".npy") for name, array in arrays.items()}
            return {name: array.tolist() for name, array in arrays.items()}
        if isinstance(value, Picture):
            return self.plain(value.path) if value.path else self._beside(value.texels, ".png")
        if isinstance(value, Voxels):
            return self.plain(value.path) if value.path else self._beside(value.values, ".npy")
        if isinstance(value, Path):
            try:
                return Path(os.path.relpath(value.resolve(), self.path.parent.resolve())).as_posix()
            except ValueError:  # on another drive
                return value.as_posix()
        return [self.plain(item) for item in value] if isinstance(value, (list, tuple)) else value

    def _fields(self, value: Fields) -> dict[str, Any]:
        mesh_key = "mesh"
        if isinstance(value, Node):
            mesh_key = (
                "shape" if isinstance(value.mesh, Shape) else "volume" if isinstance(value.mesh, Volume) else "mesh"
            )
        return {mesh_key if key == "mesh" else key: self.plain(item) for key, item in changed_fields(value).items()}

    def _material(self, material: Material) -> Any:
        """A material with a name is written once, and referred to."""
        if not material.name:
            return self._fields(material)
        if PRESETS.get(material.name) == material:
            return material.name
        if (material.name, material) not in self._names:
            table = self._fields(material)
            name, count = table.pop("name"), 1
            while name in self.materials or name in PRESETS:
                name = f"{material.name}-{(count := count + 1)}"
            self.materials[name], self._names[material.name, material] = table, name
        return self._names[material.name, material]

    def _beside(self, array: NDArray[Any] | Any, suffix: str) -> str:
        """Named by its contents, so that no other file is overwritten and an older scene file stays whole."""
        if id(array) not in self._arrays:
            digest = hashlib.sha256(f"{array.shape}{array.dtype}".encode() + array.tobytes()).hexdigest()[:12]
            path = self.path.with_name(f"{self.path.stem}-{digest}{suffix}")
            Frame(array, array).save(path)
            self._arrays[id(array)] = path.name
        return self._arrays[id(array)]


def _section(prefix: str, table: dict[str, Any]) -> list[str]:
    headed = {key: value for key, value in table.items() if key in _HEADED and value}
    lines = [_pair(key, value) for key, value in table.items() if key not in headed]
    for key, value in headed.items():
        for inner in value if isinstance(value, list) else [value]:
            heading = f"[[{prefix}{key}]]" if isinstance(value, list) else f"[{prefix}{key}]"
            lines += ["", heading, *_section(f"{prefix}{key}.", inner)]
    return lines


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _pair(key: str, value: Any) -> str:
    return f"{_key(key)} = {_value(value, key in _COLORS)}"


def _value(value: Any, is_color: bool = False) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_pair(key, item) for key, item in value.items()) + " }" if value else "{}"
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(_value(item, is_color) for item in value)}]"
    if isinstance(value, float):
        return repr(value) if is_color and value > 1 else repr(value).removesuffix(".0")
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
