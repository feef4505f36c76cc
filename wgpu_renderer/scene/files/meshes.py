"""Mesh files, by their extension."""

import importlib
import re
from pathlib import Path

import numpy as np

from ...errors import InputError
from ...geometry.normals import DEFAULT_CREASE_ANGLE
from .parts import Part, Surface, SurfaceTexture
from .paths import FilePath, naming, read_bytes
from .text import read_text

__all__ = ["MESH_SUFFIXES", "Part", "Surface", "SurfaceTexture", "read_mesh_file", "up_axis"]

_READERS = {".obj": "obj", ".stl": "stl", ".ply": "ply", ".gltf": "gltf", ".glb": "gltf"}
_READERS |= {".off": "off", ".3mf": "threemf", ".dae": "dae", ".xyz": "xyz"}
MESH_SUFFIXES = tuple(_READERS)


def read_mesh_file(path: FilePath, crease_angle: float = DEFAULT_CREASE_ANGLE) -> list[Part]:
    """At least one part. Triangles without normals get them, smooth across edges that bend less than the angle."""
    from .pieces import finished_parts

    data = read_bytes(path)
    with naming(path), np.errstate(all="ignore"):  # numbers that are not finite are weeded out at the end
        reader = _READERS.get(Path(path).suffix.lower())
        if reader is None:
            raise InputError(f"not a kind of mesh file that can be read ({', '.join(MESH_SUFFIXES)})")
        if not data or data.isspace():
            raise InputError("the file is empty")
        if re.match(rb"\s*<(!doctype html|html)", data[:200], re.IGNORECASE):
            raise InputError("there are no vertices in it: it is a web page; download the raw file")
        pieces = importlib.import_module(f"{__package__}.{reader}").read(data, Path(path))
        return finished_parts(pieces, crease_angle, Path(path))


def up_axis(path: Path) -> tuple[int, int, int]:
    """COLLADA says which way is up. STL and 3MF come from CAD and 3D printing, where it is z."""
    axis = "Z" if path.suffix.lower() in (".stl", ".3mf") else "Y"
    if path.suffix.lower() == ".dae" and (stated := re.search(r"up_axis>\s*([XYZ])_UP", read_text(path))):
        axis = stated[1]
    return int(axis == "X"), int(axis == "Y"), int(axis == "Z")
