"""A BSP tree as a file: a header, plain little-endian arrays and a CRC-32. docs/transparency.md has the layout."""

import functools
import math
import os
import struct
import zlib
from pathlib import Path

import numpy as np

from ...errors import InputError, LimitError
from ...output import replacing
from ..mesh import Mesh, with_stored_colors
from .nodes import NO_NODE, Integers, Nodes

MAGIC = b"WGPU-BSP"
VERSION = 1
MAX_BSP_FILE_BYTES, MAX_BSP_FILE_NODES = 1 << 30, 5_000_000
# Magic, version; nodes, vertices, faces; corners of a face, components of a normal, a colour, a texture coordinate.
_HEADER = struct.Struct("<8sI3I4B")
_CHECKSUM = struct.Struct("<I")
_ATTRIBUTES = ("normals", "colors", "texcoords")


def _layout(nodes: int, vertices: int, faces: int, corners: int, *sizes: int) -> list[tuple[np.dtype, tuple[int, ...]]]:
    arrays = [("<f8", (nodes, 4)), ("<i4", (nodes, 2)), ("<u4", (nodes,)), ("<u4", (faces,)), ("<u4", (faces, corners))]
    arrays += [("<f4", (vertices, size)) for size in (3, *sizes)]
    return [(np.dtype(kind), shape) for kind, shape in arrays]


def _check_size(length: int, nodes: int) -> None:
    for count, unit, limit in ((length, "bytes", MAX_BSP_FILE_BYTES), (nodes, "nodes", MAX_BSP_FILE_NODES)):
        if count > limit:
            raise LimitError(f"{count:,} {unit} are more than the limit of {limit:,} for a BSP file")


def write_tree(path: str | os.PathLike[str], nodes: Nodes, mesh: Mesh, sources: Integers) -> None:
    absent = np.zeros((len(mesh.positions), 0))
    attributes = [absent if getattr(mesh, name) is None else getattr(mesh, name) for name in _ATTRIBUTES]
    figures = (len(nodes), len(mesh.positions), *mesh.faces.shape, *(array.shape[1] for array in attributes))
    arrays = [nodes.planes, nodes.children, nodes.counts, sources, mesh.faces, mesh.positions, *attributes]
    parts = [array.astype(kind).tobytes() for array, (kind, _) in zip(arrays, _layout(*figures))]
    content = b"".join([_HEADER.pack(MAGIC, VERSION, *figures), *parts])
    _check_size(len(content) + _CHECKSUM.size, len(nodes))
    with replacing(path) as scratch:
        scratch.write_bytes(content + _CHECKSUM.pack(zlib.crc32(content)))


def read_tree(path: str | os.PathLike[str]) -> tuple[Nodes, Mesh, Integers]:
    try:
        return _tree(_arrays(Path(path)))
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot read: {error.strerror or error}") from None
    except InputError as error:
        raise type(error)(f"{os.fspath(path)}: {error}") from None


def _arrays(path: Path) -> list[np.ndarray]:
    """Nothing is allocated until the header agrees with the file's true length."""
    length = path.stat().st_size
    if not path.is_file():  # opening a pipe could wait for ever
        raise InputError("not a regular file")
    with path.open("rb") as file:
        header = file.read(_HEADER.size)
        if not header.startswith(MAGIC):
            raise InputError("not a BSP tree file" if header else "the file is empty")
        if len(header) < _HEADER.size:
            raise InputError("the file ends inside its header")
        _, version, *figures = _HEADER.unpack(header)
        if version != VERSION:
            raise InputError(f"the format's version is {version}, and only {VERSION} can be read")
        layout = _layout(*figures)
        lengths = [kind.itemsize * math.prod(shape) for kind, shape in layout]
        wanted = _HEADER.size + sum(lengths) + _CHECKSUM.size
        if length != wanted:
            raise InputError(f"the file has {length:,} bytes, and its header calls for {wanted:,}")
        _check_size(length, nodes=figures[0])
        parts = [file.read(count) for count in lengths]
        checksum = functools.reduce(lambda sum_so_far, part: zlib.crc32(part, sum_so_far), parts, zlib.crc32(header))
        if file.read(_CHECKSUM.size) != _CHECKSUM.pack(checksum):
            raise InputError("the file is damaged: its checksum is wrong")
    return [np.frombuffer(part, kind).reshape(shape) for part, (kind, shape) in zip(parts, layout)]


def _tree(arrays: list[np.ndarray]) -> tuple[Nodes, Mesh, Integers]:
    planes, children, counts, sources, faces, positions, *attributes = arrays
    children, counts = children.astype(np.int64), counts.astype(np.int64)
    if not np.isfinite(planes).all():
        raise InputError("planes: one is not finite")
    parents, _ = np.nonzero(children != NO_NODE)
    linked = children[children != NO_NODE]
    if (linked <= parents).any() or not np.array_equal(np.sort(linked), np.arange(1, len(planes))):
        raise InputError("children: not a tree; each node but the first must have one parent, which comes before it")
    if counts.sum() != len(faces):
        raise InputError(f"counts: the nodes hold {counts.sum():,} faces, and the mesh has {len(faces):,}")
    if not 1 <= faces.shape[1] <= 3:
        raise InputError(f"faces: {faces.shape[1]} corners each; must be 1, 2 or 3")
    normals, colors, texcoords = (array if array.shape[1] else None for array in attributes)
    mesh = with_stored_colors(Mesh(positions, faces, normals=normals, texcoords=texcoords), colors)
    return Nodes(planes.astype(np.float64), children, counts), mesh, sources.astype(np.int64)
