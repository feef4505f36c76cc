"""Scenes from scene files, mesh files and the names of bundled scenes."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import InputError, LimitError
from ..geometry.mesh import Mesh
from ..limits import MAX_NESTING
from .bundled import bundled_scenes, first_comment
from .camera import Camera
from .checks import shown, suggestion
from .content import MeshFile
from .fields import as_table, inside, placed
from .files.meshes import MESH_SUFFIXES, up_axis
from .files.paths import naming, telling_of_reads
from .files.text import read_text
from .graph import Node, Scene
from .material import Material
from .sources import VERSION, Reading, reading
from .volume import Volume

_MOST_TRIANGLES_SMOOTHED = 250_000  # past this, four samples cost a bare mesh's first picture more than they give
_SAFE_SIZES = 1e-9, 1e9  # outside these, squares of lengths leave float32's range


def load(source: str | os.PathLike[str]) -> Scene:
    """A scene from a .toml file, from a mesh or volume file, which is framed and lit, or by a bundled scene's name."""
    return load_with_files(source)[0]


def load_with_files(source: str | os.PathLike[str]) -> tuple[Scene, list[Path]]:
    """Also every file that was read for it."""
    path = find_scene(source)
    current = Reading(path, files=[path.absolute()])
    with telling_of_reads(current.files.append):
        scene = _read_scene_file(current) if path.suffix.lower() == ".toml" else _bare_scene(path)
    return scene, list(dict.fromkeys(current.files))


def _read_scene_file(current: Reading) -> Scene:
    text = read_text(current.path)
    token = reading.set(current)
    try:
        with naming(current.path):
            return _scene_of(text, current)
    finally:
        reading.reset(token)


def find_scene(source: str | os.PathLike[str]) -> Path:
    """A file comes before a bundled scene of the same name."""
    name, suffixes = os.fspath(source), (".toml", *MESH_SUFFIXES, ".npy")
    path = Path(name)
    if "://" in name:
        raise InputError(f"{name}: nothing is fetched from a network; save the file and give its path")
    if path.suffix.lower() in suffixes and os.path.exists(path):
        return path
    bundled = bundled_scenes()
    if name in bundled:
        return bundled[name]
    if path.suffix.lower() == ".py" and os.path.isfile(path):
        raise InputError(f"{name}: a program, not a scene; use `wgpu-renderer run {name}`")
    if os.path.exists(path):
        kind = "a folder" if path.is_dir() else "not a kind of file that can be read"
        raise InputError(f"{name}: {kind}; a scene's name must end in one of {', '.join(suffixes)}")
    if name.removesuffix(".toml") in bundled:
        raise InputError(f'{name}: no such file; the bundled scene is called "{path.stem}"')
    if path.suffix or len(path.parts) != 1:
        raise InputError(f"{name}: no such file")
    raise InputError(f"{name}: no such file or bundled scene; {suggestion(name, bundled)}")


def _scene_of(text: str, current: Reading) -> Scene:
    table = _parse(text)
    version = table.pop("version", VERSION)
    if type(version) is not int or version != VERSION:
        cause = f"{shown(version)} is not known: this release reads version {VERSION}, and a later one may read more"
        raise placed(InputError(cause), "version")
    with inside("materials"):
        for name, value in as_table(table.pop("materials", {})).items():
            with inside(name):
                current.materials[name] = Material.of(value).replace(name=name)
    return Scene.of({"description": first_comment(text), **table})


def _parse(text: str) -> dict[str, Any]:
    too_deep = LimitError(f"objects or lists are nested more than {MAX_NESTING} deep")
    # The parser's time grows with the square of a dotted key's length.
    if re.search(rf"(?m)^[ \t\[]*+(?:[\w\"' \t-]++\.){{{4 * MAX_NESTING}}}", text):
        raise too_deep
    try:
        table = tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise InputError(f"not valid TOML: {error}{_advice(text, str(error))}") from None
    if not table:
        raise InputError("the file is empty" if not text.strip() else "the file has nothing but comments")
    if _is_too_deep(table):
        raise too_deep
    return table


def _advice(text: str, message: str) -> str:
    number = re.search(r"line (\d+)", message)
    line = text.split("\n")[int(number[1]) - 1] if number else text.rstrip().rpartition("\n")[2]
    if "\\" in line:
        return "; put a name that has backslashes in single quotes"
    if re.search("[“”‘’]", line):
        return "; use straight quotes, not curly ones"
    return "; use ordinary spaces, not no-break ones" if "\xa0" in line else ""


def _is_too_deep(table: dict[str, Any]) -> bool:
    """An object is one level. The few tables inside the deepest one (material, texture) get room of their own."""
    level: list[Any] = [table]
    for _ in range(2 * MAX_NESTING + 8):
        inner = (value.values() if isinstance(value, dict) else value for value in level)
        level = [value for values in inner for value in values if isinstance(value, (dict, list))]
    return bool(level)


def _bare_scene(path: Path) -> Scene:
    if path.suffix.lower() == ".npy":
        return Scene(description=path.name, objects=[Node(Volume(path))])
    content = MeshFile(path)
    camera = Camera(up=up_axis(path), fov=28)
    scene = Scene(description=path.name, camera=camera, background=(0.2, 0.22, 0.26))  # dark models show too
    node = scene.add(content)
    low, high = scene.bounds()
    if not _SAFE_SIZES[0] < (high - low).max() < _SAFE_SIZES[1]:
        node.mesh = content = content.replace(size=2.0)
    meshes = [piece.mesh for piece in content._pieces]
    count = sum(len(mesh.faces) for mesh in meshes)
    scene.samples = 4 if count <= _MOST_TRIANGLES_SMOOTHED else 1
    if all(mesh.faces.shape[1] == 1 for mesh in meshes):
        scene.point_size = float(np.clip(round(600 / np.sqrt(count + 1)), 2, 6))
        if len(meshes) == 1 and meshes[0].colors is None and meshes[0].normals is None:
            node.mesh, node.matrix = _tinted(meshes[0]), content._pieces[0].transform
    return scene


def _tinted(cloud: Mesh) -> Mesh:
    """Points without normals cannot be lit. A colour for each place shows their shape instead."""
    low, high = cloud.bounds
    with np.errstate(all="ignore"):
        place = np.nan_to_num((cloud.positions - low) / (high - low), nan=0.5, posinf=0.5, neginf=0.5)
    return Mesh(cloud.positions, cloud.faces, colors=0.25 + 0.75 * place)
